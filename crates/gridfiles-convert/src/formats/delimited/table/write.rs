//! Writing an array or records as a table.

use std::borrow::Cow;
use std::io::Write;

use gridfiles_detect::Format;
use gridfiles_io::support::saturating_product;

use crate::formats::sink::Sink;
use crate::model::{Array, Cell, Context, FirstLoss, Order, Records, Result, Texts, quoted};
use crate::text::{CANDIDATES, guard_formula, in_quotes, is_number};

fn delimiter_of(format: Format) -> u8 {
    if format == Format::Tsv { b'\t' } else { b',' }
}

/// Readers guess the delimiter, so text is quoted if it has any that they might guess.
fn needs_quotes(text: &str) -> bool {
    let is_delimiter = |byte| byte != b' ' && CANDIDATES.contains(&byte);
    let is_special = |byte| is_delimiter(byte) || matches!(byte, b'"' | b'\n' | b'\r');
    let has_spaced_number = text
        .rsplit_once(' ')
        .is_some_and(|(_, last)| is_number(last));
    // Without quotes, `# ` at the start of a header is taken for the mark of a comment.
    has_spaced_number || text.starts_with("# ") || text.bytes().any(is_special)
}

/// `text` as a cell between tabs that stays text in a spreadsheet, and in quotes only if it must be.
pub(crate) fn escape_cell(text: &str) -> Cow<'_, str> {
    let guarded = guard_formula(text);
    if guarded.starts_with('"') || guarded.contains(['\t', '\n', '\r']) {
        return Cow::Owned(in_quotes(&guarded));
    }
    guarded
}

/// Turns users' text into cells.
struct Escaper<'c> {
    cx: &'c Context,
    /// Whether a row has only one cell.
    is_narrow: bool,
    /// scikit-bio reads labelled distances with any quotes left in their names.
    quotes_least: bool,
    loss: FirstLoss,
}

impl<'c> Escaper<'c> {
    fn new(width: u64, cx: &'c Context) -> Self {
        Self {
            cx,
            is_narrow: width == 1,
            quotes_least: false,
            loss: FirstLoss::default(),
        }
    }

    fn cell<'t>(&mut self, text: &'t str) -> Result<Cow<'t, str>> {
        // Readers take a NUL for the sign of a damaged file.
        if text.contains('\0') {
            let loss = || format!("drop NUL characters, as in {}", quoted(text));
            self.loss.require_lossy(self.cx, loss)?;
            return Ok(self.cell(&text.replace('\0', ""))?.into_owned().into());
        }
        if self.quotes_least {
            return Ok(escape_cell(text));
        }
        let guarded = guard_formula(text);
        // A blank line would be no row.
        if needs_quotes(&guarded) || (guarded.is_empty() && self.is_narrow) {
            return Ok(in_quotes(&guarded).into());
        }
        Ok(guarded)
    }
}

/// A vector is one column, and an array of more than two dimensions has a row for each index but
/// the last.
pub(in crate::formats) fn write_array(array: &Array<'_>, sink: &mut Sink<'_, '_>) -> Result {
    let delimiter = delimiter_of(sink.format);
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
    let mut escaper = Escaper::new(width.saturating_add(labels.is_some().into()), sink.cx);
    escaper.quotes_least = sink.format == Format::Tsv && !sink.cx.options().labels.is_empty();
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
            number.print(dtype, text);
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
    let delimiter = delimiter_of(sink.format);
    let after = |column: u64| {
        [if column + 1 < records.columns {
            delimiter
        } else {
            b'\n'
        }]
    };
    let out = &mut sink.out;
    let mut escaper = Escaper::new(records.columns, sink.cx);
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
                number.print(*dtype, &mut digits);
                out.write_all(&digits)?;
            }
        }
        Ok(out.write_all(&after(column))?)
    })
}
