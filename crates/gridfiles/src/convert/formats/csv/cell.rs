//! What one cell's text stands for.

use std::borrow::Cow;

use super::decimal::plain_number;
use crate::convert::Decimal;
use crate::convert::number::parse;

/// A spreadsheet takes text that starts so for a formula.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

fn needs_guard(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    text.starts_with(FORMULA_STARTS) || text.trim_start().starts_with(FORMULA_STARTS)
}

/// Puts an apostrophe before text that would be a formula.
pub(in crate::convert) fn guard_formula(text: &str) -> Cow<'_, str> {
    if needs_guard(text) { Cow::Owned(format!("'{text}")) } else { Cow::Borrowed(text) }
}

/// The inverse of [`guard_formula`].
pub(super) fn unguard(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(text)
}

/// Whether the cell says that there is no value.
pub(super) fn is_missing(text: &str) -> bool {
    matches!(text, "" | "NA" | "N/A" | "#N/A" | "n/a" | "null" | "NULL")
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Missing,
    Number,
    Text,
}

impl Kind {
    /// Before the decimal mark is known, a number with either is one.
    pub(super) fn of(text: &str) -> Self {
        let is_number = |decimal| {
            plain_number(text, decimal, &mut String::new()).and_then(parse::number).is_some()
        };
        match text {
            _ if is_missing(text) => Self::Missing,
            _ if is_number(Decimal::Point) || is_number(Decimal::Comma) => Self::Number,
            _ => Self::Text,
        }
    }
}
