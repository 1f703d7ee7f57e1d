use mgs::petgraph::View;
use mgs::{Csr, Direction};
use petgraph::Direction::{Incoming, Outgoing};
use petgraph::EdgeType;
use petgraph::algo::{self, page_rank, tarjan_scc};
use petgraph::graph::{DiGraph, Graph};
use petgraph::visit::{
    Bfs, EdgeCount, EdgeRef, IntoEdgeReferences, IntoEdges, IntoEdgesDirected,
    IntoNeighborsDirected, IntoNodeIdentifiers, NodeIndexable, Walker,
};
use proptest::prelude::*;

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

#[test]
fn the_edges_of_a_vertex_are_still_a_method() {
    assert!(graph().edges(1).map(|edge| edge.target()).eq([3, 4]));
}

#[test]
#[should_panic(expected = "no vertex 0; MGS ids start at 1")]
fn vertex_0_is_named_as_the_cause() {
    Bfs::new(&graph(), 0);
}

/// A graph's vertex count, and edges between vertices counted from 0.
fn edge_lists() -> impl Strategy<Value = (u32, Vec<(u32, u32)>)> {
    (1..12u32).prop_flat_map(|count| {
        (
            Just(count),
            prop::collection::vec((0..count, 0..count), 0..20),
        )
    })
}

fn both<Ty: EdgeType>(
    count: u32,
    edges: &[(u32, u32)],
    direction: Direction,
) -> (Csr, Graph<(), (), Ty>) {
    let from_one = edges.iter().map(|&(from, to)| (from + 1, to + 1));
    let mut own = Graph::default();
    for _ in 0..count {
        own.add_node(());
    }
    own.extend_with_edges(edges);
    (
        Csr::from_edges(count.into(), direction, from_one).unwrap(),
        own,
    )
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort();
    items
}

/// What algorithms find, by node index, in a form that does not depend on the order of the edges.
macro_rules! findings {
    ($graph:expr, $($name:ident)+) => {{
        let graph = $graph;
        vec![$((stringify!($name), format!("{:?}", findings!(@$name graph)))),+]
    }};
    (@edges $g:ident) => {
        Vec::from_iter($g.node_identifiers().flat_map(|node| [Outgoing, Incoming].map(|direction| {
            let edges = $g.edges_directed(node, direction);
            let ends = sorted(edges.map(|edge| ($g.to_index(edge.source()), $g.to_index(edge.target()))));
            (ends, sorted($g.neighbors_directed(node, direction).map(|other| $g.to_index(other))))
        })))
    };
    (@count $g:ident) => { ($g.edge_count(), $g.edge_references().count()) };
    (@dijkstra $g:ident) => {
        sorted(algo::dijkstra($g, $g.from_index(0), None, |_| 1).into_iter().map(|(node, cost)| ($g.to_index(node), cost)))
    };
    (@floyd_warshall $g:ident) => {
        sorted(algo::floyd_warshall($g, |_| 1).unwrap().into_iter().map(|((a, b), cost)| ($g.to_index(a), $g.to_index(b), cost)))
    };
    (@tarjan $g:ident) => { findings!(@sets $g, algo::tarjan_scc($g)) };
    (@kosaraju $g:ident) => { findings!(@sets $g, algo::kosaraju_scc($g)) };
    (@cliques $g:ident) => { findings!(@sets $g, algo::maximal_cliques($g)) };
    (@sets $g:ident, $sets:expr) => {
        sorted($sets.into_iter().map(|set| sorted(set.into_iter().map(|node| $g.to_index(node)))))
    };
    (@toposort $g:ident) => {
        algo::toposort($g, None).ok().map(|order| {
            let position = |node| order.iter().position(|&other| other == node);
            $g.edge_references().all(|edge| position(edge.source()) < position(edge.target()))
        })
    };
    (@dominators $g:ident) => {{
        let dominators = algo::dominators::simple_fast($g, $g.from_index(0));
        Vec::from_iter($g.node_identifiers().map(|node| dominators.immediate_dominator(node).map(|other| $g.to_index(other))))
    }};
    (@cyclic_directed $g:ident) => { algo::is_cyclic_directed($g) };
    (@cyclic_undirected $g:ident) => { algo::is_cyclic_undirected($g) };
    (@components $g:ident) => { algo::connected_components($g) };
    (@bipartite $g:ident) => { algo::is_bipartite_undirected($g, $g.from_index(0)) };
    (@spanning_tree $g:ident) => { algo::min_spanning_tree($g).count() };
    (@matching $g:ident) => { algo::maximum_matching($g).len() };
    (@bridges $g:ident) => {
        sorted(algo::bridges($g).map(|edge| sorted([edge.source(), edge.target()].map(|node| $g.to_index(node)))))
    };
    (@cut_vertices $g:ident) => {
        sorted(algo::articulation_points::articulation_points($g).into_iter().map(|node| $g.to_index(node)))
    };
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..Default::default() })]

    #[test]
    fn directed_findings_are_those_on_petgraphs_own_graph((count, edges) in edge_lists()) {
        let (csr, own) = both::<petgraph::Directed>(count, &edges, Direction::Directed);
        let view = View::directed(&csr).unwrap();
        macro_rules! of_view {
            ($graph:expr) => { findings!($graph, edges count dijkstra floyd_warshall tarjan kosaraju toposort dominators cyclic_directed components) };
        }
        prop_assert_eq!(of_view!(&view), of_view!(&own));
        macro_rules! of_csr {
            ($graph:expr) => { findings!($graph, dijkstra floyd_warshall tarjan dominators cyclic_directed components spanning_tree) };
        }
        prop_assert_eq!(of_csr!(&csr), of_csr!(&own));
    }

    #[test]
    fn undirected_findings_are_those_on_petgraphs_own_graph(
        (count, edges) in edge_lists(),
        direction in prop::sample::select(&[Direction::Directed, Direction::Undirected][..]),
    ) {
        macro_rules! of_any {
            ($graph:expr) => { findings!($graph, edges count dijkstra floyd_warshall kosaraju cyclic_undirected components bipartite spanning_tree matching) };
        }
        let (csr, own) = both::<petgraph::Undirected>(count, &edges, direction);
        prop_assert_eq!(of_any!(&View::undirected(&csr).unwrap()), of_any!(&own));

        // These algorithms take a graph without loops or parallel edges.
        macro_rules! of_simple {
            ($graph:expr) => { findings!($graph, bridges cut_vertices cliques) };
        }
        let mut edges = sorted(edges.into_iter().filter(|(from, to)| from > to));
        edges.dedup();
        let (csr, own) = both::<petgraph::Undirected>(count, &edges, direction);
        prop_assert_eq!(of_simple!(&View::undirected(&csr).unwrap()), of_simple!(&own));
    }
}
