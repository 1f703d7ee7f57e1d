use std::io::Write;

use iff_mtrx::{
    ArrayDefinition, Definition, ElementKind, ElementType, Header, StructureDefinition, Value,
    Writer,
};

use super::{element_type_of, names_chunk, with_type};
use crate::Format;
use crate::convert::array::{Array, Order, to_native};
use crate::convert::context::Context;
use crate::convert::data::Extras;
use crate::convert::error::quoted;
use crate::convert::number::Number;
use crate::convert::records::{Cell, ColumnType, Records};
use crate::convert::{DType, Error, Result};

fn header<'a>(definition: Definition, names: &[String], extras: &mut Extras<'a>) -> Header<'a> {
    let names = (!names.is_empty()).then(|| names_chunk(names));
    extras
        .chunks
        .drain(..)
        .chain(names)
        .fold(Header::new(definition), Header::with_chunk)
}

fn array_len(len: u64) -> Result<u32> {
    u32::try_from(len).map_err(|_| {
        Error::unsuitable(
            format!("an MTRX array holds fewer than {len} items"),
            "ra and npy would work",
        )
    })
}

pub(in crate::convert::formats) fn write_array(
    array: &Array<'_>,
    extras: &mut Extras<'_>,
    out: impl Write,
    cx: &Context<'_>,
) -> Result {
    let element_type = array.dtype.in_format(Format::Mtrx, element_type_of)?;
    // The FORM and the DTYP are levels too.
    cx.read.limits.check_depth(array.shape.len() + 2)?;
    let dims: Vec<u32> = array
        .shape
        .iter()
        .copied()
        .map(array_len)
        .collect::<Result<_>>()?;
    let names = std::mem::take(&mut extras.column_names);
    let mut writer = Writer::new(
        out,
        &header(Definition::nested(&dims, element_type), &names, extras),
    )?;
    array.read_all(Order::RowMajor, cx, &mut |block| {
        Ok(with_type!(array.dtype, T => writer.write::<T>(&to_native(block))).unwrap_or(Ok(()))?)
    })?;
    Ok(writer.finish().map(drop)?)
}

/// An array of structures, with NUL-terminated text in slots that hold each column's longest.
pub(in crate::convert::formats) fn write_records(
    records: &Records<'_>,
    extras: &mut Extras<'_>,
    out: impl Write,
    cx: &Context<'_>,
) -> Result {
    let (mut names, mut types) = (Vec::new(), Vec::new());
    records.source.for_each_column(&mut |name, column_type| {
        types.push(match column_type {
            ColumnType::Number(dtype) => dtype.in_format(Format::Mtrx, element_type_of)?,
            ColumnType::Text { longest } => {
                let slot = u16::try_from((longest + 1) * 8)
                    .ok()
                    .and_then(|bits| ElementType::new(ElementKind::Text0, bits));
                let cause = || {
                    format!(
                        "column {} has text of {longest} characters, and MTRX holds 8190",
                        quoted(name)
                    )
                };
                slot.ok_or_else(|| Error::unsuitable(cause(), "json would work"))?
            }
        });
        names.extend(records.has_names.then(|| name.to_owned()));
        Ok(())
    })?;
    let table = Definition::from(ArrayDefinition::new(
        array_len(records.rows)?,
        StructureDefinition::from_iter(types.iter().copied()),
    ));
    // One long text widens every row.
    cx.check_expansion("the table", table.body_len(), 1)?;
    let mut writer = Writer::new(out, &header(table, &names, extras))?;
    let mut is_told = false;
    records.for_each_cell(|_, cell| {
        let value = match cell {
            Cell::Number(Number::Integer(value), _) => {
                u64::try_from(*value).map_or(Value::Signed(*value as i64), Value::Unsigned)
            }
            Cell::Number(number, _) => Value::Double(number.real()),
            Cell::Text(text) | Cell::Digits(text) => {
                let fits = |character: char| ('\u{1}'..='\u{FF}').contains(&character);
                if !text.chars().all(fits) {
                    cx.lose_once(&mut is_told, || {
                        format!(
                            "put ? for characters outside MTRX's ISO 8859-1, as in {}",
                            quoted(text)
                        )
                    })?;
                }
                Value::Text(
                    text.chars()
                        .map(|character| if fits(character) { character } else { '?' })
                        .collect(),
                )
            }
            Cell::Empty => Value::Text(String::new()),
        };
        Ok(writer.write_value(value)?)
    })?;
    Ok(writer.finish().map(drop)?)
}
