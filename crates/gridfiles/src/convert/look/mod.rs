//! Ways to see what a file holds without converting it.

mod excerpt;
mod raster;
mod summary;

pub use excerpt::Excerpt;
pub(super) use excerpt::{excerpt, first_lines, start_of_long_text};
pub use raster::Raster;
pub(super) use raster::raster;
pub(super) use summary::Description;
pub use summary::{Contents, Detail, Summary};
