//! Reads a table as records, each of whose columns has a type of its own.

use std::cell::RefCell;
use std::rc::Rc;

use gridfiles_io::support::empty_vec;

use super::columns::{ColumnBlock, ColumnReading, Missing, Part};
use crate::formats::delimited::counter::Counter;
use crate::formats::delimited::interpretation::Table;
use crate::model::{
    BREAK, CONTINUE, Cell, ColumnType, Content, Contents, Context, DType, Data, Description,
    Extras, Flow, Number, RecordSource, Records, Request, Result, Texts, Vector, VisitColumn,
    default_name, result_meter,
};
use crate::text::{Fault, Totals, scan};

/// What a pass has found in one column.
#[derive(Default)]
struct Survey {
    totals: Totals,
    longest: usize,
    is_contradicted: bool,
    fault: Option<Fault>,
    /// The cells, if they are kept. Each block of numbers has the type that it needs itself.
    numbers: Vec<(DType, Vec<u8>)>,
    texts: Vec<Texts>,
}

impl Survey {
    fn into_vector(self, column_type: ColumnType, rows: u64) -> Result<Vector> {
        let ColumnType::Number(dtype) = column_type else {
            return Ok(Vector::Text(self.texts));
        };
        let mut bytes = empty_vec(rows.saturating_mul(dtype.size()))?;
        let mut widened = Vec::new();
        for (own_type, block) in self.numbers {
            if own_type == dtype {
                bytes.extend_from_slice(&block);
            } else {
                Number::convert(&block, own_type, dtype, &mut widened);
                bytes.extend_from_slice(&widened);
            }
        }
        Ok(Vector::Numbers { dtype, bytes })
    }
}

/// Reads all the rows once. Returns what is in each column, the number of rows, and whether the first
/// column counts them.
fn survey(reading: &ColumnReading<'_>, cx: &Context) -> Result<(Vec<Survey>, u64, bool)> {
    let mut columns = Vec::from_iter(reading.fields.iter().map(|_| Survey::default()));
    let mut rows = 0;
    let mut counter = Counter::default();
    let mut meter = result_meter();
    let _ = scan(&reading.layout.rows, reading, cx, |block| {
        rows += block.rows as u64;
        counter.append(block.counter);
        for (column, part) in columns.iter_mut().zip(block.parts) {
            match part {
                Part::Numbers {
                    mut values, fault, ..
                } => {
                    column.fault = column.fault.take().or(fault);
                    column.totals.append(values.totals);
                    if reading.keeps_cells {
                        values.bytes.shrink_to_fit();
                        meter.add(values.bytes.len() as u64)?;
                        column.numbers.push((values.dtype, values.bytes));
                    }
                }
                Part::Text(part) => {
                    column.longest = column.longest.max(part.longest);
                    if reading.keeps_cells {
                        // A list that has grown by doubling has up to as much room to spare.
                        meter.add(
                            2 * (part.texts.text_len() + part.texts.len() * size_of::<usize>())
                                as u64,
                        )?;
                        column.texts.push(part.texts);
                    }
                }
                Part::Contradicted => column.is_contradicted = true,
            }
        }
        Ok(CONTINUE)
    })?;
    Ok((columns, rows, counter.counts_rows()))
}

