//! Numbers with a decimal comma or thousands separators.

use super::parse;
use crate::model::{Decimal, Number};

/// What separates thousands, beside the mark that is not the decimal one.
const GROUP_MARKS: [char; 6] = [' ', '\u{A0}', '\u{202F}', '\u{2009}', '\'', '\u{2019}'];
const MINUS: char = '\u{2212}';

/// How the numbers of a column are written. By default they have a point, and no thousands separators.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mark {
    pub(crate) decimal: Option<Decimal>,
    /// With one of these, a number such as `1.250` cannot be read, as nothing has shown what it means.
    pub(crate) doubted: &'static [char],
}

impl Mark {
    /// Returns true if any point is a decimal point.
    #[inline(always)]
    pub(super) fn has_points(self) -> bool {
        self.decimal != Some(Decimal::Comma) && self.doubted.first() != Some(&'.')
    }

    /// `text` with a decimal point and no thousands separators, if it can be such a number.
    #[inline]
    pub(crate) fn plain<'t>(self, text: &'t str, buffer: &'t mut String) -> Option<&'t str> {
        match self.decimal {
            None => Some(text),
            Some(_) if text.contains(self.doubted) && is_ambiguous(text) => None,
            Some(decimal) => plain_number(text, decimal, buffer),
        }
    }
}

/// `text` with a decimal point and no thousands separators, or `None` if its marks are not where
/// a number has them.
#[inline]
fn plain_number<'t>(text: &'t str, decimal: Decimal, buffer: &'t mut String) -> Option<&'t str> {
    let (mark, other) = match decimal {
        Decimal::Point => ('.', ','),
        Decimal::Comma => (',', '.'),
    };
    let is_plain = |byte: u8| match byte {
        b'.' => decimal == Decimal::Point,
        b'+' | b'-' | b'(' | b')' => true,
        _ => byte.is_ascii_alphanumeric(),
    };
    if text.bytes().all(is_plain) {
        return Some(text);
    }

    // A spreadsheet may quote a number with its padding, and Julia has spaces in a complex one.
    let text = text.trim();
    if text.ends_with("im") {
        return Some(text);
    }
    let unsigned = text.trim_start_matches(['+', '-', MINUS]);
    let sign = &text[..text.len() - unsigned.len()];
    // One number has one kind of separator, so `100.200 300.400` is two.
    let first_mark = unsigned
        .chars()
        .find(|character| !character.is_ascii_digit());
    let group_mark = first_mark.filter(|mark| *mark == other || GROUP_MARKS.contains(mark));
    let is_group_mark = |character: char| Some(character) == group_mark;
    let rest = unsigned.trim_start_matches(|c: char| c.is_ascii_digit() || is_group_mark(c));
    let whole = &unsigned[..unsigned.len() - rest.len()];
    let mut groups = whole.split(is_group_mark);
    let first = groups.next().unwrap_or_default();
    // In `1,250e3` the mark is a decimal one, as no program groups the digits before an exponent.
    let is_grouped = (1..=3).contains(&first.len())
        && !rest.starts_with(['e', 'E'])
        && !first.starts_with('0')
        && groups.all(|group| group.len() == 3);
    if (first.len() < whole.len() && !is_grouped) || rest.contains(other) {
        return None;
    }

    buffer.clear();
    let digits = whole.chars().filter(char::is_ascii_digit);
    for character in sign.chars().chain(digits).chain(rest.chars()) {
        buffer.push(match character {
            MINUS => '-',
            _ if character == mark => '.',
            _ => character,
        });
    }
    Some(buffer)
}

/// Returns true for a number such as `1.250` or `1,250`, whose mark may be a decimal one or a
/// thousands separator.
pub(crate) fn is_ambiguous(text: &str) -> bool {
    let Some(mark) = text.rfind(['.', ',']) else {
        return false;
    };
    let digits = text[mark + 1..].bytes().take_while(u8::is_ascii_digit);
    digits.count() == 3
        && number_with(text, Decimal::Point).is_some()
        && number_with(text, Decimal::Comma).is_some()
}

/// The value of `text`, if it is a number with this decimal mark.
pub(crate) fn number_with(text: &str, decimal: Decimal) -> Option<Number> {
    parse::number(plain_number(text, decimal, &mut String::new())?)
}
