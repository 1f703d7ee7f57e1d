//! Walks a stream of chunks that are decoded on all cores.
//!
//! A job is a run of chunks that copies from no other. Whenever the walk has used up the lists of its
//! first job, the next few jobs are each decoded as far as their buffers go.

use std::collections::VecDeque;
use std::io;
use std::ops::Range;
use std::sync::Arc;

use gridfiles_io::support::for_each_parallel;

use super::Decoder;
use crate::codec::budget::EntryBudget;
use crate::codec::stream::Stream;
use crate::{Error, Id, Limits};

/// A job has at least so many lists, so that it is worth a thread's while.
const JOB_LISTS: u64 = 1 << 13;
/// With several jobs a thread, the threads finish at about the same time.
const JOBS_PER_THREAD: usize = 3;
/// The memory of all buffers together, unless the limits allow less.
const BUFFERED_BYTES: u64 = 64 << 20;

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Unfinished,
    Finished,
    Failed,
}

/// Aligned, so that two threads never write to one cache line.
#[repr(align(128))]
struct Job<'a, I> {
    lists: Range<u64>,
    decoder: Decoder<'a, I>,
    progress: Progress,
    /// The buffered lists, end to end, and where each starts.
    ids: Vec<I>,
    starts: Vec<usize>,
    /// How many of those the walk has given.
    given: usize,
}

impl<'a, I: Id> Job<'a, I> {
    fn new(stream: &Arc<Stream<'a>>, limits: Limits) -> Self {
        Self {
            lists: 0..0,
            decoder: Decoder::new(Arc::clone(stream), limits),
            progress: Progress::Finished,
            ids: Vec::new(),
            starts: vec![0],
            given: 0,
        }
    }

    /// Gives a job that is used up the next lists to decode.
    fn assign(&mut self, lists: Range<u64>) {
        self.decoder.move_to_chunks(lists.clone());
        self.lists = lists;
        self.progress = Progress::Unfinished;
    }

    fn is_used_up(&self) -> bool {
        self.given + 1 == self.starts.len()
    }

    fn fill(&mut self, buffer_bytes: usize) {
        self.ids.clear();
        self.starts.truncate(1);
        self.given = 0;
        while size_of_val(&self.ids[..]) + size_of_val(&self.starts[..]) < buffer_bytes {
            self.progress = match self.decoder.advance() {
                Ok(true) if self.ids.try_reserve(self.decoder.current().len()).is_ok() => {
                    self.ids.extend_from_slice(self.decoder.current());
                    self.starts.push(self.ids.len());
                    continue;
                }
                Ok(false) => Progress::Finished,
                Ok(true) | Err(_) => Progress::Failed,
            };
            return;
        }
    }
}

pub(crate) struct ParallelDecoder<'a, I> {
    stream: Arc<Stream<'a>>,
    limits: Limits,
    jobs: VecDeque<Job<'a, I>>,
    job_count: usize,
    /// The first list, from 0, that is in no job yet.
    unassigned: u64,
    budget: EntryBudget,
    /// Finished jobs, whose buffers the next ones reuse.
    spare: Vec<Job<'a, I>>,
}

impl<'a, I: Id> ParallelDecoder<'a, I> {
    /// `None` if there would be only one job or one thread.
    pub(crate) fn new(stream: &Arc<Stream<'a>>, limits: Limits) -> Option<Self> {
        let has_several_jobs =
            stream.is_range_coded() && end_of_job(stream, 0) < stream.vertex_count;
        let threads = has_several_jobs.then(|| limits.max_threads())?;
        (threads > 1).then(|| Self {
            stream: Arc::clone(stream),
            limits,
            jobs: VecDeque::new(),
            job_count: threads.saturating_mul(JOBS_PER_THREAD),
            unassigned: 0,
            spare: Vec::new(),
            budget: EntryBudget::new(limits, stream.len),
        })
    }

    #[inline]
    pub(crate) fn current(&self) -> &[I] {
        let job = &self.jobs[0];
        &job.ids[job.starts[job.given - 1]..job.starts[job.given]]
    }

    /// Returns true if the next list starts a job.
    pub(crate) fn is_at_boundary(&self) -> bool {
        let job = &self.jobs[0];
        job.is_used_up() && job.decoder.vertex == job.lists.end
    }

    /// Moves to the next list, if there is one.
    #[inline]
    pub(crate) fn advance(&mut self) -> Result<bool, Error> {
        if self.jobs.front().is_none_or(Job::is_used_up) && !self.decode_more()? {
            return Ok(false);
        }
        self.jobs[0].given += 1;
        self.budget.spend(self.current().len() as u64)?;
        Ok(true)
    }

    #[inline(never)]
    fn decode_more(&mut self) -> Result<bool, Error> {
        loop {
            match self.jobs.front() {
                Some(job) if !job.is_used_up() => return Ok(true),
                Some(job) if job.progress == Progress::Failed => return Err(self.error_of(job)),
                Some(job) if job.progress == Progress::Finished => {
                    self.spare.extend(self.jobs.pop_front());
                }
                None if self.unassigned == self.stream.vertex_count => return Ok(false),
                Some(_) | None => self.fill_jobs()?,
            }
        }
    }

    fn fill_jobs(&mut self) -> Result<(), Error> {
        while self.jobs.len() < self.job_count && self.unassigned < self.stream.vertex_count {
            let lists = self.unassigned..end_of_job(&self.stream, self.unassigned);
            self.unassigned = lists.end;
            let mut job = self
                .spare
                .pop()
                .unwrap_or_else(|| Job::new(&self.stream, self.limits));
            job.assign(lists);
            self.jobs.push_back(job);
        }
        let bytes = BUFFERED_BYTES.min(self.limits.max_memory() / 4) as usize;
        let buffer_bytes = (bytes / self.jobs.len()).max(1 << 12);
        for_each_parallel(self.jobs.iter_mut(), self.limits, |job| {
            if job.is_used_up() && job.progress == Progress::Unfinished {
                job.fill(buffer_bytes);
            }
        });
        let skipped = self
            .jobs
            .iter_mut()
            .map(|job| std::mem::take(&mut job.decoder.skipped));
        self.budget.spend(skipped.sum())
    }

    /// Decodes a failed job again for its error. Keeping that would make a walk no longer `UnwindSafe`.
    fn error_of(&self, job: &Job<'a, I>) -> Error {
        let mut decoder = Decoder::<I>::new(Arc::clone(&self.stream), self.limits);
        decoder.move_to_chunks(job.lists.clone());
        loop {
            match decoder.advance() {
                Ok(true) => {}
                Ok(false) => return Error::Io(io::ErrorKind::OutOfMemory.into()),
                Err(error) => return error,
            }
        }
    }
}

/// Where the job ends that starts with list `start`.
fn end_of_job(stream: &Stream<'_>, start: u64) -> u64 {
    let chunk_len = stream.sections().map_or(1, |sections| sections.chunk_len);
    let step = JOB_LISTS.next_multiple_of(chunk_len);
    let mut end = start + step;
    while end < stream.vertex_count && !stream.starts_afresh(end) {
        end += step;
    }
    end.min(stream.vertex_count)
}
