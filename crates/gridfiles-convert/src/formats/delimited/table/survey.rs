//! The pass over a table: its size, what each column holds, and the values of some columns.

use std::ops::Range;

use super::column::{Column, Field};
use super::comma::CommaDoubt;
use super::vectors::Part;
use crate::formats::delimited::interpretation::Layout;
use crate::model::{BREAK, CONTINUE, Flow, Result, Texts};
use crate::text::{Fault, NumberBlock, NumberRules, Numbers, Reading, Row, unguard};

/// A row with another number of cells than the table.
#[derive(Clone, Copy)]
pub(super) struct Ragged {
    pub(super) offset: usize,
    pub(super) width: usize,
}

/// What some rows have shown. Rows are given by their offsets.
#[derive(Clone)]
pub(super) struct Survey {
    pub(super) columns: Vec<Column>,
    pub(super) rows: u64,
    pub(super) last_row: Option<usize>,
    /// The first row of empty cells, which is skipped.
    pub(super) first_gap: Option<usize>,
    /// The first row that repeats the header.
    pub(super) first_repeat: Option<usize>,
    /// Each row that is shorter than all before it. Whether it lacks anything depends on which
    /// columns turn out to be used.
    pub(super) short_rows: Vec<Ragged>,
    /// A row that has something past the last column. It ends the pass.
    pub(super) long_row: Option<Ragged>,
    pub(super) comma: CommaDoubt,
}

impl Survey {
    pub(super) fn new(width: usize, doubts_commas: bool) -> Self {
        Self {
            columns: vec![Column::default(); width],
            rows: 0,
            last_row: None,
            first_gap: None,
            first_repeat: None,
            short_rows: Vec::new(),
            long_row: None,
            comma: CommaDoubt::new(doubts_commas),
        }
    }

    fn add_short_row(&mut self, row: Ragged) {
        if self
            .short_rows
            .last()
            .is_none_or(|last| row.width < last.width)
        {
            self.short_rows.push(row);
        }
    }

    pub(super) fn append(&mut self, later: &Self) {
        for (column, later) in self.columns.iter_mut().zip(&later.columns) {
            column.append(later);
        }
        self.rows += later.rows;
        self.last_row = later.last_row.or(self.last_row);
        self.first_gap = self.first_gap.or(later.first_gap);
        self.first_repeat = self.first_repeat.or(later.first_repeat);
        for &row in &later.short_rows {
            self.add_short_row(row);
        }
        self.long_row = self.long_row.or(later.long_row);
        self.comma.append(&later.comma);
    }
}

/// What a row below the header is.
#[derive(PartialEq)]
pub(super) enum RowKind {
    Data,
    /// A whole row of empty cells: a gap to a spreadsheet, but NaNs to pandas.
    Gap,
    Header,
    Other,
}

impl RowKind {
    #[inline(always)]
    pub(super) fn of(row: &Row<'_>, layout: &Layout<'_>, empty_as_nan: bool) -> Self {
        let dialect = layout.rows.dialect;
        let is_whole = row.width() >= layout.width;
        // A row that fills the columns is data, whatever its first cell starts with.
        if row.is_comment(dialect) && (dialect.is_spaced() || !is_whole) {
            return Self::Other;
        }
        match (row.is_empty(), is_whole) {
            (false, _) if layout.skips(row) => Self::Header,
            (false, _) => Self::Data,
            (true, true) if empty_as_nan => Self::Data,
            (true, true) => Self::Gap,
            (true, false) => Self::Other,
        }
    }
}

/// Which cells a pass keeps.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Kept {
    /// The columns of the array, in its order.
    pub(super) values: Vec<usize>,
    pub(super) labels: Vec<usize>,
    /// The columns of records that are kept as vectors.
    pub(super) fields: Vec<Field>,
}

pub(super) struct Pass<'p, 'a> {
    pub(super) layout: &'p Layout<'a>,
    pub(super) doubts_commas: bool,
    pub(super) kept: &'p Kept,
    /// The columns that are only surveyed.
    pub(super) others: Vec<usize>,
    pub(super) rules: NumberRules,
    pub(super) empty_as_nan: bool,
}

pub(super) struct Block<N> {
    pub(super) survey: Survey,
    pub(super) values: N,
    /// The numbers of the other columns.
    pub(super) others: N,
    /// Each row's labels in turn.
    pub(super) labels: Texts,
    pub(super) parts: Vec<Part<N>>,
}

impl Reading for Pass<'_, '_> {
    type Block = Block<Numbers>;
    type Output = Block<NumberBlock>;

    fn block_bytes(&self) -> u64 {
        (self.layout.width * size_of::<Column>()) as u64
    }

    fn start(&self, range: Range<usize>) -> Self::Block {
        // A float in full takes more bytes as text than as a value.
        let capacity = if self.kept.values.is_empty() {
            0
        } else {
            range.len() / 2
        };
        let fields = &self.kept.fields;
        let part_of = |field| Part::new(field, self.rules, range.len() / fields.len());
        Block {
            parts: fields.iter().map(part_of).collect(),
            survey: Survey::new(self.layout.width, self.doubts_commas),
            values: Numbers::new(self.rules, capacity),
            others: Numbers::new(self.rules, 0),
            labels: Texts::default(),
        }
    }

    #[inline(always)]
    fn read(&self, block: &mut Self::Block, row: &Row<'_>) -> Result<Flow, Fault> {
        let survey = &mut block.survey;
        match RowKind::of(row, self.layout, self.empty_as_nan) {
            RowKind::Data if !self.layout.repeats_header(row) => {}
            RowKind::Data => survey.first_repeat = survey.first_repeat.or(Some(row.offset)),
            RowKind::Header => {
                survey.first_repeat.get_or_insert(row.offset);
                return Ok(CONTINUE);
            }
            RowKind::Gap => {
                survey.first_gap.get_or_insert(row.offset);
                return Ok(CONTINUE);
            }
            RowKind::Other => return Ok(CONTINUE),
        }
        survey.rows += 1;
        survey.last_row = Some(row.offset);
        survey.comma.add(row);
        let ragged = Ragged {
            offset: row.offset,
            width: row.width(),
        };
        if row.width() < self.layout.width {
            survey.add_short_row(ragged);
        } else if row.width() > self.layout.width && row.extent() > self.layout.width {
            survey.long_row = Some(ragged);
            return Ok(BREAK);
        }
        for &index in &self.kept.values {
            survey.columns[index].add(row, index, &mut block.values, self.empty_as_nan);
        }
        for &index in &self.others {
            survey.columns[index].add(row, index, &mut block.others, self.empty_as_nan);
        }
        for (field, part) in self.kept.fields.iter().zip(&mut block.parts) {
            part.add(
                &mut survey.columns[field.column],
                row,
                field.column,
                &mut block.others,
            );
        }
        for &index in &self.kept.labels {
            block.labels.push(unguard(row.cell(index)));
        }
        Ok(CONTINUE)
    }

    fn finish(&self, block: Self::Block) -> Self::Output {
        Block {
            survey: block.survey,
            values: block.values.finish(),
            others: block.others.finish(),
            labels: block.labels,
            parts: block.parts.into_iter().map(Part::finish).collect(),
        }
    }
}
