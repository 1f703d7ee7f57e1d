//! Renumbering by bisection.

use mgs::{Csr, Direction, Limits};

use crate::support::*;

const GROUP: usize = 30;
const COUNT: u32 = 3000;

/// Vertices link only within their group, whose ids are scattered.
fn scattered_groups() -> Csr {
    let mut ids: Vec<u32> = (1..=COUNT).collect();
    ids.sort_by_key(|id| id.wrapping_mul(*id).wrapping_mul(0x9E37_79B9));
    let mut edges = Vec::new();
    for group in ids.chunks(GROUP) {
        for (index, &vertex) in group.iter().enumerate() {
            for step in [1, 2, 3, 5, 8, 13, 21] {
                edges.push((vertex, group[(index + step) % GROUP]));
            }
        }
    }
    Csr::from_edges(COUNT.into(), Direction::Directed, edges).unwrap()
}

fn compressed_len(csr: &Csr) -> usize {
    let header = stream_header(csr.vertex_count(), 64);
    mgs::write(Vec::new(), &header, csr).unwrap().len()
}

#[test]
fn bisection_finds_groups_and_keeps_the_edges() {
    let csr = scattered_groups();
    let (ordered, new_ids) = csr.relabel_by_bisection(Limits::default()).unwrap();
    assert!(2 * compressed_len(&ordered) < compressed_len(&csr));

    let mut sorted_ids = new_ids.clone();
    sorted_ids.sort();
    assert!(sorted_ids.into_iter().eq(1..=COUNT));
    let new_id = |id: u32| new_ids[id as usize - 1];
    let mapped = Csr::edges(&csr).map(|(from, to)| (new_id(from), new_id(to)));
    assert_eq!(
        Csr::from_edges(COUNT.into(), Direction::Directed, mapped).unwrap(),
        ordered
    );
}

#[test]
fn the_order_is_the_same_on_any_number_of_threads() {
    let csr = scattered_groups();
    let on = |threads| csr.relabel_by_bisection(Limits::default().with_max_threads(threads));
    let expected = on(1).unwrap();
    for threads in [2, 7] {
        assert_eq!(on(threads).unwrap(), expected);
    }
}

#[test]
fn the_smallest_graphs_have_an_order() {
    for count in 0..5 {
        let csr = Csr::<u64>::from_edges(count, Direction::Undirected, []).unwrap();
        let (ordered, new_ids) = csr.relabel_by_bisection(Limits::default()).unwrap();
        assert_eq!(ordered, csr);
        assert_eq!(new_ids.len() as u64, count);
    }
}
