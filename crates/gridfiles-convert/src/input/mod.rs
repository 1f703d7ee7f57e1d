//! The public front: opening, reading and saving.
//!
//! A [`DataFile`] owns a file's bytes, and an [`Input`] borrows some. Either hands a source's data
//! to a plan, and that to a sink or into memory. An [`Array`], a [`Graph`] and [`Records`] in memory
//! are sources in their turn, so saving one is a conversion like any other. A [`LazyArray`] and a
//! [`LazyGraph`] keep a file open, and read parts of it.

mod array;
mod array_writer;
mod borrowed;
mod columns;
mod container;
mod diff;
mod file;
mod finder;
mod graph;
mod graph_view;
mod labels;
mod lazy_array;
mod lazy_graph;
mod memory;
mod output;
mod paths;
#[cfg(test)]
mod properties;
mod records;
mod region_triangle;
mod regions;
mod side;
mod sparse;
mod staged;
mod start;
mod stored;

pub use array::Array;
use array::array_for_memory;
pub use array_writer::ArrayWriter;
pub use borrowed::Input;
pub use file::{DataFile, convert_file, open, open_with};
pub use graph::Graph;
pub use graph_view::GraphView;
pub use labels::read_labels;
pub use lazy_array::{LazyArray, open_array};
pub use lazy_graph::{LazyGraph, open_graph};
pub use memory::{InMemory, convert_data, write_data};
pub(crate) use output::check_options;
pub use paths::is_same_path;
pub(crate) use paths::require_id_map_apart;
pub use records::{Column, Records};
pub use region_triangle::Asymmetry;
pub use regions::{Receipt, RegionFile, Regions};
pub use sparse::{ColumnIndices, SparseMatrix};
