#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

// The layers, from the top. Each uses only those after it, which `tests/layers.rs` checks.
#[doc(hidden)]
pub mod support;

mod input;

mod plan;

mod inspect;

mod formats;

mod transform;

mod text;

mod model;

pub use gridfiles_detect::Setting;
pub use input::{
    Array, ArrayWriter, Column, DataFile, Graph, Input, LazyArray, LazyGraph, Records,
    convert_file, open, open_array, open_graph, open_with, read_labels,
};
pub use inspect::{Difference, Excerpt, Mismatch, Part, Raster, RasterOptions, Summary};
pub use model::{
    ColumnChoice, Contents, DType, Decimal, Detail, Element, Error, Mapper, Order, Pick,
    ReadOptions, Slice, VertexOrder, Warning, WriteOptions,
};
