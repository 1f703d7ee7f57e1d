//! The side file, `NAME.aux.json`, which has whatever the format of `NAME` cannot hold.
//!
//! Its content is what a sink has left of the [`Extras`]. `json` has its layout, `fingerprint` ties it to its
//! main file, and `restore` puts its content back into the data that a source has read.

mod fingerprint;
mod json;
mod restore;

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use gridfiles_io::AtomicFile;
use gridfiles_io::support::{Audience, Creation, Output, Version, Watch, read_growing};

pub(super) use self::fingerprint::{Fingerprint, Main};
pub(super) use self::json::labels_in;
pub(super) use self::restore::{frame_labels, set_aside_first_rows};
use super::paths::{is_same_path, with_added_extension};
use super::stored::Stored;
use crate::formats::measure_frames;
use crate::model::{Content, Context, Data, Error, Extras, Result, get_or_make};

const EXTENSION: &str = "aux.json";
/// What a byte of the file may take in memory, as in a list of empty names.
const MEMORY_RATIO: u64 = 8;

/// The path of the side file of `main`. If that is a link without a side file of its own, it is that of the
/// link's target.
pub(super) fn path_beside(main: &Path) -> PathBuf {
    let own = with_added_extension(main, EXTENSION);
    if !main.is_symlink() || own.exists() {
        return own;
    }
    main.canonicalize()
        .map_or(own, |target| with_added_extension(&target, EXTENSION))
}

pub(super) fn open(path: &Path) -> Result<File> {
    File::open(path).map_err(|cause| Error::of_file(path, cause))
}

/// What a side file says.
pub(super) struct Side<'a> {
    pub(super) fingerprint: Fingerprint,
    pub(super) extras: Extras<'a>,
}

impl Side<'_> {
    /// Reads `file`, which was opened at `path`.
    pub(super) fn read(file: &File, path: &Path, cx: &Context) -> Result<Self> {
        let read = || {
            let len = file.metadata()?.len();
            cx.check_expansion("the side file", len, 1)?;
            cx.meter("the side file")
                .add(len.saturating_mul(MEMORY_RATIO))?;
            json::parse(&read_growing(file, 0, cx.limits(), None)?)
        };
        read().map_err(|cause| Error::of_file(path, cause))
    }

    /// Writes a file that is to take the name `path`, and that only `audience` can read.
    pub(super) fn stage(
        &self,
        path: &Path,
        audience: Audience,
        always_syncs: bool,
    ) -> Result<AtomicFile> {
        let creation = Creation {
            audience,
            always_syncs,
            resets_access: true,
            ..Creation::default()
        };
        let write = || {
            let mut out = Output::new(creation.start(path)?);
            json::write(self, &mut out)?;
            out.finish()
        };
        write().map_err(|cause| Error::of_file(path, cause))
    }

    /// Replaces the side file of `main`.
    pub(super) fn save(&self, path: &Path, main: &Path) -> Result {
        commit(self.stage(path, Audience::of_path(main), true)?, path)
    }
}

/// Puts a [staged](Side::stage) side file in place.
pub(super) fn commit(file: AtomicFile, path: &Path) -> Result {
    file.commit().map_err(|cause| Error::of_file(path, cause))
}

/// Removes the side file at `path`, if there is one.
pub(super) fn remove(path: &Path) -> Result {
    if !path.is_file() {
        return Ok(());
    }
    fs::remove_file(path).map_err(|cause| Error::of_file(path, cause))
}

/// The side file that an input had when it was opened. It is read when something in it is first needed,
/// and it may have been replaced or removed by then.
pub(super) struct SideFile {
    pub(super) path: PathBuf,
    main: PathBuf,
    pub(super) len: u64,
    /// There is none if the file cannot be opened, which is an error only once it is needed.
    watch: Option<Watch>,
    /// Whether it is another file than the one that an earlier handle had, or is gone.
    pub(super) is_changed: bool,
    /// That of a gzipped main file, whose stored bytes are not kept.
    packed: Option<Fingerprint>,
    /// With it is whether it belongs to the main file.
    loaded: OnceLock<(Side<'static>, bool)>,
}

/// Returns true if an appender has been at the main file since it was opened.
fn has_grown(files: &[Stored]) -> Result<bool> {
    match &files[0].watch {
        Some(watch) if watch.snapshot().is_some() => Ok(!watch.is_untouched()?),
        _ => Ok(false),
    }
}

impl SideFile {
    /// `packed` has the stored bytes of a main file that is about to be unpacked.
    pub(super) fn find(main: &Path, packed: Option<&[u8]>) -> Result<Option<Self>> {
        let path = path_beside(main);
        let Some(status) = fs::metadata(&path).ok().filter(fs::Metadata::is_file) else {
            return Ok(None);
        };
        let mut watch = File::open(&path).and_then(|file| Watch::new(&path, &Arc::new(file), None));
        // Windows may refuse to replace an open file, and an appender has to replace this one.
        if cfg!(windows)
            && let Ok(watch) = &mut watch
        {
            watch.let_go();
        }
        Ok(Some(Self {
            len: status.len(),
            watch: watch.ok(),
            packed: packed
                .map(|bytes| Fingerprint::of(&[Main::Bytes(bytes)]))
                .transpose()?,
            ..Self::unopened(&path, main)?
        }))
    }

    fn unopened(path: &Path, main: &Path) -> Result<Self> {
        Ok(Self {
            path: std::path::absolute(path)?,
            main: std::path::absolute(main)?,
            len: 0,
            watch: None,
            is_changed: false,
            packed: None,
            loaded: OnceLock::new(),
        })
    }

