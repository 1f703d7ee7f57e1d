//! A table's rows as records, once the types of its columns are known.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use super::column::Field;
use super::survey::RowKind;
use crate::formats::delimited::interpretation::Layout;
use crate::model::{
    BREAK, CONTINUE, Cell, ColumnType, Context, DType, Decimal, Flow, RecordSource, Records,
    Result, Vector, VisitColumn, default_name,
};
use crate::text::{
    Fault, Inexact, Reading, Row, is_missing, parse_typed, plain_number, scan, unguard,
};

pub(super) fn new<'a>(
    layout: Layout<'a>,
    fields: Vec<Field>,
    decimal: Decimal,
    rows: u64,
    vectors: Option<Vec<Vector>>,
    cx: &Context,
) -> Records<'a> {
    Records {
        rows,
        columns: fields.len() as u64,
        has_names: layout.names.is_some(),
        source: Rc::new(TableRecords {
            reading: CellReading {
                layout,
                fields,
                decimal,
                empty_as_nan: cx.options().empty_as_nan,
            },
            vectors: RefCell::new(vectors),
            cx: cx.clone(),
        }),
    }
}

struct TableRecords<'a> {
    reading: CellReading<'a>,
    vectors: RefCell<Option<Vec<Vector>>>,
    cx: Context,
}

impl RecordSource for TableRecords<'_> {
    fn read_columns(&self, visit: VisitColumn<'_>) -> Result<Flow> {
        let CellReading { layout, fields, .. } = &self.reading;
        for (index, field) in fields.iter().enumerate() {
            let flow = match layout.names {
                Some(_) => visit(layout.name(field.column), field.column_type)?,
                None => visit(&default_name(index), field.column_type)?,
            };
            if flow.is_break() {
                return Ok(BREAK);
            }
        }
        Ok(CONTINUE)
    }

    fn read_cells(&self, visit: &mut dyn FnMut(&mut [Cell]) -> Result<Flow>) -> Result<Flow> {
        let rows = &self.reading.layout.rows;
        let mut has_reported_loss = false;
        scan(rows, &self.reading, &self.cx, |mut block| {
            if let Some((inexact, dtype)) = block.inexact.filter(|_| !has_reported_loss) {
                has_reported_loss = true;
                inexact.require_lossy(dtype, &rows.text, &self.cx)?;
            }
            visit(&mut block.cells)
        })
    }

    fn take_vectors(&self) -> Option<Vec<Vector>> {
        self.vectors.take()
    }
}

struct CellReading<'a> {
    layout: Layout<'a>,
    fields: Vec<Field>,
    decimal: Decimal,
    empty_as_nan: bool,
}

#[derive(Default)]
struct Block {
    cells: Vec<Cell>,
    /// The first number that its column's type does not hold.
    inexact: Option<(Inexact, DType)>,
    buffer: String,
}

impl CellReading<'_> {
    fn number(&self, block: &mut Block, cell: &str, dtype: DType, offset: usize) -> Option<Cell> {
        let text = match is_missing(cell) {
            true if self.empty_as_nan => "nan",
            true => return Some(Cell::Empty),
            false => plain_number(cell, self.decimal, &mut block.buffer)?,
        };
        let (number, is_exact) = parse_typed(text, dtype)?;
        if !is_exact && block.inexact.is_none() {
            let text = text.to_owned();
            block.inexact = Some((Inexact { offset, text }, dtype));
        }
        Some(Cell::Number(number, dtype))
    }
}

impl Reading for CellReading<'_> {
    type Block = Block;
    type Output = Block;

    fn start(&self, _: Range<usize>) -> Block {
        Block::default()
    }

    fn read(&self, block: &mut Block, row: &Row<'_>) -> Result<Flow, Fault> {
        if RowKind::of(row, &self.layout, self.empty_as_nan) != RowKind::Data {
            return Ok(CONTINUE);
        }
        for field in &self.fields {
            if let ColumnType::Number(dtype) = field.column_type
                && let Some(number) = row.usual_number(field.column, dtype, self.decimal)
            {
                block.cells.push(Cell::Number(number, dtype));
                continue;
            }
            let text = row.cell(field.column);
            let cell = match field.column_type {
                ColumnType::Number(dtype) => self.number(block, text, dtype, row.offset),
                ColumnType::Text { .. } => Some(Cell::Text(unguard(text).to_owned())),
            };
            let not_a_number = || Fault::syntax(row.offset, "a number", text);
            block.cells.push(cell.ok_or_else(not_a_number)?);
        }
        Ok(CONTINUE)
    }

    fn finish(&self, block: Block) -> Block {
        block
    }
}
