//! Batches the lists and spreads the search over threads.
//!
//! A record depends only on its own list and the window before it, so how a batch is divided
//! has no effect on the bytes.

use std::io::Write;

use gridfiles_io::support::for_each_parallel;

use super::batch::Batch;
use super::format::START_BITS;
use super::search::Search;
use crate::bits::BitWriter;
use crate::{Error, Id, Limits, Window};

/// Work is counted in entries, and one more for each list.
const BATCH_WORK: usize = 1 << 20;
const JOB_WORK: usize = 1 << 15;

pub(crate) struct Encoder {
    window: usize,
    batch: Batch,
    /// The first lists of the batch are written already, and are there to be copied from.
    encoded: usize,
    bits: BitWriter,
}

impl Encoder {
    pub(crate) fn new(window: Window) -> Self {
        let mut bits = BitWriter::default();
        bits.put(0, START_BITS);
        Self {
            window: window.get(),
            batch: Batch {
                first_vertex: 1,
                ids: Vec::new(),
                starts: vec![0],
            },
            encoded: 0,
            bits,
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
        if new_work >= BATCH_WORK.max(window_work) {
            self.encode_batch(out, limits)?;
        }
        Ok(())
    }

    pub(crate) fn finish(mut self, out: &mut impl Write, limits: Limits) -> Result<(), Error> {
        self.encode_batch(out, limits)?;
        Ok(out.write_all(&self.bits.into_bytes())?)
    }

    fn encode_batch(&mut self, out: &mut impl Write, limits: Limits) -> Result<(), Error> {
        let batch = &self.batch;
        let window = self.window;
        let mut jobs = Vec::new();
        let mut start = self.encoded;
        for end in self.encoded + 1..=batch.len() {
            // Each job indexes the window before it, which must not be most of its work.
            let enough = JOB_WORK.max(batch.work(start.saturating_sub(window)..start) / 2);
            if batch.work(start..end) >= enough || end == batch.len() {
                jobs.push((start..end, BitWriter::default()));
                start = end;
            }
        }
        for_each_parallel(jobs.iter_mut(), limits, |(lists, bits)| {
            Search::encode(batch, lists.clone(), window, bits)
        });
        for (_, bits) in &jobs {
            self.bits.append(bits);
        }
        let before_window = self.batch.len().saturating_sub(window);
        self.batch.drop_first(before_window);
        self.encoded = self.batch.len();
        Ok(self.bits.drain(out)?)
    }
}
