//! How well one hypothesis explains the first rows as a part of a matrix.

use super::rows::PointRow;
use super::{Hypothesis, Matrix};
use crate::formats::delimited::advice::{self, guess};
use crate::formats::delimited::choose::Choice;
use crate::formats::delimited::choose::first_row::YEARS;
use crate::formats::delimited::choose::layout::{are_distinct, title_doubt};
use crate::formats::delimited::interpretation::{Distances, Labels, Layout, Part};
use crate::model::Warning;
use crate::text::{CellKind, SampleRow};

/// The weight of the flaws, the number of gaps, and whether the rows are split in an unusual way.
/// The lower is the better.
pub(super) type Score = (usize, usize, bool);

/// A hypothesis under which the rows are this part of a matrix.
pub(super) struct Fit<'s, 'a> {
    hypothesis: Hypothesis<'s, 'a>,
    rows: Vec<PointRow<'s>>,
    part: Part,
    gaps: usize,
    /// The values that are on the diagonal, if the rows have it.
    diagonal: Vec<f64>,
}

impl<'s, 'a> Fit<'s, 'a> {
    pub(super) fn new(hypothesis: Hypothesis<'s, 'a>, part: Part, gaps: usize) -> Self {
        let Hypothesis {
            lines,
            labels,
            wrapping,
            sample,
            ..
        } = hypothesis;
        let rows = PointRow::all(lines, labels, wrapping, sample.is_all);
        let on_diagonal = |(index, row): (usize, &PointRow<'_>)| row.value(part.diagonal(index)?);
        Self {
            diagonal: rows.iter().enumerate().filter_map(on_diagonal).collect(),
            hypothesis,
            rows,
            part,
            gaps,
        }
    }

    fn is_all(&self) -> bool {
        self.hypothesis.sample.is_all
    }

    fn longest(&self) -> usize {
        self.part.longest(self.rows.len())
    }

    /// Returns false if rows are missing at the end, or if there are too many for a square.
    fn has_all_rows(&self) -> bool {
        let (rows, longest) = (self.rows.len(), self.longest());
        match self.part {
            Part::Lower { .. } => true,
            Part::Upper { .. } | Part::UpperPadded { .. } => !self.is_all() || rows >= longest,
            Part::LowerWithZeros { .. } | Part::Square { .. } if self.is_all() => rows == longest,
            Part::LowerWithZeros { .. } | Part::Square { .. } => rows <= longest,
        }
    }

    /// With a count, rows that do not add up are an error for the reader to report.
    pub(super) fn is_possible(&self) -> bool {
        let count = self.hypothesis.count();
        let has_values = !self.rows.iter().all(PointRow::has_only_zeros);
        let fits_part = match self.part {
            Part::LowerWithZeros { .. } => has_values && is_zero(&self.diagonal),
            Part::Square { len } => {
                let is_title =
                    count.is_some_and(|year| YEARS.contains(&year) && year != len as u64);
                (len > 1 || count == Some(1)) && !(is_title && self.has_all_rows())
            }
            _ => self.rows.len() > 1,
        };
        // An empty corner starts a header, unless the rest of the diagonal is blank too.
        let has_corner = self.rows[0].first_line().kind(0) == CellKind::Empty;
        let starts_with_header =
            has_corner && self.part.diagonal(0) == Some(0) && !self.diagonal.is_empty();
        fits_part && !starts_with_header && (count.is_some() || self.has_all_rows())
    }

    /// Returns true if a row without values, or the padding, shows that there is no diagonal.
    fn surely_lacks_diagonal(&self) -> bool {
        let is_empty = |row: usize| self.part.cells(row).is_some_and(|cells| cells.is_empty());
        let is_padded = matches!(
            self.part,
            Part::UpperPadded {
                first_padding: 1,
                ..
            }
        );
        is_padded || is_empty(0) || is_empty(self.rows.len() - 1)
    }

    /// Returns whether the count says that the diagonal is there, or `None` if it cannot tell.
    fn diagonal_by_count(&self) -> Option<bool> {
        let is_size_known = self.is_all() || !matches!(self.part, Part::Lower { .. });
        let count = self.hypothesis.count().filter(|_| is_size_known)?;
        match count.checked_sub(self.longest() as u64)? {
            0 => Some(true),
            1 => Some(false),
            _ => None,
        }
    }

    fn has_diagonal(&self) -> bool {
        if matches!(self.part, Part::Square { .. } | Part::LowerWithZeros { .. }) {
            return true;
        }
        if self.surely_lacks_diagonal() {
            return false;
        }
        if let Some(has_diagonal) = self.diagonal_by_count() {
            return has_diagonal;
        }
        let zeros = self.diagonal.iter().filter(|&&value| value == 0.0).count();
        // A lower triangle without its first row leaves a point without a label, unless a header has
        // that label. A header that ends in the labels has no other point.
        let labels = self.rows.iter().rev().map(PointRow::label);
        let names_only_these = match self.hypothesis.header {
            Some(header) => {
                self.is_all() && header.cells.iter().rev().zip(labels).all(|(a, b)| a == b)
            }
            None => self.part.is_lower(),
        };
        let has_labels = self.hypothesis.labels != Labels::None;
        is_constant(&self.diagonal)
            || 2 * zeros > self.diagonal.len()
            || (has_labels && names_only_these)
    }

    /// Returns true if there is a count, and the rows have that many points.
    pub(super) fn agrees_with_count(&self) -> bool {
        self.hypothesis.count.is_some() && !self.contradicts_count()
    }

    fn contradicts_count(&self) -> bool {
        let Some(count) = self.hypothesis.count() else {
            return false;
        };
        let points = (self.longest() + usize::from(!self.has_diagonal())) as u64;
        let may_grow = !self.is_all() && matches!(self.part, Part::Lower { .. });
        !self.has_all_rows()
            || if may_grow {
                count < points
            } else {
                count != points
            }
    }

    /// Returns true if the first row is one whole number, and more likely a count than data.
    fn ignores_count(&self) -> bool {
        let [first, below @ ..] = &self.rows[..] else {
            return false;
        };
        let Some(number @ 1..) = first.first_line().count() else {
            return false;
        };
        if self.hypothesis.count.is_some() || !self.part.is_lower() {
            return false;
        }
        let rows = below.len() as u64;
        let counts_rows = number == rows || (!self.is_all() && number > rows);
        let is_named = below
            .iter()
            .all(|row| row.first_line().kind(0) != CellKind::Number);
        let ends = &self.diagonal[self.diagonal.len().saturating_sub(below.len())..];
        let has_zero_ends = ends.len() > 1 && is_zero(ends);
        let has_equal_ends = ends.len() > 2 && is_constant(ends) && ends[0] != number as f64;
        has_zero_ends || (counts_rows && (is_named || has_equal_ends))
    }

    /// Returns how strongly zeros suggest a diagonal where this fit has none, from 0 to 2.
    fn hidden_diagonal(&self) -> usize {
        let has_values = !self.rows.iter().all(PointRow::has_only_zeros);
        if self.has_diagonal() || !is_zero(&self.diagonal) || !has_values {
            return 0;
        }
        // A count or a header is better evidence than the zeros.
        let has_evidence = self.hypothesis.count.is_some() || self.hypothesis.header.is_some();
        let most = if has_evidence { 1 } else { 2 };
        self.diagonal.len().saturating_sub(1).min(most)
    }

    pub(super) fn score(&self) -> Score {
        let flaws = [
            (4, self.ignores_count()),
            (3, self.gaps > 0),
            (2, self.contradicts_count()),
            (2, self.has_unlikely_header()),
            (2, self.starts_with_unlikely_label()),
            (1, self.has_unlikely_labels()),
            (1, self.has_uneven_diagonal()),
            (1, self.hypothesis.title.is_some()),
        ];
        let found = flaws.iter().filter(|(_, is_found)| *is_found);
        let weight: usize = found.map(|(weight, _)| weight).sum();
        (
            weight + self.hidden_diagonal(),
            self.gaps,
            !self.hypothesis.has_plain_rows(),
        )
    }

    fn has_uneven_diagonal(&self) -> bool {
        let is_partly_blank = (1..self.rows.len()).contains(&self.diagonal.len());
        self.has_diagonal() && (is_partly_blank || !is_constant(&self.diagonal))
    }

    /// The rows' labels, if they have any.
    fn labels(&self) -> Vec<String> {
        match self.hypothesis.labels {
            Labels::None => Vec::new(),
            _ => self.rows.iter().map(PointRow::label).collect(),
        }
    }

    /// Returns true if labels repeat, or contain what is more likely the delimiter.
    fn has_unlikely_labels(&self) -> bool {
        let labels = self.labels();
        !are_distinct(labels.iter().map(String::as_str))
            || labels.iter().any(|label| label.contains([';', '\t']))
    }

    /// Returns true if the first row is only a label, and looks like a comment or a title.
    fn starts_with_unlikely_label(&self) -> bool {
        let labels = self.labels();
        let (Part::Lower { first_len: 0 }, None, [first, others @ ..]) =
            (self.part, self.hypothesis.count, &labels[..])
        else {
            return false;
        };
        let is_comment = |label: &String| label.starts_with(['#', '%']);
        let is_phrase = |label: &String| label.contains(' ') && !label.contains(char::is_numeric);
        let is_above_diagonal = self.diagonal.len() > 2 && is_constant(&self.diagonal);
        (is_comment(first) && !others.iter().any(is_comment))
            || (is_phrase(first) && !others.iter().any(is_phrase) && is_above_diagonal)
    }

    /// Returns true if the header is too short for the rows, or has none of their labels.
    fn has_unlikely_header(&self) -> bool {
        let Some(header) = self.hypothesis.header else {
            return false;
        };
        let labels = self.labels();
        let has_label = header
            .cells
            .iter()
            .any(|name| labels.iter().any(|label| label == name));
        header.extent() < self.longest() || !(has_label || labels.is_empty())
    }

    pub(super) fn matrix(&self) -> Matrix<'a> {
        let hypothesis = self.hypothesis;
        let has_labels = hypothesis.labels != Labels::None;
        let is_counted = hypothesis.count() == Some(self.longest() as u64) && self.longest() > 1;
        let is_named = self
            .rows
            .iter()
            .all(|row| row.first_line().kind(0) != CellKind::Number);
        let is_plain_table = hypothesis.has_plain_rows() && has_labels && is_named;
        let is_square = matches!(self.part, Part::Square { .. });
        let is_unlike_a_table = if is_square {
            let is_like_distances = self.has_all_rows() && is_constant(&self.diagonal);
            let has_odd_rows = !hypothesis.has_plain_rows() && is_like_distances;
            (is_counted && !is_plain_table) || has_odd_rows
        } else {
            let is_ragged = self
                .rows
                .windows(2)
                .all(|pair| pair[0].width() != pair[1].width());
            let has_sign = has_labels || hypothesis.count.is_some() || self.has_diagonal();
            let has_enough_rows =
                self.rows.len() >= 3 || (has_labels && self.diagonal_by_count().is_some());
            is_ragged && has_sign && has_enough_rows
        };

        let start = hypothesis.lines[0].offset;
        let mut layout = Layout::new(
            hypothesis.sample.rows.starting_at(start),
            hypothesis.lines.to_vec(),
        );
        layout.width = hypothesis
            .lines
            .iter()
            .map(SampleRow::width)
            .max()
            .unwrap_or(0);
        layout.names = hypothesis
            .header
            .map(|header| header.cells.iter().collect());
        let value = Distances {
            layout,
            part: self.part,
            has_diagonal: self.has_diagonal(),
            labels: hypothesis.labels,
            wrapping: hypothesis.wrapping,
            count: hypothesis.count(),
        };
        Matrix {
            choice: Choice {
                value,
                doubts: self.doubts(),
            },
            is_unlike_a_table,
            count_line: hypothesis.count.filter(|_| is_square && is_counted),
        }
    }

