//! A file before it has its target's name, and an old one after it has lost it.
//!
//! Linux can make a file without a name, which vanishes with its process. Elsewhere, and on file
//! systems that cannot, the file has a hidden name, which is listed so that a program that is
//! interrupted can remove it.

use std::fs::{self, File, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError, RwLock, RwLockReadGuard};

use tempfile::{Builder, TempPath};

use super::target::directory_of;
use crate::os;
use crate::owner::Owner;

/// So many bytes of a target's name leave room for an ending, within the usual limit of 255.
const KEPT_NAME_BYTES: usize = 200;

const HIDDEN: &str = ".gridfiles-";

static NAMES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
/// Held for reading while names are made or changed.
static RENAMING: RwLock<()> = RwLock::new(());

fn names() -> MutexGuard<'static, Vec<PathBuf>> {
    NAMES.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn hold_off_abandoning() -> RwLockReadGuard<'static, ()> {
    RENAMING.read().unwrap_or_else(PoisonError::into_inner)
}

/// Removes the file of every [`AtomicFile`](crate::AtomicFile) that is not committed, for a program
/// that is about to end on Ctrl-C. It waits for a commit that has begun, and from then on every
/// other blocks for good. It takes locks, so call it from a thread, not from a signal handler.
pub fn abandon_temporaries() {
    std::mem::forget(RENAMING.write());
    for name in names().drain(..) {
        // The program is ending, and could do nothing about a failure.
        let _ = fs::remove_file(name);
    }
}

/// What becomes of a file that has the target's name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Existing {
    Replace,
    Keep,
}

/// The name of a file, if it has one. Dropping this removes the file, except in a forked child.
#[derive(Debug)]
pub(super) struct Temporary {
    name: Option<TempPath>,
    pub(super) owner: Owner,
}

impl Temporary {
    /// `mode` has Unix's permission bits.
    pub(super) fn create(directory: &Path, mode: u32) -> io::Result<(File, Self)> {
        match os::create_unnamed(directory, mode) {
            Some(file) => Ok((file, Self::new(None))),
            None => Self::create_named(directory, (HIDDEN, ".tmp"), mode),
        }
    }

    /// A file for other processes to open. A killed process leaves it behind, so its name is visible and
    /// says what it is.
    pub(super) fn create_visible(target: &Path, mode: u32) -> io::Result<(File, Self)> {
        let name = target.file_name().unwrap_or_default().to_string_lossy();
        let mut prefix = String::new();
        for character in name.chars() {
            if prefix.len() < KEPT_NAME_BYTES {
                prefix.push(character);
            }
        }
        prefix.push('.');
        Self::create_named(directory_of(target), (&prefix, ".unfinished"), mode)
    }

    fn new(name: Option<TempPath>) -> Self {
        Self {
            name,
            owner: Owner::current(),
        }
    }

    pub(super) fn name(&self) -> Option<&Path> {
        self.name.as_deref()
    }

    fn create_named(directory: &Path, ends: (&str, &str), mode: u32) -> io::Result<(File, Self)> {
        let _guard = hold_off_abandoning();
        let (file, name) = make_named(directory, ends, |path| os::create_new(path, mode))?;
        names().push(name.to_path_buf());
        Ok((file, Self::new(Some(name))))
    }

    /// Gives `file` the name `target`, in one step.
    pub(super) fn rename(
        mut self,
        file: File,
        target: &Path,
        existing: Existing,
    ) -> io::Result<()> {
        let name = match self.take_name() {
            Some(name) => name,
            None => match os::link_unnamed(&file, target) {
                // A link cannot replace a file, so for an instant the new one has a hidden name.
                Err(error)
                    if error.kind() == io::ErrorKind::AlreadyExists
                        && existing == Existing::Replace =>
                {
                    make_named(directory_of(target), (HIDDEN, ".tmp"), |path| {
                        os::link_unnamed(&file, path)
                    })?
                    .1
                }
                outcome => return outcome,
            },
        };
        drop(file);
        if existing == Existing::Replace {
            return Ok(name.persist(target)?);
        }
        match name.persist_noclobber(target) {
            // Some file systems can neither link nor rename without replacing.
            Err(failure) if !fs::exists(target)? => Ok(failure.path.persist(target)?),
            Err(_) => Err(io::ErrorKind::AlreadyExists.into()),
            Ok(()) => Ok(()),
        }
    }

    fn take_name(&mut self) -> Option<TempPath> {
        let name = self.name.take()?;
        names().retain(|listed| **listed != *name);
        Some(name)
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        if self.owner.is_current() {
            self.take_name();
        } else if let Some(name) = self.name.take() {
            let _ = name.keep();
        }
    }
}

/// Calls `make` with a path that has random letters between `prefix` and `suffix`.
fn make_named<T>(
    directory: &Path,
    (prefix, suffix): (&str, &str),
    make: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<(T, TempPath)> {
    let mut builder = Builder::new();
    builder.prefix(prefix).suffix(suffix);
    Ok(builder.make_in(directory, make)?.into_parts())
}

/// Puts a path back as it was, when dropped.
#[derive(Default)]
pub(super) struct Backup {
    target: Option<PathBuf>,
    old: Option<TempPath>,
    /// Whether the file at the target is ours.
    is_replaced: bool,
}

impl Backup {
    pub(super) fn new(target: &Path, existing: Existing) -> io::Result<Self> {
        let mut old = None;
        if existing == Existing::Replace {
            let reserve = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
            let (_, aside) = make_named(directory_of(target), (HIDDEN, ".old"), reserve)?;
            match fs::rename(target, &aside) {
                Ok(()) => old = Some(aside),
                Err(error) if error.kind() == io::ErrorKind::NotFound => {}
                Err(error) => return Err(error),
            }
        }
        Ok(Self {
            target: Some(target.to_owned()),
            old,
            is_replaced: false,
        })
    }

    pub(super) fn mark_replaced(&mut self) {
        self.is_replaced = true;
    }

    pub(super) fn discard(mut self) {
        self.target = None;
    }
}

impl Drop for Backup {
    fn drop(&mut self) {
        let Some(target) = self.target.take() else {
            return;
        };
        match self.old.take().map(|old| old.persist(&target)) {
            // Under a hidden name is better than gone.
            Some(Err(error)) => drop(error.path.keep()),
            None if self.is_replaced => drop(fs::remove_file(target)),
            Some(Ok(())) | None => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_named_file_is_listed_until_it_is_renamed_or_dropped() -> io::Result<()> {
        let directory = tempfile::tempdir()?;
        let target = directory.path().join("out");
        let listed = || {
            names()
                .iter()
                .filter(|name| name.starts_with(&directory))
                .count()
        };
        let create = || Temporary::create_named(directory.path(), (HIDDEN, ".tmp"), 0o600);

        let dropped = create()?;
        let (file, renamed) = create()?;
        assert_eq!(listed(), 2);
        drop(dropped);
        renamed.rename(file, &target, Existing::Keep)?;
        let (file, refused) = create()?;
        let error = refused.rename(file, &target, Existing::Keep).unwrap_err();

        assert_eq!(error.kind(), io::ErrorKind::AlreadyExists);
        assert_eq!(listed(), 0);
        assert_eq!(fs::read_dir(&directory)?.count(), 1);
        Ok(())
    }
}
