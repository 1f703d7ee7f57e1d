//! Writing matrices as a stream.
//!
//! A sparse file starts with a table of each matrix's number of entries. Either the caller gives
//! those in advance and the writer checks them, or the writer reserves the table and seeks back to
//! fill it in as matrices are finished.

use std::io::{Seek, Write};
use std::path::Path;

use gridfiles_io::support::{Output, saturating_product};

use super::header::{HEADER_LEN, SIZE_LEN};
use super::{Header, key};
use crate::{AtomicFile, Element, ElementType, Error, element};

/// Finished sizes are patched in after this many bytes, so a killed run loses little.
const PATCH_BYTES: u64 = 64 << 10;
/// A size made of these is past any file's end, so an unfinished matrix reads as truncated.
const UNFINISHED: u8 = 0xFF;

/// Writes `values`, matrix by matrix in row-major order, to `path`; if the header is sparse,
/// without the zeros. An old file stays whole until the new one is.
///
/// # Errors
///
/// Fails if the values do not match the header in number or in type, or if the file cannot be
/// written. [`open`](super::open) has an example.
pub fn save<T: Element>(
    path: impl AsRef<Path>,
    header: &Header,
    values: &[T],
) -> Result<(), Error> {
    let path = path.as_ref();
    Error::in_file(path, || {
        let file = AtomicFile::create(path)?;
        // The path may be a pipe's, so the sizes are counted first instead of patched in.
        let mut writer = match count_entries(header, values) {
            Some(sizes) => Writer::with_sizes(file, header, sizes)?,
            None => Writer::seekable(file, header)?,
        };
        writer.write(values)?;
        Ok(writer.finish()?.commit()?)
    })
}

/// How many entries each matrix has, if the header is sparse and `values` are some that fill it.
fn count_entries<T: Element>(header: &Header, values: &[T]) -> Option<Vec<u64>> {
    let is_filled = header.count().checked_mul(header.cells()) == Some(values.len() as u64);
    if header.key_type().is_none() || values.is_empty() || !is_filled {
        return None;
    }
    let count = |matrix: &[T]| {
        matrix
            .iter()
            .filter(|value| element::is_entry(*value))
            .count() as u64
    };
    Some(values.chunks(header.cells() as usize).map(count).collect())
}

/// Streams matrices to any [`Write`]. It buffers its output.
///
/// ```
/// use mmg_formats::repr::{Header, Repr, Writer};
/// use std::io::Cursor;
///
/// let header = Header::of::<u16>([2, 1, 256]).sparse();
/// let mut writer = Writer::seekable(Cursor::new(Vec::new()), &header)?;
/// writer.write_entries([(0, 27, 3u16), (0, 4, 1)])?;
/// writer.write(&[0u16; 256])?;
/// let bytes = writer.finish()?.into_inner();
///
/// assert_eq!(Repr::parse(&bytes)?.matrix(0)?.get::<u16>(0, 27)?, 3);
/// # Ok::<(), mmg_formats::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "the file is incomplete until `finish`"]
pub struct Writer<W> {
    out: Output<W>,
    header: Header,
    sizes: Sizes,
    /// The matrices that are whole.
    matrices: u64,
    /// The cells passed in the current matrix.
    cells: u64,
    /// The entries stored in the current matrix.
    entries: u64,
}

/// How the size table gets written.
#[derive(Debug)]
enum Sizes {
    /// A dense file has no table.
    Dense,
    /// The caller gave the sizes, and each matrix is checked against its own.
    Announced(Vec<u64>),
    /// The sizes are patched in as they become known.
    Patched {
        /// The encoded sizes that are not in the table yet.
        pending: Vec<u8>,
        /// The output's position at the last patch.
        last_patch: u64,
    },
}

impl<W: Write> Writer<W> {
    /// Starts a dense file.
    ///
    /// # Errors
    ///
    /// Fails if the format has no file with this header, or if writing fails.
    pub fn new(out: W, header: &Header) -> Result<Self, Error> {
        if header.key_type().is_some() {
            return Err(Error::SizesNeeded);
        }
        Self::start(Output::new(out), header, Sizes::Dense)
    }

    /// Starts a dense or sparse file. A sparse file's sizes are patched in as they become known.
    pub fn seekable(out: W, header: &Header) -> Result<Self, Error>
    where
        W: Seek,
    {
        let sizes = Sizes::Patched {
            pending: Vec::new(),
            last_patch: 0,
        };
        Self::start(Output::seekable(out), header, sizes)
    }

    /// Starts a sparse file without seeking. `sizes` are the entries that each matrix will have.
    pub fn with_sizes(out: W, header: &Header, sizes: Vec<u64>) -> Result<Self, Error> {
        if sizes.len() as u64 != header.count() {
            return Err(Error::ShapeMismatch {
                expected: vec![header.count()],
                found: vec![sizes.len() as u64],
            });
        }
        Self::start(Output::new(out), header, Sizes::Announced(sizes))
    }

