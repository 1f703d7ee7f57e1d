//! What the command and the Python package are built with, beyond the public front.
//!
//! This is no part of the API: it changes with those two, which are released with this crate.

mod facts;
mod names;
mod numpy;
mod parts;
mod regions;
mod square;
mod triangle;

pub use facts::facts;
pub use numpy::{Layout, Memory, NumpyArray, map_array, read_array, read_sparse};
pub use parts::{array_layout, edges_in, read_elements, split_graph};
pub use regions::{Receipt, RegionFile, Regions};
pub use triangle::Asymmetry;

pub use crate::formats::Parts;
pub use crate::input::{is_same_path, require_id_map_apart};
pub use crate::model::{
    Argument, Declaration, Explain, Group, Listener, Message, Metadata, Options, Value, ValueKind,
    escape_controls,
};
