//! Appends frames to a file in place, so that a kill at any moment leaves it readable.
//!
//! Each append has three steps:
//!
//! 1. The trailer is cut off, so that none of it can be taken for values.
//! 2. The header is changed to count the new frames, so that no part of one can be taken for a trailer.
//! 3. The frames are written. Until they are all there, the file reads as truncated.
//!
//! The trailer is written again at each flush. In between it is kept in a `Stash`.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::stash::Stash;
use crate::os;

/// A file that no other appender has open.
#[derive(Debug)]
pub struct LockedFile {
    file: File,
    path: PathBuf,
}

impl LockedFile {
    /// Opens an existing file. If another appender has it, the error's kind is `WouldBlock`.
    pub fn open(path: &Path) -> io::Result<Self> {
        let file = os::open_exclusive(path).map_err(|cause| match cause.kind() {
            io::ErrorKind::WouldBlock => io::Error::new(cause.kind(), "another writer has it open"),
            _ => cause,
        });
        let file = Self {
            file: file?,
            path: path.to_owned(),
        };
        if !file.named(file.file.metadata())?.is_file() {
            let cause = "only a regular file can be appended to";
            return file.named(Err(io::Error::new(io::ErrorKind::InvalidInput, cause)));
        }
        Ok(file)
    }

    /// The file, from its start.
    pub fn reader(&self) -> impl Read {
        &self.file
    }

    /// The length of the file.
    pub fn size(&self) -> io::Result<u64> {
        Ok(self.named(self.file.metadata())?.len())
    }

    fn named<T>(&self, outcome: io::Result<T>) -> io::Result<T> {
        outcome
    }

    fn write_at(&self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        let mut file = &self.file;
        let sought = file.seek(SeekFrom::Start(offset));
        self.named(sought.and_then(|_| file.write_all(bytes)))
    }

    fn read_from(&self, offset: u64) -> io::Result<Vec<u8>> {
        let mut file = &self.file;
        let mut bytes = Vec::new();
        let sought = file.seek(SeekFrom::Start(offset));
        self.named(sought.and_then(|_| file.read_to_end(&mut bytes)))?;
        Ok(bytes)
    }

    fn truncate(&self, len: u64) -> io::Result<()> {
        self.named(self.file.set_len(len))
    }
}

#[derive(Debug)]
pub(super) struct InPlace {
    file: LockedFile,
    header: Vec<u8>,
    /// Where the last whole frame ends.
    end: u64,
    trailer: Vec<u8>,
    stash: Stash,
    /// Whether the file has exactly the header, the frames and the trailer.
    is_complete: bool,
}

impl InPlace {
    pub(super) fn new(
        file: LockedFile,
        header: Vec<u8>,
        end: u64,
        is_whole: bool,
    ) -> io::Result<Self> {
        let found = if is_whole {
            file.read_from(end)?
        } else {
            Vec::new()
        };
        let stash = Stash::of(&file.path, &file.named(file.file.metadata())?);
        // After a kill, the file has none of its trailer or only the start of it.
        let trailer = stash.read().filter(|stashed| stashed.starts_with(&found));
        let mut resumed = Self {
            is_complete: is_whole && trailer.is_none(),
            trailer: trailer.unwrap_or(found),
            file,
            header,
            end,
            stash,
        };
        resumed.complete()?;
        Ok(resumed)
    }

    pub(super) fn append(&mut self, header: Vec<u8>, frames: &[u8]) -> io::Result<()> {
        self.cut_off_trailer()?;
        let written = self.file.write_at(0, &header);
        if let Err(error) = written.and_then(|()| self.file.write_at(self.end, frames)) {
            // Were this to fail too, the file would only read as truncated.
            let _ = self.complete();
            return Err(error);
        }
        self.header = header;
        self.end += frames.len() as u64;
        Ok(())
    }

    fn cut_off_trailer(&mut self) -> io::Result<()> {
        if self.is_complete && !self.trailer.is_empty() {
            self.stash.write(&self.trailer)?;
            self.is_complete = false;
            self.file.truncate(self.end)?;
        }
        self.is_complete = false;
        Ok(())
    }

    pub(super) fn set_trailer(&mut self, trailer: &[u8]) -> io::Result<()> {
        self.cut_off_trailer()?;
        trailer.clone_into(&mut self.trailer);
        Ok(())
    }

    /// Drops any part of a frame, and then restores the header and the trailer.
    fn complete(&mut self) -> io::Result<()> {
        if !self.is_complete {
            self.file.truncate(self.end)?;
            self.file.write_at(0, &self.header)?;
            self.file.write_at(self.end, &self.trailer)?;
            self.is_complete = true;
        }
        Ok(())
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        self.complete()?;
        self.file.named(self.file.file.sync_data())?;
        self.stash.remove();
        Ok(())
    }
}

impl Drop for InPlace {
    fn drop(&mut self) {
        if self.complete().is_ok() {
            self.stash.remove();
        }
    }
}
