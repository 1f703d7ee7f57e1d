//! Splits any row: with quotes, padding, comments or any line end.

use gridfiles_io::Limits;

use super::decode::{is_space, line_end, next_line};
use super::dialect::{Delimiter, Dialect, Remarks, Style};
use super::fault::Fault;
use super::row::{NARROW_CELLS, Row};
use crate::model::{Advice, Result, Setting, quoted};

/// Fills in the cells and the end of `row`. A blank line has no cells.
#[inline(never)]
pub(super) fn split(
    text: &[u8],
    dialect: Dialect,
    limits: Limits,
    row: &mut Row<'_>,
) -> Result<(), Fault> {
    let offset = row.offset;
    let first = text[offset..]
        .iter()
        .find(|&&byte| byte != b' ')
        .copied()
        .unwrap_or(0);
    let is_marked = match dialect.style {
        Style::Table => {
            dialect.has_comments
                && matches!(first, b'#' | b'%')
                && dialect.delimiter != Delimiter::Byte(first)
        }
        Style::Words => false,
    };
    // A quote in a comment must not open a cell that takes the next lines.
    let text = if is_marked {
        &text[..next_line(text, offset)]
    } else {
        text
    };
    let mut splitter = Splitter {
        text,
        dialect,
        limits,
        row,
        rest: "",
        line_end: offset,
    };
    match splitter.split(false) {
        Err(_) if is_marked => splitter.split(true),
        outcome => outcome,
    }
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
    fn split(&mut self, is_comment: bool) -> Result<(), Fault> {
        let offset = self.row.offset;
        self.row.start(offset);
        self.move_to(offset)?;
        self.skip_padding();
        if is_comment || (self.dialect.style == Style::Words && self.rest.starts_with('%')) {
            self.row.is_comment_line = true;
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
            if self.rest.is_empty() || self.is_remark(self.rest) {
                return Ok(());
            }
            if !self.dialect.is_spaced() {
                self.rest = &self.rest[1..];
                self.skip_padding();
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
            (Delimiter::Spaces, Style::Words) => is_space(character),
        }
    }

    fn skip_padding(&mut self) {
        let is_spaced = self.dialect.is_spaced();
        let is_padding = |c: char| is_space(c) && (is_spaced || !self.is_delimiter(c));
        self.rest = self.rest.trim_start_matches(is_padding);
    }

    fn is_remark(&self, text: &str) -> bool {
        let after = text
            .strip_prefix('#')
            .filter(|_| self.dialect.remarks != Remarks::None);
        after.is_some_and(|after| after.chars().next().is_none_or(is_space))
    }

    /// Where a remark starts inside an unquoted `cell`.
    fn remark_in(&self, cell: &str) -> Option<usize> {
        let mut marks = cell.match_indices(" #").map(|(space, _)| space);
        marks.find(|space| {
            self.dialect.remarks == Remarks::Anywhere && self.is_remark(&cell[space + 1..])
        })
    }

    /// The length of the unquoted cell that comes next.
    fn bare_len(&self) -> usize {
        if let Some(width) = self.dialect.name_width
            && self.offset() == self.row.offset
        {
            let after_name = self.rest.char_indices().nth(width);
            return after_name.map_or(self.rest.len(), |(offset, _)| offset);
        }
        let may_be_dictionary = self.dialect.has_dictionaries && self.row.width() >= 2;
        if may_be_dictionary && matches!(self.rest.as_bytes(), [b'{', b'\'' | b'"', ..]) {
            return self.rest.len();
        }
        let end = self.rest.find(|character| self.is_delimiter(character));
        let cell = &self.rest[..end.unwrap_or(self.rest.len())];
        self.remark_in(cell).unwrap_or(cell.len())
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
        let cell = str::from_utf8(&self.text[start..end]).unwrap_or_default();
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
        self.require_end_of_cell(cell)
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
                    Some(advice_on_quotes(self.rest)),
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

    fn require_end_of_cell(&self, cell: &str) -> Result<(), Fault> {
        let is_padding = |c: char| is_space(c) && !self.is_delimiter(c);
        let after = self.rest.trim_start_matches(is_padding);
        if after.chars().next().is_none_or(|c| self.is_delimiter(c)) {
            return Ok(());
        }
        let advice = Some(advice_on_quotes(cell));
        let expected = "the end of the cell after a closing quote";
        Err(Fault::described(
            self.offset(),
            expected,
            quoted(after),
            advice,
        ))
    }
}

fn advice_on_quotes(cell: &str) -> Advice {
    let advice = if cell.ends_with('\\') || cell.contains("\\\"") {
        "a backslash does not escape a quote here; double the quote instead, as R does with qmethod = \"double\""
    } else {
        "a quote that is part of a cell must be doubled, and the cell quoted"
    };
    Advice::new(advice, &[])
}
