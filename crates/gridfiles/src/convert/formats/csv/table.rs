//! One pass over the data, to learn its size and what each column holds.

use std::ops::Range;

use super::cell::{is_amount, is_missing, unguard};
use super::comma::CommaDoubt;
use super::decimal::{self, plain_number};
use super::delimiter;
use super::layout::Layout;
use super::rows::{Row, Rows};
use crate::Format;
use crate::convert::context::Context;
use crate::convert::number::parse::Needs;
use crate::convert::{Decimal, Error, Result, Warning, text};

#[derive(Clone, Copy, Default)]
pub(super) struct Column {
    pub(super) needs: Needs,
    pub(super) has_numbers: bool,
    pub(super) has_text: bool,
    pub(super) has_amounts: bool,
    pub(super) has_missing: bool,
    /// A code such as `007` is a number in an array, but text among records.
    pub(super) has_padded_number: bool,
    /// In characters.
    pub(super) longest: u16,
}

pub(in crate::convert::formats) struct Table<'a> {
    pub(super) rows: Rows<'a>,
    pub(super) layout: Layout,
    pub(super) decimal: Decimal,
    pub(super) row_count: u64,
    pub(super) columns: Vec<Column>,
    /// The columns without the empty ones at either side.
    pub(super) used: Range<usize>,
}

pub(in crate::convert::formats) fn open<'a>(
    bytes: &'a [u8],
    format: Format,
    cx: &Context<'_>,
) -> Result<Table<'a>> {
    let rows = delimiter::detect(text::detect(bytes, format, cx)?, format, cx)?;
    let layout = Layout::detect(&rows, cx)?;
    let has_quotes = memchr::memchr(b'"', bytes).is_some();
    let decimal = decimal::detect(&rows, layout.first_line, has_quotes, cx)?;
    let mut survey = Survey {
        columns: vec![Column::default(); layout.width],
        comma: CommaDoubt::new(rows.delimiter, &layout, format, cx),
        ..Survey::default()
    };
    let table = Table {
        rows,
        layout,
        decimal,
        row_count: 0,
        columns: Vec::new(),
        used: 0..0,
    };
    table.for_each_row(cx, |row| survey.add(row, decimal))?;

    let used = table.used_among(&survey.columns);
    survey.refuse_short_rows(used.end)?;
    survey.comma.settle(cx)?;
    survey.warn_of_total(cx);
    Ok(Table {
        columns: survey.columns,
        row_count: survey.row_count,
        used,
        ..table
    })
}

/// What the rows so far have shown.
#[derive(Default)]
struct Survey {
    columns: Vec<Column>,
    row_count: u64,
    /// The width and line of each row that is shorter than all before it. Whether it lacks
    /// anything depends on which columns turn out to be used.
    short_rows: Vec<(usize, u64)>,
    /// The last row's line, if that row is labelled as a total.
    total_line: Option<u64>,
    comma: CommaDoubt,
    buffer: String,
}

impl Survey {
    fn add(&mut self, row: &Row<'_>, decimal: Decimal) -> Result {
        self.row_count += 1;
        self.comma.add(row);
        self.total_line = row.cells().next().is_some_and(is_total).then_some(row.line);
        let mut width = 0;
        for cell in row.cells() {
            match self.columns.get_mut(width) {
                Some(column) => column.add(cell, decimal, &mut self.buffer),
                None if cell.is_empty() => {}
                None => {
                    return Err(self.wrong_width(
                        row.line,
                        self.columns.len(),
                        row.cells().count(),
                    ));
                }
            }
            width += 1;
        }
        if width
            < self
                .short_rows
                .last()
                .map_or(self.columns.len(), |&(shortest, _)| shortest)
        {
            self.short_rows.push((width, row.line));
        }
        Ok(())
    }

    fn refuse_short_rows(&self, needed: usize) -> Result {
        match self.short_rows.iter().find(|&&(width, _)| width < needed) {
            Some(&(width, line)) => Err(self.wrong_width(line, needed, width)),
            None => Ok(()),
        }
    }

    fn wrong_width(&self, line: u64, expected: usize, found: usize) -> Error {
        let cells = if expected == 1 { "cell" } else { "cells" };
        Error::Syntax {
            line,
            expected: format!("{expected} {cells}, as in the other rows"),
            found: format!("{found}{}", self.comma.remedy()),
        }
    }

    fn warn_of_total(&self, cx: &Context<'_>) {
        if let Some(line) = self.total_line {
            cx.warn(Warning::Reading(format!(
                "line {line} looks like a total, but was read as data"
            )));
        }
    }
}

fn is_total(label: &str) -> bool {
    ["total", "totals", "grand total", "sum"]
        .iter()
        .any(|word| label.eq_ignore_ascii_case(word))
}

impl Column {
    #[inline]
    fn add(&mut self, cell: &str, decimal: Decimal, buffer: &mut String) {
        if cell.len() > self.longest.into() {
            self.longest = self
                .longest
                .max(unguard(cell).chars().count().try_into().unwrap_or(u16::MAX));
        }
        if plain_number(cell, decimal, buffer).is_some_and(|plain| self.needs.add(plain)) {
            self.has_numbers = true;
            self.has_padded_number |= matches!(cell.as_bytes(), [b'0', b'0'..=b'9', ..]);
        } else if is_missing(cell) {
            self.has_missing = true;
        } else {
            self.has_text = true;
            self.has_amounts = self.has_amounts || is_amount(cell);
        }
    }
}

impl Table<'_> {
    /// Visits the rows of data. A row of empty cells is a gap to a spreadsheet but NaNs to pandas,
    /// so it counts only where empty cells are NaN.
    pub(super) fn for_each_row(
        &self,
        cx: &Context<'_>,
        mut visit: impl FnMut(&Row<'_>) -> Result,
    ) -> Result {
        let (mut gap, mut is_told) = (None, false);
        self.rows.for_each_with_empty(cx, |row| {
            if row.line < self.layout.first_line || self.is_comment(row) {
                return Ok(());
            }
            if row.is_empty() {
                let is_whole = row.cells().count() >= self.layout.width;
                if !(is_whole && cx.read.empty_as_nan) {
                    gap = gap.or(is_whole.then_some(row.line));
                    return Ok(());
                }
            }
            if let Some(line) = gap.filter(|_| !is_told) {
                is_told = true;
                cx.warn(Warning::Reading(format!(
                    "rows of empty cells, as on line {line}, were passed over; --empty-as-nan keeps them"
                )));
            }
            visit(row)
        })
    }

    /// A row that fills the columns is data, whatever its first cell starts with.
    fn is_comment(&self, row: &Row<'_>) -> bool {
        row.is_comment() && (self.rows.delimiter == b' ' || row.cells().count() < self.layout.width)
    }

    pub(super) fn name(&self, column: usize) -> &str {
        self.layout
            .names
            .as_ref()
            .and_then(|names| names.get(column))
            .map_or("", String::as_str)
    }

    fn used_among(&self, columns: &[Column]) -> Range<usize> {
        let is_used = |&index: &usize| columns[index].longest > 0 || !self.name(index).is_empty();
        let first = (0..columns.len()).find(is_used).unwrap_or(0);
        first..(0..columns.len()).rfind(is_used).map_or(0, |last| last + 1)
    }
}
