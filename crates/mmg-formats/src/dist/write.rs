//! Writing distances as a stream, from the condensed triangle or from a square.
//!
//! The file keeps only the cells above the diagonal, so a square is first checked to be symmetric
//! with a zero diagonal; otherwise values would be lost.

use std::io::Write;
use std::path::Path;

use gridfiles_io::support::Output;

use super::Header;
use crate::{AtomicFile, Element, Error, element};

const TILE: usize = 64;

/// Writes the `condensed` triangle to `path`. An old file stays whole until the new one is.
///
/// # Errors
///
/// Fails if the values do not match the header in number or in type, or if the file cannot be
/// written. [`open`](super::open) has an example.
pub fn save<T: Element>(
    path: impl AsRef<Path>,
    header: &Header,
    condensed: &[T],
) -> Result<(), Error> {
    let path = path.as_ref();
    Error::in_file(path, || {
        let mut writer = Writer::new(AtomicFile::create(path)?, header)?;
        writer.write(condensed)?;
        Ok(writer.finish()?.commit()?)
    })
}

/// Streams distances to any [`Write`], in constant memory. It buffers its output.
///
/// ```
/// use mmg_formats::dist::{Dist, Header, Writer};
///
/// let mut writer = Writer::new(Vec::new(), &Header::of::<u8>(3))?;
/// writer.write_square(&[0u8, 1, 2, 1, 0, 3, 2, 3, 0])?;
/// let bytes = writer.finish()?;
///
/// assert_eq!(Dist::parse(&bytes)?.values::<u8>()?.to_vec(), [1, 2, 3]);
/// # Ok::<(), mmg_formats::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "the file is incomplete until `finish`"]
pub struct Writer<W> {
    out: Output<W>,
    header: Header,
    written: u64,
}

impl<W: Write> Writer<W> {
    /// Starts a file.
    ///
    /// # Errors
    ///
    /// Fails if the format has no file with this header, or if writing fails.
    pub fn new(out: W, header: &Header) -> Result<Self, Error> {
        let mut out = Output::new(out);
        header.write(&mut out)?;
        Ok(Self {
            out,
            header: header.clone(),
            written: 0,
        })
    }

    /// The header that is being written.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// Appends values of the triangle above the diagonal, in row-major order.
    pub fn write<T: Element>(&mut self, values: &[T]) -> Result<(), Error> {
        self.header.element_type().require::<T>()?;
        let expected = self.header.condensed_len();
        if values.len() as u64 > expected - self.written {
            return Err(Error::Surplus { expected });
        }
        element::write(&mut self.out, values)?;
        self.written += values.len() as u64;
        Ok(())
    }

    /// Writes all the distances from their square.
    ///
    /// Fails, before any is written, at the first cell in row-major order that differs from its
    /// mirror image or is on the diagonal and not zero. NaN mirrors NaN.
    pub fn write_square<T: Element>(&mut self, square: &[T]) -> Result<(), Error> {
        self.header.element_type().require::<T>()?;
        let size = self.header.size();
        if square.len() as u64 != size * size {
            return Err(Error::ShapeMismatch {
                expected: vec![size; 2],
                found: vec![square.len() as u64],
            });
        }
        if self.written > 0 {
            let expected = self.header.condensed_len();
            if self.written == expected {
                return Err(Error::Surplus { expected });
            }
            return Err(Error::Misaligned);
        }
        let size = size as usize;
        check_square(square, size)?;
        for row in 0..size {
            self.write(&square[row * size..][row + 1..size])?;
        }
        Ok(())
    }

    /// Ends the file and gives the output back. Fails if values are missing.
    pub fn finish(self) -> Result<W, Error> {
        let expected = self.header.condensed_len();
        if self.written < expected {
            return Err(Error::Missing {
                expected,
                found: self.written,
            });
        }
        Ok(self.out.finish()?)
    }
}

/// Fails unless `square` is symmetric and has a zero diagonal.
fn check_square<T: Element>(square: &[T], size: usize) -> Result<(), Error> {
    let Some((row, column)) = first_invalid_cell(square, size) else {
        return Ok(());
    };
    let found = format!("{:?}", square[row * size + column]);
    if row == column {
        return Err(Error::Diagonal {
            row: row as u64,
            found,
        });
    }
    Err(Error::Asymmetric {
        row: row as u64,
        column: column as u64,
        found,
        mirrored: format!("{:?}", square[column * size + row]),
    })
}

/// Searches tile by tile, as a walk down whole columns would miss the cache at every step.
fn first_invalid_cell<T: Element>(square: &[T], size: usize) -> Option<(usize, usize)> {
    let is_nan = |value: T| value.partial_cmp(&value).is_none();
    let is_invalid = |&(row, column): &(usize, usize)| {
        let value = square[row * size + column];
        let expected = if row == column {
            T::zeroed()
        } else {
            square[column * size + row]
        };
        value != expected && !(is_nan(value) && is_nan(expected))
    };
    let span = |start: usize| start..size.min(start + TILE);
    (0..size).step_by(TILE).find_map(|top| {
        let first_in_tile = |left| {
            span(top)
                .flat_map(|row| span(left).map(move |column| (row, column)))
                .find(is_invalid)
        };
        (top..size).step_by(TILE).filter_map(first_in_tile).min()
    })
}
