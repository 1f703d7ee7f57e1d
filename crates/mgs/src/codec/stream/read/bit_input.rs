//! The numbers of records, from one stream of bits.

use super::input::{Input, Item, RecordInput};
use crate::codec::bits::BitReader;
use crate::codec::integer::NumberCode;
use crate::codec::stream::fault::Fault;
use crate::codec::stream::format::{BLOCK_COUNT_BITS, LONG_BLOCK_COUNT};
use crate::codec::stream::record::{CopyCode, Distance, Start, StartCode};
use crate::header::HEADER_LEN;

#[derive(Clone, Copy)]
pub(crate) struct BitInput<'a, C> {
    pub(crate) bits: BitReader<'a>,
    pub(crate) code: C,
}

/// How a copy selects positions of its source.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Selection {
    Bitmap,
    TakeBlocks,
    SkipBlocks,
}

impl<C: NumberCode> BitInput<'_, C> {
    /// Where in the file the input is.
    pub(crate) fn file_offset(&self) -> u64 {
        HEADER_LEN as u64 + self.bits.byte_offset()
    }

    /// Past the end the input reads zeros, so a truncation explains any other fault.
    #[inline(always)]
    pub(super) fn check<T>(&self, outcome: Result<T, Fault>) -> Result<T, Fault> {
        if self.bits.is_overrun() {
            return Err(Fault::Truncated);
        }
        outcome
    }

    #[inline(always)]
    fn small_count(&mut self) -> Result<u64, Fault> {
        match self.bits.take(BLOCK_COUNT_BITS) {
            LONG_BLOCK_COUNT => self.number(),
            count => Ok(count),
        }
    }

    #[inline(always)]
    fn copy_bitmap<I: Item>(&mut self, source: &[I], out: &mut Vec<I>) {
        for &id in source {
            if self.bits.bit() {
                out.push(id);
            }
        }
    }

    #[inline(always)]
    fn copy_blocks<I: Item>(
        &mut self,
        takes_blocks: bool,
        source: &[I],
        out: &mut Vec<I>,
    ) -> Result<(), Fault> {
        // The format counts positions from 1; `passed` ids lie before the end of the last block.
        let mut end = 0;
        let mut passed = 0;
        for _ in 0..self.small_count()? {
            let start = end + self.number()?;
            end = start + self.number()?;
            if end - 1 > source.len() as u64 {
                return Err(Fault::Position);
            }
            let block = start as usize - 1..end as usize - 1;
            let copied = if takes_blocks {
                block.clone()
            } else {
                passed..block.start
            };
            out.extend_from_slice(&source[copied]);
            passed = block.end;
        }
        if !takes_blocks {
            out.extend_from_slice(&source[passed..]);
        }
        Ok(())
    }

    /// The runs are taken and left out in turn.
    #[inline(never)]
    fn copy_runs<I: Item>(&mut self, source: &[I], out: &mut Vec<I>) -> Result<(), Fault> {
        if self.small_count()? != source.len() as u64 {
            return Err(Fault::Runs);
        }
        if source.is_empty() || self.bits.bit() {
            self.copy_bitmap(source, out);
            return Ok(());
        }
        let mut rest = source;
        for index in 0..self.number()? - 1 {
            let len = usize::try_from(self.number()? - 1).map_err(|_| Fault::Position)?;
            let run;
            (run, rest) = rest.split_at_checked(len).ok_or(Fault::Position)?;
            if index % 2 == 0 {
                out.extend_from_slice(run);
            }
        }
        rest.is_empty().then_some(()).ok_or(Fault::Runs)
    }
}

impl<C: NumberCode> Input for BitInput<'_, C> {
    #[inline(always)]
    fn is_range_coded(&self) -> bool {
        false
    }

    #[inline(always)]
    fn number(&mut self) -> Result<u64, Fault> {
        self.code.read(&mut self.bits).ok_or(Fault::Number)
    }

    #[inline(always)]
    fn flag(&mut self) -> bool {
        self.bits.bit()
    }

    #[inline(always)]
    fn copy<I: Item>(
        &mut self,
        code: CopyCode,
        source: &[I],
        out: &mut Vec<I>,
    ) -> Result<(), Fault> {
        let selection = match code {
            CopyCode::Runs => return self.copy_runs(source, out),
            CopyCode::Stream if !self.bits.bit() => Selection::SkipBlocks,
            CopyCode::Stream if self.bits.bit() => Selection::Bitmap,
            CopyCode::Stream => Selection::TakeBlocks,
            CopyCode::Clustered if self.bits.bit() => Selection::Bitmap,
            CopyCode::Clustered if self.bits.bit() => Selection::SkipBlocks,
            CopyCode::Clustered => Selection::TakeBlocks,
        };
        if selection == Selection::Bitmap {
            self.copy_bitmap(source, out);
            return Ok(());
        }
        self.copy_blocks(selection == Selection::TakeBlocks, source, out)
    }
}

impl<C: NumberCode> RecordInput for BitInput<'_, C> {
    #[inline(always)]
    fn start(&mut self, code: StartCode) -> Result<Start, Fault> {
        code.read(&mut self.bits).ok_or(Fault::BodyType)
    }

    #[inline(always)]
    fn distance(&mut self, form: Distance) -> Result<u64, Fault> {
        match form {
            Distance::Number => self.number(),
            Distance::Fixed { bits, base } => Ok(base + self.bits.take(bits)),
        }
    }
}
