//! Edges: the public form, which borrows its name, and the smaller form that a map stores.

use crate::NodeId;
use crate::names::{Span, Strings};

/// A directed edge, which the format's guide calls a vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Edge<'a> {
    name: Option<&'a str>,
    from: NodeId,
    to: NodeId,
    weight: i32,
}

impl<'a> Edge<'a> {
    /// An edge without a name.
    pub fn new(from: NodeId, to: NodeId, weight: i32) -> Self {
        Self {
            name: None,
            from,
            to,
            weight,
        }
    }

    /// Gives the edge a name.
    pub fn with_name(self, name: &'a str) -> Self {
        Self {
            name: Some(name),
            ..self
        }
    }

    /// The name. Every edge of an NV file has one.
    pub fn name(&self) -> Option<&'a str> {
        self.name
    }

    /// The node that the edge leaves.
    pub fn from(&self) -> NodeId {
        self.from
    }

    /// The node that the edge reaches.
    pub fn to(&self) -> NodeId {
        self.to
    }

    /// The weight.
    pub fn weight(&self) -> i32 {
        self.weight
    }
}

/// An edge as a map keeps it.
#[derive(Clone, Copy)]
pub(crate) struct StoredEdge {
    pub(crate) name: Option<Span>,
    pub(crate) from: NodeId,
    pub(crate) to: NodeId,
    pub(crate) weight: i32,
}

impl StoredEdge {
    #[inline]
    pub(crate) fn resolve<'s>(&self, strings: &'s Strings<'_>) -> Edge<'s> {
        Edge {
            name: self.name.map(|span| strings.get(span)),
            from: self.from,
            to: self.to,
            weight: self.weight,
        }
    }
}
