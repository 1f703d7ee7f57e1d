//! A spool of values whose type is not known until the last of them has come.
//!
//! Each block keeps the type that its own values need, and is widened when it is read.

use std::ops::Range;

use super::spool::{Spool, USUAL_SHARE};
use super::{Array, Context, DType, Number, Order, Result, Visit};

pub(crate) struct ValueSpool {
    spool: Spool,
    /// Each block's type, and the positions of its values.
    blocks: Vec<(DType, Range<u64>)>,
}

impl Default for ValueSpool {
    fn default() -> Self {
        Self::new()
    }
}

impl ValueSpool {
    pub(crate) fn new() -> Self {
        Self {
            spool: Spool::new(USUAL_SHARE),
            blocks: Vec::new(),
        }
    }

    pub(crate) fn len(&self) -> u64 {
        self.blocks.last().map_or(0, |(_, positions)| positions.end)
    }

    pub(crate) fn push(&mut self, dtype: DType, bytes: &[u8], cx: &Context) -> Result {
        let start = self.len();
        let end = start + bytes.len() as u64 / dtype.size();
        self.blocks.push((dtype, start..end));
        self.spool.push(bytes, cx)
    }

    pub(crate) fn into_array(self, dtype: DType, shape: Vec<u64>, order: Order) -> Array<'static> {
        Array::from_blocks(dtype, shape, order, move |range, visit| {
            self.read(range, dtype, visit)
        })
    }

    fn read(&self, range: Range<u64>, dtype: DType, visit: Visit<'_>) -> Result {
        let mut buffer = Vec::new();
        let mut widened = Vec::new();
        let first = self
            .blocks
            .partition_point(|(_, positions)| positions.end <= range.start);
        for (index, (own_type, positions)) in self.blocks.iter().enumerate().skip(first) {
            if positions.start >= range.end {
                break;
            }
            let offset = |position: u64| {
                let within = position.clamp(positions.start, positions.end) - positions.start;
                (within * own_type.size()) as usize
            };
            let block = self.spool.get(index, &mut buffer)?;
            let wanted = &block[offset(range.start)..offset(range.end)];
            if *own_type == dtype {
                visit(wanted)?;
            } else {
                Number::convert(wanted, *own_type, dtype, &mut widened);
                visit(&widened)?;
            }
        }
        Ok(())
    }
}
