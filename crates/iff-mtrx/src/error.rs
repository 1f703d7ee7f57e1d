//! Errors, which stop reading or writing, and warnings, which do not.

use std::io;
use std::path::{Path, PathBuf};

use crate::{ChunkId, ElementType, LimitError};

/// Why an MTRX file could not be read or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum Error {
    /// There are no bytes at all.
    #[error("the file is empty")]
    Empty,
    /// The file is of another format.
    #[error("not an IFF file: it starts with \"{}\", not FORM, LIST or CAT", found.escape_ascii())]
    Signature { found: Vec<u8> },
    /// The file ends too soon.
    #[error("the file is truncated: its {part} needs {needed} bytes, but there are {found}")]
    Truncated {
        part: &'static str,
        needed: u64,
        found: u64,
    },
    /// The file is IFF, but has no `FORM MTRX`.
    #[error("this IFF file, of type {found}, holds no MTRX matrix")]
    NoMatrix { found: ChunkId },
    /// One matrix was asked of a file with several.
    #[error("the file holds {count} matrices; open it as a Document")]
    SeveralMatrices { count: usize },
    /// The chunks do not follow the grammar.
    #[error("at byte {offset}: expected {expected}, found {found}")]
    Syntax {
        offset: u64,
        expected: &'static str,
        found: String,
    },
    /// The body is shorter than its definition needs.
    #[error("the BODY at byte {offset} has {found} bytes, but its definition needs {needed}")]
    ShortBody {
        offset: u64,
        needed: u64,
        found: u64,
    },
    /// Stored bits are no value of their type.
    #[error("the {element_type} value at byte {offset} is damaged: {cause}")]
    Damaged {
        element_type: ElementType,
        offset: u64,
        cause: &'static str,
    },
    /// A path leads out of the definition.
    #[error("step {step} of the path is {index}, but there are {len} items at that level")]
    OutOfBounds { step: usize, index: u64, len: u64 },
    /// The item is not of the shape that the call needs.
    #[error("expected {expected}, found {found}")]
    NotA {
        expected: &'static str,
        found: &'static str,
    },
    /// The Rust type cannot stand for the element type.
    #[error("the elements are {stored}, not {requested}")]
    TypeMismatch {
        stored: ElementType,
        requested: ElementType,
    },
    /// A borrow was asked of elements that do not lie side by side in whole bytes.
    #[error(
        "the elements are not side by side in whole bytes, so they cannot be borrowed; decode them with to_vec"
    )]
    Scattered,
    /// A value to be written does not fit its type.
    #[error("{element_type} cannot hold {value}: {cause}")]
    Unfit {
        element_type: ElementType,
        value: String,
        cause: &'static str,
    },
    /// A chunk to be written is longer than IFF can say.
    #[error("a chunk of {bytes} bytes or more does not fit IFF's 32-bit length field")]
    TooLarge { bytes: u64 },
    /// An extra chunk has an id that MTRX or EA IFF 85 reserves, or one with a space before a
    /// character.
    #[error("\"{id}\" cannot be the id of an extra chunk")]
    ReservedChunk { id: ChunkId },
    /// A whole body was given while another is half written.
    #[error("a whole body cannot be written after a part of one")]
    Misaligned,
    /// Two shapes that must agree do not.
    #[error("expected dims {expected:?}, found {found:?}")]
    ShapeMismatch { expected: Vec<u64>, found: Vec<u64> },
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
    /// The file's only matrices are part of another kind of `FORM`, which says what they mean.
    #[error(
        "the matrix at byte {offset} is inside a FORM {outer}; only one that stands alone, or in a LIST or CAT, is read"
    )]
    NestedMatrix { offset: u64, outer: ChunkId },
    /// An integer would change as an `f64`.
    #[error("float64 cannot hold the value {found} exactly")]
    Inexact { found: String },
    /// The array has another number of dimensions than the type that it is read as.
    #[error("the array has {found} dimensions, not {expected}")]
    Rank { expected: usize, found: usize },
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
            Error::Empty | Error::Truncated { .. } => io::ErrorKind::UnexpectedEof,
            _ => io::ErrorKind::InvalidData,
        };
        match error {
            Error::Io(cause) => cause,
            _ => Self::new(kind, error),
        }
    }
}

/// Something odd about a file that opens all the same.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum Warning {
    /// The body is longer than its definition needs.
    #[error("the BODY at byte {offset} has {extra} more bytes than its definition needs")]
    LongBody { offset: u64, extra: u64 },
    /// The file goes on after its last chunk.
    #[error("{count} bytes follow the last chunk, which ends at byte {offset}")]
    TrailingBytes { offset: u64, count: u64 },
    /// A matrix is part of another kind of `FORM`, which says what it means.
    #[error("the matrix at byte {offset} is inside a FORM {outer}, and is not read")]
    NestedMatrix { offset: u64, outer: ChunkId },
    /// An extra chunk has an id that we do not write.
    #[error("the chunk \"{id}\" has a reserved or malformed id, and will not be written again")]
    ReservedChunk { id: ChunkId },
    /// A chunk that is being written has 2 GiB or more.
    #[error(
        "a chunk has {bytes} bytes; its size is signed in EA IFF 85, so other readers may refuse 2 GiB or more"
    )]
    LargeChunk { bytes: u64 },
}
