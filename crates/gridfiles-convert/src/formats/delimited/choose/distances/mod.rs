//! The findings as a matrix of distances: a triangle, or a square that is not a plain table.
//!
//! Ragged rows defeat the rules that find a table's delimiter and header. So each way to read the
//! first rows is a [`Hypothesis`]. Of those under which the rows are part of a matrix, the one with
//! the fewest flaws wins, and among equals the simplest.

mod fit;
mod rows;

use self::fit::{Fit, Score};
use self::rows::{PointRow, gaps_in, have_labels};
use super::layout::are_distinct;
use super::{Choice, Question};
use crate::formats::delimited::interpretation::{Distances, Labels, Part, Wrapping};
use crate::model::Shape;
use crate::text::{CellKind, Cut, Findings, Sample, SampleRow};

/// So many of the rows of text at the top are tried as the first row.
const STARTS: usize = 4;

pub(super) struct Matrix<'a> {
    pub(super) choice: Choice<Distances<'a>>,
    /// Whether the text is this matrix whatever it is wanted for.
    pub(super) is_unlike_a_table: bool,
    /// The count, if the rest of the text is also a plain table.
    pub(super) count_line: Option<CountLine>,
}

#[derive(Clone, Copy)]
pub(super) struct CountLine {
    pub(super) line: u64,
    pub(super) count: u64,
}

