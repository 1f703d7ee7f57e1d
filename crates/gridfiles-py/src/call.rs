//! Runs work without the GIL, so that Ctrl-C ends the wait for it.
//!
//! Python handles signals only on the thread that called us, so the work gets a thread of its own
//! while that one watches. An interrupted call returns even if the work is slow to notice, as when
//! it waits for a pipe, and its result is then dropped. The one thing that the call waits for is the
//! return of any memory that the work has borrowed, since the caller may free that next.

use std::fs::{File, Metadata};
use std::io::Read;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use gridfiles::convert::{Listener, Warning};
use gridfiles::{Format, Limits};
use gridfiles_detect::signature::GZIP;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::error::Error;
use crate::messages::{Paths, to_exception, warn};
use crate::options::{Loan, Options};

/// How often signals are looked for.
const POLL: Duration = Duration::from_millis(50);
/// How long interrupted work is given to clean up, before the call returns without it.
const GRACE: Duration = Duration::from_millis(500);
/// A file of up to so many bytes, which expands to at most the next number, is read in a moment.
const SMALL_FILE: u64 = 1 << 20;
const SMALL_EXPANSION: u64 = 4 << 20;
/// The same for a binary file, which needs no parsing.
const SMALL_BINARY_FILE: u64 = 32 << 20;
/// As much as a main thread has.
const STACK_BYTES: usize = 8 << 20;

/// What work gives: a result, and what is odd about it.
pub(crate) type Outcome<T> = Result<(T, Vec<Warning>), Error>;

/// What the working thread tells the calling one.
enum Event<T> {
    /// The work waits until the sender is dropped, so a warning that is raised can still stop it.
    Warning(Warning, Sender<()>),
    Done(Result<T, Error>),
}

/// Runs `work` on the one file at `path`, and issues its warnings.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    path: &Path,
    options: Options,
    work: impl FnOnce(&Path, Options) -> Outcome<T> + Send + 'static,
) -> PyResult<T> {
    let owned = path.to_owned();
    let paths = Paths::both(path);
    let (value, warnings) = run_quietly(py, paths, options, move |options| work(&owned, options))?;
    warn(py, path, &warnings)?;
    Ok(value)
}

/// Like [`run`], for reading values without their names. A small file is read on the calling thread,
/// as starting another would take longer. If it expands to much, the work starts again in the usual way.
pub(crate) fn run_reading<T: Send + 'static>(
    py: Python<'_>,
    path: &Path,
    options: Options,
    work: impl Fn(&Path, Options) -> Outcome<T> + Send + Sync + 'static,
) -> PyResult<T> {
    let format = Format::from_path(path);
    let is_binary = format.is_some_and(|format| !format.is_text());
    let most = if is_binary {
        SMALL_BINARY_FILE
    } else {
        SMALL_FILE
    };
    let is_small = || {
        let metadata = path.metadata();
        metadata.is_ok_and(|file| file.is_file() && (1..=most).contains(&file.len()))
    };
    // The second file of a pair can be of any size or kind. So can one that an option names.
    let is_pair = format.is_some_and(|format| format.partner_extension().is_some());
    if options.are_plain() && !is_pair {
        let mut brief = options.clone();
        // Only a text can need its side file for its values, and looking for one takes a fifth of the time.
        brief.values.read.no_aux = is_binary;
        brief.values.read.limits = Limits::default().with_max_bytes(SMALL_EXPANSION);
        if let Some(Ok((value, warnings))) = py.detach(|| is_small().then(|| work(path, brief))) {
            warn(py, path, &warnings)?;
            return Ok(value);
        }
    }
    run(py, path, options, work)
}

/// Returns true if mapping and opening the file takes less time than starting a thread would.
pub(crate) fn opens_at_once(path: &Path) -> bool {
    let Some(format) = Format::from_path(path).filter(|format| !format.is_text()) else {
        return false;
    };
    // A pipe is read to its end.
    let Some(file) = path.metadata().ok().filter(Metadata::is_file) else {
        return false;
    };
    if let Some(extension) = format.partner_extension()
        && !path.with_extension(extension).is_file()
    {
        return false;
    }
    // A sparse `.mm-repr` is walked to count its matrices.
    if format == Format::MmRepr && file.len() > SMALL_BINARY_FILE {
        return false;
    }
    // A gzipped file is unpacked whole.
    let mut start = [0; GZIP.len()];
    let read = File::open(path).and_then(|mut file| file.read_exact(&mut start));
    read.is_ok() && start != GZIP
}

/// Like [`run`], on the calling thread, for work that is too short for anyone to interrupt.
pub(crate) fn run_briefly<T: Send>(
    py: Python<'_>,
    path: &Path,
    work: impl FnOnce() -> Outcome<T> + Send,
) -> PyResult<T> {
    let outcome = py.detach(work);
    let (value, warnings) = outcome.map_err(|error| to_exception(py, &error, Paths::both(path)))?;
    warn(py, path, &warnings)?;
    Ok(value)
}

/// Runs `work`, and leaves its warnings to the caller.
pub(crate) fn run_quietly<T: Send + 'static>(
    py: Python<'_>,
    paths: Paths<'_>,
    mut options: Options,
    work: impl FnOnce(Options) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let stop = Arc::new(AtomicBool::new(false));
    options.values.read.stop = Some(Arc::clone(&stop));

    let loans = std::mem::take(&mut options.loans);
    let (sender, receiver) = mpsc::channel();
    let warning_sender = sender.clone();
    options.values.write.listener = Some(Listener(Arc::new(move |warning| {
        let (handled, wait) = mpsc::channel();
        let _ = warning_sender.send(Event::Warning(warning, handled));
        let _ = wait.recv();
    })));
    let worker = thread::Builder::new().stack_size(STACK_BYTES);
    worker.spawn(move || {
        // After an interrupt, nobody may be waiting.
        let _ = sender.send(Event::Done(options.with_files_read().and_then(work)));
    })?;

    let outcome = py.detach(move || {
        loop {
            // A daemon thread can be here while the interpreter ends, and cannot attach then.
            let checked = match receiver.recv_timeout(POLL) {
                Ok(Event::Done(outcome)) => return Ok(outcome),
                Ok(Event::Warning(warning, _handled)) => {
                    let issued = Python::try_attach(|py| warn(py, paths.source, &[warning]));
                    stop.store(matches!(issued, Some(Err(_))), Ordering::Relaxed);
                    issued
                }
                Err(RecvTimeoutError::Timeout) => Python::try_attach(|py| py.check_signals()),
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err(
                        "gridfiles has a bug; the details were printed to stderr",
                    ));
                }
            };
            if let Some(Err(exception)) = checked {
                stop.store(true, Ordering::Relaxed);
                while let Ok(Event::Warning(..)) = receiver.recv_timeout(GRACE) {}
                drop(receiver);
                while !loans.iter().all(Loan::is_returned) {
                    thread::sleep(POLL);
                }
                return Err(exception);
            }
        }
    })?;
    outcome.map_err(|error| to_exception(py, &error, paths))
}
