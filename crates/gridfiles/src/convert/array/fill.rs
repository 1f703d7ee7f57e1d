use std::ops::Range;

use super::{BLOCK_BYTES, Visit};
use crate::convert::Result;
use crate::convert::number::DType;

/// Makes the dense blocks of a range from entries in increasing order, with zeros between them.
pub(in crate::convert) struct Filler<'v> {
    /// What has not been handed on.
    range: Range<u64>,
    size: usize,
    block_len: u64,
    block: Vec<u8>,
    visit: Visit<'v>,
}

impl<'v> Filler<'v> {
    pub(in crate::convert) fn new(range: Range<u64>, dtype: DType, visit: Visit<'v>) -> Self {
        let (size, block_len) = (
            dtype.size(),
            (BLOCK_BYTES / dtype.size()).min(range.end - range.start),
        );
        Self {
            range,
            size: size as usize,
            block_len,
            block: vec![0; (block_len * size) as usize],
            visit,
        }
    }

    /// An entry outside the range is passed over.
    #[inline]
    pub(in crate::convert) fn put(&mut self, position: u64, element: &[u8]) -> Result {
        if self.range.contains(&position) {
            while position - self.range.start >= self.block_len {
                self.hand_on()?;
            }
            self.block[(position - self.range.start) as usize * self.size..][..self.size]
                .copy_from_slice(element);
        }
        Ok(())
    }

    pub(in crate::convert) fn finish(mut self) -> Result {
        while !self.range.is_empty() {
            self.hand_on()?;
        }
        Ok(())
    }

    fn hand_on(&mut self) -> Result {
        let len = self.block_len.min(self.range.end - self.range.start);
        (self.visit)(&self.block[..len as usize * self.size])?;
        self.range.start += len;
        self.block.fill(0);
        Ok(())
    }
}
