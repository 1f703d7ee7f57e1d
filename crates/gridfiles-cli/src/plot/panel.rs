//! Draws one raster, stretched over an area, with the values written in its cells if they fit.

use std::ops::Range;

use gridfiles::convert::Raster;

use super::canvas::{Area, BLACK, Canvas, Heading, Lettering, WHITE};
use super::scale::Scale;
use super::ticks::spell;

/// The width and the height at which to draw `raster`, within a square of `size`.
pub(super) fn extent(raster: &Raster, size: usize) -> [usize; 2] {
    let [rows, columns] = raster.dims;
    // A side of a few cells is stretched to this, so that a vector shows as a strip.
    let mut shortest = size / 6;
    if !raster.row_labels.is_empty() {
        shortest = shortest.max((raster.height * size / 24).min(size));
    }
    // Whole multiples keep the cells equal, and the proportions are the matrix's own.
    let longest = raster.height.max(raster.width);
    let longest_pixels = longest * (size / longest).max(1);
    let side = |cells: usize, dim: u64| {
        let pixels = longest_pixels as f64 * dim as f64 / rows.max(columns) as f64;
        if pixels < shortest as f64 {
            shortest.next_multiple_of(cells).min(size.max(cells))
        } else {
            (pixels.round() as usize).max(1)
        }
    };
    [side(raster.width, columns), side(raster.height, rows)]
}

pub(super) fn draw(canvas: &mut Canvas, area: Area, raster: &Raster, scale: &Scale) {
    canvas.framed(area, |x, y| {
        let rows = cells_under(y, area.height, raster.height);
        let columns = cells_under(x, area.width, raster.width);
        scale.colour(mean(raster, rows, columns))
    });
}

/// The one or more cells that `pixel` covers, along a side of `pixels` that shows `cells`.
fn cells_under(pixel: usize, pixels: usize, cells: usize) -> Range<usize> {
    let start = pixel * cells / pixels;
    let end = (pixel + 1) * cells / pixels;
    start..end.max(start + 1)
}

/// The mean of a block of cells, ignoring NaN. It is NaN if all of them are.
fn mean(raster: &Raster, rows: Range<usize>, columns: Range<usize>) -> f64 {
    let mut sum = 0.0;
    let mut count = 0.0;
    for row in rows {
        for value in &raster.values[row * raster.width..][columns.clone()] {
            if !value.is_nan() {
                sum += value;
                count += 1.0;
            }
        }
    }
    sum / count
}

/// Writes each value in its cell, unless one of them does not fit.
pub(super) fn write_values(
    canvas: &mut Canvas,
    area: Area,
    raster: &Raster,
    scale: &Scale,
    lettering: &Lettering,
) {
    if area.height / raster.height < lettering.height() {
        return;
    }
    let mut texts = Vec::new();
    for (cell, &value) in raster.values.iter().enumerate() {
        if value.is_nan() {
            continue;
        }
        let text = spell(value, if value.fract() == 0.0 { 15 } else { 3 });
        if lettering.width(&text) + 2 > area.width / raster.width {
            return;
        }
        texts.push((cell, text));
    }
    for (cell, text) in texts {
        let x = (2 * (cell % raster.width) + 1) * area.width / (2 * raster.width);
        let y = (2 * (cell / raster.width) + 1) * area.height / (2 * raster.height);
        let [red, green, blue] = scale.colour(raster.values[cell]).map(u32::from);
        let is_dark = 3 * red + 6 * green + blue < 1300;
        let colour = if is_dark { WHITE } else { BLACK };
        canvas.text(
            &text,
            [area.left + x, area.top + y],
            Heading::Right,
            lettering,
            colour,
        );
    }
}
