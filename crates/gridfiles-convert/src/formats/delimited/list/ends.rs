//! Rule 13: whether the ends of a list are ids or names.

use crate::formats::delimited::interpretation::List;
use crate::formats::delimited::layout::Layout;
use crate::model::{BREAK, CONTINUE, Decimal, Doubt, Number, Result, Texts};
use crate::text::{Delimiter, Fault, is_ambiguous, is_code, is_missing, is_number, number_with};

/// An id is a whole number from 0 up that is no code. `1.0` and `1e+05` are ids, unless they are quoted as
/// text, or the point may be a thousands separator.
pub(in crate::formats::delimited) fn id_of(
    text: &str,
    is_quoted: bool,
    layout: &Layout<'_>,
) -> Option<u64> {
    if is_code(text.as_bytes()) || !text.starts_with(|character: char| character.is_ascii_digit()) {
        return None;
    }
    if let Ok(id) = text.parse() {
        return Some(id);
    }
    let may_have_thousands =
        layout.rows.dialect.delimiter == Delimiter::Byte(b';') && is_ambiguous(text);
    let value: f64 = text
        .parse()
        .ok()
        .filter(|_| !(may_have_thousands || (is_quoted && layout.quotes_text)))?;
    (value.fract() == 0.0 && value < 1e15).then_some(value as u64)
}

/// A spreadsheet's errors count too, such as `#REF!`.
fn is_lost(name: &str) -> bool {
    is_missing(name)
        || name.eq_ignore_ascii_case("nan")
        || (name.starts_with('#') && name.ends_with(['!', '?']))
}

/// Fails if the `names` are ids with a missing value or a remark among them, or are fractions in ends that
/// nothing names.
pub(super) fn require_names(names: &Texts, list: &List<'_>) -> Result {
    let layout = &list.layout;
    let mut others = names
        .iter()
        .filter(|name| id_of(name, false, layout).is_none());
    let is_fraction = |name: &str| {
        !is_code(name.as_bytes())
            && !matches!(number_with(name, Decimal::Point), Some(Number::Integer(_) | Number::Huge(_)) if !name.contains(','))
    };
    let has_remark = |name: &str| {
        name.split_once(" #")
            .is_some_and(|(id, _)| id_of(id.trim_end(), false, layout).is_some())
    };
    let (name, is_missing) = if others.clone().all(|name| is_lost(name) || has_remark(name)) {
        (others.next(), true)
    } else if !list.are_ends_named && others.clone().all(is_number) {
        (others.find(|name| is_fraction(name)), false)
    } else {
        (None, false)
    };
    let Some(name) = name else {
        return Ok(());
    };
    layout.rows.for_each(|row| {
        if !layout.is_data(row)?
            || list
                .ends
                .iter()
                .all(|&column| layout.text(row, column) != name)
        {
            return Ok(CONTINUE);
        }
        if list
            .ends
            .iter()
            .any(|&column| layout.text(row, column) == name && layout.is_quoted_text(row, column))
        {
            return Ok(BREAK);
        }
        Err(match is_missing {
            true => Fault::syntax(row.offset, "the id of a vertex", name),
            false => Fault::ambiguous(
                row.offset,
                Doubt::Fraction {
                    cell: name.to_owned(),
                },
            ),
        })
    })
}
