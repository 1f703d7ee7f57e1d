//! What the rules for a table's header and for a list's have in common.

use std::collections::HashSet;

use crate::formats::delimited::advice::{self, guess};
use crate::formats::delimited::interpretation::Layout;
use crate::model::{Result, Warning};
use crate::text::{Sample, SampleRow, unguard};

/// The rows above the data, as indices into the sample, and the doubts about them.
#[derive(Default)]
pub(super) struct Preamble {
    pub(super) header: Option<usize>,
    /// Whether the header has no cell for the first column.
    pub(super) lacks_corner: bool,
    pub(super) data_start: usize,
    pub(super) doubts: Vec<Warning>,
}

impl Preamble {
    /// The first `count` rows are titles, and there is no header.
    pub(super) fn of_titles(count: usize) -> Self {
        Self {
            data_start: count,
            ..Self::default()
        }
    }

    /// Adds that `row` may have been taken wrongly for a header, or wrongly for data.
    pub(super) fn doubt_header(&mut self, row: &SampleRow, finding: &str) {
        let line = row.line;
        self.doubts.push(guess(
            format!("line {line} {finding}"),
            advice::HEADER_OR_NOT,
        ));
    }

    /// Returns the layout below this preamble. Its width is that of the header so far.
    pub(super) fn layout<'a>(&mut self, sample: &Sample<'a>) -> Layout<'a> {
        let (above, data) = sample.first_rows.split_at(self.data_start);
        self.doubt_skipped(above);
        let start = above.last().map_or(sample.rows.start, |row| row.end);
        let samples = data.iter().filter(|row| !row.is_comment).cloned();
        let mut layout = Layout::new(sample.rows.starting_at(start), samples.collect());
        if let Some(header) = self.header.map(|index| &above[index]) {
            let corner = self.lacks_corner.then_some("");
            layout.names = Some(corner.into_iter().chain(names_in(header)).collect());
            layout.width = header.extent() + usize::from(self.lacks_corner);
        }
        layout
    }

    fn doubt_skipped(&mut self, above: &[SampleRow]) {
        let titles = &above[..self.header.unwrap_or(above.len())];
        if let Some(title) = titles.iter().rfind(|row| !row.is_comment) {
            self.doubts.push(guess(title_doubt(title.line), None));
        }
        if self.header.is_some_and(|header| header + 1 < above.len()) {
            let line = above[above.len() - 1].line;
            self.doubts.push(guess(
                format!("the text below the header, up to line {line}, was skipped as units"),
                None,
            ));
        }
    }
}

pub(super) fn title_doubt(line: u64) -> String {
    format!("the text up to line {line} was read as a title")
}

/// Returns the sampled rows, or the fault that ended them.
pub(super) fn rows_of<'s>(sample: &'s Sample<'_>) -> Result<&'s [SampleRow]> {
    match &sample.fault {
        Some(fault) => Err(fault.clone().into_error(&sample.rows.text)),
        None => Ok(&sample.first_rows),
    }
}

fn names_in(header: &SampleRow) -> impl Iterator<Item = &str> {
    let mut names = header.cells.iter();
    let mut first = names.next();
    // NumPy's `savetxt` puts `# ` before its header. It uses no quotes, and `# of` means a number.
    if let Some(first) = &mut first
        && let Some(name) = first.strip_prefix("# ")
        && !header.starts_with_quote
        && !name.starts_with("of ")
    {
        *first = name;
    }
    first.into_iter().chain(names).map(unguard)
}

/// Returns true if the first column of `rows` counts up by one, from 0 or from 1.
pub(super) fn counts_rows(rows: &[SampleRow]) -> bool {
    let Some(start @ 0..=1) = rows.first().and_then(|row| row.whole(0)) else {
        return false;
    };
    let mut numbered = rows.iter().zip(start..);
    numbered.all(|(row, due)| row.whole(0) == Some(due))
}

/// Returns true if no two of `labels` are the same, and none is empty.
pub(super) fn are_distinct<'l>(mut labels: impl Iterator<Item = &'l str>) -> bool {
    let mut seen = HashSet::new();
    labels.all(|label| !label.is_empty() && seen.insert(label))
}

pub(super) fn has_distinct_labels(rows: &[SampleRow]) -> bool {
    are_distinct(rows.iter().map(|row| row.cells.get(0)))
}
