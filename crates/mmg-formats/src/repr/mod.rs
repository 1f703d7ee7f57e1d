//! `.mm-repr`: matrices of one shape, dense or sparse, such as a genome's k-mer counts each.

mod file;
mod header;
mod key;
mod matrix;
mod view;
mod write;

pub use file::{ReprFile, open};
pub use header::{Header, has_signature};
pub use matrix::{Entries, Matrix};
pub use view::Repr;
pub use write::{Writer, save};

#[cfg(feature = "ndarray")]
pub use crate::with_ndarray::{read_repr as read_ndarray, save_repr as save_ndarray};
