//! Errors, which stop reading or writing, and warnings, which do not.

use std::io;
use std::path::{Path, PathBuf};

use crate::{Algorithm, EncodingError, Flag, LimitError, NodeId, Place};

/// Why a map could not be read, built or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum Error {
    /// There is nothing in the file, or only white space.
    #[error("the file is empty")]
    Empty,
    /// The file is of another format, of which many use the extension `.map`.
    #[error("not an NV or MATRIX map: it starts with {found:?}")]
    Signature { found: String },
    /// The file is not UTF-8, or UTF-16 with a byte-order mark.
    #[error("{0}; save the file as UTF-8")]
    Encoding(EncodingError),
    /// The text is not what the format has at that position.
    #[error("{place}: expected {expected}, found {found}")]
    Syntax {
        place: Place,
        expected: String,
        found: String,
    },
    /// A count at the top of the file is not the number of nodes or edges below it.
    #[error("{place}: the {what} count is {declared}, but the file has {listed}{}", if *ends { " and then ends; it may be truncated" } else { "" })]
    Count {
        place: Place,
        what: &'static str,
        declared: u64,
        listed: u64,
        ends: bool,
    },
    /// A name or description given in code breaks a rule of the format.
    #[error("expected {expected}, found {found:?}")]
    Text {
        expected: &'static str,
        found: String,
    },
    /// A weight given in code is `i32::MIN`, the one `i32` that the format lacks.
    #[error("expected a weight from -2147483647 to 2147483647, found {found}")]
    Weight { found: i32 },
    /// A node's name is taken.
    #[error("there is a node named {name:?} already")]
    RepeatedNode { name: String },
    /// A node id is not of this map.
    #[error("the map has no node {}", node.index())]
    NoSuchNode { node: NodeId },
    /// The map has as many nodes as it can.
    #[error("a map holds at most 4294967295 nodes")]
    TooLarge,
    /// Two edges lead from one node to another, which MATRIX cannot say.
    #[error(
        "there is more than one edge from {from:?} to {to:?}, which a MATRIX map cannot hold; choose the kind NV"
    )]
    ParallelEdges { from: String, to: String },
    /// The writer was given more edges than it declared.
    #[error("too many edges: the header declares {expected}")]
    Surplus { expected: u64 },
    /// The writer was finished too soon.
    #[error("too few edges: the header declares {expected}, but {found} were written")]
    Missing { expected: u64, found: u64 },
    /// The file is past one of the [`Limits`](crate::Limits).
    #[error(transparent)]
    Limit(#[from] LimitError),
    /// Reading or writing failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// Any other error, with the file that it is about. A function that takes a path fails with this.
    #[error("{}: {cause}", path.display())]
    File { path: PathBuf, cause: Box<Error> },
    /// The first line gives a version other than 3.
    #[error("map version {found} is not supported: expected v3, or no version line")]
    Version { found: String },
    /// An index is past the map's edges.
    #[error("the map has no edge {index}")]
    NoSuchEdge { index: usize },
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

    /// Where in the text the fault is, if it is in a text.
    pub fn place(&self) -> Option<&Place> {
        match self.without_path() {
            Self::Syntax { place, .. } | Self::Count { place, .. } => Some(place),
            _ => None,
        }
    }
}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        let kind = match error.without_path() {
            Error::Io(cause) => cause.kind(),
            Error::Empty | Error::Count { ends: true, .. } => io::ErrorKind::UnexpectedEof,
            _ => io::ErrorKind::InvalidData,
        };
        match error {
            Error::Io(cause) => cause,
            _ => Self::new(kind, error),
        }
    }
}

/// Something odd about a file that is read or written all the same.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum Warning {
    /// A MATRIX cell has a weight or a name, but is not connected.
    #[error("{place}: this {what} is ignored, because {from:?} is not connected to {to:?}")]
    Unconnected {
        place: Place,
        what: &'static str,
        from: String,
        to: String,
    },
    /// Only the first 100 warnings of unconnected cells, or of unknown flags, are kept.
    #[error("and {count} more like these")]
    More { count: u64 },

    /// A flag is none of the format's six.
    #[error("{place}: the flag {:?} is not F, N, S, W, A or X, and is kept as it is", flag.to_string())]
    UnknownFlag { place: Place, flag: Flag },
    /// The algorithm is none of the format's four.
    #[error("{place}: the algorithm {:?} is not SP, MST, APSP or FLOW, and is kept as it is", algorithm.to_string())]
    UnknownAlgorithm { place: Place, algorithm: Algorithm },
    /// A flag is not true of the graph. It is kept.
    #[error("the map has the flag {flag}, but {cause}")]
    ContradictedFlag { flag: Flag, cause: &'static str },
    /// The text can be read in two ways, and this says which was taken.
    #[error("{place}: {reading}")]
    Ambiguous { place: Place, reading: &'static str },
    /// In a version 3 NV file to be written, `count` edges have the name of an earlier one, and
    /// `name` is the first such name.
    #[error(
        "the edge name {name:?} is repeated; the format's own reader keeps one edge of each name, and would lose {count}"
    )]
    RepeatedEdgeName { name: String, count: u64 },
}

impl Warning {
    /// Where in the text the cause is, if it has one position.
    pub fn place(&self) -> Option<&Place> {
        match self {
            Self::Unconnected { place, .. }
            | Self::UnknownFlag { place, .. }
            | Self::UnknownAlgorithm { place, .. }
            | Self::Ambiguous { place, .. } => Some(place),
            _ => None,
        }
    }
}
