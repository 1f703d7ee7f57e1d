//! `FileError`, any error together with the path of its file.

use std::path::{Path, PathBuf};
use std::{error, fmt, io};

/// An error of the type `E`, with the path of the file that it is about.
///
/// It displays as the path, a colon and the cause.
#[derive(Debug)]
pub struct FileError<E> {
    path: PathBuf,
    cause: E,
}

impl<E> FileError<E> {
    /// Runs `work`, and adds `path` to its error.
    #[doc(hidden)]
    pub fn catch<T>(path: &Path, work: impl FnOnce() -> Result<T, E>) -> Result<T, Self> {
        work().map_err(|cause| Self {
            path: path.to_owned(),
            cause,
        })
    }

    /// The path of the file.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// What went wrong.
    pub fn into_cause(self) -> E {
        self.cause
    }
}

impl<E: fmt::Display> fmt::Display for FileError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: ", self.path.display())?;
        self.cause.fmt(f)
    }
}

impl<E: error::Error> error::Error for FileError<E> {}

impl<E: Into<io::Error>> From<FileError<E>> for io::Error {
    fn from(error: FileError<E>) -> Self {
        crate::support::with_path(error.cause.into(), &error.path)
    }
}
