//! MTRX: nested arrays of numbers are an array, and anything else is records.

mod names;
mod read;
mod rows;
mod types;
mod write;

pub(super) use read::open;
pub(super) use write::{write_array, write_records};
