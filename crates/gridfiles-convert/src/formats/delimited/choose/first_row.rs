//! Rules 6 and 7: whether a row is a header, is data, or is in doubt.

use std::collections::HashSet;

use super::Question;
use super::grid::{Grid, whole};
use crate::formats::delimited::counter::counts;
use crate::model::{Decimal, Number, Texts};
use crate::text::{Line, number_with};

const END_NAMES: [[&str; 2]; 4] = [
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["origin", "destination"],
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    Header,
    Data,
    Doubt,
}

/// Rule 12. A header names the ends by a usual pair of words, in any case. Given the rows `below` it, a
/// word with 1 and with 2 counts too, if no cell has that word with another number.
pub(super) fn named_ends(header: &Texts, below: Option<&[&Line]>) -> Option<[usize; 2]> {
    let names: Vec<String> = header
        .iter()
        .map(|name| name.trim_start_matches(['#', '%', ' ']).to_lowercase())
        .collect();
    let find = |[source, target]: [&str; 2]| {
        let position = |wanted: &str| names.iter().position(|name| name == wanted);
        Some([position(source)?, position(target)?])
    };
    if let Some(ends) = END_NAMES.into_iter().find_map(find) {
        return Some(ends);
    }
    let has_number = |name: &str, stem: &str| {
        name.strip_prefix(stem)
            .is_some_and(|rest| rest.parse::<u64>().is_ok())
    };
    let stems = names.iter().filter_map(|name| name.strip_suffix('1'));
    let stems = stems.filter(|stem| {
        !stem.is_empty() && !stem.contains(|character: char| character.is_ascii_digit())
    });
    // A wide header has no such pair, and must not take long to show that.
    let mut pairs = stems
        .take(8)
        .filter_map(|stem| Some((stem, find([&format!("{stem}1"), &format!("{stem}2")])?)));
    let (stem, ends) = pairs.next().filter(|_| pairs.next().is_none())?;
    let mut cells = below?
        .iter()
        .filter(|line| line.texts != *header)
        .flat_map(|line| line.texts.iter());
    let is_alone = names.iter().filter(|name| has_number(name, stem)).count() == 2
        && !cells.any(|cell| has_number(&cell.to_lowercase(), stem));
    is_alone.then_some(ends)
}

/// Returns true if `header` has one of the usual pairs of words for the ends of an edge.
pub(in crate::formats::delimited) fn names_ends(header: &Texts) -> bool {
    named_ends(header, None).is_some()
}

/// Returns true if a list that starts with this edge would lose it as its header.
pub(in crate::formats::delimited) fn is_like_header(edge: &Texts) -> bool {
    named_ends(edge, Some(&[])).is_some()
}

/// A row, with the rows of the same width below it.
pub(super) struct FirstRow<'r> {
    pub(super) line: &'r Line,
    pub(super) below: &'r [&'r Line],
    /// Whether those are all the rows of the file.
    pub(super) is_whole: bool,
    pub(super) is_spaced: bool,
    pub(super) grid: &'r Grid,
    pub(super) question: &'r Question<'r>,
}

