//! A parallel `for` loop. Scoped threads take jobs from one shared iterator until it is empty.

use std::sync::{Mutex, PoisonError};
use std::thread;

use crate::Limits;

/// Runs `work` on every job, on up to [`Limits::max_threads`] threads, the caller's included.
pub fn for_each_parallel<J>(
    jobs: impl ExactSizeIterator<Item = J> + Send,
    limits: Limits,
    work: impl Fn(J) + Sync,
) {
    if jobs.len() < 2 {
        for job in jobs {
            work(job);
        }
        return;
    }
    let threads = limits.max_threads().min(jobs.len());
    let jobs = Mutex::new(jobs);
    // The lock is released when this closure returns, so it is not held during a job.
    let next_job = || jobs.lock().unwrap_or_else(PoisonError::into_inner).next();
    let drain = || {
        while let Some(job) = next_job() {
            work(job);
        }
    };
    thread::scope(|scope| {
        for _ in 1..threads {
            // If a thread cannot be started, the others do its share.
            let _ = thread::Builder::new().spawn_scoped(scope, drain);
        }
        drain();
    });
}
