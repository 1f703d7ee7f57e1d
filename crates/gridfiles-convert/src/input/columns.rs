//! Reading records, or a matrix, into columns.

use super::{Column, Records};
use crate::model::{
    self, Cell, Content, Context, DType, Data, Loss, Number, Order, Result, STRING_BYTES,
    Unsuitable, Vector, default_name, result_meter,
};
use crate::transform::{LABEL_COLUMN, read_in_order};

/// What a column takes besides its cells, with the array that Python makes of it.
const COLUMN_BYTES: u64 = 640;
/// What a cell counts against the limit on expansion.
const CELL_BYTES: u64 = 8;

impl Records {
    pub(super) fn load(data: Data<'_>, cx: &Context) -> Result<Self> {
        let names = data.extras.column_names.to_vec();
        let (has_names, columns) = match data.content {
            Content::Records(records) => (records.has_names, columns_of_records(&records, cx)?),
            Content::Array(array) => {
                let rows = array.clone().squeezed(2).shape.first().copied();
                let mut columns = columns_of_array(array, &names, cx)?;
                let labels = data.extras.row_labels;
                if !labels.is_empty() && rows == Some(labels.len() as u64) {
                    let headings = &data.extras.label_headings;
                    let count = headings.len().max(1);
                    for level in 0..count {
                        let heading =
                            Some(headings.get(level)).filter(|heading| !heading.is_empty());
                        let cells = labels
                            .iter()
                            .map(|label| label.splitn(count, '\t').nth(level).unwrap_or_default());
                        columns.insert(
                            level,
                            (
                                heading.unwrap_or(LABEL_COLUMN).to_owned(),
                                Vector::Text(vec![cells.collect()]),
                            ),
                        );
                    }
                }
                (!names.is_empty(), columns)
            }
            Content::Graph(_) => return Err(Unsuitable::GraphAsRecords.into()),
        };
        let columns = columns
            .into_iter()
            .map(|(name, vector)| (name, Column::of(vector)));
        Ok(Self {
            columns: columns.collect(),
            has_names,
            warnings: cx.take_warnings(),
        })
    }
}

fn check_size(rows: u64, columns: u64, cx: &Context) -> Result {
    cx.check_expansion("the columns", columns, rows.saturating_mul(CELL_BYTES))?;
    Ok(cx
        .meter("the columns")
        .add(columns.saturating_mul(COLUMN_BYTES))?)
}

fn push_cell(column: &mut Vector, cell: &Cell, cx: &Context) -> Result {
    match (column, cell) {
        (Vector::Text(texts), Cell::Text(text) | Cell::Digits(text)) => texts[0].push(text),
        (Vector::Text(texts), Cell::Number(number, dtype)) => {
            texts[0].push(&number.to_text(*dtype))
        }
        (Vector::Text(texts), Cell::Empty) => texts[0].push(""),
        (Vector::Numbers { dtype, bytes }, Cell::Number(number, _)) => {
            push_exact(*number, *dtype, bytes, cx)?
        }
        (Vector::Numbers { dtype, bytes }, _) => {
            if dtype.is_integer() {
                let mut numbers = Vec::new();
                Number::decode(*dtype, &std::mem::take(bytes), &mut numbers);
                *dtype = DType::Float64;
                for number in numbers {
                    push_exact(number, *dtype, bytes, cx)?;
                }
            }
            push_exact(Number::Real(f64::NAN), *dtype, bytes, cx)?;
        }
    }
    Ok(())
}

fn push_exact(number: Number, dtype: DType, bytes: &mut Vec<u8>, cx: &Context) -> Result {
    let (cast, is_exact) = number.cast(dtype);
    if !is_exact {
        let value = number.to_text(dtype);
        cx.require_lossy(Loss::BesideEmptyCells { value, dtype })?;
    }
    Number::encode(dtype, &[cast], bytes);
    Ok(())
}

fn columns_of_records(records: &model::Records<'_>, cx: &Context) -> Result<Vec<(String, Vector)>> {
    check_size(records.rows, records.columns, cx)?;
    let mut columns = Vec::new();
    records.for_each_column(|name, column_type| {
        columns.push((name.to_owned(), Vector::of(column_type)));
        Ok(())
    })?;
    if let Some(vectors) = records.source.take_vectors() {
        return Ok(columns
            .into_iter()
            .map(|(name, _)| name)
            .zip(vectors)
            .collect());
    }
    let mut meter = result_meter();
    records.for_each_cell(|column, cell| {
        meter.add(match cell {
            Cell::Text(text) | Cell::Digits(text) => STRING_BYTES + text.len() as u64,
            Cell::Number(..) | Cell::Empty => CELL_BYTES,
        })?;
        push_cell(&mut columns[column as usize].1, cell, cx)
    })?;
    Ok(columns)
}

fn columns_of_array(
    array: model::Array<'_>,
    names: &[String],
    cx: &Context,
) -> Result<Vec<(String, Vector)>> {
    let array = array.squeezed(2);
    if array.shape.len() > 2 {
        return Err(Unsuitable::ArrayAsRecords { shape: array.shape }.into());
    }
    array.dtype.require_numbers()?;
    array.check_expansion(cx)?;
    let dim = |axis: usize| array.shape.get(axis).copied().unwrap_or(1);
    check_size(0, dim(1), cx)?;
    result_meter().add(array.len().saturating_mul(array.dtype.size()))?;
    let column_bytes = (dim(0) * array.dtype.size()) as usize;
    let mut columns = Vec::from_iter((0..dim(1)).map(|_| Vec::with_capacity(column_bytes)));
    let mut filled = 0;
    read_in_order(&array, Order::ColumnMajor, cx, &mut |mut block| {
        while !block.is_empty() {
            let column: &mut Vec<u8> = &mut columns[filled / column_bytes];
            let part;
            (part, block) = block.split_at(block.len().min(column_bytes - column.len()));
            column.extend_from_slice(part);
            filled += part.len();
        }
        Ok(())
    })?;
    let finish = |(index, bytes)| {
        let name = names
            .get(index)
            .cloned()
            .unwrap_or_else(|| default_name(index));
        (
            name,
            Vector::Numbers {
                dtype: array.dtype,
                bytes,
            },
        )
    };
    Ok(columns.into_iter().enumerate().map(finish).collect())
}
