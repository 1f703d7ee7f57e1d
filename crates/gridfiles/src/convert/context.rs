use std::cell::RefCell;
use std::fs::File;
use std::io;
use std::path::Path;

use super::{Error, ReadOptions, Result, Warning, WriteOptions};
use crate::{AtomicFile, Format};

pub(super) type Progress = dyn Fn(f64) + Send + Sync;

/// What the sources and sinks of one piece of work share.
pub(super) struct Context<'a> {
    pub(super) read: &'a ReadOptions,
    pub(super) write: &'a WriteOptions,
    /// `None` while the input is only looked at.
    pub(super) target: Option<Format>,
    pub(super) input_len: usize,
    pub(super) output_folder: Option<&'a Path>,
    pub(super) progress: Option<&'a Progress>,
    pub(super) warnings: RefCell<Vec<Warning>>,
    /// The id map, which is committed only once the output is.
    pub(super) id_map: RefCell<Option<AtomicFile>>,
}

impl Context<'_> {
    /// Sources are read more than once, so a warning that was just given is not repeated.
    pub(super) fn warn(&self, warning: Warning) {
        let mut warnings = self.warnings.borrow_mut();
        if !warnings
            .iter()
            .rev()
            .take(16)
            .any(|earlier| *earlier == warning)
        {
            warnings.push(warning);
        }
    }

    pub(super) fn warn_dropped(&self, what: impl Into<String>) {
        self.warn(Warning::Dropped(what.into()));
    }

    /// Refuses `loss`, a phrase such as "drop the weights", unless it is allowed.
    pub(super) fn lose(&self, loss: impl Into<String>) -> Result {
        if !self.write.lossy {
            return Err(Error::Lossy { loss: loss.into() });
        }
        self.warn(Warning::Lost(loss.into()));
        Ok(())
    }

    /// Like [`lose`](Self::lose), in a loop over values: only the first is described.
    #[cold]
    pub(super) fn lose_once(&self, is_told: &mut bool, loss: impl FnOnce() -> String) -> Result {
        if std::mem::replace(is_told, true) {
            Ok(())
        } else {
            self.lose(loss())
        }
    }

    pub(super) fn check_expansion(
        &self,
        what: &'static str,
        count: u64,
        bytes_each: u64,
    ) -> Result {
        Ok(self
            .read
            .limits
            .check_bytes(what, count.saturating_mul(bytes_each), self.input_len)?)
    }

    pub(super) fn report(&self, done: u64, total: u64) {
        if let Some(progress) = self.progress {
            progress((done as f64 / total.max(1) as f64).min(1.0));
        }
    }

    /// The system's folder comes last, as it is often held in memory.
    pub(super) fn temp_file(&self) -> io::Result<File> {
        match (&self.write.temp_dir, self.output_folder) {
            (Some(folder), _) => tempfile::tempfile_in(folder),
            (None, Some(folder)) => tempfile::tempfile_in(folder).or_else(|_| tempfile::tempfile()),
            (None, None) => tempfile::tempfile(),
        }
    }
}

/// Lets a visitor end a reading early, once it has seen all that it wants.
#[derive(Default)]
pub(super) struct Enough(std::cell::Cell<bool>);

impl Enough {
    pub(super) fn stop_if(&self, condition: bool) -> Result {
        self.0.set(condition);
        if condition {
            Err(io::Error::from(io::ErrorKind::Interrupted).into())
        } else {
            Ok(())
        }
    }

    /// Whether the reading that gave `outcome` was stopped.
    pub(super) fn settle(&self, outcome: Result) -> Result<bool> {
        if self.0.get() {
            Ok(true)
        } else {
            outcome.map(|()| false)
        }
    }
}
