//! The bytes of one file as it is stored, and the check that they are still those that were opened.

use std::fs::File;
use std::io::Seek;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::path::Path;
use std::sync::Arc;

use gridfiles_io::FileBytes;
use gridfiles_io::support::{Audience, Version, Watch, has_faulted, read_growing};

use super::file::context;
use crate::formats::measure_frames;
use crate::model::{Error, ReadOptions, Result};

pub(super) struct Stored {
    pub(super) bytes: FileBytes,
    /// There is one if a mapper was given for a regular file. Other bytes are a copy, which cannot change.
    pub(super) watch: Option<Watch>,
    pub(super) audience: Audience,
}

impl Stored {
    /// With an `earlier` version, it fails unless the file still has that data, and shows only that.
    pub(super) fn load(
        path: &Path,
        options: &ReadOptions,
        earlier: Option<&Version>,
    ) -> Result<Self> {
        let load = || {
            let file = Arc::new(File::open(path)?);
            let mut watch = None;
            let bytes = match options.mapper {
                None => read_growing(&file, 0, options.limits, Some(measure_frames))?,
                // A file of length 0 may be one that the system makes up as it is read.
                Some(mapper)
                    if file.metadata().is_ok_and(|status| {
                        status.is_file() && (status.len() > 0 || earlier.is_some())
                    }) =>
                {
                    let watch = watch.insert(Watch::new(path, &file, Some(measure_frames))?);
                    if let Some(earlier) = earlier
                        && !watch.go_back_to(earlier.clone())?
                    {
                        return Err(Error::of_file(path, Error::Changed));
                    }
                    // On Windows, the watch has moved the position.
                    (&*file).rewind()?;
                    // Some network and FUSE file systems cannot map.
                    mapper(&file).or_else(|_| context(options).buffer(&*file))?
                }
                Some(_) => context(options).buffer(&*file)?,
            };
            Ok(Self {
                bytes,
                watch,
                audience: Audience::of(&file),
            })
        };
        load().map_err(|error| error.blame_io_on(path))
    }

    /// Fails if the bytes that have been read may not be those that were opened.
    pub(super) fn require_intact(&self) -> Result {
        let Some(watch) = &self.watch else {
            return Ok(());
        };
        match watch.is_intact() {
            Ok(true) if !has_faulted(&self.bytes) => Ok(()),
            Ok(_) => Err(Error::of_file(watch.path(), Error::Changed)),
            Err(cause) => Err(Error::of_file(watch.path(), cause)),
        }
    }
}

/// Does `work` on the bytes of `files`. If it fails and one of them has changed, that is the error.
///
/// A reader relies on what it has checked before, so such a change can even make it panic.
pub(super) fn blaming_changes<T>(files: &[Stored], work: impl FnOnce() -> Result<T>) -> Result<T> {
    let outcome = catch_unwind(AssertUnwindSafe(work));
    if !matches!(outcome, Ok(Ok(_))) {
        require_intact(files)?;
    }
    outcome.unwrap_or_else(|panic| resume_unwind(panic))
}

/// Like [`blaming_changes`], but a change is an error even if `work` succeeds.
pub(super) fn if_intact<T>(files: &[Stored], work: impl FnOnce() -> Result<T>) -> Result<T> {
    let value = blaming_changes(files, work)?;
    require_intact(files)?;
    Ok(value)
}

pub(super) fn require_intact(files: &[Stored]) -> Result {
    files.iter().try_for_each(Stored::require_intact)
}
