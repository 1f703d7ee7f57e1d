//! A map in memory, and what can be asked of it.
//!
//! Edges are one list in file order. The index by source node is built on first use, and dropped
//! when a node or an edge is added or removed.

use std::borrow::Cow;
use std::fmt;
use std::sync::OnceLock;

use crate::edge::StoredEdge;
use crate::names::{Nodes, Strings};
use crate::{Algorithm, Edge, Error, Flag, Limits, NodeId, Version, Warning};

/// The two ways to write a map down.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// One line for each edge. Every edge has a name, and edges may be parallel.
    #[default]
    Nv,
    /// Square tables of weights, connections and names.
    Matrix,
}

/// The keyword at the top of a file.
impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Nv => "NV",
            Self::Matrix => "MATRIX",
        })
    }
}

/// A directed graph with named nodes and weighted edges, read from either kind of file or
/// built in code. It borrows its names from UTF-8 input.
///
/// Two maps are equal if their nodes, edges, endpoints and descriptions are, in the same order.
/// Kind, version, flags and algorithm are not compared.
#[derive(Clone, Default)]
pub struct Map<'a> {
    pub(crate) version: Version,
    pub(crate) kind: Kind,
    pub(crate) flags: Vec<Flag>,
    pub(crate) strings: Strings<'a>,
    pub(crate) nodes: Nodes,
    pub(crate) edges: Vec<StoredEdge>,
    pub(crate) endpoints: (Option<NodeId>, Option<NodeId>),
    pub(crate) algorithm: Option<Algorithm>,
    pub(crate) description: Option<String>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) limits: Limits,
    pub(crate) outgoing: OnceLock<Outgoing>,
}

/// The edges' indices, by the node that they leave, and where each node's begin.
#[derive(Clone)]
pub(crate) struct Outgoing {
    edges: Vec<usize>,
    starts: Vec<usize>,
}

