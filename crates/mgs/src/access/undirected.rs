//! Counts edges, and finds the mirror images that an undirected graph lacks.
//!
//! An undirected edge may be listed from one of its ends or from both. A `SymmetryCheck` settles
//! the usual case in one pass; only a graph that fails it has its entries sorted and compared.

use foldhash::quality::RandomState;
use gridfiles_io::support::SymmetryCheck;

use crate::error::out_of_memory;
use crate::{Direction, Error, Graph};

pub(crate) fn missing_mirrors(graph: &Graph<'_>) -> Result<Vec<(u64, u64)>, Error> {
    if graph.header.direction() == Direction::Directed || check_symmetry(graph)?.is_mirrored() {
        return Ok(Vec::new());
    }
    let entry_count = graph.entry_count()?.try_into().unwrap_or(usize::MAX);
    let mut entries = Vec::new();
    entries
        .try_reserve_exact(entry_count)
        .map_err(out_of_memory)?;
    for_each_entry(graph, |vertex, child| {
        let ends = (vertex.min(child), vertex.max(child));
        let is_upward = vertex < child;
        entries.push((ends, is_upward));
    })?;
    entries.sort_unstable();
    let mut missing = Vec::new();
    for same_ends in entries.chunk_by(|a, b| a.0 == b.0) {
        let (low, high) = same_ends[0].0;
        if low == high {
            continue; // A loop is its own mirror image.
        }
        let downward = same_ends.partition_point(|&(_, is_upward)| !is_upward);
        let upward = same_ends.len() - downward;
        let lacking = if upward > downward {
            (high, low)
        } else {
            (low, high)
        };
        missing.extend(std::iter::repeat_n(lacking, upward.abs_diff(downward)));
    }
    missing.sort_unstable();
    Ok(missing)
}

pub(crate) fn edge_count(graph: &Graph<'_>) -> Result<u64, Error> {
    let symmetry = check_symmetry(graph)?;
    let SymmetryCheck {
        upward,
        downward,
        loops,
        ..
    } = symmetry;
    if symmetry.is_mirrored() || upward.min(downward) == 0 {
        return Ok(upward.max(downward) + loops);
    }
    let missing = missing_mirrors(graph)?.len() as u64;
    Ok((upward + downward + missing) / 2 + loops)
}

fn check_symmetry(graph: &Graph<'_>) -> Result<SymmetryCheck<RandomState>, Error> {
    let mut symmetry = SymmetryCheck::default();
    for_each_entry(graph, |vertex, child| symmetry.add(vertex, child, ()))?;
    Ok(symmetry)
}

fn for_each_entry(graph: &Graph<'_>, mut visit: impl FnMut(u64, u64)) -> Result<(), Error> {
    let mut lists = graph.lists()?.stored_only();
    while let Some((vertex, children)) = lists.next_list()? {
        for &child in children {
            visit(vertex, child);
        }
    }
    Ok(())
}
