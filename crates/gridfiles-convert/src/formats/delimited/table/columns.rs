//! The one reader of records: it turns a block of rows into a block of columns.

use std::ops::Range;

use crate::formats::delimited::counter::Counter;
use crate::formats::delimited::interpretation::Field;
use crate::formats::delimited::layout::{Layout, not_a_number};
use crate::model::{CONTINUE, DType, Decimal, Flow, Result, Texts};
use crate::text::{Fault, NumberRules, Numbers, Reading, Row, is_code, is_missing, is_number};

/// What a missing value among numbers becomes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Missing {
    Refused,
    Nan,
    /// A zero, whose row is noted.
    Noted,
}

#[derive(Clone)]
pub(super) struct ColumnReading<'a> {
    pub(super) layout: Layout<'a>,
    /// Each field, with its type if that is fixed.
    pub(super) fields: Vec<(Field, Option<DType>)>,
    pub(super) missing: Missing,
    pub(super) has_given_mark: bool,
    /// If numbers are kept as they are spelled, the decimal mark that they get.
    pub(super) spelling: Option<Decimal>,
    /// Whether the cells are wanted, and not only their types.
    pub(super) keeps_cells: bool,
    pub(super) watches_first_column: bool,
}

/// One block's part of a column.
pub(super) enum Part {
    Numbers {
        values: Numbers,
        /// The rows that have no value.
        missing: Vec<usize>,
        /// The first cell that cannot be read. It does not count if another cell makes the column text.
        fault: Option<Fault>,
    },
    Text(TextPart),
    /// A column that was taken for numbers, but has text in this block.
    Contradicted,
}

#[derive(Default)]
pub(super) struct TextPart {
    pub(super) texts: Texts,
    /// If spelling is kept, whether each cell is a number, which needs no quotes.
    pub(super) are_numbers: Vec<bool>,
    /// In characters.
    pub(super) longest: usize,
}

pub(super) struct ColumnBlock {
    pub(super) rows: usize,
    pub(super) parts: Vec<Part>,
    /// Of the first column.
    pub(super) counter: Counter,
    buffer: String,
}

impl ColumnReading<'_> {
    /// Takes a cell of a column of numbers that is none. Returns false if it makes the column text.
    #[inline(never)]
    fn read_other(
        &self,
        values: &mut Numbers,
        row: &Row<'_>,
        column: usize,
    ) -> Result<bool, Fault> {
        let cell = row.cell(column);
        match self.missing {
            _ if !is_missing(cell) && (self.has_given_mark || !is_number(cell)) => {
                return Ok(false);
            }
            Missing::Nan if is_missing(cell) => values.push_nan(row.offset),
            Missing::Noted if is_missing(cell) => values.push_blank(),
            _ => return Err(not_a_number(row, column, "a number")),
        }
        Ok(true)
    }

    #[inline]
    fn read_text(&self, part: &mut TextPart, row: &Row<'_>, column: usize) {
        let len = row.bytes(column).len();
        if self.keeps_cells || len > part.longest {
            let text = self.layout.text(row, column);
            if len > part.longest {
                part.longest = part.longest.max(text.chars().count());
            }
            if self.keeps_cells {
                part.texts.push(text);
            }
        }
    }

    /// A number keeps its digits. It loses only any thousands separators, and gets the output's decimal mark.
    fn read_spelled(
        &self,
        part: &mut TextPart,
        row: &Row<'_>,
        field: &Field,
        decimal: Decimal,
        buffer: &mut String,
    ) {
        let text = self.layout.text(row, field.column);
        let is_number =
            row.is_numeral(field.column) && !self.layout.is_quoted_text(row, field.column);
        let plain = match is_number {
            _ if field.is_text => Some(text).filter(|text| is_number && !text.contains(',')),
            true => field.mark.plain(text, buffer),
            false => (self.missing == Missing::Nan && is_missing(text)).then_some("nan"),
        };
        part.are_numbers.push(plain.is_some());
        match plain {
            Some(plain) if decimal == Decimal::Comma && !field.is_text => {
                part.texts.push(&plain.replace('.', ","))
            }
            _ => part.texts.push(plain.unwrap_or(text)),
        }
    }
}

impl Reading for ColumnReading<'_> {
    type Block = ColumnBlock;

    fn block_bytes(&self) -> u64 {
        (self.fields.len() * size_of::<Part>()) as u64
    }

    fn start(&self, range: Range<usize>) -> Self::Block {
        let capacity = range.len() / self.fields.len().max(1);
        let part_of = |&(field, dtype): &(Field, Option<DType>)| match field.is_text
            || self.spelling.is_some()
        {
            true => Part::Text(TextPart::default()),
            false => Part::Numbers {
                values: Numbers::new(
                    NumberRules {
                        dtype,
                        ..NumberRules::default()
                    },
                    capacity,
                ),
                missing: Vec::new(),
                fault: None,
            },
        };
        ColumnBlock {
            rows: 0,
            parts: self.fields.iter().map(part_of).collect(),
            counter: Counter::default(),
            buffer: String::new(),
        }
    }

    #[inline(always)]
    fn read(&self, block: &mut Self::Block, row: &Row<'_>) -> Result<Flow, Fault> {
        if !self.layout.is_data(row)? {
            return Ok(CONTINUE);
        }
        for ((field, _), part) in self.fields.iter().zip(&mut block.parts) {
            let column = field.column;
            match (&mut *part, self.spelling) {
                (
                    Part::Numbers {
                        values,
                        missing,
                        fault,
                    },
                    _,
                ) => {
                    let is_text = is_code(row.bytes(column))
                        || (self.layout.is_quoted_text(row, column)
                            && !is_missing(row.cell(column)));
                    if !is_text && values.push_cell(row, column, field.mark).is_some() {
                        continue;
                    }
                    match if is_text {
                        Ok(false)
                    } else {
                        self.read_other(values, row, column)
                    } {
                        Ok(false) => *part = Part::Contradicted,
                        Ok(true) if self.missing == Missing::Noted => missing.push(block.rows),
                        Ok(true) => {}
                        Err(found) => *fault = fault.take().or(Some(found)),
                    }
                }
                (Part::Text(texts), None) => self.read_text(texts, row, column),
                (Part::Text(texts), Some(decimal)) if self.keeps_cells => {
                    self.read_spelled(texts, row, field, decimal, &mut block.buffer)
                }
                (Part::Text(_) | Part::Contradicted, _) => {}
            }
        }
        if self.watches_first_column {
            block.counter.add(row.whole(0));
        }
        block.rows += 1;
        Ok(CONTINUE)
    }
}
