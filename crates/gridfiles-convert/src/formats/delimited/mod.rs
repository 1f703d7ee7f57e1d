//! Delimited text: CSV, TSV and edge lists.
//!
//! The `text` layer turns all of these into rows of cells. What the rows are is decided here, from
//! their first few and from what is asked for: a `table` of numbers or records, a `list` of edges or
//! of pairs of points, or a `triangle` of distances.

mod choice;
mod list;
mod source;
mod table;
mod triangle;

pub(super) use list::write_graph;
pub(super) use source::{Delimited, Flavor};
pub(crate) use table::escape_cell;
pub(super) use table::{write_array, write_records};
