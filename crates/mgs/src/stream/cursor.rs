//! Reads the parts that records are made of: copies, gaps, intervals, single ids, mixed bodies.
//!
//! Numbers are under 2^62 and ids under 2^40, so no sum here can wrap. Inlining is forced on the
//! common parts: with three callers the compiler gives it up, and a walk takes a fifth longer.

use super::format::{BLOCK_COUNT_BITS, LONG_BLOCK_COUNT};
use crate::bits::BitReader;
use crate::layout::HEADER_LEN;
use crate::{Error, Id, fibonacci};

/// Why a record does not decode. It is small, as every step of the hot path can return it.
#[derive(Clone, Copy)]
pub(super) enum Fault {
    BodyType,
    Number,
    Distance,
    Position,
    IdRange,
    Repeat,
    Sections,
    Split,
    Memory,
}

/// How a copy says how far back its source is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Distance {
    /// As a Fibonacci code.
    Number,
    /// As `base` plus a number of `bits` bits.
    Fixed { bits: u32, base: u64 },
}

/// How a copy selects positions of its source.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Selection {
    Bitmap,
    TakeBlocks,
    SkipBlocks,
}

/// How the single ids of an intervals body are encoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Singles {
    /// In one rising sequence.
    Rising,
    /// With the left/right split: those below the vertex, then the others.
    Split,
    /// With the split, and gaps that do not have 1 added.
    TightSplit,
}

/// What a later interval's start is counted from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum IntervalBase {
    PreviousEnd,
    PreviousStart,
}

/// A position in a stream, with the vertex whose record it is in.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub(super) bits: BitReader<'a>,
    pub(super) vertex: u64,
    /// The largest id. In CG, ids and `vertex` count within a cluster.
    pub(super) vertex_count: u64,
}

