use mapfile::{Edge, Kind, NodeId};
use rstest::rstest;

use crate::support::*;

#[rstest]
#[case(NV, Kind::Nv)]
#[case(MATRIX, Kind::Matrix)]
fn both_examples_are_the_same_map(#[case] text: &str, #[case] kind: Kind) {
    let (map, [a, b, c, d]) = (parse(text), [0, 1, 2, 3].map(NodeId::new));
    assert_eq!(
        (map.kind(), map.node_count(), map.edge_count()),
        (kind, 4, 5)
    );
    assert_eq!(
        Vec::from_iter(map.nodes()),
        [(a, "A"), (b, "B"), (c, "C"), (d, "D")]
    );
    let edges = [
        ("one", a, b),
        ("two", a, c),
        ("three", b, c),
        ("four", b, d),
        ("five", c, d),
    ]
    .map(|(name, from, to)| Edge::new(from, to, 10).with_name(name));
    assert_eq!(Vec::from_iter(map.edges()), edges);
    assert_eq!(Vec::from_iter(map.edges_from(b).unwrap()), edges[2..4]);
    assert_eq!((map.node("C"), map.node("c")), (Some(c), None));
    assert_eq!(map.endpoints(), (Some(a), Some(d)));
    assert_eq!(map.description(), Some("Simple Example Map"));
    assert_eq!(map.warnings(), []);
}

#[rstest]
fn either_example_is_written_as_either_byte_for_byte(#[values(NV, MATRIX)] text: &str) {
    assert_eq!(write(Kind::Nv, &parse(text)), NV);
    assert_eq!(write(Kind::Matrix, &parse(text)), MATRIX);
}

#[test]
fn nv_has_loops_parallel_edges_and_the_whole_range_of_weights() {
    let map = parse("NV\n2\n3\na\nA\nx a A 2147483647\nx a A -2147483647\ny A A 0\n0 a\n");
    let edges = map
        .edges()
        .map(|edge| (edge.from().index(), edge.to().index(), edge.weight()));
    assert_eq!(
        Vec::from_iter(edges),
        [(0, 1, i32::MAX), (0, 1, -i32::MAX), (1, 1, 0)]
    );
    assert_eq!(map.endpoints(), (None, map.node("a")));
}

#[test]
fn a_connection_is_an_edge_without_weight_or_name() {
    for text in [
        "MATRIX\n2\n1\n0\nA\nB\n0 0\n0 0\n0 0\n1 0\n",
        "MATRIX\n2\n1\n1\nA\nB\n0 0\n0 0\n0 0\n1 0\n0 0\n0 0\n",
    ] {
        let edge = Edge::new(NodeId::new(1), NodeId::new(0), 0);
        assert_eq!(Vec::from_iter(parse(text).edges()), [edge]);
    }
}

#[test]
fn utf_8_is_borrowed_until_the_map_is_made_owned() {
    let text = format!("\u{FEFF}{NV}");
    let map = parse(&text);
    assert!(std::ptr::eq(
        map.name(NodeId::new(0)).unwrap(),
        &text[10..11]
    ));
    let owned = map.into_owned();
    drop(text);
    assert_eq!(owned, parse(NV));
}