impl FirstRow<'_> {
    pub(super) fn verdict(&self) -> Verdict {
        let Self {
            line, below, grid, ..
        } = *self;
        let has_number = grid.has_number(line);
        let header_or = |is_header: bool, otherwise: Verdict| {
            if is_header {
                Verdict::Header
            } else {
                otherwise
            }
        };
        if named_ends(&line.texts, Some(below)).is_some() {
            return Verdict::Header;
        }
        if below.is_empty() {
            return header_or(!has_number && !self.question.is_graph(), Verdict::Data);
        }
        let has_word_above_numbers = (0..grid.width)
            .any(|column| grid.is_word(line.cell(column)) && grid.is_numeric(below, column));
        if has_word_above_numbers && self.has_ends_that_recur() {
            Verdict::Doubt
        } else if (has_word_above_numbers && !has_number) || self.repeats_first_column() {
            Verdict::Header
        } else if grid.width > 1 && line.texts[0].is_empty() {
            header_or(
                !has_number || self.has_ids_beside_labels() || self.looks_like_headings(),
                Verdict::Doubt,
            )
        } else if has_word_above_numbers {
            header_or(self.looks_like_headings(), Verdict::Doubt)
        } else if self.starts_zero_diagonal() {
            Verdict::Data
        } else if self.counts_above_other_cells() {
            Verdict::Header
        } else if self.question.is_graph() && grid.width <= 3 {
            if self.counts_above_edges() {
                Verdict::Doubt
            } else {
                Verdict::Data
            }
        } else if self.looks_like_headings() {
            Verdict::Doubt
        } else {
            Verdict::Data
        }
    }

    fn column(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.below.iter().map(move |line| line.texts.get(column))
    }

    fn cells(&self) -> impl Iterator<Item = &str> + Clone {
        self.line.texts.iter().take(self.grid.width)
    }

    /// The columns in which the row has a number.
    fn number_columns(&self) -> Vec<usize> {
        (0..self.grid.width)
            .filter(|&column| self.grid.is_number(self.line.cell(column)))
            .collect()
    }

    /// Returns true if `count` rows are as many as there are, as far as the sample tells.
    fn fits_rows(&self, count: usize) -> bool {
        if self.is_whole {
            count == self.below.len()
        } else {
            count >= self.below.len()
        }
    }

    /// The row is a pair of vertices, of which one is also the end of a later edge.
    fn has_ends_that_recur(&self) -> bool {
        let recurs = |name: &str| self.column(0).chain(self.column(1)).any(|end| end == name);
        self.question.is_graph() && self.grid.width == 2 && self.cells().any(recurs)
    }

    fn repeats_first_column(&self) -> bool {
        let width = self.grid.width;
        width > 2
            && !self.grid.is_number(self.line.cell(0))
            && self.fits_rows(width - 1)
            && self
                .cells()
                .skip(1)
                .zip(self.column(0))
                .all(|(name, label)| name == label)
    }

    /// The row's numbers, if they are all whole and differ.
    fn distinct_whole_numbers(&self) -> Option<Vec<i128>> {
        let numbers: Vec<i128> = self
            .number_columns()
            .iter()
            .map(|&column| whole(&self.line.texts[column]))
            .collect::<Option<_>>()?;
        (!numbers.is_empty() && HashSet::<&i128>::from_iter(&numbers).len() == numbers.len())
            .then_some(numbers)
    }

    /// The row has different whole numbers, and the first column is text or counts the rows.
    fn has_ids_beside_labels(&self) -> bool {
        (counts(self.column(0)) || !self.grid.is_numeric(self.below, 0))
            && self.distinct_whole_numbers().is_some()
    }

    /// The row is the first of a square with a zero diagonal.
    fn starts_zero_diagonal(&self) -> bool {
        let side = self.number_columns().len();
        let lines = std::iter::once(&self.line).chain(self.below);
        let mut diagonal = (self.grid.width - side..)
            .zip(lines)
            .map(|(column, line)| line.texts.get(column));
        side > 0
            && self.fits_rows(side - 1)
            && diagonal.all(|cell| number_with(cell, Decimal::Point).is_some_and(Number::is_zero))
    }

    fn counts_from_zero(&self) -> bool {
        &self.line.texts[0] == "0" && counts(self.cells())
    }

    /// The row counts `0,1` above text, or `0,1,2` above no whole number.
    fn counts_above_other_cells(&self) -> bool {
        let width = self.grid.width;
        let is_above_text = width > 1
            && self
                .below
                .iter()
                .all(|line| self.grid.is_word(line.cell(0)));
        let is_above_fractions = width > 2
            && self
                .below
                .iter()
                .all(|line| line.texts.iter().all(|cell| whole(cell).is_none()));
        self.counts_from_zero() && (is_above_text || is_above_fractions)
    }

    /// In a list, only `0,1,2` is in doubt, or `0,1` unless the next edge is from 0 or the list is a path.
    /// Between spaces, or in an `.edges` file, neither is.
    fn counts_above_edges(&self) -> bool {
        let mut edges = self.column(0).zip(self.column(1));
        let is_path = edges.all(|(source, target)| {
            whole(source).is_some_and(|source| whole(target) == source.checked_add(1))
        });
        let next = self.below[0];
        let goes_on_from_zero =
            self.grid.width == 2 && &next.texts[0] == "0" && next.texts != self.line.texts;
        self.counts_from_zero()
            && !self.is_spaced
            && !self.question.is_list_file
            && !is_path
            && !goes_on_from_zero
    }

    /// The row has different whole numbers that look like headings. They are `0,1`, or three in equal steps,
    /// or five that rise (three after a label), and not every row is so. Or no other row is whole and every
    /// column has fractions. Or several are ten times above or below all the rest.
    fn looks_like_headings(&self) -> bool {
        let Some(top) = self.distinct_whole_numbers() else {
            return false;
        };
        let top: Vec<f64> = top.into_iter().map(|number| number as f64).collect();
        let columns = self.number_columns();
        let number_in = |text: &str| {
            number_with(text, Decimal::Point).or_else(|| number_with(text, Decimal::Comma))
        };
        let numbers: Vec<Vec<Option<Number>>> = self
            .below
            .iter()
            .map(|line| {
                columns
                    .iter()
                    .map(|&column| number_in(line.texts.get(column)))
                    .collect()
            })
            .collect();
        let rows: Vec<Vec<f64>> = numbers
            .iter()
            .map(|row| {
                row.iter()
                    .map(|number| number.map_or(f64::NAN, Number::real))
                    .collect()
            })
            .collect();

        let has_steps = (top.len() > 2 || top == [0.0, 1.0])
            && rises_evenly(&top)
            && !rows.iter().all(|row| rises_evenly(row));
        let fewest_rising = if columns[0] > 0 { 3 } else { 5 };
        let is_rising =
            top.len() >= fewest_rising && rises(&top) && !rows.iter().all(|row| rises(row));

        let is_fraction = |number: &Option<Number>| matches!(number, Some(Number::Real(value)) if !value.is_nan());
        let has_whole_row = numbers.iter().any(|row| {
            row.iter()
                .all(|number| matches!(number, Some(Number::Integer(_))))
        });
        let is_above_fractions = !has_whole_row
            && (0..top.len()).all(|index| numbers.iter().any(|row| is_fraction(&row[index])));

        let sizes = rows.iter().flatten().map(|value| value.abs());
        let largest = sizes.clone().fold(1.0, f64::max);
        let smallest = sizes.fold(f64::NAN, f64::min);
        let stands_apart = top.len() > 1
            && (top.iter().all(|&number| number > 10.0 * largest)
                || top.iter().all(|number| 10.0 * number.abs() < smallest));
        has_steps || is_rising || is_above_fractions || stands_apart
    }
}

fn rises(row: &[f64]) -> bool {
    row.is_sorted_by(|one, next| one < next)
}

/// Two numbers rise evenly only if they are consecutive.
fn rises_evenly(row: &[f64]) -> bool {
    let step = if let [first, second, _, ..] = *row {
        second - first
    } else {
        1.0
    };
    rises(row) && row.windows(2).all(|pair| pair[1] - pair[0] == step)
}
