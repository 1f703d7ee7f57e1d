//! The last step of writing: the files take their names, once nothing more can be wrong with them.

use std::path::{Path, PathBuf};

use gridfiles_io::AtomicFile;
use gridfiles_io::support::Audience;

use super::side::{self, Fingerprint, Main, Side};
use crate::model::{Context, Error, Extras, Listener, Result, Warning, WriteOptions};

/// Files that are whole, and have replaced nothing yet.
#[derive(Default)]
pub(super) struct Staged<'p> {
    /// There is none if the output is a stream, or was changed in place.
    pub(super) file: Option<AtomicFile>,
    pub(super) partner: Option<AtomicFile>,
    pub(super) id_map: Option<(AtomicFile, &'p Path)>,
    /// The path of the side file, and the new one. Without a new one, any old one is removed.
    pub(super) side: Option<(PathBuf, Option<AtomicFile>)>,
}

impl Staged<'_> {
    /// Adds the side file of `target`, with what the main file has no place for. A stream gets a notice instead.
    pub(super) fn add_side_file(
        &mut self,
        target: Option<&Path>,
        mut rest: Extras<'_>,
        cx: &Context,
    ) -> Result {
        rest.fold_labels();
        let parts = rest.parts();
        let is_wanted = !parts.is_empty() && !cx.options().no_aux;
        let files = Vec::from_iter(
            self.file
                .iter()
                .chain(&self.partner)
                .filter_map(AtomicFile::as_regular_file),
        );
        let (Some(target), Some(&main)) = (target, files.first()) else {
            if is_wanted {
                cx.warn(Warning::NotInStream { parts });
            }
            return Ok(());
        };
        let path = side::path_beside(target);
        let mut file = None;
        if is_wanted {
            let side = Side {
                fingerprint: Fingerprint::of(&Vec::from_iter(
                    files.iter().copied().map(Main::File),
                ))?,
                extras: rest,
            };
            let audience = cx.options().audience.and(Audience::of(main));
            let always_syncs = self.file.as_ref().is_some_and(AtomicFile::always_syncs);
            file = Some(side.stage(&path, audience, always_syncs)?);
            cx.warn(Warning::SideFile {
                path: path.clone(),
                parts,
            });
        }
        self.side = Some((path, file));
        Ok(())
    }

    /// Returns the warnings, unless a listener has taken them.
    pub(super) fn commit(mut self, options: &WriteOptions, cx: &Context) -> Result<Vec<Warning>> {
        // Syncing can take long, so the caller gets to stop the work after it.
        let side_file = self.side.iter_mut().flat_map(|(_, file)| file);
        for file in self
            .partner
            .iter_mut()
            .chain(&mut self.file)
            .chain(side_file)
        {
            file.sync()?;
        }
        let mut warnings = cx.take_warnings();
        if let Some(Listener(listen)) = &options.listener {
            warnings.drain(..).for_each(|warning| listen(warning));
        }
        cx.check_stop()?;
        let commit_main = || match (self.partner, self.file) {
            (Some(partner), Some(file)) => AtomicFile::commit_pair(partner, file),
            (None, Some(file)) => file.commit(),
            (_, None) => Ok(()),
        };
        // A main file must never stand without its side file, since a reader could not tell that it has one. Beside
        // the wrong one it is refused. So a first side file goes in before the main file, and any other after it.
        match self.side {
            Some((path, Some(mut file))) if !path.exists() => {
                // This keeps it from replacing the side file of another writer who has just finished.
                file.redirect(&path)?;
                side::commit(file, &path)?;
                commit_main().inspect_err(|_| drop(side::remove(&path)))?;
            }
            Some((path, Some(file))) => {
                commit_main()?;
                side::commit(file, &path)?;
            }
            Some((path, None)) => {
                commit_main()?;
                side::remove(&path)?;
            }
            None => commit_main()?,
        }
        if let Some((file, path)) = self.id_map {
            file.commit().map_err(|cause| Error::of_file(path, cause))?;
        }
        Ok(warnings)
    }
}
