//! The public front: opening, reading and saving.
//!
//! A [`DataFile`] owns a file's bytes, and an [`Input`] borrows some. Either hands a source's data
//! to a plan, and that to a sink or into memory. An [`Array`], a [`Graph`] and [`Records`] in memory
//! are sources in their turn, so saving one is a conversion like any other. A [`LazyArray`] and a
//! [`LazyGraph`] keep a file open, and read parts of it.

mod array;
mod array_writer;
mod bands;
mod borrowed;
mod columns;
mod container;
mod diff;
mod file;
mod graph;
mod labels;
mod lazy_array;
mod lazy_graph;
mod metadata;
mod once;
mod output;
mod paths;
#[cfg(test)]
mod properties;
mod records;
mod rows;

pub use array::Array;
pub(crate) use array::{array_for_memory, read_native};
pub use array_writer::ArrayWriter;
pub(crate) use bands::StoredTriangle;
pub use borrowed::Input;
pub(crate) use columns::Loaded;
pub use file::{DataFile, convert_file, open, open_with};
pub use graph::Graph;
pub use labels::read_labels;
pub use lazy_array::{LazyArray, open_array};
pub use lazy_graph::{LazyGraph, open_graph};
pub(crate) use output::{Conversion, Destination, format_of, trusting_context};
pub use paths::{is_same_path, require_id_map_apart};
pub use records::{Column, Records};
