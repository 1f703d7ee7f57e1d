//! `.mm-dist`: the distances between points, stored as the triangle above the diagonal.

mod expand;
mod file;
mod header;
mod view;
mod write;

pub use file::{DistFile, open};
pub use header::{Header, has_signature};
pub use view::Dist;
pub use write::{Writer, save};

#[cfg(feature = "ndarray")]
pub use crate::with_ndarray::{read_dist as read_ndarray, save_dist as save_ndarray};
