//! A matrix as records: a row for each item of its outermost array, and a column for each
//! element within that item.

use std::rc::Rc;

use iff_mtrx::{Chunk, Definition, Matrix, Value};

use super::extras::take_names;
use super::types::dtype_of;
use crate::model::{
    BREAK, CONTINUE, Cell, ColumnType, Context, DType, Flow, Number, RecordSource, Records, Result,
    VisitColumn, default_name,
};

const BLOCK_CELLS: usize = 1024;

struct MatrixRows<'a> {
    matrix: Matrix<'a>,
    names: Vec<String>,
    cx: Context,
}

/// How many rows there are, and what each is.
fn rows_of<'m>(matrix: &'m Matrix<'_>) -> (u64, &'m Definition) {
    match matrix.definition() {
        Definition::Array(array) => (array.len().into(), array.item()),
        other => (1, other),
    }
}

pub(super) fn records<'a>(
    matrix: &Matrix<'a>,
    chunks: &mut Vec<Chunk<'_>>,
    cx: &Context,
) -> Records<'a> {
    let (rows, row) = rows_of(matrix);
    let columns = row.element_count();
    let names = take_names(chunks, columns);
    // Without an annotation, the columns are named by their paths.
    let has_names = names.as_ref().is_none_or(|names| !names.is_empty());
    let source = Rc::new(MatrixRows {
        matrix: matrix.clone(),
        names: names.unwrap_or_default(),
        cx: cx.clone(),
    });
    Records {
        rows,
        columns,
        has_names,
        source,
    }
}

impl RecordSource for MatrixRows<'_> {
    fn read_columns(&self, visit: VisitColumn<'_>) -> Result<Flow> {
        let (_, row) = rows_of(&self.matrix);
        let mut names = self.names.iter();
        name_columns(row, "", &mut |path, column_type| match names.next() {
            Some(name) => visit(name, column_type),
            None if path.is_empty() => visit("value", column_type),
            None => visit(path, column_type),
        })
    }

    fn read_cells(&self, visit: &mut dyn FnMut(&mut [Cell]) -> Result<Flow>) -> Result<Flow> {
        let total = self.matrix.definition().element_count();
        let mut block = Vec::new();
        for (done, value) in (0..).zip(self.matrix.root().iter()) {
            block.push(to_cell(value?));
            if block.len() == BLOCK_CELLS {
                self.cx.report(done, total)?;
                if visit(&mut block)?.is_break() {
                    return Ok(BREAK);
                }
                block.clear();
            }
        }
        visit(&mut block)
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

/// Names each element by its path, such as `field_1[0].field_2`.
fn name_columns(definition: &Definition, path: &str, visit: VisitColumn<'_>) -> Result<Flow> {
    match definition {
        _ if definition.element_count() == 0 => {}
        Definition::Element(element_type) => {
            // Half a byte of a slot gives at most one character, and "0x" two more.
            let longest = usize::from(element_type.bits()).div_ceil(4) + 3;
            return match dtype_of(*element_type) {
                Some(dtype) => visit(path, ColumnType::Number(dtype)),
                None => visit(path, ColumnType::Text { longest }),
            };
        }
        Definition::Array(array) => {
            for index in 0..array.len() {
                if name_columns(array.item(), &format!("{path}[{index}]"), visit)?.is_break() {
                    return Ok(BREAK);
                }
            }
        }
        Definition::Structure(structure) => {
            let dot = if path.is_empty() { "" } else { "." };
            for (index, field) in structure.fields().enumerate() {
                let path = format!("{path}{dot}{}", default_name(index));
                if name_columns(field, &path, visit)?.is_break() {
                    return Ok(BREAK);
                }
            }
        }
    }
    Ok(CONTINUE)
}
