//! `.mm-repr`: matrices of one shape, dense or sparse, such as a genome's k-mer counts each.

mod edit;
mod file;
mod frames;
mod header;
mod key;
mod matrix;
mod read;
mod view;
mod write;

pub use edit::ReprMut;
pub use file::{ReprFile, open, open_with};
pub use frames::{FrameWriter, measure_frames};
pub use header::{Header, has_signature};
pub use matrix::{Entries, Matrix};
pub use read::Reader;
pub use view::Repr;
pub use write::{Writer, save};

#[cfg(feature = "ndarray")]
pub use crate::with_ndarray::{read_repr as read_ndarray, save_repr as save_ndarray};
