mod ambiguity;
mod check;
mod pair;
mod source;
mod writer;

pub use ambiguity::is_ambiguous_pair;
pub(crate) use check::read_checked;
pub use pair::PairWriter;
pub use source::{Source, save, write};
pub use writer::Writer;
