//! The text as rows of cells.

use std::cell::Cell;
use std::io::{self, BufRead, BufReader, Read};

use csv::{ReaderBuilder, StringRecord};
use gridfiles_io::support::Text;

use super::cell::is_number;
use crate::Limits;
use crate::convert::context::Context;
use crate::convert::text::{self, BUFFER_BYTES, Lines};
use crate::convert::{Error, Result};

/// A last row, put after the text. If it does not come out as one, a quote has swallowed it.
const SENTINEL: &str = "\0\0";

#[derive(Clone, Copy)]
pub(super) struct Rows<'a> {
    text: Text<'a>,
    pub(super) delimiter: u8,
    skipped_lines: u64,
}

pub(super) struct Row<'r> {
    /// The line on which the row ends.
    pub(super) line: u64,
    record: &'r StringRecord,
    merges_delimiters: bool,
}

impl<'r> Row<'r> {
    /// The cells, without white space at their ends.
    pub(super) fn cells(&self) -> impl Iterator<Item = &'r str> + Clone + use<'r> {
        let merges = self.merges_delimiters;
        let trim = |cell: &'r str| {
            let is_plain = cell
                .as_bytes()
                .first()
                .zip(cell.as_bytes().last())
                .is_some_and(|(a, z)| a.is_ascii_graphic() && z.is_ascii_graphic());
            if is_plain {
                cell
            } else {
                cell.trim_matches(text::is_space)
            }
        };
        self.record
            .iter()
            .map(trim)
            .filter(move |cell| !(merges && cell.is_empty()))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.cells().all(str::is_empty)
    }

    /// Whether the row starts as NumPy's `savetxt` starts a header or footer, and has no values.
    pub(super) fn is_comment(&self) -> bool {
        let mut cells = self.cells();
        match cells.next() {
            Some("#") if self.merges_delimiters => true,
            Some(first) => first.starts_with("# ") && !cells.any(is_number),
            None => false,
        }
    }
}

impl<'a> Rows<'a> {
    pub(super) fn new(text: Text<'a>, delimiter: u8, skipped_lines: u64) -> Self {
        Self {
            text,
            delimiter,
            skipped_lines,
        }
    }

    /// Visits each row that has something in it.
    pub(super) fn for_each(
        &self,
        cx: &Context<'_>,
        mut visit: impl FnMut(&Row<'_>) -> Result,
    ) -> Result {
        self.for_each_with_empty(cx, |row| if row.is_empty() { Ok(()) } else { visit(row) })
    }

    /// Visits the rows of empty cells too, but not the blank lines.
    pub(super) fn for_each_with_empty(
        &self,
        cx: &Context<'_>,
        mut visit: impl FnMut(&Row<'_>) -> Result,
    ) -> Result {
        let mut lines = BufReader::new(Lines::new(&self.text, cx));
        let mut skipped = 0;
        while skipped < self.skipped_lines && lines.skip_until(b'\n')? > 0 {
            skipped += 1;
        }
        let (unfinished, ending) = (Cell::new(0), format!("\n{SENTINEL}\n"));
        let bounded = Bounded {
            inner: lines.chain(ending.as_bytes()),
            unfinished: &unfinished,
            limits: cx.read.limits,
        };
        let mut builder = ReaderBuilder::new();
        builder
            .delimiter(self.delimiter)
            .has_headers(false)
            .flexible(true)
            .buffer_capacity(BUFFER_BYTES);
        let (mut reader, mut record) = (builder.from_reader(bounded), StringRecord::new());
        loop {
            let start = reader.position().line() + skipped;
            let outcome = reader.read_record(&mut record);
            cx.read
                .limits
                .check_line(start, unfinished.take().saturating_sub(2 * BUFFER_BYTES))?;
            if !outcome.map_err(io::Error::from)? || (record.len() == 1 && &record[0] == SENTINEL) {
                return Ok(());
            }
            if reader.is_done() || record.as_slice().ends_with(&ending) {
                return Err(Error::Syntax {
                    line: start,
                    expected: "a closing quote".to_owned(),
                    found: "the end of the file".to_owned(),
                });
            }
            cx.read
                .limits
                .check_line(start, record.as_slice().len() + record.len() - 1)?;
            let row = Row {
                line: reader.position().line() - 1 + skipped,
                record: &record,
                merges_delimiters: self.delimiter == b' ',
            };
            let is_blank = record.len() == 1 && !record[0].is_empty() && row.is_empty();
            if !is_blank {
                visit(&row)?;
            }
        }
    }
}

/// Stops feeding a row that has grown past the limit.
struct Bounded<'c, R> {
    inner: R,
    /// The bytes that were read since the last row ended.
    unfinished: &'c Cell<usize>,
    limits: Limits,
}

impl<R: Read> Read for Bounded<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.limits
            .check_line(0, self.unfinished.get().saturating_sub(2 * BUFFER_BYTES))?;
        let count = self.inner.read(buffer)?;
        self.unfinished.set(self.unfinished.get() + count);
        Ok(count)
    }
}
