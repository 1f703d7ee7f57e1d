mod check;
mod pair;
mod source;
mod writer;

pub(crate) use check::read_checked;
pub use pair::PairWriter;
pub use source::{Source, save, write};
pub use writer::Writer;
