//! The error type, with a variant for each way that a file or a request to write can be wrong.

use std::collections::TryReserveError;
use std::io;
use std::path::{Path, PathBuf};

use crate::{IdWidth, LimitError, Unsupported, Version};

/// Why an MGS graph could not be read or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum Error {
    /// There are no bytes at all.
    #[error("the file is empty")]
    Empty,
    /// The file is of another format.
    #[error("not an MGS 3 file: it starts with \"{}\", not \"MGS\"", found.escape_ascii())]
    Signature { found: Vec<u8> },
    /// The file ends too soon.
    #[error("the file is truncated: its {part} needs {needed} bytes, but there are {found}")]
    Truncated {
        part: &'static str,
        needed: u64,
        found: u64,
    },
    /// The file ends within a list.
    #[error("the file is truncated: it ends at byte {offset}, within the list of vertex {vertex}")]
    TruncatedList { vertex: u64, offset: u64 },
    /// The last list of a plain file has no terminator.
    #[error("the file is truncated: it ends at byte {offset} with an unterminated list")]
    Unterminated { offset: u64 },
    /// The file goes on after the last vertex's list.
    #[error("more data follows the lists of all {vertex_count} vertices, at byte {offset}")]
    TrailingData { vertex_count: u64, offset: u64 },
    /// A header field has a value that it cannot have.
    #[error("the {field} at byte {offset} is {found}, expected {expected}")]
    Field {
        field: &'static str,
        offset: u64,
        found: u64,
        expected: &'static str,
    },
    /// The file is MGS, of a kind that is not decoded here.
    #[error(
        "{0} is not supported; save the graph plain, or as a command stream (CS) of version 3.2 or 3.3"
    )]
    Unsupported(Unsupported),
    /// A stored id is no vertex.
    #[error("the id at byte {offset} is {found}, expected 1 to {largest}")]
    StoredId {
        offset: u64,
        found: u64,
        largest: u64,
    },
    /// Huffman or command-stream data does not decode.
    #[error("the {part} at byte {offset} is damaged: {cause}")]
    Damaged {
        part: &'static str,
        offset: u64,
        cause: String,
    },
    /// A position in the index of a pair is out of order or past the data.
    #[error(
        "the position at byte {offset} of the index is {found}, expected {lowest} to {highest}"
    )]
    Position {
        offset: u64,
        found: u64,
        lowest: u64,
        highest: u64,
    },
    /// A version 1 index has two lists for one vertex.
    #[error("the index has vertex {vertex} twice")]
    RepeatedVertex { vertex: u64 },
    /// No version and width fit both files of a pair.
    #[error(
        "the index and data files do not match any MGS 1 or 2 layout, so one of them is truncated or of another format; to learn what is wrong, name the layout in the Hints"
    )]
    NoLayout,
    /// Several versions and widths fit both files of a pair.
    #[error(
        "the index and data files fit several layouts ({}); choose one in the Hints",
        list_layouts(candidates)
    )]
    AmbiguousLayout { candidates: Vec<(Version, IdWidth)> },
    /// The caller named a vertex that the graph lacks.
    #[error("the graph has no vertex {vertex}; its largest id is {largest}, and ids start at 1")]
    NoSuchVertex { vertex: u64, largest: u64 },
    /// A number is too large for the bytes that it is to go in.
    #[error("the {what} {value} does not fit {bytes} bytes")]
    TooWide {
        what: &'static str,
        value: u64,
        bytes: usize,
    },
    /// The header asks for a file that the format, or this writer, does not have.
    #[error("{0}")]
    Layout(&'static str),
    /// A list for a command stream has an id twice.
    #[error("the edge from {vertex} to {child} is repeated, which a command stream cannot hold")]
    RepeatedEdge { vertex: u64, child: u64 },
    /// An undirected graph was written with an edge at one of its ends only.
    #[error("an undirected graph must list each edge from both of its ends")]
    OneEnded,
    /// Lists came in another order than the format stores them.
    #[error(
        "expected the list of vertex {expected}, found that of {found}; only version 1 stores vertex ids"
    )]
    VertexOrder { expected: u64, found: u64 },
    /// A source gave other lists on its second pass.
    #[error("the source changed between its two readings")]
    SourceChanged,
    /// The writer was given more lists than the header declares.
    #[error("too many lists: the header declares {expected}")]
    Surplus { expected: u64 },
    /// The writer was finished too soon.
    #[error("too few lists: the header declares {expected}, but {found} were written")]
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
    /// A CG file decodes under both [revisions](crate::CgRevision), to different graphs.
    #[error(
        "this CG file decodes to different graphs under the two meanings of its header; choose a CgRevision with Graph::parse_as"
    )]
    AmbiguousCg,
    /// A [`Part`](crate::Part) does not belong to the graph, or bytes are no part.
    #[error("the part is damaged, or was split from another file")]
    ForeignPart,
    /// The offsets for a [`Csr`](crate::Csr) do not divide its targets into lists.
    #[error("the offsets must rise from 0 to the number of targets, {targets}")]
    Offsets { targets: usize },
}

fn list_layouts(candidates: &[(Version, IdWidth)]) -> String {
    let layouts: Vec<String> = candidates
        .iter()
        .map(|(version, width)| format!("version {version} with {width}-byte ids"))
        .collect();
    layouts.join(", ")
}

pub(crate) fn out_of_memory(error: TryReserveError) -> Error {
    Error::Io(error.into())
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
            | Error::TruncatedList { .. }
            | Error::Unterminated { .. } => io::ErrorKind::UnexpectedEof,
            _ => io::ErrorKind::InvalidData,
        };
        match error {
            Error::Io(cause) => cause,
            _ => Self::new(kind, error),
        }
    }
}
