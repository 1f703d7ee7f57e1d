//! Ways to see what data is like without converting it. None of them knows a format.

mod excerpt;
mod raster;
mod summary;

pub use excerpt::Excerpt;
pub(crate) use excerpt::{excerpt, first_lines};
pub use raster::Raster;
pub(crate) use raster::raster;
pub use summary::Summary;
