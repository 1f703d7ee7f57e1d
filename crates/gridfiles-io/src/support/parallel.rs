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
        return jobs.for_each(work);
    }
    let threads = limits.max_threads().min(jobs.len());
    let jobs = Mutex::new(jobs);
    let next = || jobs.lock().unwrap_or_else(PoisonError::into_inner).next();
    let drain = || std::iter::from_fn(next).for_each(&work);
    thread::scope(|scope| {
        for _ in 1..threads {
            // If no thread can be had, the others do its share.
            let _ = thread::Builder::new().spawn_scoped(scope, drain);
        }
        drain();
    });
}
