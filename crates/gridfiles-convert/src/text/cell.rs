//! What one cell's text stands for.

use std::borrow::Cow;

use super::marks::number_with;
use super::parse::number;
use crate::model::Decimal;

/// A spreadsheet takes text that starts so for a formula.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

fn needs_guard(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    text.starts_with(FORMULA_STARTS) || text.trim_start().starts_with(FORMULA_STARTS)
}

/// Puts an apostrophe before text that would be a formula. A lone sign or a number is none.
pub(crate) fn guard_formula(text: &str) -> Cow<'_, str> {
    if needs_guard(text) && !matches!(text, "+" | "-") && number(text).is_none() {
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

/// Before the decimal mark is known, a number with either is one.
pub(crate) fn is_number(text: &str) -> bool {
    [Decimal::Point, Decimal::Comma]
        .into_iter()
        .any(|decimal| number_with(text, decimal).is_some())
}

/// A number with a currency or percent sign: no value that we read, but no label either.
pub(crate) fn is_amount(text: &str) -> bool {
    const SIGNS: [char; 5] = ['%', '$', '€', '£', '¥'];
    text.contains(SIGNS) && is_number(text.replace(SIGNS, "").trim())
}

/// Returns true for a code that looks like a number, such as `007`, `+44` or `2310009E13`.
#[inline]
pub(crate) fn is_code(cell: &[u8]) -> bool {
    let are_digits = |bytes: &[u8]| !bytes.is_empty() && bytes.iter().all(u8::is_ascii_digit);
    if let [b'0' | b'+', rest @ ..] = cell
        && are_digits(rest)
    {
        return true;
    }
    let digits = cell.iter().take_while(|byte| byte.is_ascii_digit()).count();
    digits > 1 && matches!(&cell[digits..], [b'e' | b'E', rest @ ..] if are_digits(rest))
}
