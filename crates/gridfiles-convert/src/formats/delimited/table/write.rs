//! Writing an array or records as a table.

use std::io::Write;
use std::iter::repeat;

use gridfiles_io::support::saturating_product;

use crate::formats::delimited::style::{Escaper, Style, without_nul};
use crate::formats::sink::Sink;
use crate::model::{
    Array, Cell, DType, FirstLoss, Flow, Number, Order, Records, Result, TableLayout, Texts,
};
use crate::text::print_blocks;

/// A job of printing has at most so many cells, or about so much text.
const BLOCK_CELLS: usize = 1 << 13;
const BLOCK_TEXT_BYTES: usize = 1 << 18;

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
    let count = sink.extras.row_labels.len() as u64;
    let is_complete =
        sink.extras.labels_rows_of(array) || (count == 1 && !sink.cx.options().labels.is_empty());
    let labels = (count > 0 && is_complete).then(|| std::mem::take(&mut sink.extras.row_labels));
    let headings = sink.extras.label_headings.clone();
    let label_columns = if labels.is_some() {
        headings.len().max(1)
    } else {
        0
    };
    let mut escaper = Escaper::new(width.saturating_add(label_columns as u64), style);
    let mut loss = FirstLoss::default();
    let separator = char::from(delimiter).to_string();
    escaper.quotes_least = delimiter == b'\t' && !sink.cx.options().labels.is_empty();
    let has_header = is_matrix && width > 0 && sink.extras.column_names.len() as u64 == width;
    sink.extras.table = Some(TableLayout {
        delimiter,
        decimal: style.decimal,
        has_header,
        has_row_labels: labels.is_some(),
        is_matrix: sink.extras.is_of_points && array.is_square(),
    });
    if has_header {
        sink.extras.label_headings.clear();
        let names = std::mem::take(&mut sink.extras.column_names);
        let names = (0..label_columns)
            .map(|column| headings.get(column))
            .chain(names.iter());
        let names = escaper.cells(names, &mut loss, sink.cx)?;
        writeln!(
            sink.out,
            "{}",
            Vec::from_iter(names.iter()).join(&separator)
        )?;
    }
    let cells = labels.iter().flat_map(Texts::iter).flat_map(|label| {
        label
            .splitn(label_columns, '\t')
            .chain(repeat(""))
            .take(label_columns)
    });
    let cells = escaper.cells(cells, &mut loss, sink.cx)?;
    let cells = Vec::from_iter(cells.iter());
    let labels: Texts = cells
        .chunks(label_columns.max(1))
        .map(|row| row.join(&separator))
        .collect();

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
    let width = records.columns;
    let after = |column: u64| if column + 1 < width { delimiter } else { b'\n' };
    let cx = sink.cx;
    let escaper = Escaper::new(width, style);
    let mut loss = FirstLoss::default();
    let mut has_row_labels = false;
    if records.has_names {
        let mut column = 0;
        records.for_each_column(|name, _| {
            has_row_labels |= column == 0 && width > 1 && matches!(name, "" | "Unnamed: 0");
            let name = without_nul(name, &mut loss, cx)?;
            sink.out.write_all(escaper.cell(&name).as_bytes())?;
            sink.out.write_all(&[after(column)])?;
            column += 1;
            Ok(())
        })?;
    }

    sink.extras.table = Some(TableLayout {
        delimiter,
        decimal: style.decimal,
        has_header: records.has_names,
        has_row_labels,
        is_matrix: false,
    });

    let feed = |submit: &mut dyn FnMut(CellBlock) -> Result<Flow>| {
        let mut block = CellBlock::default();
        records.for_each_cell(|column, cell| {
            if block.cells.is_empty() {
                block.first_column = column;
            }
            block.cells.push(match cell {
                Cell::Empty => Printed::Empty,
                Cell::Number(number, dtype) => Printed::Number(*number, *dtype),
                Cell::Digits(digits) => {
                    block.texts.push(digits);
                    Printed::Digits
                }
                Cell::Text(text) => {
                    block.texts.push(&without_nul(text, &mut loss, cx)?);
                    Printed::Text
                }
            });
            if block.cells.len() == BLOCK_CELLS || block.texts.text_len() >= BLOCK_TEXT_BYTES {
                let _ = submit(std::mem::take(&mut block))?;
            }
            Ok(())
        })?;
        submit(block)
    };
    print_blocks(&mut sink.out, cx, feed, |block, out| {
        let mut texts = block.texts.iter();
        let mut column = block.first_column;
        for cell in &block.cells {
            match *cell {
                Printed::Empty => out.extend_from_slice(escaper.cell("").as_bytes()),
                Printed::Number(number, dtype) => style.print(number, dtype, out),
                Printed::Digits => out
                    .extend_from_slice(escaper.number(texts.next().unwrap_or_default()).as_bytes()),
                Printed::Text => {
                    out.extend_from_slice(escaper.cell(texts.next().unwrap_or_default()).as_bytes())
                }
            }
            out.push(after(column));
            column = if column + 1 < width { column + 1 } else { 0 };
        }
    })
}

/// Cells on their way to the thread that prints them.
#[derive(Default)]
struct CellBlock {
    first_column: u64,
    cells: Vec<Printed>,
    /// The text of each cell that has one.
    texts: Texts,
}

enum Printed {
    Empty,
    Number(Number, DType),
    Digits,
    Text,
}
