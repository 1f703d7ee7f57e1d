//! Opens inputs, and keeps outputs from replacing files by accident.
//!
//! The library maps no file by itself, because that is unsafe. The command passes it a mapper.

use std::fs::File;
use std::io;
use std::path::Path;

use gridfiles::convert::{self, Input};
use gridfiles::{DataFile, FileBytes};

use crate::args::InputArgs;
use crate::paths::is_standard;
use crate::progress::Progress;
use crate::report::Failure;

/// An input, with the path that errors name it by.
pub(crate) struct InputFile<'a> {
    path: &'a Path,
    file: DataFile,
}

impl<'a> InputFile<'a> {
    pub(crate) fn new(path: &'a Path, args: &InputArgs) -> Result<Self, Failure> {
        let options = args.options().with_mapper(map);
        let file = if is_standard(path) {
            DataFile::from_reader(io::stdin().lock(), &options)
        } else {
            gridfiles::open_with(path, &options)
        };
        match file {
            Ok(file) => Ok(Self { path, file }),
            Err(error) => Err(Failure::of_input(path, &error)),
        }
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

#[allow(unsafe_code)]
fn map(file: &File) -> io::Result<FileBytes> {
    // SAFETY: this process replaces files only by renaming. That no other changes an input while
    // it is read is a documented condition of the command.
    unsafe { FileBytes::map_file(file) }
}

/// Refuses to replace a file without `--force`. A pipe or device is not replaced, only written to.
pub(crate) fn require_replaceable(path: &Path, force: bool) -> Result<(), Failure> {
    match path.metadata() {
        Ok(old) if old.is_dir() => Err(Failure::of_file(path, "it is a directory")),
        Ok(old) if old.is_file() && !force => Err(Failure::of_file(
            path,
            "it exists already; pass --force to replace it",
        )),
        _ => Ok(()),
    }
}
