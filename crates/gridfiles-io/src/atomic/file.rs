//! The file that is being written, and its commit.

use std::fs::{self, File};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::lock::PairLock;
use super::target::{Target, directory_of};
use super::temporary::{Backup, Existing, Temporary, hold_off_abandoning};
use super::{Audience, access};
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
/// A file that is write-protected, or that a `FrameWriter` is appending to, is not replaced. Only the
/// process that created this may use it. In a forked child it fails, and is dropped without effect.
///
/// A pipe, a device, or a name for an open descriptor such as `/dev/stderr` cannot be replaced, so
/// it is written directly.
#[derive(Debug)]
#[must_use = "nothing is replaced until `commit`"]
pub struct AtomicFile {
    file: File,
    replacement: Option<Replacement>,
    dirty_bytes: usize,
    is_synced: bool,
    failed: bool,
}

#[derive(Debug)]
struct Replacement {
    temporary: Temporary,
    target: PathBuf,
    existing: Existing,
    /// Whether there was an old file at the start, or the caller has asked for a sync anyway.
    always_syncs: bool,
}

/// How to start an [`AtomicFile`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Creation {
    /// As in [`AtomicFile::create_new`].
    pub keep_existing: bool,
    /// Who may read the file, unless it replaces one and so keeps that one's access.
    pub audience: Audience,
    /// Whether the file is synced even if it replaces none, because its data may be deleted next.
    pub always_syncs: bool,
    /// Whether it has the access of a new file even if it replaces one.
    pub resets_access: bool,
}

impl Creation {
    /// Starts a file that will have the name `path`.
    pub fn start(self, path: &Path) -> io::Result<AtomicFile> {
        self.start_with(path, |target, mode| {
            Temporary::create(directory_of(target), mode)
        })
    }

    /// Starts a file that other processes of this user can open, and gives its path. That is `path` with
    /// some random letters and `.unfinished` after it. A pipe or a device is refused.
    pub fn start_shared(self, path: &Path) -> io::Result<(AtomicFile, PathBuf)> {
        if let Target::Direct(_) = Target::of(path)? {
            let cause = "only a regular file can be written by several processes";
            return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
        }
        let file = self.start_with(path, Temporary::create_visible)?;
        let name = file.replacement.as_ref().and_then(|it| it.temporary.name());
        let name = name.ok_or(io::ErrorKind::InvalidInput)?.to_owned();
        Ok((file, name))
    }

    /// The same, for a file that belongs to `main` and so must be no more readable.
    #[must_use]
    pub fn beside(self, main: &AtomicFile) -> Self {
        let audience = self.audience.and(Audience::of(&main.file));
        Self { audience, ..self }
    }

    /// Starts the second file of a pair, for [`AtomicFile::commit_pair`]. It fails now where that would
    /// refuse an unrelated file at `path`.
    pub fn start_partner(self, path: &Path, main: &AtomicFile) -> io::Result<AtomicFile> {
        let partner = self.beside(main).start(path)?;
        if partner.require_no_stranger(main).is_err() {
            // Another writer of the pair may be between its two renames.
            let _lock = main
                .target()
                .and_then(|target| PairLock::acquire(directory_of(target)));
            partner.require_no_stranger(main)?;
        }
        Ok(partner)
    }

    fn start_with(
        self,
        path: &Path,
        create: impl Fn(&Path, u32) -> io::Result<(File, Temporary)>,
    ) -> io::Result<AtomicFile> {
        let (target, old) = match Target::of(path)? {
            Target::Replaced { old: Some(_), .. } if self.keep_existing => {
                return Err(io::ErrorKind::AlreadyExists.into());
            }
            Target::Replaced { path, old } => (path, old),
            Target::Direct(direct) => return Ok(AtomicFile::new(direct.open()?, None)),
        };
        let mut audience = self.audience;
        let old = old.filter(|_| !self.resets_access);
        if let Some(old) = &old {
            if os::is_write_protected(&target, old) {
                let cause = "the file is write-protected; make it writable, or remove it";
                return Err(io::Error::new(io::ErrorKind::PermissionDenied, cause));
            }
            os::keep_appenders_out(&target)?;
            // The old file may be private, so nobody may open this one before it is too.
            audience = Audience::Owner;
        }
        let create_for = |audience: Audience| {
            create(&target, audience.mode())
                .map_err(|error| explain_creating(error, directory_of(&target)))
        };
        let (mut file, mut temporary) = create_for(audience)?;
        if matches!(audience, Audience::Group(_)) && Audience::of(&file) != audience {
            // New files in this directory belong to another group.
            (file, temporary) = create_for(Audience::Owner)?;
        }
        if let Some(old) = &old {
            access::copy(&target, old, &file);
        }
        let existing = if self.keep_existing {
            Existing::Keep
        } else {
            Existing::Replace
        };
        Ok(AtomicFile::new(
            file,
            Some(Replacement {
                temporary,
                target,
                existing,
                always_syncs: self.always_syncs || old.is_some(),
            }),
        ))
    }
}

impl AtomicFile {
    /// Starts a file that will replace `path`.
    pub fn create(path: impl AsRef<Path>) -> io::Result<Self> {
        Creation::default().start(path.as_ref())
    }

    /// Starts a file that replaces none. This, or the commit, fails with
    /// [`AlreadyExists`](io::ErrorKind::AlreadyExists) if there is one at `path` by then.
    pub fn create_new(path: impl AsRef<Path>) -> io::Result<Self> {
        let creation = Creation {
            keep_existing: true,
            ..Creation::default()
        };
        creation.start(path.as_ref())
    }

