//! The rules that tell a list's titles and header from the data below them.
//!
//! A list's data may be names, so text alone marks no header. Usual headings do, and so do text
//! above numbers, an empty or missing corner, and a word above a column of weights.

use super::cell::CellKind::{Empty, Number, Text};
use super::dialect::Delimiter;
use super::rows::Rows;
use super::sample::{Preamble, Sample, counts_rows, has_distinct_labels, most_common};
use crate::model::{Context, Texts, advice};

pub(super) fn find(
    samples: &[Sample],
    has_header: Option<bool>,
    is_header: fn(&Texts) -> bool,
    rows: &Rows<'_>,
    cx: &Context,
) -> Preamble {
    let Some(last) = samples.last() else {
        return Preamble::default();
    };
    let extents = samples[samples.len() / 2..].iter().map(Sample::extent);
    let rules = Rules {
        samples,
        width: most_common(extents).map_or(last.extent(), |(width, _)| width),
        has_header,
        rows,
        cx,
    };
    rules.preamble(is_header)
}

struct Rules<'s, 'a> {
    samples: &'s [Sample],
    /// The cells in a row of data.
    width: usize,
    has_header: Option<bool>,
    rows: &'s Rows<'a>,
    cx: &'s Context,
}

impl Rules<'_, '_> {
    fn preamble(&self, is_header: fn(&Texts) -> bool) -> Preamble {
        let texts = self.texts_above_numbers();
        if self.has_header == Some(false) {
            let is_title = |row: &&Sample| row.extent() != self.width;
            return titles(self.samples[..texts].iter().take_while(is_title).count());
        }
        if let Some(header) = self.usual_header(texts, is_header) {
            return self.header(header, true);
        }
        if let Some(last) = texts.checked_sub(1) {
            let extent = self.samples[last].extent();
            if extent != self.width && !self.lacks_corner(last, false) {
                return titles(texts);
            }
            if self.samples[last].kind(0) != Empty && extent == self.width {
                self.warn(last, "is text above numbers, so it was read as a header");
            }
            return self.header(last, false);
        }
        if let Some(header) = self.words_above_weights() {
            return self.header(header, false);
        }
        if self.has_header == Some(true) || self.starts_with_header() {
            return self.header(0, false);
        }
        self.warn_of_possible_header();
        Preamble::default()
    }

    fn header(&self, index: usize, is_usual: bool) -> Preamble {
        Preamble {
            header: Some(index),
            lacks_corner: self.lacks_corner(index, is_usual),
            data_start: index + 1,
        }
    }

    /// How many rows of text there are at the top, if all the others start with two numbers.
    fn texts_above_numbers(&self) -> usize {
        let numbers = |row: &Sample| {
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
    fn usual_header(&self, texts: usize, is_header: fn(&Texts) -> bool) -> Option<usize> {
        let index = self.samples.iter().position(|row| is_header(&row.cells))?;
        let extent = self.samples[index].extent();
        let is_title = |row: &Sample| row.extent() != extent;
        (index < texts || self.samples[..index].iter().all(is_title)).then_some(index)
    }

    /// R leaves out the cell above its row names. A header may also just leave out the weights.
    fn lacks_corner(&self, index: usize, is_usual: bool) -> bool {
        let below = &self.samples[index + 1..];
        let is_short = self.samples[index].extent() + 1 == self.width && self.width >= 3;
        if !is_short || !has_distinct_labels(below) {
            return false;
        }
        let is_weight = |row: &Sample| row.kind(2) == Number && row.whole(2).is_none();
        if self.width == 3 && below.iter().any(is_weight) {
            return false;
        }
        let is_sure = counts_rows(below) || below.iter().all(|row| row.starts_with_quote);
        if !is_sure && is_usual && self.cx.options().columns.is_empty() {
            let line = self.rows.text.line_at(self.samples[index].offset);
            self.cx.warn_of_reading(format!(
                "line {line} is a cell short, so the first column was read as row labels; {}",
                advice::CHOOSE_COLUMNS
            ));
        }
        is_sure || is_usual
    }

    fn starts_with_header(&self) -> bool {
        let [first, below @ ..] = self.samples else {
            return false;
        };
        let has_empty_corner = first.kind(0) == Empty
            && first.extent() >= 3
            && below.iter().all(|row| row.kind(0) != Empty);
        let is_above_row_names =
            !first.kinds.contains(&Number) && counts_rows(below) && self.lacks_corner(0, false);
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

    /// Made-up headings, such as R's `V1,V2` and pandas' `0,1`, look like a row of data. What gives
    /// them away is that they do not occur again.
    fn warn_of_possible_header(&self) {
        let [first, below @ ..] = self.samples else {
            return;
        };
        let recurs = |column| {
            let name = first.cells.get(column);
            let is_in = |row: &Sample| row.cells.get(0) == name || row.cells.get(1) == name;
            below.iter().any(is_in)
        };
        let is_text = first.kind(0) != Number && first.kind(1) != Number;
        let is_from_r = is_text && differ_in_ending(first.cells.get(0), first.cells.get(1));
        let is_from_pandas =
            first.counts_from(0) == Some(0) && self.rows.dialect.delimiter == Delimiter::Byte(b',');
        let is_suspect = is_from_pandas || (is_from_r && !recurs(1));
        if is_suspect && !below.is_empty() && !recurs(0) {
            self.warn(0, "may be a header, but was read as data");
        }
    }

    fn warn(&self, index: usize, finding: &str) {
        if self.has_header.is_none() {
            let line = self.rows.text.line_at(self.samples[index].offset);
            self.cx.warn_of_reading(format!(
                "line {line} {finding}; settle it with {}",
                advice::HEADER_OR_NOT
            ));
        }
    }
}

fn titles(count: usize) -> Preamble {
    Preamble {
        data_start: count,
        ..Preamble::default()
    }
}

/// Whether two names share a start that is at least as long as what follows it in either.
fn differ_in_ending(one: &str, other: &str) -> bool {
    let pairs = one.chars().zip(other.chars());
    let shared = pairs.take_while(|(a, b)| a == b).count();
    let longest = one.chars().count().max(other.chars().count());
    one != other && shared > 0 && 2 * shared >= longest
}
