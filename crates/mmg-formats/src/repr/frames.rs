//! Writing matrices one at a time, without knowing how many there will be.
//!
//! A sparse file starts with the sizes of all its matrices, so its entries wait until the end.

use std::io::{Cursor, Write};
use std::path::Path;

use gridfiles_io::support::{GrowingFile, LockedFile, Spool, copy_spool, replaced_path, spool_in};

use super::header::{HEADER_LEN, SIZE_LEN};
use super::{Header, Writer};
use crate::{AtomicFile, Element, Error, element};

/// Writes an `.mm-repr` file that grows by frames. A frame is one matrix.
///
/// [`create`](Self::create) starts a new file, and [`append`](Self::append) adds to an existing one.
///
/// ```
/// use mmg_formats::repr::{self, FrameWriter, Header};
/// # let directory = tempfile::tempdir()?;
/// # let path = directory.path().join("counts.mm-repr");
///
/// let mut writer = FrameWriter::create(&path, &Header::of::<u16>([0, 1, 4]))?;
/// writer.write(&[1u16, 0, 2, 0])?;
/// writer.finish()?;
///
/// let mut writer = FrameWriter::append(&path)?;
/// writer.write_entries([(0, 3, 9u16)])?;
/// writer.finish()?;
///
/// assert_eq!(repr::open(&path)?.repr().to_vec::<u16>()?, [1, 0, 2, 0, 0, 0, 0, 9]);
/// # Ok::<(), mmg_formats::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "a new file is not there until `finish`"]
pub struct FrameWriter {
    header: Header,
    output: Output,
}

#[derive(Debug)]
enum Output {
    Dense(GrowingFile),
    Sparse {
        file: AtomicFile,
        sizes: Spool,
        entries: Spool,
    },
}

impl FrameWriter {
    /// Starts a new file, dense or sparse. The count of matrices in `header` is ignored. An old file at
    /// `path` stays whole until [`finish`](Self::finish) replaces it.
    ///
    /// The entries of a large sparse file wait in a temporary file beside it.
    ///
    /// # Errors
    ///
    /// Fails if the file cannot be created.
    pub fn create(path: impl AsRef<Path>, header: &Header) -> Result<Self, Error> {
        let path = path.as_ref();
        header.check()?;
        let header = header.clone().with_count(0);
        let output = if header.key_type().is_none() {
            Output::Dense(GrowingFile::create(path, &header.to_bytes())?)
        } else {
            let file = AtomicFile::create(path)?;
            let target = replaced_path(path)?;
            let directory = target.as_deref().and_then(Path::parent);
            let directory = directory.map_or_else(std::env::temp_dir, Path::to_owned);
            Output::Sparse {
                file,
                sizes: spool_in(&directory),
                entries: spool_in(&directory),
            }
        };
        Ok(Self { header, output })
    }

    /// Opens an existing dense file, to add matrices to it in place.
    ///
    /// If the process is killed, the old matrices and all that have been written can still be read,
    /// with [`Repr::salvage`](super::Repr::salvage) if need be.
    ///
    /// # Errors
    ///
    /// Fails if the file is sparse or truncated. If another writer is appending to it, the error is an
    /// [`Error::Io`] of the kind `WouldBlock`.
    pub fn append(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::resume(path.as_ref(), false)
    }

    /// Like [`append`](Self::append), but a truncated file is first cut back to its whole matrices.
    pub fn salvage(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::resume(path.as_ref(), true)
    }

    fn resume(path: &Path, may_be_truncated: bool) -> Result<Self, Error> {
        let file = LockedFile::open(path)?;
        let header = Header::read(file.reader())?;
        if header.key_type().is_some() {
            return Err(Error::NotGrowable);
        }
        let len = file.size()?;
        let declared = header.count();
        let (whole, end) = header.whole_dense_matrices(len);
        if whole < declared && !may_be_truncated {
            return Err(Error::MissingMatrices {
                whole,
                declared,
                offset: len,
            });
        }
        if whole == declared && end < len {
            return Err(Error::TrailingBytes {
                offset: end,
                count: len - end,
            });
        }
        let header = header.with_count(whole);
        let file = GrowingFile::resume(file, header.to_bytes().to_vec(), end, whole == declared)?;
        Ok(Self {
            header,
            output: Output::Dense(file),
        })
    }

    /// The header, which counts the matrices so far.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// Adds any number of whole matrices, each in row-major order. A sparse file leaves out the zeros.
    ///
    /// # Errors
    ///
    /// Fails if `T` is not the file's type, or if `values` are not whole matrices. Nothing is written then.
    pub fn write<T: Element>(&mut self, values: &[T]) -> Result<(), Error> {
        self.header.element_type().require::<T>()?;
        let frame = self.header.cells();
        let found = values.len() as u64;
        if !found.is_multiple_of(frame) {
            return Err(Error::PartialFrame { frame, found });
        }
        match self.header.key_type() {
            _ if values.is_empty() => Ok(()),
            None => self.add(
                found / frame,
                bytemuck::cast_slice(values),
                element::swap_unit::<T>(),
            ),
            Some(_) => self.encode(found / frame, |writer| writer.write(values)),
        }
    }

    /// Adds one matrix, from the row, column and value of its entries in any order.
    ///
    /// # Errors
    ///
    /// Fails if `T` is not the file's type, or if a cell is outside the matrix or is given twice. Nothing
    /// is written then.
    pub fn write_entries<T: Element>(
        &mut self,
        entries: impl IntoIterator<Item = (u64, u64, T)>,
    ) -> Result<(), Error> {
        self.encode(1, |writer| writer.write_entries(entries))
    }

    /// Adds the `count` matrices that `write` gives to a file of their own in memory.
    fn encode(
        &mut self,
        count: u64,
        write: impl FnOnce(&mut Writer<Cursor<Vec<u8>>>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let header = self.header.clone().with_count(count);
        let mut writer = Writer::seekable(Cursor::default(), &header)?;
        write(&mut writer)?;
        self.add(count, &writer.finish()?.get_ref()[HEADER_LEN..], 1)
    }

    /// `body` is what a file of these `count` matrices would have after its header.
    fn add(&mut self, count: u64, body: &[u8], swap_unit: usize) -> Result<(), Error> {
        let total = self.header.count().saturating_add(count);
        let grown = self.header.clone().with_count(total);
        match &mut self.output {
            Output::Dense(file) => file.append(grown.to_bytes().to_vec(), body, swap_unit)?,
            Output::Sparse { sizes, entries, .. } => {
                let (table, data) = body.split_at(count as usize * SIZE_LEN);
                sizes.write_all(table)?;
                entries.write_all(data)?;
            }
        }
        self.header = grown;
        Ok(())
    }

    /// When appending, waits until the matrices so far are on disk.
    pub fn flush(&mut self) -> Result<(), Error> {
        match &mut self.output {
            Output::Dense(file) => Ok(file.flush()?),
            Output::Sparse { .. } => Ok(()),
        }
    }

    /// Ends the file, and waits until it is on disk.
    pub fn finish(self) -> Result<(), Error> {
        let header = self.header.to_bytes();
        match self.output {
            Output::Dense(file) => file.finish(&header, None)?,
            Output::Sparse {
                mut file,
                sizes,
                entries,
            } => {
                file.write_all(&header)?;
                copy_spool(sizes, &mut file)?;
                copy_spool(entries, &mut file)?;
                file.commit()?;
            }
        }
        Ok(())
    }
}
