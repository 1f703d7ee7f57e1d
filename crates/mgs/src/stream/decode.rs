use std::mem;

use super::record::{BodyKind, Start};
use super::{BLOCK_COUNT_BITS, LONG_BLOCK_COUNT, START_BITS};
use crate::bits::BitReader;
use crate::error::out_of_memory;
use crate::header::HEADER_LEN;
use crate::{Error, Id, Limits, Window, fibonacci};

const SHORTEST_RECORD_BITS: u64 = 3;
/// What a decoded entry counts against [`Limits`].
const ENTRY_BYTES: u64 = size_of::<u64>() as u64;

/// Holds the vertex count against the length, which also bounds how long one list can be.
pub(crate) fn check_start(stream: &[u8], vertex_count: u64) -> Result<(), Error> {
    let needed = (u64::from(START_BITS) + vertex_count * SHORTEST_RECORD_BITS).div_ceil(8);
    if needed > stream.len() as u64 {
        return Err(Error::Truncated {
            part: "command stream",
            needed,
            found: stream.len() as u64,
        });
    }
    match BitReader::new(stream).take(START_BITS) {
        0 => Ok(()),
        found => Err(Error::Field {
            field: "start of the command stream",
            offset: HEADER_LEN as u64,
            found,
            expected: "0",
        }),
    }
}

/// Why a record does not decode. Small, as every step of the hot path can return it.
#[derive(Clone, Copy)]
enum Fault {
    BodyType,
    Number,
    Distance,
    Position,
    IdRange,
    Repeat,
    Sections,
}

pub(crate) struct Decoder<'a, I> {
    cursor: Cursor<'a>,
    /// The list of vertex `v` is at `v` modulo the window.
    recent: Vec<Vec<I>>,
    copied: Vec<I>,
    body: Vec<I>,
    spare: Vec<I>,
    merged: Vec<I>,
    entries: u64,
    limits: Limits,
    stream_len: usize,
}

impl<'a, I: Id> Decoder<'a, I> {
    pub(crate) fn new(stream: &'a [u8], vertex_count: u64, window: Window, limits: Limits) -> Self {
        let mut bits = BitReader::new(stream);
        bits.skip(START_BITS);
        Self {
            cursor: Cursor { bits, vertex: 0, vertex_count },
            recent: vec![Vec::new(); window.get()],
            copied: Vec::new(),
            body: Vec::new(),
            spare: Vec::new(),
            merged: Vec::new(),
            entries: 0,
            limits,
            stream_len: stream.len(),
        }
    }

    #[inline]
    pub(crate) fn current(&self) -> &[I] {
        &self.recent[self.slot(self.cursor.vertex)]
    }

    #[inline]
    fn slot(&self, vertex: u64) -> usize {
        vertex as usize & (self.recent.len() - 1)
    }

    /// Decodes the next list, if there is one.
    pub(crate) fn advance(&mut self) -> Result<bool, Error> {
        let Cursor { bits, vertex, vertex_count } = self.cursor;
        if vertex == vertex_count {
            let trailing = Error::TrailingData {
                vertex_count,
                offset: HEADER_LEN as u64 + bits.byte_offset(),
            };
            return if bits.is_at_padding() { Ok(false) } else { Err(trailing) };
        }
        self.cursor.vertex += 1;
        let outcome = self.read_parts();
        if outcome.is_err() || self.cursor.bits.is_overrun() {
            return Err(self.describe(outcome.err()));
        }
        let len = self.copied.len() + self.body.len();
        self.entries += len as u64;
        self.limits.check_bytes(
            "the decoded lists",
            self.entries.saturating_mul(ENTRY_BYTES),
            self.stream_len,
        )?;

        let slot = self.slot(self.cursor.vertex);
        let list = if self.body.is_empty() {
            &mut self.copied
        } else if self.copied.is_empty() {
            &mut self.body
        } else {
            self.merged.clear();
            self.merged.try_reserve(len).map_err(out_of_memory)?;
            merge(&self.copied, &self.body, &mut self.merged)
                .map_err(|fault| self.describe(Some(fault)))?;
            &mut self.merged
        };
        mem::swap(&mut self.recent[slot], list);
        Ok(true)
    }

    #[inline]
    fn read_parts(&mut self) -> Result<(), Fault> {
        self.copied.clear();
        self.body.clear();
        let start = Start::read(&mut self.cursor.bits).map_err(|_| Fault::BodyType)?;
        if start.copies {
            let distance = self.cursor.number()?;
            if distance > self.recent.len() as u64 || distance >= self.cursor.vertex {
                return Err(Fault::Distance);
            }
            let reference = &self.recent[self.slot(self.cursor.vertex - distance)];
            self.cursor.copy(reference, &mut self.copied)?;
        }
        match start.body {
            BodyKind::None => Ok(()),
            BodyKind::Gaps => self.cursor.gaps(&mut self.body),
            BodyKind::Mixed => self.cursor.mixed(&mut self.body),
            BodyKind::Intervals { minimum } => {
                self.spare.clear();
                self.cursor.intervals(minimum, &mut self.spare)?;
                if self.spare.is_empty() {
                    return self.cursor.singles(&mut self.body);
                }
                self.merged.clear();
                self.cursor.singles(&mut self.merged)?;
                merge(&self.spare, &self.merged, &mut self.body)
            }
        }
    }

