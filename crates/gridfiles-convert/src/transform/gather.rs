//! Reading scattered elements of an array, and no more of it than need be.

use crate::model::{Array, Result};

/// Elements within so many bytes are read together, as a source may decode a whole block for one.
const NEAR_BYTES: u64 = 1 << 20;

/// Evenly spaced positions in an array's own order.
#[derive(Clone, Copy)]
pub(crate) struct Run {
    pub(crate) first: u64,
    /// In two's complement, so that adding it can also go back.
    pub(crate) step: u64,
    pub(crate) len: u64,
}

impl Run {
    fn positions(self) -> impl Iterator<Item = u64> {
        (0..self.len).map(move |number| self.first.wrapping_add(number.wrapping_mul(self.step)))
    }
}

/// The elements of `runs`, end to end. Of a plain array, only their own bytes are touched.
pub(crate) fn gather(array: &Array<'_>, runs: &[Run]) -> Result<Vec<u8>> {
    let size = array.dtype.size() as usize;
    let Some((stored, byte_order)) = array.as_bytes() else {
        return gather_by_reading(array, runs);
    };
    let mut picked = Vec::new();
    for run in runs {
        if run.step == 1 {
            picked
                .extend_from_slice(&stored[run.first as usize * size..][..run.len as usize * size]);
            continue;
        }
        for position in run.positions() {
            picked.extend_from_slice(&stored[position as usize * size..][..size]);
        }
    }
    // Reading the bytes as an array puts them in little-endian order.
    let len = (picked.len() / size) as u64;
    let mut elements = Vec::with_capacity(picked.len());
    let vector = Array::from_bytes(array.dtype, vec![len], array.order, picked, byte_order);
    vector.read(0..len, &mut |block| {
        elements.extend_from_slice(block);
        Ok(())
    })?;
    Ok(elements)
}

fn gather_by_reading(array: &Array<'_>, runs: &[Run]) -> Result<Vec<u8>> {
    let size = array.dtype.size() as usize;
    // Each position, with its index among all of them.
    let mut wanted: Vec<(u64, usize)> = runs
        .iter()
        .flat_map(|run| run.positions())
        .zip(0..)
        .collect();
    wanted.sort_unstable();
    let mut elements = vec![0; wanted.len() * size];
    let are_near = |a: &(u64, usize), b: &(u64, usize)| b.0 - a.0 <= NEAR_BYTES / size as u64;
    for near in wanted.chunk_by(are_near) {
        let mut start = near[0].0;
        let range = start..near[near.len() - 1].0.saturating_add(1);
        let mut rest = near.iter().peekable();
        array.read(range, &mut |block| {
            let end = start + (block.len() / size) as u64;
            while let Some(&(position, index)) = rest.next_if(|wanted| wanted.0 < end) {
                let element = &block[(position - start) as usize * size..][..size];
                elements[index * size..][..size].copy_from_slice(element);
            }
            start = end;
            Ok(())
        })?;
    }
    Ok(elements)
}
