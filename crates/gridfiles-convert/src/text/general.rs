//! Splits any row: with quotes, padding, comments or any line end.

use gridfiles_io::Limits;

use super::decode::{is_space, line_end, next_line};
use super::dialect::{Delimiter, Dialect, Style};
use super::fault::Fault;
use super::parse;
use super::row::{Comment, NARROW_CELLS, Row};
use crate::model::{Advice, Result, Setting};

/// Fills in the cells and the end of `row`. A blank line has no cells.
#[inline(never)]
pub(super) fn split(
    text: &[u8],
    dialect: Dialect,
    limits: Limits,
    row: &mut Row<'_>,
) -> Result<(), Fault> {
    let offset = row.offset;
    let mut splitter = Splitter {
        text,
        dialect,
        limits,
        row,
        rest: "",
        line_end: offset,
    };
    let outcome = splitter.split();
    let may_be_comment = dialect.has_quotes && matches!(text[offset..], [b'#' | b'%', ..]);
    if outcome.is_ok() || !may_be_comment {
        return outcome;
    }
    // Quotes in a table's comment need not pair up.
    splitter.dialect.has_quotes = false;
    splitter.split()
}

struct Splitter<'s, 't> {
    text: &'s [u8],
    dialect: Dialect,
    limits: Limits,
    row: &'s mut Row<'t>,
    /// What is left of the current line. A quoted cell can take the row to a later one.
    rest: &'s str,
    line_end: usize,
}

impl Splitter<'_, '_> {
    fn split(&mut self) -> Result<(), Fault> {
        let offset = self.row.offset;
        self.row.start(offset);
        self.move_to(offset)?;
        self.skip_padding();
        if self.dialect.starts_comment_line(self.rest) {
            self.row.comment = Comment::Line;
            self.take_bare(self.rest.len());
        } else if !self.rest.is_empty() {
            self.take_cells()?;
        }
        if let Some(distance) = memchr::memchr(0, &self.text[offset..self.line_end]) {
            let found = "a NUL byte";
            let advice = Advice::new(
                "the file may be damaged, or be UTF-16 without a byte-order mark, which needs {utf-16le}",
                &[Setting::Encoding],
            );
            return Err(Fault::described(
                offset + distance,
                "text",
                found,
                Some(advice),
            ));
        }
        self.row.end = next_line(self.text, self.line_end);
        Ok(())
    }

    fn take_cells(&mut self) -> Result<(), Fault> {
        loop {
            if self.row.width().is_multiple_of(NARROW_CELLS) {
                self.row.check_width(&self.limits)?;
            }
            if self.dialect.has_quotes && self.rest.starts_with('"') {
                self.take_quoted()?;
            } else {
                self.take_bare(self.bare_len());
            }
            self.skip_padding();
            if self.rest.is_empty() {
                return Ok(());
            }
            if !self.dialect.is_spaced() {
                self.rest = &self.rest[1..];
                self.skip_padding();
            } else if self.is_at_comment() {
                self.row.comment = Comment::AfterCells;
                return Ok(());
            }
        }
    }

    fn offset(&self) -> usize {
        self.line_end - self.rest.len()
    }

    /// Goes on at `offset`, up to the end of its line.
    fn move_to(&mut self, offset: usize) -> Result<(), Fault> {
        self.line_end = line_end(self.text, offset);
        self.check_len(self.line_end)?;
        self.rest = str::from_utf8(&self.text[offset..self.line_end]).unwrap_or_default();
        Ok(())
    }

    /// Fails if the row may not reach as far as `end`.
    fn check_len(&self, end: usize) -> Result<(), Fault> {
        let limits = self.limits;
        let len = end - self.row.offset;
        match limits.check_line(0, len) {
            Ok(()) => Ok(()),
            Err(_) => Err(Fault::new(self.row.offset, move |line| {
                let outcome = limits.check_line(line, len);
                outcome.expect_err("the length has not changed").into()
            })),
        }
    }

    fn is_delimiter(&self, character: char) -> bool {
        match (self.dialect.delimiter, self.dialect.style) {
            (Delimiter::Byte(byte), _) => character == char::from(byte),
            (Delimiter::Spaces, Style::Table) => matches!(character, ' ' | '\t'),
            (Delimiter::Spaces, Style::List | Style::Words) => is_space(character),
        }
    }

