//! Writing an array as nested arrays, and records as an array of structures.

use std::io::Write;

use iff_mtrx::{
    ArrayDefinition, Chunk, Definition, ElementKind, ElementType, Header, StructureDefinition,
    Value, Writer,
};

use super::extras::take_chunks;
use super::types::element_type_of;
use crate::formats::Rank;
use crate::formats::sink::Sink;
use crate::formats::those_that;
use crate::model::{
    Array, Cell, ColumnType, Context, DType, Extras, FirstLoss, Loss, Number, Order, Records,
    Result, Unsuitable, Warning, to_native, with_type,
};
use crate::transform::read_in_order;

/// The longest text that a slot holds, with its NUL, in 65,535 bits.
const LONGEST_TEXT: usize = 8190;

fn header<'a>(
    definition: Definition,
    names: Option<&[String]>,
    extras: &mut Extras<'a>,
) -> Header<'a> {
    let mut header = Header::new(definition);
    for chunk in take_chunks(&mut extras.entries) {
        header = header.with_chunk(chunk);
    }
    if let Some(names) = names {
        header = header.with_chunk(Chunk::from_column_names(names));
    }
    header
}

/// Starts a file of one matrix, and passes on the writer's warnings.
pub(super) fn start<W: Write>(out: W, header: &Header<'_>, cx: &Context) -> Result<Writer<W>> {
    let writer = Writer::new(out, header)?;
    for warning in writer.warnings() {
        cx.warn(Warning::Mtrx(warning.clone()));
    }
    Ok(writer)
}

fn array_len(len: u64) -> Result<u32> {
    u32::try_from(len).map_err(|_| {
        let formats = those_that(|module| {
            let has_any_rank = module
                .arrays()
                .is_some_and(|arrays| arrays.rank == Rank::Any);
            has_any_rank && module.records.is_none()
        });
        Unsuitable::LongArray { len, formats }.into()
    })
}

fn number_type(dtype: DType) -> ElementType {
    element_type_of(dtype).expect("the plan has checked the type")
}

pub(super) fn write_array(array: &Array<'_>, sink: &mut Sink<'_, '_>) -> Result {
    // The FORM and the DTYP are levels too.
    sink.cx.limits().check_depth(array.shape.len() + 2)?;
    let dims = array.shape.iter().copied().map(array_len);
    let dims: Vec<u32> = dims.collect::<Result<_>>()?;
    let definition = Definition::nested(&dims, number_type(array.dtype));
    let mut names = None;
    if matches!(array.shape[..], [_, width] if width > 0 && width == sink.extras.column_names.len() as u64)
    {
        names = Some(std::mem::take(&mut sink.extras.column_names).to_vec());
    }
    let header = header(definition, names.as_deref(), &mut sink.extras);
    let mut writer = start(&mut sink.out, &header, sink.cx)?;
    read_in_order(array, Order::RowMajor, sink.cx, &mut |block| {
        with_type!(array.dtype, T in primitives => writer.write::<T>(&to_native(block))?);
        Ok(())
    })?;
    writer.finish()?;
    Ok(())
}

/// Text ends in a NUL, in slots that hold each column's longest.
pub(super) fn write_records(records: &Records<'_>, sink: &mut Sink<'_, '_>) -> Result {
    let cx = sink.cx;
    let mut names = Vec::new();
    let mut types = Vec::new();
    records.for_each_column(|name, column_type| {
        types.push(match column_type {
            ColumnType::Number(dtype) => number_type(dtype),
            ColumnType::Text { longest } => text_type(name, longest)?,
        });
        if records.has_names {
            names.push(name.to_owned());
        }
        Ok(())
    })?;
    let row = StructureDefinition::from_iter(types);
    let table = Definition::from(ArrayDefinition::new(array_len(records.rows)?, row));
    // One long text widens every row.
    cx.check_expansion("the table", table.body_len(), 1)?;
    let header = header(table, Some(&names), &mut sink.extras);
    let mut writer = start(&mut sink.out, &header, sink.cx)?;
    let mut loss = FirstLoss::default();
    records.for_each_cell(|_, cell| Ok(writer.write_value(to_value(cell, &mut loss, cx)?)?))?;
    writer.finish()?;
    Ok(())
}

fn text_type(name: &str, longest: usize) -> Result<ElementType> {
    let bits = u16::try_from((longest + 1) * 8).ok();
    let slot = bits.and_then(|bits| ElementType::new(ElementKind::Text0, bits));
    slot.ok_or_else(|| {
        let formats =
            those_that(|module| module.records().is_some_and(|records| records.has_missing));
        Unsuitable::LongText {
            column: name.to_owned(),
            len: longest,
            most: LONGEST_TEXT,
            formats,
        }
        .into()
    })
}

fn to_value(cell: &Cell, loss: &mut FirstLoss, cx: &Context) -> Result<Value> {
    Ok(match cell {
        Cell::Number(Number::Integer(value), _) => match u64::try_from(*value) {
            Ok(unsigned) => Value::Unsigned(unsigned),
            Err(_) => Value::Signed(*value as i64),
        },
        Cell::Number(number, _) => Value::Double(number.real()),
        Cell::Text(text) | Cell::Digits(text) => {
            let is_foreign = |character: char| !('\u{1}'..='\u{FF}').contains(&character);
            if text.contains(is_foreign) {
                loss.require_lossy(cx, || Loss::Latin1 { text: text.clone() })?;
            }
            Value::Text(text.replace(is_foreign, "?"))
        }
        Cell::Empty => Value::Text(String::new()),
    })
}
