//! The traits that petgraph's traversals need, for a file that stays compressed.

use petgraph::visit;

use super::Visited;
use crate::IndexedGraph;

impl visit::GraphBase for IndexedGraph {
    type NodeId = u64;
    type EdgeId = (u64, u64);
}

impl visit::Visitable for IndexedGraph {
    type Map = Visited;

    fn visit_map(&self) -> Visited {
        Visited(vec![false; self.graph().largest_id as usize])
    }

    fn reset_map(&self, map: &mut Visited) {
        *map = self.visit_map();
    }
}

impl visit::IntoNeighbors for &IndexedGraph {
    type Neighbors = std::vec::IntoIter<u64>;

    fn neighbors(self, vertex: u64) -> Self::Neighbors {
        match IndexedGraph::neighbors(self, vertex) {
            Ok(children) => children.into_iter(),
            Err(error) => panic!("{error}"),
        }
    }
}
