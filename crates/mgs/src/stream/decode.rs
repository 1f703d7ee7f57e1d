//! Walks a CS or BG stream, a record at a time, in the memory of one window.

use super::cursor::{Cursor, Fault, IntervalBase, Selection, Singles};
use super::dialect::Dialect;
use super::format::{START_BITS, check_len};
use super::history::History;
use super::join::{Joiner, Sources};
use super::record::BodyKind;
use crate::bits::BitReader;
use crate::budget::EntryBudget;
use crate::layout::HEADER_LEN;
use crate::part::Part;
use crate::{Error, Id, Limits};

/// The most copies that a record has.
const MAX_COPIES: usize = 2;

/// Checks what can be known of a stream without decoding it.
pub(crate) fn check_start(stream: &[u8], vertex_count: u64) -> Result<(), Error> {
    check_len(stream, START_BITS, vertex_count)?;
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

pub(crate) struct Decoder<'a, I> {
    pub(super) cursor: Cursor<'a>,
    /// The vertex that the walk ends with.
    last: u64,
    /// Where a walk of a part must end, unless that is the end of the stream.
    end_position: Option<u64>,
    dialect: Dialect,
    is_plain_cs: bool,
    history: History<I>,
    joiner: Joiner<I>,
    /// The vertices that the current record copies from, or 0.
    pub(super) copied_from: [u64; MAX_COPIES],
    budget: EntryBudget,
}

impl<'a, I: Id> Decoder<'a, I> {
    pub(crate) fn new(
        stream: &'a [u8],
        vertex_count: u64,
        dialect: Dialect,
        limits: Limits,
    ) -> Self {
        let mut bits = BitReader::new(stream);
        bits.skip(START_BITS);
        Self {
            cursor: Cursor {
                bits,
                vertex: 0,
                vertex_count,
            },
            last: vertex_count,
            end_position: None,
            dialect,
            is_plain_cs: dialect.is_plain_cs(),
            history: History::new(dialect.window),
            joiner: Joiner::new(),
            copied_from: [0; MAX_COPIES],
            budget: EntryBudget::new(limits, stream.len()),
        }
    }

    /// The bit at which the next record starts.
    pub(crate) fn position(&self) -> u64 {
        self.cursor.bits.position()
    }

    /// The lists that the next records may copy from, the latest first.
    pub(crate) fn window(&self) -> Vec<Vec<u64>> {
        let vertices = (1..=self.cursor.vertex).rev();
        let widened = |vertex| {
            self.history
                .get(vertex)
                .iter()
                .map(|&id| id.into())
                .collect()
        };
        vertices
            .take(self.dialect.window.get())
            .map(widened)
            .collect()
    }

    /// Makes a new decoder walk only `part`.
    pub(crate) fn narrow(&mut self, part: &Part) -> Result<(), Error> {
        let window = part.start.lists.min(self.dialect.window.get() as u64);
        if part.window.len() as u64 != window {
            return Err(Error::ForeignPart);
        }
        for (vertex, list) in (1..=part.start.lists).rev().zip(&part.window) {
            let mut list = list.iter().map(|&id| I::narrow(id)).collect();
            self.history.swap_in(vertex, &mut list);
        }
        self.cursor.vertex = part.start.lists;
        if part.start.lists > 0 {
            self.cursor.bits.seek(part.start.data_bits);
        }
        self.last = part.end.lists;
        self.end_position = (!part.is_last()).then_some(part.end.data_bits);
        Ok(())
    }

    #[inline]
    pub(crate) fn current(&self) -> &[I] {
        self.history.get(self.cursor.vertex)
    }

    /// The list of a vertex that the current record copies from.
    pub(super) fn source(&self, vertex: u64) -> &[I] {
        self.history.get(vertex)
    }

    /// Decodes the next list, if there is one.
    #[inline(always)]
    pub(crate) fn advance(&mut self) -> Result<bool, Error> {
        if self.cursor.vertex == self.last {
            self.require_end()?;
            return Ok(false);
        }
        self.cursor.vertex += 1;
        let vertex = self.cursor.vertex;
        // The usual dialect gets a copy of the decoder in which its choices are constants.
        let record = if self.is_plain_cs {
            self.read_list(Dialect::command_stream(self.dialect.window))
        } else {
            self.read_other_list()
        };
        // Past the end the cursor reads zeros, so a cut explains any other fault.
        if self.cursor.bits.is_overrun() {
            return Err(Error::TruncatedList {
                vertex,
                offset: self.cursor.file_offset(),
            });
        }
        match record {
            Ok(len) => self.budget.spend(len)?,
            Err(fault) => return Err(self.cursor.describe(fault, &format!("vertex {vertex}"))),
        }
        Ok(true)
    }

    fn require_end(&self) -> Result<(), Error> {
        match self.end_position {
            None => self.cursor.require_end(self.cursor.vertex_count),
            Some(position) if position == self.position() => Ok(()),
            Some(_) => Err(Error::ForeignPart),
        }
    }

    #[inline(never)]
    fn read_other_list(&mut self) -> Result<usize, Fault> {
        self.read_list(self.dialect)
    }

    #[inline(always)]
    fn read_list(&mut self, dialect: Dialect) -> Result<usize, Fault> {
        let cursor = &mut self.cursor;
        self.copied_from = read_record(cursor, dialect, &mut self.history, &mut self.joiner)?;
        let list = self.joiner.finish_record()?;
        let len = list.len();
        self.history.swap_in(cursor.vertex, list);
        Ok(len)
    }
}

/// Reads the record at `cursor` into `joiner`. Returns the vertices that it copies from, or 0.
#[inline(always)]
pub(super) fn read_record<I: Id>(
    cursor: &mut Cursor<'_>,
    dialect: Dialect,
    sources: &mut impl Sources<I>,
    joiner: &mut Joiner<I>,
) -> Result<[u64; MAX_COPIES], Fault> {
    joiner.start_record();
    let start = dialect
        .starts
        .read(&mut cursor.bits)
        .ok_or(Fault::BodyType)?;
    let mut copied_from = [0; MAX_COPIES];
    for source_vertex in copied_from.iter_mut().take(start.copies.into()) {
        let distance = cursor.distance(dialect.distance)?;
        let selection = read_selection(&mut cursor.bits);
        let source = sources.list(cursor.vertex, distance)?;
        joiner.read_copy(cursor, source, selection)?;
        *source_vertex = cursor.vertex - distance;
    }
    match start.body {
        BodyKind::None => {}
        BodyKind::Gaps if dialect.counts_gaps => {
            cursor.singles(Singles::Rising, &mut joiner.residuals)?;
        }
        BodyKind::Gaps => cursor.gaps(&mut joiner.residuals)?,
        BodyKind::Mixed => cursor.mixed(&mut joiner.residuals)?,
        BodyKind::Intervals { minimum } => {
            let base = IntervalBase::PreviousEnd;
            joiner.read_intervals(cursor, minimum, base, dialect.singles)?;
        }
    }
    Ok(copied_from)
}

#[inline]
fn read_selection(bits: &mut BitReader<'_>) -> Selection {
    if !bits.bit() {
        Selection::SkipBlocks
    } else if bits.bit() {
        Selection::Bitmap
    } else {
        Selection::TakeBlocks
    }
}
