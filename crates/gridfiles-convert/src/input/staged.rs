//! The last step of writing: the files take their names, once nothing more can be wrong with them.

use std::path::Path;

use gridfiles_io::AtomicFile;

use crate::model::{Context, Error, Listener, Result, Warning, WriteOptions};

/// Files that are whole, and have replaced nothing yet.
#[derive(Default)]
pub(super) struct Staged<'p> {
    /// There is none if the output is a stream, or was changed in place.
    pub(super) file: Option<AtomicFile>,
    pub(super) partner: Option<AtomicFile>,
    pub(super) id_map: Option<(AtomicFile, &'p Path)>,
}

impl Staged<'_> {
    /// Returns the warnings, unless a listener has taken them.
    pub(super) fn commit(self, options: &WriteOptions, cx: &Context) -> Result<Vec<Warning>> {
        // Syncing can take long, so the caller gets to stop the work after it.
        for file in self.partner.iter().chain(&self.file) {
            file.sync()?;
        }
        let mut warnings = cx.take_warnings();
        if let Some(Listener(listen)) = &options.listener {
            warnings.drain(..).for_each(|warning| listen(warning));
        }
        cx.check_stop()?;
        match (self.partner, self.file) {
            (Some(partner), Some(file)) => AtomicFile::commit_pair(partner, file)?,
            (None, Some(file)) => file.commit()?,
            (_, None) => {}
        }
        if let Some((file, path)) = self.id_map {
            file.commit().map_err(|cause| Error::of_file(path, cause))?;
        }
        Ok(warnings)
    }
}
