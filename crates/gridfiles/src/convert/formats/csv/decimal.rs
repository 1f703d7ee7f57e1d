//! Decimal marks and thousands separators.

use super::rows::Rows;
use crate::convert::context::{Context, Enough};
use crate::convert::error::quoted;
use crate::convert::number::parse;
use crate::convert::{Decimal, Error, Result};

/// What parts thousands, beside the mark that is not the decimal one.
const GROUP_MARKS: [char; 6] = [' ', '\u{A0}', '\u{202F}', '\u{2009}', '\'', '\u{2019}'];
const MINUS: char = '\u{2212}';

/// `text` with a decimal point and no thousands separators, or `None` if its marks are not where
/// a number has them.
#[inline]
pub(super) fn plain_number<'t>(
    text: &'t str,
    decimal: Decimal,
    buffer: &'t mut String,
) -> Option<&'t str> {
    let (mark, other) = if decimal == Decimal::Point {
        ('.', ',')
    } else {
        (',', '.')
    };
    if text.bytes().all(|byte| {
        byte.is_ascii_alphanumeric()
            || matches!(byte, b'+' | b'-' | b'(' | b')')
            || (byte, mark) == (b'.', '.')
    }) {
        return Some(text);
    }
    let unsigned = text.trim_start_matches(['+', '-', MINUS]);
    let is_group_mark = |character: char| character == other || GROUP_MARKS.contains(&character);
    let (whole, rest) = unsigned.split_at(
        unsigned
            .find(|c: char| !c.is_ascii_digit() && !is_group_mark(c))
            .unwrap_or(unsigned.len()),
    );
    let mut groups = whole.split(is_group_mark);
    let first = groups.next().unwrap_or_default();
    let is_grouped = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && groups.all(|group| group.len() == 3);
    if (first.len() < whole.len() && !is_grouped) || rest.contains(other) {
        return None;
    }
    buffer.clear();
    let sign = &text[..text.len() - unsigned.len()];
    buffer.extend(
        sign.chars()
            .chain(whole.chars().filter(char::is_ascii_digit))
            .chain(rest.chars())
            .map(|character| match character {
                MINUS => '-',
                _ if character == mark => '.',
                _ => character,
            }),
    );
    Some(buffer)
}

/// Takes the mark of the first number that only one of them explains.
pub(super) fn detect(
    rows: &Rows<'_>,
    first_line: u64,
    has_quotes: bool,
    cx: &Context<'_>,
) -> Result<Decimal> {
    if let Some(decimal) = cx.read.decimal {
        return Ok(decimal);
    }
    if rows.delimiter == b',' && !has_quotes {
        return Ok(Decimal::Point);
    }
    let (mut found, mut ambiguous, mut buffer, enough) =
        (None, None, String::new(), Enough::default());
    enough.settle(rows.for_each(cx, |row| {
        let is_data = row.line >= first_line && !row.is_comment();
        for cell in row
            .cells()
            .filter(|cell| is_data && cell.contains(['.', ',']))
        {
            let mut reads_with = |decimal| {
                plain_number(cell, decimal, &mut buffer)
                    .and_then(parse::number)
                    .is_some()
            };
            match (reads_with(Decimal::Point), reads_with(Decimal::Comma)) {
                (false, false) => {}
                // `1.234` is a fraction, but for where semicolons hint at decimal commas.
                (true, true) if !cell.contains(',') && rows.delimiter != b';' => {}
                (true, true) => drop(ambiguous.get_or_insert_with(|| (row.line, quoted(cell)))),
                (is_point, _) => {
                    found = Some(if is_point {
                        Decimal::Point
                    } else {
                        Decimal::Comma
                    });
                    return enough.stop_if(true);
                }
            }
        }
        Ok(())
    }))?;
    match (found, ambiguous) {
        (None, Some((line, cell))) => Err(Error::Ambiguous {
            line,
            cause: format!(
                "{cell} is ambiguous: its mark may be a decimal one or a thousands separator"
            ),
            option: "--decimal point or --decimal comma",
        }),
        _ => Ok(found.unwrap_or(Decimal::Point)),
    }
}
