//! One pass over the data, to learn its size and what each column holds.

use std::ops::Range;

use super::cell::{is_missing, unguard};
use super::decimal::{self, plain_number};
use super::layout::Layout;
use super::rows::{Row, Rows};
use crate::Format;
use crate::convert::context::Context;
use crate::convert::number::parse::Needs;
use crate::convert::{Decimal, Error, Result, Warning};

#[derive(Clone, Copy, Default)]
pub(super) struct Column {
    pub(super) needs: Needs,
    pub(super) has_numbers: bool,
    pub(super) has_text: bool,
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
    let rows = Rows::detect(bytes, format, cx)?;
    let layout = Layout::detect(&rows, cx)?;
    let decimal = decimal::detect(&rows, layout.first_line, cx)?;
    let mut table = Table { rows, decimal, row_count: 0, columns: Vec::new(), used: 0..0, layout };

    let (mut columns, mut row_count, mut buffer) =
        (vec![Column::default(); table.layout.width], 0, String::new());
    let mut may_be_one_column =
        rows.delimiter == b',' && columns.len() == 2 && cx.read.delimiter.is_none();
    let (mut has_fraction_shape, mut has_thousands_shape) = (false, true);
    let mut short_rows: Vec<(usize, u64)> = Vec::new();
    table.for_each_row(cx, |row| {
        row_count += 1;
        let (mut width, mut extent) = (0, 0);
        for (index, cell) in row.cells().enumerate() {
            width += 1;
            extent = if cell.is_empty() { extent } else { width };
            if let Some(column) = columns.get_mut(index) {
                column.add(cell, decimal, &mut buffer);
            }
        }
        // Whether a short row lacks anything depends on which columns turn out to be used.
        if short_rows.last().map_or(columns.len(), |short| short.0) > width {
            short_rows.push((width, row.line));
        }
        if extent > columns.len() {
            return Err(wrong_width(row.line, columns.len(), extent));
        }
        if may_be_one_column {
            let (whole, part) =
                (row.cells().next().unwrap_or_default(), row.cells().nth(1).unwrap_or_default());
            may_be_one_column = whole.parse::<i64>().is_ok()
                && !part.is_empty()
                && part.bytes().all(|byte| byte.is_ascii_digit());
            has_fraction_shape |= part.len() > 1 && part.starts_with('0');
            has_thousands_shape &= part.len() == 3 && whole.trim_start_matches('-').len() <= 3;
        }
        Ok(())
    })?;

    let is_used = |index: &usize| columns[*index].longest > 0 || !table.name(*index).is_empty();
    table.used = (0..columns.len()).find(is_used).unwrap_or(0)
        ..(0..columns.len()).rfind(is_used).map_or(0, |last| last + 1);
    if let Some(&(width, line)) = short_rows.iter().find(|short| short.0 < table.used.end) {
        return Err(wrong_width(line, table.used.end, width));
    }
    if may_be_one_column && row_count > 0 {
        table.doubt_comma(has_fraction_shape, has_thousands_shape, cx)?;
    }
    Ok(Table { columns, row_count, ..table })
}

fn wrong_width(line: u64, expected: usize, found: usize) -> Error {
    Error::Syntax {
        line,
        expected: format!("{expected} cells, as in the other rows"),
        found: found.to_string(),
    }
}

impl Column {
    #[inline]
    fn add(&mut self, cell: &str, decimal: Decimal, buffer: &mut String) {
        if cell.len() > self.longest.into() {
            self.longest =
                self.longest.max(unguard(cell).chars().count().try_into().unwrap_or(u16::MAX));
        }
        if plain_number(cell, decimal, buffer).is_some_and(|plain| self.needs.add(plain)) {
            self.has_numbers = true;
            self.has_padded_number |= matches!(cell.as_bytes(), [b'0', b'0'..=b'9', ..]);
        } else if is_missing(cell) {
            self.has_missing = true;
        } else {
            self.has_text = true;
        }
    }
}

impl Table<'_> {
    pub(super) fn for_each_row(
        &self,
        cx: &Context<'_>,
        mut visit: impl FnMut(&Row<'_>) -> Result,
    ) -> Result {
        self.rows.for_each(
            cx,
            |row| if row.line >= self.layout.first_line { visit(row) } else { Ok(()) },
        )
    }

    pub(super) fn name(&self, column: usize) -> &str {
        self.layout.names.as_ref().and_then(|names| names.get(column)).map_or("", String::as_str)
    }

    /// Two columns of digits may be one column of numbers with a comma in each.
    fn doubt_comma(
        &self,
        has_fraction_shape: bool,
        has_thousands_shape: bool,
        cx: &Context<'_>,
    ) -> Result {
        let cause = "each row is digits, a comma and digits, which may be two numbers or one";
        let option = "--delimiter , for two, or --delimiter ';' and --decimal for one";
        let has_two_names = !self.name(0).is_empty() && !self.name(1).is_empty();
        let has_one_name = !has_two_names && (self.layout.names.is_some() || self.layout.has_title);
        if !has_two_names
            && (has_fraction_shape
                || cx.read.decimal == Some(Decimal::Comma)
                || (has_one_name && has_thousands_shape))
        {
            return Err(Error::Ambiguous {
                line: self.layout.first_line,
                cause: cause.to_owned(),
                option,
            });
        }
        if has_one_name || (has_thousands_shape && !has_two_names) {
            cx.warn(Warning::Reading(format!(
                "{cause}; they were read as two (settle it with {option})"
            )));
        }
        Ok(())
    }
}
