//! The text as rows of cells, and the delimiter that parts them.

use std::cell::Cell;
use std::io::{self, BufRead, BufReader, Read};

use csv::{ReaderBuilder, StringRecord};
use gridfiles_io::support::Text;

use super::cell::Kind;
use crate::convert::context::{Context, Enough};
use crate::convert::text::{self, BUFFER_BYTES, Lines};
use crate::convert::{Error, Result};
use crate::{Format, Limits};

/// A last row, put after the text. If it does not come out as one, a quote has swallowed it.
const SENTINEL: &str = "\0\0";
const SAMPLE_ROWS: usize = 40;
const SAMPLE_CELLS: usize = 200;

#[derive(Clone, Copy)]
pub(super) struct Rows<'a> {
    text: Text<'a>,
    pub(super) delimiter: u8,
    pub(super) has_quotes: bool,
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
            if is_plain { cell } else { cell.trim_matches(text::is_space) }
        };
        self.record.iter().map(trim).filter(move |cell| !(merges && cell.is_empty()))
    }
}

impl<'a> Rows<'a> {
    pub(super) fn detect(bytes: &'a [u8], format: Format, cx: &Context<'_>) -> Result<Self> {
        let text = text::detect(bytes, format, cx)?;
        let usual = if format == Format::Tsv { b'\t' } else { b',' };
        let mut rows = Self {
            text,
            delimiter: usual,
            has_quotes: memchr::memchr(b'"', bytes).is_some(),
            skipped_lines: cx.read.skip_rows,
        };

        // Excel names the delimiter on a first line, such as `sep=;`.
        let mut start = Vec::new();
        Lines::new(&text, cx).take(8).read_to_end(&mut start)?;
        let named = match start.strip_prefix(b"\"").unwrap_or(&start) {
            [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', delimiter, b'\n' | b'"', ..] => {
                Some(*delimiter)
            }
            _ => None,
        };
        rows.skipped_lines = rows.skipped_lines.max(named.is_some().into());
        // Among equals the last wins: semicolons, or tabs, beside commas mean that those are decimal.
        let candidates = [b' ', b'|', b',', b';', b'\t']
            .map(|delimiter| (Self { delimiter, ..rows }.score(cx), delimiter));
        let best =
            candidates.into_iter().filter(|(score, _)| *score > 0).max_by_key(|(score, _)| *score);
        rows.delimiter =
            cx.read.delimiter.or(named).or(best.map(|(_, delimiter)| delimiter)).unwrap_or(usual);
        Ok(rows)
    }

    /// How many of the first rows this delimiter cuts into the same number of cells, above one.
    fn score(&self, cx: &Context<'_>) -> usize {
        let (mut widths, mut seen, enough) = (Vec::new(), 0, Enough::default());
        // A wrong delimiter may well give an error; the right one's is reported later.
        let _ = self.for_each(cx, |row| {
            // Spaces are everywhere in text, so they part only numbers.
            let is_number = |cell| Kind::of(cell) == Kind::Number;
            let counts = self.delimiter != b' '
                || (row.cells().take(SAMPLE_CELLS).all(is_number)
                    && !is_number(row.record.iter().collect::<Vec<_>>().join(" ").trim()));
            widths.extend(Some(row.cells().count()).filter(|&width| width > 1 && counts));
            seen += 1;
            enough.stop_if(seen == SAMPLE_ROWS)
        });
        let agreeing = widths
            .iter()
            .map(|width| widths.iter().filter(|other| *other == width).count())
            .max()
            .unwrap_or(0);
        // A mark in a title alone parts nothing.
        if agreeing * 2 >= seen && (agreeing > 1 || seen < 3) { agreeing } else { 0 }
    }

    /// Visits each row that has something in it.
    pub(super) fn for_each(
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
            cx.read.limits.check_line(start, unfinished.take().saturating_sub(2 * BUFFER_BYTES))?;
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
            cx.read.limits.check_line(start, record.as_slice().len() + record.len() - 1)?;
            let row = Row {
                line: reader.position().line() - 1 + skipped,
                record: &record,
                merges_delimiters: self.delimiter == b' ',
            };
            if row.cells().any(|cell| !cell.is_empty()) {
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
        self.limits.check_line(0, self.unfinished.get().saturating_sub(2 * BUFFER_BYTES))?;
        let count = self.inner.read(buffer)?;
        self.unfinished.set(self.unfinished.get() + count);
        Ok(count)
    }
}
