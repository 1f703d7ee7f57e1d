//! A list: a row for each edge, or for each pair of points.
//!
//! The comments at the top may say how to read it (`marks`), and the header or the user which
//! columns are which (`columns`). One pass then reads the rows (`edges`) into a spool (`read`).

mod columns;
mod dictionary;
mod edges;
mod gather;
mod marks;
mod read;
mod write;

pub(super) use read::{List, Role};
pub(in crate::formats) use write::write_graph;
