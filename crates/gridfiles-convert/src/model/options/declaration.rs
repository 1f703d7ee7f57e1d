//! What the table says about an option, and the options that a user has given.

use std::path::PathBuf;

use super::table::TABLE;
use super::{ReadOptions, Value, ValueKind, WriteOptions};
use crate::model::Result;

/// An option of a conversion, such as the one that resolves an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each has the name of its flag in the command")]
pub enum Setting {
    To,
    Force,
    Lossy,
    DType,
    Condensed,
    Codec,
    BigEndian,
    Sparse,
    MapKind,
    ToMapVersion,
    ToMgsVersion,
    ToIdBytes,
    Scheme,
    Huffman,
    Window,
    KeepIds,
    IdMap,
    Order,
    Transpose,
    MatrixPerRow,
    Chunk,
    Metadata,
    Pairs,
    FirstId,
    ToDelimiter,
    ToDecimal,
    Slice,
    Squeeze,
    Labels,
    Select,
    From,
    FromCodec,
    Salvage,
    MgsVersion,
    IdBytes,
    CgRevision,
    Item,
    Encoding,
    Delimiter,
    Decimal,
    Header,
    RowLabels,
    SkipRows,
    EmptyAsNan,
    Comments,
    Units,
    Matrix,
    Columns,
    Undirected,
    MaxBytes,
    MaxDims,
    MaxDepth,
    MaxLine,
    MaxMemory,
    MaxThreads,
    TempDir,
    NoAux,
}

/// Options that the same commands and Python functions take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    /// Which file to write.
    Target,
    /// What to make of the values, in reading or in writing.
    Values,
    /// What to make of distances, in reading or in writing.
    Distances,
    /// How to write a file.
    Output,
    /// Which part of an array to read.
    Selection,
    /// What to call rows or vertices.
    Labels,
    /// Which rows or vertices to keep.
    Subset,
    /// How to read a file.
    Input,
    /// What reading a file may cost.
    Limits,
    /// Which files there may be besides the input and the output.
    Disk,
}

/// One row of the table of options.
#[derive(Debug)]
pub struct Declaration {
    /// The option.
    pub setting: Setting,
    /// The command's flag, without its leading dashes.
    pub name: &'static str,
    /// The group that it belongs to.
    pub group: Group,
    /// One line of help.
    pub help: &'static str,
    /// The kind of value that it takes.
    pub kind: ValueKind,
    /// What the help calls the value, such as `FILE`.
    pub value_name: &'static str,
    /// The field or method that sets it in Rust.
    pub(crate) rust_name: &'static str,
    pub(super) set: fn(&mut Options, Value) -> Result,
    /// Returns true if the option is given, and the user should be told if nothing applies it.
    pub(super) expects_effect: fn(&ReadOptions, &WriteOptions) -> bool,
}

impl Declaration {
    /// Every row.
    pub fn all() -> &'static [Self] {
        TABLE
    }

    /// The row of `setting`.
    pub fn of(setting: Setting) -> &'static Self {
        let row = TABLE.iter().find(|row| row.setting == setting);
        row.expect("each setting has a row")
    }

    /// The keyword in Python, which has `from` for itself.
    pub fn keyword(&self) -> String {
        match self.setting {
            Setting::From => "from_".to_owned(),
            _ => self.name.replace('-', "_"),
        }
    }
}

/// All the options that a user has given to the command or to a Python function.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The options of reading.
    pub read: ReadOptions,
    /// The options of writing.
    pub write: WriteOptions,
    /// The options whose values are in a file that has not been read yet.
    pub(crate) unread_files: Vec<(Setting, PathBuf)>,
}

impl Options {
    /// Sets an option. If the value is in a file, [`read_files`](Self::read_files) must follow.
    ///
    /// # Errors
    ///
    /// Fails if the option cannot have this value. The error says what it can have.
    pub fn set(&mut self, setting: Setting, value: Value) -> Result {
        let row = Declaration::of(setting);
        match (row.kind, value) {
            (ValueKind::Names | ValueKind::Bytes, Value::Path(path)) => {
                self.unread_files.push((setting, path));
                Ok(())
            }
            (_, value) => (row.set)(self, value),
        }
    }
}

/// The rows of the options that are given and should have an effect.
pub(crate) fn given_settings(
    read: &ReadOptions,
    write: &WriteOptions,
) -> Vec<&'static Declaration> {
    let rows = TABLE.iter();
    rows.filter(|row| (row.expects_effect)(read, write))
        .collect()
}
