//! The file that is being written, and its commit.

use std::fs::{self, File, Metadata};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::access;
use super::lock::PairLock;
use super::target::{Target, directory_of};
use super::temporary::{Backup, Existing, Temporary, hold_off_abandoning};
use crate::os;

const WRITEBACK_BYTES: usize = 8 << 20;
const WAY_OUT: &str = "write to another path, or to stdout and redirect that";

/// A file that replaces its target all at once, on [`commit`](Self::commit), or not at all.
///
/// It is written beside the target, and is gone if dropped uncommitted. On Linux it has no name
/// until then, so not even a killed process leaves it behind. Writes are not buffered.
///
/// A symbolic link is followed. A new file gets the usual permissions. A replaced one keeps its
/// owner, its permissions and its extended attributes, Linux's ACL among them; where the system
/// refuses that, fewer people get access, never more.
///
/// A pipe, a device, or a name for an open descriptor such as `/dev/stderr` cannot be replaced, so
/// it is written directly.
#[derive(Debug)]
#[must_use = "nothing is replaced until `commit`"]
pub struct AtomicFile {
    file: File,
    replacement: Option<Replacement>,
    dirty_bytes: usize,
    failed: bool,
}

#[derive(Debug)]
struct Replacement {
    temporary: Temporary,
    target: PathBuf,
    existing: Existing,
    /// The old file, if its access is to be copied only at the commit.
    pending_access: Option<Metadata>,
}

/// Who writes a file.
#[derive(Clone, Copy, PartialEq)]
enum Writers {
    ThisProcess,
    Several,
}

/// Starts a file that other processes of this user can open, and gives its hidden path.
///
/// A process that is killed leaves it behind. With `keep_existing`, it is like
/// [`AtomicFile::create_new`]. A pipe or a device is refused.
pub fn create_shared(path: &Path, keep_existing: bool) -> io::Result<(AtomicFile, PathBuf)> {
    let existing = if keep_existing {
        Existing::Keep
    } else {
        Existing::Replace
    };
    let file = AtomicFile::start(path, existing, Writers::Several)?;
    let name = file.replacement.as_ref().and_then(|it| it.temporary.name());
    let name = name.expect("a shared file has a name").to_owned();
    Ok((file, name))
}

impl AtomicFile {
    /// Starts a file that will replace `path`.
    pub fn create(path: impl AsRef<Path>) -> io::Result<Self> {
        Self::start(path.as_ref(), Existing::Replace, Writers::ThisProcess)
    }

    /// Starts a file that replaces none. This, or the commit, fails with
    /// [`AlreadyExists`](io::ErrorKind::AlreadyExists) if there is one at `path` by then.
    pub fn create_new(path: impl AsRef<Path>) -> io::Result<Self> {
        Self::start(path.as_ref(), Existing::Keep, Writers::ThisProcess)
    }

    fn start(path: &Path, existing: Existing, writers: Writers) -> io::Result<Self> {
        let (target, old) = match Target::of(path)? {
            Target::Replaced { old: Some(_), .. } if existing == Existing::Keep => {
                return Err(io::ErrorKind::AlreadyExists.into());
            }
            Target::Replaced { path, old } => (path, old),
            Target::Direct(_) if writers == Writers::Several => {
                let cause = "only a regular file can be written by several processes";
                return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
            }
            Target::Direct(direct) => return Ok(Self::new(direct.open()?, None)),
        };
        let directory = directory_of(&target);
        // The old file may be private, so nobody may open this one before it is too.
        let created = match writers {
            Writers::ThisProcess => Temporary::create(directory, old.is_some()),
            Writers::Several => Temporary::create_named(directory, old.is_some()),
        };
        let (file, temporary) = created.map_err(|error| explain_creating(error, directory))?;
        let mut pending_access = None;
        match old {
            // The permissions of a read-only file would shut the other writers out.
            Some(old) if writers == Writers::Several => pending_access = Some(old),
            Some(old) => access::copy(&target, &old, &file),
            None => {}
        }
        let replacement = Replacement {
            temporary,
            target,
            existing,
            pending_access,
        };
        Ok(Self::new(file, Some(replacement)))
    }

