//! `.mm-dist`: the distances between points, stored as the triangle above the diagonal.

mod edit;
mod expand;
mod file;
mod header;
mod read;
mod view;
mod write;

pub use edit::DistMut;
pub use file::{DistFile, open, open_with};
pub use header::{Header, has_signature};
pub use read::Reader;
pub use view::Dist;
pub use write::{Writer, save};

#[cfg(feature = "ndarray")]
pub use crate::with_ndarray::{read_dist as read_ndarray, save_dist as save_ndarray};
