//! Writing an array one frame at a time, without knowing how many there will be.

use std::path::Path;

use gridfiles_io::Extent;
use gridfiles_io::support::{GrowingFile, LockedFile};

use crate::header::RawHeader;
use crate::{AtomicFile, ByteOrder, Codec, Element, ElementType, Error, Header, Limits};

/// Writes a plain file that grows by frames. A frame is one index of the last dimension.
///
/// [`create`](Self::create) starts a new file, and [`append`](Self::append) adds to an existing one.
///
/// A writer belongs to the process that opened it. In a forked child it refuses to write, and dropping it
/// changes nothing. After a failed write, every later call fails.
///
/// ```
/// use rawarray::{FrameWriter, Header};
/// # let directory = tempfile::tempdir()?;
/// # let path = directory.path().join("scan.ra");
///
/// let mut writer = FrameWriter::create(&path, &Header::of::<u16>(&[2, 2, 0]))?;
/// writer.write(&[1u16, 2, 3, 4])?;
/// writer.finish_with_metadata(b"TE=30ms")?;
///
/// let mut writer = FrameWriter::append(&path)?;
/// writer.write(&[5u16, 6, 7, 8])?;
/// writer.finish()?;
///
/// let file = rawarray::open(&path)?;
/// assert_eq!(file.array().dims(), [2, 2, 2]);
/// assert_eq!(file.array().metadata(), b"TE=30ms");
/// # Ok::<(), rawarray::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "a new file is not there until `finish`"]
pub struct FrameWriter {
    file: GrowingFile,
    header: Header,
    frame_size: u64,
}

impl FrameWriter {
    /// Starts a new file. The last dimension of `header` is ignored. An old file at `path` stays whole
    /// until [`finish`](Self::finish) replaces it.
    ///
    /// # Errors
    ///
    /// Fails if the header has no dimension or is not plain, or if the file cannot be created.
    pub fn create(path: impl AsRef<Path>, header: &Header) -> Result<Self, Error> {
        let path = path.as_ref();
        Error::in_file(path, || {
            let header = header.with_frames(0);
            Ok(Self {
                frame_size: plain_frame_size(&header)?,
                file: GrowingFile::create(path, &bytes_of(&header)?)?,
                header,
            })
        })
    }

    /// Opens an existing file, to add frames to it in place. It keeps its metadata.
    ///
    /// The file is valid at every moment. So other processes can [`open`](crate::open) it meanwhile, and if
    /// this one is killed, it opens with its metadata and all the frames that were written.
    ///
    /// # Errors
    ///
    /// Fails if the file is not plain or is truncated. If another writer is appending to it, the cause
    /// is an [`Error::Io`] of the kind `WouldBlock`.
    pub fn append(path: impl AsRef<Path>) -> Result<Self, Error> {
        Error::in_file(path.as_ref(), || Self::resume(path.as_ref(), false))
    }

    /// Like [`append`](Self::append), but a truncated file is first cut back to its whole frames.
    pub fn salvage(path: impl AsRef<Path>) -> Result<Self, Error> {
        Error::in_file(path.as_ref(), || Self::resume(path.as_ref(), true))
    }

    fn resume(path: &Path, may_be_truncated: bool) -> Result<Self, Error> {
        let file = LockedFile::open(path)?;
        let raw = RawHeader::read(file.reader(), Limits::default())?;
        let declared = raw.interpret()?;
        let frame_size = plain_frame_size(&declared)?;
        if raw.dims.is_empty() {
            // An empty array without dimensions has no field that could count its frames.
            return Err(Error::Rank {
                expected: 1,
                found: 0,
            });
        }
        let found = file.size()?.saturating_sub(raw.data_offset());
        let salvaged = declared.of_whole_frames(found);
        if salvaged.is_some() && !may_be_truncated {
            return Err(Error::Truncated {
                part: "data",
                needed: raw.size,
                found,
            });
        }
        let is_whole = salvaged.is_none();
        let header = salvaged.unwrap_or(declared);
        let end = raw.data_offset() + header.decoded_size()?;
        let file = if is_whole {
            GrowingFile::resume(file, end)?
        } else {
            GrowingFile::salvage(file, &bytes_of(&header)?, end)?
        };
        Ok(Self {
            file,
            header,
            frame_size,
        })
    }

    /// The header, whose last dimension counts the frames so far.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// Adds any number of whole frames.
    ///
    /// # Errors
    ///
    /// Fails if `T` is not the file's type, or if `values` are not whole frames. Nothing is written then.
    pub fn write<T: Element>(&mut self, values: &[T]) -> Result<(), Error> {
        let element_type = self.header.element_type();
        element_type.require(ElementType::of::<T>(), self.header.byte_order())?;
        self.add(bytemuck::cast_slice(values), ByteOrder::NATIVE)
    }

    /// Like [`write`](Self::write), for little-endian bytes. Records are written as they are.
    pub fn write_bytes(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.add(bytes, ByteOrder::Little)
    }

    fn add(&mut self, bytes: &[u8], order: ByteOrder) -> Result<(), Error> {
        let element_type = self.header.element_type();
        let len = bytes.len() as u64;
        if !len.is_multiple_of(self.frame_size) {
            return Err(Error::PartialFrame {
                frame: self.frame_size / element_type.size(),
                found: len / element_type.size(),
            });
        }
        if bytes.is_empty() {
            return Ok(());
        }
        let count = self.header.dims().last().unwrap_or(&0) + len / self.frame_size;
        let grown = self.header.with_frames(count);
        let unit = element_type.swap_unit(order, self.header.byte_order());
        self.file.append(&bytes_of(&grown)?, bytes, unit)?;
        self.header = grown;
        Ok(())
    }

    /// When appending, gives the file the bytes that [`save`](crate::save) would, and waits until it is on
    /// disk.
    pub fn flush(&mut self) -> Result<(), Error> {
        Ok(self.file.flush()?)
    }

    /// Ends the file. If it replaces or extends an old one, this waits until it is on disk.
    pub fn finish(self) -> Result<(), Error> {
        Ok(self.into_file(None)?.map_or(Ok(()), AtomicFile::commit)?)
    }

    /// Like [`finish`](Self::finish), with `metadata` in place of any that the file had.
    pub fn finish_with_metadata(self, metadata: &[u8]) -> Result<(), Error> {
        Ok(self
            .into_file(Some(metadata))?
            .map_or(Ok(()), AtomicFile::commit)?)
    }

    /// Ends the file, with any new `metadata`. If it is a new file, it is returned for you to commit.
    pub fn into_file(self, metadata: Option<&[u8]>) -> Result<Option<AtomicFile>, Error> {
        Ok(self.file.finish(&bytes_of(&self.header)?, metadata)?)
    }
}

/// Finds the frames of a plain file from its first bytes, for [`Snapshot::take`](crate::Snapshot::take).
pub fn measure_frames(start: &[u8]) -> Option<Extent> {
    let raw = RawHeader::read(start, Limits::default()).ok()?;
    plain_frame_size(&raw.interpret().ok()?).ok()?;
    let start = raw.data_offset();
    let end = start.checked_add(raw.size)?;
    Some(Extent { start, end })
}

fn plain_frame_size(header: &Header) -> Result<u64, Error> {
    match header.codec() {
        Some(Codec::Plain) => header.frame_size(),
        _ => Err(Error::NotGrowable),
    }
}

fn bytes_of(header: &Header) -> Result<Vec<u8>, Error> {
    Ok(header
        .to_raw(Codec::Plain, header.decoded_size()?)
        .to_bytes())
}
