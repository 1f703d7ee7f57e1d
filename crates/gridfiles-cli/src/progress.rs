//! The progress bar.
//!
//! The library gets a callback with only a weak reference to the bar, so dropping `Progress` clears
//! it. The bar is made on the first report after a delay, so quick work shows none.

use std::io::{self, IsTerminal};
use std::panic::AssertUnwindSafe;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock, Weak};
use std::time::{Duration, Instant};

use gridfiles::convert::Listener;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::report;

/// Work that ends sooner shows no bar.
const DELAY: Duration = Duration::from_millis(500);
const STEPS: u64 = 1000;

/// A bar on stderr, if that is a terminal. It is cleared when this is dropped.
pub(crate) struct Progress(Option<Arc<OnceLock<ProgressBar>>>);

impl Progress {
    pub(crate) fn start() -> Self {
        Self(io::stderr().is_terminal().then(Arc::default))
    }

    pub(crate) fn hidden() -> Self {
        Self(None)
    }

    /// A function that prints warnings about `path`, with the bar out of their way.
    pub(crate) fn listener(&self, path: PathBuf) -> Listener {
        let slot = AssertUnwindSafe(self.0.as_ref().map_or(Weak::new(), Arc::downgrade));
        Listener(Arc::new(move |warning| {
            let print = || report::warn(&path, &[warning]);
            match Weak::upgrade(&slot).as_deref().and_then(OnceLock::get) {
                Some(bar) => bar.suspend(print),
                None => print(),
            }
        }))
    }

    /// Calls `print` with the bar out of its way.
    pub(crate) fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        match self.0.as_deref().and_then(OnceLock::get) {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }

    pub(crate) fn reporter(&self) -> impl Fn(f64) + Send + Sync + use<> {
        let slot = self.0.as_ref().map_or(Weak::new(), Arc::downgrade);
        let started = Instant::now();
        move |fraction| {
            if let Some(slot) = slot.upgrade()
                && started.elapsed() > DELAY
            {
                let bar = slot.get_or_init(|| new_bar(started));
                bar.set_position((fraction * STEPS as f64) as u64);
            }
        }
    }
}

fn new_bar(started: Instant) -> ProgressBar {
    let style = ProgressStyle::with_template("{elapsed:>4} {wide_bar} {percent:>3}% of this pass");
    ProgressBar::new(STEPS)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_elapsed(started.elapsed())
        .with_finish(ProgressFinish::AndClear)
}
