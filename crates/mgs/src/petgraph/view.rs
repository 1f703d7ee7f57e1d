//! `View`, a `Csr` with its incoming edges, as a directed or an undirected graph.
//!
//! The outgoing edges stay in the `Csr`, and the view adds a list of incoming ones for each vertex.
//! An undirected vertex has both kinds. An undirected `Csr` lists each edge twice, so there the
//! undirected view leaves out the entry from the larger end, and both ends see one edge with one id.

use std::fmt;
use std::iter::Map;
use std::marker::PhantomData;
use std::ops::Range;
use std::slice;

use gridfiles_io::support::Counts;
use petgraph::Direction::{self, Incoming, Outgoing};
use petgraph::visit::{self, IntoEdgeReferences};
use petgraph::{Directed, EdgeType, Undirected};

use super::csr::{Edge, Edges, span};
use super::nodes::impl_node_traits;
use crate::{Csr, Error, Id};

/// A [`Csr`] with its incoming edges. It takes 16 bytes of memory an edge, and 8 a vertex.
#[derive(Clone)]
pub struct View<'a, I, Ty> {
    csr: &'a Csr<I>,
    /// Whether the entries that point to a smaller id are mirror images, and left out.
    skips_mirrors: bool,
    offsets: Vec<usize>,
    /// The source of each incoming edge, and its index in the `Csr`'s targets.
    incoming: Vec<(I, usize)>,
    edge_type: PhantomData<Ty>,
}

impl<'a, I: Id> View<'a, I, Directed> {
    /// A directed graph. An edge of an undirected `csr` is one in each direction.
    pub fn directed(csr: &'a Csr<I>) -> Result<Self, Error> {
        Self::new(csr, false)
    }
}

impl<'a, I: Id> View<'a, I, Undirected> {
    /// An undirected graph. Each edge of a directed `csr` loses its direction.
    pub fn undirected(csr: &'a Csr<I>) -> Result<Self, Error> {
        let is_mirrored = csr.header().direction() == crate::Direction::Undirected;
        Self::new(csr, is_mirrored)
    }
}

impl<'a, I: Id, Ty: EdgeType> View<'a, I, Ty> {
    fn new(csr: &'a Csr<I>, skips_mirrors: bool) -> Result<Self, Error> {
        let edges = AllEdges {
            entries: csr.edge_references(),
            skips_mirrors,
        };
        let mut counts = Counts::new(csr.vertex_count())?;
        for edge in edges.clone() {
            counts.add(edge.target.into() as usize - 1, 1);
        }
        let mut slots = counts.into_slots();
        let mut incoming = vec![(I::zeroed(), 0); slots.total()];
        for edge in edges {
            let slot = slots.take(edge.target.into() as usize - 1, 1);
            incoming[slot] = (edge.source, edge.index);
        }
        Ok(Self {
            csr,
            skips_mirrors,
            offsets: slots.into_offsets(),
            incoming,
            edge_type: PhantomData,
        })
    }

    fn vertex_count(&self) -> u64 {
        self.csr.vertex_count()
    }

    fn incident(&self, vertex: I, direction: Direction) -> Incident<'_, I> {
        let span_if = |wanted: Direction, offsets: &[usize]| {
            if direction == wanted || !Ty::is_directed() {
                span(offsets, vertex)
            } else {
                0..0
            }
        };
        Incident {
            vertex,
            direction,
            targets: self.csr.targets(),
            outgoing: span_if(Outgoing, self.csr.offsets()),
            incoming: self.incoming[span_if(Incoming, &self.offsets)].iter(),
            skips_mirrors: self.skips_mirrors,
            skips_incoming_loops: !Ty::is_directed(),
        }
    }
}

impl<I, Ty> fmt::Debug for View<'_, I, Ty> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("View")
            .field("edge_count", &self.incoming.len())
            .finish_non_exhaustive()
    }
}

/// Every edge of a [`View`], once.
#[derive(Clone, Debug)]
pub struct AllEdges<'a, I> {
    entries: Edges<'a, I>,
    skips_mirrors: bool,
}

impl<I: Id> Iterator for AllEdges<'_, I> {
    type Item = Edge<I>;

    fn next(&mut self) -> Option<Edge<I>> {
        let is_kept = |edge: &Edge<I>| !self.skips_mirrors || edge.source <= edge.target;
        self.entries.find(is_kept)
    }
}

