//! The neutral shape of a table whose columns differ in type.

use super::Result;
use super::number::{DType, Number};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ColumnType {
    Number(DType),
    Text { longest: usize },
}

pub(super) enum Cell {
    Empty,
    Number(Number, DType),
    /// A whole number that is too long for any type.
    Digits(String),
    Text(String),
}

pub(super) type VisitColumn<'v> = &'v mut dyn FnMut(&str, ColumnType) -> Result;

pub(super) trait RecordSource {
    fn for_each_column(&self, visit: VisitColumn<'_>) -> Result;

    /// Gives every cell, row by row, in blocks that need not end where rows do.
    fn for_each_block(&self, visit: &mut dyn FnMut(&[Cell]) -> Result) -> Result;
}

pub(super) struct Records<'a> {
    pub(super) rows: u64,
    pub(super) columns: u64,
    /// Whether the columns' names came with the data, or are made up.
    pub(super) has_names: bool,
    pub(super) source: Box<dyn RecordSource + 'a>,
}

impl Records<'_> {
    /// Visits each cell with its column.
    pub(super) fn for_each_cell(&self, mut visit: impl FnMut(u64, &Cell) -> Result) -> Result {
        let mut columns = (0..self.columns).cycle();
        self.source.for_each_block(&mut |cells| {
            cells
                .iter()
                .zip(&mut columns)
                .try_for_each(|(cell, column)| visit(column, cell))
        })
    }
}

pub(super) fn default_name(column: usize) -> String {
    format!("field_{column}")
}
