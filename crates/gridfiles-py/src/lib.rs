//! The native module of the Python package, `gridfiles._native`.
//!
//! It knows no format. It turns keywords into the facade's options, runs the facade without the
//! GIL, and hands memory between Rust and NumPy. The functions that users call, with their types
//! and docs, are in `python/gridfiles`.

mod call;
mod command;
mod error;
mod exceptions;
mod frames;
mod layout;
mod lazy_array;
mod lazy_graph;
mod lent;
mod memory;
mod messages;
mod narrow;
mod options;
mod read;
mod regions;
mod strings;
mod write;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::command::run_command;
    #[pymodule_export]
    use crate::frames::ArrayWriter;
    #[pymodule_export]
    use crate::lazy_array::LazyArray;
    #[pymodule_export]
    use crate::lazy_graph::LazyGraph;
    #[pymodule_export]
    use crate::narrow::narrow_canonical;
    #[pymodule_export]
    use crate::read::{
        check, info, locate_array, map_array, read_array, read_graph, read_names, read_records,
        read_sparse,
    };
    #[pymodule_export]
    use crate::regions::{RegionFile, write_region};
    #[pymodule_export]
    use crate::write::{convert, write_array, write_graph, write_records, write_sparse};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// The `numpy` crate runs Python code to find NumPy. If that is left to the first array, a Ctrl-C
    /// at that moment becomes a panic.
    /// The command needs no NumPy, so importing this module does not do it.
    #[pyfunction]
    fn find_numpy(py: Python<'_>) -> PyResult<()> {
        numpy::get_array_module(py)?;
        Ok(())
    }
}