/// The edges at one vertex of a [`View`]. As in petgraph's own graph, the vertex is the source of
/// those that are asked for as outgoing, and the target of those asked for as incoming.
#[derive(Clone, Debug)]
pub struct Incident<'a, I> {
    vertex: I,
    direction: Direction,
    targets: &'a [I],
    outgoing: Range<usize>,
    incoming: slice::Iter<'a, (I, usize)>,
    skips_mirrors: bool,
    /// Without a direction, a loop has come among the outgoing edges already.
    skips_incoming_loops: bool,
}

impl<I: Id> Incident<'_, I> {
    /// The other end of the next edge, and the edge's index.
    fn next_end(&mut self) -> Option<(I, usize)> {
        for index in self.outgoing.by_ref() {
            let target = self.targets[index];
            if !self.skips_mirrors || self.vertex <= target {
                return Some((target, index));
            }
        }
        let is_kept =
            |(source, _): &&(I, usize)| !self.skips_incoming_loops || *source != self.vertex;
        self.incoming.find(is_kept).copied()
    }
}

impl<I: Id> Iterator for Incident<'_, I> {
    type Item = Edge<I>;

    fn next(&mut self) -> Option<Edge<I>> {
        let (other, index) = self.next_end()?;
        let (source, target) = match self.direction {
            Outgoing => (self.vertex, other),
            Incoming => (other, self.vertex),
        };
        Some(Edge {
            source,
            target,
            index,
        })
    }
}

impl_node_traits!(View<'_, I, Ty>, <I: Id, Ty: EdgeType>);

impl<I: Id, Ty: EdgeType> visit::GraphProp for View<'_, I, Ty> {
    type EdgeType = Ty;
}

impl<I: Id, Ty: EdgeType> visit::EdgeCount for View<'_, I, Ty> {
    fn edge_count(&self) -> usize {
        self.incoming.len()
    }
}

impl<I: Id, Ty: EdgeType> visit::GetAdjacencyMatrix for View<'_, I, Ty> {
    type AdjMatrix = ();

    fn adjacency_matrix(&self) {}

    fn is_adjacent(&self, (): &(), from: I, to: I) -> bool {
        self.incident(from, Outgoing).any(|edge| edge.target == to)
    }
}

impl<'v, I: Id, Ty: EdgeType> IntoEdgeReferences for &'v View<'_, I, Ty> {
    type EdgeRef = Edge<I>;
    type EdgeReferences = AllEdges<'v, I>;

    fn edge_references(self) -> AllEdges<'v, I> {
        AllEdges {
            entries: self.csr.edge_references(),
            skips_mirrors: self.skips_mirrors,
        }
    }
}

impl<'v, I: Id, Ty: EdgeType> visit::IntoEdges for &'v View<'_, I, Ty> {
    type Edges = Incident<'v, I>;

    fn edges(self, vertex: I) -> Incident<'v, I> {
        self.incident(vertex, Outgoing)
    }
}

impl<'v, I: Id, Ty: EdgeType> visit::IntoEdgesDirected for &'v View<'_, I, Ty> {
    type EdgesDirected = Incident<'v, I>;

    fn edges_directed(self, vertex: I, direction: Direction) -> Incident<'v, I> {
        self.incident(vertex, direction)
    }
}

impl<'v, I: Id, Ty: EdgeType> visit::IntoNeighbors for &'v View<'_, I, Ty> {
    type Neighbors = Map<Incident<'v, I>, fn(Edge<I>) -> I>;

    fn neighbors(self, vertex: I) -> Self::Neighbors {
        self.incident(vertex, Outgoing).map(|edge| edge.target)
    }
}

impl<'v, I: Id, Ty: EdgeType> visit::IntoNeighborsDirected for &'v View<'_, I, Ty> {
    type NeighborsDirected = Map<Incident<'v, I>, fn(Edge<I>) -> I>;

    fn neighbors_directed(self, vertex: I, direction: Direction) -> Self::NeighborsDirected {
        let other_end: fn(Edge<I>) -> I = match direction {
            Outgoing => |edge| edge.target,
            Incoming => |edge| edge.source,
        };
        self.incident(vertex, direction).map(other_end)
    }
}
