//! petgraph's traits for [`Csr`], so that its algorithms run on `&csr` as it is.
//!
//! A node is its MGS id, counted from 1; results by node index have vertex `v` at `v - 1`.
//! petgraph sees a directed graph, and so an undirected edge as two.
//!
//! ```
//! use mgs::{Csr, Direction};
//!
//! let csr = Csr::<u32>::from_edges(3, Direction::Directed, [(1, 2), (2, 1), (2, 3)])?;
//! assert_eq!(petgraph::algo::tarjan_scc(&csr).len(), 2);
//! # Ok::<(), mgs::Error>(())
//! ```

use std::iter::{Copied, Map};
use std::ops::Range;
use std::slice;

use petgraph::visit;

use crate::{Csr, Id};

/// An edge of a [`Csr`]. Its id is its index in [`Csr::targets`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge<I> {
    source: I,
    target: I,
    place: usize,
}

impl<I: Id> visit::EdgeRef for Edge<I> {
    type NodeId = I;
    type EdgeId = usize;
    type Weight = ();

    fn source(&self) -> I {
        self.source
    }

    fn target(&self) -> I {
        self.target
    }

    fn weight(&self) -> &() {
        &()
    }

    fn id(&self) -> usize {
        self.place
    }
}

/// The edges of a [`Csr`], or of one of its vertices.
#[derive(Clone, Debug)]
pub struct Edges<'a, I> {
    csr: &'a Csr<I>,
    source: usize,
    places: Range<usize>,
}

impl<I: Id> Iterator for Edges<'_, I> {
    type Item = Edge<I>;

    #[inline]
    fn next(&mut self) -> Option<Edge<I>> {
        let place = self.places.next()?;
        while self.csr.offsets()[self.source] <= place {
            self.source += 1;
        }
        Some(Edge {
            source: I::narrow(self.source as u64),
            target: self.csr.targets()[place],
            place,
        })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.places.size_hint()
    }
}

/// Which vertices a traversal has seen.
#[derive(Clone, Debug, Default)]
pub struct Visited(Vec<bool>);

impl<I: Id> visit::VisitMap<I> for Visited {
    fn visit(&mut self, vertex: I) -> bool {
        !std::mem::replace(&mut self.0[index_of(vertex)], true)
    }

    fn is_visited(&self, vertex: &I) -> bool {
        self.0[index_of(*vertex)]
    }

    fn unvisit(&mut self, vertex: I) -> bool {
        std::mem::take(&mut self.0[index_of(vertex)])
    }
}

fn index_of<I: Id>(vertex: I) -> usize {
    (vertex.into() as usize).wrapping_sub(1)
}

fn vertex_at<I: Id>(index: usize) -> I {
    I::narrow(index as u64 + 1)
}

impl<I: Id> visit::GraphBase for Csr<I> {
    type NodeId = I;
    type EdgeId = usize;
}

impl<I: Id> visit::GraphProp for Csr<I> {
    type EdgeType = petgraph::Directed;
}

impl<I: Id> visit::Data for Csr<I> {
    type NodeWeight = ();
    type EdgeWeight = ();
}

impl<I: Id> visit::NodeCount for Csr<I> {
    fn node_count(&self) -> usize {
        self.vertex_count() as usize
    }
}

impl<I: Id> visit::EdgeCount for Csr<I> {
    fn edge_count(&self) -> usize {
        self.targets().len()
    }
}

impl<I: Id> visit::NodeIndexable for Csr<I> {
    fn node_bound(&self) -> usize {
        self.vertex_count() as usize
    }

    fn to_index(&self, vertex: I) -> usize {
        index_of(vertex)
    }

    fn from_index(&self, index: usize) -> I {
        vertex_at(index)
    }
}

impl<I: Id> visit::NodeCompactIndexable for Csr<I> {}

impl<I: Id> visit::Visitable for Csr<I> {
    type Map = Visited;

    fn visit_map(&self) -> Visited {
        Visited(vec![false; self.vertex_count() as usize])
    }

    fn reset_map(&self, map: &mut Visited) {
        map.0.clear();
        map.0.resize(self.vertex_count() as usize, false);
    }
}

impl<I: Id> visit::IntoNodeIdentifiers for &Csr<I> {
    type NodeIdentifiers = Map<Range<usize>, fn(usize) -> I>;

    fn node_identifiers(self) -> Self::NodeIdentifiers {
        (0..self.vertex_count() as usize).map(vertex_at)
    }
}

impl<'a, I: Id> visit::IntoNeighbors for &'a Csr<I> {
    type Neighbors = Copied<slice::Iter<'a, I>>;

    fn neighbors(self, vertex: I) -> Self::Neighbors {
        Csr::neighbors(self, vertex)
            .unwrap_or_default()
            .iter()
            .copied()
    }
}

impl<'a, I: Id> visit::IntoEdgeReferences for &'a Csr<I> {
    type EdgeRef = Edge<I>;
    type EdgeReferences = Edges<'a, I>;

    fn edge_references(self) -> Edges<'a, I> {
        Edges {
            csr: self,
            source: 0,
            places: 0..self.targets().len(),
        }
    }
}

impl<'a, I: Id> visit::IntoEdges for &'a Csr<I> {
    type Edges = Edges<'a, I>;

    #[inline]
    fn edges(self, vertex: I) -> Edges<'a, I> {
        let places = match self.offsets().get(index_of(vertex)..) {
            Some(&[start, end, ..]) => start..end,
            _ => 0..0,
        };
        Edges {
            csr: self,
            source: vertex.into() as usize,
            places,
        }
    }
}
