//! Walks a CS or BG stream, a record at a time, in the memory of one window.
//!
//! The limits are checked in an audit, once for many records and at the first that is past them.

use std::ops::Range;
use std::sync::Arc;

use gridfiles_io::support::{Meter, Shortage};

use super::bit_input::BitInput;
use super::coded_input::CodedInput;
use super::cursor::Cursor;
use super::history::History;
use super::input::{Counted, Item, RecordInput};
use super::join::{CopiedFrom, Joiner};
use crate::codec::budget::EntryBudget;
use crate::codec::integer::{Fibonacci, IntegerCode};
use crate::codec::range::Flaw;
use crate::codec::stream::fault::Fault;
use crate::codec::stream::layout::Storage;
use crate::codec::stream::offsets::RecordIndex;
use crate::codec::stream::sections::Sections;
use crate::codec::stream::{Dialect, Stream};
use crate::header::HEADER_LEN;
use crate::{Error, Limits, Part, Window};

/// How many entries are decoded between two audits, at most.
const AUDIT_ENTRIES: u64 = 1 << 18;
/// A walk whose window grows past this first makes sure that the rest is within the limits.
const LARGE_WINDOW_BYTES: u64 = 16 << 20;
/// What an id of the list that is being decoded may take, with the slack of its buffers.
const ID_BYTES: u64 = 16;

/// An id that a range-coded copy leaves out takes time but next to no input, so it counts as a part of an entry.
const SKIPS_PER_ENTRY: u64 = 4;

/// A cursor over each kind of input.
#[derive(Clone)]
enum Records<'a> {
    /// The usual kind gets a copy of the decoder in which its choices are constants.
    Usual(Cursor<BitInput<'a, Fibonacci>>),
    Bits(Cursor<BitInput<'a, IntegerCode>>, Option<RecordIndex<'a>>),
    Coded(Box<CodedRecords<'a>>),
}

#[derive(Clone)]
struct CodedRecords<'a> {
    cursor: Cursor<CodedInput<'a>>,
    sections: Sections<'a>,
    /// The last vertex of the chunk that the cursor is in.
    chunk_end: u64,
}

/// The latest lists, and the buffers for the next.
struct RecentLists<I> {
    history: History<I>,
    joiner: Joiner<I>,
    copied_from: CopiedFrom,
}

impl<I: Item> RecentLists<I> {
    fn new(history: History<I>) -> Self {
        Self {
            history,
            joiner: Joiner::new(),
            copied_from: CopiedFrom::default(),
        }
    }

    /// Reads the list of `vertex`, and returns its length.
    #[inline(always)]
    fn read(
        &mut self,
        cursor: &mut Cursor<impl RecordInput>,
        vertex: u64,
        dialect: Dialect,
    ) -> Result<usize, Fault> {
        cursor.vertex = vertex;
        self.copied_from = self
            .joiner
            .read_record(cursor, dialect, &mut self.history)?;
        let list = self.joiner.finish_record(&cursor.input)?;
        let len = list.len();
        self.history.swap_in(vertex, list);
        Ok(len)
    }

    fn add_empty(&mut self, vertex: u64) {
        self.copied_from = CopiedFrom::default();
        self.joiner.start_record();
        self.history.swap_in(vertex, &mut self.joiner.residuals);
    }
}

pub(crate) struct Decoder<'a, I> {
    stream: Arc<Stream<'a>>,
    window: Window,
    records: Records<'a>,
    lists: RecentLists<I>,
    /// The vertex of the current list.
    pub(super) vertex: u64,
    /// The vertex that the walk ends with.
    last: u64,
    /// Where a walk of a part must end, unless that is the end of the stream.
    end_position: Option<u64>,
    /// The entries since the last audit, and how many there may be before the next.
    unaudited: u64,
    allowance: u64,
    /// What skipped ids have counted as, since this was last reset.
    pub(super) skipped: u64,
    budget: EntryBudget,
    meter: Meter,
    limits: Limits,
    has_counted_ahead: bool,
}

impl<'a, I: Item> Decoder<'a, I> {
    pub(crate) fn new(stream: Arc<Stream<'a>>, limits: Limits) -> Self {
        let count = stream.vertex_count;
        let records = match &stream.storage {
            Storage::Bits(stored) if stream.is_usual() => {
                let input = BitInput {
                    bits: stored.bits,
                    code: Fibonacci,
                };
                Records::Usual(Cursor::new(input, count))
            }
            Storage::Bits(stored) => {
                let input = BitInput {
                    bits: stored.bits,
                    code: stored.code,
                };
                Records::Bits(Cursor::new(input, count), stored.index)
            }
            Storage::Coded(sections) => Records::Coded(Box::new(CodedRecords {
                cursor: Cursor::new(CodedInput::empty(), count),
                sections: sections.clone(),
                chunk_end: 0,
            })),
        };
        let window = stream.dialect.window;
        let mut decoder = Self {
            window,
            records,
            lists: RecentLists::new(History::new(window)),
            vertex: 0,
            last: count,
            end_position: None,
            unaudited: 0,
            allowance: 0,
            skipped: 0,
            budget: EntryBudget::new(limits, stream.len),
            meter: Meter::new("the lists of the window", limits),
            limits,
            has_counted_ahead: false,
            stream,
        };
        decoder.renew_allowance();
        decoder
    }

