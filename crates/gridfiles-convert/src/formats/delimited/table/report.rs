//! The errors and warnings that a table's survey gives rise to.
//!
//! The survey has only the offsets of the rows in question. A cell that a message quotes is found by
//! splitting its row again.

use super::roles::first_non_number;
use super::survey::{Ragged, Survey};
use crate::formats::delimited::advice::{self, guess};
use crate::formats::delimited::columns::{describe_columns, warn_of_layout};
use crate::formats::delimited::interpretation::Layout;
use crate::model::{Advice, BREAK, Context, Decimal, Error, Result, quoted};
use crate::text::{Fault, is_amount, is_missing};

pub(super) struct Report<'r, 'a> {
    pub(super) layout: &'r Layout<'a>,
    pub(super) survey: &'r Survey,
    /// The columns that are read.
    pub(super) used: &'r [usize],
    pub(super) decimal: Decimal,
    pub(super) cx: &'r Context,
}

impl Report<'_, '_> {
    /// Fails if a row has too many cells or too few, and warns of rows that may not be data.
    pub(super) fn check_rows(&self) -> Result {
        let Self { survey, cx, .. } = *self;
        if let Some(row) = survey.long_row {
            return Err(self.wrong_width(row, self.layout.width));
        }
        let needed = self.used.iter().max().map_or(0, |last| last + 1);
        if let Some(&row) = survey.short_rows.iter().find(|row| row.width < needed) {
            return Err(self.wrong_width(row, needed));
        }
        warn_of_layout(self.layout, survey.rows, survey.first_repeat, cx);
        let text = &self.layout.rows.text;
        if let Some(gap) = survey.first_gap.filter(|&gap| Some(gap) < survey.last_row) {
            let line = text.line_at(gap);
            cx.warn(guess(
                format!("rows of empty cells, as on line {line}, were skipped"),
                advice::KEEP_EMPTY_ROWS,
            ));
        }
        if let Some(last) = survey
            .last_row
            .filter(|&last| is_total(&self.cell_at(last, 0)))
        {
            let line = text.line_at(last);
            cx.warn(guess(
                format!("line {line} looks like a total, but was read as data"),
                None,
            ));
        }
        Ok(())
    }

    fn wrong_width(&self, row: Ragged, expected: usize) -> Error {
        let cells = if expected == 1 { "cell" } else { "cells" };
        let expected = format!("{expected} {cells}, as in the other rows");
        let may_be_counts = self.layout.may_be_counts(row.offset);
        let advice = self
            .survey
            .comma
            .remedy()
            .or(may_be_counts.then_some(advice::SKIP_COUNTS));
        Fault::described(row.offset, expected, row.width.to_string(), advice)
            .into_error(&self.layout.rows.text)
    }

    fn cell_at(&self, offset: usize, column: usize) -> String {
        let mut cell = String::new();
        // The pass has read this row, so it has no fault.
        let _ = self.layout.rows.starting_at(offset).for_each(|row| {
            cell.push_str(row.cell(column));
            Ok(BREAK)
        });
        cell
    }

    /// Fails at the first cell among `columns` that is no number.
    pub(super) fn require_numbers(&self, columns: &[usize]) -> Result {
        let Some((offset, column)) = first_non_number(self.survey, columns, self.cx) else {
            return Ok(());
        };
        let cell = self.cell_at(offset, column);
        let found = match cell.as_str() {
            "" => "an empty cell".to_owned(),
            _ => quoted(&cell),
        };
        let advice = self.remedy(&cell, column);
        let expected = format!("a number in column {}", column + 1);
        Err(Fault::described(offset, expected, found, advice).into_error(&self.layout.rows.text))
    }

    fn remedy(&self, cell: &str, column: usize) -> Option<Advice> {
        let remedy = if is_missing(cell) {
            advice::MISSING_VALUES
        } else if is_amount(cell) {
            Advice::new("save the cells without currency or percent signs", &[])
        } else if !self.survey.columns[column].needs.has_numbers() {
            advice::PICK_OTHER_COLUMNS
        } else if column == self.used[0] && self.used.len() > 1 {
            advice::READ_AS_LABELS
        } else if cell.contains(['.', ',']) && self.decimal == Decimal::Comma {
            Advice::new("the other numbers have a decimal comma", &[])
        } else {
            return None;
        };
        Some(remedy.to_owned())
    }

    /// An array has no place for the leading zeros of a code, such as a postcode.
    pub(super) fn warn_of_padded_numbers(&self, columns: &[usize]) {
        let padded = |&column: &usize| Some((self.survey.columns[column].first_padded?, column));
        let Some((offset, column)) = columns.iter().filter_map(padded).min() else {
            return;
        };
        self.cx.warn(guess(
            format!(
                "{} in {} was read as a number, and loses its leading zeros",
                quoted(&self.cell_at(offset, column)),
                describe_columns([column].into_iter(), self.layout)
            ),
            None,
        ));
    }

    /// A column of numbers with some text in it is more often a slip than a wish.
    pub(super) fn warn_of_stray_text(&self) {
        for &column in self.used {
            let own = &self.survey.columns[column];
            if let Some(offset) = own.first_text.filter(|_| own.needs.has_numbers()) {
                let cell = quoted(&self.cell_at(offset, column));
                let line = self.layout.rows.text.line_at(offset);
                return self.cx.warn(guess(format!(
                    "column {} has numbers, but is read as text because of {cell} on line {line}",
                    column + 1
                ), None));
            }
        }
    }
}

fn is_total(label: &str) -> bool {
    let words = ["total", "totals", "grand total", "sum"];
    words.iter().any(|word| label.eq_ignore_ascii_case(word))
}
