//! Rule 10: the decimal mark of each column.

use super::{Question, Refusal, refuse};
use crate::model::{Decimal, Doubt};
use crate::text::{Delimiter, Mark, is_ambiguous, number_with};

/// What the numbers of a column say about its mark. Each finding has the offset of its row, and its cell.
#[derive(Default)]
pub(super) struct Evidence<'s> {
    /// The first number that only a decimal point explains, and the first that only a comma does.
    point: Option<(usize, &'s str)>,
    comma: Option<(usize, &'s str)>,
    /// The first number like `1.250`, and the first like `1,250`.
    open_point: Option<(usize, &'s str)>,
    open_comma: Option<(usize, &'s str)>,
}

impl<'s> Evidence<'s> {
    pub(super) fn of(cells: impl Iterator<Item = (usize, &'s str)>) -> Self {
        let mut evidence = Self::default();
        for (offset, text) in cells.filter(|(_, text)| text.contains(['.', ','])) {
            let finding = match [Decimal::Point, Decimal::Comma]
                .map(|decimal| number_with(text, decimal).is_some())
            {
                [true, false] => &mut evidence.point,
                [false, true] => &mut evidence.comma,
                [true, true] if is_ambiguous(text) && text.contains('.') => {
                    &mut evidence.open_point
                }
                [true, true] if is_ambiguous(text) => &mut evidence.open_comma,
                _ => continue,
            };
            finding.get_or_insert((offset, text));
        }
        evidence
    }
}

/// A column's own cells decide its mark. One that cannot tell takes the mark of the other columns, but a
/// comma makes thousands of `1.250` only between semicolons. If no column tells, `1.250` is a fraction,
/// except between semicolons.
pub(super) fn marks(
    columns: &[Evidence<'_>],
    delimiter: Delimiter,
    question: &Question<'_>,
) -> Result<Vec<Mark>, Refusal> {
    let mark = |decimal, doubted| Mark {
        decimal: Some(decimal),
        doubted,
    };
    if let Some(decimal) = question.options.decimal {
        return Ok(vec![mark(decimal, &[]); columns.len()]);
    }
    let has_semicolons = delimiter == Delimiter::Byte(b';');
    let has_point = columns.iter().any(|column| column.point.is_some());
    let has_comma = columns.iter().any(|column| column.comma.is_some());
    let of_others = match (has_point, has_comma, has_semicolons) {
        (true, false, _) => mark(Decimal::Point, &[]),
        (false, true, true) => mark(Decimal::Comma, &[]),
        (false, true, false) => mark(Decimal::Comma, &['.']),
        (false, false, false) => mark(Decimal::Point, &[',']),
        (false, false, true) | (true, true, _) => mark(Decimal::Point, &['.', ',']),
    };
    let decide = |column: &Evidence<'_>| {
        let doubted = match (column.point, column.comma) {
            (Some(_), None) => return Ok(mark(Decimal::Point, &[])),
            (None, Some(_)) => return Ok(mark(Decimal::Comma, &[])),
            (Some(point), Some(comma)) => Some(point.max(comma)),
            (None, None) => [column.open_point, column.open_comma]
                .into_iter()
                .flatten()
                .filter(|(_, text)| text.contains(of_others.doubted))
                .min(),
        };
        match doubted {
            Some((offset, cell)) => refuse(
                offset,
                Doubt::Decimal {
                    cell: cell.to_owned(),
                },
            ),
            None => Ok(of_others),
        }
    };
    columns.iter().map(decide).collect()
}
