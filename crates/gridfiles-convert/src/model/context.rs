//! What the source, the transforms and the sink of one piece of work share.
//!
//! The context knows how to read, and whether losses are allowed. It does not know the target or
//! its options: those reach a source only as a [`Request`](super::Request).

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex};

use gridfiles_io::support::{Meter, replaced_path};
use gridfiles_io::{FileBytes, Limits};

use super::{
    Error, Loss, ReadOptions, Result, Setting, TempFile, Unsuitable, Warning, WriteOptions,
    given_settings, lock,
};

/// A stream's bytes past this many go to a temporary file, if that can be mapped.
const BUFFERED_BYTES: u64 = 32 << 20;
const DEFAULT_MEMORY: u64 = 1 << 30;
/// Blocks on their way through a conversion take a good part of this, whatever the limit.
const LEAST_MEMORY: u64 = 64 << 20;
/// A step may always hold so many bytes for each byte of the input, as names take about that.
const MEMORY_RATIO: u64 = 16;
/// How many of the latest warnings a new one is compared with.
const RECENT_WARNINGS: usize = 16;

/// Takes the share, 0 to 1, of the current pass that is done.
pub(crate) type Progress = Arc<dyn Fn(f64) + Send + Sync>;

/// What happens when a value would change or data would be dropped.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Losses {
    /// A conversion fails.
    Refused,
    /// A conversion goes on, with a warning.
    Allowed,
    /// The file is read into memory, or compared, and that fails.
    Reading,
    /// The file is only checked or shown. A changed value is an error, and data that is left out a warning.
    Showing,
    /// The file is only described, so both are warnings.
    Describing,
}

impl Losses {
    pub(crate) fn unless_lossy(self, lossy: bool) -> Self {
        if lossy { Self::Allowed } else { self }
    }
}

/// A handle that is cheap to clone, so that each stage can keep its own. Threads can share it.
#[derive(Clone)]
pub(crate) struct Context {
    options: Arc<ReadOptions>,
    losses: Losses,
    /// What the expansion limit is relative to.
    input_len: usize,
    /// The path of the output, beside which temporary files go.
    output: Option<Arc<Path>>,
    progress: Option<Progress>,
    warnings: Arc<Mutex<Vec<Warning>>>,
    /// The options that were given, and that no step has applied yet.
    unused: Arc<Mutex<Vec<Setting>>>,
}

impl Context {
    pub(crate) fn new(options: &ReadOptions, losses: Losses, input_len: usize) -> Self {
        let context = Self {
            options: Arc::new(options.clone()),
            losses,
            input_len,
            output: None,
            progress: None,

            warnings: Arc::default(),
            unused: Arc::default(),
        };
        context.expect_use_of(&WriteOptions::default());
        context
    }

    /// The context of data that the caller has made, which may expand to any size by default.
    pub(crate) fn trusting(options: &ReadOptions, losses: Losses) -> Self {
        let mut options = options.clone();
        options.limits = options.limits.with_default_max_bytes(u64::MAX, 0);
        Self::new(&options, losses, 0)
    }

    /// Notes the options that are given, here or in `write`. Each of them gets a warning in the
    /// end, unless some step [marks it as used](Self::mark_used).
    pub(crate) fn expect_use_of(&self, write: &WriteOptions) {
        let given = given_settings(&self.options, write);
        *lock(&self.unused) = given.iter().map(|row| row.setting).collect();
    }

    pub(crate) fn mark_used(&self, settings: &[Setting]) {
        lock(&self.unused).retain(|setting| !settings.contains(setting));
    }

    pub(crate) fn with_progress(self, progress: Option<Progress>) -> Self {
        Self { progress, ..self }
    }

    pub(crate) fn with_output(self, output: Option<&Path>) -> Self {
        Self {
            output: output.map(Arc::from),
            ..self
        }
    }

    pub(crate) fn options(&self) -> &ReadOptions {
        &self.options
    }

    pub(crate) fn input_len(&self) -> usize {
        self.input_len
    }

    /// The limits, with one on the memory of a step that cannot spill to disk. Its purpose is to keep
    /// a small file from taking much memory, so it is higher for a large input.
    pub(crate) fn limits(&self) -> Limits {
        let limits = self.options.limits;
        let for_input = match self.options.max_memory {
            Some(_) => (self.input_len as u64).saturating_mul(MEMORY_RATIO),
            None => limits.max_bytes(self.input_len),
        };
        limits.with_max_memory(self.max_memory().max(for_input))
    }

    /// A meter for `what`, which grows with the input and cannot spill to disk.
    pub(crate) fn meter(&self, what: &'static str) -> Meter {
        Meter::new(what, self.limits())
    }

    /// The limits with the expansion limit fixed, for code that does not see the input.
    pub(crate) fn fixed_limits(&self) -> Limits {
        let max_bytes = self.limits().max_bytes(self.input_len);
        self.limits().with_max_bytes(max_bytes)
    }

    /// What all the spools and sorts of a conversion may keep in memory together.
    pub(crate) fn max_memory(&self) -> u64 {
        let bytes = self.options.max_memory.unwrap_or(DEFAULT_MEMORY);
        bytes.max(LEAST_MEMORY)
    }

