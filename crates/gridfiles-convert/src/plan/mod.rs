//! From a source's shape, the target's row in the table of formats, and the options: the transforms
//! to run, the losses to refuse and the warnings to give.
//!
//! The plan knows no format by name. It asks the source for a shape ([`request`]), and makes what
//! comes fit the row ([`Planner::fit`]), so that a sink is left with nothing but its encoding.

mod array;
mod graph;
mod id_map;
mod planner;
mod request;
mod select;

pub(crate) use id_map::IdMap;
pub(crate) use planner::Planner;
pub(crate) use request::request;
pub(crate) use select::{read_for_selection, read_selected, select};
