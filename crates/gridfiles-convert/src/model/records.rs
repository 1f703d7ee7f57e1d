//! The neutral shape of a table whose columns differ in type.

use std::rc::Rc;

use super::{CONTINUE, DType, Flow, Number, Result, Texts};

/// What a column's name counts against the limits.
pub(crate) const NAME_BYTES: u64 = 64;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ColumnType {
    Number(DType),
    /// The length is in characters.
    Text {
        longest: usize,
    },
}

#[derive(Clone)]
pub(crate) enum Cell {
    Empty,
    Number(Number, DType),
    /// A number as it is spelled: one that is too long for any type, or one that goes from text to text.
    Digits(String),
    Text(String),
}

impl Cell {
    pub(crate) fn to_text(&self) -> String {
        match self {
            Self::Empty => String::new(),
            Self::Number(number, dtype) => number.to_text(*dtype),
            Self::Digits(text) | Self::Text(text) => text.clone(),
        }
    }
}

/// All the cells of a column.
pub(crate) enum Vector {
    /// Little-endian elements.
    Numbers { dtype: DType, bytes: Vec<u8> },
    /// Text, in one or more blocks.
    Text(Vec<Texts>),
}

impl Vector {
    /// A column without cells.
    pub(crate) fn of(column_type: ColumnType) -> Self {
        match column_type {
            ColumnType::Number(dtype) => Self::Numbers {
                dtype,
                bytes: Vec::new(),
            },
            ColumnType::Text { .. } => Self::Text(vec![Texts::default()]),
        }
    }
}

pub(crate) type VisitColumn<'v> = &'v mut dyn FnMut(&str, ColumnType) -> Result<Flow>;

/// Columns are visited, not listed, since a small file can declare billions.
pub(crate) trait RecordSource {
    fn read_columns(&self, visit: VisitColumn<'_>) -> Result<Flow>;

    /// Gives every cell, row by row, in blocks that need not end where rows do.
    fn read_cells(&self, visit: &mut dyn FnMut(&mut [Cell]) -> Result<Flow>) -> Result<Flow>;

    /// Hands over all the columns, if the source has kept them.
    fn take_vectors(&self) -> Option<Vec<Vector>> {
        None
    }
}

#[derive(Clone)]
pub(crate) struct Records<'a> {
    pub(crate) rows: u64,
    pub(crate) columns: u64,
    /// Whether the columns' names came with the data, or are made up.
    pub(crate) has_names: bool,
    pub(crate) source: Rc<dyn RecordSource + 'a>,
}

impl Records<'_> {
    pub(crate) fn for_each_column(
        &self,
        mut visit: impl FnMut(&str, ColumnType) -> Result,
    ) -> Result {
        let mut visit = |name: &str, column_type| visit(name, column_type).map(|()| CONTINUE);
        let _ = self.source.read_columns(&mut visit)?;
        Ok(())
    }

    /// Visits each cell with its column.
    pub(crate) fn for_each_cell(&self, mut visit: impl FnMut(u64, &mut Cell) -> Result) -> Result {
        let mut columns = (0..self.columns).cycle();
        let _ = self.source.read_cells(&mut |cells| {
            for (cell, column) in cells.iter_mut().zip(&mut columns) {
                visit(column, cell)?;
            }
            Ok(CONTINUE)
        })?;
        Ok(())
    }
}

pub(crate) fn default_name(column: usize) -> String {
    format!("field_{column}")
}
