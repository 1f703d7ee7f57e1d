//! What the command and the Python package are built with, beyond the public front.
//!
//! This is no part of the API: it changes with those two, which are released with this crate.

mod columns;
mod facts;
mod numpy;
mod option_files;
mod regions;
mod scipy;
mod triangle;

pub use columns::{PackedColumn, PackedColumns, read_columns};
pub use facts::facts;
pub use gridfiles_io::support::empty_vec;
pub use numpy::{Layout, Memory, NumpyArray, lazy_layout, map_array, read_array};
pub use regions::{Receipt, RegionFile, Regions};
pub use scipy::{ColumnIndices, SparseRows, read_sparse};
pub use triangle::Asymmetry;

pub use crate::formats::Parts;
pub use crate::input::{is_same_path, require_id_map_apart};
pub use crate::model::{
    Argument, Declaration, Explain, Group, Listener, Message, Metadata, Options, Texts, Value,
    ValueKind, escape_controls,
};
