//! One row of cells.

use std::ops::Range;

use gridfiles_io::Limits;
use gridfiles_io::support::Meter;

use super::cell::{is_number, starts_as_word};
use super::decode::line_end;
use super::digits::{self, Plain};
use super::fault::Fault;
use crate::model::Result;

/// Spans that start this far past the text's end are of unescaped cells. The gap keeps a look at
/// the bytes before a cell from landing in the text.
const GAP: usize = 32;

/// What a table's column takes while it is read, with its name and what is known of its cells.
const COLUMN_BYTES: u64 = 200;
/// A row with up to so many cells needs no check of its width.
pub(super) const NARROW_CELLS: usize = 1 << 18;

/// Cells are without their quotes, and without any white space outside those.
pub(crate) struct Row<'t> {
    text: &'t [u8],
    /// What the plain ways of reading a number look at: the text, or in tests nothing.
    plain_text: &'t [u8],
    /// Where the row starts.
    pub(crate) offset: usize,
    /// Where the next line starts.
    pub(crate) end: usize,
    pub(super) spans: Vec<Range<usize>>,
    /// The cells that are not in the text as they stand.
    unescaped: String,
    /// Whether the line is a comment that was not split, and so is the one cell.
    pub(super) is_comment_line: bool,
}

impl<'t> Row<'t> {
    pub(super) fn new(text: &'t [u8], takes_plain_ways: bool) -> Self {
        Self {
            text,
            plain_text: if takes_plain_ways { text } else { &[] },
            offset: 0,
            end: 0,
            spans: Vec::new(),
            unescaped: String::new(),
            is_comment_line: false,
        }
    }

    #[inline]
    pub(super) fn start(&mut self, offset: usize) {
        self.offset = offset;
        self.spans.clear();
        self.unescaped.clear();
        self.is_comment_line = false;
    }

    pub(super) fn push_unescaped(&mut self, cell: &str) {
        let start = self.text.len() + GAP + self.unescaped.len();
        self.unescaped.push_str(cell);
        self.spans.push(start..start + cell.len());
    }

    /// The number of cells.
    #[inline]
    pub(crate) fn width(&self) -> usize {
        self.spans.len()
    }

    /// Fails if a table may not have as many columns as this row has cells.
    #[inline]
    pub(super) fn check_width(&self, limits: &Limits) -> Result<(), Fault> {
        if self.width() <= NARROW_CELLS {
            return Ok(());
        }
        let mut meter = Meter::new("the columns of the table", *limits);
        let outcome = meter.add(self.width() as u64 * COLUMN_BYTES);
        outcome.map_err(|shortage| Fault::new(self.offset, move |_| shortage.clone().into()))
    }

    /// The cells up to the last that has something in it.
    pub(crate) fn extent(&self) -> usize {
        let last = self.spans.iter().rposition(|span| !span.is_empty());
        last.map_or(0, |last| last + 1)
    }

    /// Whether no cell has anything in it.
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.spans.iter().all(Range::is_empty)
    }

    /// Whether this is a comment line that was not split.
    #[inline]
    pub(crate) fn is_comment_line(&self) -> bool {
        self.is_comment_line
    }

    /// Returns true if the line starts with `#` or `%`.
    #[inline]
    pub(crate) fn is_marked(&self) -> bool {
        matches!(self.bytes(0), [b'#' | b'%', ..]) && !self.is_quoted(0)
    }

    /// Returns true if the row has nothing in it, not even a pair of quotes.
    pub(crate) fn is_bare(&self) -> bool {
        self.is_empty() && !(0..self.width()).any(|column| self.is_quoted(column))
    }

    /// The cell's value, if it is only digits and has no leading zero.
    #[inline(always)]
    pub(crate) fn whole(&self, column: usize) -> Option<u64> {
        if let [b'0', _, ..] | [b'+', ..] = self.bytes(column) {
            return None;
        }
        self.digits(column)
            .or_else(|| self.cell(column).parse().ok())
    }

    /// Returns true if the cell is a number with either decimal mark.
    #[inline]
    pub(crate) fn is_numeral(&self, column: usize) -> bool {
        self.plain_number(column).is_some()
            || (!starts_as_word(self.bytes(column)) && is_number(self.cell(column)))
    }

    /// A cell's bytes. Past the last cell there are none.
    #[inline]
    pub(crate) fn bytes(&self, column: usize) -> &[u8] {
        let Some(span) = self.spans.get(column) else {
            return &[];
        };
        match self.text.get(span.clone()) {
            Some(bytes) => bytes,
            None => &self.unescaped.as_bytes()[span.start - self.text.len() - GAP..][..span.len()],
        }
    }

    #[inline]
    pub(crate) fn cell(&self, column: usize) -> &str {
        // The text is UTF-8, and cells are cut only between its characters.
        str::from_utf8(self.bytes(column)).unwrap_or_default()
    }

    pub(crate) fn cells(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        (0..self.width()).map(|column| self.cell(column))
    }

    /// The cell's value, if it is up to 15 digits and nothing else. `None` proves nothing.
    #[inline(always)]
    pub(crate) fn digits(&self, column: usize) -> Option<u64> {
        digits::whole(self.plain_text, self.spans.get(column)?.clone())
    }

    /// The cell's value, if it is a number in its most usual form. `None` proves nothing.
    #[inline(always)]
    pub(super) fn plain_number(&self, column: usize) -> Option<Plain> {
        digits::number(self.plain_text, self.spans.get(column)?.clone())
    }

    /// Whether the row's line starts with a space or a tab.
    pub(crate) fn is_indented(&self) -> bool {
        matches!(self.text.get(self.offset), Some(b' ' | b'\t'))
    }

    /// Whether a cell was in quotes.
    #[inline]
    pub(crate) fn is_quoted(&self, column: usize) -> bool {
        let start = self.spans.get(column).map_or(0, |span| span.start);
        self.text
            .get(..start)
            .is_none_or(|before| before.ends_with(b"\""))
    }

    /// The row's first line as it was written, for a message.
    pub(crate) fn line(&self) -> &'t str {
        let line = &self.text[self.offset..line_end(self.text, self.offset)];
        str::from_utf8(line).unwrap_or_default().trim()
    }
}
