//! Visiting edges in order of source and then of target, in bounded memory.
//!
//! The edges are sorted by source, and each list is then sorted in memory. A list that is too long
//! for that goes to a spool with its edges reversed, so that sorting by source sorts its targets.

use std::mem;

use super::sort::sort_by_source;
use crate::model::{Context, DType, EdgeSpool, Edges, Graph, IdSet, PackedEdges, Result};

/// A list with this many edges goes to a spool.
const LONG_LIST: usize = 1 << 16;

/// Visits the source, the target and the weight of each edge.
pub(crate) fn for_each_edge_in_order(
    graph: Graph<'_>,
    cx: &Context,
    mut visit: impl FnMut(u64, u64, &[u8]) -> Result,
) -> Result {
    let mut list = UnsortedList {
        source: 0,
        weight_type: graph.weight_type,
        edges: Edges::default(),
        order: Vec::new(),
        spooled: None,
    };
    sort_by_source(graph, cx)?.for_each_block(|edges| {
        for (source, target, weight) in edges.iter() {
            if source != list.source {
                list.drain(cx, &mut visit)?;
                list.source = source;
            }
            list.edges.push(target, source, weight);
            if list.edges.len() == LONG_LIST {
                list.spool_edges(cx)?;
            }
        }
        Ok(())
    })?;
    list.drain(cx, &mut visit)
}

/// The edges from one source, reversed.
struct UnsortedList {
    source: u64,
    weight_type: Option<DType>,
    edges: Edges,
    /// The indices of `edges` in sorted order.
    order: Vec<usize>,
    /// The earlier edges of a long list, and the ends of the range of their targets.
    spooled: Option<(EdgeSpool, IdSet)>,
}

impl UnsortedList {
    fn spool_edges(&mut self, cx: &Context) -> Result {
        let (spool, ends) = self
            .spooled
            .get_or_insert_with(|| (EdgeSpool::new(), IdSet::default()));
        let targets = self.edges.sources.iter();
        for &end in [targets.clone().min(), targets.max()].into_iter().flatten() {
            ends.insert(end);
        }
        spool.push(PackedEdges::new(&self.edges, self.weight_type), cx)?;
        self.edges.clear();
        Ok(())
    }

    /// Visits the edges in order of target, and then starts again with none.
    fn drain(&mut self, cx: &Context, visit: &mut impl FnMut(u64, u64, &[u8]) -> Result) -> Result {
        if self.spooled.is_some() {
            self.spool_edges(cx)?;
        }
        if let Some((spool, ends)) = mem::take(&mut self.spooled) {
            let reversed = spool.into_graph(ends.finish(), self.weight_type, cx);
            return sort_by_source(reversed, cx)?.for_each_block(|edges| {
                let mut edges = edges.iter();
                edges.try_for_each(|(target, source, weight)| visit(source, target, weight))
            });
        }
        let size = self.weight_type.map_or(0, DType::size) as usize;
        let targets = &self.edges.sources;
        self.order.clear();
        self.order.extend(0..targets.len());
        self.order.sort_by_key(|&index| targets[index]);
        for &index in &self.order {
            let weight = &self.edges.weights[index * size..][..size];
            visit(self.source, targets[index], weight)?;
        }
        self.edges.clear();
        Ok(())
    }
}
