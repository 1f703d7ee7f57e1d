//! Walks a CS or BG stream, a record at a time, in the memory of one window.

use super::cursor::{Cursor, Fault, IntervalBase, Selection, Singles};
use super::dialect::Dialect;
use super::format::{START_BITS, check_len};
use super::history::History;
use super::record::BodyKind;
use crate::bits::BitReader;
use crate::budget::EntryBudget;
use crate::layout::HEADER_LEN;
use crate::{Error, Id, Limits};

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
    cursor: Cursor<'a>,
    dialect: Dialect,
    is_plain_cs: bool,
    history: History<I>,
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
            dialect,
            is_plain_cs: dialect == Dialect::command_stream(dialect.window),
            history: History::new(dialect.window),
            budget: EntryBudget::new(limits, stream.len()),
        }
    }

    #[inline]
    pub(crate) fn current(&self) -> &[I] {
        self.history.list(self.cursor.vertex)
    }

    /// Decodes the next list, if there is one.
    #[inline(always)]
    pub(crate) fn advance(&mut self) -> Result<bool, Error> {
        if self.cursor.vertex == self.cursor.vertex_count {
            self.cursor.require_end(self.cursor.vertex_count)?;
            return Ok(false);
        }
        self.cursor.vertex += 1;
        let vertex = self.cursor.vertex;
        // The usual dialect gets a copy of the decoder in which its choices are constants.
        let record = if self.is_plain_cs {
            self.read_record(Dialect::command_stream(self.dialect.window))
        } else {
            self.read_other_record()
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

    #[inline(never)]
    fn read_other_record(&mut self) -> Result<usize, Fault> {
        self.read_record(self.dialect)
    }

    #[inline(always)]
    fn read_record(&mut self, dialect: Dialect) -> Result<usize, Fault> {
        let Self {
            cursor, history, ..
        } = self;
        history.start_record();
        let start = dialect
            .starts
            .read(&mut cursor.bits)
            .ok_or(Fault::BodyType)?;
        for _ in 0..start.copies {
            let distance = cursor.distance(dialect.distance)?;
            let selection = read_selection(&mut cursor.bits);
            history.read_copy(cursor, distance, selection)?;
        }
        match start.body {
            BodyKind::None => {}
            BodyKind::Gaps if dialect.counts_gaps => {
                cursor.singles(Singles::Rising, &mut history.residuals)?;
            }
            BodyKind::Gaps => cursor.gaps(&mut history.residuals)?,
            BodyKind::Mixed => cursor.mixed(&mut history.residuals)?,
            BodyKind::Intervals { minimum } => {
                let base = IntervalBase::PreviousEnd;
                history.read_intervals(cursor, minimum, base, dialect.singles)?;
            }
        }
        history.finish_record(cursor.vertex)
    }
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