    fn start(mut out: Output<W>, header: &Header, sizes: Sizes) -> Result<Self, Error> {
        header.write(&mut out)?;
        let sizes = if header.key_type().is_some() {
            sizes
        } else {
            Sizes::Dense
        };
        match &sizes {
            Sizes::Dense => {}
            Sizes::Announced(sizes) => element::write(&mut out, sizes)?,
            Sizes::Patched { .. } => {
                let filler = if header.cells() == 0 { 0 } else { UNFINISHED };
                out.write_repeated(filler, header.count().saturating_mul(SIZE_LEN as u64))?;
            }
        }
        Ok(Self {
            out,
            header: header.clone(),
            sizes,
            matrices: 0,
            cells: 0,
            entries: 0,
        })
    }

    /// The header that is being written.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// Appends the values of the next cells, across matrices if need be. A sparse file stores
    /// those that are not zero, and negative zero.
    pub fn write<T: Element>(&mut self, mut values: &[T]) -> Result<(), Error> {
        self.header.element_type().require::<T>()?;
        let cells = self.header.cells();
        let matrices_left = self.header.count() - self.matrices;
        let cells_left = matrices_left.saturating_mul(cells) - self.cells;
        if values.len() as u64 > cells_left {
            return Err(self.surplus());
        }
        while !values.is_empty() {
            let part_len = (cells - self.cells).min(values.len() as u64);
            let (part, rest) = values.split_at(part_len as usize);
            values = rest;
            match self.header.key_type() {
                None => element::write(&mut self.out, part)?,
                Some(key_type) => {
                    let keyed = (self.cells..).zip(part);
                    for (key, &value) in keyed.filter(|(_, value)| element::is_entry(*value)) {
                        self.write_entry(key_type, key, value)?;
                    }
                }
            }
            self.cells += part.len() as u64;
            if self.cells == cells {
                self.end_matrix()?;
            }
        }
        Ok(())
    }

    /// Appends one matrix, from the row, column and value of its entries in any order. A sparse
    /// file stores them as given; a dense one has zeros between them.
    pub fn write_entries<T: Element>(
        &mut self,
        entries: impl IntoIterator<Item = (u64, u64, T)>,
    ) -> Result<(), Error> {
        self.header.element_type().require::<T>()?;
        self.require_matrix_start()?;
        let keyed = entries
            .into_iter()
            .map(|(row, column, value)| Ok((self.header.key(row, column)?, value)));
        let mut entries: Vec<(u64, T)> = keyed.collect::<Result<_, Error>>()?;
        let keys = entries.iter().map(|&(key, _)| key).collect();
        if let Some(key) = key::find_repeat(keys) {
            return Err(Error::RepeatedKey {
                matrix: self.matrices,
                key,
            });
        }
        if let Some(key_type) = self.header.key_type() {
            for (key, value) in entries {
                self.write_entry(key_type, key, value)?;
            }
        } else {
            entries.sort_unstable_by_key(|&(key, _)| key);
            for (key, value) in entries {
                self.write_zeros_until(key)?;
                element::write(&mut self.out, &[value])?;
                self.cells += 1;
            }
            self.write_zeros_until(self.header.cells())?;
        }
        self.end_matrix()
    }

    /// Appends entries to the current matrix of a sparse file, and leaves out the zeros. Their keys
    /// are `offsets` plus `base`, which wraps around, and must increase from one call to the next.
    pub fn write_in_order<T: Element>(
        &mut self,
        base: u64,
        offsets: &[u32],
        values: &[T],
    ) -> Result<(), Error> {
        self.header.element_type().require::<T>()?;
        let key_of = |offset: u32| base.wrapping_add(offset.into());
        let (Some(&first), Some(&last)) = (offsets.first(), offsets.last()) else {
            return Ok(());
        };
        let pairs = offsets.iter().zip(&offsets[1..]);
        let is_increasing = pairs.fold(true, |so_far, (one, next)| so_far & (one < next));
        let is_ahead = self.cells <= key_of(first) && key_of(first) <= key_of(last);
        let is_inside = key_of(last) < self.header.cells() && self.matrices < self.header.count();
        let key_type = self.header.key_type();
        let Some(key_type) = key_type.filter(|_| is_increasing && is_ahead && is_inside) else {
            return Err(Error::Misaligned);
        };
        let has_no_zeros = values
            .iter()
            .fold(true, |so_far, value| so_far & element::is_entry(value));
        let is_usual = has_no_zeros && key::encode(key_type, key_of(last)).is_some();
        match key_type {
            ElementType::U16 if is_usual => self.write_packed::<2, T>(base, offsets, values)?,
            ElementType::U32 if is_usual => self.write_packed::<4, T>(base, offsets, values)?,
            _ => {
                let entries = offsets.iter().zip(values);
                for (&offset, &value) in entries.filter(|(_, value)| element::is_entry(*value)) {
                    self.write_entry(key_type, key_of(offset), value)?;
                }
            }
        }
        self.cells = key_of(last) + 1;
        Ok(())
    }

