//! A matrix as records: a row for each item of its outermost array, and a column for each
//! element within that item.

use std::fmt::Write;

use iff_mtrx::{Chunk, Definition, Matrix, Value};

use super::{dtype_of, take_names};
use crate::convert::array::describe_loss;
use crate::convert::context::Context;
use crate::convert::number::Number;
use crate::convert::records::{Cell, ColumnType, RecordSource, Records, VisitColumn, default_name};
use crate::convert::{DType, Result};

const BLOCK_CELLS: usize = 1024;
/// What a column's name counts against the limits.
const NAME_BYTES: u64 = 64;

struct Rows<'a> {
    matrix: &'a Matrix<'a>,
    row: &'a Definition,
    names: Vec<String>,
    cx: &'a Context<'a>,
}

pub(super) fn records<'a>(
    matrix: &'a Matrix<'a>,
    chunks: &mut Vec<Chunk<'_>>,
    cx: &'a Context<'a>,
) -> Result<Records<'a>> {
    let (rows, row) = match matrix.definition() {
        Definition::Array(array) => (array.len().into(), array.item()),
        other => (1, other),
    };
    let columns = row.element_count();
    if cx.target.is_some() {
        cx.check_expansion("the column names", columns, NAME_BYTES)?;
    }
    Ok(Records {
        rows,
        columns,
        has_names: true,
        source: Box::new(Rows {
            matrix,
            row,
            names: take_names(chunks, columns),
            cx,
        }),
    })
}

impl RecordSource for Rows<'_> {
    fn for_each_column(&self, visit: VisitColumn<'_>) -> Result {
        let mut names = self.names.iter();
        name_columns(self.row, &mut String::new(), &mut |path, column_type| {
            let column_type = match (column_type, self.cx.write.dtype) {
                (ColumnType::Number(_), Some(dtype)) => ColumnType::Number(dtype),
                _ => column_type,
            };
            visit(
                names
                    .next()
                    .map_or(if path.is_empty() { "value" } else { path }, String::as_str),
                column_type,
            )
        })
    }

    fn for_each_block(&self, visit: &mut dyn FnMut(&[Cell]) -> Result) -> Result {
        let (mut block, mut is_told) = (Vec::new(), false);
        for (done, value) in (0..).zip(self.matrix.root().iter()) {
            let mut cell = to_cell(value?);
            if let (Cell::Number(number, from), Some(to)) = (&cell, self.cx.write.dtype) {
                let (cast, is_exact) = number.cast(to);
                if !is_exact {
                    self.cx.lose_once(&mut is_told, || {
                        describe_loss(*number, *from, to, "among the fields")
                    })?;
                }
                cell = Cell::Number(cast, to);
            }
            block.push(cell);
            if block.len() == BLOCK_CELLS {
                self.cx
                    .report(done, self.matrix.definition().element_count());
                visit(&block)?;
                block.clear();
            }
        }
        visit(&block)
    }
}

fn to_cell(value: Value) -> Cell {
    match value {
        Value::Unsigned(number) => Cell::Number(Number::Integer(number.into()), DType::UInt64),
        Value::Signed(number) => Cell::Number(Number::Integer(number.into()), DType::Int64),
        Value::Single(number) => Cell::Number(Number::Real(number.into()), DType::Float32),
        Value::Double(number) => Cell::Number(Number::Real(number), DType::Float64),
        Value::Text(text) => Cell::Text(text),
        Value::Digits(digits) => Cell::Digits(digits),
        other => Cell::Text(other.to_string()),
    }
}

/// Names each element by its path: `field_1[0].field_2`.
fn name_columns(definition: &Definition, path: &mut String, visit: VisitColumn<'_>) -> Result {
    let start = path.len();
    match definition {
        _ if definition.element_count() == 0 => Ok(()),
        Definition::Element(element_type) => {
            // Half a byte of a slot gives at most one character, and "0x" two more.
            let text = ColumnType::Text {
                longest: usize::from(element_type.bits()).div_ceil(4) + 3,
            };
            visit(
                path,
                dtype_of(*element_type).map_or(text, ColumnType::Number),
            )
        }
        Definition::Array(array) => (0..array.len()).try_for_each(|index| {
            path.truncate(start);
            let _ = write!(path, "[{index}]");
            name_columns(array.item(), path, visit)
        }),
        Definition::Structure(structure) => {
            structure
                .fields()
                .enumerate()
                .try_for_each(|(index, field)| {
                    path.truncate(start);
                    path.extend([if start > 0 { "." } else { "" }, &default_name(index)]);
                    name_columns(field, path, visit)
                })
        }
    }
}
