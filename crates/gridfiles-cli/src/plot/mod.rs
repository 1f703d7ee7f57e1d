//! Lays a raster out as a figure: a title, the picture with its axes, and a colour bar.

mod canvas;
mod scale;

use std::ops::Range;

pub(crate) use canvas::Canvas;
use canvas::{BLACK, GLYPH};
use gridfiles::convert::Raster;
pub(crate) use scale::Scale;

const GAP: usize = 8;
const TICK: usize = 4;
const BAR_WIDTH: usize = 16;
/// A side of a few cells is stretched to this, so that a vector shows as a strip.
const SHORTEST_SIDE: usize = 128;
/// The least room between two labels of an axis.
const LABEL_SPACING: usize = 96;

pub(crate) fn bare(raster: &Raster, scale: &Scale) -> Canvas {
    let mut canvas = Canvas::new(raster.width, raster.height);
    canvas.fill(0, 0, raster.width, raster.height, |x, y| {
        scale.colour(raster.values[y * raster.width + x])
    });
    canvas
}

pub(crate) fn figure(raster: &Raster, scale: &Scale, name: &str, size: usize) -> Canvas {
    let [rows, columns] = raster.dims;
    // Whole multiples keep the cells equal, and the proportions are the matrix's own.
    let longest = raster.height.max(raster.width);
    let side = |cells: usize, dim: u64| {
        let longest_pixels = longest * (size / longest).max(1);
        let pixels = longest_pixels as f64 * dim as f64 / rows.max(columns) as f64;
        if pixels < SHORTEST_SIDE.min(size) as f64 {
            SHORTEST_SIDE.next_multiple_of(cells).min(size.max(cells))
        } else {
            pixels.round() as usize
        }
    };
    let height = side(raster.height, rows);
    let width = side(raster.width, columns);

    let title = title(raster, scale, name);
    let bar_labels = scale.labels();
    let left = 2 * GAP + TICK + text_width(&(rows - 1).to_string());
    let top = 3 * GAP + GLYPH;
    let bar_left = left + width + 3 * GAP;
    let labels_left = bar_left + BAR_WIDTH + TICK + GAP / 2;
    let label_widths = bar_labels.iter().map(|(_, label)| text_width(label));
    let labels_right = labels_left + label_widths.max().unwrap_or(0);
    let title_right = left + text_width(&title);
    let canvas_width = labels_right.max(title_right) + GAP;
    let canvas_height = top + height + TICK + GLYPH + 2 * GAP;
    let mut canvas = Canvas::new(canvas_width, canvas_height);

    canvas.text(left, GAP + GAP / 2, &title);
    canvas.framed(left, top, width, height, |x, y| {
        let cell_rows = cells_under(y, height, raster.height);
        let cell_columns = cells_under(x, width, raster.width);
        scale.colour(mean(raster, cell_rows, cell_columns))
    });
    for (y, label) in ticks(rows, height, LABEL_SPACING / 3) {
        canvas.fill(left - TICK, top + y, TICK, 1, |_, _| BLACK);
        let label_left = left - TICK - GAP / 2 - text_width(&label);
        canvas.text(label_left, top + y - GLYPH / 2, &label);
    }
    let column_spacing = LABEL_SPACING.max(text_width(&columns.to_string()) + GAP);
    for (x, label) in ticks(columns, width, column_spacing) {
        canvas.fill(left + x, top + height, 1, TICK, |_, _| BLACK);
        let label_left = (left + x).saturating_sub(text_width(&label) / 2);
        canvas.text(label_left, top + height + TICK + GAP / 2, &label);
    }

    let last = (height - 1).max(1) as f64;
    canvas.framed(bar_left, top, BAR_WIDTH, height, |_, y| {
        Scale::gradient(1.0 - y as f64 / last)
    });
    for (fraction, label) in bar_labels {
        let y = top + ((1.0 - fraction) * last).round() as usize;
        canvas.fill(bar_left + BAR_WIDTH, y, TICK, 1, |_, _| BLACK);
        canvas.text(labels_left, y - GLYPH / 2, &label);
    }
    canvas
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

fn title(raster: &Raster, scale: &Scale, name: &str) -> String {
    let [rows, columns] = raster.dims;
    let is_reduced = [raster.height as u64, raster.width as u64] != raster.dims;
    let name: String = name.chars().take(60).collect();
    let mut title = format!("{name}: {rows} x {columns}");
    if let Some((index, planes)) = raster.plane {
        title.push_str(&format!(", index {index} of {planes}"));
    }
    if raster.is_density {
        title.push_str(", edge density");
    } else if is_reduced {
        title.push_str(", averaged");
    }
    if scale.is_log {
        title.push_str(", log scale");
    }
    title
}

fn text_width(text: &str) -> usize {
    text.chars().count() * GLYPH
}

/// Round indices, each at the middle of its cell.
fn ticks(len: u64, pixels: usize, spacing: usize) -> impl Iterator<Item = (usize, String)> {
    let pixels_each = pixels as f64 / len as f64;
    let mut round = (0..19).flat_map(|power| [1, 2, 5].map(|digit| digit * 10u64.pow(power)));
    let step = round
        .find(|&step| step as f64 * pixels_each >= spacing as f64)
        .unwrap_or(len);
    let indices = std::iter::successors(Some(0u64), move |index| index.checked_add(step))
        .take_while(move |&index| index < len);
    indices.map(move |index| {
        let pixel = (index as f64 + 0.5) * pixels_each;
        (pixel as usize, index.to_string())
    })
}
