use mgs::{Direction, Error, Graph, Header, Version};
use rstest::rstest;

use crate::support::*;

/// A triangle with a loop at vertex 3.
const BOTH_ENDED: [u8; 10] = [2, 3, 0, 1, 3, 0, 1, 2, 3, 0];

#[rstest]
#[case::both(&BOTH_ENDED, &[])]
#[case::upward(&[2, 3, 0, 3, 0, 3, 0], &[(2, 1), (3, 1), (3, 2)])]
#[case::downward(&[0, 1, 0, 1, 2, 3, 0], &[(1, 2), (1, 3), (2, 3)])]
#[case::mixed(&[2, 0, 1, 3, 0, 1, 3, 0], &[(1, 3), (3, 2)])]
fn an_edge_counts_once_and_is_written_twice(#[case] body: &[u8], #[case] missing: &[(u64, u64)]) {
    let bytes = first_file([0x10, 0], 3, body);
    let graph = Graph::parse(&bytes).unwrap();
    assert_eq!(graph.edge_count().unwrap(), 4);
    assert_eq!(graph.missing_mirrors().unwrap(), missing);
    assert_eq!(lists_of(&graph).unwrap().concat().len(), 7 - missing.len());

    let csr = graph.to_csr::<u32>().unwrap();
    assert_eq!((csr.edge_count(), csr.offsets()), (4, &[0, 2, 4, 7][..]));
    for header in layouts(3) {
        let header = header.with_direction(Direction::Undirected);
        let mut lists = read(&mgs::write(Vec::new(), &header, &graph).unwrap()).unwrap();
        lists.iter_mut().for_each(|list| list.sort());
        assert_eq!(lists, [vec![2, 3], vec![1, 3], vec![1, 2, 3]], "{header:?}");
    }
}

#[test]
fn the_graph_type_has_its_place_in_each_header() {
    let lists = [vec![2, 3], vec![1, 3], vec![1, 2, 3]];
    let header = Header::new(3).with_direction(Direction::Undirected);
    for (version, bytes) in [
        (Version::V3_0, first_file([0x10, 0], 3, &BOTH_ENDED)),
        (Version::V3_2, later_file(2, [0x42, 0], 3, &BOTH_ENDED)),
    ] {
        assert_eq!(
            write(&header.clone().with_version(version), &lists).unwrap(),
            bytes
        );
        assert_eq!(
            Graph::parse(&bytes).unwrap().header().direction(),
            Direction::Undirected
        );
    }
}

#[test]
fn a_parallel_edge_needs_a_mirror_of_its_own() {
    let bytes = first_file([0x10, 0], 2, &[2, 2, 0, 1, 0]);
    let graph = Graph::parse(&bytes).unwrap();
    assert_eq!(
        (
            graph.edge_count().unwrap(),
            graph.missing_mirrors().unwrap()
        ),
        (2, vec![(2, 1)])
    );
}

#[test]
fn one_ended_lists_are_not_written() {
    for header in layouts(3) {
        // As many entries lead up as down, so counting them is not enough.
        let lists = [vec![2], vec![], vec![1]];
        assert_fails!(
            write(&header.with_direction(Direction::Undirected), &lists),
            Error::OneEnded
        );
    }
}
