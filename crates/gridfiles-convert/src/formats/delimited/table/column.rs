//! One column of a table: what its cells have shown, and the type that it gets among records.

use crate::model::ColumnType;
use crate::text::{Needs, Numbers, Row, is_amount, is_missing, starts_as_word, unguard};

/// What a column's cells have shown.
#[derive(Clone, Copy, Default)]
pub(super) struct Column {
    pub(super) needs: Needs,
    /// Where the first row is in which the cell is text.
    pub(super) first_text: Option<usize>,
    /// Where the first row is in which the cell has no value.
    pub(super) first_missing: Option<usize>,
    pub(super) has_amounts: bool,
    /// Where the first code such as `007` is. It is a number in an array, but text among records.
    pub(super) first_padded: Option<usize>,
    /// In characters.
    pub(super) longest: u16,
}

impl Column {
    /// Adds the cell at `index` of `row`, and its value to `numbers`.
    #[inline(always)]
    pub(super) fn add(
        &mut self,
        row: &Row<'_>,
        index: usize,
        numbers: &mut Numbers,
        empty_as_nan: bool,
    ) {
        let bytes = row.bytes(index);
        if bytes.len() > self.longest.into() {
            let len = unguard(row.cell(index)).chars().count();
            self.longest = self.longest.max(len.try_into().unwrap_or(u16::MAX));
        }
        if starts_as_word(bytes) {
            self.first_text.get_or_insert(row.offset);
            return;
        }
        match numbers.push_cell(row, index) {
            Some(needs) => {
                self.needs = self.needs.union(needs);
                if matches!(bytes, [b'0', b'0'..=b'9', ..]) {
                    self.first_padded.get_or_insert(row.offset);
                }
            }
            None => self.add_other(row, index, numbers, empty_as_nan),
        }
    }

    #[inline(never)]
    fn add_other(
        &mut self,
        row: &Row<'_>,
        index: usize,
        numbers: &mut Numbers,
        empty_as_nan: bool,
    ) {
        let cell = row.cell(index);
        // A row that is too short is another matter.
        if index >= row.width() {
            return;
        }
        if is_missing(cell) {
            self.first_missing.get_or_insert(row.offset);
            if empty_as_nan {
                numbers.push_text("nan", row.offset);
            }
        } else {
            self.first_text.get_or_insert(row.offset);
            self.has_amounts = self.has_amounts || is_amount(cell);
        }
    }

    pub(super) fn append(&mut self, later: &Self) {
        self.needs = self.needs.union(later.needs);
        self.first_text = self.first_text.or(later.first_text);
        self.first_missing = self.first_missing.or(later.first_missing);
        self.has_amounts |= later.has_amounts;
        self.first_padded = self.first_padded.or(later.first_padded);
        self.longest = self.longest.max(later.longest);
    }
}

/// A column that is part of the records.
#[derive(Clone, PartialEq)]
pub(super) struct Field {
    /// The index among the table's columns.
    pub(super) column: usize,
    pub(super) column_type: ColumnType,
}

impl Field {
    pub(super) fn is_numeric(&self) -> bool {
        matches!(self.column_type, ColumnType::Number(_))
    }
}
