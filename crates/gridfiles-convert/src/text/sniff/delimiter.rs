//! Tells the delimiter by how evenly each candidate cuts the first rows.

use std::collections::BTreeMap;

use crate::model::{BREAK, CONTINUE, Result};
use crate::text::cell::{is_missing, is_number};
use crate::text::decode::words;
use crate::text::dialect::{Delimiter, Dialect, Style};
use crate::text::parse;
use crate::text::row::{Comment, Row};
use crate::text::rows::Rows;

/// Among equals the last wins: semicolons, or tabs, beside commas mean that those are decimal.
pub(crate) const CANDIDATES: [u8; 5] = *b" |,;\t";
const SAMPLE_ROWS: usize = 40;
const SAMPLE_CELLS: usize = 200;

/// Past so many bytes, a few rows are enough.
const SAMPLE_BYTES: usize = 256 << 10;
const FEW_ROWS: usize = 8;

/// How clear it is that a delimiter is the right one.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Cut {
    Clear,
    /// No candidate cuts the rows, so the delimiter is the usual one.
    Nothing,
    /// Both spaces and this byte cut the rows evenly.
    SpacesOr(u8),
    /// Spaces cut the rows, but each row from this offset on may also be one number.
    MayBeThousands(usize),
}

/// Returns `rows` with the delimiter that cuts them most evenly, or unchanged if none cuts them.
pub(super) fn find(rows: Rows<'_>) -> Result<(Rows<'_>, Cut)> {
    let style = rows.dialect.style;
    let scored = CANDIDATES.map(|byte| Score::of(rows.with_dialect(Dialect::new(byte, style))));
    let [spaces, marks @ ..] = scored;
    let marks = Result::<Vec<_>>::from_iter(marks)?;
    let mark = marks.into_iter().flatten().max_by_key(Score::rank);
    let (best, cut) = match (spaces?, mark) {
        (Some(spaces), Some(mark)) => spaces.against(mark),
        (None, Some(best)) | (Some(best), None) => (best, Cut::Clear),
        (None, None) => return Ok((rows, Cut::Nothing)),
    };
    if best.rows.dialect.is_spaced()
        && style == Style::Table
        && let Some(offset) = spaced_thousands(&best.rows)
    {
        return Ok((best.rows, Cut::MayBeThousands(offset)));
    }
    Ok((best.rows, cut))
}

/// Maps the first rows, except comments. A wrong delimiter may well end them with an error; the
/// right one's is reported later. Only a lack of memory is no evidence against the delimiter.
fn try_map_first_rows<T>(rows: &Rows<'_>, map: impl Fn(&Row<'_>) -> T) -> Result<Vec<T>> {
    let mut mapped = Vec::new();
    let mut bytes = 0;
    let outcome = rows.for_each(|row| {
        if !row.is_empty() && !row.is_comment(rows.dialect) {
            mapped.push(map(row));
            bytes += row.end - row.offset;
        }
        let is_large = bytes > SAMPLE_BYTES && mapped.len() >= FEW_ROWS;
        let has_enough = is_large || mapped.len() == SAMPLE_ROWS;
        Ok(if has_enough { BREAK } else { CONTINUE })
    });
    match outcome {
        Err(error) if error.is_shortage() => Err(error),
        _ => Ok(mapped),
    }
}

/// Like [`try_map_first_rows`], for rows that have been split once already.
fn map_first_rows<T>(rows: &Rows<'_>, map: impl Fn(&Row<'_>) -> T) -> Vec<T> {
    try_map_first_rows(rows, map).unwrap_or_default()
}

/// How well a delimiter cuts the first rows.
struct Score<'a> {
    rows: Rows<'a>,
    /// How many rows are cut into the same number of cells.
    agreeing: usize,
    /// Whether all the later rows are, which are surely not titles.
    is_even: bool,
    /// Whether it cuts into a cell that another delimiter has in quotes.
    cuts_quotes: bool,
}

impl<'a> Score<'a> {
    /// `None` if the rows that agree cannot be the table.
    fn of(rows: Rows<'a>) -> Result<Option<Self>> {
        let widths = try_map_first_rows(&rows, |row| width_if_cut(row, rows.dialect))?;
        let Some((width, agreeing)) = most_common(widths.iter().copied().flatten()) else {
            return Ok(None);
        };
        let is_most = agreeing * 2 >= widths.len();
        let is_below_titles = widths.ends_with(&[Some(width); 2]);
        let is_only_in_title = agreeing == 1 && widths.len() > 1 && widths.last() == Some(&None);
        let is_even = later_half(&widths).iter().all(|&own| own == Some(width));
        let cuts_quotes = map_first_rows(&rows, has_quote_midway).contains(&true);
        let is_table = (is_most || is_below_titles) && !is_only_in_title;
        Ok(is_table.then_some(Self {
            rows,
            agreeing,
            is_even,
            cuts_quotes,
        }))
    }

    fn rank(&self) -> (bool, usize) {
        (!self.cuts_quotes, self.agreeing)
    }

