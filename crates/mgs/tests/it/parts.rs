//! Walks in parts, and the bytes of a part.

use mgs::{Error, Graph, Header, Part};

use crate::support::*;

/// Each list is much like the one before, so that copies cross every boundary.
fn similar_lists(count: u64) -> Lists {
    let list = |vertex: u64| {
        (vertex..vertex + 90)
            .filter(|id| id % 3 == 0 && *id <= count)
            .collect()
    };
    (1..=count).map(list).collect()
}

#[test]
fn parts_have_about_equal_work() {
    let lists = similar_lists(5000);
    for header in layouts(5000) {
        let bytes = write(&header, &lists).unwrap();
        let parts = Graph::parse(&bytes).unwrap().split(4).unwrap();
        if header.version() == mgs::Version::V3_3 && header.chunk_len().is_none() {
            assert_eq!(parts.len(), 1);
            continue;
        }
        assert_eq!(parts.len(), 4);
        for part in parts {
            assert!((1150..1350).contains(&part.vertices().count()), "{part:?}");
        }
    }
}

#[test]
fn any_count_gives_at_least_one_part() {
    for lists in [vec![], triangle()] {
        for header in layouts(lists.len() as u64) {
            let bytes = write(&header, &lists).unwrap();
            let graph = Graph::parse(&bytes).unwrap();
            for count in [0, 1, usize::MAX] {
                assert_eq!(lists_by_parts(&graph, count).unwrap(), lists);
            }
        }
    }
}

#[test]
fn implied_vertices_are_split_without_being_walked() {
    let count = (1 << 40) - 1;
    let bytes = first_file([0, 0], count, &[0, 0, 0, 0, 9, 0, 0, 0, 0, 0]);
    let parts = Graph::parse(&bytes).unwrap().split(8).unwrap();
    assert_eq!(parts.len(), 1);
    assert_eq!(parts[0].vertices(), 1..count + 1);
}

#[test]
fn a_part_is_its_numbers_in_the_fibonacci_code() {
    let bytes = first_file([0, 0], 3, &[2, 3, 0, 3, 0, 0]);
    let graph = Graph::parse(&bytes).unwrap();
    // 18 bytes and 3 vertices; from 1 list with 2 entries, to 2 lists with 3; no window.
    let spelled = bits("#19 #4  #2 #3 #1 #1  #3 #4 #1 #1  #1");
    let spelled = [b"MGP1", &spelled[..]].concat();
    let part = Part::from_bytes(&spelled).unwrap();
    assert_eq!(part.to_bytes(), spelled);
    let mut lists = graph.lists_in::<u32>(&part).unwrap();
    assert_eq!(lists.next_list().unwrap(), Some((2, &[3][..])));
    assert_eq!(lists.next_list().unwrap(), None);
}

#[test]
fn a_part_of_another_file_is_refused() {
    let bytes = write(&Header::new(3), &triangle()).unwrap();
    let part = Graph::parse(&bytes).unwrap().split(1).unwrap().remove(0);
    let other = write(&Header::new(3), &[vec![1], vec![], vec![]]).unwrap();
    assert_fails!(
        Graph::parse(&other).unwrap().lists_in::<u32>(&part),
        Error::ForeignPart
    );
}

#[test]
fn a_damaged_part_gives_vertices_or_an_error() {
    let lists = similar_lists(40);
    for header in layouts(40) {
        let bytes = write(&header, &lists).unwrap();
        let graph = Graph::parse(&bytes).unwrap();
        let whole = graph.split(3).unwrap().pop().unwrap().to_bytes();
        for len in 0..whole.len() {
            assert_fails!(Part::from_bytes(&whole[..len]), Error::ForeignPart);
        }
        for bit in 0..whole.len() * 8 {
            let mut damaged = whole.clone();
            damaged[bit / 8] ^= 1 << (bit % 8);
            let walk = Part::from_bytes(&damaged).and_then(|part| graph.lists_in::<u32>(&part));
            let Ok(mut walk) = walk else { continue };
            while let Ok(Some((vertex, children))) = walk.next_list() {
                assert!(
                    children
                        .iter()
                        .chain([&vertex])
                        .all(|id| (1..=40).contains(id))
                );
            }
        }
    }
}
