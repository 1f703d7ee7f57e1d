//! Finds the form of a triangle from its first rows.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

use crate::model::Context;
use crate::text::{
    CellKind, Dialect, Rows, Sample, Style, Text, detect_delimiter, is_missing, parse_number,
};

/// Spaces come last, as labels may have them.
const DELIMITERS: [u8; 5] = *b"\t;,| ";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    /// The first row has so many values, 0 or 1, and each has one more than the last.
    Lower { first_len: usize },
    /// The first row has so many values, and each has one fewer than the last.
    Upper { first_len: usize },
}

impl Side {
    /// How many values the row with this index has, unless it is past the last.
    pub(super) fn len(self, row: usize) -> Option<usize> {
        match self {
            Self::Lower { first_len } => Some(first_len + row),
            Self::Upper { first_len } => first_len.checked_sub(row),
        }
    }
}

pub(in crate::formats::delimited) struct Triangle<'a> {
    /// The rows of values.
    pub(super) rows: Rows<'a>,
    pub(super) side: Side,
    pub(super) has_diagonal: bool,
    pub(super) has_labels: bool,
    /// For an upper triangle that is padded, how many blank cells its first row starts with.
    pub(super) first_padding: Option<usize>,
    /// The number of points, if the first line has it.
    pub(super) count: Option<u64>,
    pub(super) header: Option<Vec<String>>,
    /// The widest of the first rows.
    pub(super) width: usize,
    is_unlike_a_table: bool,
}

/// Whether a cell stands for the half that is left out.
pub(super) fn is_blank(cell: &str) -> bool {
    cell == "-" || is_missing(cell)
}

/// The columns of `row` that have values, if they are side by side and all the others are blank.
fn values_of(row: &Sample, has_labels: bool) -> Option<Range<usize>> {
    let mut columns = usize::from(has_labels)..row.width();
    let is_filled = |&column: &usize| !is_blank(&row.cells[column]);
    let Some(start) = columns.clone().find(is_filled) else {
        return Some(columns.start..columns.start);
    };
    let values = start..columns.rfind(is_filled)? + 1;
    let is_number = |column| row.kind(column) == CellKind::Number;
    values.clone().all(is_number).then_some(values)
}

/// The number in a row that has nothing else.
fn count_in(row: &Sample) -> Option<u64> {
    let mut filled = row.cells.iter().filter(|cell| !cell.is_empty());
    let count = filled.next()?.parse().ok()?;
    filled.next().is_none().then_some(count)
}

/// One way to read the first rows.
struct Hypothesis<'s> {
    count: Option<u64>,
    header: Option<&'s Sample>,
    rows: &'s [Sample],
    is_all: bool,
    has_labels: bool,
}

impl<'a> Triangle<'a> {
    pub(in crate::formats::delimited) fn detect(
        text: &Arc<Text<'a>>,
        cx: &Context,
    ) -> Option<Self> {
        let options = cx.options();
        let found = detect_delimiter(text, Dialect::new(b',', Style::Table), &cx.on_trial());
        let found = found.unwrap_or_else(|_| Rows::new(text, Dialect::new(b' ', Style::Table), cx));
        let is_given = options.delimiter.is_some();
        let usual = DELIMITERS.into_iter().filter(|_| !is_given).map(Into::into);
        // What cuts the rows evenly comes first: it is the delimiter of a padded triangle.
        let mut delimiters = [found.dialect.delimiter].into_iter().chain(usual);
        delimiters.find_map(|delimiter| {
            let mut rows = found.clone();
            rows.dialect.delimiter = delimiter;
            Self::detect_in(&rows, cx)
        })
    }

    fn detect_in(rows: &Rows<'a>, cx: &Context) -> Option<Self> {
        let (mut samples, is_all) = Sample::take(rows).ok()?;
        samples.retain(|row| !row.is_comment);
        let options = cx.options();
        let first_count = count_in(samples.first()?);
        for (has_count, has_header) in [(false, false), (true, false), (false, true), (true, true)]
        {
            let is_allowed = options
                .header
                .is_none_or(|is_wanted| is_wanted == has_header);
            let above = usize::from(has_count) + usize::from(has_header);
            if !is_allowed || (has_count && first_count.is_none()) || samples.len() < above + 2 {
                continue;
            }
            let below = &samples[above..];
            let labels_first = options.row_labels || has_numbered_labels(below);
            for has_labels in [labels_first, true, false] {
                let hypothesis = Hypothesis {
                    count: first_count.filter(|_| has_count),
                    header: has_header.then(|| &samples[above - 1]),
                    rows: below,
                    is_all,
                    has_labels,
                };
                if let Some(triangle) = hypothesis.test(rows) {
                    return Some(triangle);
                }
            }
        }
        None
    }

    /// Whether the rows are ragged, and have more signs of a triangle than that.
    pub(in crate::formats::delimited) fn is_unlike_a_table(&self) -> bool {
        self.is_unlike_a_table
    }
}

/// Whether the first column has distinct whole numbers, beside fractions.
fn has_numbered_labels(rows: &[Sample]) -> bool {
    let mut seen = HashSet::new();
    let are_distinct = rows
        .iter()
        .all(|row| row.whole(0).is_some_and(|label| seen.insert(label)));
    let has_fraction = |row: &Sample| row.cells.iter().skip(1).any(|cell| cell.contains('.'));
    are_distinct && !seen.contains(&0) && rows.iter().any(has_fraction)
}

