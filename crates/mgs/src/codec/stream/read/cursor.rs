//! Reads the parts that bodies are made of: gaps, intervals, single ids and mixed sections.
//!
//! Numbers are under 2^62 and ids under 2^40, so no sum here can wrap. Inlining is forced on the
//! common parts: with three callers the compiler gives it up, and a walk takes a fifth longer.

use super::input::{Input, Item};
use crate::codec::stream::fault::Fault;
use crate::codec::stream::record::{IntervalBase, Singles};

/// An input, with the vertex whose record it is in.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<S> {
    pub(crate) input: S,
    pub(crate) vertex: u64,
    /// The largest id. In CG, ids and `vertex` count within a cluster.
    pub(crate) vertex_count: u64,
    /// The most ids that the limits allow a range-coded body.
    pub(crate) room: u64,
    /// The vertex and the largest id as the body counts them, which may be in ranks.
    origin: u64,
    largest: u64,
}

impl<S: Input> Cursor<S> {
    pub(crate) fn new(input: S, vertex_count: u64) -> Self {
        Self {
            input,
            vertex: 0,
            vertex_count,
            room: u64::MAX,
            origin: 0,
            largest: 0,
        }
    }

    /// Comes before each body, with the ids that the record has copied.
    #[inline(always)]
    pub(crate) fn start_body<I: Item>(&mut self, copied: &[I]) {
        self.input.start_body();
        self.origin = self.vertex;
        self.largest = self.vertex_count;
        if !self.input.is_range_coded() {
            return;
        }
        if I::HAS_VALUE {
            self.origin -= copied.partition_point(|id| id.get() < self.vertex) as u64;
            self.largest -= copied.len() as u64;
        } else {
            // Without the ids, the vertex's rank is unknown. Every value may then be too high.
            self.largest += copied.len() as u64;
        }
    }

    #[inline(always)]
    fn number(&mut self) -> Result<u64, Fault> {
        self.input.number()
    }

    /// Makes room for `count` more ids. A stream of bits is too short to need a check.
    #[inline(always)]
    fn reserve<I>(&self, out: &mut Vec<I>, count: u64) -> Result<(), Fault> {
        if !self.input.is_range_coded() {
            return Ok(());
        }
        if out.len() as u64 + count > self.room {
            return Err(Fault::TooLong);
        }
        let count = usize::try_from(count).map_err(|_| Fault::Memory)?;
        out.try_reserve(count).map_err(|_| Fault::Memory)
    }

    #[inline(always)]
    fn push<I: Item>(&self, out: &mut Vec<I>, id: u64) -> Result<(), Fault> {
        self.reserve(out, 1)?;
        out.push(I::new(id));
        Ok(())
    }

    #[inline]
    fn check_id(&self, id: u64) -> Result<u64, Fault> {
        if id.wrapping_sub(1) < self.largest {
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
            .origin
            .wrapping_add((zigzag >> 1) ^ (zigzag & 1).wrapping_neg());
        self.check_id(base.map_or(near, |base| base + number))
    }

    #[inline(always)]
    pub(crate) fn gaps<I: Item>(&mut self, out: &mut Vec<I>) -> Result<(), Fault> {
        let mut previous = None;
        while self.input.flag() {
            let id = self.next_id(previous)?;
            self.push(out, id)?;
            previous = Some(id);
        }
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn intervals<I: Item>(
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
            self.reserve(out, end - start)?;
            out.extend((start..end).map(I::new));
            base = Some(if counted_from == IntervalBase::PreviousEnd {
                end
            } else {
                start
            });
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn singles<I: Item>(
        &mut self,
        form: Singles,
        out: &mut Vec<I>,
    ) -> Result<(), Fault> {
        match form {
            Singles::Rising => self.rising_singles(out),
            Singles::Split => self.split_singles(1, out),
            Singles::TightSplit => self.split_singles(0, out),
        }
    }

    fn rising_singles<I: Item>(&mut self, out: &mut Vec<I>) -> Result<(), Fault> {
        let mut previous = None;
        for _ in 1..self.number()? {
            let id = self.next_id(previous.map(|previous| previous - 1))?;
            if Some(id) == previous {
                return Err(Fault::Repeat);
            }
            self.push(out, id)?;
            previous = Some(id);
        }
        Ok(())
    }

    /// Each group holds rising offsets from the vertex, whose gaps are stored with `bias` added.
    fn split_singles<I: Item>(&mut self, bias: u64, out: &mut Vec<I>) -> Result<(), Fault> {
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
            self.push(out, self.check_id(self.origin.wrapping_sub(offset))?)?;
        }
        out.reverse();
        offset = 0;
        for _ in below..count {
            offset = self.next_offset(offset, bias)?;
            self.push(out, self.check_id(self.origin + offset - 1)?)?;
        }
        Ok(())
    }

    /// `previous` is 0 before a group's first offset, which is stored as it is.
    #[inline(always)]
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

    pub(crate) fn mixed<I: Item>(&mut self, out: &mut Vec<I>) -> Result<(), Fault> {
        let count = self.number()? - 1;
        if count == 0 {
            return Ok(());
        }
        if count > self.largest {
            return Err(Fault::Repeat);
        }
        let has_sections = self.input.flag();
        let mut previous = self.next_id(None)?;
        self.push(out, previous)?;
        let sections = if has_sections { self.number()? } else { 1 };
        for _ in 0..sections {
            let is_single = !has_sections || !self.input.flag();
            let is_absolute = !is_single && self.input.flag();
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
                self.reserve(out, len)?;
                out.extend((0..len).map(|index| I::new(first + index * step)));
            }
        }
        if out.len() as u64 != count {
            return Err(Fault::Sections);
        }
        // Only an absolute run can go backwards.
        if I::HAS_VALUE && !out.is_sorted_by(|a, b| a < b) {
            out.sort();
            if out.windows(2).any(|pair| pair[0] == pair[1]) {
                return Err(Fault::Repeat);
            }
        }
        Ok(())
    }
}
