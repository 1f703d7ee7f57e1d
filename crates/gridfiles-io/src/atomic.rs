//! Replacing a file atomically.
//!
//! The new contents go to a hidden temporary file in the target's directory, so that both are on
//! one file system. A commit syncs that file, renames it over the target and syncs the directory.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::{Builder, TempPath};

use crate::os;

const MAX_LINKS: usize = 40;
/// Writeback starts after this many bytes, so that the final sync has little left to wait for.
const WRITEBACK_BYTES: usize = 8 << 20;

/// A file that replaces its target all at once, on [`commit`](Self::commit), or not at all.
///
/// It is written beside the target, and removed if dropped uncommitted. A symbolic link is
/// followed, a replaced file keeps its permissions, and a new one gets the usual ones. A pipe or
/// device cannot be replaced, so it is written directly. Writes are not buffered.
#[derive(Debug)]
#[must_use = "nothing is replaced until `commit`"]
pub struct AtomicFile {
    file: File,
    /// `None` for a pipe or device, which is written directly.
    rename: Option<Rename>,
    dirty_bytes: usize,
    failed: bool,
}

#[derive(Debug)]
struct Rename {
    temporary: TempPath,
    target: PathBuf,
}

impl AtomicFile {
    /// Starts a file that will replace `path`.
    pub fn create(path: impl AsRef<Path>) -> io::Result<Self> {
        let path = path.as_ref();
        let old = match fs::metadata(path) {
            Ok(old) => Some(old),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            let file = OpenOptions::new().write(true).open(path)?;
            return Ok(Self {
                file,
                rename: None,
                dirty_bytes: 0,
                failed: false,
            });
        }
        let target = follow_links(path)?;
        let mut options = OpenOptions::new();
        options.write(true).create_new(true);
        #[cfg(unix)]
        if old.is_some() {
            // The old file may be private, so this one is private until it has its permissions.
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        }
        let (file, temporary) = temporary_beside(&target, ".tmp", &options)?;
        if let Some(old) = old {
            os::copy_owner(&old, &file);
            file.set_permissions(old.permissions())?;
        }
        Ok(Self {
            file,
            rename: Some(Rename { temporary, target }),
            dirty_bytes: 0,
            failed: false,
        })
    }

    /// Syncs the file and renames it over the target. Fails if any write has failed.
    pub fn commit(self) -> io::Result<()> {
        if let Some(rename) = self.sync()? {
            rename.apply()?;
        }
        Ok(())
    }

    /// Commits two files that only make sense together.
    ///
    /// An error restores both old files. The old `last` is moved away first and the new one
    /// arrives last, so a crash in between leaves `last` missing, never beside the wrong partner;
    /// the old files are then in the same directory, hidden, with names that end in `.old`.
    pub fn commit_pair(first: Self, last: Self) -> io::Result<()> {
        let (first, last) = match (first.sync()?, last.sync()?) {
            (Some(first), Some(last)) => (first, last),
            // A pipe or device needs no rename, so there is no pair to keep consistent.
            (Some(only), None) | (None, Some(only)) => return only.apply(),
            (None, None) => return Ok(()),
        };
        let old_last = Backup::new(&last.target)?;
        // This is declared second so that an error drops, and so restores, it first.
        let old_first = Backup::new(&first.target)?;
        first.apply()?;
        last.apply()?;
        old_first.discard();
        old_last.discard();
        Ok(())
    }

    /// Syncs and closes the file, and returns the rename that remains to be done.
    fn sync(self) -> io::Result<Option<Rename>> {
        if self.failed {
            return Err(io::Error::other("an earlier write to the file failed"));
        }
        if self.rename.is_some() {
            self.file.sync_all()?;
        }
        Ok(self.rename)
    }
}

impl Rename {
    fn apply(self) -> io::Result<()> {
        self.temporary.persist(&self.target)?;
        os::sync_directory(directory_of(&self.target));
        Ok(())
    }
}

/// A file that has been moved out of the way. Dropping this puts its path back as it was.
struct Backup {
    /// `None` once the backup is discarded.
    target: Option<PathBuf>,
    /// `None` if there was no file at the target.
    old: Option<TempPath>,
}

impl Backup {
    fn new(target: &Path) -> io::Result<Self> {
        let mut options = OpenOptions::new();
        options.write(true).create_new(true);
        let (_, aside) = temporary_beside(target, ".old", &options)?;
        let old = match fs::rename(target, &aside) {
            Ok(()) => Some(aside),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        Ok(Self {
            target: Some(target.to_owned()),
            old,
        })
    }

    fn discard(mut self) {
        self.target = None;
    }
}

impl Drop for Backup {
    fn drop(&mut self) {
        let Some(target) = self.target.take() else {
            return;
        };
        let Some(old) = self.old.take() else {
            let _ = fs::remove_file(target);
            return;
        };
        if let Err(error) = old.persist(&target) {
            // Keeping the old file under its hidden name is better than losing it.
            let _ = error.path.keep();
        }
    }
}

fn temporary_beside(
    target: &Path,
    suffix: &str,
    options: &OpenOptions,
) -> io::Result<(File, TempPath)> {
    let mut builder = Builder::new();
    builder.prefix(".gridfiles-").suffix(suffix);
    let temporary = builder.make_in(directory_of(target), |path| options.open(path))?;
    Ok(temporary.into_parts())
}

fn directory_of(path: &Path) -> &Path {
    path.parent()
        .filter(|parent| !parent.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// Unlike `fs::canonicalize`, this also follows a link whose target does not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(next) => path = directory_of(&path).join(next),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let len = bytes.len().min(WRITEBACK_BYTES);
        let written = match self.file.write(&bytes[..len]) {
            Ok(written) => written,
            Err(error) => {
                self.failed |= error.kind() != io::ErrorKind::Interrupted;
                return Err(error);
            }
        };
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
