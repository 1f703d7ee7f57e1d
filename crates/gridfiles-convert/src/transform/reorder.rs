//! Gives a graph's vertices a new order, and reverses its edges.
//!
//! Both only rewrite ids as the edges pass. Sorting them again is a step of its own.

use std::cmp::Reverse;
use std::sync::Arc;

use gridfiles_io::support::zeroed_vec;

use crate::model::{Context, Direction, Graph, Result, Vertices};

/// The memory that ordering by degree takes.
const VERTEX_BYTES: u64 = 24;

/// For each vertex from 1, its new id.
pub(crate) type NewIds = Arc<Vec<u64>>;

/// Counts the edges of each vertex. The vertices count from 1.
pub(crate) fn degrees(graph: &Graph<'_>) -> Result<Vec<usize>> {
    let mut degrees = zeroed_vec(graph.vertices.count())?;
    graph.for_each_block(|edges| {
        for run in edges.sources.chunk_by(|a, b| a == b) {
            degrees[run[0] as usize - 1] += run.len();
        }
        Ok(())
    })?;
    Ok(degrees)
}

/// Returns each vertex's new id. Only the degrees are held, so the edges may be larger than memory.
pub(crate) fn order_by_degree(graph: &Graph<'_>, cx: &Context) -> Result<Vec<u64>> {
    let bytes = graph.vertices.count().saturating_mul(VERTEX_BYTES);
    cx.require_memory("finding the order", bytes)?;
    let degrees = degrees(graph)?;
    let mut order: Vec<usize> = (0..degrees.len()).collect();
    order.sort_unstable_by_key(|&index| (Reverse(degrees[index]), index));
    let mut new_ids = zeroed_vec(order.len() as u64)?;
    for (id, index) in (1..).zip(order) {
        new_ids[index] = id;
    }
    Ok(new_ids)
}

/// Gives each vertex its new id. The names stay behind.
pub(crate) fn relabel<'a>(graph: &Graph<'a>, new_ids: NewIds) -> Graph<'a> {
    let mut relabeled = graph.map_blocks(move |edges| {
        for id in edges.sources.iter_mut().chain(&mut edges.targets) {
            *id = new_ids[*id as usize - 1];
        }
    });
    relabeled.names = None;
    relabeled.old_ids = None;
    relabeled
}

/// Reverses every edge, which transposes a sparse matrix.
pub(crate) fn reverse_edges(graph: Graph<'_>) -> Graph<'_> {
    if graph.direction != Direction::Directed {
        return graph;
    }
    let mut reversed =
        graph.map_blocks(|edges| std::mem::swap(&mut edges.sources, &mut edges.targets));
    if !graph.is_square() {
        reversed.vertices = Vertices::from_one(graph.column_count());
        reversed.columns = Some(graph.vertices.count());
    }
    reversed
}
