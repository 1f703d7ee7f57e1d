//! Records in memory, as columns.

use std::path::Path;
use std::rc::Rc;

use super::Array;
use super::output::save_from_memory;
use crate::model::{
    self, BREAK, CONTINUE, Cell, ColumnType, Content, Context, DType, Data, Error, Flow, Number,
    Order, RecordSource, Result, STRING_BYTES, VisitColumn, Warning, WriteOptions, default_name,
    describe_shape, quoted, result_meter,
};
use crate::transform::read_in_order;

/// The name of the first column, if labels were given.
const LABELS: &str = "label";
/// What a column takes besides its cells, with the array that Python makes of it.
const COLUMN_BYTES: u64 = 640;
/// What a cell counts against the limit on expansion.
const CELL_BYTES: u64 = 8;

/// The values of one column.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Column {
    /// A vector of numbers. A column that has empty cells is `float64`, with NaN for those.
    Numbers(Array<'static>),
    /// Text.
    Text(Vec<String>),
}

impl Column {
    fn len(&self) -> u64 {
        match self {
            Self::Numbers(vector) => vector.shape()[0],
            Self::Text(texts) => texts.len() as u64,
        }
    }
}

/// A table whose columns each have a name, and a type of their own.
///
/// ```
/// use gridfiles_convert::{Column, Input};
/// use gridfiles_detect::Format;
///
/// let records = Input::new(b"name,age\nAda,36\nBo,7\n", Format::Csv).records()?;
/// let Some(Column::Numbers(ages)) = records.column("age") else { panic!() };
/// assert_eq!(ages.to_vec::<u8>()?, [36, 7]);
/// # Ok::<(), gridfiles_convert::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Records {
    columns: Vec<(String, Column)>,
    /// Whether the names are the data's, and not made up.
    has_names: bool,
    warnings: Vec<Warning>,
}

impl Records {
    /// Fails unless the columns are vectors of numbers or text, all of one length.
    pub fn new(columns: Vec<(String, Column)>) -> Result<Self> {
        Self::check(&columns)?;
        Ok(Self {
            columns,
            has_names: true,
            warnings: Vec::new(),
        })
    }

    fn check(columns: &[(String, Column)]) -> Result {
        for (name, column) in columns {
            let name = quoted(name);
            if let Column::Numbers(vector) = column {
                vector.dtype().require_numbers()?;
                if vector.shape().len() != 1 {
                    return Err(Error::Options(format!("the column {name} is no vector")));
                }
            }
            if column.len() != columns[0].1.len() {
                let rule = format!("the column {name} has another length than the first");
                return Err(Error::Options(rule));
            }
        }
        Ok(())
    }

    pub(crate) fn load(data: Data<'_>, cx: &Context) -> Result<Self> {
        let names = data.extras.column_names;
        let (has_names, mut columns) = match data.content {
            Content::Records(records) => (records.has_names, columns_of_records(&records, cx)?),
            Content::Array(array) => (!names.is_empty(), columns_of_array(array, &names, cx)?),
            Content::Graph(_) => {
                return Err(Error::unsuitable(
                    "a graph is no records",
                    "read it as a graph",
                ));
            }
        };
        if let Some(labels) = data
            .extras
            .row_labels
            .filter(|_| !cx.options().labels.is_empty())
        {
            columns.insert(0, (LABELS.to_owned(), Column::Text(labels)));
            Self::check(&columns)?;
        }
        Ok(Self {
            columns,
            has_names,
            warnings: cx.take_warnings(),
        })
    }

    /// The number of rows.
    pub fn row_count(&self) -> u64 {
        self.columns.first().map_or(0, |(_, column)| column.len())
    }

    /// The columns, with their names. Columns without are `field_0`, `field_1` and so on.
    pub fn columns(&self) -> &[(String, Column)] {
        &self.columns
    }

    /// Hands over the columns.
    pub fn into_columns(self) -> Vec<(String, Column)> {
        self.columns
    }

    /// The first column with this name.
    pub fn column(&self, name: &str) -> Option<&Column> {
        let named = self.columns.iter().find(|(own, _)| own == name);
        named.map(|(_, column)| column)
    }

    /// What is odd about the file that this came from.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Saves the records in the format that the extension of `path`, or [`WriteOptions::format`],
    /// names. An old file stays whole until the new one is.
    pub fn save(&self, path: impl AsRef<Path>, options: &WriteOptions) -> Result<Vec<Warning>> {
        if !options.labels.is_empty() {
            let mut options = options.clone();
            let labels = Column::Text(std::mem::take(&mut options.labels));
            let mut columns = vec![(LABELS.to_owned(), labels)];
            columns.extend_from_slice(&self.columns);
            return Self::new(columns)?.save(path.as_ref(), &options);
        }
        let records = model::Records {
            rows: self.row_count(),
            columns: self.columns.len() as u64,
            has_names: self.has_names,
            source: Rc::new(self),
        };
        save_from_memory(Content::Records(records).into(), path.as_ref(), options)
    }
}