impl<'a> Map<'a> {
    /// Copies what is borrowed, so that the map outlives its bytes.
    pub fn into_owned(self) -> Map<'static> {
        let file = Cow::Owned(self.strings.file.into_owned());
        Map {
            version: self.version,
            kind: self.kind,
            flags: self.flags,
            strings: Strings {
                file,
                added: self.strings.added,
            },
            nodes: self.nodes,
            edges: self.edges,
            endpoints: self.endpoints,
            algorithm: self.algorithm,
            description: self.description,
            warnings: self.warnings,
            limits: self.limits,
            outgoing: self.outgoing,
        }
    }

    /// The kind of file that the map was read from; NV for one that was built.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The version that the map is written in: that of its file, or 2 for one that was built,
    /// until [`set_version`](Self::set_version) changes it.
    pub fn version(&self) -> Version {
        self.version
    }

    /// The flags as they were read or set, in order and each once. They need not be true of the
    /// graph, nor all that are.
    pub fn flags(&self) -> &[Flag] {
        &self.flags
    }

    /// The algorithm that the map is meant for.
    pub fn algorithm(&self) -> Option<&Algorithm> {
        self.algorithm.as_ref()
    }

    /// The number of nodes.
    pub fn node_count(&self) -> u64 {
        self.nodes.len() as u64
    }

    /// The number of edges.
    pub fn edge_count(&self) -> u64 {
        self.edges.len() as u64
    }

    /// The nodes and their names, in order.
    pub fn nodes(
        &self,
    ) -> impl DoubleEndedIterator<Item = (NodeId, &str)> + ExactSizeIterator + Clone {
        self.nodes
            .spans()
            .enumerate()
            .map(|(index, name)| (NodeId(index as u32), self.strings.get(name)))
    }

    /// The node with this name. Case matters.
    pub fn node(&self, name: &str) -> Option<NodeId> {
        self.nodes.find(name.as_bytes(), &self.strings)
    }

    /// The name of `node`.
    pub fn name(&self, node: NodeId) -> Result<&str, Error> {
        self.require_node(node)?;
        Ok(self.nodes.name(node, &self.strings))
    }

    pub(crate) fn require_node(&self, node: NodeId) -> Result<(), Error> {
        if node.index() >= self.nodes.len() {
            return Err(Error::NoSuchNode { node });
        }
        Ok(())
    }

    /// The edges, in order: as listed in NV, and row by row in MATRIX.
    pub fn edges(&self) -> impl DoubleEndedIterator<Item = Edge<'_>> + ExactSizeIterator + Clone {
        self.edges.iter().map(|edge| edge.resolve(&self.strings))
    }

    /// The edges that leave `node`, in order. The first call after a change indexes all edges.
    ///
    /// An edge's place among these is not its index in the map: [`find_edge`](Self::find_edge) gives that.
    pub fn edges_from(
        &self,
        node: NodeId,
    ) -> Result<impl ExactSizeIterator<Item = Edge<'_>> + Clone, Error> {
        Ok(self
            .indices_from(node)?
            .iter()
            .map(|&index| self.edges[index].resolve(&self.strings)))
    }

    /// The index in [`edges`](Self::edges) of the first edge from one node to another. That is the
    /// index that [`set_weight`](Self::set_weight) and the other edits take.
    ///
    /// ```
    /// let mut map = mapfile::Map::parse(b"NV\n2\n2\nhome\nwork\ntram home work 25\nbus work home 30\n")?;
    /// let [home, work] = [0, 1].map(mapfile::NodeId::new);
    ///
    /// let back = map.find_edge(work, home).unwrap();
    /// map.set_weight(back, 35)?;
    /// assert!(map.edges().map(|edge| edge.weight()).eq([25, 35]));
    /// # Ok::<(), mapfile::Error>(())
    /// ```
    pub fn find_edge(&self, from: NodeId, to: NodeId) -> Option<usize> {
        let indices = self.indices_from(from).ok()?;
        indices
            .iter()
            .copied()
            .find(|&index| self.edges[index].to == to)
    }

    fn indices_from(&self, node: NodeId) -> Result<&[usize], Error> {
        self.require_node(node)?;
        let Outgoing { edges, starts } = self.outgoing.get_or_init(|| self.index_edges());
        Ok(&edges[starts[node.index()]..starts[node.index() + 1]])
    }

    /// Sorts the edges' indices by source node, with a stable counting sort.
    fn index_edges(&self) -> Outgoing {
        let mut starts = vec![0; self.nodes.len() + 1];
        for edge in &self.edges {
            starts[edge.from.index()] += 1;
        }
        for node in 1..starts.len() {
            starts[node] += starts[node - 1];
        }
        let mut edges = vec![0; self.edges.len()];
        for (index, edge) in self.edges.iter().enumerate().rev() {
            starts[edge.from.index()] -= 1;
            edges[starts[edge.from.index()]] = index;
        }
        Outgoing { edges, starts }
    }

    /// The default first and last node of a route.
    pub fn endpoints(&self) -> (Option<NodeId>, Option<NodeId>) {
        self.endpoints
    }

    /// The description, with one plain space between its words.
    pub fn description(&self) -> Option<&str> {
        self.description.as_deref()
    }

    /// What is odd about the file.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

impl<'b> PartialEq<Map<'b>> for Map<'_> {
    fn eq(&self, other: &Map<'b>) -> bool {
        self.endpoints == other.endpoints
            && self.description == other.description
            && self.nodes().eq(other.nodes())
            && self.edges().eq(other.edges())
    }
}

impl Eq for Map<'_> {}

impl fmt::Debug for Map<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let nodes: Vec<_> = self.nodes().map(|(_, name)| name).collect();
        let edges: Vec<_> = self.edges().collect();
        f.debug_struct("Map")
            .field("nodes", &nodes)
            .field("edges", &edges)
            .field("endpoints", &self.endpoints)
            .field("description", &self.description)
            .finish_non_exhaustive()
    }
}
