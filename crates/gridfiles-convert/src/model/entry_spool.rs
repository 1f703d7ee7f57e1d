//! A spool of a sparse array's entries, from which any range can be read without the others.

use std::ops::Range;

use super::spool::{Spool, USUAL_SHARE};
use super::{Array, Context, Entries, Result, VisitEntries};

const POSITION_BYTES: usize = size_of::<u128>();

pub(crate) struct EntrySpool {
    /// Each block has its positions, and then its values.
    spool: Spool,
    /// The positions that each block spans.
    spans: Vec<Range<u128>>,
    value_size: usize,
}

impl EntrySpool {
    /// Reads all the entries of `array`.
    pub(crate) fn of(array: &Array<'_>, cx: &Context) -> Result<Self> {
        let mut spool = Spool::new(USUAL_SHARE);
        let mut spans = Vec::new();
        let value_size = array.dtype.size() as usize;
        array.read_entries(0..u128::MAX, &mut |entries| {
            cx.check_stop()?;
            let positions: Vec<u128> = entries.iter(value_size).map(|entry| entry.0).collect();
            let values = entries.values.chunks(Entries::BLOCK * value_size);
            for (positions, values) in positions.chunks(Entries::BLOCK).zip(values) {
                spans.push(positions[0]..positions[positions.len() - 1] + 1);
                spool.push(&[bytemuck::cast_slice(positions), values].concat(), cx)?;
            }
            Ok(())
        })?;
        Ok(Self {
            spool,
            spans,
            value_size,
        })
    }

    /// Gives at least the entries in `range`.
    pub(crate) fn read(&self, range: Range<u128>, visit: VisitEntries<'_>) -> Result {
        let first = self.spans.partition_point(|span| span.end <= range.start);
        let end = self.spans.partition_point(|span| span.start < range.end);
        let mut buffer = Vec::new();
        let mut entries = Entries::default();
        for index in first..end {
            let block = self.spool.get(index, &mut buffer)?;
            let count = block.len() / (POSITION_BYTES + self.value_size);
            let (positions, values) = block.split_at(count * POSITION_BYTES);
            for position in positions.as_chunks().0 {
                entries.push_position(u128::from_ne_bytes(*position));
            }
            entries.values.extend_from_slice(values);
            entries.flush(visit)?;
        }
        Ok(())
    }
}
