//! A file that only one appender has open.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use crate::owner::Owner;
use crate::support::read_exact_at;
use crate::{AtomicFile, Limits, os};

/// A file that no other appender has open, and that our own writers refuse to replace.
#[derive(Debug)]
pub struct LockedFile {
    pub(super) file: File,
    pub(super) owner: Owner,
}

impl LockedFile {
    /// Opens an existing file. If another writer has it, the error's kind is `WouldBlock`.
    pub fn open(path: &Path) -> io::Result<Self> {
        loop {
            let file = os::open_exclusive(path)?;
            let status = file.metadata()?;
            if !status.is_file() {
                let cause = "only a regular file can be appended to";
                return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
            }
            // The file may have been replaced between opening and locking it.
            if !os::is_unlinked(&status) {
                return Ok(Self {
                    file,
                    owner: Owner::current(),
                });
            }
        }
    }

    /// Makes a file of `bytes` at `path`, for an appender to open, unless another process has made one.
    /// Where the file system has no locks, this fails and leaves nothing.
    pub fn create_if_missing(path: &Path, bytes: &[u8]) -> io::Result<()> {
        let create = || {
            let mut file = AtomicFile::create_new(path)?;
            file.require_locks()?;
            file.write_all(bytes)?;
            file.commit()
        };
        match create() {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => Ok(()),
            outcome => outcome,
        }
    }

    /// The file, from its start.
    pub fn reader(&self) -> impl Read {
        &self.file
    }

    /// The length of the file.
    pub fn size(&self) -> io::Result<u64> {
        Ok(self.file.metadata()?.len())
    }

    pub(super) fn read_at(&self, offset: u64, len: u64) -> io::Result<Vec<u8>> {
        let mut bytes = crate::support::zeroed_vec(len)?;
        read_exact_at(&self.file, offset, &mut bytes, Limits::default())?;
        Ok(bytes)
    }

    pub(super) fn write_at(&self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        os::write_all_at(&self.file, bytes, offset)
    }
}

impl Drop for LockedFile {
    fn drop(&mut self) {
        // Closing the file would leave the lock to any child that was forked while it was open.
        if self.owner.is_current() {
            os::unlock(&self.file);
        }
    }
}
