//! The rules that tell a list's titles and header from the data below them.
//!
//! A list's data may be names, so text alone marks no header. Usual headings do, and so do text
//! above numbers, an empty or missing corner, and a word above a column of weights.

use super::edge_columns::names_ends;
use super::first_row::is_like_list_header;
use super::layout::{Preamble, counts_rows, has_distinct_labels};
use crate::formats::delimited::advice::{self, guess};
use crate::model::ReadOptions;
use crate::text::CellKind::{Empty, Number, Text};
use crate::text::{Delimiter, SampleRow, most_common};

/// The rules, and what they are applied to.
pub(super) struct Rules<'s> {
    samples: &'s [SampleRow],
    /// The cells in a row of data.
    width: usize,
    has_picked_columns: bool,
}

impl<'s> Rules<'s> {
    pub(super) fn new(samples: &'s [SampleRow], options: &ReadOptions) -> Self {
        let extents = samples[samples.len() / 2..].iter().map(SampleRow::extent);
        Self {
            samples,
            width: most_common(extents).map_or(0, |(width, _)| width),
            has_picked_columns: !options.columns.is_empty(),
        }
    }

    /// Returns the rows above the data. `has_header` is what the user says, if anything.
    pub(super) fn preamble(&self, has_header: Option<bool>, delimiter: Delimiter) -> Preamble {
        let texts = self.texts_above_numbers();
        if has_header == Some(false) || self.samples.is_empty() {
            let is_title = |row: &&SampleRow| row.extent() != self.width;
            return Preamble::of_titles(self.samples[..texts].iter().take_while(is_title).count());
        }
        if let Some(header) = self.usual_header(texts) {
            return self.header(header, true);
        }
        if let Some(last) = texts.checked_sub(1) {
            let row = &self.samples[last];
            if row.extent() != self.width && self.corner(last) != Corner::SurelyMissing {
                return Preamble::of_titles(texts);
            }
            let mut preamble = self.header(last, false);
            if row.kind(0) != Empty && row.extent() == self.width && has_header.is_none() {
                preamble.doubt_header(row, "is text above numbers, so it was read as a header");
            }
            return preamble;
        }
        if let Some(header) = self.words_above_weights() {
            return self.header(header, false);
        }
        if has_header == Some(true) || self.starts_with_header() {
            return self.header(0, false);
        }
        let mut preamble = Preamble::default();
        if is_like_list_header(self.samples, delimiter) {
            preamble.doubt_header(&self.samples[0], "may be a header, but was read as data");
        }
        preamble
    }

    fn header(&self, index: usize, is_usual: bool) -> Preamble {
        let corner = self.corner(index);
        let is_guessed = corner == Corner::MaybeMissing && is_usual;
        let mut preamble = Preamble::of_titles(index + 1);
        preamble.header = Some(index);
        preamble.lacks_corner = corner == Corner::SurelyMissing || is_guessed;
        if is_guessed && !self.has_picked_columns {
            preamble.doubts.push(guess(format!(
                "line {} has one cell fewer than the rest, so the first column was read as row labels",
                self.samples[index].line), advice::CHOOSE_COLUMNS));
        }
        preamble
    }

    /// How many rows of text there are at the top, if all the others start with two numbers.
    fn texts_above_numbers(&self) -> usize {
        let numbers = |row: &SampleRow| {
            let filled = row.kinds.iter().filter(|&&kind| kind != Empty);
            filled.take(2).filter(|&&kind| kind == Number).count()
        };
        let texts = self
            .samples
            .iter()
            .take_while(|row| numbers(row) == 0)
            .count();
        let rest = &self.samples[texts..];
        let is_above_numbers = texts <= rest.len() && rest.iter().all(|row| numbers(row) == 2);
        if is_above_numbers { texts } else { 0 }
    }

    /// The row with the usual headings, unless it comes after data that could have those names.
    fn usual_header(&self, texts: usize) -> Option<usize> {
        let index = self
            .samples
            .iter()
            .position(|row| names_ends(row.cells.iter()))?;
        let extent = self.samples[index].extent();
        let is_title = |row: &SampleRow| row.extent() != extent;
        (index < texts || self.samples[..index].iter().all(is_title)).then_some(index)
    }

    /// R leaves out the cell above its row names. A header may also just leave out the weights.
    fn corner(&self, index: usize) -> Corner {
        let below = &self.samples[index + 1..];
        let is_short = self.samples[index].extent() + 1 == self.width && self.width >= 3;
        if !is_short || !has_distinct_labels(below) {
            return Corner::Present;
        }
        let is_weight = |row: &SampleRow| row.kind(2) == Number && row.whole(2).is_none();
        if self.width == 3 && below.iter().any(is_weight) {
            Corner::Present
        } else if counts_rows(below) || below.iter().all(|row| row.starts_with_quote) {
            Corner::SurelyMissing
        } else {
            Corner::MaybeMissing
        }
    }

    fn starts_with_header(&self) -> bool {
        let [first, below @ ..] = self.samples else {
            return false;
        };
        let has_empty_corner = first.kind(0) == Empty
            && first.extent() >= 3
            && below.iter().all(|row| row.kind(0) != Empty);
        let is_above_row_names = !first.kinds.contains(&Number)
            && counts_rows(below)
            && self.corner(0) == Corner::SurelyMissing;
        !below.is_empty() && (has_empty_corner || is_above_row_names)
    }

    /// The first row that spans the columns, if it has only words and one is above numbers.
    fn words_above_weights(&self) -> Option<usize> {
        let index = self
            .samples
            .iter()
            .position(|row| row.extent() == self.width)?;
        let (top, below) = self.samples.split_at(index + 1);
        let is_above_numbers = |column: usize| {
            let word = top[index].cells.get(column);
            let is_word = top[index].kind(column) == Text
                && !word.contains(char::is_numeric)
                && !word.starts_with('{');
            is_word && below.iter().all(|row| row.kind(column) == Number)
        };
        let has_numbers = top
            .iter()
            .any(|row| row.extent() > 1 && row.kinds.contains(&Number));
        let may_have_weights = self.width >= 3 && !below.is_empty() && !has_numbers;
        (may_have_weights && (0..self.width).any(is_above_numbers)).then_some(index)
    }
}

/// Whether a header has a cell above the first column.
#[derive(Clone, Copy, PartialEq)]
enum Corner {
    Present,
    MaybeMissing,
    SurelyMissing,
}
