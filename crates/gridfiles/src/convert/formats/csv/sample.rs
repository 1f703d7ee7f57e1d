//! The first rows, reduced to what tells a title, a header and data apart.

use std::collections::BTreeMap;

use super::cell::Kind;
use super::rows::{Row, Rows};
use crate::convert::Result;
use crate::convert::context::{Context, Enough};

const SAMPLE_ROWS: usize = 100;
const SAMPLE_CELLS: usize = 1 << 20;

pub(super) struct Sample {
    pub(super) line: u64,
    pub(super) kinds: Vec<Kind>,
    pub(super) is_comment: bool,
    /// The first cell, if it is a whole number.
    pub(super) first: Option<u64>,
    /// The second cell, if the cells from there on count up by one.
    pub(super) counts_from: Option<u64>,
    /// Whether each cell after the first has a decimal mark.
    pub(super) has_fractions: bool,
}

impl Sample {
    pub(super) fn take(rows: &Rows<'_>, cx: &Context<'_>) -> Result<Vec<Self>> {
        let (mut samples, mut cells, enough) = (Vec::new(), 0, Enough::default());
        enough.settle(rows.for_each(cx, |row| {
            let sample = Self::of(row, rows.delimiter);
            cells += sample.kinds.len();
            samples.push(sample);
            let is_large = cells > SAMPLE_CELLS && samples.len() > 3;
            enough.stop_if(samples.len() == SAMPLE_ROWS || is_large)
        }))?;
        Ok(samples)
    }

    fn of(row: &Row<'_>, delimiter: u8) -> Self {
        let is_comment = row.is_comment();
        let cells = row
            .cells()
            .skip(usize::from(is_comment && delimiter == b' '));
        let mut numbers = cells.clone().map(|cell| cell.parse::<u64>().ok());
        let first = numbers.next().flatten();
        let counts_from = numbers.next().flatten().filter(|&second| {
            (1..)
                .zip(numbers)
                .all(|(step, number)| number == second.checked_add(step))
        });
        Self {
            line: row.line,
            has_fractions: cells.clone().skip(1).all(|cell| cell.contains(['.', ','])),
            kinds: cells.map(Kind::of).collect(),
            is_comment,
            first,
            counts_from,
        }
    }

    pub(super) fn width(&self) -> usize {
        self.kinds.len()
    }

    /// The cells up to the last that has something in it.
    pub(super) fn extent(&self) -> usize {
        self.kinds
            .iter()
            .rposition(|&kind| kind != Kind::Empty)
            .map_or(0, |last| last + 1)
    }

    /// How many of the first `columns` cells have something in them.
    pub(super) fn filled(&self, columns: usize) -> usize {
        self.kinds
            .iter()
            .take(columns)
            .filter(|&&kind| kind != Kind::Empty)
            .count()
    }
}

/// What the data looks like, going by the later rows of the sample, which surely belong to it.
pub(super) struct Body {
    is_numeric: Vec<bool>,
    pub(super) starts_with_text: bool,
    /// The first column counts up from 1.
    pub(super) counts_rows: bool,
}

impl Body {
    pub(super) fn of(samples: &[Sample]) -> Self {
        let mut rows: Vec<&Sample> = samples.iter().filter(|row| !row.is_comment).collect();
        if rows.is_empty() {
            rows.extend(samples);
        }
        rows.drain(..rows.len() / 2);
        let extent = rows.iter().map(|row| row.extent()).max().unwrap_or(0);
        // Above a short table, the titles reach into the later half.
        rows.retain(|row| row.extent() >= extent.min(2));

        let count = |column: usize, kind| {
            rows.iter()
                .filter(|row| row.kinds.get(column) == Some(&kind))
                .count()
        };
        let texts = |column| count(column, Kind::Text) + count(column, Kind::NearNumber);
        let is_numeric: Vec<bool> = (0..extent)
            .map(|column| count(column, Kind::Number) >= texts(column).max(1))
            .collect();
        let mut firsts = samples.iter().filter_map(|row| row.first).peekable();
        let counts_rows = firsts.peek().is_some() && firsts.zip(1..).all(|(own, due)| own == due);
        let starts_with_text = is_numeric.first() == Some(&false) && texts(0) > 0;
        Self {
            is_numeric,
            starts_with_text,
            counts_rows,
        }
    }

    pub(super) fn extent(&self) -> usize {
        self.is_numeric.len()
    }

    pub(super) fn has_numbers(&self) -> bool {
        self.is_numeric.contains(&true)
    }

    pub(super) fn has_above_numbers(&self, row: &Sample, kind: Kind) -> bool {
        row.kinds
            .iter()
            .zip(&self.is_numeric)
            .any(|(&own, &is_numeric)| is_numeric && own == kind)
    }

    pub(super) fn has_text_above_text(&self, row: &Sample) -> bool {
        let mut cells = row.kinds.iter().zip(&self.is_numeric);
        cells.any(|(&own, &is_numeric)| !is_numeric && own == Kind::Text)
    }
}

/// The most frequent width, the greatest among equals, and how often it comes.
pub(super) fn most_common(widths: impl Iterator<Item = usize>) -> Option<(usize, usize)> {
    let mut counts = BTreeMap::new();
    widths.for_each(|width| *counts.entry(width).or_insert(0) += 1);
    counts.into_iter().max_by_key(|&(_, count)| count)
}
