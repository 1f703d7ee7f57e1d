//! Gathers as much evidence of the decimal mark as the choice of one needs.
//!
//! The sample is enough for nearly all files. A pass over the whole text is made only where a later
//! cell could change the choice, or where the choice has changed a number by a factor of 1,000.

use std::cell::OnceCell;

use super::choose::{Judge, Verdict};
use super::interpretation::{Interpretation, Layout};
use crate::formats::delimited::advice;
use crate::model::{Context, Decimal, Request, Result, quoted};
use crate::text::{Delimiter, Fault, Marks, NumberRules, Row, is_number, is_space};

/// No number with a comma in it is longer than this.
const NUMBER_BYTES: usize = 512;

pub(super) struct DecimalMark<'m, 'a> {
    pub(super) decimal: Decimal,
    judge: Judge<'m, 'a>,
    columns: Vec<usize>,
    /// The evidence of all the rows, once it has been needed.
    all_marks: OnceCell<Marks>,
}

impl<'m, 'a> DecimalMark<'m, 'a> {
    pub(super) fn find(interpretation: &'m Interpretation<'a>, cx: &Context) -> Result<Self> {
        let layout = interpretation.layout();
        let columns = interpretation.number_columns();
        let label_column = match interpretation {
            Interpretation::Table(table) if table.has_marked_labels => columns.first().copied(),
            _ => None,
        };
        let mut mark = Self {
            decimal: cx.options().decimal.unwrap_or(Decimal::Point),
            judge: Judge {
                layout,
                label_column,
            },
            columns,
            all_marks: OnceCell::new(),
        };
        if cx.options().decimal.is_none() && !mark.columns.is_empty() {
            mark.decimal = mark.choose(cx)?;
        }
        Ok(mark)
    }

    fn choose(&self, cx: &Context) -> Result<Decimal> {
        let layout = self.judge.layout;
        let sampled = Marks::in_sample(&layout.samples, &self.columns);
        let mut marks = &sampled;
        if may_change(&self.judge.verdict(marks), layout) {
            marks = self.all_marks(cx);
        }
        match self.judge.verdict(marks) {
            Verdict::Assumed | Verdict::Shown(Decimal::Point) => Ok(Decimal::Point),
            Verdict::Shown(Decimal::Comma) => {
                if let Some(conflict) = self.judge.conflict(marks) {
                    cx.warn(conflict);
                }
                Ok(Decimal::Comma)
            }
            Verdict::Ambiguous(offset, cell) => {
                let cause = format!(
                    "{} is ambiguous: its mark may be a decimal mark or a thousands separator",
                    quoted(&cell)
                );
                let fault = Fault::ambiguous(offset, cause, advice::CHOOSE_DECIMAL);
                Err(fault.into_error(&layout.rows.text))
            }
        }
    }

    fn all_marks(&self, cx: &Context) -> &Marks {
        let layout = self.judge.layout;
        let is_data = |row: &Row<'_>| !row.is_comment(layout.rows.dialect) && !layout.skips(row);
        self.all_marks
            .get_or_init(|| Marks::in_text(&layout.rows, &self.columns, &is_data, cx))
    }

    /// The rules for reading numbers of `request`'s type with this mark.
    pub(super) fn rules(&self, request: &Request) -> NumberRules {
        NumberRules {
            dtype: request.dtype,
            decimal: Some(self.decimal),
            are_reals: false,
        }
    }

    /// Warns if the mark was a guess. A reader calls this once it has met an ambiguous number.
    pub(super) fn warn_if_guessed(&self, cx: &Context) {
        let layout = self.judge.layout;
        let is_usual = self.decimal == Decimal::Comma && has_only_decimal_commas(layout);
        if cx.options().decimal.is_some() || is_usual {
            return;
        }
        if let Some(doubt) = self.judge.doubt(self.all_marks(cx), self.decimal) {
            cx.warn(doubt);
        }
    }
}

/// Returns true if the rows after the sample could overturn its verdict.
fn may_change(verdict: &Verdict, layout: &Layout<'_>) -> bool {
    let text = &layout.rows.text.bytes()[layout.rows.start..];
    match (verdict, layout.rows.dialect.delimiter) {
        (Verdict::Shown(Decimal::Point), _) => false,
        // A column that shows commas may turn out to be text.
        (Verdict::Shown(Decimal::Comma), _) => !has_only_decimal_commas(layout),
        (Verdict::Ambiguous(..), _) => true,
        (Verdict::Assumed, Delimiter::Byte(b',')) => has_quoted_number_with_comma(text),
        (Verdict::Assumed, Delimiter::Byte(b';')) => memchr::memchr2(b',', b'.', text).is_some(),
        (Verdict::Assumed, _) => memchr::memchr(b',', text).is_some(),
    }
}

/// Between commas, a number can have a comma only in quotes. A stray quote hides which quotes open
/// a cell, so the text between each two is looked at.
fn has_quoted_number_with_comma(text: &[u8]) -> bool {
    let mut start = 0;
    memchr::memchr_iter(b'"', text).any(|end| {
        let between = text[start..end].trim_ascii();
        start = end + 1;
        // The text between two cells starts or ends with their delimiter.
        let is_cell = !between.starts_with(b",") && !between.ends_with(b",");
        let may_be_number = is_cell && between.len() <= NUMBER_BYTES && between.contains(&b',');
        may_be_number
            && str::from_utf8(between).is_ok_and(|cell| is_number(cell.trim_matches(is_space)))
    })
}

/// Returns true for a text with semicolons and no points, where a comma is surely decimal.
fn has_only_decimal_commas(layout: &Layout<'_>) -> bool {
    let text = &layout.rows.text.bytes()[layout.rows.start..];
    layout.rows.dialect.delimiter == Delimiter::Byte(b';') && memchr::memchr(b'.', text).is_none()
}
