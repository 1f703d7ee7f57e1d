//! Writing matrices one at a time, without knowing how many there will be.
//!
//! A sparse file starts with the sizes of all its matrices, so its entries wait until the end.

use std::io::{Cursor, Write};
use std::path::Path;

use gridfiles_io::Extent;
use gridfiles_io::support::{
    GrowingFile, LockedFile, Owner, Spool, copy_spool, replaced_path, spool_in,
};

use super::header::{HEADER_LEN, SIZE_LEN};
use super::{Header, Writer};
use crate::{AtomicFile, Element, Error, element};

/// Writes an `.mm-repr` file that grows by frames. A frame is one matrix.
///
/// [`create`](Self::create) starts a new file, and [`append`](Self::append) adds to an existing one.
///
/// A writer belongs to the process that opened it. In a forked child it refuses to write, and dropping it
/// changes nothing. After a failed write, every later call fails.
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
        /// This is small, so it stays in memory, and cannot fail apart from the entries.
        sizes: Vec<u8>,
        entries: Spool,
        owner: Owner,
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
        Error::in_file(path.as_ref(), || Self::start(path.as_ref(), header))
    }

    fn start(path: &Path, header: &Header) -> Result<Self, Error> {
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
                sizes: Vec::new(),
                owner: Owner::current(),
                entries: spool_in(&directory),
            }
        };
        Ok(Self { header, output })
    }

    /// Opens an existing dense file, to add matrices to it in place.
    ///
    /// The file is valid at every moment. So other processes can [`open`](super::open) it meanwhile, and if
    /// this one is killed, it opens with all the matrices that were written.
    ///
    /// # Errors
    ///
    /// Fails if the file is sparse or truncated. If another writer is appending to it, the cause is an
    /// [`Error::Io`] of the kind `WouldBlock`.
    pub fn append(path: impl AsRef<Path>) -> Result<Self, Error> {
        Error::in_file(path.as_ref(), || Self::resume(path.as_ref(), false))
    }

    /// Like [`append`](Self::append), but a truncated file is first cut back to its whole matrices.
    pub fn salvage(path: impl AsRef<Path>) -> Result<Self, Error> {
        Error::in_file(path.as_ref(), || Self::resume(path.as_ref(), true))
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
        let header = header.with_count(whole);
        let file = if whole == declared {
            GrowingFile::resume(file, end)?
        } else {
            GrowingFile::salvage(file, &header.to_bytes(), end)?
        };
        if !file.metadata().is_empty() {
            return Err(Error::TrailingBytes {
                offset: end,
                count: len - end,
            });
        }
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
            Output::Dense(file) => file.append(&grown.to_bytes(), body, swap_unit)?,
            Output::Sparse {
                sizes,
                entries,
                owner,
                ..
            } => {
                owner.require()?;
                let (table, data) = body.split_at(count as usize * SIZE_LEN);
                entries.write_all(data)?;
                sizes.extend_from_slice(table);
            }
        }
        self.header = grown;
        Ok(())
    }

    /// When appending, waits until the matrices so far are on disk.
    pub fn flush(&mut self) -> Result<(), Error> {
        match &mut self.output {
            Output::Dense(file) => Ok(file.flush()?),
            Output::Sparse { entries, owner, .. } => {
                owner.require()?;
                Ok(entries.flush()?)
            }
        }
    }

    /// Ends the file. If it replaces or extends an old one, this waits until it is on disk.
    pub fn finish(self) -> Result<(), Error> {
        Ok(self.into_file()?.map_or(Ok(()), AtomicFile::commit)?)
    }

    /// Ends the file. If it is a new file, it is returned for you to commit.
    pub fn into_file(self) -> Result<Option<AtomicFile>, Error> {
        let header = self.header.to_bytes();
        match self.output {
            Output::Dense(file) => Ok(file.finish(&header, None)?),
            Output::Sparse {
                mut file,
                sizes,
                entries,
                ..
            } => {
                file.write_all(&header)?;
                file.write_all(&sizes)?;
                copy_spool(entries, &mut file)?;
                Ok(Some(file))
            }
        }
    }
}

/// Finds the matrices of a dense file from its first bytes, for
/// [`Snapshot::take`](crate::Snapshot::take).
pub fn measure_frames(start: &[u8]) -> Option<Extent> {
    let header = Header::read(start).ok()?;
    let (whole, end) = header.whole_dense_matrices(u64::MAX);
    let start = HEADER_LEN as u64;
    (header.key_type().is_none() && whole == header.count()).then_some(Extent { start, end })
}