impl Cursor<'_> {
    #[inline(always)]
    pub(super) fn number(&mut self) -> Result<u64, Fault> {
        fibonacci::read(&mut self.bits).ok_or(Fault::Number)
    }

    #[inline]
    pub(super) fn check_id(&self, id: u64) -> Result<u64, Fault> {
        if id.wrapping_sub(1) < self.vertex_count {
            Ok(id)
        } else {
            Err(Fault::IdRange)
        }
    }

    /// The gap from `base`; for the first id, the zigzag offset from the vertex.
    #[inline(always)]
    fn next_id(&mut self, base: Option<u64>) -> Result<u64, Fault> {
        let number = self.number()?;
        let zigzag = number - 1;
        let near = self
            .vertex
            .wrapping_add((zigzag >> 1) ^ (zigzag & 1).wrapping_neg());
        self.check_id(base.map_or(near, |base| base + number))
    }

    #[inline(always)]
    pub(super) fn distance(&mut self, form: Distance) -> Result<u64, Fault> {
        match form {
            Distance::Number => self.number(),
            Distance::Fixed { bits, base } => Ok(base + self.bits.take(bits)),
        }
    }

    #[inline(always)]
    pub(super) fn copy<I: Id>(
        &mut self,
        selection: Selection,
        source: &[I],
        out: &mut Vec<I>,
    ) -> Result<(), Fault> {
        if selection == Selection::Bitmap {
            for &id in source {
                if self.bits.bit() {
                    out.push(id);
                }
            }
            return Ok(());
        }
        let takes_blocks = selection == Selection::TakeBlocks;
        let count = match self.bits.take(BLOCK_COUNT_BITS) {
            LONG_BLOCK_COUNT => self.number()?,
            count => count,
        };
        // The format counts positions from 1; `passed` ids lie before the end of the last block.
        let mut end = 0;
        let mut passed = 0;
        for _ in 0..count {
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

    #[inline(always)]
    pub(super) fn gaps<I: Id>(&mut self, out: &mut Vec<I>) -> Result<(), Fault> {
        let mut previous = None;
        while self.bits.bit() {
            let id = self.next_id(previous)?;
            out.push(I::narrow(id));
            previous = Some(id);
        }
        Ok(())
    }

    /// Reads CG's kind of gaps, whose first id is a plain number, replacing those in `out`.
    pub(super) fn list(&mut self, largest: u64, out: &mut Vec<u64>) -> Result<(), Fault> {
        out.clear();
        let mut id = 0;
        while self.bits.bit() {
            id += self.number()?;
            if id > largest {
                return Err(Fault::IdRange);
            }
            out.push(id);
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn intervals<I: Id>(
        &mut self,
        minimum: u64,
        counted_from: IntervalBase,
        out: &mut Vec<I>,
    ) -> Result<(), Fault> {
        let mut base = None;
        let mut end = 0;
        for _ in 1..self.number()? {
            let start = self.next_id(base)?;
            if start < end {
                return Err(Fault::Repeat);
            }
            end = start + self.number()? - 1 + minimum;
            self.check_id(end - 1)?;
            out.extend((start..end).map(I::narrow));
            base = Some(if counted_from == IntervalBase::PreviousEnd {
                end
            } else {
                start
            });
        }
        Ok(())
    }

    #[inline]
    pub(super) fn singles<I: Id>(&mut self, form: Singles, out: &mut Vec<I>) -> Result<(), Fault> {
        match form {
            Singles::Rising => self.rising_singles(out),
            Singles::Split => self.split_singles(1, out),
            Singles::TightSplit => self.split_singles(0, out),
        }
    }

    fn rising_singles<I: Id>(&mut self, out: &mut Vec<I>) -> Result<(), Fault> {
        let mut previous = None;
        for _ in 1..self.number()? {
            let id = self.next_id(previous.map(|previous| previous - 1))?;
            if Some(id) == previous {
                return Err(Fault::Repeat);
            }
            out.push(I::narrow(id));
            previous = Some(id);
        }
        Ok(())
    }

    /// Each group holds rising offsets from the vertex, whose gaps are stored with `bias` added.
    fn split_singles<I: Id>(&mut self, bias: u64, out: &mut Vec<I>) -> Result<(), Fault> {
        let count = self.number()? - 1;
        if count == 0 {
            return Ok(());
        }
        let below = self.number()? - 1;
        if below > count {
            return Err(Fault::Split);
        }
        let mut offset = 0;
        for _ in 0..below {
            offset = self.next_offset(offset, bias)?;
            out.push(I::narrow(self.check_id(self.vertex.wrapping_sub(offset))?));
        }
        out.reverse();
        offset = 0;
        for _ in below..count {
            offset = self.next_offset(offset, bias)?;
            out.push(I::narrow(self.check_id(self.vertex + offset - 1)?));
        }
        Ok(())
    }

    /// `previous` is 0 before a group's first offset, which is stored as it is.
    fn next_offset(&mut self, previous: u64, bias: u64) -> Result<u64, Fault> {
        let number = self.number()?;
        if previous == 0 {
            Ok(number)
        } else if number == bias {
            Err(Fault::Repeat)
        } else {
            Ok(previous + number - bias)
        }
    }

    pub(super) fn mixed<I: Id>(&mut self, out: &mut Vec<I>) -> Result<(), Fault> {
        let count = self.number()? - 1;
        if count == 0 {
            return Ok(());
        }
        if count > self.vertex_count {
            return Err(Fault::Repeat);
        }
        let has_sections = self.bits.bit();
        let mut previous = self.next_id(None)?;
        out.push(I::narrow(previous));
        let sections = if has_sections { self.number()? } else { 1 };
        for _ in 0..sections {
            let is_single = !has_sections || !self.bits.bit();
            let is_absolute = !is_single && self.bits.bit();
            let items = if has_sections {
                self.number()?
            } else {
                count - 1
            };
            for _ in 0..items {
                let number = self.number()?;
                let len = if is_single { 1 } else { self.number()? };
                let first = if is_absolute {
                    number
                } else {
                    previous + number
                };
                let step = if is_absolute { 1 } else { number };
                if len > count - out.len() as u64 {
                    return Err(Fault::Sections);
                }
                previous = self.check_id(first.saturating_add(step.saturating_mul(len - 1)))?;
                out.extend((0..len).map(|index| I::narrow(first + index * step)));
            }
        }
        if out.len() as u64 != count {
            return Err(Fault::Sections);
        }
        // Only an absolute run can go backwards.
        if !out.is_sorted_by(|a, b| a < b) {
            out.sort();
            if out.windows(2).any(|pair| pair[0] == pair[1]) {
                return Err(Fault::Repeat);
            }
        }
        Ok(())
    }

    /// Where in the file the cursor is.
    pub(super) fn file_offset(&self) -> u64 {
        HEADER_LEN as u64 + self.bits.byte_offset()
    }

    /// Fails unless only the zeros that fill the last byte are left.
    pub(super) fn require_end(&self, vertex_count: u64) -> Result<(), Error> {
        if self.bits.is_at_padding() {
            return Ok(());
        }
        Err(Error::TrailingData {
            vertex_count,
            offset: self.file_offset(),
        })
    }

    /// The error for a fault in `subject`, such as "vertex 7".
    #[cold]
    pub(super) fn describe(&self, fault: Fault, subject: &str) -> Error {
        let cause = match fault {
            Fault::Memory => return Error::Io(std::io::ErrorKind::OutOfMemory.into()),
            Fault::BodyType => "has a body type above 8",
            Fault::Number => "has a number that does not end",
            Fault::Distance => "copies from before the window or the first vertex",
            Fault::Position => "copies a position past the end of its list",
            Fault::IdRange => &format!("has an id outside 1 to {}", self.vertex_count),
            Fault::Repeat => "has an id twice",
            Fault::Sections => "has sections that do not add up to its count",
            Fault::Split => "has more ids below it than it has in all",
        };
        Error::Damaged {
            part: "command stream",
            offset: self.file_offset(),
            cause: format!("{subject} {cause}"),
        }
    }
}