    fn skip_padding(&mut self) {
        let is_spaced = self.dialect.is_spaced();
        let is_padding = |c: char| is_space(c) && (is_spaced || !self.is_delimiter(c));
        self.rest = self.rest.trim_start_matches(is_padding);
    }

    /// A `#` that stands alone starts a comment. So does any `#` after two cells and a number,
    /// where no name can be.
    fn is_at_comment(&self) -> bool {
        let Some(after) = self.rest.strip_prefix('#') else {
            return false;
        };
        let width = self.row.width();
        let stands_alone = after.chars().next().is_none_or(is_space);
        let follows_numbers = width >= 2 && parse::number(self.row.cell(width - 1)).is_some();
        self.dialect.style == Style::List && (stands_alone || follows_numbers)
    }

    /// The length of the unquoted cell that comes next.
    fn bare_len(&self) -> usize {
        if let Some(width) = self.dialect.name_width
            && self.offset() == self.row.offset
        {
            let after_name = self.rest.char_indices().nth(width);
            return after_name.map_or(self.rest.len(), |(offset, _)| offset);
        }
        let may_be_dictionary = self.dialect.style == Style::List && self.row.width() >= 2;
        if may_be_dictionary && matches!(self.rest.as_bytes(), [b'{', b'\'' | b'"', ..]) {
            return self.rest.len();
        }
        let end = self.rest.find(|character| self.is_delimiter(character));
        end.unwrap_or(self.rest.len())
    }

    fn take_bare(&mut self, len: usize) {
        let start = self.offset();
        let cell;
        (cell, self.rest) = self.rest.split_at(len);
        let len = cell.trim_end_matches(is_space).len();
        self.row.spans.push(start..start + len);
    }

    fn take_quoted(&mut self) -> Result<(), Fault> {
        let start = self.offset() + 1;
        let end = self.closing_quote(start)?;
        let inner = str::from_utf8(&self.text[start..end]).unwrap_or_default();
        // Spreadsheets quote a cell with its padding, but a list's quotes are there to keep it.
        let (start, cell) = match self.dialect.style {
            Style::Table => {
                let unpadded = inner.trim_start_matches(is_space);
                (end - unpadded.len(), unpadded.trim_end_matches(is_space))
            }
            Style::List | Style::Words => (start, inner),
        };
        if cell.contains(['"', '\r']) {
            let cell = cell.replace("\"\"", "\"").replace("\r\n", "\n");
            self.row.push_unescaped(&cell.replace('\r', "\n"));
        } else {
            self.row.spans.push(start..start + cell.len());
        }

        if end < self.line_end {
            self.rest = &self.rest[end + 1 - self.offset()..];
        } else {
            self.move_to(end + 1)?;
        }
        self.require_end_of_cell()
    }

    /// The offset of the first quote from `start` on that is not doubled.
    fn closing_quote(&self, mut start: usize) -> Result<usize, Fault> {
        loop {
            let Some(distance) = memchr::memchr(b'"', &self.text[start..]) else {
                self.check_len(self.text.len())?;
                let offset = self.offset();
                return Err(Fault::described(
                    offset,
                    "a closing quote",
                    "the end of the file",
                    None,
                ));
            };
            let quote = start + distance;
            self.check_len(quote)?;
            if self.text.get(quote + 1) != Some(&b'"') {
                return Ok(quote);
            }
            start = quote + 2;
        }
    }

    fn require_end_of_cell(&self) -> Result<(), Fault> {
        let is_padding = |c: char| is_space(c) && !self.is_delimiter(c);
        let after = self.rest.trim_start_matches(is_padding);
        if after.chars().next().is_none_or(|c| self.is_delimiter(c)) {
            return Ok(());
        }
        let advice = Some(Advice::new(
            "a quote that is part of a cell must be doubled, and the cell quoted",
            &[],
        ));
        let expected = "the end of the cell after a closing quote";
        Err(Fault::advising(self.offset(), expected, after, advice))
    }
}
