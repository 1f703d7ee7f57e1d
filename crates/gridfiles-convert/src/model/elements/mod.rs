//! The one kind of source that arrays have.
//!
//! A format's reader is one, and so is each transform, which wraps another. A conversion reads its source
//! from start to end. A handle keeps the very same source, and gathers from it.

mod plain;
mod sparse;

use std::ops::Range;

pub(super) use self::plain::Plain;
pub(crate) use self::plain::{make_little_endian, with_constant_size};
pub(super) use self::sparse::Sparse;
use super::{Result, Run, Visit, VisitEntries};

/// Elements within so many bytes are read together, as a source may decode a whole block for one.
const NEAR_BYTES: u64 = 1 << 20;

/// The little-endian elements of an array, in its own order. Any thread can read any of them, as often
/// as it likes.
pub(crate) trait Elements: Send + Sync {
    /// Visits the elements in `range`, which is not empty, in blocks.
    fn read(&self, range: Range<u64>, visit: Visit<'_>) -> Result;

    /// Puts the elements of `runs` end to end in `out`, which starts as zeros. Each has `size` bytes.
    ///
    /// By default, this reads the ranges that they lie in.
    fn gather(&self, runs: &[Run], size: usize, out: &mut [u8]) -> Result {
        if let [
            Run {
                first,
                step: 1,
                len: len @ 1..,
            },
        ] = *runs
        {
            return self.read(first..first + len, &mut filling(out));
        }
        for_each_near(runs, NEAR_BYTES / size as u64, |range, wanted| {
            let mut start = range.start;
            let mut rest = wanted.iter().peekable();
            self.read(range, &mut |block| {
                let end = start + (block.len() / size) as u64;
                while let Some(&(position, index)) = rest.next_if(|wanted| wanted.0 < end) {
                    let element = &block[(position - start) as usize * size..][..size];
                    out[index * size..][..size].copy_from_slice(element);
                }
                start = end;
                Ok(())
            })
        })
    }

    /// Returns true if the source has [entries](Self::read_entries), with zeros between them.
    fn is_sparse(&self) -> bool {
        false
    }

    /// Visits the stored entries of a sparse source: at least those in `range`.
    fn read_entries(&self, _range: Range<u128>, _visit: VisitEntries<'_>) -> Result {
        Ok(())
    }
}

/// A source that is only a function from a range to its blocks.
pub(super) struct Blocks<F>(pub(super) F);

impl<F: Fn(Range<u64>, Visit<'_>) -> Result + Send + Sync> Elements for Blocks<F> {
    fn read(&self, range: Range<u64>, visit: Visit<'_>) -> Result {
        self.0(range, visit)
    }
}

/// A visitor that puts its blocks end to end in `out`.
pub(crate) fn filling(out: &mut [u8]) -> impl FnMut(&[u8]) -> Result {
    let mut filled = 0;
    move |block| {
        out[filled..][..block.len()].copy_from_slice(block);
        filled += block.len();
        Ok(())
    }
}

/// Sorts the positions of `runs`, each with its index among them all. It then visits each group that has
/// no gap wider than `gap`, with the range that the group spans.
fn for_each_near(
    runs: &[Run],
    gap: u64,
    mut visit: impl FnMut(Range<u64>, &[(u64, usize)]) -> Result,
) -> Result {
    let mut wanted: Vec<(u64, usize)> = runs.iter().flat_map(|run| run.iter()).zip(0..).collect();
    wanted.sort_unstable();
    for near in wanted.chunk_by(|one, next| next.0 - one.0 <= gap) {
        visit(near[0].0..near[near.len() - 1].0.saturating_add(1), near)?;
    }
    Ok(())
}
