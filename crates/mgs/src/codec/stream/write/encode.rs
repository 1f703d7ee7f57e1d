//! Batches the lists and spreads the search over threads.
//!
//! A record depends only on its own list and those before it, so how a batch is divided has no
//! effect on the bytes.

use std::io::Write;
use std::ops::Range;
use std::path::Path;

use gridfiles_io::support::for_each_parallel;

use super::batch::{Batch, Reach};
use super::chunks::ChunkWriter;
use super::references::find_references;
use super::search::Search;
use crate::codec::bits::BitWriter;
use crate::codec::stream::Dialect;
use crate::codec::stream::format::START_BITS;
use crate::error::out_of_memory;
use crate::{Error, Header, Id, Limits, Version};

/// Work is counted in entries, and one more for each list.
const BATCH_WORK: usize = 1 << 20;
const JOB_WORK: usize = 1 << 15;
/// The entries of the window may take this fraction of the memory, as the batch and every thread's
/// search hold several words for each.
const MEMORY_PER_ENTRY: u64 = 256;
/// What a search holds for each entry that it links.
const SEARCH_BYTES: u64 = 48;

enum Records {
    Bits(BitWriter),
    Coded(Box<ChunkWriter>),
}

pub(crate) struct Encoder {
    batch: Batch,
    /// The first lists of the batch are written already, and are there to be copied from.
    encoded: usize,
    records: Records,
}

impl Encoder {
    pub(crate) fn new(header: &Header, dialect: Dialect) -> Self {
        let chunk_len = header.chunk_len_to_write();
        let records = if header.version() == Version::V3_3 {
            Records::Coded(Box::new(ChunkWriter::new(chunk_len, dialect.singles)))
        } else {
            let mut bits = BitWriter::default();
            bits.put(0, START_BITS);
            Records::Bits(bits)
        };
        Self {
            batch: Batch {
                first_vertex: 1,
                ids: Vec::new(),
                starts: vec![0],
                reach: Reach {
                    window: dialect.window.get(),
                    entries: usize::MAX,
                    chunk_len: chunk_len.map_or(u64::MAX, |len| len.get().into()),
                },
            },
            encoded: 0,
            records,
        }
    }

    /// Has no effect once a list has been written.
    pub(crate) fn set_temp_dir(&mut self, directory: &Path) {
        if let (Records::Coded(chunks), 1) =
            (&mut self.records, self.batch.vertex(self.batch.len()))
        {
            chunks.set_temp_dir(directory);
        }
    }

    pub(crate) fn write<I: Id>(
        &mut self,
        vertex: u64,
        children: &[I],
        out: &mut impl Write,
        limits: Limits,
    ) -> Result<(), Error> {
        let Batch { ids, starts, .. } = &mut self.batch;
        let start = ids.len();
        ids.try_reserve(children.len()).map_err(out_of_memory)?;
        ids.extend(children.iter().map(|&child| child.into()));
        ids[start..].sort_unstable();
        if let Some(pair) = ids[start..].windows(2).find(|pair| pair[0] == pair[1]) {
            let child = pair[0];
            ids.truncate(start);
            return Err(Error::RepeatedEdge { vertex, child });
        }
        starts.push(ids.len());
        let new_work = self.batch.work(self.encoded..self.batch.len());
        let window_work = self.batch.work(0..self.encoded);
        let usual_work = BATCH_WORK.min(window_entries(limits).saturating_mul(2));
        if new_work >= usual_work.max(window_work) {
            self.encode_batch(out, limits)?;
        }
        Ok(())
    }

    pub(crate) fn finish(mut self, out: &mut impl Write, limits: Limits) -> Result<(), Error> {
        self.encode_batch(out, limits)?;
        match self.records {
            Records::Bits(bits) => out.write_all(&bits.into_bytes())?,
            Records::Coded(chunks) => chunks.finish(out)?,
        }
        Ok(())
    }

    fn encode_batch(&mut self, out: &mut impl Write, limits: Limits) -> Result<(), Error> {
        self.batch.reach.entries = window_entries(limits);
        let batch = &self.batch;
        let jobs = jobs(batch, self.encoded);
        let search_limits = limits_of_search(batch, &jobs, limits);
        match &mut self.records {
            Records::Bits(bits) => {
                let encode = |lists, bits: &mut BitWriter| Search::encode(batch, lists, bits);
                for encoded in run_jobs(jobs, search_limits, encode) {
                    bits.append(&encoded);
                }
                bits.drain(out)?;
            }
            Records::Coded(chunks) => {
                let find = |lists, found: &mut Vec<_>| {
                    find_references(batch, lists, |_, promising| found.push(promising));
                };
                let references = run_jobs(jobs, search_limits, find).concat();
                chunks.write(batch, &references, limits)?;
            }
        }
        self.batch.drop_first(batch.earliest_source(batch.len()));
        self.encoded = self.batch.len();
        Ok(())
    }
}

/// The most entries that the window may hold.
fn window_entries(limits: Limits) -> usize {
    usize::try_from(limits.max_memory() / MEMORY_PER_ENTRY).unwrap_or(usize::MAX)
}

/// Divides the lists from `first` on.
fn jobs(batch: &Batch, first: usize) -> Vec<Range<usize>> {
    let mut jobs = Vec::new();
    let mut start = first;
    while start < batch.len() {
        // Each job indexes the window before it, which must not be most of its work.
        let enough = JOB_WORK.max(batch.work(batch.earliest_source(start)..start) / 2);
        let mut ends = start + 1..batch.len();
        let end = ends.find(|&end| batch.work(start..end) >= enough);
        let end = end.unwrap_or(batch.len());
        jobs.push(start..end);
        start = end;
    }
    jobs
}

/// `limits`, with no more threads than keep the searches within half of the memory.
fn limits_of_search(batch: &Batch, jobs: &[Range<usize>], limits: Limits) -> Limits {
    let linked = jobs
        .iter()
        .map(|job| batch.work(batch.earliest_source(job.start)..job.end));
    let job_bytes = linked.fold(1, usize::max) as u64 * SEARCH_BYTES;
    let threads = limits.max_memory() / 2 / job_bytes;
    if threads >= jobs.len() as u64 {
        return limits;
    }
    limits.with_max_threads(limits.max_threads().min(threads as usize))
}

fn run_jobs<T: Default + Send>(
    jobs: Vec<Range<usize>>,
    limits: Limits,
    work: impl Fn(Range<usize>, &mut T) + Sync,
) -> Vec<T> {
    let mut outputs: Vec<T> = jobs.iter().map(|_| T::default()).collect();
    let pairs = jobs.into_iter().zip(&mut outputs);
    for_each_parallel(pairs, limits, |(lists, output)| work(lists, output));
    outputs
}
