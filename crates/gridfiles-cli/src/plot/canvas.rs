//! An RGB picture in memory, with rectangles, smooth text and PNG output.

use std::io;

use ab_glyph::{Font, FontRef, Glyph, PxScaleFont, ScaleFont, point};

pub(super) type Rgb = [u8; 3];

pub(super) const BLACK: Rgb = [0; 3];
pub(super) const WHITE: Rgb = [255; 3];

/// A rectangle of pixels.
#[derive(Clone, Copy)]
pub(super) struct Area {
    pub(super) left: usize,
    pub(super) top: usize,
    pub(super) width: usize,
    pub(super) height: usize,
}

impl Area {
    pub(super) fn right(self) -> usize {
        self.left + self.width
    }

    pub(super) fn bottom(self) -> usize {
        self.top + self.height
    }
}

/// The font at one size.
pub(super) struct Lettering(PxScaleFont<FontRef<'static>>);

impl Lettering {
    pub(super) fn new(height: usize) -> Self {
        let font = FontRef::try_from_slice(dejavu::sans::regular());
        Self(
            font.expect("the font is built in")
                .into_scaled(height as f32),
        )
    }

    /// The height of a line.
    pub(super) fn height(&self) -> usize {
        self.0.height().round() as usize
    }

    pub(super) fn width(&self, text: &str) -> usize {
        self.lay_out(text).1.ceil() as usize
    }

    /// The glyphs of a line whose top left corner is the origin, and its width.
    fn lay_out(&self, text: &str) -> (Vec<Glyph>, f32) {
        let mut glyphs: Vec<Glyph> = Vec::new();
        let mut x = 0.0;
        for character in text.chars() {
            let mut glyph = self.0.scaled_glyph(character);
            if let Some(previous) = glyphs.last() {
                x += self.0.kern(previous.id, glyph.id);
            }
            glyph.position = point(x, self.0.ascent().round());
            x += self.0.h_advance(glyph.id);
            glyphs.push(glyph);
        }
        (glyphs, x)
    }
}

/// Which way a line of text runs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Heading {
    Right,
    Up,
}

/// A picture. What is drawn outside it is cut off.
pub(crate) struct Canvas {
    width: usize,
    height: usize,
    pixels: Vec<Rgb>,
}

impl Canvas {
    pub(super) fn new(width: usize, height: usize) -> Self {
        Self {
            width,
            height,
            pixels: vec![WHITE; width * height],
        }
    }

    /// `colour` gets positions within the area.
    pub(super) fn fill(&mut self, area: Area, colour: impl Fn(usize, usize) -> Rgb) {
        let rows = self.pixels.chunks_mut(self.width).skip(area.top);
        for (y, row) in rows.take(area.height).enumerate() {
            for (x, pixel) in row.iter_mut().skip(area.left).take(area.width).enumerate() {
                *pixel = colour(x, y);
            }
        }
    }

    /// Draws a black rectangle, which is usually one pixel thin.
    pub(super) fn line(&mut self, left: usize, top: usize, width: usize, height: usize) {
        let area = Area {
            left,
            top,
            width,
            height,
        };
        self.fill(area, |_, _| BLACK);
    }

    pub(super) fn framed(&mut self, area: Area, colour: impl Fn(usize, usize) -> Rgb) {
        self.line(area.left - 1, area.top - 1, area.width + 2, area.height + 2);
        self.fill(area, colour);
    }

    /// Draws a line of text with its middle at `centre`.
    pub(super) fn text(
        &mut self,
        text: &str,
        centre: [usize; 2],
        heading: Heading,
        lettering: &Lettering,
        colour: Rgb,
    ) {
        let (glyphs, width) = lettering.lay_out(text);
        let half_width = (width / 2.0).round() as isize;
        let half_height = lettering.height() as isize / 2;
        for outline in glyphs
            .into_iter()
            .filter_map(|glyph| lettering.0.outline_glyph(glyph))
        {
            let corner = outline.px_bounds().min;
            outline.draw(|x, y, coverage| {
                let along = corner.x as isize + x as isize - half_width;
                let across = corner.y as isize + y as isize - half_height;
                let (dx, dy) = match heading {
                    Heading::Right => (along, across),
                    Heading::Up => (across, -along),
                };
                let x = centre[0].wrapping_add_signed(dx);
                let y = centre[1].wrapping_add_signed(dy);
                self.blend(x, y, colour, coverage.min(1.0));
            });
        }
    }

    fn blend(&mut self, x: usize, y: usize, colour: Rgb, coverage: f32) {
        if x >= self.width || y >= self.height {
            return;
        }
        for (old, new) in self.pixels[y * self.width + x].iter_mut().zip(colour) {
            let mixed = f32::from(*old) * (1.0 - coverage) + f32::from(new) * coverage;
            *old = mixed.round() as u8;
        }
    }

    pub(crate) fn to_png(&self) -> io::Result<Vec<u8>> {
        let mut png = Vec::new();
        let mut encoder = png::Encoder::new(&mut png, self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Rgb);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(self.pixels.as_flattened())?;
        writer.finish()?;
        Ok(png)
    }
}
