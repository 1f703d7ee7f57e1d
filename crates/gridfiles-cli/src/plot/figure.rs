//! Lays rasters out as a figure: a title, one panel with axes or a mosaic of several, and a colour
//! bar. Every length is a multiple of the lettering's height, which grows with the picture.

use gridfiles::convert::Raster;

use super::canvas::{Area, BLACK, Canvas, Heading, Lettering};
use super::scale::Scale;
use super::ticks::{self, Tick};
use super::{captions, panel};

pub(crate) fn figure(rasters: &[Raster], scale: &Scale, name: &str, size: usize) -> Canvas {
    let unit = (size / 40).max(13);
    let style = Style {
        unit,
        lettering: Lettering::new(unit),
    };
    let body = match rasters {
        [raster] => Body::Single(Axes::new(raster, size, &style)),
        _ => Body::Mosaic(Mosaic::new(rasters, size, &style)),
    };
    let (area, below) = match &body {
        Body::Single(axes) => (axes.area, axes.below),
        Body::Mosaic(mosaic) => (mosaic.area(), 0),
    };
    let bar = ColourBar::new(area, scale, captions::of_colours(rasters, scale), &style);

    let title = captions::title(rasters, name);
    let large = Lettering::new(unit * 6 / 5);
    let title_width = large.width(&title);
    let title_middle = (area.left + area.width / 2).max(unit + title_width / 2);
    let width = bar.right(&style).max(title_middle + title_width / 2) + unit;
    let height = (area.bottom() + below).max(bar.area.bottom()) + unit;
    let mut canvas = Canvas::new(width, height);
    canvas.text(
        &title,
        [title_middle, 3 * unit / 2],
        Heading::Right,
        &large,
        BLACK,
    );
    match &body {
        Body::Single(axes) => axes.draw(&mut canvas, &rasters[0], scale, &style),
        Body::Mosaic(mosaic) => mosaic.draw(&mut canvas, rasters, scale, &style),
    }
    bar.draw(&mut canvas, scale, &style);
    canvas
}

enum Body {
    Single(Axes),
    Mosaic(Mosaic),
}

struct Style {
    unit: usize,
    lettering: Lettering,
}

impl Style {
    /// The room above the panels, for the title.
    fn top(&self) -> usize {
        3 * self.unit
    }

    fn tick_len(&self) -> usize {
        self.unit / 4
    }

    /// From an axis to its labels.
    fn label_gap(&self) -> usize {
        self.unit / 2
    }

    fn widest(&self, ticks: &[Tick]) -> usize {
        let widths = ticks.iter().map(|(_, label)| self.lettering.width(label));
        widths.max().unwrap_or(0)
    }

    fn write(&self, canvas: &mut Canvas, text: &str, centre: [usize; 2], heading: Heading) {
        canvas.text(text, centre, heading, &self.lettering, BLACK);
    }
}

/// One panel, with its ticks.
struct Axes {
    area: Area,
    rows: Vec<Tick>,
    columns: Vec<Tick>,
    /// Long names stand upright under their columns.
    column_heading: Heading,
    /// What the rows and the columns are, if that is known.
    titles: Option<[&'static str; 2]>,
    /// The room that is taken under the panel.
    below: usize,
}

impl Axes {
    fn new(raster: &Raster, size: usize, style: &Style) -> Self {
        let unit = style.unit;
        let [width, height] = panel::extent(raster, size);
        let rows = match &raster.row_labels[..] {
            [] => ticks::of_indices(raster.dims[0], height / (3 * unit)),
            names => ticks::of_names(names, height / unit),
        };
        let index_width = style.lettering.width(&ticks::with_commas(raster.dims[1]));
        let columns = match &raster.column_labels[..] {
            [] => ticks::of_indices(raster.dims[1], width / (index_width + 2 * unit)),
            names => ticks::of_names(names, width / unit),
        };
        let fits_across = style.widest(&columns) + unit / 2 <= width / columns.len().max(1);
        let (column_heading, label_height) = if fits_across {
            (Heading::Right, unit)
        } else {
            (Heading::Up, style.widest(&columns))
        };
        let titles = captions::is_graph(raster).then_some(["from", "to"]);
        let title_room = if titles.is_some() { 3 * unit / 2 } else { 0 };
        Self {
            area: Area {
                left: unit + title_room + style.widest(&rows) + style.label_gap(),
                top: style.top(),
                width,
                height,
            },
            rows,
            columns,
            column_heading,
            titles,
            below: style.label_gap() + label_height + title_room,
        }
    }

