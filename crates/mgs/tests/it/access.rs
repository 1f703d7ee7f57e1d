use mgs::{Csr, Direction, Error, Graph, Index};

use crate::support::*;

#[test]
fn the_index_reaches_every_list_of_every_layout() {
    let lists = [vec![], vec![1, 4], vec![2], vec![], vec![]];
    for header in layouts(5) {
        let bytes = write(&header, &lists).unwrap();
        let index = Graph::parse(&bytes).unwrap().index().unwrap();
        for (vertex, list) in (1..).zip(&lists) {
            assert_eq!(
                &Vec::from_iter(index.neighbors(vertex).unwrap().iter()),
                list
            );
        }
        assert_fails!(
            index.neighbors(0),
            Error::NoSuchVertex {
                vertex: 0,
                largest: 5
            }
        );
        assert_fails!(
            index.degree(6),
            Error::NoSuchVertex {
                vertex: 6,
                largest: 5
            }
        );
    }
}

#[test]
fn plain_ids_are_borrowed() {
    let bytes = first_file([0, 0], 300, &[1, 44, 0, 7, 0, 0]);
    let graph = Graph::parse(&bytes).unwrap();
    let ids = graph.ids().unwrap();
    assert_eq!((ids.len(), ids.get(0), ids.get(3)), (3, Some(300), None));
    assert_eq!(ids.slice(1..2).unwrap().as_bytes(), [0, 7]);
    let mut decoded = [9u32; 3];
    ids.copy_to_slice(&mut decoded).unwrap();
    assert_eq!(decoded, [300, 7, 0]);
    assert!(std::ptr::eq(
        graph.index().unwrap().neighbors(1).unwrap().as_bytes(),
        &bytes[12..16]
    ));
}

#[test]
fn unsorted_edges_become_lists() {
    let edges = [(3, 1), (1, 3), (2, 2), (1, 2)];
    let directed = Csr::<u32>::from_edges(4, Direction::Directed, edges).unwrap();
    assert_eq!(
        directed.into_parts(),
        (vec![0, 2, 3, 4, 4], vec![3, 2, 2, 1])
    );
    let undirected = Csr::<u32>::from_edges(3, Direction::Undirected, edges).unwrap();
    assert_eq!(
        (undirected.edge_count(), undirected.targets()),
        (4, &[3, 3, 2, 2, 1, 1, 1][..])
    );

    let build = |count, edge| Csr::<u32>::from_edges(count, Direction::Directed, [edge]);
    assert_fails!(
        build(2, (0, 1)),
        Error::NoSuchVertex {
            vertex: 0,
            largest: 2
        }
    );
    assert_fails!(
        build(2, (1, 3)),
        Error::NoSuchVertex {
            vertex: 3,
            largest: 2
        }
    );
    assert_fails!(build(1 << 32, (1, 1)), Error::TooWide { bytes: 4, .. });
}

#[test]
fn relabelling_moves_the_empty_lists_to_the_end() {
    let edges = [(2, 1), (3, 1), (3, 4), (4, 2)];
    let csr = Csr::<u32>::from_edges(4, Direction::Directed, edges).unwrap();
    let (relabelled, new_ids) = csr.relabel_by_degree();
    assert_eq!(new_ids, [4, 2, 1, 3]);
    let header = relabelled.header().with_trailing_terminators(false);
    assert_eq!(
        mgs::write(Vec::new(), &header, &relabelled).unwrap()[12..],
        [4, 3, 0, 4, 0, 2, 0]
    );
}

#[test]
fn views_can_be_shared_between_threads() {
    const fn is_shareable<T: Send + Sync + std::fmt::Debug>() {}
    is_shareable::<(Graph<'_>, Index<'_>, mgs::Lists<'_>, Csr, Error)>();
    let bytes = first_file([0, 0], 2, &[2, 0]);
    let graph = Graph::parse(&bytes).unwrap();
    let edges = std::thread::scope(|scope| scope.spawn(|| graph.edge_count()).join().unwrap());
    assert_eq!(edges.unwrap(), 1);
}

#[test]
fn the_compact_index_cuts_long_chains_of_copies() {
    // Each record copies all of the list before it.
    let chain = "0 #1 0 00 0 ".repeat(199);
    let stream = format!("0000 10 1 #1 1 #6 1 #193 0 {chain}");
    let bytes = later_file(2, [0x06, 0x50], 200, &bits(&stream));
    let index = Graph::parse(&bytes).unwrap().compact_index().unwrap();
    let mut reader = index.reader::<u32>().unwrap();
    for vertex in (1..=200).rev() {
        assert_eq!(reader.neighbors(vertex).unwrap(), [1, 7, 200]);
    }
    for vertex in [0, 201] {
        assert_fails!(reader.neighbors(vertex), Error::NoSuchVertex { .. });
    }
}

#[test]
fn the_compact_index_holds_more_ids_than_the_stream_has_bits() {
    let all: Vec<u64> = (1..=1000).collect();
    let bytes = write(&stream_header(1000, 4), &vec![all.clone(); 1000]).unwrap();
    assert!(bytes.len() < 4096, "offsets into this file take two bytes");
    assert!(read(&bytes).unwrap().iter().all(|list| *list == all));
}

#[test]
fn a_csr_is_transposed_and_loses_its_repeats() {
    let mut csr = Csr::<u32>::from_parts(
        vec![0, 4, 4, 6],
        vec![3, 1, 3, 2, 3, 3],
        Direction::Directed,
    )
    .unwrap();
    assert_eq!(
        csr.transpose().unwrap().into_parts(),
        (vec![0, 1, 2, 6], vec![1, 1, 1, 1, 3, 3])
    );
    csr.dedup();
    assert!(Csr::edges(&csr).eq([(1, 1), (1, 2), (1, 3), (3, 3)]));
    let undirected = Csr::<u32>::from_edges(3, Direction::Undirected, [(3, 1), (2, 2)]).unwrap();
    assert!(Csr::edges(&undirected).eq([(1, 3), (2, 2)]));
}

#[test]
fn parts_that_are_no_csr_are_refused() {
    let build = |offsets: &[usize], targets: &[u32], direction| {
        Csr::from_parts(offsets.to_vec(), targets.to_vec(), direction)
    };
    for offsets in [&[][..], &[1, 1], &[0, 2, 1], &[0, 0]] {
        assert_fails!(
            build(offsets, &[1], Direction::Directed),
            Error::Offsets { targets: 1 }
        );
    }
    for target in [0, 2] {
        assert_fails!(
            build(&[0, 1], &[target], Direction::Directed),
            Error::NoSuchVertex { .. }
        );
    }
    assert_fails!(
        build(&[0, 1, 1], &[2], Direction::Undirected),
        Error::OneEnded
    );
}
