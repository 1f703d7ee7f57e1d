//! What each column's cells say about the decimal mark.
//!
//! This is the one finding that the first rows cannot always give, as a file may have whole numbers
//! for thousands of rows. So the evidence can be gathered from the sample, or from all the rows.

use std::ops::Range;

use super::sample::SampleRow;
use crate::model::{CONTINUE, Context, Decimal, Flow, Result};
use crate::text::cell::{CellKind, is_word};
use crate::text::fault::Fault;
use crate::text::marks::{is_ambiguous, is_number_with};
use crate::text::row::Row;
use crate::text::rows::Rows;
use crate::text::scan::{Reading, scan};

/// The cells of one kind in a column.
#[derive(Clone, Default)]
pub(crate) struct Seen {
    pub(crate) count: u64,
    /// The first of them: the offset of its row, and its text.
    pub(crate) first: Option<(usize, String)>,
}

impl Seen {
    fn add(&mut self, offset: usize, cell: &str) {
        self.count += 1;
        self.first.get_or_insert_with(|| (offset, cell.to_owned()));
    }

    fn append(&mut self, later: Self) {
        self.count += later.count;
        self.first = self.first.take().or(later.first);
    }
}

#[derive(Clone, Default)]
pub(crate) struct ColumnMarks {
    pub(crate) column: usize,
    /// Numbers that only a decimal point explains, such as `1.5` and `1,250,000`.
    pub(crate) need_point: Seen,
    /// Numbers that only a decimal comma explains, such as `1,5` and `1.250.000`.
    pub(crate) need_comma: Seen,
    /// Numbers such as `1.250`, which both marks explain.
    pub(crate) ambiguous_points: Seen,
    /// Numbers such as `1,250`, which both marks explain.
    pub(crate) ambiguous_commas: Seen,
    /// Whether some cell is text under either mark.
    pub(crate) has_text: bool,
}

impl ColumnMarks {
    /// Returns true if the decimal mark matters to some number in the column.
    pub(crate) fn has_marks(&self) -> bool {
        let ambiguous = self.ambiguous_points.count + self.ambiguous_commas.count;
        self.need_point.count + self.need_comma.count + ambiguous > 0
    }

    fn add(&mut self, offset: usize, cell: &str, kind: CellKind) {
        self.has_text |= is_word(cell, kind);
        if kind != CellKind::Number || !cell.contains(['.', ',']) {
            return;
        }
        let has_comma = cell.contains(',');
        let seen = if is_ambiguous(cell) && has_comma {
            &mut self.ambiguous_commas
        } else if is_ambiguous(cell) {
            &mut self.ambiguous_points
        } else if is_number_with(cell, Decimal::Point) {
            &mut self.need_point
        } else {
            &mut self.need_comma
        };
        seen.add(offset, cell);
    }

    fn append(&mut self, later: Self) {
        self.need_point.append(later.need_point);
        self.need_comma.append(later.need_comma);
        self.ambiguous_points.append(later.ambiguous_points);
        self.ambiguous_commas.append(later.ambiguous_commas);
        self.has_text |= later.has_text;
    }
}

/// The evidence in some columns.
#[derive(Clone)]
pub(crate) struct Marks {
    pub(crate) columns: Vec<ColumnMarks>,
}

impl Marks {
    fn new(columns: &[usize]) -> Self {
        let empty = |&column: &usize| ColumnMarks {
            column,
            ..ColumnMarks::default()
        };
        Self {
            columns: columns.iter().map(empty).collect(),
        }
    }

    pub(crate) fn in_sample(rows: &[SampleRow], columns: &[usize]) -> Self {
        let mut marks = Self::new(columns);
        for row in rows {
            for own in &mut marks.columns {
                // One number shows that a column uses points. Most files have nothing else.
                let cell = row.cells.get(own.column);
                let kind = row.kind(own.column);
                if own.need_point.count == 0 || kind != CellKind::Number || cell.contains(',') {
                    own.add(row.offset, cell, kind);
                }
            }
        }
        marks
    }

    /// Takes a pass over all the rows. Those for which `is_data` is false are left out.
    pub(crate) fn in_text(
        rows: &Rows<'_>,
        columns: &[usize],
        is_data: &(dyn Fn(&Row<'_>) -> bool + Sync),
        cx: &Context,
    ) -> Self {
        let mut marks = Self::new(columns);
        // A fault ends the search, and is reported when the rows are read.
        let _ = scan(rows, &Search { columns, is_data }, cx, |block| {
            for (own, later) in marks.columns.iter_mut().zip(block.columns) {
                own.append(later);
            }
            Ok(CONTINUE)
        });
        marks
    }
}

struct Search<'s> {
    columns: &'s [usize],
    is_data: &'s (dyn Fn(&Row<'_>) -> bool + Sync),
}

impl Reading for Search<'_> {
    type Block = Marks;
    type Output = Marks;

    fn start(&self, _: Range<usize>) -> Marks {
        Marks::new(self.columns)
    }

    fn read(&self, marks: &mut Marks, row: &Row<'_>) -> Result<Flow, Fault> {
        if !(self.is_data)(row) {
            return Ok(CONTINUE);
        }
        for own in &mut marks.columns {
            let has_mark = row
                .bytes(own.column)
                .iter()
                .any(|byte| b".,".contains(byte));
            if has_mark || (!own.has_text && row.digits(own.column).is_none()) {
                own.add(row.offset, row.cell(own.column), row.kind(own.column));
            }
        }
        Ok(CONTINUE)
    }

    fn finish(&self, marks: Marks) -> Marks {
        marks
    }
}