    pub(super) fn version(&self) -> Option<&Version> {
        self.watch.as_ref().map(Watch::version)
    }

    /// The side file of a handle that has been opened again. `found` is the one that is there now, and
    /// `earlier` is the version that the handle had, if it could tell.
    pub(super) fn reopen(
        found: Option<Self>,
        earlier: Option<&Version>,
        main: &Path,
    ) -> Result<Self> {
        let Some(mut side) = found else {
            let gone = Self::unopened(&path_beside(main), main)?;
            return Ok(Self {
                is_changed: true,
                ..gone
            });
        };
        if let Some((watch, earlier)) = side.watch.as_mut().zip(earlier) {
            side.is_changed = !watch.go_back_to(earlier.clone())?;
        }
        Ok(side)
    }

    /// Reads the file now, if an appender could replace it and nothing would show that it was an appender.
    /// That is so if the main file is a copy, which has no watch, and this one is not kept open.
    pub(super) fn read_early(&self, files: &[Stored], cx: &Context) {
        let is_kept = self.watch.as_ref().is_some_and(Watch::is_kept_open);
        if !is_kept && files[0].watch.is_none() && measure_frames(&files[0].bytes).is_some() {
            // An error comes again when something in the file is needed.
            let _ = self.load(files, cx);
        }
    }

    pub(super) fn changed(&self) -> Error {
        Error::of_file(&self.path, Error::Changed)
    }

    /// The file as it was found. If that is gone, the newer one of an appender will do.
    fn opened_file(&self, files: &[Stored]) -> Result<Arc<File>> {
        let reopen = || open(&self.path).map(Arc::new);
        if !self.is_changed {
            let Some(watch) = &self.watch else {
                return reopen();
            };
            if let Some(file) = watch.file()
                && watch.is_intact()?
            {
                return Ok(file);
            }
        }
        if has_grown(files)? {
            reopen()
        } else {
            Err(self.changed())
        }
    }

    fn load(&self, files: &[Stored], cx: &Context) -> Result<&(Side<'static>, bool)> {
        get_or_make(&self.loaded, || {
            let side = Side::read(&*self.opened_file(files)?, &self.path, cx)?;
            let is_own = self.is_own(&side.fingerprint, files)?;
            Ok((side, is_own))
        })
    }

    fn is_own(&self, fingerprint: &Fingerprint, files: &[Stored]) -> Result<bool> {
        if let Some(packed) = &self.packed {
            return Ok(fingerprint == packed);
        }
        let opened = Vec::from_iter(files.iter().map(|file| Main::Bytes(&file.bytes)));
        if fingerprint.fits(&opened)? {
            return Ok(true);
        }
        // Frames and their labels may have been appended since the main file was opened.
        let has_frames = fingerprint.frames.is_some() && self.main.is_file();
        let Some(file) = has_frames.then(|| File::open(&self.main).ok()).flatten() else {
            return Ok(false);
        };
        let present = [Main::File(&file)];
        Ok(fingerprint.fits(&present)? && Fingerprint::of(&opened)?.fits(&present)?)
    }

    /// What the file says. One that does not belong to its main file is an error, unless the user has named
    /// it or given other labels, or it had only a table's layout.
    pub(super) fn own(&self, files: &[Stored], cx: &Context) -> Result<Option<&Side<'static>>> {
        let (side, is_own) = self.load(files, cx)?;
        if *is_own || self.is_named(cx) {
            return Ok(Some(side));
        }
        let has_only_layout = side.extras.table.is_some() && side.extras.parts().len() == 1;
        if has_only_layout || !cx.options().labels.is_empty() {
            return Ok(None);
        }
        Err(self.stale())
    }

    /// Returns true if the user has passed this very file as the labels.
    pub(super) fn is_named(&self, cx: &Context) -> bool {
        let labels_file = cx.options().labels_file.as_deref();
        labels_file.is_some_and(|path| is_same_path(path, &self.path))
    }

    fn stale(&self) -> Error {
        Error::StaleSideFile {
            side: self.path.clone(),
            main: self.main.clone(),
        }
    }

    pub(super) fn restore<'a>(
        &self,
        data: Data<'a>,
        files: &[Stored],
        cx: &Context,
    ) -> Result<Data<'a>> {
        let Some(side) = self.own(files, cx)? else {
            return Ok(data);
        };
        if !self.is_named(cx) {
            return restore::restore(data, side, cx)?.ok_or_else(|| self.stale());
        }
        // Names that do not suit the data are left to the option, whose error gives their count.
        let Some(mut restored) = restore::restore(data.clone(), side, cx)? else {
            return Ok(data);
        };
        if let Content::Array(array) = &restored.content {
            restored.extras.has_given_labels = restored.extras.has_fitting_labels(array);
        }
        Ok(restored)
    }

    /// Takes the hash out of the file, as the main file's values are about to be changed in place.
    pub(super) fn allow_changes(&self, files: &[Stored], cx: &Context) -> Result {
        let (side, is_own) = self.load(files, cx)?;
        if !is_own || side.fingerprint.hash.is_none() {
            return Ok(());
        }
        let fingerprint = Fingerprint {
            hash: None,
            ..side.fingerprint.clone()
        };
        Side {
            fingerprint,
            extras: side.extras.clone(),
        }
        .save(&self.path, &self.main)
    }
}
