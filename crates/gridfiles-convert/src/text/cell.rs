//! What one cell's text stands for.

use std::borrow::Cow;

use super::marks::is_number_with;
use crate::model::Decimal;

/// A spreadsheet takes text that starts so for a formula.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

fn needs_guard(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    text.starts_with(FORMULA_STARTS) || text.trim_start().starts_with(FORMULA_STARTS)
}

/// Puts an apostrophe before text that would be a formula.
pub(crate) fn guard_formula(text: &str) -> Cow<'_, str> {
    if needs_guard(text) {
        Cow::Owned(format!("'{text}"))
    } else {
        Cow::Borrowed(text)
    }
}

/// The inverse of [`guard_formula`].
pub(crate) fn unguard(text: &str) -> &str {
    text.strip_prefix('\'')
        .filter(|rest| needs_guard(rest))
        .unwrap_or(text)
}

/// Whether the cell says that there is no value.
pub(crate) fn is_missing(text: &str) -> bool {
    matches!(text, "" | "NA" | "N/A" | "#N/A" | "n/a" | "null" | "NULL")
}

/// Returns true if the cell's first letters show that it is text, and not a number, an amount or a
/// missing value. False proves nothing.
#[inline(always)]
pub(crate) fn starts_as_word(cell: &[u8]) -> bool {
    let [first @ (b'a'..=b'z' | b'A'..=b'Z'), second, ..] = *cell else {
        return false;
    };
    // These start nan, NA, null, N/A, inf, true and false.
    let start = [first, second].map(|byte| byte.to_ascii_lowercase());
    !matches!(&start, b"na" | b"nu" | b"n/" | b"in" | b"tr" | b"fa")
}

/// Whether a cell among distances has no value, as in the half of a matrix that is left out.
pub(crate) fn is_blank(text: &str) -> bool {
    text == "-" || is_missing(text)
}

/// Whether a cell of this kind could be part of a name, but not a value.
pub(crate) fn is_word(text: &str, kind: CellKind) -> bool {
    matches!(kind, CellKind::Text | CellKind::NearNumber) && !is_blank(text)
}

/// Before the decimal mark is known, a number with either is one.
pub(crate) fn is_number(text: &str) -> bool {
    [Decimal::Point, Decimal::Comma]
        .into_iter()
        .any(|decimal| is_number_with(text, decimal))
}

/// A number with a currency or percent sign: no value that we read, but no label either.
pub(crate) fn is_amount(text: &str) -> bool {
    const SIGNS: [char; 5] = ['%', '$', '€', '£', '¥'];
    text.contains(SIGNS) && is_number(text.replace(SIGNS, "").trim())
}

/// What a slip of the finger or a failed formula leaves of a number, such as `1O` or `#DIV/0!`.
fn is_near_number(text: &str) -> bool {
    let fitting = text
        .chars()
        .filter(|&c| c.is_numeric() || matches!(c, '.' | ',' | '-'))
        .count();
    let is_mistyped = text.contains(char::is_numeric)
        && !text.starts_with(char::is_alphabetic)
        && fitting * 2 >= text.chars().count();
    is_mistyped || (text.starts_with('#') && text.ends_with(['!', '?']) && !text.contains(' '))
}

/// What a cell looks like, before anything is known of its column.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum CellKind {
    Empty,
    /// A word such as `NA`.
    Missing,
    Number,
    NearNumber,
    Text,
}

impl CellKind {
    pub(crate) fn of(text: &str) -> Self {
        match text {
            "" => Self::Empty,
            _ if is_missing(text) => Self::Missing,
            _ if is_number(text) => Self::Number,
            _ if is_near_number(text) => Self::NearNumber,
            _ => Self::Text,
        }
    }
}
