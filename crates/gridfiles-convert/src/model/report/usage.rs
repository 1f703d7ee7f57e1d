//! Options and arguments that are wrong, whatever the file holds.

use std::path::PathBuf;

use gridfiles_detect::Format;

use super::words::{with_and, with_commas};
use super::{Advice, Message, describe_shape, quoted};
use crate::model::{DType, Setting};

/// A mistake in the options or the arguments of a call.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its variant")]
pub enum Usage {
    // The values of options.
    #[error("expected {expected}")]
    WrongValue { expected: &'static str },
    #[error("the choices are {}", with_commas(choices))]
    UnknownChoice { choices: Vec<String> },
    #[error("the types are {}", with_commas(&Vec::from_iter(DType::numbers())))]
    UnknownType,
    #[error(
        "expected an index such as 5, a range such as 0:10 or 0:10:2 whose step is not 0, \"...\" or \"None\", found {}",
        quoted(found)
    )]
    SliceItem { found: String },
    #[error("a slice has at most one ...")]
    TwoEllipses,

    // Options that do not suit each other, or the format.
    #[error("does not apply to {format} output")]
    NotForFormat { setting: Setting, format: Format },
    #[error("does not apply to frames")]
    NotForFrames { setting: Setting },
    #[error("a graph is opened as it is stored")]
    NotForOpenGraph,
    #[error("needs a file of its own")]
    SharedIdMap,
    #[error("must differ from the decimal mark")]
    SameMarks,
    #[error("takes a source, a target and perhaps a weight, for a list of edges")]
    EdgeColumns,
    #[error("only MGS 3.3 has chunks")]
    ChunksBefore33,
    #[error("MGS 1 and 2 are written to a path that ends in .index, and 3 to .mgs or .mgz")]
    MgsExtension,
    #[error("{rule}")]
    MgsLayout { rule: &'static str },
    #[error("a sparse file cannot be appended to")]
    AppendSparse,

    // Paths.
    #[error("{}: the extension is not that of a known format, which are {}", path.display(), with_commas(Format::ALL))]
    UnknownExtension { path: PathBuf },
    #[error("{format} is two files, so it needs a path, not a stream")]
    PairInStream { format: Format },
    #[error(
        "{format} output is a pair of files, so it cannot be compressed, and its name must end in .{format}"
    )]
    PairName { format: Format },
    #[error("writing {} would replace {}, which belongs to another file; name the output {}", path.display(), partner.display(), better.display())]
    ForeignPartner {
        path: PathBuf,
        partner: PathBuf,
        better: PathBuf,
    },
    #[error("a gzipped file cannot be written in frames")]
    GzippedFrames,
    #[error(
        "{format} cannot be written in frames; the formats {} can be written that way",
        with_and(formats)
    )]
    NoFrames {
        format: Format,
        formats: Vec<Format>,
    },
    #[error(
        "{format} cannot be appended to; the formats {} can grow in place",
        with_and(formats)
    )]
    NoAppending {
        format: Format,
        formats: Vec<Format>,
    },
    #[error(
        "only a plain .ra, a dense .mm-repr or an .mm-dist can be written in regions; write one of those, and convert it"
    )]
    NoRegions,

    // Data in memory.
    #[error(
        "the shape {} has {needed} values, but there are {found}",
        describe_shape(shape)
    )]
    ValueCount {
        shape: Vec<u64>,
        needed: u64,
        found: f64,
    },
    #[error("a sparse frame has increasing positions within its shape, and a value for each")]
    SparseFrame,
    #[error(
        "a block of shape {} at {} is outside the shape {}",
        describe_shape(block),
        describe_shape(start),
        describe_shape(shape)
    )]
    BlockOutside {
        block: Vec<u64>,
        start: Vec<u64>,
        shape: Vec<u64>,
    },
    #[error("the offsets must rise from 0 to the number of targets")]
    Offsets,
    #[error("the targets must be a vector of integers of 32 or 64 bits")]
    TargetType,
    #[error("the targets must be whole numbers from 0 and below {count}, but one is {found}")]
    Target { found: i128, count: u64 },
    #[error("the weights must be a vector with one for each target")]
    Weights,
    #[error("each vertex must have a name of its own")]
    VertexNames,
    #[error("each vertex must have an id, in increasing order")]
    VertexIds,
    #[error("the edge names must be one for each target")]
    EdgeNames,
    #[error("only a square matrix can be undirected")]
    UndirectedMatrix,
    #[error("the column {} is not a vector", quoted(name))]
    ColumnRank { name: String },
    #[error("the column {} is not as long as the first", quoted(name))]
    ColumnLength { name: String },
}

impl Usage {
    pub(super) fn message(&self) -> Message {
        let advice = match *self {
            Self::NotForFormat { setting, .. } | Self::NotForFrames { setting } => {
                return Message::about(setting, self);
            }
            Self::SharedIdMap => return Message::about(Setting::IdMap, self),
            Self::SameMarks => return Message::about(Setting::ToDelimiter, self),
            Self::EdgeColumns => return Message::about(Setting::Columns, self),
            Self::NotForOpenGraph => Advice::new(
                "leave out {} and {}",
                &[Setting::Undirected, Setting::Select],
            ),
            Self::AppendSparse => Advice::new("leave out {}", &[Setting::Sparse]),
            Self::UnknownExtension { .. } => Advice::new(
                "use one of those, or name the format with {}",
                &[Setting::To],
            ),
            _ => return Message::new(self, None),
        };
        Message::new(self, Some(advice))
    }
}
