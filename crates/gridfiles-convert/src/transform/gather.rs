//! Reading scattered elements of an array, and no more of it than need be.

use std::ops::Range;
use std::sync::Arc;

use crate::model::{Array, DType, Lookup, Order, Result, Run, Visit};

/// Elements within so many bytes are read together, as a source may decode a whole block for one.
const NEAR_BYTES: u64 = 1 << 20;

/// The elements of `runs`, end to end. Of a plain array, only their own bytes are touched.
pub(crate) fn gather(array: &Array<'_>, runs: &[Run]) -> Result<Vec<u8>> {
    let size = array.dtype.size() as usize;
    let len: u64 = runs.iter().map(|run| run.len).sum();
    let mut elements = vec![0; len as usize * size];
    match array.lookup() {
        Some(lookup) => lookup.gather(runs, &mut elements)?,
        None => {
            let read = |range, visit: Visit<'_>| array.read(range, visit);
            gather_by_reading(read, size, runs, &mut elements)?;
        }
    }
    Ok(elements)
}

/// Like [`Array::from_blocks`], where threads can share `read` and any range costs about its length.
pub(crate) fn array_of_ranges<'a>(
    dtype: DType,
    shape: Vec<u64>,
    order: Order,
    read: impl Fn(Range<u64>, Visit<'_>) -> Result + Send + Sync + 'a,
) -> Array<'a> {
    let size = dtype.size() as usize;
    let lookup = Arc::new(RangeLookup { read, size });
    let shared = Arc::clone(&lookup);
    let read = move |range, visit: Visit<'_>| (shared.read)(range, visit);
    Array::from_blocks(dtype, shape, order, read).with_lookup(lookup)
}

struct RangeLookup<F> {
    read: F,
    size: usize,
}

impl<F: Fn(Range<u64>, Visit<'_>) -> Result + Send + Sync> Lookup for RangeLookup<F> {
    fn gather(&self, runs: &[Run], out: &mut [u8]) -> Result {
        gather_by_reading(&self.read, self.size, runs, out)
    }
}

fn gather_by_reading(
    read: impl Fn(Range<u64>, Visit<'_>) -> Result,
    size: usize,
    runs: &[Run],
    out: &mut [u8],
) -> Result {
    if let [
        Run {
            first,
            step: 1,
            len: len @ 1..,
        },
    ] = *runs
    {
        let mut filled = 0;
        return read(first..first.saturating_add(len), &mut |block| {
            out[filled..][..block.len()].copy_from_slice(block);
            filled += block.len();
            Ok(())
        });
    }
    // Each position, with its index among all of them.
    let mut wanted: Vec<(u64, usize)> = runs
        .iter()
        .flat_map(|run| run.positions())
        .zip(0..)
        .collect();
    wanted.sort_unstable();
    let are_near = |a: &(u64, usize), b: &(u64, usize)| b.0 - a.0 <= NEAR_BYTES / size as u64;
    for near in wanted.chunk_by(are_near) {
        let mut start = near[0].0;
        let range = start..near[near.len() - 1].0.saturating_add(1);
        let mut rest = near.iter().peekable();
        read(range, &mut |block| {
            let end = start + (block.len() / size) as u64;
            while let Some(&(position, index)) = rest.next_if(|wanted| wanted.0 < end) {
                let element = &block[(position - start) as usize * size..][..size];
                out[index * size..][..size].copy_from_slice(element);
            }
            start = end;
            Ok(())
        })?;
    }
    Ok(())
}
