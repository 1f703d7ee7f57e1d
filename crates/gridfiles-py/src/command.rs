//! The `gridfiles` command, inside the Python interpreter.

use std::ffi::OsString;
use std::panic::catch_unwind;

use pyo3::prelude::*;

/// The exit status of a Rust program that has panicked.
const PANICKED: u8 = 101;

/// Returns the exit status. The arguments start with the program's name.
#[pyfunction]
pub(crate) fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| catch_unwind(|| gridfiles_cli::run(arguments)).unwrap_or(PANICKED))
}