    /// Ends the matrix that [`write_in_order`](Self::write_in_order) has added to.
    pub fn end_entries(&mut self) -> Result<(), Error> {
        if self.matrices == self.header.count() || self.header.key_type().is_none() {
            return Err(Error::Misaligned);
        }
        self.end_matrix()
    }

    /// The keys are unsigned integers of `KEY` bytes, which is at most 4.
    fn write_packed<const KEY: usize, T: Element>(
        &mut self,
        base: u64,
        offsets: &[u32],
        values: &[T],
    ) -> Result<(), Error> {
        let entry_len = KEY + size_of::<T>();
        let mut packed = vec![0; offsets.len() * entry_len];
        let slots = packed.chunks_exact_mut(entry_len);
        for ((slot, &offset), value) in slots.zip(offsets).zip(values) {
            let (key_slot, value_slot) = slot.split_at_mut(KEY);
            key_slot.copy_from_slice(&(base as u32).wrapping_add(offset).to_le_bytes()[..KEY]);
            value_slot.copy_from_slice(bytemuck::bytes_of(value));
            if element::swap_unit::<T>() > 1 {
                value_slot.reverse();
            }
        }
        self.entries += offsets.len() as u64;
        Ok(self.out.write_all(&packed)?)
    }

    /// Ends the file and gives the output back. Fails if values are missing.
    pub fn finish(mut self) -> Result<W, Error> {
        if self.header.cells() == 0 {
            // No call of `write` ends a matrix without cells.
            while matches!(self.sizes, Sizes::Announced(_)) && self.matrices < self.header.count() {
                self.end_matrix()?;
            }
        } else if self.matrices < self.header.count() {
            let found = self
                .matrices
                .saturating_mul(self.header.cells())
                .saturating_add(self.cells);
            return Err(Error::Missing {
                expected: saturating_product(&self.header.dims()),
                found,
            });
        }
        self.patch_sizes()?;
        Ok(self.out.finish()?)
    }

    pub(crate) fn require_matrix_start(&self) -> Result<(), Error> {
        if self.matrices == self.header.count() {
            return Err(self.surplus());
        }
        if self.cells > 0 {
            return Err(Error::Misaligned);
        }
        Ok(())
    }

    fn surplus(&self) -> Error {
        Error::Surplus {
            expected: saturating_product(&self.header.dims()),
        }
    }

    fn write_zeros_until(&mut self, key: u64) -> Result<(), Error> {
        let bytes = (key - self.cells).saturating_mul(self.header.entry_len());
        self.out.write_repeated(0, bytes)?;
        self.cells = key;
        Ok(())
    }

    fn write_entry<T: Element>(
        &mut self,
        key_type: ElementType,
        key: u64,
        value: T,
    ) -> Result<(), Error> {
        let Some(stored) = key::encode(key_type, key) else {
            return Err(self.out.fail(Error::KeyRange { key, key_type }));
        };
        self.out.write_all(&stored[..key_type.size() as usize])?;
        self.entries += 1;
        Ok(element::write(&mut self.out, &[value])?)
    }

    fn end_matrix(&mut self) -> Result<(), Error> {
        let matrix = self.matrices;
        let found = self.entries;
        self.matrices += 1;
        self.cells = 0;
        self.entries = 0;
        match &mut self.sizes {
            Sizes::Dense => {}
            Sizes::Announced(sizes) => {
                let expected = sizes[matrix as usize];
                if found != expected {
                    let error = Error::SizeMismatch {
                        matrix,
                        expected,
                        found,
                    };
                    return Err(self.out.fail(error));
                }
            }
            Sizes::Patched {
                pending,
                last_patch,
            } => {
                pending.extend(found.to_le_bytes());
                let since_patch = self.out.position() - *last_patch;
                if since_patch + pending.len() as u64 >= PATCH_BYTES {
                    self.patch_sizes()?;
                }
            }
        }
        Ok(())
    }

    fn patch_sizes(&mut self) -> Result<(), Error> {
        if let Sizes::Patched {
            pending,
            last_patch,
        } = &mut self.sizes
        {
            let table_end = HEADER_LEN as u64 + self.matrices * SIZE_LEN as u64;
            self.out.patch(table_end - pending.len() as u64, pending)?;
            pending.clear();
            *last_patch = self.out.position();
        }
        Ok(())
    }
}