    fn new(file: File, replacement: Option<Replacement>) -> Self {
        Self {
            file,
            replacement,
            dirty_bytes: 0,
            failed: false,
        }
    }

    /// Syncs the file and gives it the target's name. Fails if any write has failed.
    pub fn commit(self) -> io::Result<()> {
        self.sync()?;
        let _guard = hold_off_abandoning();
        self.put_in_place()
    }

    /// Commits two files that only make sense together.
    ///
    /// An error restores both old files. The old `last` is moved away first and the new one
    /// arrives last, so a crash in between leaves `last` missing, never beside the wrong partner;
    /// the old files are then in the same directory, hidden, with names that end in `.old`.
    ///
    /// Writers of the same pair take turns, so the pair of one of them wins whole. That needs a file
    /// system with locks.
    pub fn commit_pair(first: Self, last: Self) -> io::Result<()> {
        first.sync()?;
        last.sync()?;
        let _guard = hold_off_abandoning();
        let target = last
            .replacement
            .as_ref()
            .map(|replacement| &replacement.target);
        let _lock = target.and_then(|target| PairLock::acquire(directory_of(target)));
        let old_last = last.back_up()?;
        // Declared second, so dropped (and restored) first.
        let mut old_first = first.back_up()?;
        first.put_in_place()?;
        old_first.mark_replaced();
        last.put_in_place()?;
        old_first.discard();
        old_last.discard();
        Ok(())
    }

    /// Waits until what has been written is on disk, so that a commit has little left to do.
    pub fn sync(&self) -> io::Result<()> {
        if self.failed {
            return Err(io::Error::other("an earlier write to the file failed"));
        }
        if self.replacement.is_some() {
            self.file.sync_all()?;
        }
        Ok(())
    }

    fn back_up(&self) -> io::Result<Backup> {
        match &self.replacement {
            Some(Replacement {
                target, existing, ..
            }) => Backup::new(target, *existing).map_err(|error| explain_replacing(error, target)),
            None => Ok(Backup::default()),
        }
    }

    fn put_in_place(self) -> io::Result<()> {
        let Some(Replacement {
            temporary,
            target,
            existing,
            pending_access,
        }) = self.replacement
        else {
            return Ok(());
        };
        if let Some(old) = pending_access {
            access::copy(&target, &old, &self.file);
        }
        let outcome = temporary.rename(self.file, &target, existing);
        outcome.map_err(|error| explain_replacing(error, &target))?;
        os::sync_directory(directory_of(&target));
        Ok(())
    }
}

fn explain_creating(error: io::Error, directory: &Path) -> io::Error {
    use io::ErrorKind::{PermissionDenied, ReadOnlyFilesystem};
    if !matches!(error.kind(), PermissionDenied | ReadOnlyFilesystem) {
        return error;
    }
    let message = format!(
        "no file can be made in the directory {} ({error}), and a file is only ever replaced by a \
         whole new one; {WAY_OUT}",
        directory.display()
    );
    io::Error::new(error.kind(), message)
}

fn explain_replacing(error: io::Error, target: &Path) -> io::Error {
    use io::ErrorKind::{CrossesDevices, PermissionDenied, ResourceBusy};
    let cause = match error.kind() {
        ResourceBusy | CrossesDevices => "it is a mount point, as a file bound into a container is",
        PermissionDenied if fs::exists(target).unwrap_or(false) => {
            "it belongs to another user, or is in use"
        }
        _ => return error,
    };
    let message = format!("{cause}, so it cannot be replaced ({error}); {WAY_OUT}");
    io::Error::new(error.kind(), message)
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let part = &bytes[..bytes.len().min(WRITEBACK_BYTES)];
        let written = self.file.write(part).inspect_err(|error| {
            self.failed |= error.kind() != io::ErrorKind::Interrupted;
        })?;
        self.dirty_bytes += written;
        if self.dirty_bytes >= WRITEBACK_BYTES {
            self.dirty_bytes = 0;
            os::start_writeback(&self.file);
        }
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Seek for AtomicFile {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.file.seek(position)
    }
}
