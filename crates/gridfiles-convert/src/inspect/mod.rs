//! Ways to see what data is like without converting it. None of them knows a format.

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
