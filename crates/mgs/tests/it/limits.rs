use mgs::{Error, Graph, Limits, Version};

use crate::support::*;

const MOST_VERTICES: u64 = (1 << 40) - 1;

#[test]
fn implied_vertices_are_counted_but_not_allocated() {
    for graph_type in [0x00, 0x10] {
        let bytes = first_file([graph_type, 0], MOST_VERTICES, &[]);
        let graph = Graph::parse(&bytes).unwrap();
        assert_eq!(
            (graph.vertex_count(), graph.edge_count().unwrap()),
            (MOST_VERTICES, 0)
        );
        assert_fails!(graph.index(), Error::Limit(_));
        assert_fails!(graph.to_csr::<u64>(), Error::Limit(_));
        for header in layouts(MOST_VERTICES) {
            assert_fails!(mgs::write(Vec::new(), &header, &graph), Error::Limit(_));
        }
    }
}

#[test]
fn a_walk_stops_at_the_limit_and_says_how_to_raise_it() {
    let bytes = first_file([0, 0], 100, &[]);
    let walk = |limit| {
        lists_of(&Graph::parse_with(&bytes, Limits::default().with_max_bytes(limit)).unwrap())
    };
    assert_eq!(walk(800).unwrap().len(), 100);
    let message = walk(799).unwrap_err().to_string();
    assert!(
        message.contains("implied vertices") && message.contains("Limits::with_max_bytes"),
        "{message}"
    );
}

#[test]
fn a_command_stream_bomb_is_refused() {
    // In 35 kB, each of 40,000 vertices has them all as children.
    let records = format!(
        "0000 1100 #2 #1 #39999 #1 {}",
        "0 11 0 00 0 ".repeat(39_999)
    );
    let bytes = later_file(2, [0x06, 0x60], 40_000, &bits(&records));
    assert_fails!(Graph::parse(&bytes).unwrap().validate(), Error::Limit(_));

    let graph = Graph::parse_with(&bytes, Limits::default().with_max_bytes(1 << 20)).unwrap();
    assert_fails!(graph.index(), Error::Limit(_));
    assert_fails!(graph.to_csr::<u32>(), Error::Limit(_));
}

#[test]
fn other_layouts_hold_the_count_against_the_length() {
    for bytes in [
        first_file([0x00, 0x10], MOST_VERTICES, &[0; 10]),
        first_file(
            [0x01, 0x01],
            MOST_VERTICES,
            &[&b"HUF1"[..], &[0xFF; 30]].concat(),
        ),
        later_file(2, [0x06, 0x60], MOST_VERTICES, &[0; 10]),
    ] {
        assert_fails!(Graph::parse(&bytes), Error::Truncated { .. });
    }
}

#[test]
fn a_huge_version_1_id_costs_nothing_until_the_gaps_are_filled() {
    let index = [u64::MAX, 1].map(u64::to_be_bytes).concat();
    let graph = parse_pair(&index, &[], Some(Version::V1), None);
    let graph = graph.unwrap();
    assert_eq!(graph.index().unwrap().degree(u64::MAX).unwrap(), 0);
    assert_fails!(graph.to_csr::<u64>(), Error::Limit(_));
}
