//! The elements of a sparse array, made from its entries.

use std::ops::Range;

use super::{Elements, for_each_near};
use crate::model::{Result, Run, Visit, VisitEntries, blocks};

/// The entries between two positions that are so near are read, and not sought.
const NEAR_POSITIONS: u64 = 1 << 20;

pub(in crate::model) struct Sparse<F> {
    /// Gives at least the entries in a range of positions.
    pub(in crate::model) read: F,
    /// The bytes of one element.
    pub(in crate::model) size: usize,
}

impl<F: Fn(Range<u128>, VisitEntries<'_>) -> Result + Send + Sync> Elements for Sparse<F> {
    fn read(&self, range: Range<u64>, visit: Visit<'_>) -> Result {
        let size = self.size;
        let wanted = u128::from(range.start)..u128::from(range.end);
        let mut parts = blocks(range, size as u64).peekable();
        let first_len = parts.peek().map_or(0, |part| part.end - part.start);
        let mut block = vec![0; first_len as usize * size];
        let mut hand_on = |part: Range<u64>, block: &mut [u8]| {
            visit(&block[..(part.end - part.start) as usize * size])?;
            block.fill(0);
            Result::<()>::Ok(())
        };
        (self.read)(wanted.clone(), &mut |entries| {
            for (position, value) in entries.iter(size) {
                if !wanted.contains(&position) {
                    continue;
                }
                let position = position as u64;
                while let Some(part) = parts.next_if(|part| part.end <= position) {
                    hand_on(part, &mut block)?;
                }
                let start = parts.peek().map_or(0, |part| part.start);
                block[(position - start) as usize * size..][..size].copy_from_slice(value);
            }
            Ok(())
        })?;
        parts.try_for_each(|part| hand_on(part, &mut block))
    }

    fn gather(&self, runs: &[Run], size: usize, out: &mut [u8]) -> Result {
        for_each_near(runs, NEAR_POSITIONS, |range, wanted| {
            let mut rest = wanted.iter().peekable();
            (self.read)(range.start.into()..range.end.into(), &mut |entries| {
                for (stored, value) in entries.iter(size) {
                    while let Some(&(position, index)) =
                        rest.next_if(|wanted| u128::from(wanted.0) <= stored)
                    {
                        if u128::from(position) == stored {
                            out[index * size..][..size].copy_from_slice(value);
                        }
                    }
                }
                Ok(())
            })
        })
    }

    fn is_sparse(&self) -> bool {
        true
    }

    fn read_entries(&self, range: Range<u128>, visit: VisitEntries<'_>) -> Result {
        (self.read)(range, visit)
    }
}