    fn draw(&self, canvas: &mut Canvas, raster: &Raster, scale: &Scale, style: &Style) {
        let area = self.area;
        let tick_len = style.tick_len();
        panel::draw(canvas, area, raster, scale);
        if raster.is_weights || !(raster.is_density || raster.row_labels.is_empty()) {
            panel::write_values(canvas, area, raster, scale, &style.lettering);
        }
        for (fraction, label) in &self.rows {
            let y = area.top + (fraction * area.height as f64) as usize;
            canvas.line(area.left - 1 - tick_len, y, tick_len, 1);
            let x = area.left - style.label_gap() - style.lettering.width(label) / 2;
            style.write(canvas, label, [x, y], Heading::Right);
        }
        for (fraction, label) in &self.columns {
            let x = area.left + (fraction * area.width as f64) as usize;
            canvas.line(x, area.bottom() + 1, 1, tick_len);
            let len = match self.column_heading {
                Heading::Right => style.unit,
                Heading::Up => style.lettering.width(label),
            };
            let y = area.bottom() + style.label_gap() + len / 2;
            style.write(canvas, label, [x, y], self.column_heading);
        }
        if let Some([rows, columns]) = self.titles {
            let beside = [3 * style.unit / 2, area.top + area.height / 2];
            style.write(canvas, rows, beside, Heading::Up);
            let under = [
                area.left + area.width / 2,
                area.bottom() + self.below - style.unit / 2,
            ];
            style.write(canvas, columns, under, Heading::Right);
        }
    }
}

/// Several panels in a grid, each under its caption.
struct Mosaic {
    first: Area,
    across: usize,
    down: usize,
    /// From one panel to the next, across and down.
    steps: [usize; 2],
}

impl Mosaic {
    fn new(rasters: &[Raster], size: usize, style: &Style) -> Self {
        let unit = style.unit;
        let across = (rasters.len() as f64).sqrt().ceil() as usize;
        let [width, height] = panel::extent(&rasters[0], (size / across).max(1));
        Self {
            first: Area {
                left: unit,
                top: style.top() + unit,
                width,
                height,
            },
            across,
            down: rasters.len().div_ceil(across),
            steps: [width.max(4 * unit) + unit / 2, height + 3 * unit / 2],
        }
    }

    fn area(&self) -> Area {
        Area {
            width: (self.across - 1) * self.steps[0] + self.first.width,
            height: (self.down - 1) * self.steps[1] + self.first.height,
            ..self.first
        }
    }

    fn draw(&self, canvas: &mut Canvas, rasters: &[Raster], scale: &Scale, style: &Style) {
        let small = Lettering::new(style.unit * 5 / 6);
        for (index, raster) in rasters.iter().enumerate() {
            let area = Area {
                left: self.first.left + index % self.across * self.steps[0],
                top: self.first.top + index / self.across * self.steps[1],
                ..self.first
            };
            panel::draw(canvas, area, raster, scale);
            let longest = (self.steps[0] * 2 / style.unit).max(2);
            let caption = ticks::shortened(&captions::of_panel(raster), longest);
            let centre = [area.left + area.width / 2, area.top - 3 * style.unit / 5];
            canvas.text(&caption, centre, Heading::Right, &small, BLACK);
        }
    }
}

struct ColourBar {
    area: Area,
    ticks: Vec<Tick>,
    caption: String,
}

impl ColourBar {
    /// A bar to the right of the panels, and as high as they are, or as its caption is long.
    fn new(panels: Area, scale: &Scale, caption: String, style: &Style) -> Self {
        let unit = style.unit;
        let height = panels
            .height
            .max(style.lettering.width(&caption))
            .max(6 * unit);
        Self {
            area: Area {
                left: panels.right() + 3 * unit / 2,
                top: panels.top,
                width: unit,
                height,
            },
            ticks: ticks::of_scale(scale, (height / (2 * unit)).clamp(3, 8)),
            caption,
        }
    }

    fn right(&self, style: &Style) -> usize {
        self.area.right() + style.label_gap() + style.widest(&self.ticks) + 3 * style.unit / 2
    }

    fn draw(&self, canvas: &mut Canvas, scale: &Scale, style: &Style) {
        let area = self.area;
        let last = (area.height - 1) as f64;
        canvas.framed(area, |_, y| scale.gradient(1.0 - y as f64 / last));
        for (fraction, label) in &self.ticks {
            let y = area.top + ((1.0 - fraction.clamp(0.0, 1.0)) * last).round() as usize;
            canvas.line(area.right() + 1, y, style.tick_len(), 1);
            let x = area.right() + style.label_gap() + style.lettering.width(label) / 2;
            style.write(canvas, label, [x, y], Heading::Right);
        }
        let centre = [
            self.right(style) - style.unit / 2,
            area.top + area.height / 2,
        ];
        style.write(canvas, &self.caption, centre, Heading::Up);
    }
}
