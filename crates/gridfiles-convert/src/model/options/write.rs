//! The options of writing.

use std::num::NonZeroU32;
use std::path::PathBuf;

use gridfiles_detect::Format;

use super::Decimal;
use crate::model::Listener;

/// A new order for a graph's vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum VertexOrder {
    /// By decreasing out-degree, as [`mgs::Csr::relabel_by_degree`].
    Degree,
    /// So that a command stream is small, as [`mgs::Csr::relabel_by_bisection`].
    Bisection,
}

/// How to write an output. An option that is not the format's own is an error.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct WriteOptions {
    /// The format of a file that is saved by its path alone, instead of its extension's.
    pub format: Option<Format>,
    /// Fail, instead of replacing a file that is there when the new one is whole.
    pub keep_existing: bool,
    /// Whether the caller will sync a new file itself.
    pub(crate) is_synced_later: bool,
    /// Allow values to change and data to be dropped.
    pub lossy: bool,

    /// RawArray: the codec.
    pub codec: Option<rawarray::Codec>,
    /// RawArray: store the data big-endian.
    pub big_endian: bool,
    /// mm-repr and Matrix Market: leave out the zeros of an array.
    pub sparse: bool,
    /// mm-repr: make each row of a table a matrix of its own, as kameris does with genomes.
    pub matrix_per_row: bool,
    /// .map: the kind, instead of the input's or NV.
    pub map_kind: Option<mapfile::Kind>,
    /// .map: the version, instead of the input's or 2.
    pub map_version: Option<mapfile::Version>,
    /// MGS: the version, instead of 3.0, 3.2 for a command stream, or 2 for a pair.
    pub mgs_version: Option<mgs::Version>,
    /// MGS pairs: the id width, instead of the smallest that will do.
    pub id_width: Option<mgs::IdWidth>,
    /// MGS 3: how lists end.
    pub scheme: Option<mgs::Scheme>,
    /// MGS 3.0: use this project's Huffman code.
    pub huffman: bool,
    /// MGS command streams: the window.
    pub window: Option<mgs::Window>,
    /// MGS: renumber the vertices in this order.
    pub order: Option<VertexOrder>,
    /// Graphs: reverse every edge.
    pub transpose: bool,
    /// Graphs: keep ids that have gaps, which become vertices without edges.
    pub keep_ids: bool,
    /// Graphs: a file to save each vertex's old id or name in, and its new id.
    pub id_map: Option<PathBuf>,

    /// MGS command streams: write version 3.3, in chunks of so many vertices.
    pub chunk_len: Option<NonZeroU32>,
    /// RawArray: the metadata, in place of the input's.
    pub metadata: Option<Vec<u8>>,
    /// CSV and TSV: write a header, and a row for each edge or for each pair of points.
    pub pairs: bool,
    /// Edge lists and [`pairs`](Self::pairs): the number that the ids start from. They are taken to
    /// start from 1, unless there is a vertex 0.
    pub first_id: Option<u64>,
    /// CSV and TSV: the byte between cells.
    pub delimiter: Option<u8>,
    /// CSV and TSV: the decimal mark. With a comma, a CSV has semicolons between cells by default.
    pub decimal: Option<Decimal>,
    /// Takes the warnings, which are then not returned. It gets each of them before the output replaces
    /// anything, so it can still [stop](crate::ReadOptions::stop) the work.
    pub listener: Option<Listener>,
}
