//! Opens inputs, and keeps outputs from replacing files by accident.
//!
//! The library maps no file by itself, because that is unsafe. The command passes it a mapper.

use std::fs::File;
use std::io;
use std::path::Path;

use gridfiles::convert::frontend::{self, Options};
use gridfiles::convert::{self, Input, ReadOptions};
use gridfiles::{DataFile, FileBytes};
use gridfiles_io::support::{Audience, map_guarded, replaced_path};

use crate::paths::is_standard;
use crate::progress::Progress;
use crate::report::{EXISTS, Failure};

/// Reading a file of up to so many bytes takes less time than mapping it.
const READ_BYTES: u64 = 16 << 10;

/// An input, with the path that errors name it by.
pub(crate) struct InputFile<'a> {
    path: &'a Path,
    file: DataFile,
}

impl<'a> InputFile<'a> {
    pub(crate) fn new(path: &'a Path, options: &ReadOptions) -> Result<Self, Failure> {
        Self::open(path, &options.clone().with_mapper(map))
    }

    /// Maps the input only if `options` say so.
    pub(crate) fn open(path: &'a Path, options: &ReadOptions) -> Result<Self, Failure> {
        let file = if is_standard(path) {
            DataFile::from_reader(io::stdin().lock(), options)
        } else {
            gridfiles::open_with(path, options)
        };
        match file {
            Ok(file) => Ok(Self { path, file }),
            Err(error) => Err(Failure::of_input(path, &error)),
        }
    }

    /// Who may read the input, and so what is made of it.
    pub(crate) fn audience(&self) -> Audience {
        frontend::audience(&self.file)
    }

    /// Does `work` under a progress bar, which is gone before anything else is printed.
    pub(crate) fn run<T>(
        &self,
        progress: Progress,
        work: impl FnOnce(&Input<'_>) -> Result<T, convert::Error>,
    ) -> Result<T, convert::Error> {
        let input = self.file.input().with_progress(progress.reporter());
        work(&input)
    }

    /// Like [`run`](Self::run), for work that writes nothing.
    pub(crate) fn inspect<T>(
        &self,
        work: impl FnOnce(&Input<'_>) -> Result<T, convert::Error>,
    ) -> Result<T, Failure> {
        self.run(Progress::start(), work)
            .map_err(|error| Failure::of_input(self.path, &error))
    }
}

/// The options, with the values from any files that they name.
pub(crate) fn with_files_read(mut options: Options) -> Result<Options, Failure> {
    match options.read_files() {
        Ok(()) => Ok(options),
        // The error has its own path.
        Err(error) => Err(Failure::of_input(Path::new(""), &error)),
    }
}

/// The options of reading, likewise.
pub(crate) fn reading(options: Options) -> Result<ReadOptions, Failure> {
    Ok(with_files_read(options)?.read)
}

#[allow(unsafe_code)]
fn map(file: &File) -> io::Result<FileBytes> {
    if file.metadata()?.len() <= READ_BYTES {
        return FileBytes::from_reader(file);
    }
    // SAFETY: the library checks the file after it has read it, and fails if it has changed.
    unsafe { map_guarded(file) }
}

/// Refuses to replace a file without `--force`, before any work is done. A pipe, a device or a
/// descriptor is not replaced, only written to.
pub(crate) fn require_replaceable(path: &Path, force: bool) -> Result<(), Failure> {
    if path.is_dir() {
        return Err(Failure::of_file(path, "it is a directory"));
    }
    // A descriptor must be open by now, or its number could be one that we take later.
    match replaced_path(path).map_err(|error| Failure::of_file(path, error))? {
        Some(old) if old.exists() && !force => Err(Failure::of_file(path, EXISTS)),
        _ => Ok(()),
    }
}
