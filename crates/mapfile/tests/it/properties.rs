use mapfile::{Edge, Kind, Map, NodeId, Version, Warning};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::support::*;

/// Many of these look like numbers, keywords or each other.
const NAME: &str =
    "[1-3]|00|-1|NV|None|v3|SP|F|e[1-3]|[a-cé𝄞\u{1}\u{1A}\u{7F}#\"]{1,12}|x{100,128}";

/// Maps that both kinds can hold: their edges are named, not parallel, and in row order.
fn maps() -> impl Strategy<Value = Map<'static>> {
    let edges = prop::collection::btree_map(0..144usize, (NAME, -i32::MAX..=i32::MAX), 0..60);
    let parts = (
        prop::collection::btree_set(NAME, 0..12),
        edges,
        any::<[Option<Index>; 2]>(),
    );
    (parts, "[ 0a-cé\u{1A}]{0,12}").prop_map(|((names, edges, endpoints), description)| {
        let mut map = Map::new();
        let nodes: Vec<NodeId> = names
            .iter()
            .map(|name| map.add_node(name).unwrap())
            .collect();
        for (cell, (name, weight)) in edges.range(..nodes.len().pow(2)) {
            let edge = Edge::new(
                nodes[cell / nodes.len()],
                nodes[cell % nodes.len()],
                *weight,
            );
            map.add_edge(edge.with_name(name)).unwrap();
        }
        let [first, last] = endpoints.map(|pick| {
            pick.filter(|_| !nodes.is_empty())
                .map(|pick| *pick.get(&nodes))
        });
        map.set_endpoints(first, last).unwrap();
        map.set_description(&description).unwrap();
        map
    })
}

const NODES: [&str; 6] = ["A", "7", "eight888", "eight8889", "sixteen-sixteen-", "é"];

fn edge_lines(weight: &'static str) -> impl Strategy<Value = String> {
    let (node, space) = (select(&NODES[..]), "[ \t]| | | |  |\u{A0}|\u{B}");
    (NAME, space, node.clone(), node, weight)
        .prop_map(|(name, space, from, to, weight)| format!("{name}{space}{from} {to} {weight}"))
}

/// Reads `edges` as they are, and then with a space after each, which the fast path leaves alone.
fn fast_and_slow(edges: &[String], line_end: &str) -> [Result<Map<'static>, String>; 2] {
    ["", " "].map(|margin| {
        let lines: String = edges
            .iter()
            .map(|edge| format!("{edge}{margin}\n"))
            .collect();
        let text = format!("NV\n6\n{}\n{}\n{lines}A 7\n", edges.len(), NODES.join("\n"));
        let text = text.replace('\n', line_end);
        Map::parse(text.as_bytes())
            .map(Map::into_owned)
            .map_err(|error| error.to_string())
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 96,
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn what_is_written_reads_back_at_every_alignment(map in maps()) {
        for kind in [Kind::Nv, Kind::Matrix] {
            let text = write(kind, &map);
            for shift in 0..8 {
                let shifted = " ".repeat(shift) + &text;
                prop_assert_eq!(&parse(&shifted[shift..]), &map);
            }
        }
    }

    #[test]
    fn version_3_reads_back_with_true_flags(mut map in maps()) {
        map.set_version(Version::V3);
        for kind in [Kind::Nv, Kind::Matrix] {
            let text = write(kind, &map);
            let read = parse(&text);
            prop_assert_eq!(&read, &map);
            prop_assert_eq!(&write(kind, &read), &text);
            for warning in read.warnings() {
                let is_about_none = matches!(warning, Warning::Ambiguous { .. });
                prop_assert!(is_about_none && map.node("None").is_some(), "{}", warning);
            }
        }
    }

    #[test]
    fn the_fast_path_reads_what_the_slow_one_does(
        edges in prop::collection::vec(edge_lines("[-+]?1?[0-9]{1,9}"), 30..120),
        line_end in "\n|\r\n",
    ) {
        let [fast, slow] = fast_and_slow(&edges, &line_end);
        prop_assert_eq!(fast.unwrap(), slow.unwrap());
    }

    #[test]
    fn the_fast_path_lets_no_fault_through(
        mut edges in prop::collection::vec(edge_lines("[0-9]"), 40),
        fault in prop_oneof![
            edge_lines("-|--1|1-|1[.:/]5|-?2147483648|[1-9][0-9]{10,20}|1 1|"),
            "(0|x{129}) A A 1|x (0|a|eight88|eight8888|sixteen-sixteen=) A 1",
        ],
        place in 0..20usize,
    ) {
        edges[place] = fault;
        let [fast, slow] = fast_and_slow(&edges, "\n").map(Result::unwrap_err);
        let line = format!("line {},", place + 10);
        prop_assert!(fast.starts_with(&line), "{}", fast);
        prop_assert_eq!(fast, slow);
    }
}
