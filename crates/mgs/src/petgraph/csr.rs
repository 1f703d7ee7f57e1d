//! The traits of a `Csr` itself: a directed graph that knows only its outgoing edges.

use std::iter::Copied;
use std::ops::Range;
use std::slice;

use petgraph::visit;

use super::nodes::impl_node_traits;
use crate::{Csr, Id};

/// An edge of a [`Csr`]. Its id is its index in [`Csr::targets`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge<I> {
    pub(super) source: I,
    pub(super) target: I,
    pub(super) index: usize,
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
        self.index
    }
}

/// The edges of a [`Csr`], or of one of its vertices.
#[derive(Clone, Debug)]
pub struct Edges<'a, I> {
    csr: &'a Csr<I>,
    source: usize,
    indices: Range<usize>,
}

impl<I: Id> Iterator for Edges<'_, I> {
    type Item = Edge<I>;

    #[inline]
    fn next(&mut self) -> Option<Edge<I>> {
        let index = self.indices.next()?;
        while self.csr.offsets()[self.source] <= index {
            self.source += 1;
        }
        Some(Edge {
            source: I::narrow(self.source as u64),
            target: self.csr.targets()[index],
            index,
        })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl_node_traits!(Csr<I>, <I: Id>);

impl<I: Id> visit::GraphProp for Csr<I> {
    type EdgeType = petgraph::Directed;
}

impl<I: Id> visit::EdgeCount for Csr<I> {
    fn edge_count(&self) -> usize {
        self.targets().len()
    }
}

/// Where the list of `vertex` is, by these offsets. One that is no vertex has an empty list.
#[inline]
pub(super) fn span<I: Id>(offsets: &[usize], vertex: I) -> Range<usize> {
    match offsets.get((vertex.into() as usize).wrapping_sub(1)..) {
        Some(&[start, end, ..]) => start..end,
        _ => 0..0,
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
            indices: 0..self.targets().len(),
        }
    }
}

impl<'a, I: Id> visit::IntoEdges for &'a Csr<I> {
    type Edges = Edges<'a, I>;

    #[inline]
    fn edges(self, vertex: I) -> Edges<'a, I> {
        Edges {
            csr: self,
            source: vertex.into() as usize,
            indices: span(self.offsets(), vertex),
        }
    }
}