impl RecordSource for &Records {
    fn read_columns(&self, visit: VisitColumn<'_>) -> Result<Flow> {
        for (name, column) in &self.columns {
            let column_type = match column {
                Column::Numbers(vector) => ColumnType::Number(vector.dtype()),
                Column::Text(texts) => ColumnType::Text {
                    longest: texts
                        .iter()
                        .map(|text| text.chars().count())
                        .max()
                        .unwrap_or(0),
                },
            };
            if visit(name, column_type)?.is_break() {
                return Ok(BREAK);
            }
        }
        Ok(CONTINUE)
    }

    fn read_cells(&self, visit: &mut dyn FnMut(&mut [Cell]) -> Result<Flow>) -> Result<Flow> {
        let width = self.columns.len();
        let mut numbers = Vec::new();
        for start in (0..self.row_count()).step_by(Number::BLOCK) {
            let end = self.row_count().min(start + Number::BLOCK as u64);
            let mut cells = vec![Cell::Empty; (end - start) as usize * width];
            for (index, (_, column)) in self.columns.iter().enumerate() {
                let mut slots = cells[index..].iter_mut().step_by(width);
                match column {
                    Column::Text(texts) => {
                        for (slot, text) in slots.zip(&texts[start as usize..]) {
                            *slot = Cell::Text(text.clone());
                        }
                    }
                    Column::Numbers(vector) => {
                        vector.to_model().read(start..end, &mut |bytes| {
                            Number::decode(vector.dtype(), bytes, &mut numbers);
                            for (&number, slot) in numbers.iter().zip(&mut slots) {
                                *slot = Cell::Number(number, vector.dtype());
                            }
                            Ok(())
                        })?
                    }
                }
            }
            if visit(&mut cells)?.is_break() {
                return Ok(BREAK);
            }
        }
        Ok(CONTINUE)
    }
}

fn check_size(rows: u64, columns: u64, cx: &Context) -> Result {
    cx.check_expansion("the columns", columns, rows.saturating_mul(CELL_BYTES))?;
    Ok(cx
        .meter("the columns")
        .add(columns.saturating_mul(COLUMN_BYTES))?)
}

/// A column that is being filled.
enum Filling {
    Numbers { dtype: DType, bytes: Vec<u8> },
    Text(Vec<String>),
}

impl Filling {
    fn push(&mut self, cell: &mut Cell, cx: &Context) -> Result {
        match (self, cell) {
            (Self::Text(texts), Cell::Text(text) | Cell::Digits(text)) => {
                texts.push(std::mem::take(text))
            }
            (Self::Text(texts), Cell::Number(number, dtype)) => texts.push(number.to_text(*dtype)),
            (Self::Text(texts), Cell::Empty) => texts.push(String::new()),
            (Self::Numbers { dtype, bytes }, Cell::Number(number, _)) => {
                push_exact(*number, *dtype, bytes, cx)?
            }
            (Self::Numbers { dtype, bytes }, _) => {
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
}

fn push_exact(number: Number, dtype: DType, bytes: &mut Vec<u8>, cx: &Context) -> Result {
    let (cast, is_exact) = number.cast(dtype);
    if !is_exact {
        let number = number.to_text(dtype);
        cx.require_lossy(format!(
            "change values: {number} is no {dtype}, as empty cells need"
        ))?;
    }
    Number::encode(dtype, &[cast], bytes);
    Ok(())
}

fn columns_of_records(records: &model::Records<'_>, cx: &Context) -> Result<Vec<(String, Column)>> {
    check_size(records.rows, records.columns, cx)?;
    let mut columns = Vec::new();
    records.for_each_column(|name, column_type| {
        let filling = match column_type {
            ColumnType::Number(dtype) => Filling::Numbers {
                dtype,
                bytes: Vec::new(),
            },
            ColumnType::Text { .. } => Filling::Text(Vec::new()),
        };
        columns.push((name.to_owned(), filling));
        Ok(())
    })?;
    let mut meter = result_meter();
    records.for_each_cell(|column, cell| {
        meter.add(match cell {
            Cell::Text(text) | Cell::Digits(text) => STRING_BYTES + text.len() as u64,
            Cell::Number(..) | Cell::Empty => CELL_BYTES,
        })?;
        columns[column as usize].1.push(cell, cx)
    })?;
    let finish = |(name, filling)| match filling {
        Filling::Numbers { dtype, bytes } => (name, Column::Numbers(Array::vector(dtype, bytes))),
        Filling::Text(texts) => (name, Column::Text(texts)),
    };
    Ok(columns.into_iter().map(finish).collect())
}

fn columns_of_array(
    array: model::Array<'_>,
    names: &[String],
    cx: &Context,
) -> Result<Vec<(String, Column)>> {
    let array = array.squeezed(2);
    if array.shape.len() > 2 {
        let cause = format!(
            "an array of shape {} has no columns",
            describe_shape(&array.shape)
        );
        return Err(Error::unsuitable(cause, "read it as an array"));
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
        (name, Column::Numbers(Array::vector(array.dtype, bytes)))
    };
    Ok(columns.into_iter().enumerate().map(finish).collect())
}
