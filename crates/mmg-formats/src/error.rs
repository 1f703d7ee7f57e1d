//! The error type of both formats, with a variant for each way that a file or a call can be wrong.

use std::io;
use std::path::{Path, PathBuf};

use crate::{ElementType, LimitError};

/// Why an `.mm-repr` or `.mm-dist` file could not be read or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum Error {
    /// There are no bytes at all.
    #[error("the file is empty")]
    Empty,
    /// The file is of another format.
    #[error("not an {format} file: it starts with \"{}\", not \"{}\"", found.escape_ascii(), expected.escape_ascii())]
    Signature {
        format: &'static str,
        expected: &'static [u8],
        found: Vec<u8>,
    },
    /// The file ends before its data begins.
    #[error("the file is truncated: its {part} needs {needed} bytes, but there are {found}")]
    Truncated {
        part: &'static str,
        needed: u64,
        found: u64,
    },
    /// An `.mm-repr` file ends within its matrices, as after a killed run.
    #[error(
        "the file is truncated at byte {offset}: {whole} of its {declared} matrices are whole; read those with Repr::salvage"
    )]
    MissingMatrices {
        whole: u64,
        declared: u64,
        offset: u64,
    },
    /// An `.mm-dist` file ends within its rows, as after a killed run.
    #[error(
        "the file is truncated at byte {offset}: {whole} of its {declared} rows are whole; read those with Dist::salvage"
    )]
    MissingRows {
        whole: u64,
        declared: u64,
        offset: u64,
    },
    /// The file goes on after the data that its header declares.
    #[error(
        "the data that the header declares ends at byte {offset}, but {count} more bytes follow"
    )]
    TrailingBytes { offset: u64, count: u64 },
    /// A header field has a value that it cannot have.
    #[error("the {field} at byte {offset} is {found}, expected {expected}")]
    Field {
        field: &'static str,
        offset: u64,
        found: u64,
        expected: &'static str,
    },
    /// The number of cells or bytes does not fit 64 bits.
    #[error("the dims {dims:?} make an array too large for 64-bit sizes")]
    TooLarge { dims: Vec<u64> },
    /// A sparse key is not a cell of its matrix.
    #[error("the key at byte {offset} is {found}, expected a whole number below {cells}")]
    Key {
        offset: u64,
        found: String,
        cells: u64,
    },
    /// A sparse matrix has two entries for one cell.
    #[error("matrix {matrix} has the key {key} twice")]
    RepeatedKey { matrix: u64, key: u64 },
    /// A key to be written does not fit the key type.
    #[error("the key {key} does not fit the key type {key_type}")]
    KeyRange { key: u64, key_type: ElementType },
    /// A sparse file does not store every cell, so its cells cannot be borrowed.
    #[error("a sparse file does not store every cell; use entries, or expand it with to_vec")]
    Sparse,
    /// A sparse file was begun with no way to write its size table.
    #[error("a sparse file starts with its sizes; use Writer::seekable or Writer::with_sizes")]
    SizesNeeded,
    /// A sparse matrix has a different number of entries than was announced.
    #[error("matrix {matrix} was announced with {expected} entries, but has {found}")]
    SizeMismatch {
        matrix: u64,
        expected: u64,
        found: u64,
    },
    /// A whole matrix or row was given while another is half written.
    #[error("a whole matrix or row cannot come after a part of one")]
    Misaligned,
    /// The Rust type is not the file's element type.
    #[error("the elements are {stored}, not {requested}")]
    TypeMismatch {
        stored: ElementType,
        requested: ElementType,
    },
    /// An index lies outside the data.
    #[error("index {index:?} is outside an array of dims {dims:?}")]
    OutOfBounds { index: Vec<u64>, dims: Vec<u64> },
    /// Two shapes that must agree do not.
    #[error("expected dims {expected:?}, found {found:?}")]
    ShapeMismatch { expected: Vec<u64>, found: Vec<u64> },
    /// A square to be written as distances is not symmetric.
    #[error(
        "the matrix is not symmetric: cell ({row}, {column}) is {found}, but cell ({column}, {row}) is {mirrored}"
    )]
    Asymmetric {
        row: u64,
        column: u64,
        found: String,
        mirrored: String,
    },
    /// A square to be written as distances has a distance from a point to itself.
    #[error("the diagonal is not zero: cell ({row}, {row}) is {found}")]
    Diagonal { row: u64, found: String },
    /// The writer was given more values than the header declares.
    #[error("too many values: the header declares {expected}")]
    Surplus { expected: u64 },
    /// The writer was finished too soon.
    #[error("too few values: the header declares {expected}, but {found} were written")]
    Missing { expected: u64, found: u64 },
    /// The file is past one of the [`Limits`](crate::Limits).
    #[error(transparent)]
    Limit(#[from] LimitError),
    /// Reading, writing or allocating failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// Any other error, with the file that it is about. A function that takes a path fails with this.
    #[error("{}: {cause}", path.display())]
    File { path: PathBuf, cause: Box<Error> },
    /// An integer would change as an `f64`.
    #[error("float64 cannot hold the value {found} exactly")]
    Inexact { found: u64 },
    /// Values that were given to a [`FrameWriter`](crate::repr::FrameWriter) end within a matrix.
    #[error("{found} values are not whole matrices, which have {frame} values each")]
    PartialFrame { frame: u64, found: u64 },
    /// A sparse file was to be appended to.
    #[error(
        "only a dense file can be appended to, as a sparse one starts with the sizes of all its matrices"
    )]
    NotGrowable,
}

impl Error {
    /// What went wrong, without the path of a [`File`](Self::File).
    pub fn without_path(&self) -> &Self {
        match self {
            Self::File { cause, .. } => cause,
            _ => self,
        }
    }

    /// Runs `work`, and adds `path` to its error, unless that is about another file.
    pub(crate) fn in_file<T>(
        path: &Path,
        work: impl FnOnce() -> Result<T, Self>,
    ) -> Result<T, Self> {
        work().map_err(|cause| match cause {
            Self::File { .. } => cause,
            _ => Self::File {
                path: path.to_owned(),
                cause: Box::new(cause),
            },
        })
    }
}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        let kind = match error.without_path() {
            Error::Io(cause) => cause.kind(),
            Error::Empty
            | Error::Truncated { .. }
            | Error::MissingMatrices { .. }
            | Error::MissingRows { .. } => io::ErrorKind::UnexpectedEof,
            _ => io::ErrorKind::InvalidData,
        };
        match error {
            Error::Io(cause) => cause,
            _ => Self::new(kind, error),
        }
    }
}
