//! Records in memory, as columns.

use std::path::Path;
use std::rc::Rc;

use super::{Array, convert_data};
use crate::model::{
    self, BREAK, CONTINUE, Cell, ColumnType, Content, Data, Flow, Number, ReadOptions,
    RecordSource, Result, Texts, Usage, Vector, VisitColumn, Warning, WriteOptions,
};

/// The values of one column.
#[derive(Clone, Debug)]
pub enum Column {
    /// A vector of numbers. A column that has empty cells is `float64`, with NaN for those.
    Numbers(Array<'static>),
    /// Text.
    Text(Texts),
}

impl Column {
    pub(super) fn of(vector: Vector) -> Self {
        match vector {
            Vector::Numbers { dtype, bytes } => Self::Numbers(Array::vector(dtype, bytes)),
            Vector::Text(blocks) => {
                let mut texts = Texts::default();
                for block in blocks {
                    texts.append(&block);
                }
                Self::Text(texts)
            }
        }
    }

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
    pub(super) columns: Vec<(String, Column)>,
    /// Whether the names are the data's, and not made up.
    pub(super) has_names: bool,
    pub(super) warnings: Vec<Warning>,
}

impl Records {
    /// Fails unless the columns are vectors of numbers or text, all of one length.
    pub fn new(columns: Vec<(String, Column)>) -> Result<Self> {
        for (name, column) in &columns {
            if let Column::Numbers(vector) = column {
                vector.dtype().require_numbers()?;
                if vector.shape().len() != 1 {
                    return Err(Usage::ColumnRank { name: name.clone() }.into());
                }
            }
            if column.len() != columns[0].1.len() {
                return Err(Usage::ColumnLength { name: name.clone() }.into());
            }
        }
        Ok(Self {
            columns,
            has_names: true,
            warnings: Vec::new(),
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
        convert_data(self, path, &ReadOptions::default(), options)
    }

    pub(super) fn to_data(&self) -> Data<'_> {
        let records = model::Records {
            rows: self.row_count(),
            columns: self.columns.len() as u64,
            has_names: self.has_names,
            source: Rc::new(self),
        };
        Content::Records(records).into()
    }
}

impl RecordSource for &Records {
    fn read_columns(&self, visit: VisitColumn<'_>) -> Result<Flow> {
        for (name, column) in &self.columns {
            let column_type = match column {
                Column::Numbers(vector) => ColumnType::Number(vector.dtype()),
                Column::Text(texts) => ColumnType::Text {
                    longest: longest(texts),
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
        let mut cells = Vec::new();
        for start in (0..self.row_count()).step_by(Number::BLOCK) {
            let end = self.row_count().min(start + Number::BLOCK as u64);
            cells.resize((end - start) as usize * width, Cell::Empty);
            for (index, (_, column)) in self.columns.iter().enumerate() {
                let mut slots = cells[index..].iter_mut().step_by(width);
                match column {
                    Column::Text(texts) => {
                        for (slot, row) in slots.zip(start as usize..) {
                            let text = &texts[row];
                            match slot {
                                // The string from the last block saves an allocation.
                                Cell::Text(old) => text.clone_into(old),
                                _ => *slot = Cell::Text(text.to_owned()),
                            }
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

/// The most characters that one of `texts` has.
fn longest(texts: &Texts) -> usize {
    let mut longest = 0;
    for text in texts.iter() {
        if text.len() > longest {
            longest = longest.max(text.chars().count());
        }
    }
    longest
}
