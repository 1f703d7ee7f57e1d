//! Errors of I/O that name their file.

use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::{error, fmt};

use crate::{AtomicFile, FileBytes, Limits};

#[derive(Debug)]
struct PathError {
    path: PathBuf,
    cause: io::Error,
}

impl fmt::Display for PathError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.path.display(), self.cause)
    }
}

impl error::Error for PathError {
    fn source(&self) -> Option<&(dyn error::Error + 'static)> {
        Some(&self.cause)
    }
}

/// The system's code for `error`, even if [`with_path`] has added a path to it.
pub fn raw_os_error(error: &io::Error) -> Option<i32> {
    match error
        .get_ref()
        .and_then(|inner| inner.downcast_ref::<PathError>())
    {
        Some(named) => raw_os_error(&named.cause),
        None => error.raw_os_error(),
    }
}

/// An error of the same kind as `cause`, whose message starts with `path`.
pub fn with_path(cause: io::Error, path: &Path) -> io::Error {
    let path = path.to_owned();
    io::Error::new(cause.kind(), PathError { path, cause })
}

/// Like [`FileBytes::read_with`], with the path in its error.
pub fn read_file(path: &Path, limits: Limits) -> io::Result<FileBytes> {
    FileBytes::read_with(path, limits).map_err(|cause| with_path(cause, path))
}

/// An [`AtomicFile`] whose errors name its path.
#[derive(Debug)]
pub struct SavedFile {
    file: AtomicFile,
    path: PathBuf,
}

impl SavedFile {
    /// See [`AtomicFile::create`].
    pub fn create(path: impl AsRef<Path>) -> io::Result<Self> {
        let path = path.as_ref().to_owned();
        let file = AtomicFile::create(&path).map_err(|cause| with_path(cause, &path))?;
        Ok(Self { file, path })
    }

    /// See [`AtomicFile::commit`].
    pub fn commit(self) -> io::Result<()> {
        self.file
            .commit()
            .map_err(|cause| with_path(cause, &self.path))
    }

    /// See [`AtomicFile::commit_pair`]. An error names `last`.
    pub fn commit_pair(first: Self, last: Self) -> io::Result<()> {
        AtomicFile::commit_pair(first.file, last.file).map_err(|cause| with_path(cause, &last.path))
    }
}

impl Write for SavedFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file
            .write(bytes)
            .map_err(|cause| with_path(cause, &self.path))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file
            .flush()
            .map_err(|cause| with_path(cause, &self.path))
    }
}

impl Seek for SavedFile {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.file
            .seek(position)
            .map_err(|cause| with_path(cause, &self.path))
    }
}
