//! Lays a raster out as a figure: a title, the picture with its axes, and a colour bar.

mod canvas;
mod scale;

use canvas::{BLACK, Canvas, GLYPH};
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
        let share =
            (longest * (size / longest).max(1)) as f64 * dim as f64 / rows.max(columns) as f64;
        if share < SHORTEST_SIDE.min(size) as f64 {
            SHORTEST_SIDE.next_multiple_of(cells).min(size.max(cells))
        } else {
            share.round() as usize
        }
    };
    let (height, width) = (side(raster.height, rows), side(raster.width, columns));

    let title = title(raster, scale, name);
    let bar_labels = scale.labels();
    let left = 2 * GAP + TICK + text_width(&(rows - 1).to_string());
    let (top, bar_left) = (3 * GAP + GLYPH, left + width + 3 * GAP);
    let labels_left = bar_left + BAR_WIDTH + TICK + GAP / 2;
    let right = labels_left
        + bar_labels
            .iter()
            .map(|(_, label)| text_width(label))
            .max()
            .unwrap_or(0);
    let mut canvas = Canvas::new(
        right.max(left + text_width(&title)) + GAP,
        top + height + TICK + GLYPH + 2 * GAP,
    );

    canvas.text(left, GAP + GAP / 2, &title);
    canvas.framed(left, top, width, height, |x, y| {
        let cells = |pixel: usize, pixels: usize, cells: usize| {
            pixel * cells / pixels..((pixel + 1) * cells / pixels).max(pixel * cells / pixels + 1)
        };
        let covered = cells(y, height, raster.height)
            .flat_map(|row| &raster.values[row * raster.width..][cells(x, width, raster.width)]);
        let (sum, count) = covered
            .filter(|value| !value.is_nan())
            .fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
        scale.colour(sum / count)
    });
    for (y, label) in ticks(rows, height, LABEL_SPACING / 3) {
        canvas.fill(left - TICK, top + y, TICK, 1, |_, _| BLACK);
        canvas.text(
            left - TICK - GAP / 2 - text_width(&label),
            top + y - GLYPH / 2,
            &label,
        );
    }
    for (x, label) in ticks(
        columns,
        width,
        LABEL_SPACING.max(text_width(&columns.to_string()) + GAP),
    ) {
        canvas.fill(left + x, top + height, 1, TICK, |_, _| BLACK);
        canvas.text(
            (left + x).saturating_sub(text_width(&label) / 2),
            top + height + TICK + GAP / 2,
            &label,
        );
    }

    let last = (height - 1).max(1) as f64;
    canvas.framed(bar_left, top, BAR_WIDTH, height, |_, y| {
        Scale::gradient(1.0 - y as f64 / last)
    });
    for (share, label) in bar_labels {
        let y = top + ((1.0 - share) * last).round() as usize;
        canvas.fill(bar_left + BAR_WIDTH, y, TICK, 1, |_, _| BLACK);
        canvas.text(labels_left, y - GLYPH / 2, &label);
    }
    canvas
}

fn title(raster: &Raster, scale: &Scale, name: &str) -> String {
    let [rows, columns] = raster.dims;
    let is_reduced = [raster.height as u64, raster.width as u64] != raster.dims;
    let notes = [
        Some(format!(
            "{}: {rows} x {columns}",
            String::from_iter(name.chars().take(60))
        )),
        raster
            .plane
            .map(|(index, planes)| format!("index {index} of {planes}")),
        raster.is_density.then(|| "edge density".to_owned()),
        (is_reduced && !raster.is_density).then(|| "averaged".to_owned()),
        scale.is_log.then(|| "log scale".to_owned()),
    ];
    notes.into_iter().flatten().collect::<Vec<_>>().join(", ")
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
        (
            ((index as f64 + 0.5) * pixels_each) as usize,
            index.to_string(),
        )
    })
}
