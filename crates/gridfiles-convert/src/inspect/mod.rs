//! Ways to see what data is like without converting it. None of them knows a format.
//!
//! Each takes one of the neutral shapes. An excerpt reads only the values that it shows. A raster and a difference
//! take a pass, and keep only the picture or the labels in memory.

mod difference;
mod excerpt;
mod raster;
mod summary;

pub use difference::{Difference, Mismatch};
pub(crate) use difference::{Side, difference};
pub use excerpt::Excerpt;
pub(crate) use excerpt::{excerpt, first_lines};
pub(crate) use raster::rasters;
pub use raster::{Part, Raster, RasterOptions};
pub use summary::Summary;
