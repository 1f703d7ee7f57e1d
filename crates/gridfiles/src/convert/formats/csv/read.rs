//! A table as an array, if it is all numbers but for its labels, or as records.

use std::ops::Range;

use super::cell::{is_amount, is_missing, is_number_with, unguard};
use super::decimal::plain_number;
use super::table::{Column, Table};
use crate::Format;
use crate::convert::array::{Array, Encoder, Order};
use crate::convert::context::{Context, Enough};
use crate::convert::data::{Content, Data, Extras};
use crate::convert::error::quoted;
use crate::convert::formats::Source;
use crate::convert::look::Description;
use crate::convert::number::Number;
use crate::convert::number::parse::{Needs, Parser};
use crate::convert::records::{Cell, ColumnType, RecordSource, Records, VisitColumn, default_name};
use crate::convert::{Contents, DType, Decimal, Detail, Error, Result, Warning};

impl Table<'_> {
    /// The columns of an array: those after the row labels.
    fn value_columns(&self, cx: &Context<'_>) -> Range<usize> {
        let Range { start, end } = self.used;
        let texts = self.columns[start..end]
            .iter()
            .take_while(|column| column.has_text && !column.has_numbers && !column.has_amounts)
            .count();
        let has_empty_corner =
            end - start > 1 && self.name(start).is_empty() && !self.name(end - 1).is_empty();
        let labels = if texts == end - start { 0 } else { texts };
        start
            + labels
                .max((cx.read.row_labels || has_empty_corner).into())
                .min(end - start)..end
    }

    fn dtype_of(&self, columns: Range<usize>, cx: &Context<'_>) -> DType {
        let columns = &self.columns[columns];
        let mut needs = columns
            .iter()
            .map(|column| column.needs)
            .fold(Needs::default(), Needs::union);
        let takes_nan = cx.read.empty_as_nan && columns.iter().any(|column| column.has_missing);
        if takes_nan || !columns.iter().any(|column| column.has_numbers) {
            needs.add("nan");
        }
        needs.dtype(cx)
    }

    fn is_numeric(&self, cx: &Context<'_>) -> bool {
        let is_numeric =
            |column: &Column| !column.has_text && (cx.read.empty_as_nan || !column.has_missing);
        self.columns[self.value_columns(cx)].iter().all(is_numeric)
    }

    fn suits_records(&self, cx: &Context<'_>) -> bool {
        let has_labels = self.value_columns(cx) != self.used;
        let dtype_of = |column: usize| self.dtype_of(column..column + 1, cx);
        let is_mixed = || {
            self.layout.names.is_some()
                && self
                    .used
                    .clone()
                    .any(|column| dtype_of(column) != dtype_of(self.used.start))
        };
        match cx.target {
            _ if cx.write.condensed => false,
            Some(Format::Csv | Format::Tsv | Format::Json) => {
                !self.is_numeric(cx) || has_labels || self.layout.names.is_some()
            }
            Some(Format::Mtrx) => !self.is_numeric(cx) || has_labels || is_mixed(),
            Some(_) => false,
            None => !self.is_numeric(cx),
        }
    }

    /// Reads a cell that must be a number.
    fn number(
        &self,
        cell: &str,
        place: (u64, usize),
        parser: &mut Parser<'_>,
        buffer: &mut String,
        cx: &Context<'_>,
    ) -> Result<Number> {
        let (line, column) = place;
        let is_nan = cx.read.empty_as_nan && is_missing(cell);
        let plain = if is_nan {
            Some("nan")
        } else {
            plain_number(cell, self.decimal, buffer)
        };
        match plain.map(|plain| parser.parse(plain, line)) {
            Some(Err(Error::Syntax { .. })) | None => {
                let remedy = match self.columns[column] {
                    _ if is_missing(cell) => "; --empty-as-nan reads missing values as NaN",
                    _ if is_amount(cell) => "; save the cells without currency or percent signs",
                    Column {
                        has_numbers: false, ..
                    } => "; a table with text converts to mtrx, json, csv and tsv",
                    _ if column == self.used.start && self.used.len() > 1 => {
                        "; --row-labels reads this column as labels"
                    }
                    _ if cell.contains(['.', ',']) && self.decimal == Decimal::Comma => {
                        "; the other numbers have a decimal comma"
                    }
                    _ => "",
                };
                let found = if cell.is_empty() {
                    "an empty cell".to_owned()
                } else {
                    quoted(cell)
                };
                Err(Error::Syntax {
                    line,
                    expected: format!("a number in column {}", column + 1),
                    found: found + remedy,
                })
            }
            Some(outcome) => outcome,
        }
    }

    fn array<'s>(&'s self, cx: &'s Context<'s>) -> Result<Data<'s>> {
        let columns = self.value_columns(cx);
        let (dtype, shape) = (
            self.dtype_of(columns.clone(), cx),
            vec![self.row_count, columns.len() as u64],
        );
        let column_names = self
            .layout
            .names
            .iter()
            .flat_map(|_| columns.clone().map(|column| self.name(column).to_owned()))
            .collect();
        let row_labels = (columns != self.used)
            .then(|| self.labels_of_square(columns.len(), cx))
            .transpose()?;
        let array = Array::new(dtype, shape, Order::RowMajor, move |range, visit| {
            let (mut encoder, mut parser, mut buffer) = (
                Encoder::new(range, dtype, visit),
                Parser::new(dtype, cx),
                String::new(),
            );
            self.for_each_row(cx, |row| {
                let mut cells = row
                    .cells()
                    .enumerate()
                    .take(columns.end)
                    .skip(columns.start);
                cells.try_for_each(|(column, cell)| {
                    encoder.push(self.number(
                        cell,
                        (row.line, column),
                        &mut parser,
                        &mut buffer,
                        cx,
                    )?)
                })
            })?;
            encoder.flush()
        });
        Ok(Data {
            content: Content::Array(array),
            extras: Extras {
                column_names,
                row_labels,
                ..Extras::default()
            },
        })
    }

    fn labels_of_square(&self, size: usize, cx: &Context<'_>) -> Result<Vec<String>> {
        let mut labels = Vec::new();
        if self.row_count == size as u64 {
            self.for_each_row(cx, |row| {
                labels.extend(
                    row.cells()
                        .nth(self.used.start)
                        .map(|cell| unguard(cell).to_owned()),
                );
                Ok(())
            })?;
        }
        Ok(labels)
    }

    /// A column of numbers with some text in it is more often a slip than a wish.
    fn warn_of_stray_text(&self, cx: &Context<'_>) -> Result {
        let Some(column) = self
            .used
            .clone()
            .find(|&column| self.columns[column].has_text && self.columns[column].has_numbers)
        else {
            return Ok(());
        };
        let enough = Enough::default();
        let outcome = self.for_each_row(cx, |row| {
            let cell = row.cells().nth(column).unwrap_or_default();
            let is_text = !is_missing(cell) && !is_number_with(cell, self.decimal);
            if is_text {
                cx.warn(Warning::Reading(format!(
                    "column {} has numbers, but is read as text because of {} on line {}",
                    column + 1,
                    quoted(cell),
                    row.line
                )));
            }
            enough.stop_if(is_text)
        });
        enough.settle(outcome).map(drop)
    }
}

