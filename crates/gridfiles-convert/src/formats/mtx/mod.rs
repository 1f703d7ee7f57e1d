//! Matrix Market: `coordinate` files are graphs, and `array` files are arrays.

mod entries;
mod header;
mod read;
mod write;

pub(super) use read::open;
pub(super) use write::{write_array, write_graph};