    /// Goes on with these `lists`, which count from 0. The stream must
    /// [start afresh](Stream::starts_afresh) at the first, and a chunk must end with the last.
    pub(super) fn move_to_chunks(&mut self, lists: Range<u64>) {
        self.vertex = lists.start;
        self.last = lists.end;
    }

    /// The bit at which the next record starts. A range-coded stream has none.
    pub(super) fn position(&self) -> u64 {
        match &self.records {
            Records::Usual(cursor) => cursor.input.bits.position(),
            Records::Bits(cursor, _) => cursor.input.bits.position(),
            Records::Coded(_) => 0,
        }
    }

    /// Returns true if a part can start after so many `lists`.
    fn is_boundary(&self, lists: u64) -> bool {
        let sections = self.stream.sections();
        sections.is_none_or(|sections| lists.is_multiple_of(sections.chunk_len))
    }

    /// What a part needs to start with the next record, if one can: the record's position, and the
    /// lists that may be copied from, the latest first.
    pub(crate) fn checkpoint(&self) -> Option<(u64, Vec<Vec<u64>>)> {
        if !self.is_boundary(self.vertex) {
            return None;
        }
        let mut window = Vec::new();
        if !self.stream.starts_afresh(self.vertex) {
            for vertex in (1..=self.vertex).rev().take(self.window.get()) {
                window.push(self.source(vertex).iter().map(|id| id.get()).collect());
            }
        }
        Some((self.position(), window))
    }

    /// Makes a new decoder walk only `part`.
    pub(crate) fn narrow(&mut self, part: &Part) -> Result<(), Error> {
        let start = part.start.lists;
        let has_window = part.window.len() as u64 == start.min(self.window.get() as u64);
        let needs_none = part.window.is_empty() && self.stream.starts_afresh(start);
        let can_end = part.is_last() || self.is_boundary(part.end.lists);
        if !(has_window || needs_none) || !self.is_boundary(start) || !can_end {
            return Err(Error::ForeignPart);
        }
        for (vertex, list) in (1..=start).rev().zip(&part.window) {
            let mut list = list.iter().map(|&id| I::new(id)).collect();
            self.lists.history.swap_in(vertex, &mut list);
        }
        match &mut self.records {
            Records::Usual(cursor) if start > 0 => cursor.input.bits.seek(part.start.data_bits),
            Records::Bits(cursor, _) if start > 0 => cursor.input.bits.seek(part.start.data_bits),
            _ => {}
        }
        self.vertex = start;
        self.last = part.end.lists;
        self.end_position = (!part.is_last()).then_some(part.end.data_bits);
        Ok(())
    }

    #[inline]
    pub(crate) fn current(&self) -> &[I] {
        self.lists.history.get(self.vertex)
    }

    /// The vertices that the current record copies from, or 0.
    pub(super) fn copied_from(&self) -> CopiedFrom {
        self.lists.copied_from
    }

    /// The list of a vertex that the current record copies from.
    pub(super) fn source(&self, vertex: u64) -> &[I] {
        self.lists.history.get(vertex)
    }

    /// Decodes the next list, if there is one.
    #[inline(always)]
    pub(crate) fn advance(&mut self) -> Result<bool, Error> {
        if self.vertex == self.last {
            self.require_end()?;
            return Ok(false);
        }
        self.vertex += 1;
        let record = if let Records::Usual(cursor) = &mut self.records {
            let dialect = Dialect::command_stream(self.window);
            let record = self.lists.read(cursor, self.vertex, dialect);
            cursor.input.check(record)
        } else {
            self.read_other_record()
        };
        match record {
            Ok(len) => self.unaudited += len as u64,
            Err(fault) => return Err(self.describe(fault)),
        }
        if self.unaudited > self.allowance {
            self.audit()?;
        }
        Ok(true)
    }

    #[inline(never)]
    fn read_other_record(&mut self) -> Result<usize, Fault> {
        let vertex = self.vertex;
        let dialect = self.stream.dialect;
        match &mut self.records {
            Records::Usual(_) => unreachable!("`advance` reads these itself"),
            Records::Bits(cursor, index) => {
                if let Some(index) = index {
                    let bits = cursor.input.bits;
                    index.check(vertex, bits.position())?;
                    // The entry after the last vertex's counts the padding, so it is never equal.
                    let is_padding =
                        vertex == cursor.vertex_count && bits.is_at_padding_from(index.start);
                    if index.is_full() && (index.is_empty(vertex) || is_padding) {
                        self.lists.add_empty(vertex);
                        return Ok(0);
                    }
                }
                let record = self.lists.read(cursor, vertex, dialect);
                cursor.input.check(record)
            }
            Records::Coded(coded) => {
                if vertex > coded.chunk_end {
                    coded.cursor.input.require_end()?;
                    let chunk = (vertex - 1) / coded.sections.chunk_len;
                    coded.cursor.input = CodedInput::new(&coded.sections, chunk)?;
                    coded.chunk_end = (chunk + 1) * coded.sections.chunk_len;
                }
                let record = self.lists.read(&mut coded.cursor, vertex, dialect);
                let skipped = std::mem::take(&mut coded.cursor.input.skipped) / SKIPS_PER_ENTRY;
                self.unaudited += skipped;
                self.skipped += skipped;
                coded.cursor.input.check(record)
            }
        }
    }