pub(super) fn interpret<'a>(findings: &Findings<'a>, question: Question<'_>) -> Option<Matrix<'a>> {
    if !question.options.columns.is_empty() {
        return None;
    }
    let mut best: Option<(Score, Matrix<'a>)> = None;
    for sample in [&findings.table].into_iter().chain(&findings.alternatives) {
        if sample.fault.is_some() {
            continue;
        }
        let uncommented: Vec<SampleRow>;
        let mut lines = &sample.first_rows[..];
        if lines.iter().any(|line| line.is_comment) {
            uncommented = lines
                .iter()
                .filter(|line| !line.is_comment)
                .cloned()
                .collect();
            lines = &uncommented;
        }
        for hypothesis in hypotheses(sample, lines, &findings.table, question) {
            for fit in hypothesis.fits() {
                let score = fit.score();
                if best.as_ref().is_none_or(|(best, _)| score < *best) {
                    best = Some((score, fit.matrix()));
                }
            }
        }
    }
    best.map(|(_, matrix)| matrix)
}

/// One way to read the first rows.
#[derive(Clone, Copy)]
struct Hypothesis<'s, 'a> {
    sample: &'s Sample<'a>,
    /// The last line of any title.
    title: Option<&'s SampleRow>,
    count: Option<CountLine>,
    header: Option<&'s SampleRow>,
    /// The lines below those.
    lines: &'s [SampleRow],
    labels: Labels,
    wrapping: Wrapping,
    /// Whether a table would be cut at another delimiter.
    overrules_table: bool,
    wants_distances: bool,
}

/// All ways to read `lines`, the simplest first.
fn hypotheses<'s, 'a>(
    sample: &'s Sample<'a>,
    lines: &'s [SampleRow],
    table: &Sample<'_>,
    question: Question<'_>,
) -> Vec<Hypothesis<'s, 'a>> {
    let options = question.options;
    let dialect = sample.rows.dialect;
    let overrules_table =
        table.cut != Cut::Nothing && table.rows.dialect.delimiter != dialect.delimiter;
    // Where another delimiter cuts the rows, a space is part of a cell.
    let has_spaced_names = dialect.is_spaced() && !overrules_table;
    let is_comment = |line: &SampleRow| line.cells.get(0).starts_with(['#', '%']);
    let is_value = |kind: &CellKind| matches!(kind, CellKind::Number | CellKind::Missing);
    let is_text = |line: &&SampleRow| is_comment(line) || !line.kinds.iter().any(is_value);
    let texts = lines.iter().take_while(is_text).count();
    let later_starts = texts.saturating_sub(STARTS) + 1..=texts;

    let mut all = Vec::new();
    for start in [0].into_iter().chain(later_starts) {
        let (above, rest) = lines.split_at(start);
        let count = rest
            .first()
            .and_then(|line| Some((line.line, line.count()?)));
        let count = count.map(|(line, count)| CountLine { line, count });
        for (has_count, has_header) in [(false, false), (true, false), (false, true), (true, true)]
        {
            let data_start = usize::from(has_count) + usize::from(has_header);
            let is_allowed = options.header.is_none_or(|given| given == has_header);
            if !is_allowed || (has_count && count.is_none()) || rest.len() <= data_start {
                continue;
            }
            let lines = &rest[data_start..];
            for (labels, wrapping) in row_forms(sample, lines, has_spaced_names, options.row_labels)
            {
                all.push(Hypothesis {
                    sample,
                    title: above.iter().rfind(|line| !is_comment(line)),
                    count: count.filter(|_| has_count),
                    header: has_header.then(|| &rest[data_start - 1]),
                    lines,
                    labels,
                    wrapping,
                    overrules_table,
                    wants_distances: question.request.prefers(Shape::Distances),
                });
            }
        }
    }
    all
}

/// The ways in which `lines` may be labelled and wrapped, the likeliest first.
fn row_forms(
    sample: &Sample<'_>,
    lines: &[SampleRow],
    has_spaced_names: bool,
    has_row_labels: bool,
) -> Vec<(Labels, Wrapping)> {
    let dialect = sample.rows.dialect;
    let mut labels = if dialect.name_width.is_some() {
        vec![Labels::FirstCell]
    } else if has_row_labels || has_numbered_labels(lines) {
        vec![Labels::FirstCell, Labels::None]
    } else {
        vec![Labels::None, Labels::FirstCell]
    };
    if has_spaced_names && dialect.name_width.is_none() {
        labels.extend([Labels::Words, Labels::WordsAndNumber]);
    }
    let mut forms = Vec::from_iter(labels.iter().map(|&labels| (labels, Wrapping::None)));
    for wrapping in [Wrapping::Unlabelled, Wrapping::Indented] {
        let continues = |line: &SampleRow| wrapping.continues(line.kind(0), line.is_indented);
        if dialect.is_spaced() && !continues(&lines[0]) && lines.iter().any(continues) {
            let labelled = labels.iter().filter(|&&labels| labels != Labels::None);
            forms.extend(labelled.map(|&labels| (labels, wrapping)));
        }
    }
    forms
}

/// Returns true if the first column has distinct whole numbers, beside fractions.
fn has_numbered_labels(lines: &[SampleRow]) -> bool {
    let are_numbered = lines
        .iter()
        .all(|line| line.whole(0).is_some_and(|label| label > 0));
    let has_fraction = |line: &SampleRow| {
        line.cells
            .iter()
            .skip(1)
            .any(|cell| cell.contains(['.', ',']))
    };
    are_numbered
        && are_distinct(lines.iter().map(|line| line.cells.get(0)))
        && lines.iter().any(has_fraction)
}

impl<'s, 'a> Hypothesis<'s, 'a> {
    /// The parts of a matrix that the rows can be.
    fn fits(self) -> Vec<Fit<'s, 'a>> {
        let rows = PointRow::all(self.lines, self.labels, self.wrapping, self.sample.is_all);
        let is_one_point = self.count() == Some(1) && rows.len() == 1;
        if (rows.len() < 2 && !is_one_point) || !self.has_fitting_names(&rows) {
            return Vec::new();
        }
        let mut fits = Vec::new();
        for part in self.parts(&rows) {
            if let Some(gaps) = gaps_in(&rows, part) {
                fits.push(Fit::new(self, part, gaps));
            }
        }
        fits.retain(Fit::is_possible);
        // Short lines are too little to show that rows are wrapped, unless a count agrees.
        let is_short = |row: &PointRow<'_>| row.is_wrapped() && row.first_line().width() < 4;
        if rows.iter().any(is_short) {
            fits.retain(Fit::agrees_with_count);
        }
        fits
    }

    fn count(&self) -> Option<u64> {
        self.count.map(|line| line.count)
    }

    /// Returns true if a table could be split as these rows are.
    fn has_plain_rows(&self) -> bool {
        matches!(self.labels, Labels::None | Labels::FirstCell)
            && self.wrapping == Wrapping::None
            && self.sample.rows.dialect.name_width.is_none()
            && !self.overrules_table
    }

    fn parts(&self, rows: &[PointRow<'_>]) -> Vec<Part> {
        let first = &rows[0];
        let mut parts = vec![Part::Lower { first_len: 0 }, Part::Lower { first_len: 1 }];
        // A last `NA` may be padding, or a missing value.
        let mut ends = vec![first.filled_extent(), first.extent()];
        ends.dedup();
        for end in ends.into_iter().filter(|&end| end > 0) {
            parts.push(Part::Upper { first_len: end });
            parts.extend([0, 1].map(|first_padding| Part::UpperPadded { first_padding, end }));
        }
        let len = first.extent();
        if self.wants_distances && first.has_only_zeros() {
            parts.push(Part::LowerWithZeros { len });
        }
        // Any other square is a table.
        let has_blank = (0..len.min(rows.len())).any(|cell| first.value(cell).is_none());
        if self.count.is_some() || !self.has_plain_rows() || (self.wants_distances && has_blank) {
            parts.push(Part::Square { len });
        }
        parts
    }

    /// A header has several cells. They are names, or else they are the labels.
    fn has_fitting_names(&self, rows: &[PointRow<'_>]) -> bool {
        if !have_labels(rows, self.labels) {
            return false;
        }
        // Ten columns that end in a fraction hold a short name and a value.
        let has_fraction = |row: &PointRow<'_>| {
            let label = row.first_line().cells.get(0);
            let is_fraction = |word: &str| word.contains('.') && word.parse::<f64>().is_ok();
            label.split_whitespace().skip(1).any(is_fraction) || label.contains('\t')
        };
        if self.sample.rows.dialect.name_width.is_some() && rows.iter().any(has_fraction) {
            return false;
        }
        let Some(header) = self.header else {
            return true;
        };
        let is_heading = |row: &PointRow<'_>| header.cells.iter().any(|name| name == row.label());
        let repeats_labels = self.labels != Labels::None && rows.iter().take(2).all(is_heading);
        let has_names = !header.kinds.contains(&CellKind::Number);
        header.filled(header.width()) > 1 && (repeats_labels || has_names)
    }
}
