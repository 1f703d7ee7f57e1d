use petgraph::algo::dijkstra;

use crate::support::*;

#[test]
fn petgraph_finds_the_route_between_the_endpoints() {
    let text = with_line(NV, 12, "five C D 3");
    let map = parse(&text);
    let graph = map.to_petgraph();
    assert!(graph.node_weights().eq(&["A", "B", "C", "D"]));
    assert!(graph.edge_weights().copied().eq(map.edges()));

    let (first, last) = map.endpoints();
    let lengths = dijkstra(&graph, first.unwrap().into(), None, |edge| {
        edge.weight().weight()
    });
    assert_eq!(
        lengths[&petgraph::graph::NodeIndex::from(last.unwrap())],
        13
    );
}
