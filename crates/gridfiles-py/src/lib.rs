//! The native module of the Python package, `gridfiles._native`.
//!
//! It knows no format. It turns keywords into the facade's options, runs the facade without the
//! GIL, and hands memory between Rust and NumPy. The functions that users call, with their types
//! and docs, are in `python/gridfiles`.

mod call;
mod exceptions;
mod memory;
mod messages;
mod options;
mod parts;
mod read;
mod write;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::parts::{
        RegionFile, array_layout, edges_in, read_elements, split_graph, write_region,
    };
    #[pymodule_export]
    use crate::read::{check, info, map_array, read_array, read_graph, read_records, read_sparse};
    #[pymodule_export]
    use crate::write::{convert, write_array, write_graph, write_records, write_sparse};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