    /// Returns the better of spaces, whose score this is, and a mark. In a list, a mark that cuts
    /// evenly wins, unless the words between the spaces account for it.
    fn against(self, mark: Self) -> (Self, Cut) {
        let Delimiter::Byte(byte) = mark.rows.dialect.delimiter else {
            return (mark, Cut::Clear);
        };
        let is_even_list = self.rows.dialect.style == Style::List && mark.is_even;
        if !is_even_list && self.rank() > mark.rank() {
            return (self, Cut::Clear);
        }
        if !is_even_list || self.rank() < mark.rank() {
            return (mark, Cut::Clear);
        }
        let accounts = map_first_rows(&self.rows, |row| Account::of(row, byte.into()));
        let later = later_half(&accounts);
        if accounts.contains(&Account::Comment) {
            (self, Cut::Clear)
        } else if later.contains(&Account::None) {
            (mark, Cut::Clear)
        } else if later.contains(&Account::Weight) {
            (mark, Cut::SpacesOr(byte))
        } else if later.contains(&Account::Doubtful) {
            (self, Cut::SpacesOr(byte))
        } else {
            (self, Cut::Clear)
        }
    }
}

fn later_half<T>(items: &[T]) -> &[T] {
    &items[items.len() / 2..]
}

/// What explains a mark in a row of a list, if spaces are what separates its cells.
#[derive(Clone, Copy, PartialEq)]
enum Account {
    None,
    /// It is white space among numbers, or part of a number or a dictionary after the ends.
    Sure,
    /// It is a bar inside both names, as in `gi|12 gi|34`, or a decimal comma after names.
    Doubtful,
    /// Nothing does, but the row would be two names and a weight.
    Weight,
    /// The row ends in a comment, which only spaces can set off.
    Comment,
}

impl Account {
    fn of(row: &Row<'_>, mark: char) -> Self {
        let ends = [row.cell(0), row.cell(1)];
        let mut rest = row.cells().skip(2);
        let has_dictionary = row.cell(2).starts_with('{');
        let has_values = rest.all(is_number) || has_dictionary;
        let is_numbered = ends.iter().all(|end| parse::number(end).is_some());
        let is_inside = |end: &&str| end.trim_matches(mark).contains(mark);
        if row.comment == Comment::AfterCells && !row.cell(row.width() - 1).ends_with(mark) {
            Self::Comment
        } else if !has_values {
            Self::None
        } else if is_numbered {
            Self::Sure
        } else if mark == '\t' {
            Self::None
        } else if mark == '|' && ends.iter().all(is_inside) {
            Self::Doubtful
        } else if ends.iter().any(|end| end.contains(mark)) {
            let is_weighted = row.width() == 3 && !has_dictionary && !row.cell(0).ends_with(mark);
            if is_weighted {
                Self::Weight
            } else {
                Self::None
            }
        } else if has_dictionary {
            Self::Sure
        } else {
            Self::Doubtful
        }
    }
}

fn width_if_cut(row: &Row<'_>, dialect: Dialect) -> Option<usize> {
    let needs_values = dialect.is_spaced() && dialect.style == Style::Table;
    let is_cut =
        row.width() > 1 && !has_quote_midway(row) && (!needs_values || has_spaced_values(row));
    // In a list, a last empty cell is more often a stray delimiter than a column.
    let width = match dialect.style {
        Style::List => row.extent(),
        Style::Table | Style::Words => row.width(),
    };
    is_cut.then_some(width)
}

fn has_quote_midway(row: &Row<'_>) -> bool {
    row.cells().take(SAMPLE_CELLS).any(opens_quote_midway)
}

/// `1,"a` is what a semicolon leaves of `1,"a;b"`.
fn opens_quote_midway(cell: &str) -> bool {
    let is_open = cell.matches('"').count() % 2 == 1;
    let openings = [",\"", ";\"", "\t\""];
    is_open && openings.into_iter().any(|opening| cell.contains(opening))
}

/// Spaces are everywhere in text, so they separate only values and text in quotes, as R writes
/// them. Two or more of those may have a label without quotes.
fn has_spaced_values(row: &Row<'_>) -> bool {
    let has_label = row.width() > 2;
    let mut columns = (usize::from(has_label)..row.width()).take(SAMPLE_CELLS);
    columns.all(|column| {
        let cell = row.cell(column);
        row.is_quoted(column) || is_number(cell) || is_missing(cell)
    })
}

/// Returns the offset of the first row that is cut, if each such row could be one number. `1 234`
/// is two numbers only if some other row cannot be one.
fn spaced_thousands(rows: &Rows<'_>) -> Option<usize> {
    let verdicts = map_first_rows(rows, |row| {
        width_if_cut(row, rows.dialect)?;
        let joined = Vec::from_iter(words(row.line()).take(SAMPLE_CELLS)).join(" ");
        Some((row.offset, is_number(&joined)))
    });
    let cut: Vec<(usize, bool)> = verdicts.into_iter().flatten().collect();
    let &(offset, _) = cut.first()?;
    cut.iter().all(|&(_, is_one)| is_one).then_some(offset)
}

/// The most frequent width, the greatest among equals, and how often it comes.
pub(crate) fn most_common(widths: impl Iterator<Item = usize>) -> Option<(usize, usize)> {
    let mut counts = BTreeMap::new();
    for width in widths {
        *counts.entry(width).or_insert(0) += 1;
    }
    counts.into_iter().max_by_key(|&(_, count)| count)
}
