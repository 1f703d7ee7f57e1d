//! Matrix Market: `coordinate` files are graphs, and `array` files are arrays.
//!
//! The `header` says what each line holds. `entries` parses those lines in blocks on all cores, and `read` gathers
//! them and adds the mirrors that a symmetric file leaves out.

mod entries;
mod header;
mod read;
mod write;

use super::module::{Arrays, Graphs, Module, Rank};
use crate::model::{Family, Setting};

pub(super) const MODULE: Module = Module {
    open: Some(|origin, cx| Ok(Box::new(read::open(origin.bytes, cx)?))),
    write_settings: &[Setting::Sparse],
    types: Family::NARROW_NUMBERS,
    arrays: Some((Arrays::unlabelled(Rank::AtMost(2)), write::write_array)),
    graphs: Some((Graphs::MATRIX, write::write_graph)),
    ..Module::DEFAULT
};
