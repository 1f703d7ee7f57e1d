//! Keeps a table's columns during its survey, so that reading it into memory takes one pass.
//!
//! The first rows tell which columns are text. If the survey ends with other types, or a number would
//! change, what was kept is dropped, and the table is read again cell by cell.

use gridfiles_io::support::{Meter, empty_vec};

use super::column::{Column, Field};
use crate::model::{ColumnType, DType, Number, Result, Texts, Vector};
use crate::text::{NumberBlock, NumberRules, Numbers, Row, unguard};

/// A block of a wider table has so few rows that a vector for each column costs more than it saves.
pub(super) const WIDEST: usize = 4096;

/// One block's part of a column.
pub(super) enum Part<N> {
    Numbers(N),
    Text(Texts),
}

impl Part<Numbers> {
    pub(super) fn new(field: &Field, rules: NumberRules, capacity: usize) -> Self {
        match field.column_type {
            ColumnType::Number(_) => Self::Numbers(Numbers::new(rules, capacity)),
            ColumnType::Text { .. } => Self::Text(Texts::default()),
        }
    }

    /// Surveys the cell at `index` of `row`, and keeps it. `others` takes any number among text.
    #[inline(always)]
    pub(super) fn add(
        &mut self,
        column: &mut Column,
        row: &Row<'_>,
        index: usize,
        others: &mut Numbers,
    ) {
        match self {
            Self::Numbers(numbers) => column.add(row, index, numbers, true),
            Self::Text(texts) => {
                column.add(row, index, others, false);
                texts.push(unguard(row.cell(index)));
            }
        }
    }

    pub(super) fn finish(self) -> Part<NumberBlock> {
        match self {
            Self::Numbers(numbers) => Part::Numbers(numbers.finish()),
            Self::Text(texts) => Part::Text(texts),
        }
    }
}

/// A column's parts so far. Each block of numbers has the type that it needs itself.
pub(super) struct KeptColumn {
    index: usize,
    numbers: Vec<NumberBlock>,
    texts: Vec<Texts>,
}

impl KeptColumn {
    pub(super) fn new(field: &Field) -> Self {
        Self {
            index: field.column,
            numbers: Vec::new(),
            texts: Vec::new(),
        }
    }

    pub(super) fn append(&mut self, part: Part<NumberBlock>, meter: &mut Meter) -> Result {
        match part {
            Part::Numbers(mut block) => {
                block.bytes.shrink_to_fit();
                meter.add(block.bytes.len() as u64)?;
                self.numbers.push(block);
            }
            Part::Text(texts) => {
                // A list that has grown by doubling has up to as much room to spare.
                meter.add(2 * (texts.text_len() + texts.len() * size_of::<usize>()) as u64)?;
                self.texts.push(texts);
            }
        }
        Ok(())
    }

    /// The whole column, if it has all `rows` in the type of `field`. An empty cell is NaN.
    pub(super) fn finish(
        self,
        field: &Field,
        survey: &Column,
        rows: u64,
    ) -> Result<Option<Vector>> {
        let dtype = match field.column_type {
            _ if field.column != self.index => return Ok(None),
            ColumnType::Text { .. } => {
                let is_whole = self.texts.iter().map(Texts::len).sum::<usize>() as u64 == rows;
                return Ok(is_whole.then_some(Vector::Text(self.texts)));
            }
            ColumnType::Number(dtype) if survey.first_missing.is_none() => dtype,
            ColumnType::Number(DType::Int64 | DType::Float64) => DType::Float64,
            ColumnType::Number(_) => return Ok(None),
        };
        let mut bytes = empty_vec(rows.saturating_mul(dtype.size()))?;
        let mut widened = Vec::new();
        for block in self.numbers {
            if block.totals.has_inexact() && !dtype.is_integer() {
                return Ok(None);
            }
            if block.dtype == dtype {
                bytes.extend_from_slice(&block.bytes);
            } else {
                Number::convert(&block.bytes, block.dtype, dtype, &mut widened);
                bytes.extend_from_slice(&widened);
            }
        }
        let is_whole = bytes.len() as u64 == rows * dtype.size();
        Ok(is_whole.then_some(Vector::Numbers { dtype, bytes }))
    }
}
