use mapfile::{Edge, Error, Kind, Map, NodeId};
use rstest::rstest;

use crate::support::*;

#[rstest]
#[case("", "a name")]
#[case("0", "0 is reserved")]
#[case("a b", "without white space")]
#[case("a\u{A0}b", "without white space")]
#[case("a\n", "without white space")]
#[case("a\0", "without a NUL")]
#[case(&"é".repeat(129), "at most 128 characters")]
fn a_name_that_would_not_read_back_is_refused(#[case] name: &str, #[case] rule: &str) {
    let (mut map, node) = (parse(NV), NodeId::new(0));
    let edge = Edge::new(node, node, 1).with_name(name);
    for error in [
        map.add_node(name).unwrap_err(),
        map.add_edge(edge).unwrap_err(),
    ] {
        assert!(
            matches!(error, Error::Text { expected, .. } if expected.contains(rule)),
            "{error}"
        );
    }
    assert_eq!(map, parse(NV));
}

#[test]
fn the_other_rules_leave_the_map_as_it_was() {
    let (mut map, known, unknown) = (parse(NV), NodeId::new(3), NodeId::new(4));
    assert_fails!(map.add_node("A"), Error::RepeatedNode { .. });
    assert_fails!(
        map.add_edge(Edge::new(known, unknown, 1)),
        Error::NoSuchNode { .. }
    );
    assert_fails!(
        map.add_edge(Edge::new(unknown, known, 1)),
        Error::NoSuchNode { .. }
    );
    assert_fails!(
        map.add_edge(Edge::new(known, known, i32::MIN)),
        Error::Weight { .. }
    );
    assert_fails!(
        map.set_endpoints(Some(known), Some(unknown)),
        Error::NoSuchNode { .. }
    );
    assert_fails!(map.edges_from(unknown), Error::NoSuchNode { .. });
    for description in [
        "two\nlines",
        "two\rlines",
        &"x".repeat(1025),
        &"x ".repeat(2000),
    ] {
        assert_fails!(map.set_description(description), Error::Text { .. });
    }
    assert_eq!(map, parse(NV));
}

#[test]
fn a_parsed_map_can_grow() {
    let mut map = parse("NV\n1\n1\nA\nx A A 1");
    let a = map.node("A").unwrap();
    assert_eq!(map.edges_from(a).unwrap().len(), 1);
    let b = map.add_node("B").unwrap();
    assert_eq!(map.edges_from(b).unwrap().len(), 0);
    map.add_edge(Edge::new(a, b, -2).with_name("y")).unwrap();
    assert_eq!(map.edges_from(a).unwrap().len(), 2);
    map.set_endpoints(None, Some(b)).unwrap();
    map.set_description(" a\tshort  one ").unwrap();
    assert_eq!(
        write(Kind::Nv, &map),
        "NV\n2\n2\nA\nB\nx A A 1\ny A B -2\n0 B\na short one\n"
    );
}

#[test]
fn names_that_start_alike_stay_apart() {
    let mut map = Map::new();
    let names = Vec::from_iter((0..2000).map(|number| format!("junction{number}")));
    let nodes = Vec::from_iter(names.iter().map(|name| map.add_node(name).ok()));
    assert_eq!(
        Vec::from_iter(names.iter().map(|name| map.node(name))),
        nodes
    );
    assert_eq!((map.node_count(), map.node("junction")), (2000, None));
}
