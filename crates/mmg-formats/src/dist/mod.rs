//! `.mm-dist`: the distances between points, stored as the triangle above the diagonal.

mod expand;
mod header;
mod view;
mod write;

pub use header::{Header, has_signature};
pub use view::Dist;
pub use write::{Writer, save};
