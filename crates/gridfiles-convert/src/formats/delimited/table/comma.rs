//! Columns of digits, which may really be one column of numbers with commas in them.

use crate::formats::delimited::advice::{self, guess};
use crate::model::{Advice, Context, Decimal, Result};
use crate::text::{Fault, Row, Text, is_number_with};

const CAUSE: &str = "each row may be several numbers, or one with a comma in it";

/// Lasts for as long as every row reads as one number.
#[derive(Clone, Default)]
pub(super) struct CommaDoubt {
    is_open: bool,
    /// Where the first row with a comma is.
    offset: Option<usize>,
    /// As in `1,05` and `1,000`.
    has_leading_zero: bool,
    has_non_thousands: bool,
    joined: String,
}

impl CommaDoubt {
    pub(super) fn new(is_open: bool) -> Self {
        Self {
            is_open,
            ..Self::default()
        }
    }

    #[inline]
    pub(super) fn add(&mut self, row: &Row<'_>) {
        if self.is_open {
            self.join(row);
        }
    }

    fn join(&mut self, row: &Row<'_>) {
        self.joined.clear();
        for (index, cell) in row.cells().enumerate() {
            self.is_open &= !cell.is_empty() && !cell.contains(',');
            if index > 0 {
                self.joined.push(',');
                self.offset.get_or_insert(row.offset);
                self.has_leading_zero |= matches!(cell.as_bytes(), [b'0', b'0'..=b'9', ..]);
            }
            self.joined.push_str(cell);
        }
        let is_thousands = is_number_with(&self.joined, Decimal::Point);
        self.has_non_thousands |= !is_thousands;
        self.is_open &= is_thousands || is_number_with(&self.joined, Decimal::Comma);
    }

    pub(super) fn append(&mut self, later: &Self) {
        self.is_open &= later.is_open;
        self.offset = self.offset.or(later.offset);
        self.has_leading_zero |= later.has_leading_zero;
        self.has_non_thousands |= later.has_non_thousands;
    }

    /// What to add to a complaint that the rows differ in length.
    pub(super) fn remedy(&self) -> Option<Advice> {
        (self.is_open && self.offset.is_some()).then_some(advice::ONE_NUMBER_A_ROW)
    }

    /// With no hint of one column there are several, as that is how we write integers.
    pub(super) fn settle(&self, is_hinted: bool, text: &Text<'_>, cx: &Context) -> Result {
        let Some(offset) = self.offset.filter(|_| self.is_open) else {
            return Ok(());
        };
        let option = advice::SEVERAL_NUMBERS_OR_ONE;
        if is_hinted || self.has_leading_zero {
            return Err(Fault::ambiguous(offset, CAUSE, option).into_error(text));
        }
        if !self.has_non_thousands {
            cx.warn(guess(format!("{CAUSE}; they were read as several"), option));
        }
        Ok(())
    }
}
