//! Data that does not suit its target, or the question that was asked of it.

use std::path::PathBuf;

use gridfiles_detect::Format;
use gridfiles_detect::signature::{Foreign, Wrapper};
use gridfiles_io::LimitError;

use super::words::{with_and, with_commas};
use super::{Advice, describe_shape, quoted};
use crate::model::{DType, Setting};

/// Why a file that may well be valid cannot be read or converted as was asked.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its variant")]
pub enum Unsuitable {
    // The file as a whole.
    #[error("neither its content nor its extension is of a known format")]
    UnknownFormat,
    #[error("the file is {}; {}", .0.name, .0.remedy)]
    Wrapped(&'static Wrapper),
    #[error("the file is {}; {}", .0.name, .0.remedy)]
    Foreign(&'static Foreign),
    #[error("the gzip data is truncated or damaged: {cause}; fetch or compress the file again")]
    DamagedGzip { cause: String },
    #[error("this file belongs to {}; open that file instead", main.display())]
    Partner { main: PathBuf },
    #[error("gridfiles can write {format} files, but not read them; choose another input")]
    WriteOnly { format: Format },
    #[error(
        "the .hdr file has a section {} that points to another file or marks several arrays; save one plain array with bart copy",
        quoted(name)
    )]
    BartSection { name: String },
    #[error(
        "NumPy's type {} is not supported; save an array of booleans or numbers, or a table as text",
        quoted(descr)
    )]
    NumpyType { descr: String },
    #[error(
        "NumPy's structured type is not supported; save an array of booleans or numbers, or a table as text"
    )]
    StructuredType,
    #[error("only an MGS graph has parts that can be read alone; convert it to .mgz first")]
    NoLists,
    #[error("a gzipped file would be unpacked for each of its parts; unpack it first")]
    GzippedParts,
    #[error("there is nothing to draw; the array or graph is empty")]
    NothingToDraw,
    #[error("{work} takes about {} MiB of memory, and {} are allowed", needed.div_ceil(1 << 20), allowed >> 20)]
    Memory {
        work: &'static str,
        needed: u64,
        allowed: u64,
    },

    // Types.
    #[error("{format} cannot store {dtype}, but only {}", with_commas(available))]
    Type {
        dtype: DType,
        format: Format,
        available: Vec<DType>,
    },
    #[error(
        "{dtype}s cannot be read as numbers or converted to another type; the formats ra and npy can hold them"
    )]
    Opaque { dtype: DType },
    #[error("records cannot be made big-endian, as their fields are unknown")]
    BigEndianRecords,

    // Shapes.
    #[error(
        "this table is a set of records, which cannot become an array; the formats {} can hold records",
        with_and(formats)
    )]
    RecordsAsArray { formats: Vec<Format> },
    #[error(
        "this table is a set of records, which cannot become a graph; the formats {} can hold records",
        with_and(formats)
    )]
    RecordsAsGraph { formats: Vec<Format> },
    #[error(
        "this file is a graph, and cannot be read as a table; read it as a graph instead, with read_graph in Python"
    )]
    GraphAsRecords,
    #[error(
        "an array of shape {} has too many dimensions for a table; read it as an array",
        describe_shape(shape)
    )]
    ArrayAsRecords { shape: Vec<u64> },
    #[error(
        "only a square array can be a graph, and this one's shape is {}; use it as an array instead",
        describe_shape(shape)
    )]
    NotSquare { shape: Vec<u64> },
    #[error(
        "the output format allows at most {most} dimensions, and this array's shape is {}; the formats {} can hold any shape",
        describe_shape(shape),
        with_and(formats)
    )]
    TooManyDims {
        shape: Vec<u64>,
        most: usize,
        formats: Vec<Format>,
    },
    #[error(
        "NumPy allows at most {most} dimensions, and this array has {found}; choose another format"
    )]
    NumpyDims { found: usize, most: usize },
    #[error(
        "the shape {} is too large; its sizes must be below 2^63",
        describe_shape(shape)
    )]
    TooLarge { shape: Vec<u64> },
    #[error("the shape {} has too many cells", describe_shape(shape))]
    TooLargeToReverse { shape: Vec<u64> },
    #[error("the adjacency matrix would take at least {} bytes, over the limit of {}", .0.needed(), .0.allowed())]
    LargeAdjacencyMatrix(LimitError),
    #[error(
        "an MTRX array cannot hold {len} items; the formats {} can hold more",
        with_and(formats)
    )]
    LongArray { len: u64, formats: Vec<Format> },
    #[error(
        "column {} has text of {len} characters, and MTRX holds {most}; the formats {} can hold longer text",
        quoted(column),
        with_and(formats)
    )]
    LongText {
        column: String,
        len: usize,
        most: usize,
        formats: Vec<Format>,
    },
    #[error("this array's shape is {}", describe_shape(shape))]
    NotRows { shape: Vec<u64> },
    #[error("the output would be an array")]
    TransposedArray,

    // Distances.
    #[error(
        "distances must be a square, with a row and a column for each point, but this array's shape is {}",
        describe_shape(shape)
    )]
    DistancesShape {
        shape: Vec<u64>,
        is_whole_file: bool,
    },
    #[error(
        "an array of shape {} is not a condensed vector; the distances between n points are n(n-1)/2 values",
        describe_shape(shape)
    )]
    NotCondensed { shape: Vec<u64> },
    #[error("there is no distance between {} and {}; each row was read as two points and their distance, and every pair needs such a row", points[0], points[1])]
    MissingPair { points: [String; 2] },
    #[error(
        "the rows are no matrix of distances, and as pairs of points they have no column of distances"
    )]
    PairsWithoutDistances,
    #[error(
        "the first line counts {declared} points, and the rows have {found}; the file may be truncated"
    )]
    PointCount { declared: u64, found: u64 },
    #[error(
        "the first row has {values} distances, and there are {rows} rows; the file may be truncated"
    )]
    MissingRows { values: u64, rows: u64 },
    #[error("one of the distances is {found}; tree builders need finite distances")]
    InfiniteDistance { found: String },
    #[error(
        "the name {} is empty or is there twice; give each point its own name",
        quoted(name)
    )]
    TreeName { name: String },

    // Graphs.
    #[error(
        "KONECT's \"% bip\" marks a graph with two sides that each count from 1; give the ids of one side a prefix or an offset, and remove that line"
    )]
    Bipartite,
    #[error("the ids start at 0, but those of the output format must start at 1")]
    IdsFromZero,
    #[error(
        "the graph's ids have gaps, and a matrix has no place for ids, so its rows would not be the ids"
    )]
    IdsWithGaps,
    #[error("the id {id} cannot be made larger; an id has at most 64 bits")]
    LargeId { id: u64 },
    #[error(
        "two vertices would have the name {}; give each its own name",
        quoted(name)
    )]
    RepeatedName { name: String },
    #[error(
        "the table was read as an adjacency matrix, but its row labels are not the same as its column names; make them agree, or remove one of the two"
    )]
    DifferentAxes,
    #[error(
        "the name {} would not read back from an edge list; the formats {} can hold any name",
        quoted(name),
        with_and(formats)
    )]
    EdgeListName { name: String, formats: Vec<Format> },

    // Frames.
    #[error("no frame was written, so the array's shape and type are unknown; write at least one")]
    NoFrame,
    #[error("these rows do not have the same columns, in the same order, as the earlier ones")]
    OtherColumns,
    #[error(
        "a frame of shape {} has no values; a frame needs at least one",
        describe_shape(shape)
    )]
    EmptyFrame { shape: Vec<u64> },
    #[error(
        "a frame of shape {} has more dimensions than {most}; write one matrix, or one row of distances, at a time",
        describe_shape(shape)
    )]
    FrameRank { shape: Vec<u64>, most: usize },
    #[error(
        "the frame has the shape {}, and the file's frames have {}; all frames have the same shape",
        describe_shape(found),
        describe_shape(expected)
    )]
    FrameShape { found: Vec<u64>, expected: Vec<u64> },
    #[error("the frame has the type {found}, and the file has {expected}")]
    FrameType {
        found: DType,
        expected: DType,
        is_converted: bool,
    },
    #[error("all {points} rows have been written; distances have as many rows as a row has values")]
    SurplusRow { points: usize },
    #[error(
        "only {found} of the {points} rows have been written; distances have as many rows as a row has values"
    )]
    TooFewRows { found: usize, points: usize },

    // Labels, selections and indices.
    #[error("the file has no labels")]
    NoLabels,
    #[error("the JSON is damaged: {cause}")]
    LabelsJson { cause: String },
    #[error("item {number} of the JSON list has no id")]
    ItemWithoutId { number: usize },
    #[error(
        "the file has tabs, but {} is not a name and a new id from 1 to {count}",
        quoted(line)
    )]
    IdMapLine { line: String, count: usize },
    #[error(
        "there are {count} labels, and the array's shape is {}",
        describe_shape(shape)
    )]
    ArrayLabels { count: usize, shape: Vec<u64> },
    #[error("there are {count} labels, and the table has {rows} rows")]
    TableLabels { count: usize, rows: u64 },
    #[error("there are {count} labels, and the graph has {vertices} vertices")]
    GraphLabels { count: usize, vertices: u64 },
    #[error("the indices {} and {} both have the label {}; give each its own label", indices[0], indices[1], quoted(label))]
    RepeatedLabel { label: String, indices: [u64; 2] },
    #[error("there is no label {}", quoted(label))]
    UnknownLabel { label: String },
    #[error("{} is not an index, and the rows have no labels", quoted(word))]
    NotAnIndex { word: String },
    #[error("the index {index} is too large, because the first dimension has the size {count}")]
    SelectedIndex { index: u64, count: u64 },
    #[error(
        "the matrix has no labels, so the selection would mean indices from 0 in it, but ids or names in the graph"
    )]
    SelectionInDoubt,
    #[error(
        "there is no vertex {}; a vertex is given by its name if it has one, and otherwise by its id",
        quoted(name)
    )]
    UnknownName { name: String },
    #[error(
        "there is no vertex {} among the ids from {first} to {last}; a vertex is given by its name if it has one, and otherwise by its id",
        quoted(word)
    )]
    UnknownId { word: String, first: u64, last: u64 },
    #[error("there is no vertex {vertex} among {count}; vertices count from 0")]
    UnknownVertex { vertex: u64, count: u64 },
    #[error("there is no column {wanted} among {known}")]
    UnknownColumn { wanted: String, known: String },
    #[error(
        "the index {index} is too large, because the number of slices or matrices is {planes}; they count from 0"
    )]
    UnknownPlane { index: u64, planes: u64 },
    #[error("this file is a graph")]
    SliceOfGraph,
    #[error("this table is a set of records")]
    SliceOfRecords,
    #[error(
        "the slice has {count} indices, and the array's shape is {}",
        describe_shape(shape)
    )]
    SliceRank { count: usize, shape: Vec<u64> },
    #[error("there are {count} picks for {rank} dimensions; give at most one for each")]
    PickRank { count: usize, rank: usize },
    #[error(
        "the index {index} is outside dimension {axis} of the shape {}; indices count from 0",
        describe_shape(shape)
    )]
    Index {
        index: i128,
        axis: usize,
        shape: Vec<u64>,
    },
}

