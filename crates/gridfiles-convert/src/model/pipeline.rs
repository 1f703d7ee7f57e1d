//! Work on several threads whose results are used in order, in bounded memory.
//!
//! The calling thread makes the jobs and uses the results, so neither side needs to be `Send`.
//! Only a few jobs are under way at once: making one more first waits for the oldest. The first
//! job is done on the calling thread, so a small input starts no thread at all.

use std::collections::VecDeque;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Mutex, PoisonError};
use std::thread;

use gridfiles_io::Limits;

use super::{BREAK, CONTINUE, Flow, Result};

/// More threads than this would only wait for the calling one, and take memory.
const MAX_THREADS: usize = 16;
/// Enough that no worker runs dry while the calling thread is busy.
const JOBS_PER_THREAD: usize = 4;

type Queue<J, R> = Mutex<Receiver<(J, SyncSender<R>)>>;

/// Passes each job that `feed` submits through `work`, and the results to `consume` in order.
/// When `consume` has had enough, the submitting function says so to `feed`.
pub(crate) fn map_in_order<J: Send, R: Send>(
    limits: Limits,
    feed: impl FnOnce(&mut dyn FnMut(J) -> Result<Flow>) -> Result<Flow>,
    work: impl Fn(J) -> R + Sync,
    consume: impl FnMut(R) -> Result<Flow>,
) -> Result<Flow> {
    map_in_order_within(usize::MAX, limits, feed, work, consume)
}

/// Like [`map_in_order`], with at most `most_pending` jobs under way while a result is used.
pub(crate) fn map_in_order_within<J: Send, R: Send>(
    most_pending: usize,
    limits: Limits,
    feed: impl FnOnce(&mut dyn FnMut(J) -> Result<Flow>) -> Result<Flow>,
    work: impl Fn(J) -> R + Sync,
    mut consume: impl FnMut(R) -> Result<Flow>,
) -> Result<Flow> {
    let (jobs, queue) = mpsc::channel();
    let queue: Queue<J, R> = Mutex::new(queue);
    thread::scope(|scope| {
        // Dropping the sender, however this closure ends, is what stops the workers.
        let jobs = jobs;
        let start_workers = || {
            let wanted = limits.max_threads().min(MAX_THREADS).min(most_pending);
            let start = || thread::Builder::new().spawn_scoped(scope, || serve(&queue, &work));
            // If no thread can be had, the calling one does the work.
            (0..wanted)
                .filter(|_| wanted > 1 && start().is_ok())
                .count()
        };
        let mut submitted = 0u64;
        let mut workers = 0;
        let mut pending = VecDeque::new();
        let flow = feed(&mut |job| {
            submitted += 1;
            if submitted == 2 {
                workers = start_workers();
            }
            if workers == 0 {
                return consume(work(job));
            }
            let (sender, receiver) = mpsc::sync_channel(1);
            jobs.send((job, sender)).expect("the queue outlives this");
            pending.push_back(receiver);
            let left = most_pending.min(workers * JOBS_PER_THREAD);
            consume_until(left, &mut pending, &mut consume)
        })?;
        if flow.is_break() {
            return Ok(flow);
        }
        consume_until(0, &mut pending, &mut consume)
    })
}

/// `limits`, with no more threads than keep the jobs that are under way within `memory`.
pub(crate) fn threads_within(memory: u64, job_bytes: u64, limits: Limits) -> Limits {
    let thread_bytes = job_bytes.saturating_mul(JOBS_PER_THREAD as u64);
    match memory.checked_div(thread_bytes) {
        Some(threads) if threads < MAX_THREADS as u64 => {
            limits.with_max_threads(limits.max_threads().min(threads as usize))
        }
        _ => limits,
    }
}

/// A `feed` for [`map_in_order`] that submits `jobs`.
pub(crate) fn feed_from<J>(
    jobs: impl Iterator<Item = J>,
) -> impl FnOnce(&mut dyn FnMut(J) -> Result<Flow>) -> Result<Flow> {
    |submit| {
        for job in jobs {
            if submit(job)?.is_break() {
                return Ok(BREAK);
            }
        }
        Ok(CONTINUE)
    }
}

fn serve<J, R>(queue: &Queue<J, R>, work: &impl Fn(J) -> R) {
    loop {
        let next = queue.lock().unwrap_or_else(PoisonError::into_inner).recv();
        let Ok((job, result)) = next else {
            return;
        };
        // After an error or a break, nobody waits for the result.
        let _ = result.send(work(job));
    }
}

/// Uses the oldest results until only `left` are pending.
fn consume_until<R>(
    left: usize,
    pending: &mut VecDeque<Receiver<R>>,
    consume: &mut impl FnMut(R) -> Result<Flow>,
) -> Result<Flow> {
    while pending.len() > left
        && let Some(oldest) = pending.pop_front()
    {
        let result = oldest.recv().expect("a worker panicked");
        let flow = consume(result)?;
        if flow.is_break() {
            return Ok(flow);
        }
    }
    Ok(CONTINUE)
}
