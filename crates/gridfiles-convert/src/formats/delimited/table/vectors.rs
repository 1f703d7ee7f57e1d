//! A table's columns as whole vectors, once their types are known.

use std::ops::Range;

use gridfiles_io::support::reserve;

use super::records::Field;
use super::survey::RowKind;
use crate::formats::delimited::interpretation::Layout;
use crate::model::{
    BREAK, CONTINUE, ColumnType, Context, DType, Decimal, Flow, Result, Texts, Vector,
};
use crate::text::{Fault, NumberRules, Numbers, Reading, Row, is_missing, scan, unguard};

/// A block of a wider table has so few rows that a vector for each column costs more than it saves.
const WIDEST: usize = 4096;

pub(super) struct VectorReading<'r, 'a> {
    pub(super) layout: &'r Layout<'a>,
    pub(super) fields: &'r [Field],
    pub(super) decimal: Decimal,
    pub(super) empty_as_nan: bool,
}

enum Part {
    Numbers(Numbers, DType),
    Text(Texts),
}

pub(super) struct Block {
    parts: Vec<Part>,
    /// Whether a cell did not fit its column's type.
    has_misfit: bool,
}

impl VectorReading<'_, '_> {
    /// Reads the table, which has so many `rows`, unless a cell does not fit its column's type.
    pub(super) fn read_all(&self, rows: u64, cx: &Context) -> Result<Option<Vec<Vector>>> {
        if self.fields.len() > WIDEST {
            return Ok(None);
        }
        let mut vectors = Vec::new();
        for field in self.fields {
            let mut vector = Vector::of(field.column_type);
            if let Vector::Numbers { dtype, bytes } = &mut vector {
                reserve(
                    bytes,
                    rows.saturating_mul(dtype.size())
                        .try_into()
                        .unwrap_or(usize::MAX),
                )?;
            }
            vectors.push(vector);
        }
        let flow = scan(&self.layout.rows, self, cx, |block| {
            for (vector, part) in vectors.iter_mut().zip(block.parts) {
                match (vector, part) {
                    (Vector::Numbers { bytes, .. }, Part::Numbers(numbers, _)) => {
                        let numbers = numbers.finish();
                        if numbers.totals.has_inexact() {
                            return Ok(BREAK);
                        }
                        bytes.extend_from_slice(&numbers.bytes);
                    }
                    (Vector::Text(texts), Part::Text(more)) => texts.append(&more)?,
                    _ => unreachable!("both were made from one field"),
                }
            }
            Ok(if block.has_misfit { BREAK } else { CONTINUE })
        })?;
        Ok(flow.is_continue().then_some(vectors))
    }
}

impl Reading for VectorReading<'_, '_> {
    type Block = Block;
    type Output = Block;

    fn start(&self, range: Range<usize>) -> Block {
        let part_of = |field: &Field| match field.column_type {
            ColumnType::Number(dtype) => {
                let rules = NumberRules {
                    dtype: Some(dtype),
                    decimal: Some(self.decimal),
                    are_reals: false,
                };
                Part::Numbers(Numbers::new(rules, range.len() / self.fields.len()), dtype)
            }
            ColumnType::Text { .. } => Part::Text(Texts::default()),
        };
        Block {
            parts: self.fields.iter().map(part_of).collect(),
            has_misfit: false,
        }
    }

    #[inline(always)]
    fn read(&self, block: &mut Block, row: &Row<'_>) -> Result<Flow, Fault> {
        if RowKind::of(row, self.layout, self.empty_as_nan) != RowKind::Data {
            return Ok(CONTINUE);
        }
        for (field, part) in self.fields.iter().zip(&mut block.parts) {
            match part {
                Part::Text(texts) => texts.push(unguard(row.cell(field.column))),
                Part::Numbers(numbers, dtype) => {
                    if numbers.push_cell(row, field.column).is_some() {
                        continue;
                    }
                    if *dtype != DType::Float64 || !is_missing(row.cell(field.column)) {
                        block.has_misfit = true;
                        return Ok(BREAK);
                    }
                    numbers.push_text("nan", row.offset);
                }
            }
        }
        Ok(CONTINUE)
    }

    fn finish(&self, block: Block) -> Block {
        block
    }
}