    /// Fails if `work` needs more than [`max_memory`](Self::max_memory), however large the input is.
    pub(crate) fn require_memory(&self, work: &'static str, bytes: u64) -> Result {
        if bytes <= self.max_memory() {
            return Ok(self.meter(work).add(bytes)?);
        }
        Err(Unsuitable::Memory {
            work,
            needed: bytes,
            allowed: self.max_memory(),
        }
        .into())
    }

    /// A sink may read its data twice, so a warning that was just given is not repeated.
    pub(crate) fn warn(&self, warning: Warning) {
        let mut warnings = lock(&self.warnings);
        let recent = &warnings[warnings.len().saturating_sub(RECENT_WARNINGS)..];
        if !recent.contains(&warning) {
            warnings.push(warning);
        }
    }

    /// Ends the work, and returns its warnings.
    pub(crate) fn take_warnings(&self) -> Vec<Warning> {
        let mut warnings = std::mem::take(&mut *lock(&self.warnings));
        warnings.extend(lock(&self.unused).drain(..).map(Warning::Unused));
        warnings
    }

    /// Refuses a change of values, unless it is allowed.
    pub(crate) fn require_lossy(&self, loss: Loss) -> Result {
        match self.losses {
            Losses::Refused => return Err(Error::Lossy(loss)),
            Losses::Reading | Losses::Showing => return Err(Error::LossyReading(loss)),
            Losses::Allowed => self.warn(Warning::Lost(loss)),
            Losses::Describing => self.warn(Warning::LeftOut(loss)),
        }
        Ok(())
    }

    pub(crate) fn is_conversion(&self) -> bool {
        matches!(self.losses, Losses::Refused | Losses::Allowed)
    }

    /// Refuses to drop data, unless that is allowed or the file is only shown.
    pub(crate) fn require_lossy_to_drop(&self, loss: Loss) -> Result {
        if self.losses == Losses::Showing {
            self.warn(Warning::LeftOut(loss));
            return Ok(());
        }
        self.require_lossy(loss)
    }

    /// Fails if `what` may not take `count` times `bytes_each` bytes.
    pub(crate) fn check_expansion(
        &self,
        what: &'static str,
        count: u64,
        bytes_each: u64,
    ) -> Result {
        let bytes = count.saturating_mul(bytes_each);
        Ok(self.limits().check_bytes(what, bytes, self.input_len)?)
    }

    /// Reports progress, and fails if the caller has asked for the work to stop.
    pub(crate) fn report(&self, done: u64, total: u64) -> Result {
        if let Some(progress) = &self.progress {
            progress((done as f64 / total.max(1) as f64).min(1.0));
        }
        self.check_stop()
    }

    pub(crate) fn check_stop(&self) -> Result {
        match &self.options.stop {
            Some(stop) if stop.load(Ordering::Relaxed) => Err(Error::Stopped),
            _ => Ok(()),
        }
    }

    /// A file in the directory that the options name, or else beside the output. The system's directory comes last,
    /// as it is often held in memory.
    pub(crate) fn temp_file(&self) -> Result<TempFile> {
        if let Some(directory) = &self.options.temp_dir {
            return TempFile::create(directory);
        }
        let beside_output = self.output.as_ref().and_then(|output| {
            let target = replaced_path(output).ok()??;
            TempFile::create(target.parent()?).ok()
        });
        beside_output.map_or_else(|| TempFile::create(&std::env::temp_dir()), Ok)
    }

    /// The directory that [`temp_file`](Self::temp_file) would use, or fail in.
    pub(crate) fn temp_dir(&self) -> PathBuf {
        match self.temp_file() {
            Ok(file) => file.into_directory(),
            Err(_) => self
                .options
                .temp_dir
                .clone()
                .unwrap_or_else(std::env::temp_dir),
        }
    }

    /// Reads `stream` to its end. A long one takes little memory if there is a mapper.
    pub(crate) fn buffer(&self, mut stream: impl Read) -> Result<FileBytes> {
        let Some(mapper) = self.options.mapper else {
            return Ok(FileBytes::from_reader(stream)?);
        };
        let mut part = FileBytes::from_reader(stream.by_ref().take(BUFFERED_BYTES))?;
        if (part.len() as u64) < BUFFERED_BYTES {
            return Ok(part);
        }
        let mut file = self.temp_file()?;
        while !part.is_empty() {
            self.check_stop()?;
            file.append(&part)?;
            part = FileBytes::from_reader(stream.by_ref().take(1 << 20))?;
        }
        file.map(mapper)
    }
}

/// A loss that may recur in a loop over values. Only its first instance is described.
#[derive(Default)]
pub(crate) struct FirstLoss {
    is_reported: bool,
}

impl FirstLoss {
    /// Returns true if the loss has come up, and so is allowed.
    pub(crate) fn is_reported(&self) -> bool {
        self.is_reported
    }

    #[cold]
    pub(crate) fn require_lossy(&mut self, cx: &Context, loss: impl FnOnce() -> Loss) -> Result {
        if self.is_reported {
            return Ok(());
        }
        self.is_reported = true;
        cx.require_lossy(loss())
    }
}

/// A meter for data that the caller has asked to get in memory. Only the limit on expansion applies
/// to that, so this fails only if the system lacks the memory.
pub(crate) fn result_meter() -> Meter {
    Meter::new("the result", Limits::default())
}
