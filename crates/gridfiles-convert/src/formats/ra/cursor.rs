//! Reading any range of LEB128 numbers or packed bits.

use std::ops::Range;
use std::sync::Mutex;

use rawarray::Blocks;

use crate::model::{Result, Visit, lock, overlap};

/// Reads ranges of an array that can only be decoded forwards.
///
/// It keeps a reader at the start of each block that it has reached, so no range makes it decode
/// from the beginning again.
pub(super) struct Cursor<'a> {
    element_size: u64,
    /// Each reader, after the number of decoded bytes that come before its next block.
    starts: Mutex<Vec<(u64, Blocks<'a>)>>,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(array: &rawarray::Array<'a>) -> Result<Self> {
        Ok(Self {
            element_size: array.element_type().size(),
            starts: Mutex::new(vec![(0, array.blocks()?)]),
        })
    }

    pub(super) fn read(&self, range: Range<u64>, visit: Visit<'_>) -> Result {
        let size = self.element_size;
        let wanted = range.start * size..range.end.saturating_mul(size);
        let (mut start, mut blocks) = self.last_start_up_to(wanted.start);
        while start < wanted.end
            && let Some(block) = blocks.next_block()?
        {
            visit(overlap(block, start, &wanted))?;
            start += block.len() as u64;
            let mut starts = lock(&self.starts);
            if starts.last().is_some_and(|(last, _)| *last < start) {
                starts.push((start, blocks.fork()));
            }
        }
        Ok(())
    }

    fn last_start_up_to(&self, offset: u64) -> (u64, Blocks<'a>) {
        let starts = lock(&self.starts);
        let (start, blocks) = &starts[starts.partition_point(|(start, _)| *start <= offset) - 1];
        (*start, blocks.fork())
    }
}