    fn require_end(&mut self) -> Result<(), Error> {
        let vertex_count = self.stream.vertex_count;
        let (bits, index) = match &mut self.records {
            Records::Usual(cursor) => (cursor.input.bits, None),
            Records::Bits(cursor, index) => (cursor.input.bits, *index),
            Records::Coded(coded) => {
                let outcome = coded.require_end();
                return outcome.map_err(|fault| self.describe(fault));
            }
        };
        if let Some(position) = self.end_position {
            return (position == bits.position())
                .then_some(())
                .ok_or(Error::ForeignPart);
        }
        let start = index.map_or(0, |index| index.start);
        let len = bits.position().saturating_sub(start).next_multiple_of(8);
        if (start + len).div_ceil(8) > self.stream.len as u64 {
            return Err(self.describe(Fault::Truncated));
        }
        if !bits.is_at_padding_from(start) {
            return Err(Error::TrailingData {
                vertex_count,
                offset: self.file_offset(),
            });
        }
        if index.is_some_and(|index| index.len() != len) {
            let subject = "the end of the last record";
            return Err(Fault::Index.describe(subject, vertex_count, self.file_offset()));
        }
        Ok(())
    }

    #[cold]
    fn audit(&mut self) -> Result<(), Error> {
        self.budget.spend(std::mem::take(&mut self.unaudited))?;
        self.renew_allowance();
        let window_bytes = self.lists.history.trim(self.vertex);
        if window_bytes > LARGE_WINDOW_BYTES && !self.has_counted_ahead {
            self.has_counted_ahead = true;
            self.count_ahead()?;
        }
        self.meter.set(window_bytes).map_err(Shortage::into_error)
    }

    fn renew_allowance(&mut self) {
        self.allowance = self.budget.left().min(AUDIT_ENTRIES);
        if let Records::Coded(coded) = &mut self.records {
            coded.cursor.room = self.budget.left().min(self.limits.max_memory() / ID_BYTES);
        }
    }

    /// Fails if the rest of the walk is past the limits. It decodes only the lists' lengths, which
    /// takes no memory. Any other fault is left to the walk.
    fn count_ahead(&self) -> Result<(), Error> {
        let mut counter = Decoder::<Counted> {
            records: self.records.clone(),
            lists: RecentLists::new(self.lists.history.counted()),
            budget: self.budget.clone(),
            vertex: self.vertex,
            last: self.last,
            ..Decoder::new(Arc::clone(&self.stream), self.limits)
        };
        counter.renew_allowance();
        loop {
            match counter.advance() {
                Ok(true) => {}
                Err(error @ Error::Limit(_)) => return Err(error),
                Ok(false) | Err(_) => return Ok(()),
            }
        }
    }

    fn file_offset(&self) -> u64 {
        match &self.records {
            Records::Usual(cursor) => cursor.input.file_offset(),
            Records::Bits(cursor, _) => cursor.input.file_offset(),
            Records::Coded(coded) => coded.cursor.input.file_offset(&coded.sections),
        }
    }

    #[cold]
    fn describe(&mut self, fault: Fault) -> Error {
        let vertex = self.vertex;
        let offset = self.file_offset();
        if let (Fault::TooLong, Records::Coded(coded)) = (fault, &self.records) {
            let ids = coded.cursor.room + 1;
            let within_limits = self.budget.spend(ids).and_then(|()| {
                let bytes = ids.saturating_mul(ID_BYTES);
                self.meter.set(bytes).map_err(Shortage::into_error)
            });
            if let Err(error) = within_limits {
                return error;
            }
        }
        let is_at_file_end = offset == (HEADER_LEN + self.stream.len) as u64;
        match fault {
            Fault::Truncated => Error::TruncatedList { vertex, offset },
            Fault::Coder(Flaw::Short) if is_at_file_end => Error::TruncatedList { vertex, offset },
            _ => fault.describe(
                &format!("vertex {vertex}"),
                self.stream.vertex_count,
                offset,
            ),
        }
    }
}

impl CodedRecords<'_> {
    fn require_end(&mut self) -> Result<(), Fault> {
        // A graph without vertices has one chunk in scheme 0, which no record has started.
        if self.cursor.vertex_count == 0 && self.sections.chunk_count > 0 {
            self.cursor.input = CodedInput::new(&self.sections, 0)?;
        }
        self.cursor.input.require_end()
    }
}
