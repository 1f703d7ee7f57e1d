//! A temporary file without a name, whose errors name its directory.

use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use gridfiles_io::support::read_exact_at;
use gridfiles_io::{FileBytes, Limits};

use super::{Error, Mapper, Result};

pub(crate) struct TempFile {
    file: File,
    directory: PathBuf,
    len: u64,
}

fn blame(directory: &Path, cause: io::Error) -> Error {
    Error::of_file(directory, Error::TempFile(cause))
}

impl TempFile {
    pub(crate) fn create(directory: &Path) -> Result<Self> {
        let file = tempfile::tempfile_in(directory).map_err(|cause| blame(directory, cause))?;
        Ok(Self {
            file,
            directory: directory.to_owned(),
            len: 0,
        })
    }

    pub(super) fn into_directory(self) -> PathBuf {
        self.directory
    }

    /// Returns the offset at which `bytes` start.
    pub(crate) fn append(&mut self, bytes: &[u8]) -> Result<u64> {
        let offset = self.len;
        // On some systems a read moves the position.
        let sought = self.file.seek(SeekFrom::Start(offset));
        let written = sought.and_then(|_| self.file.write_all(bytes));
        written.map_err(|cause| blame(&self.directory, cause))?;
        self.len += bytes.len() as u64;
        Ok(offset)
    }

    pub(crate) fn read_at(&self, offset: u64, buffer: &mut [u8]) -> Result {
        let one_thread = Limits::default().with_max_threads(1);
        read_exact_at(&self.file, offset, buffer, one_thread)
            .map_err(|cause| blame(&self.directory, cause))
    }

    /// The whole file: mapped, or read where its file system cannot map.
    pub(crate) fn map(mut self, mapper: Mapper) -> Result<FileBytes> {
        let bytes = mapper(&self.file).or_else(|_| {
            self.file.rewind()?;
            FileBytes::from_reader(&self.file)
        });
        bytes.map_err(|cause| blame(&self.directory, cause))
    }
}
