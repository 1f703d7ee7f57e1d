use std::io::Write;

use super::cell::{guard_formula, is_number};
use super::delimiter;
use crate::Format;
use crate::convert::Result;
use crate::convert::array::{Array, Order, describe_shape};
use crate::convert::context::Context;
use crate::convert::data::Extras;
use crate::convert::records::{Cell, Records};

/// Writes cells one by one, with `width` to a row.
struct Sheet<W: Write> {
    out: W,
    delimiter: u8,
    width: u64,
    column: u64,
}

/// Readers guess the delimiter, so text is quoted if it has any that they might guess, which the
/// `csv` crate cannot do.
fn needs_quotes(text: &str) -> bool {
    let is_delimiter = |byte| byte != b' ' && delimiter::CANDIDATES.contains(&byte);
    let has_spaced_numbers = text.contains(' ') && text.rsplit(' ').next().is_some_and(is_number);
    has_spaced_numbers
        || text
            .bytes()
            .any(|byte| is_delimiter(byte) || matches!(byte, b'"' | b'\n' | b'\r'))
}

impl<W: Write> Sheet<W> {
    fn new(out: W, format: Format, width: u64) -> Self {
        Self {
            out,
            delimiter: delimiter::usual(format),
            width,
            column: 0,
        }
    }

    fn put(&mut self, cell: &str) -> Result {
        // A blank line would be no row.
        let cell = if cell.is_empty() && self.width == 1 {
            "\"\""
        } else {
            cell
        };
        self.out.write_all(cell.as_bytes())?;
        self.column += 1;
        if self.column == self.width {
            self.column = 0;
        }
        Ok(self.out.write_all(&[if self.column == 0 {
            b'\n'
        } else {
            self.delimiter
        }])?)
    }

    fn put_text(&mut self, text: &str) -> Result {
        let text = guard_formula(text);
        if needs_quotes(&text) {
            self.put(&format!("\"{}\"", text.replace('"', "\"\"")))
        } else {
            self.put(&text)
        }
    }
}

/// A vector is one column. Dims of 1 are dropped to come down to two.
pub(in crate::convert::formats) fn write_array(
    array: Array<'_>,
    extras: &mut Extras<'_>,
    out: impl Write,
    format: Format,
    cx: &Context<'_>,
) -> Result {
    array.dtype.require_numbers()?;
    let array = array.squeezed(2);
    if array.shape.len() > 2 {
        cx.lose(format!(
            "flatten the shape {} to a row for each index but the last (npy and json keep it)",
            describe_shape(&array.shape)
        ))?;
    }
    let width = if let [_, .., last] = array.shape[..] {
        last
    } else {
        1
    };
    let is_matrix = array.shape.len() == 2;
    let labels = extras
        .row_labels
        .take_if(|labels| is_matrix && labels.len() as u64 == array.shape[0]);
    let mut sheet = Sheet::new(out, format, width.saturating_add(labels.is_some().into()));
    if is_matrix && !extras.column_names.is_empty() {
        let corner = labels.as_ref().map(|_| String::new());
        corner
            .into_iter()
            .chain(extras.column_names.drain(..))
            .try_for_each(|name| sheet.put_text(&name))?;
    }
    let (mut labels, mut text) = (labels.into_iter().flatten(), String::new());
    array.for_each_number(Order::RowMajor, cx, |number| {
        if sheet.column == 0 {
            labels
                .next()
                .map_or(Ok(()), |label| sheet.put_text(&label))?;
        }
        text.clear();
        number.print(array.dtype, &mut text);
        sheet.put(&text)
    })
}

pub(in crate::convert::formats) fn write_records(
    records: &Records<'_>,
    out: impl Write,
    format: Format,
) -> Result {
    let (mut sheet, mut text) = (Sheet::new(out, format, records.columns), String::new());
    if records.has_names {
        records
            .source
            .for_each_column(&mut |name, _| sheet.put_text(name))?;
    }
    records.for_each_cell(|_, cell| match cell {
        Cell::Empty => sheet.put(""),
        Cell::Digits(digits) => sheet.put(digits),
        Cell::Text(text) => sheet.put_text(text),
        Cell::Number(number, dtype) => {
            text.clear();
            number.print(*dtype, &mut text);
            sheet.put(&text)
        }
    })
}
