//! Writing an array or records as a table.

use std::io::Write;

use gridfiles_io::support::saturating_product;

use crate::formats::delimited::style::{Escaper, Style};
use crate::formats::sink::Sink;
use crate::model::{Array, Cell, Order, Records, Result, Texts};

/// A vector is one column, and an array of more than two dimensions has a row for each index but
/// the last.
pub(in crate::formats) fn write_array(array: &Array<'_>, sink: &mut Sink<'_, '_>) -> Result {
    let style = Style::of(sink)?;
    let delimiter = style.delimiter;
    let width = match array.shape[..] {
        [_, .., last] => last,
        _ => 1,
    };
    let is_matrix = array.shape.len() == 2;
    // Labels name the first dimension, so each may stand for several rows.
    let rows = match array.shape[..] {
        [ref down @ .., _] if !down.is_empty() => saturating_product(down),
        _ => array.len(),
    };
    let is_complete = |labels: &mut Vec<String>| {
        let count = labels.len() as u64;
        array.shape.first() == Some(&count) || (count == 1 && !sink.cx.options().labels.is_empty())
    };
    let labels = sink.extras.row_labels.take_if(is_complete);
    let mut escaper = Escaper::new(
        width.saturating_add(labels.is_some().into()),
        style,
        sink.cx,
    );
    escaper.quotes_least = delimiter == b'\t' && !sink.cx.options().labels.is_empty();
    if is_matrix && !sink.extras.column_names.is_empty() {
        let names = std::mem::take(&mut sink.extras.column_names);
        for (column, name) in names.iter().enumerate() {
            if column > 0 || labels.is_some() {
                sink.out.write_all(&[delimiter])?;
            }
            sink.out.write_all(escaper.cell(name)?.as_bytes())?;
        }
        sink.out.write_all(b"\n")?;
    }
    let labels = labels.iter().flatten().map(|label| escaper.cell(label));
    let labels: Texts = labels.collect::<Result<_>>()?;

    let rows_each = rows.checked_div(labels.len() as u64).unwrap_or(1) as usize;

    let dtype = array.dtype;
    sink.print_values(array, Order::RowMajor, |start, numbers, text| {
        let mut row = (start / width) as usize;
        let mut column = start % width;
        for number in numbers {
            if column == 0 && !labels.is_empty() {
                text.extend_from_slice(labels[row / rows_each].as_bytes());
                text.push(delimiter);
            }
            style.print(*number, dtype, text);
            column += 1;
            if column < width {
                text.push(delimiter);
            } else {
                text.push(b'\n');
                row += 1;
                column = 0;
            }
        }
    })
}

pub(in crate::formats) fn write_records(records: &Records<'_>, sink: &mut Sink<'_, '_>) -> Result {
    let style = Style::of(sink)?;
    let delimiter = style.delimiter;
    let after = |column: u64| {
        [if column + 1 < records.columns {
            delimiter
        } else {
            b'\n'
        }]
    };
    let out = &mut sink.out;
    let mut escaper = Escaper::new(records.columns, style, sink.cx);
    if records.has_names {
        let mut column = 0;
        records.for_each_column(|name, _| {
            out.write_all(escaper.cell(name)?.as_bytes())?;
            out.write_all(&after(column))?;
            column += 1;
            Ok(())
        })?;
    }
    let mut digits = Vec::new();
    records.for_each_cell(|column, cell| {
        match cell {
            Cell::Empty => out.write_all(escaper.cell("")?.as_bytes())?,
            Cell::Text(text) => out.write_all(escaper.cell(text)?.as_bytes())?,
            Cell::Digits(digits) => out.write_all(digits.as_bytes())?,
            Cell::Number(number, dtype) => {
                digits.clear();
                style.print(*number, *dtype, &mut digits);
                out.write_all(&digits)?;
            }
        }
        Ok(out.write_all(&after(column))?)
    })
}
