//! The sample as a row for each point: a label, and then cells on one line or on several.

use crate::formats::delimited::choose::layout::are_distinct;
use crate::formats::delimited::interpretation::{Labels, Part, Wrapping};
use crate::text::{CellKind, SampleRow, is_blank, is_word, parse_number};

/// A table with gaps is not a padded triangle if more than one value in so many is missing.
const VALUES_PER_GAP: usize = 4;

/// With so many rows, the shape of a triangle is clear even if one of its values is text.
const ROWS_PER_TYPO: usize = 4;

pub(super) struct PointRow<'s> {
    lines: &'s [SampleRow],
    /// The cells in the label.
    label_width: usize,
}

impl<'s> PointRow<'s> {
    /// Joins wrapped lines. The last of several may go on after the sample, and is then left out.
    pub(super) fn all(
        lines: &'s [SampleRow],
        labels: Labels,
        wrapping: Wrapping,
        is_all: bool,
    ) -> Vec<Self> {
        let continues =
            |_: &SampleRow, line: &SampleRow| wrapping.continues(line.kind(0), line.is_indented);
        let mut rows = Vec::new();
        for lines in lines.chunk_by(continues) {
            let first = &lines[0];
            let label_width =
                labels.width(|&column| is_word(first.cells.get(column), first.kind(column)));
            rows.push(Self { lines, label_width });
        }
        if wrapping != Wrapping::None && !is_all {
            rows.pop();
        }
        rows
    }

    pub(super) fn first_line(&self) -> &'s SampleRow {
        &self.lines[0]
    }

    pub(super) fn is_wrapped(&self) -> bool {
        self.lines.len() > 1
    }

    /// The first `width` cells, with a space between each two.
    fn start(&self, width: usize) -> String {
        Vec::from_iter(self.first_line().cells.iter().take(width)).join(" ")
    }

    pub(super) fn label(&self) -> String {
        self.start(self.label_width)
    }

    /// The cells after the label.
    fn cells(&self) -> impl Iterator<Item = (&'s str, CellKind)> {
        let lines = self.lines.iter();
        let cells = lines.flat_map(|line| line.cells.iter().zip(line.kinds.iter().copied()));
        cells.skip(self.label_width)
    }

    pub(super) fn width(&self) -> usize {
        let cells: usize = self.lines.iter().map(SampleRow::width).sum();
        cells.saturating_sub(self.label_width)
    }

    /// The number of cells after the label, up to the last that has something in it.
    pub(super) fn extent(&self) -> usize {
        let last = &self.lines[self.lines.len() - 1];
        self.width().saturating_sub(last.width() - last.extent())
    }

    /// The same, up to the last that has a value.
    pub(super) fn filled_extent(&self) -> usize {
        let filled = self
            .cells()
            .enumerate()
            .filter(|(_, (cell, _))| !is_blank(cell));
        filled.last().map_or(0, |(last, _)| last + 1)
    }

    /// The value in a cell after the label, or `None` if it has none.
    pub(super) fn value(&self, cell: usize) -> Option<f64> {
        value_of(self.cells().nth(cell)?.0)
    }

    pub(super) fn has_only_zeros(&self) -> bool {
        self.cells()
            .all(|(cell, _)| value_of(cell).is_none_or(|value| value == 0.0))
    }
}

/// The decimal mark is not known yet, and does not matter for telling whether two values are equal.
fn value_of(cell: &str) -> Option<f64> {
    parse_number(&cell.replace(',', ".")).map(|number| number.real())
}

/// Returns true if the rows start with labels of this kind. Numbers are labels only if they are
/// whole and differ.
pub(super) fn have_labels(rows: &[PointRow<'_>], labels: Labels) -> bool {
    let lines = rows.iter().map(PointRow::first_line);
    let is_label = |line: &SampleRow| match line.kind(0) {
        CellKind::Empty => false,
        CellKind::Number => line.whole(0).is_some(),
        _ => &line.cells[0] != "-",
    };
    let numbered = lines
        .clone()
        .filter(|line| line.kind(0) == CellKind::Number);
    match labels {
        Labels::None => true,
        Labels::FirstCell => {
            lines.clone().all(is_label) && are_distinct(numbered.map(|line| line.cells.get(0)))
        }
        Labels::Words => {
            numbered.count() == 0
                && lines.clone().all(is_label)
                && rows.iter().any(|row| row.label_width > 1)
        }
        // The number is needed only if the words alone do not tell the points apart.
        Labels::WordsAndNumber => {
            let words = Vec::from_iter(rows.iter().map(|row| row.start(row.label_width - 1)));
            let ends_in_number = |row: &PointRow<'_>| {
                let line = row.first_line();
                line.kind(0) != CellKind::Number && line.whole(row.label_width - 1).is_some()
            };
            rows.iter().all(ends_in_number) && !are_distinct(words.iter().map(String::as_str))
        }
    }
}

/// Returns how many missing values cast doubt on it if the rows are `part`, or `None` if they cannot be it.
pub(super) fn gaps_in(rows: &[PointRow<'_>], part: Part) -> Option<usize> {
    let has_zero_padding = matches!(part, Part::LowerWithZeros { .. });
    let mut gaps: usize = 0;
    let mut values = 0;
    let mut has_typo = false;
    let mut is_ragged = true;
    for (index, row) in rows.iter().enumerate() {
        let due = part.cells(index)?;
        if row.width() < due.end && !due.is_empty() {
            return None;
        }
        for (column, (cell, kind)) in row.cells().enumerate() {
            match (due.contains(&column), kind == CellKind::Number) {
                (true, true) => {}
                (true, false) if is_blank(cell) => gaps += 1,
                (false, false) if is_blank(cell) => {}
                (false, true) if has_zero_padding && value_of(cell) == Some(0.0) => {}
                (true, false) if !has_typo && rows.len() >= ROWS_PER_TYPO => has_typo = true,
                _ => return None,
            }
        }
        values += due.len();
        is_ragged &= row.extent() == due.len();
    }
    if has_typo {
        // The reader will name that cell, which helps more than any complaint about a table.
        return (is_ragged && !matches!(part, Part::Square { .. })).then_some(1);
    }
    if matches!(part, Part::Square { .. }) {
        // One blank in each row is the diagonal.
        return Some(gaps.saturating_sub(rows.len()));
    }
    if is_ragged {
        // The lengths of the rows show the triangle, however many of its values are missing.
        return Some(0);
    }
    (gaps * VALUES_PER_GAP <= values).then_some(gaps)
}
