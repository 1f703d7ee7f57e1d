//! For sources that can only be read from their start.

use std::ops::Range;

use super::{NUMBER_BLOCK, Visit};
use crate::convert::Result;
use crate::convert::number::{DType, Number};

/// Passes on the part of a sequential reading that lies in a range.
pub(in crate::convert) struct Clip<'v> {
    bytes: Range<u64>,
    passed: u64,
    visit: Visit<'v>,
}

impl<'v> Clip<'v> {
    pub(in crate::convert) fn new(range: Range<u64>, dtype: DType, visit: Visit<'v>) -> Self {
        Self {
            bytes: range.start * dtype.size()..range.end.saturating_mul(dtype.size()),
            passed: 0,
            visit,
        }
    }

    pub(in crate::convert) fn give(&mut self, block: &[u8]) -> Result {
        let within =
            |place: u64| place.saturating_sub(self.passed).min(block.len() as u64) as usize;
        let part = &block[within(self.bytes.start)..within(self.bytes.end)];
        self.passed += block.len() as u64;
        if part.is_empty() {
            Ok(())
        } else {
            (self.visit)(part)
        }
    }

    pub(in crate::convert) fn is_done(&self) -> bool {
        self.passed >= self.bytes.end
    }
}

/// Like [`Clip`], for numbers that come one by one.
pub(in crate::convert) struct Encoder<'v> {
    clip: Clip<'v>,
    dtype: DType,
    numbers: Vec<Number>,
    bytes: Vec<u8>,
}

impl<'v> Encoder<'v> {
    pub(in crate::convert) fn new(range: Range<u64>, dtype: DType, visit: Visit<'v>) -> Self {
        Self {
            clip: Clip::new(range, dtype, visit),
            dtype,
            numbers: Vec::new(),
            bytes: Vec::new(),
        }
    }

    #[inline]
    pub(in crate::convert) fn push(&mut self, number: Number) -> Result {
        self.numbers.push(number);
        if self.numbers.len() == NUMBER_BLOCK {
            self.flush()
        } else {
            Ok(())
        }
    }

    pub(in crate::convert) fn flush(&mut self) -> Result {
        self.bytes.clear();
        Number::encode(self.dtype, &self.numbers, &mut self.bytes);
        self.numbers.clear();
        self.clip.give(&self.bytes)
    }
}