    #[cold]
    fn describe(&self, fault: Option<Fault>) -> Error {
        let Cursor { bits, vertex, vertex_count } = self.cursor;
        let offset = HEADER_LEN as u64 + bits.byte_offset();
        let cause = match fault.filter(|_| !bits.is_overrun()) {
            None => return Error::TruncatedList { vertex, offset },
            Some(Fault::BodyType) => "has a body type above 8".to_owned(),
            Some(Fault::Number) => "has a number that does not end".to_owned(),
            Some(Fault::Distance) => "copies from before the window or the first vertex".to_owned(),
            Some(Fault::Position) => "copies a position past the end of its list".to_owned(),
            Some(Fault::IdRange) => format!("has an id outside 1 to {vertex_count}"),
            Some(Fault::Repeat) => "has an id twice".to_owned(),
            Some(Fault::Sections) => "has sections that do not add up to its count".to_owned(),
        };
        Error::Damaged { part: "command stream", offset, cause: format!("vertex {vertex} {cause}") }
    }
}

/// Appends the union of two increasing lists, which must share no id.
#[inline]
fn merge<'a, I: Id>(
    mut first: &'a [I],
    mut second: &'a [I],
    out: &mut Vec<I>,
) -> Result<(), Fault> {
    if first.len() < second.len() {
        mem::swap(&mut first, &mut second);
    }
    for &id in second {
        let smaller = first.iter().take_while(|&&other| other < id).count();
        out.extend_from_slice(&first[..smaller]);
        first = &first[smaller..];
        if first.first() == Some(&id) {
            return Err(Fault::Repeat);
        }
        out.push(id);
    }
    out.extend_from_slice(first);
    Ok(())
}

/// Reads the parts of one record. Numbers are under 2^62 and ids under 2^40, so sums cannot wrap.
#[derive(Clone, Copy)]
struct Cursor<'a> {
    bits: BitReader<'a>,
    vertex: u64,
    vertex_count: u64,
}

impl Cursor<'_> {
    #[inline]
    fn number(&mut self) -> Result<u64, Fault> {
        fibonacci::read(&mut self.bits).ok_or(Fault::Number)
    }

    #[inline]
    fn id(&self, id: u64) -> Result<u64, Fault> {
        if id.wrapping_sub(1) < self.vertex_count { Ok(id) } else { Err(Fault::IdRange) }
    }

    /// The first id of a sequence is told from the vertex, and a later one from the one before.
    #[inline]
    fn next_id(&mut self, previous: Option<u64>) -> Result<u64, Fault> {
        let number = self.number()?;
        let zigzag = number - 1;
        let near = self.vertex.wrapping_add((zigzag >> 1) ^ (zigzag & 1).wrapping_neg());
        self.id(previous.map_or(near, |previous| previous + number))
    }

    #[inline]
    fn copy<I: Id>(&mut self, reference: &[I], out: &mut Vec<I>) -> Result<(), Fault> {
        let takes_blocks = self.bits.bit();
        if takes_blocks && self.bits.bit() {
            out.extend(reference.iter().filter(|_| self.bits.bit()));
            return Ok(());
        }
        let count = match self.bits.take(BLOCK_COUNT_BITS) {
            LONG_BLOCK_COUNT => self.number()?,
            count => count,
        };
        // The format counts positions from 1; `passed` ids lie before the end of the last block.
        let (mut end, mut passed) = (0, 0);
        for _ in 0..count {
            let start = end + self.number()?;
            end = start + self.number()?;
            if end - 1 > reference.len() as u64 {
                return Err(Fault::Position);
            }
            let (block_start, block_end) = (start as usize - 1, end as usize - 1);
            out.extend_from_slice(
                &reference[if takes_blocks { block_start..block_end } else { passed..block_start }],
            );
            passed = block_end;
        }
        if !takes_blocks {
            out.extend_from_slice(&reference[passed..]);
        }
        Ok(())
    }

    #[inline]
    fn gaps<I: Id>(&mut self, out: &mut Vec<I>) -> Result<(), Fault> {
        let mut previous = None;
        while self.bits.bit() {
            let id = self.next_id(previous)?;
            out.push(I::narrow(id));
            previous = Some(id);
        }
        Ok(())
    }

    fn intervals<I: Id>(&mut self, minimum: u64, out: &mut Vec<I>) -> Result<(), Fault> {
        let mut previous_end = None;
        for _ in 1..self.number()? {
            let start = self.next_id(previous_end)?;
            let end = start + self.number()? - 1 + minimum;
            self.id(end - 1)?;
            out.extend((start..end).map(I::narrow));
            previous_end = Some(end);
        }
        Ok(())
    }

    fn singles<I: Id>(&mut self, out: &mut Vec<I>) -> Result<(), Fault> {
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

    fn mixed<I: Id>(&mut self, out: &mut Vec<I>) -> Result<(), Fault> {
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
        for _ in 0..if has_sections { self.number()? } else { 1 } {
            let is_single = !has_sections || !self.bits.bit();
            let is_absolute = !is_single && self.bits.bit();
            for _ in 0..if has_sections { self.number()? } else { count - 1 } {
                let number = self.number()?;
                let len = if is_single { 1 } else { self.number()? };
                let (first, step) =
                    if is_absolute { (number, 1) } else { (previous + number, number) };
                if len > count - out.len() as u64 {
                    return Err(Fault::Sections);
                }
                previous = self.id(first.saturating_add(step.saturating_mul(len - 1)))?;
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
}
