//! The order of vertices in which a command stream is small.

use crate::model::{Context, Graph, Result};
use crate::transform::degrees;

/// The memory that finding the order takes.
const VERTEX_BYTES: u64 = 168;
const EDGE_BYTES: u64 = 28;

/// Returns each vertex's new id. The vertices count from 1, and the edges are in order of source.
pub(crate) fn order_by_bisection(graph: &Graph<'_>, cx: &Context) -> Result<Vec<u64>> {
    let vertex_bytes = graph.vertices.count().saturating_mul(VERTEX_BYTES);
    let edge_bytes = graph.survey()?.entries * EDGE_BYTES;
    cx.require_memory("finding the order", vertex_bytes.saturating_add(edge_bytes))?;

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
