#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

// The layers, from the top. Each uses only those after it, which `tests/layers.rs` checks.
pub mod frontend;

mod input;

mod plan;

mod inspect;

mod formats;

mod transform;

mod text;

mod model;

pub use gridfiles_io::Encoding;
pub use input::{
    Array, ArrayWriter, Asymmetry, Column, ColumnIndices, DataFile, Graph, GraphView, InMemory,
    Input, LazyArray, LazyGraph, Receipt, Records, RegionFile, Regions, SparseMatrix, convert_data,
    convert_file, open, open_array, open_graph, open_with, read_labels, write_data,
};
pub use inspect::{Difference, Excerpt, Mismatch, Part, Raster, RasterOptions, Summary};
pub use model::{
    Advice, ColumnChoice, Contents, DType, Decimal, Detail, Doubt, Element, Error, Invalid,
    Listener, Loss, Mapper, Metadata, Order, Pick, Place, ReadOptions, Setting, Slice, Texts,
    Unsuitable, Usage, VertexOrder, Warning, WriteOptions,
};
