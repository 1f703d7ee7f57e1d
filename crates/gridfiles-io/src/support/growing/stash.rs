//! Keeps a file's trailer in a hidden file beside it, while frames are written over its place.
//!
//! If the appender is killed, the next one finds the trailer there. The stash starts with the time at
//! which its file was created, so that it is never taken for that of a later file of the same name.

use std::ffi::OsString;
use std::fs::{self, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use crate::AtomicFile;

#[derive(Debug)]
pub(super) struct Stash {
    path: PathBuf,
    created: [u8; 16],
}

impl Stash {
    pub(super) fn of(path: &Path, metadata: &Metadata) -> Self {
        let mut name = OsString::from(".");
        name.push(path.file_name().unwrap_or_default());
        name.push(".metadata");
        let created = metadata.created().unwrap_or(UNIX_EPOCH);
        let since_epoch = created.duration_since(UNIX_EPOCH).unwrap_or_default();
        Self {
            path: path.with_file_name(name),
            created: since_epoch.as_nanos().to_le_bytes(),
        }
    }

    pub(super) fn read(&self) -> Option<Vec<u8>> {
        let bytes = fs::read(&self.path).ok()?;
        bytes.strip_prefix(&self.created).map(<[u8]>::to_vec)
    }

    pub(super) fn write(&self, trailer: &[u8]) -> io::Result<()> {
        let mut file = AtomicFile::create(&self.path)?;
        file.write_all(&[&self.created, trailer].concat())?;
        file.commit()
    }

    /// A file of that name that is not this stash is left alone.
    pub(super) fn remove(&self) {
        if self.read().is_some() {
            let _ = fs::remove_file(&self.path);
        }
    }
}
