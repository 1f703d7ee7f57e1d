//! Errors of I/O that name their file.

use std::path::{Path, PathBuf};
use std::{error, fmt, io};

use crate::{FileBytes, Limits};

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

impl error::Error for PathError {}

/// An error of the same kind as `cause`, whose message starts with `path`.
pub fn with_path(cause: io::Error, path: &Path) -> io::Error {
    let path = path.to_owned();
    io::Error::new(cause.kind(), PathError { path, cause })
}

/// Like [`FileBytes::read_with`], with the path in its error.
pub fn read_file(path: &Path, limits: Limits) -> io::Result<FileBytes> {
    FileBytes::read_with(path, limits).map_err(|cause| with_path(cause, path))
}