impl Source for Table<'_> {
    fn describe(&self, cx: &Context<'_>) -> Result<Description> {
        let contents = match self.data(cx)?.content {
            Content::Array(array) => Contents::from(&array),
            _ => Contents::Table {
                rows: self.row_count,
                columns: self.used.len() as u64,
            },
        };
        let delimiter = match self.rows.delimiter {
            b'\t' => "tab".to_owned(),
            b' ' => "space".to_owned(),
            other => char::from(other).to_string(),
        };
        let details = vec![
            ("delimiter", Detail::Text(delimiter)),
            (
                "decimal",
                Detail::text(if self.decimal == Decimal::Point {
                    "point"
                } else {
                    "comma"
                }),
            ),
            ("header", Detail::Flag(self.layout.names.is_some())),
            (
                "row_labels",
                Detail::Flag(self.value_columns(cx) != self.used),
            ),
        ];
        Ok((contents, details))
    }

    fn validate(&self, cx: &Context<'_>) -> Result {
        self.warn_of_stray_text(cx)
    }

    fn data<'s>(&'s self, cx: &'s Context<'s>) -> Result<Data<'s>> {
        if !self.suits_records(cx) {
            return self.array(cx);
        }
        self.warn_of_stray_text(cx)?;
        let column_type = |index: usize| match self.columns[index] {
            Column {
                has_text: false,
                has_padded_number: false,
                has_numbers: true,
                ..
            } => ColumnType::Number(self.dtype_of(index..index + 1, cx)),
            Column { longest, .. } => ColumnType::Text {
                longest: longest.into(),
            },
        };
        let source = Box::new(TableRecords {
            table: self,
            types: self.used.clone().map(column_type).collect(),
            cx,
        });
        let (rows, columns, has_names) = (
            self.row_count,
            self.used.len() as u64,
            self.layout.names.is_some(),
        );
        Ok(Content::Records(Records {
            rows,
            columns,
            has_names,
            source,
        })
        .into())
    }
}

struct TableRecords<'a> {
    table: &'a Table<'a>,
    types: Vec<ColumnType>,
    cx: &'a Context<'a>,
}

impl RecordSource for TableRecords<'_> {
    fn for_each_column(&self, visit: VisitColumn<'_>) -> Result {
        self.table
            .used
            .clone()
            .zip(&self.types)
            .try_for_each(|(column, &column_type)| match self.table.layout.names {
                Some(_) => visit(self.table.name(column), column_type),
                None => visit(&default_name(column - self.table.used.start), column_type),
            })
    }

    fn for_each_block(&self, visit: &mut dyn FnMut(&[Cell]) -> Result) -> Result {
        let Self { table, cx, .. } = *self;
        let keeps_missing = !cx.read.empty_as_nan && cx.target != Some(Format::Mtrx);
        let parser = |column_type: &ColumnType| {
            if let ColumnType::Number(dtype) = *column_type {
                Some((dtype, Parser::new(dtype, cx)))
            } else {
                None
            }
        };
        let mut parsers: Vec<_> = self.types.iter().map(parser).collect();
        let (mut cells, mut buffer) = (Vec::new(), String::new());
        table.for_each_row(cx, |row| {
            cells.clear();
            for ((column, cell), parser) in row
                .cells()
                .enumerate()
                .skip(table.used.start)
                .zip(&mut parsers)
            {
                cells.push(match parser {
                    Some(_) if keeps_missing && is_missing(cell) => Cell::Empty,
                    Some((dtype, parser)) => Cell::Number(
                        table.number(cell, (row.line, column), parser, &mut buffer, cx)?,
                        *dtype,
                    ),
                    None => Cell::Text(unguard(cell).to_owned()),
                });
            }
            visit(&cells)
        })
    }
}