    /// Changes where the file will go, to `path` on the same file system. As after
    /// [`create_new`](Self::create_new), it then replaces no file.
    pub fn redirect(&mut self, path: &Path) -> io::Result<()> {
        if let (Some(replacement), Target::Replaced { path, .. }) =
            (&mut self.replacement, Target::of(path)?)
        {
            replacement.target = path;
            replacement.existing = Existing::Keep;
        }
        Ok(())
    }

    /// The file that is being written, to read it back. There is none for a pipe or a device.
    pub fn as_regular_file(&self) -> Option<&File> {
        self.replacement.as_ref().map(|_| &self.file)
    }

    fn target(&self) -> Option<&Path> {
        Some(&self.replacement.as_ref()?.target)
    }

    fn require_owner(&self) -> io::Result<()> {
        self.replacement
            .as_ref()
            .map_or(Ok(()), |it| it.temporary.owner.require())
    }

    /// Fails if the file system cannot lock this file.
    pub(crate) fn require_locks(&self) -> io::Result<()> {
        os::lock(&self.file)?;
        os::unlock(&self.file);
        Ok(())
    }

    /// Fails if this partner would replace a file, although `main` replaces none.
    fn require_no_stranger(&self, main: &Self) -> io::Result<()> {
        let (Some(partner), Some(main)) = (self.target(), main.target()) else {
            return Ok(());
        };
        if !fs::exists(partner)? || fs::exists(main)? {
            return Ok(());
        }
        Err(io::Error::other(format!(
            "the pair would replace {}, which does not belong to it, as there is no {}; move that file away, or choose another name",
            partner.display(),
            main.display()
        )))
    }

    fn new(file: File, replacement: Option<Replacement>) -> Self {
        Self {
            file,
            replacement,
            dirty_bytes: 0,
            is_synced: false,
            failed: false,
        }
    }

    /// Gives the file the target's name. If that replaces a file, it is synced first. Fails if any write has failed.
    pub fn commit(mut self) -> io::Result<()> {
        self.sync()?;
        if self.take_free_name() {
            return Ok(());
        }
        self.sync_if_name_is_taken()?;
        let _guard = hold_off_abandoning();
        let _old = self.target().map(os::keep_appenders_out).transpose()?;
        self.put_in_place()
    }

    /// Commits two files that only make sense together.
    ///
    /// An error restores both old files. The old `last` is moved away first and the new one
    /// arrives last, so a crash in between leaves `last` missing, never beside the wrong partner;
    /// the old files are then in the same directory, hidden, with names that end in `.old`.
    ///
    /// A file at the path of `first` is replaced only together with one at the path of `last`. Without
    /// that, it is taken for an unrelated file, and is an error.
    ///
    /// Writers of the same pair take turns, so the pair of one of them wins whole. That needs a file
    /// system with locks.
    pub fn commit_pair(mut first: Self, mut last: Self) -> io::Result<()> {
        first.sync_if_name_is_taken()?;
        last.sync_if_name_is_taken()?;
        let _guard = hold_off_abandoning();
        let _lock = last
            .target()
            .and_then(|target| PairLock::acquire(directory_of(target)));
        first.require_no_stranger(&last)?;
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

    /// Returns true if a commit is sure to sync the file.
    pub fn always_syncs(&self) -> bool {
        self.replacement.as_ref().is_some_and(|it| it.always_syncs)
    }

    /// Syncs the file now if a commit is sure to, so that the commit has little left to do.
    pub fn sync(&mut self) -> io::Result<()> {
        self.require_owner()?;
        if self.failed {
            return Err(io::Error::other("an earlier write to the file failed"));
        }
        if self.always_syncs() && !self.is_synced {
            self.file.sync_all()?;
            self.is_synced = true;
        }
        Ok(())
    }

    /// A file may have taken the name since this one was started. Syncing keeps a power cut from destroying both.
    fn sync_if_name_is_taken(&mut self) -> io::Result<()> {
        if let Some(it) = &mut self.replacement {
            it.always_syncs = it.always_syncs || fs::exists(&it.target).unwrap_or(true);
        }
        self.sync()
    }

    /// Names a file that needs no sync, and returns true if that worked. A link replaces nothing, so there is
    /// nothing to check first.
    fn take_free_name(&self) -> bool {
        let _guard = hold_off_abandoning();
        self.replacement.as_ref().is_some_and(|it| {
            !it.always_syncs
                && it.temporary.name().is_none()
                && os::link_unnamed(&self.file, &it.target).is_ok()
        })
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
            always_syncs,
        }) = self.replacement
        else {
            return Ok(());
        };

        let outcome = temporary.rename(self.file, &target, existing);
        outcome.map_err(|error| explain_replacing(error, &target))?;
        if always_syncs {
            os::sync_directory(directory_of(&target));
        }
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
        self.require_owner()?;
        let part = &bytes[..bytes.len().min(WRITEBACK_BYTES)];
        let written = self.file.write(part).inspect_err(|error| {
            self.failed |= error.kind() != io::ErrorKind::Interrupted;
        })?;
        self.is_synced = false;
        self.dirty_bytes += written;
        if self.dirty_bytes >= WRITEBACK_BYTES && self.always_syncs() {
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
        self.require_owner()?;
        self.file.seek(position)
    }
}
