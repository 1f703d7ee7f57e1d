//! Gives a graph's vertices a new order, and reverses its edges.
//!
//! Both only rewrite ids as the edges pass. Sorting them again is a step of its own.

use std::cmp::Reverse;
use std::sync::Arc;

use gridfiles_io::support::zeroed_vec;

use crate::model::{CONTINUE, Context, Direction, Graph, Result, VertexOrder, Vertices};

/// The memory that finding each order takes.
const DEGREE_VERTEX_BYTES: u64 = 24;
const BISECTION_VERTEX_BYTES: u64 = 168;
const BISECTION_EDGE_BYTES: u64 = 28;

/// For each vertex from 1, its new id.
pub(crate) type NewIds = Arc<Vec<u64>>;

/// Finds `order` for a graph whose vertices count from 1, and whose edges are in order of source.
pub(crate) fn find_order(graph: &Graph<'_>, order: VertexOrder, cx: &Context) -> Result<NewIds> {
    let count = graph.vertices.count();
    let bytes = match order {
        VertexOrder::Degree => count.saturating_mul(DEGREE_VERTEX_BYTES),
        VertexOrder::Bisection => count
            .saturating_mul(BISECTION_VERTEX_BYTES)
            .saturating_add(graph.survey()?.entries * BISECTION_EDGE_BYTES),
    };
    cx.require_memory("finding the order", bytes)?;
    let new_ids = match order {
        VertexOrder::Degree => by_degree(graph)?,
        VertexOrder::Bisection => by_bisection(graph, cx)?,
    };
    Ok(Arc::new(new_ids))
}

fn degrees(graph: &Graph<'_>) -> Result<Vec<usize>> {
    let mut degrees = zeroed_vec(graph.vertices.count())?;
    let _ = graph.for_each_list(|list| {
        degrees[list.source as usize - 1] = list.targets.len();
        Ok(CONTINUE)
    })?;
    Ok(degrees)
}

/// Only the degrees are held, so the edges may be larger than memory.
fn by_degree(graph: &Graph<'_>) -> Result<Vec<u64>> {
    let degrees = degrees(graph)?;
    let mut order: Vec<usize> = (0..degrees.len()).collect();
    order.sort_unstable_by_key(|&index| (Reverse(degrees[index]), index));
    let mut new_ids = zeroed_vec(order.len() as u64)?;
    for (id, index) in (1..).zip(order) {
        new_ids[index] = id;
    }
    Ok(new_ids)
}

fn by_bisection(graph: &Graph<'_>, cx: &Context) -> Result<Vec<u64>> {
    let mut offsets = vec![0];
    let mut total = 0;
    for degree in degrees(graph)? {
        total += degree;
        offsets.push(total);
    }
    let mut targets = Vec::with_capacity(total);
    graph.for_each_block(|edges| {
        // A graph with larger ids is refused below, for its number of vertices.
        targets.extend(edges.targets.iter().map(|&id| id as u32));
        Ok(())
    })?;
    let csr = mgs::Csr::from_parts(offsets, targets, mgs::Direction::Directed)?;
    let (_, new_ids) = csr.relabel_by_bisection(cx.limits())?;
    Ok(new_ids.into_iter().map(u64::from).collect())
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
