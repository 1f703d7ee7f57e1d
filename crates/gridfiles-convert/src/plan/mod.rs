//! From a source's shape, what the target's module says that it holds, and the options: the transforms
//! to run, the losses to refuse and the warnings to give.
//!
//! The plan knows no format by name. It asks the source for a shape ([`request`]), and makes what
//! comes fit the target ([`Planner::fit`]), so that a sink is left with nothing but its encoding.

mod array;
mod graph;
mod id_map;
mod labels;
mod planner;
mod request;
mod select;
mod subset;

pub(crate) use id_map::IdMap;
pub(crate) use labels::{is_numbered_by, takes_labels_on_both_axes};
pub(crate) use planner::Planner;
pub(crate) use request::request;
pub(crate) use select::{read_for_selection, select, take_matrix_as_graph};
pub(crate) use subset::find_vertices;
