//! What a conversion may change or drop, if the user allows it.

use std::fmt;

use gridfiles_detect::Format;

use super::words::{with_and, with_commas};
use super::{Advice, describe_shape, quoted};
use crate::model::{DType, Setting};

/// A change of values, or data that is dropped. It displays as a phrase such as "drop the weights".
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its variant")]
pub enum Loss {
    #[error("change values: {old} {place} becomes {new} as {dtype}")]
    Value {
        old: String,
        new: String,
        place: Place,
        dtype: DType,
    },
    #[error("drop imaginary parts: {old} {place} becomes {new} as {dtype}")]
    ImaginaryPart {
        old: String,
        new: String,
        place: Place,
        dtype: DType,
    },
    #[error("change values: a column with empty cells becomes {dtype}, which cannot hold {value}")]
    BesideEmptyCells { value: String, dtype: DType },
    #[error("change values: the negative of the entry {place} does not fit {dtype}")]
    NegatedEntry { place: Place, dtype: DType },
    #[error(
        "flatten the shape {} into a table, with a column for each index of the last dimension (the formats {} can hold any shape)",
        describe_shape(shape),
        with_and(formats)
    )]
    Shape {
        shape: Vec<u64>,
        formats: Vec<Format>,
    },
    #[error("drop the arrays that were saved after the first")]
    LaterArrays,
    #[error("drop the {count} bytes that follow the declared end of the array")]
    Surplus { count: u64 },
    #[error("drop the matrix at byte {offset}, which is inside another kind of FORM")]
    NestedMatrix { offset: u64 },
    #[error("drop the chunk \"{id}\", whose id is reserved or malformed")]
    ReservedChunk { id: iff_mtrx::ChunkId },
    #[error("add up repeated entries, such as those {place}")]
    RepeatedEntries { place: Place },
    #[error("add up parallel edges, such as those {place}")]
    ParallelEdges { place: Place },
    #[error("drop repeated edges, such as the one {place}")]
    RepeatedEdges { place: Place },
    #[error("change the sum {place} to fit {dtype}")]
    Sum { place: Place, dtype: DType },
    #[error("drop edges of weight 0, such as the one {place}")]
    ZeroWeight { place: Place },
    #[error("drop {}", graph_parts(*edge_names, *weights))]
    GraphParts { edge_names: bool, weights: bool },
    #[error("drop the ids, names or row labels, as a stream has no side file for them")]
    Keys,
    #[error("give the distance 0 to the pairs of points that have no edge")]
    MissingPairs,
    #[error("drop {columns}")]
    Columns { columns: String },
    #[error("drop the edges' attributes, such as {}", quoted(key))]
    Attributes { key: String },
    #[error("drop the diagonal, which is not zero: cell ({row}, {row}) is {found}")]
    Diagonal { row: u64, found: String },
    #[error(
        "keep only the upper triangle, though the matrix is not symmetric: cell ({row}, {column}) is {found}, but cell ({column}, {row}) is {mirrored}"
    )]
    AsymmetricCell {
        row: u64,
        column: u64,
        found: String,
        mirrored: String,
    },
    #[error("keep only the upper triangle, though row {row} differs from column {row}")]
    AsymmetricRow { row: u64 },
    #[error("keep only the upper triangle of a square that is not symmetric")]
    Asymmetric,
    #[error("keep only the first distance between {} and {}, {first} and not {other}", points[0], points[1])]
    SecondDistance {
        points: [String; 2],
        first: String,
        other: String,
    },
    #[error(
        "replace with ? the characters that MTRX's ISO 8859-1 lacks, as in {}",
        quoted(text)
    )]
    Latin1 { text: String },
    #[error("drop NUL characters, as in {}", quoted(text))]
    Nul { text: String },
    #[error(
        "change names that a tree cannot have: {} becomes {}",
        quoted(old),
        quoted(new)
    )]
    TreeName { old: String, new: String },
}

impl Loss {
    pub(super) fn advice(&self) -> Advice {
        match self {
            Self::Keys => Advice::new(
                "write to a file, or save them with {_}, or pass {} or {} to drop them",
                &[Setting::IdMap, Setting::NoAux, Setting::Lossy],
            ),
            Self::Columns { .. } => Advice::new(
                "pass {} to allow that, or pick the source, the target and the weight with {}",
                &[Setting::Lossy, Setting::Columns],
            ),
            _ => Advice::new("pass {} to allow that", &[Setting::Lossy]),
        }
    }
}

fn graph_parts(edge_names: bool, weights: bool) -> String {
    let parts = [
        edge_names.then_some("the edge names"),
        weights.then_some("the weights"),
    ];
    let parts: Vec<&str> = parts.into_iter().flatten().collect();
    parts.join(" and ")
}

/// Where a value is, in the terms of the input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields have plain names")]
pub enum Place {
    /// An index of an array, from 0.
    Index(Vec<u64>),
    /// A line of text, from 1.
    Line(u64),
    /// A cell of a sparse matrix or of records, from 1.
    Cell { row: u64, column: u64 },
    /// An edge. Its source and its target are ids, or names in quotes.
    Edge { ends: Box<[String; 2]> },
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Index(index) => write!(f, "at [{}]", with_commas(index)),
            Self::Line(line) => write!(f, "on line {line}"),
            Self::Cell { row, column } => write!(f, "in row {row}, column {column}"),
            Self::Edge { ends } => write!(f, "from vertex {} to {}", ends[0], ends[1]),
        }
    }
}
