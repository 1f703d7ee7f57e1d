//! `.mm-repr`: matrices of one shape, dense or sparse, such as a genome's k-mer counts each.

mod header;
mod key;
mod matrix;
mod view;
mod write;

pub use header::{Header, has_signature};
pub use matrix::{Entries, Matrix};
pub use view::Repr;
pub use write::{Writer, save};
