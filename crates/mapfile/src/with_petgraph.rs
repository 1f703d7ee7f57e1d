//! Conversion to petgraph's graph type, for its algorithms.

use petgraph::graph::{DiGraph, NodeIndex};

use crate::{Edge, Map, NodeId};

impl Map<'_> {
    /// Copies the structure into a petgraph graph that borrows the names. Nodes and edges keep
    /// their indices. Needs the feature `petgraph`.
    pub fn to_petgraph(&self) -> DiGraph<&str, Edge<'_>> {
        let mut graph = DiGraph::with_capacity(self.nodes().len(), self.edges().len());
        for (_, name) in self.nodes() {
            graph.add_node(name);
        }
        for edge in self.edges() {
            graph.add_edge(edge.from().into(), edge.to().into(), edge);
        }
        graph
    }
}

impl From<NodeId> for NodeIndex {
    fn from(node: NodeId) -> Self {
        Self::new(node.index())
    }
}

/// ```
/// use mapfile::{Map, NodeId};
///
/// let map = Map::parse(b"NV\n2\n1\nhome\nwork\ntram home work 25\n")?;
/// let graph = map.to_petgraph();
/// let next = graph.neighbors(NodeId::new(0).into()).next().unwrap();
/// assert_eq!(map.name(next.into())?, "work");
/// # Ok::<(), mapfile::Error>(())
/// ```
impl From<NodeIndex> for NodeId {
    fn from(index: NodeIndex) -> Self {
        Self::new(index.index() as u32)
    }
}
