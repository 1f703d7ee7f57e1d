//! The tables of offsets that streams have in scheme 1.

use super::fault::Fault;
use super::format::WIDTH_BITS;
use crate::codec::bits::{BitReader, PEEK_BITS};

/// A sampled index has an entry for every so many records, times 1 to 256.
const STEP_UNIT: u64 = 4;
const STEP_BITS: u32 = 8;

/// Numbers of one width in bits.
#[derive(Clone, Copy)]
pub(super) struct Table<'a> {
    first: BitReader<'a>,
    width: u32,
    len: u64,
}

impl<'a> Table<'a> {
    pub(super) fn read_width(bits: &mut BitReader<'_>) -> Result<u32, Fault> {
        let width = bits.take(WIDTH_BITS) as u32;
        (width <= PEEK_BITS).then_some(width).ok_or(Fault::Index)
    }

    /// Moves `bits` past a table of `len` entries.
    pub(super) fn read(bits: &mut BitReader<'a>, width: u32, len: u64) -> Result<Self, Fault> {
        let first = *bits;
        bits.seek(bits.position() + len * u64::from(width));
        if bits.is_overrun() {
            return Err(Fault::Truncated);
        }
        Ok(Self { first, width, len })
    }

    pub(super) fn get(&self, index: u64) -> u64 {
        if self.width == 0 {
            return 0;
        }
        let mut bits = self.first;
        bits.seek(bits.position() + index * u64::from(self.width));
        bits.take(self.width)
    }

    pub(super) fn last(&self) -> u64 {
        self.get(self.len - 1)
    }

    /// Fails unless the entry at `index` is `offset`.
    pub(super) fn require(&self, index: u64, offset: u64) -> Result<(), Fault> {
        (self.get(index) == offset)
            .then_some(())
            .ok_or(Fault::Index)
    }
}

/// Where records start, in bits from the first. Its last entry is their end.
#[derive(Clone, Copy)]
pub(super) struct RecordIndex<'a> {
    table: Table<'a>,
    /// How many records there are to an entry. That is 1 only in a full index.
    step: u64,
    /// The position of the first record.
    pub(super) start: u64,
}

impl<'a> RecordIndex<'a> {
    /// Moves `bits` past the index of so many records.
    pub(super) fn read(bits: &mut BitReader<'a>, records: u64) -> Result<Self, Fault> {
        let is_sampled = bits.bit();
        let step = if is_sampled {
            STEP_UNIT * (bits.take(STEP_BITS) + 1)
        } else {
            1
        };
        let width = Table::read_width(bits)?;
        Ok(Self {
            table: Table::read(bits, width, records.div_ceil(step) + 1)?,
            step,
            start: bits.position(),
        })
    }

    pub(super) fn is_full(&self) -> bool {
        self.step == 1
    }

    /// Fails if the index has another position for this record, which counts from 1.
    #[inline]
    pub(super) fn check(&self, record: u64, position: u64) -> Result<(), Fault> {
        if !(record - 1).is_multiple_of(self.step) {
            return Ok(());
        }
        let offset = position.wrapping_sub(self.start);
        self.table.require((record - 1) / self.step, offset)
    }

    /// Returns true if a full index gives this record no bits.
    pub(super) fn is_empty(&self, record: u64) -> bool {
        self.table.get(record - 1) == self.table.get(record)
    }

    /// How many bits the records take.
    pub(super) fn len(&self) -> u64 {
        self.table.last()
    }
}