impl Hypothesis<'_> {
    fn test<'a>(&self, rows: &Rows<'a>) -> Option<Triangle<'a>> {
        let values = self.rows.iter().map(|row| values_of(row, self.has_labels));
        let values: Vec<Range<usize>> = values.collect::<Option<_>>()?;
        let lens = values.iter().map(Range::len);
        let first_len = values[0].len();
        let side = if values[1].len() > first_len && first_len <= 1 {
            Side::Lower { first_len }
        } else {
            Side::Upper { first_len }
        };
        let last_len = values.last()?.len();
        let ends_early = self.is_all && side == (Side::Upper { first_len }) && last_len > 1;
        if ends_early
            || !lens
                .enumerate()
                .all(|(row, len)| Some(len) == side.len(row))
        {
            return None;
        }
        let first_padding = self.padding(&values, side)?;
        if !self.has_fitting_labels() {
            return None;
        }
        let has_diagonal = self.has_diagonal(&values, side, first_padding)?;

        let widths = self.rows.iter().map(Sample::width);
        let is_ragged = widths.clone().collect::<HashSet<_>>().len() == self.rows.len();
        let has_sign = self.has_labels || self.count.is_some() || has_diagonal;
        Some(Triangle {
            rows: rows.starting_at(self.rows[0].offset),
            side,
            has_diagonal,
            has_labels: self.has_labels,
            first_padding,
            count: self.count,
            header: self.header.map(|header| header.cells.to_vec()),
            width: widths.max()?,
            is_unlike_a_table: is_ragged && has_sign && self.rows.len() >= 3,
        })
    }

    /// The padding of an upper triangle's first row, if it has any pattern that a triangle can have.
    fn padding(&self, values: &[Range<usize>], side: Side) -> Option<Option<usize>> {
        let filled = values
            .iter()
            .enumerate()
            .filter(|(_, values)| !values.is_empty());
        let paddings =
            filled.map(|(row, values)| (row, values.start - usize::from(self.has_labels)));
        if paddings.clone().all(|(_, padding)| padding == 0) {
            return Some(None);
        }
        let first = values[0].start - usize::from(self.has_labels);
        let is_upper = matches!(side, Side::Upper { .. });
        let is_stair = paddings
            .into_iter()
            .all(|(row, padding)| padding == first + row);
        (is_upper && is_stair && first <= 1).then_some(Some(first))
    }

    /// Numbers are labels only if they are whole and differ. A header has names, or those labels.
    fn has_fitting_labels(&self) -> bool {
        let labels = self.rows.iter().map(|row| row.cells.get(0));
        let mut seen = HashSet::new();
        let is_label = |row: &Sample| match row.kind(0) {
            CellKind::Empty => false,
            CellKind::Number => row.whole(0).is_some_and(|label| seen.insert(label)),
            _ => &row.cells[0] != "-",
        };
        if self.has_labels && !self.rows.iter().all(is_label) {
            return false;
        }
        // A lone 1 above the only name counts the points of a square, and is not one of them.
        if let [first, second] = self.rows
            && self.count.is_none()
            && count_in(first) == Some(1)
            && second.kind(0) == CellKind::Text
        {
            return false;
        }
        self.header.is_none_or(|header| {
            let repeats_label = |label| header.cells.iter().any(|name| name == label);
            let has_labels = self.has_labels && labels.take(2).all(repeats_label);
            has_labels || !header.kinds.contains(&CellKind::Number)
        })
    }

    /// `None` if the count rules out both answers.
    fn has_diagonal(
        &self,
        values: &[Range<usize>],
        side: Side,
        padding: Option<usize>,
    ) -> Option<bool> {
        // The number of points, if the triangle has its diagonal. Without, it has one more.
        let (size, has_empty_row) = match side {
            Side::Lower { first_len } => {
                let size = self.rows.len() + first_len - 1;
                (self.is_all.then_some(size), first_len == 0)
            }
            Side::Upper { first_len } => (Some(first_len), values.last()?.is_empty()),
        };
        let surely_lacks = has_empty_row || padding == Some(1);
        if let Some((count, size)) = self.count.zip(size) {
            return match count.checked_sub(size as u64)? {
                0 if !surely_lacks => Some(true),
                1 => Some(false),
                _ => None,
            };
        }
        if surely_lacks {
            return Some(false);
        }
        let on_diagonal = |(row, values): (&Sample, &Range<usize>)| match side {
            Side::Lower { .. } => parse_number(&row.cells[values.end - 1].replace(',', ".")),
            Side::Upper { .. } => parse_number(&row.cells[values.start].replace(',', ".")),
        };
        let diagonal: Vec<_> = self
            .rows
            .iter()
            .zip(values)
            .filter_map(on_diagonal)
            .collect();
        let is_constant = diagonal
            .windows(2)
            .all(|pair| pair[0].real() == pair[1].real());
        let zeros = diagonal.iter().filter(|value| value.is_zero()).count();
        // A lower triangle without its first row leaves a point without a label, unless a header has
        // that. A header that ends in the labels has no other point.
        let labels = self.rows.iter().rev().map(|row| row.cells.get(0));
        let names_only_these = match self.header {
            Some(header) => {
                self.is_all && header.cells.iter().rev().zip(labels).all(|(a, b)| a == b)
            }
            None => matches!(side, Side::Lower { .. }),
        };
        Some(is_constant || 2 * zeros > diagonal.len() || (self.has_labels && names_only_these))
    }
}
