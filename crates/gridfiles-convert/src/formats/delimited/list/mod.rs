//! A list: a row for each edge, or for each pair of points.
//!
//! One pass reads the rows (`edges`) into a spool (`gather`), which becomes a graph (`read`).

mod dictionary;
mod edges;
mod ends;
mod gather;
mod read;
mod write;

pub(super) use ends::id_of;
pub(super) use read::read;
pub(in crate::formats) use write::{print_list, write_graph};
