//! The crate's error type, with a variant for each way that a file or a call can be wrong.

use std::io;
use std::path::{Path, PathBuf};

use crate::{Codec, ElementType, LimitError};

/// Why a RawArray could not be read or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum Error {
    /// There are no bytes at all.
    #[error("the file is empty")]
    Empty,
    /// The file is of another format.
    #[error("not a RawArray file: it starts with \"{}\", not \"rawarray\"", found.escape_ascii())]
    Signature { found: Vec<u8> },
    /// The file ends too soon.
    #[error("the file is truncated: its {part} needs {needed} bytes, but there are {found}")]
    Truncated {
        part: &'static str,
        needed: u64,
        found: u64,
    },
    /// A header field has a value that it cannot have.
    #[error("the {field} at byte {offset} is {found}, expected {expected}")]
    Field {
        field: &'static str,
        offset: u64,
        found: u64,
        expected: &'static str,
    },
    /// A flag is set that no known writer uses.
    #[error(
        "unknown flags {flags:#x} at byte 8; only 1 (big-endian), 2 (encoded) and 4 (bits) are known"
    )]
    UnknownFlags { flags: u64 },
    /// The header's data size disagrees with its dimensions.
    #[error(
        "the data size at byte 32 is {found}, but the dims and element type need {expected} bytes"
    )]
    SizeMismatch { expected: u64, found: u64 },
    /// The array's size in bytes does not fit 64 bits.
    #[error("the dims {dims:?} make an array too large for 64-bit sizes")]
    TooLarge { dims: Vec<u64> },
    /// Encoded data does not decode.
    #[error("the {codec} data at byte {offset} is damaged: {cause}")]
    Damaged {
        codec: Codec,
        offset: u64,
        cause: String,
    },
    /// Two readings of flag 2 fit, and give different values.
    #[error("the data decodes both as lz4 and as {other}; name the codec with Array::parse_as")]
    AmbiguousCodec { other: Codec },
    /// The codec that the caller named contradicts the header.
    #[error("the header says that the codec is {stored}, not {named}")]
    CodecMismatch { stored: Codec, named: Codec },
    /// The codec cannot hold elements of this type.
    #[error(
        "{codec} cannot hold {element_type} elements; leb128 is for integers and booleans, bits for booleans"
    )]
    CodecType {
        codec: Codec,
        element_type: ElementType,
    },
    /// The array does not fit one LZ4 block.
    #[error(
        "{bytes} bytes do not fit one LZ4 block, which holds under 2 GiB; store the array uncompressed"
    )]
    TooLargeForLz4 { bytes: u64 },
    /// The data has to be decoded, so it cannot be borrowed.
    #[error("{codec} data cannot be borrowed or edited in place; decode it with to_vec")]
    Encoded { codec: Codec },
    /// The Rust type is not the file's element type.
    #[error("the elements are {stored}, not {requested}")]
    TypeMismatch {
        stored: ElementType,
        requested: ElementType,
    },
    /// Records in the other byte order cannot be swapped, as their fields are unknown.
    #[error(
        "the records are not in this machine's byte order, and their fields are unknown; use their bytes"
    )]
    RecordByteOrder,
    /// An index lies outside the array.
    #[error("index {index:?} is outside an array of dims {dims:?}")]
    OutOfBounds { index: Vec<u64>, dims: Vec<u64> },
    /// Two shapes that must agree do not.
    #[error("expected dims {expected:?}, found {found:?}")]
    ShapeMismatch { expected: Vec<u64>, found: Vec<u64> },
    /// A whole slab was given while another is half written.
    #[error("a whole slab cannot be written after a part of one")]
    Misaligned,
    /// Bytes given to the writer end within an element.
    #[error("{bytes} bytes are not a whole number of {element_type} elements")]
    PartialElement {
        bytes: u64,
        element_type: ElementType,
    },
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
    #[error("element {index} is an integer that float64 cannot hold exactly")]
    Inexact { index: u64 },
    /// The array has another number of dimensions than the type that it is read as.
    #[error("the array has {found} dimensions, not {expected}")]
    Rank { expected: usize, found: usize },
    /// Values that were given to a [`FrameWriter`](crate::FrameWriter) end within a frame.
    #[error("{found} values are not whole frames, which have {frame} values each")]
    PartialFrame { frame: u64, found: u64 },
    /// An encoded array was to be written by frames.
    #[error("only a plain array can grow by frames, and this one is encoded")]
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
            Error::Empty | Error::Truncated { .. } => io::ErrorKind::UnexpectedEof,
            _ => io::ErrorKind::InvalidData,
        };
        match error {
            Error::Io(cause) => cause,
            _ => Self::new(kind, error),
        }
    }
}
