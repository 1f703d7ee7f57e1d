//! An RGB picture in memory, with rectangles, text in an 8 x 8 bitmap font, and PNG output.

use std::io;

use font8x8::legacy::BASIC_LEGACY;

pub(super) type Rgb = [u8; 3];

pub(super) const BLACK: Rgb = [0; 3];
const WHITE: Rgb = [255; 3];
/// The pixels on each side of a character.
pub(super) const GLYPH: usize = 8;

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

    /// `colour` gets positions within the rectangle.
    pub(super) fn fill(
        &mut self,
        left: usize,
        top: usize,
        width: usize,
        height: usize,
        colour: impl Fn(usize, usize) -> Rgb,
    ) {
        let rows = self.pixels.chunks_mut(self.width).skip(top).take(height);
        for (y, row) in rows.enumerate() {
            for (x, pixel) in row.iter_mut().skip(left).take(width).enumerate() {
                *pixel = colour(x, y);
            }
        }
    }

    pub(super) fn framed(
        &mut self,
        left: usize,
        top: usize,
        width: usize,
        height: usize,
        colour: impl Fn(usize, usize) -> Rgb,
    ) {
        self.fill(left - 1, top - 1, width + 2, height + 2, |_, _| BLACK);
        self.fill(left, top, width, height, colour);
    }

    pub(super) fn text(&mut self, left: usize, top: usize, text: &str) {
        for (left, character) in (left..).step_by(GLYPH).zip(text.chars()) {
            let glyph = BASIC_LEGACY
                .get(character as usize)
                .unwrap_or(&BASIC_LEGACY[usize::from(b'?')]);
            self.fill(left, top, GLYPH, GLYPH, |x, y| {
                if glyph[y] >> x & 1 == 1 { BLACK } else { WHITE }
            });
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