pub(super) fn read<'a>(
    table: &Table<'a>,
    request: &Request,
    cx: &Context,
) -> Result<(Data<'a>, Description)> {
    let missing = match request.allows_missing {
        _ if cx.options().empty_as_nan || request.keeps_vectors => Missing::Nan,
        true => Missing::Noted,
        false => Missing::Refused,
    };
    let mut reading = ColumnReading {
        layout: table.layout.clone(),
        fields: table
            .fields
            .iter()
            .map(|&field| (field, request.dtype))
            .collect(),
        missing,
        has_given_mark: cx.options().decimal.is_some(),
        spelling: request.spelling,
        keeps_cells: request.keeps_vectors,
        watches_first_column: table.may_count_rows,
    };
    reading.layout.rows.has_blank_rows = table.layout.width == 1;
    let (mut columns, mut rows, mut counts_rows) = survey(&reading, cx)?;
    if columns.iter().any(|column| column.is_contradicted) {
        for ((field, _), column) in reading.fields.iter_mut().zip(columns.drain(..)) {
            field.is_text |= column.is_contradicted;
        }
        (columns, rows, counts_rows) = survey(&reading, cx)?;
    }
    if let Some(fault) = columns.iter_mut().find_map(|column| column.fault.take()) {
        return Err(fault.into_error(&table.layout.rows.text));
    }
    table.layout.require_no_sizes(rows, 0)?;
    let first = usize::from(table.may_count_rows && counts_rows && rows > 0);
    reading.fields.drain(..first);
    columns.drain(..first);

    let mut types = Vec::new();
    for ((field, dtype), column) in reading.fields.iter_mut().zip(&columns) {
        let own_type = *dtype.insert(column.totals.needs.dtype(request));
        column
            .totals
            .require_exact(own_type, &table.layout.rows.text, cx)?;
        types.push(if field.is_text {
            ColumnType::Text {
                longest: column.longest,
            }
        } else {
            ColumnType::Number(own_type)
        });
    }
    let mut vectors = None;
    if request.keeps_vectors {
        let columns = columns.into_iter().zip(&types);
        vectors = Some(
            columns
                .map(|(column, &column_type)| column.into_vector(column_type, rows))
                .collect::<Result<_>>()?,
        );
    }
    reading.keeps_cells = true;
    let records = Records {
        rows,
        columns: types.len() as u64,
        has_names: table.layout.names.is_some(),
        source: Rc::new(TableRecords {
            reading,
            types,
            vectors: RefCell::new(vectors),
            cx: cx.clone(),
        }),
    };
    let mut description = Description::new(Contents::Table {
        rows,
        columns: records.columns,
    });
    description.add_text("reading", "records");
    let extras = Extras {
        units: table.units(first),
        ..Extras::default()
    };
    Ok((
        Data {
            content: Content::Records(records),
            extras,
        },
        description,
    ))
}

struct TableRecords<'a> {
    reading: ColumnReading<'a>,
    types: Vec<ColumnType>,
    vectors: RefCell<Option<Vec<Vector>>>,
    cx: Context,
}

impl RecordSource for TableRecords<'_> {
    fn read_columns(&self, visit: VisitColumn<'_>) -> Result<Flow> {
        let ColumnReading { layout, fields, .. } = &self.reading;
        for (index, ((field, _), &column_type)) in fields.iter().zip(&self.types).enumerate() {
            let flow = match layout.names {
                Some(_) => visit(layout.name(field.column), column_type)?,
                None => visit(&default_name(index), column_type)?,
            };
            if flow.is_break() {
                return Ok(BREAK);
            }
        }
        Ok(CONTINUE)
    }

    fn read_cells(&self, visit: &mut dyn FnMut(&mut [Cell]) -> Result<Flow>) -> Result<Flow> {
        let mut cells = Vec::new();
        scan(
            &self.reading.layout.rows,
            &self.reading,
            &self.cx,
            |block| {
                let len = fill(&mut cells, &block);
                visit(&mut cells[..len])
            },
        )
    }

    fn take_vectors(&self) -> Option<Vec<Vector>> {
        self.vectors.take()
    }
}

/// Puts the block's cells at the start of `cells`, row by row, and returns how many they are. The strings
/// that are there already are used again.
fn fill(cells: &mut Vec<Cell>, block: &ColumnBlock) -> usize {
    let width = block.parts.len();
    let len = block.rows * width;
    cells.resize(len.max(cells.len()), Cell::Empty);
    let mut numbers = Vec::new();
    for (column, part) in block.parts.iter().enumerate() {
        let slots = cells[..len].iter_mut().skip(column).step_by(width);
        match part {
            Part::Numbers {
                values, missing, ..
            } => {
                Number::decode(values.dtype, &values.bytes, &mut numbers);
                for (slot, &number) in slots.zip(&numbers) {
                    *slot = Cell::Number(number, values.dtype);
                }
                for row in missing.iter().filter(|&&row| row < block.rows) {
                    cells[row * width + column] = Cell::Empty;
                }
            }
            Part::Text(part) => {
                for (row, (slot, text)) in slots.zip(part.texts.iter()).enumerate() {
                    let mut string = match std::mem::replace(slot, Cell::Empty) {
                        Cell::Text(string) | Cell::Digits(string) => string,
                        Cell::Empty | Cell::Number(..) => String::new(),
                    };
                    text.clone_into(&mut string);
                    *slot = if part.are_numbers.get(row) == Some(&true) {
                        Cell::Digits(string)
                    } else {
                        Cell::Text(string)
                    };
                }
            }
            // The survey has ruled this out.
            Part::Contradicted => slots.for_each(|slot| *slot = Cell::Empty),
        }
    }
    len
}
