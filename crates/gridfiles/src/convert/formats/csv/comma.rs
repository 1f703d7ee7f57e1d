//! Columns of digits, which may really be one column of numbers with commas in them.

use super::cell::is_number_with;
use super::layout::Layout;
use super::rows::Row;
use crate::Format;
use crate::convert::context::Context;
use crate::convert::{Decimal, Error, Result, Warning};

const CAUSE: &str = "each row may be several numbers, or one with a comma in it";
const OPTION: &str = "--delimiter , for several, or --delimiter ';' and --decimal for one";

/// Lasts for as long as every row reads as one number.
#[derive(Default)]
pub(super) struct CommaDoubt {
    is_open: bool,
    /// The first line with a comma.
    line: Option<u64>,
    /// Something beside the rows speaks for one column.
    is_hinted: bool,
    /// As in `1,05` and `1,000`.
    has_leading_zero: bool,
    has_non_thousands: bool,
    joined: String,
}

impl CommaDoubt {
    pub(super) fn new(delimiter: u8, layout: &Layout, format: Format, cx: &Context<'_>) -> Self {
        let has_names = layout.names.as_ref().is_some_and(|names| names.len() > 1);
        Self {
            is_open: delimiter == b',' && cx.read.delimiter.is_none() && !has_names,
            is_hinted: layout.has_lone_heading
                || format == Format::Tsv
                || cx.read.decimal == Some(Decimal::Comma),
            ..Self::default()
        }
    }

    pub(super) fn add(&mut self, row: &Row<'_>) {
        if !self.is_open {
            return;
        }
        self.joined.clear();
        for (index, cell) in row.cells().enumerate() {
            self.is_open &= !cell.is_empty() && !cell.contains(',');
            if index > 0 {
                self.joined.push(',');
                self.line.get_or_insert(row.line);
                self.has_leading_zero |= matches!(cell.as_bytes(), [b'0', b'0'..=b'9', ..]);
            }
            self.joined.push_str(cell);
        }
        let is_thousands = is_number_with(&self.joined, Decimal::Point);
        self.has_non_thousands |= !is_thousands;
        self.is_open &= is_thousands || is_number_with(&self.joined, Decimal::Comma);
    }

    /// What to add to a complaint that the rows differ in length.
    pub(super) fn remedy(&self) -> &'static str {
        if self.is_open && self.line.is_some() {
            "; if each row is one number, pass --delimiter ';' and --decimal"
        } else {
            ""
        }
    }

    /// With no sign of one column there are several, as that is how we write integers.
    pub(super) fn settle(&self, cx: &Context<'_>) -> Result {
        let Some(line) = self.line.filter(|_| self.is_open) else {
            return Ok(());
        };
        if self.is_hinted || self.has_leading_zero {
            return Err(Error::Ambiguous {
                line,
                cause: CAUSE.to_owned(),
                option: OPTION,
            });
        }
        if !self.has_non_thousands {
            cx.warn(Warning::Reading(format!(
                "{CAUSE}; they were read as several (settle it with {OPTION})"
            )));
        }
        Ok(())
    }
}