impl Unsuitable {
    pub(super) fn advice(&self) -> Option<Advice> {
        use Setting::*;
        let (template, settings): (_, &[Setting]) = match self {
            Self::UnknownFormat => ("name its format with {}", &[From]),
            Self::Foreign(_) => ("if it is something else, name its format with {}", &[From]),
            Self::Memory { .. } => ("raise {}", &[MaxMemory]),
            Self::Type { .. } => ("choose one of those with {}", &[DType]),
            Self::BigEndianRecords => ("leave out {}", &[BigEndian]),
            Self::TooLargeToReverse { .. } => ("use a {} without a negative step", &[Slice]),
            Self::LargeAdjacencyMatrix(_) => (
                "raise it with {}, or write a CSV with a row for each edge, with {}",
                &[MaxBytes, Pairs],
            ),
            Self::NotRows { .. } => ("{} takes a table, so leave it out", &[MatrixPerRow]),
            Self::TransposedArray => (
                "{} reverses the edges of a graph, so leave it out",
                &[Transpose],
            ),
            // A table whose labels are numbers has one row or one column too many.
            Self::DistancesShape {
                shape,
                is_whole_file: true,
            } => match shape[..] {
                [rows, columns] if rows > 1 && columns.checked_sub(rows) == Some(1) => (
                    "if it is text whose first column labels the rows, pass {}",
                    &[RowLabels],
                ),
                [rows, columns] if columns > 1 && rows.checked_sub(columns) == Some(1) => (
                    "if it is text whose first row labels the columns, pass {yes}",
                    &[Header],
                ),
                [] | [_] | [1, _] | [_, 1] => (
                    "if it is a condensed vector of distances, pass {}",
                    &[Condensed],
                ),
                _ => return None,
            },
            Self::IdsWithGaps => (
                "pass {} to get a row for every id, or read the file as a graph",
                &[KeepIds],
            ),
            Self::IdsFromZero => ("leave out {}", &[KeepIds]),
            Self::FrameType {
                is_converted: true, ..
            } => (
                "a file keeps its type when it is appended to, so {} must name that type",
                &[DType],
            ),
            Self::FrameType { .. } => ("to have each frame converted, pass {}", &[DType]),
            Self::NoLabels
            | Self::LabelsJson { .. }
            | Self::ItemWithoutId { .. }
            | Self::IdMapLine { .. } => (
                "{} takes a file with a name on each line, an id map, or kameris's metadata.json",
                &[Labels],
            ),
            Self::ArrayLabels { .. } | Self::TableLabels { .. } => (
                "{} takes a name for each index of the first dimension, and no heading",
                &[Labels],
            ),
            Self::GraphLabels { .. } => (
                "{} takes a different name for each vertex, and no heading",
                &[Labels],
            ),
            Self::UnknownLabel { .. } | Self::NotAnIndex { .. } | Self::SelectedIndex { .. } => (
                "{} takes indices from 0, or labels that are in the file or come from {}",
                &[Select, Labels],
            ),
            Self::SelectionInDoubt => ("to select by label, give the labels with {}", &[Labels]),
            Self::UnknownColumn { .. } => (
                "{} takes numbers from 1, or names from a header ({yes})",
                &[Columns, Header],
            ),
            Self::SliceOfGraph | Self::SliceOfRecords => (
                "{} works only on arrays; to pick vertices or rows, use {}",
                &[Slice, Select],
            ),
            Self::SliceRank { .. } => (
                "{} takes an index from 0, or a range, for each dimension",
                &[Slice],
            ),
            _ => return None,
        };
        Some(Advice::new(template, settings))
    }
}
