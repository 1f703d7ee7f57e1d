//! Writes graphs.
//!
//! `Writer` and `PairWriter` take a list at a time. `write` and `save` take a whole `Source`, and
//! so also serve the layouts that need two passes. All of them validate their lists with `check`.

mod ambiguity;
mod check;
mod huffman;
mod pair;
mod source;
mod whole;
mod writer;

pub use ambiguity::is_ambiguous_pair;
pub use pair::PairWriter;
pub use source::Source;
pub use whole::{save, write};
pub use writer::Writer;
