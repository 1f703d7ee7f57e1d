//! The first rows of a text, split in one way.

use std::sync::Arc;

use super::delimiter::{CANDIDATES, Cut};
use crate::model::{BREAK, CONTINUE, Texts};
use crate::text::cell::{CellKind, is_number};
use crate::text::dialect::{Delimiter, Style};
use crate::text::fault::Fault;
use crate::text::row::Row;
use crate::text::rows::Rows;

const SAMPLE_ROWS: usize = 100;
/// Of each run of comments, only the last so many are kept.
const SAMPLE_COMMENTS: usize = 100;
/// The lines that continue a wrapped row do not count as rows, up to this many.
const WRAPPED_LINES: usize = 50_000;
/// Past so many cells, a few rows are enough.
const TABLE_CELLS: usize = 1 << 20;
const LIST_CELLS: usize = 1 << 14;
const FEW_ROWS: usize = 4;

pub(crate) struct Sample<'a> {
    /// All the rows, in the dialect of this sample.
    pub(crate) rows: Rows<'a>,
    pub(crate) cut: Cut,
    /// The first rows that have something in them. A list's comment lines are left out.
    pub(crate) first_rows: Vec<SampleRow>,
    /// Whether those are all the rows of the file.
    pub(crate) is_all: bool,
    /// Why the row after them could not be split.
    pub(crate) fault: Option<Fault>,
}

impl<'a> Sample<'a> {
    pub(super) fn take(rows: Rows<'a>, cut: Cut) -> Self {
        let text = &rows.text;
        let mut taken = Taken::new(rows.dialect.style);
        let (mut offset, mut line) = (0, 1);
        let outcome = rows.read(rows.start..text.bytes().len(), |row| {
            if row.is_empty() || row.is_comment_line() {
                return Ok(CONTINUE);
            }
            if taken.is_full() {
                return Ok(BREAK);
            }
            line += text.line_ends_in(offset..row.offset);
            offset = row.offset;
            taken.push(SampleRow::of(row, line, &rows));
            Ok(CONTINUE)
        });
        Self {
            cut,
            first_rows: taken.rows,
            is_all: matches!(outcome, Ok(Some(_))) && !rows.text.is_start_only(),
            fault: outcome.err(),
            rows,
        }
    }

    /// Returns true if the later rows have several cells, and all the same number of them.
    pub(crate) fn is_even(&self) -> bool {
        let later = &self.first_rows[self.first_rows.len() / 2..];
        let mut widths = later.iter().map(SampleRow::width);
        let width = widths.next().unwrap_or(0);
        self.fault.is_none() && later.len() > 1 && width > 1 && widths.all(|own| own == width)
    }

    /// Returns true if a row's last cell ends in several numbers. The delimiter may then be part of
    /// the labels, as the bars are in `gi|12 0.5 2`.
    pub(crate) fn has_uncut_values(&self) -> bool {
        self.first_rows.iter().any(|row| {
            let last = row.width().saturating_sub(1);
            let pieces = row.cells.get(last).rsplit(CANDIDATES.map(char::from));
            let last_two = pieces.filter(|piece| !piece.is_empty()).take(2);
            row.kind(last) != CellKind::Number
                && last_two.filter(|&piece| is_number(piece)).count() == 2
        })
    }

    /// Returns false if `delimiter` does not occur in the sampled text.
    pub(super) fn may_be_cut_by(&self, delimiter: Delimiter) -> bool {
        let (Delimiter::Byte(byte), None) = (delimiter, &self.fault) else {
            return true;
        };
        let end = self.first_rows.last().map_or(0, |row| row.end);
        self.rows.text.bytes()[..end].contains(&byte)
    }

    /// Returns true if the first row with a number has nothing else, and the number is whole.
    pub(super) fn starts_with_count(&self) -> bool {
        let mut rows = self.first_rows.iter().filter(|row| !row.is_comment);
        let first = rows.find(|row| row.kinds.contains(&CellKind::Number));
        first.is_some_and(|row| row.count().is_some())
    }
}

/// The rows of a sample, while it is taken.
struct Taken {
    rows: Vec<SampleRow>,
    max_cells: usize,
    cells: usize,
    /// The rows that are neither comments nor the later lines of a wrapped row.
    counted: usize,
    /// The comments since the last other row.
    comments: usize,
    /// Whether the row below a count starts with a name, once that row has been seen.
    is_named_below_count: Option<bool>,
}

impl Taken {
    fn new(style: Style) -> Self {
        Self {
            rows: Vec::new(),
            max_cells: match style {
                Style::Table => TABLE_CELLS,
                Style::List | Style::Words => LIST_CELLS,
            },
            cells: 0,
            counted: 0,
            comments: 0,
            is_named_below_count: None,
        }
    }

    fn is_full(&self) -> bool {
        let is_large = self.cells > self.max_cells && self.counted >= FEW_ROWS;
        is_large || self.counted == SAMPLE_ROWS
    }

    fn push(&mut self, row: SampleRow) {
        self.cells += row.width();
        if !row.is_comment {
            self.comments = 0;
            self.count(&row);
        } else if self.comments < SAMPLE_COMMENTS {
            self.comments += 1;
        } else {
            let oldest = self.rows.remove(self.rows.len() - SAMPLE_COMMENTS);
            self.cells -= oldest.width();
        }
        self.rows.push(row);
    }

    /// One wrapped row of PHYLIP's can have more lines than a sample has rows.
    fn count(&mut self, row: &SampleRow) {
        let starts_with_number = row.kind(0) == CellKind::Number;
        let may_continue_row = self
            .is_named_below_count
            .is_some_and(|is_named| starts_with_number && (is_named || row.is_indented));
        if !may_continue_row || self.rows.len() > WRAPPED_LINES {
            self.counted += 1;
        }
        let is_below_count = self.rows.last().and_then(SampleRow::count).is_some();
        if self.counted == 2 && is_below_count && !row.is_indented {
            self.is_named_below_count.get_or_insert(!starts_with_number);
        }
    }
}

/// One of the first rows. Its clones share the cells, of which there may be millions.
#[derive(Clone)]
pub(crate) struct SampleRow {
    /// The number of its first line, from 1.
    pub(crate) line: u64,
    pub(crate) offset: usize,
    /// Where the next line starts.
    pub(crate) end: usize,
    /// Without the mark of a comment, if that is a cell of its own.
    pub(crate) cells: Arc<Texts>,
    pub(crate) kinds: Arc<[CellKind]>,
    pub(crate) is_comment: bool,
    pub(crate) is_indented: bool,
    pub(crate) starts_with_quote: bool,
}

impl SampleRow {
    fn of(row: &Row<'_>, line: u64, rows: &Rows<'_>) -> Self {
        let is_comment = row.is_comment(rows.dialect);
        let has_mark_cell = is_comment && rows.dialect.is_spaced();
        let columns = usize::from(has_mark_cell)..row.width();
        Self {
            line,
            offset: row.offset,
            end: row.end,
            cells: Arc::new(columns.clone().map(|column| row.cell(column)).collect()),
            kinds: columns.map(|column| row.kind(column)).collect(),
            is_comment,
            is_indented: row.is_indented(),
            starts_with_quote: row.starts_with_quote(),
        }
    }

    /// The row's whole number, if it has nothing else.
    pub(crate) fn count(&self) -> Option<u64> {
        let mut filled = self.cells.iter().filter(|cell| !cell.is_empty());
        let count = filled.next()?.parse().ok()?;
        filled.next().is_none().then_some(count)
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
    pub(crate) fn filled(&self, columns: usize) -> usize {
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