    fn doubts(&self) -> Vec<Warning> {
        let mut doubts = Vec::from_iter(
            self.hypothesis
                .title
                .map(|title| guess(title_doubt(title.line), None)),
        );
        if matches!(self.part, Part::LowerWithZeros { .. }) {
            let doubt =
                "the upper triangle is all zeros, so the distances were read from the lower one";
            doubts.push(guess(doubt, None));
        }
        let first = self.rows[0].first_line();
        let is_named = |row: &PointRow<'_>| row.first_line().kind(0) != CellKind::Number;
        let is_lone_number = self.hypothesis.count.is_none() && first.count().is_some();
        if is_lone_number && self.rows[1..].iter().all(is_named) {
            doubts.push(guess(
                format!(
                    "line {} was read as the label of a point, as it is not the number of points",
                    first.line
                ),
                None,
            ));
        }
        let is_numbered = self
            .rows
            .iter()
            .zip(1..)
            .all(|(row, number)| row.first_line().whole(0) == Some(number));
        let is_unlabelled =
            self.hypothesis.labels == Labels::None && self.hypothesis.count.is_none();
        if is_unlabelled && is_numbered && self.rows.len() > 2 && !is_constant(&self.diagonal) {
            let cause = "the first column counts up from 1, but was read as distances";
            doubts.push(guess(cause, advice::READ_AS_LABELS));
        }
        doubts
    }
}

fn is_constant(values: &[f64]) -> bool {
    values.windows(2).all(|pair| pair[0] == pair[1])
}

fn is_zero(values: &[f64]) -> bool {
    values.iter().all(|&value| value == 0.0)
}
