//! A file's columns, without a string of their own for each cell of text.

use crate::input::{Array, DataFile};
use crate::model::{Result, Texts, Vector, Warning};

/// The values of one column.
#[derive(Debug)]
pub enum PackedColumn {
    /// A vector of numbers.
    Numbers(Array<'static>),
    /// Text, in blocks.
    Text(Vec<Texts>),
}

/// Each column, with its name.
pub type PackedColumns = Vec<(String, PackedColumn)>;

/// Reads what [`DataFile::records`] does.
pub fn read_columns(file: &DataFile) -> Result<(PackedColumns, Vec<Warning>)> {
    let loaded = file.input().columns()?;
    let pack = |(name, vector)| match vector {
        Vector::Numbers { dtype, bytes } => {
            (name, PackedColumn::Numbers(Array::vector(dtype, bytes)))
        }
        Vector::Text(texts) => (name, PackedColumn::Text(texts)),
    };
    Ok((
        loaded.columns.into_iter().map(pack).collect(),
        loaded.warnings,
    ))
}
