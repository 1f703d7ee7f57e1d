//! Draws rasters: bare, or as a figure with a title, axes and a colour bar.

mod canvas;
mod captions;
mod figure;
mod panel;
mod scale;
mod ticks;

use canvas::Area;
pub(crate) use canvas::Canvas;
pub(crate) use figure::figure;
use gridfiles::convert::Raster;
pub(crate) use scale::{Colors, Scale};

/// The densities of a graph that has been averaged down span many powers of ten.
pub(crate) fn suits_log(raster: &Raster) -> bool {
    raster.is_density && captions::is_reduced(raster)
}

pub(crate) fn bare(raster: &Raster, scale: &Scale) -> Canvas {
    let mut canvas = Canvas::new(raster.width, raster.height);
    let area = Area {
        left: 0,
        top: 0,
        width: raster.width,
        height: raster.height,
    };
    canvas.fill(area, |x, y| {
        scale.colour(raster.values[y * raster.width + x])
    });
    canvas
}
