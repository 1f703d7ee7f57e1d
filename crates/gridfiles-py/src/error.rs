//! Why the work of a call failed.

use std::io;

use gridfiles::convert::{self, DType};

/// An error of the library, or one that only Python can have.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error(transparent)]
    Library(#[from] convert::Error),
    #[error("NumPy has no {0}; choose a type with dtype=")]
    NotInNumpy(DType),
    #[error("no format holds the type {descr}")]
    OnlyInNumpy { descr: String },
    #[error(
        "these values cannot be mapped, because they must first be decoded or converted; leave out mmap, or for an .mm-dist file pass condensed=True"
    )]
    NotMappable,
    #[error(
        "only a square matrix can be a graph, and this one's shape is ({rows}, {columns}); use read_sparse for a matrix of any shape"
    )]
    NotSquare { rows: u64, columns: u64 },
    #[error("{name} must be a vector of whole numbers from 0")]
    NotIndices { name: &'static str },
    #[error("the writer is closed")]
    WriterClosed,
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Library(error.into())
    }
}
