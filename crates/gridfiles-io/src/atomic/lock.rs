//! Lets one writer at a time replace a pair of files.
//!
//! The files of the pair cannot carry the lock, since they are replaced or may not exist. So it is on
//! a hidden file in their directory, which is there only while it is held. The system releases the
//! lock of a process that dies, and the next writer then removes the file.

use std::fs::{File, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};

const NAME: &str = ".gridfiles-pair.lock";

pub(super) struct PairLock {
    path: PathBuf,
    _file: File,
}

impl PairLock {
    /// Waits for the lock of `directory`. Returns `None` if its file system has no locks.
    pub(super) fn acquire(directory: &Path) -> Option<Self> {
        let path = directory.join(NAME);
        let file = open_locked(&path).ok()?;
        Some(Self { path, _file: file })
    }
}

impl Drop for PairLock {
    fn drop(&mut self) {
        // The name goes before the lock does, so that a waiting writer starts again with a new file.
        let _ = std::fs::remove_file(&self.path);
    }
}

#[cfg(unix)]
fn open_locked(path: &Path) -> io::Result<File> {
    use std::fs::{self, Metadata};
    use std::os::unix::fs::MetadataExt;

    let identity = |metadata: Metadata| (metadata.dev(), metadata.ino());
    loop {
        // `create_new` follows no link that another user has put there.
        let file = match OpenOptions::new().write(true).create_new(true).open(path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => match open_existing(path)
            {
                Err(error) if error.kind() == io::ErrorKind::NotFound => continue,
                opened => opened?,
            },
            created => created?,
        };
        let lock = || rustix::fs::flock(&file, rustix::fs::FlockOperation::LockExclusive);
        if let Err(error) = rustix::io::retry_on_intr(lock) {
            let _ = fs::remove_file(path);
            return Err(error.into());
        }
        if fs::symlink_metadata(path).map(identity).ok() == Some(identity(file.metadata()?)) {
            return Ok(file);
        }
    }
}

#[cfg(unix)]
fn open_existing(path: &Path) -> io::Result<File> {
    if !std::fs::symlink_metadata(path)?.is_file() {
        return Err(io::ErrorKind::InvalidInput.into());
    }
    // NFS locks only a file that is open for writing, but another user's may not allow that.
    OpenOptions::new()
        .write(true)
        .open(path)
        .or_else(|_| File::open(path))
}

/// A file that is opened without sharing is its own lock.
#[cfg(windows)]
fn open_locked(path: &Path) -> io::Result<File> {
    use std::os::windows::fs::OpenOptionsExt;

    const DELETE_ON_CLOSE: u32 = 0x0400_0000;

    let mut options = OpenOptions::new();
    options
        .write(true)
        .create(true)
        .share_mode(0)
        .custom_flags(DELETE_ON_CLOSE);
    loop {
        match options.open(path) {
            Err(error) if error.raw_os_error() == Some(crate::os::SHARING_VIOLATION) => {
                std::thread::sleep(std::time::Duration::from_millis(5));
            }
            opened => return opened,
        }
    }
}

#[cfg(not(any(unix, windows)))]
fn open_locked(path: &Path) -> io::Result<File> {
    OpenOptions::new().write(true).create(true).open(path)
}
