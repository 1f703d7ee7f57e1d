use mgs::{Csr, Direction};
use petgraph::algo::{page_rank, tarjan_scc};
use petgraph::graph::DiGraph;
use petgraph::visit::{Bfs, EdgeRef, IntoEdgeReferences, Walker};

const EDGES: [(u32, u32); 6] = [(1, 3), (1, 4), (3, 1), (4, 5), (5, 4), (6, 5)];

fn graph() -> Csr {
    Csr::from_edges(6, Direction::Directed, EDGES).unwrap()
}

#[test]
fn edges_keep_their_ends() {
    assert!(
        graph()
            .edge_references()
            .map(|edge| (edge.source(), edge.target()))
            .eq(EDGES)
    );
}

#[test]
fn breadth_first_search() {
    let graph = graph();
    assert_eq!(
        Vec::from_iter(Bfs::new(&graph, 3).iter(&graph)),
        [3, 1, 4, 5]
    );
}

#[test]
fn strongly_connected_components() {
    let mut components = tarjan_scc(&graph());
    components.iter_mut().for_each(|component| component.sort());
    components.sort();
    assert_eq!(components, [vec![1, 3], vec![2], vec![4, 5], vec![6]]);
}

#[test]
fn ranks_are_those_of_petgraphs_own_graph() {
    let own = DiGraph::<(), ()>::from_edges(EDGES.map(|(from, to)| (from - 1, to - 1)));
    assert_eq!(page_rank(&graph(), 0.85f64, 20), page_rank(&own, 0.85, 20));
}
