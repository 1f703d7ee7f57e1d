//! The first rows, on which the layout is settled.

use std::collections::{BTreeMap, HashSet};

use super::cell::CellKind;
use super::row::Row;
use super::rows::Rows;
use crate::model::{BREAK, CONTINUE, Result, Texts};

const SAMPLE_ROWS: usize = 100;
const SAMPLE_COMMENTS: usize = 10_000;
const SAMPLE_CELLS: usize = 1 << 20;

/// One of the first rows.
#[derive(Clone)]
pub(crate) struct Sample {
    pub(crate) offset: usize,
    /// Where the next line starts.
    pub(crate) end: usize,
    /// Without the mark of a comment, if that is a cell of its own.
    pub(crate) cells: Texts,
    pub(crate) kinds: Vec<CellKind>,
    pub(crate) is_comment: bool,
    pub(super) starts_with_quote: bool,
}

impl Sample {
    /// The first rows that have something in them, but no comment lines. Says if they are all.
    pub(crate) fn take(rows: &Rows<'_>) -> Result<(Vec<Self>, bool)> {
        let mut samples = Vec::new();
        let mut cells = 0;
        let mut comments = 0;
        let mut is_all = true;
        rows.for_each(|row| {
            if row.is_empty() || row.is_comment_line() {
                return Ok(CONTINUE);
            }
            let others = samples.len() - comments;
            let is_large = cells > SAMPLE_CELLS && others > 3;
            if others == SAMPLE_ROWS || comments == SAMPLE_COMMENTS || is_large {
                is_all = false;
                return Ok(BREAK);
            }
            let sample = Self::of(row, rows);
            cells += sample.width();
            comments += usize::from(sample.is_comment);
            samples.push(sample);
            Ok(CONTINUE)
        })?;
        Ok((samples, is_all))
    }

    fn of(row: &Row<'_>, rows: &Rows<'_>) -> Self {
        let is_comment = row.is_comment(rows.dialect);
        let has_mark_cell = is_comment && rows.dialect.is_spaced();
        let cells: Texts = row.cells().skip(has_mark_cell.into()).collect();
        Self {
            offset: row.offset,
            end: row.end,
            kinds: cells.iter().map(CellKind::of).collect(),
            cells,
            is_comment,
            starts_with_quote: row.starts_with_quote(),
        }
    }

    pub(crate) fn width(&self) -> usize {
        self.kinds.len()
    }

    /// Past the last cell, the kind is empty.
    pub(crate) fn kind(&self, column: usize) -> CellKind {
        self.kinds.get(column).copied().unwrap_or(CellKind::Empty)
    }

    /// The cells up to the last that has something in it.
    pub(crate) fn extent(&self) -> usize {
        let last = self.kinds.iter().rposition(|&kind| kind != CellKind::Empty);
        last.map_or(0, |last| last + 1)
    }

    /// How many of the first `columns` cells have something in them.
    pub(super) fn filled(&self, columns: usize) -> usize {
        let kinds = self.kinds.iter().take(columns);
        kinds.filter(|&&kind| kind != CellKind::Empty).count()
    }

    /// The cell, if it is a whole number from 0 up.
    pub(crate) fn whole(&self, column: usize) -> Option<u64> {
        self.cells.get(column).parse().ok()
    }

    /// The cell in `column`, if the cells from there on count up by one.
    pub(crate) fn counts_from(&self, column: usize) -> Option<u64> {
        let start = self.whole(column)?;
        let is_next =
            |later: usize| self.whole(later) == start.checked_add((later - column) as u64);
        (column..self.width()).all(is_next).then_some(start)
    }
}

/// The rows above the data, as indices into the sample.
#[derive(Default)]
pub(super) struct Preamble {
    pub(super) header: Option<usize>,
    /// Whether the header has no cell for the first column.
    pub(super) lacks_corner: bool,
    pub(super) data_start: usize,
}

impl Preamble {
    /// How many columns the header speaks of.
    pub(super) fn header_extent(&self, samples: &[Sample]) -> usize {
        let extent = |header: usize| samples[header].extent() + usize::from(self.lacks_corner);
        self.header.map_or(0, extent)
    }
}

/// Whether the first column of `rows` counts up by one, from 0 or from 1.
pub(super) fn counts_rows(rows: &[Sample]) -> bool {
    let Some(start @ 0..=1) = rows.first().and_then(|row| row.whole(0)) else {
        return false;
    };
    let mut numbered = rows.iter().zip(start..);
    numbered.all(|(row, due)| row.whole(0) == Some(due))
}

/// Whether each of `rows` starts with a cell that is its own.
pub(super) fn has_distinct_labels(rows: &[Sample]) -> bool {
    let mut seen = HashSet::new();
    let mut labels = rows.iter().map(|row| row.cells.get(0));
    labels.all(|label| !label.is_empty() && seen.insert(label))
}

/// The most frequent width, the greatest among equals, and how often it comes.
pub(crate) fn most_common(widths: impl Iterator<Item = usize>) -> Option<(usize, usize)> {
    let mut counts = BTreeMap::new();
    for width in widths {
        *counts.entry(width).or_insert(0) += 1;
    }
    counts.into_iter().max_by_key(|&(_, count)| count)
}
