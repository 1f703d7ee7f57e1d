//! Recursive bisection: swaps vertices between two halves until those that share terms are
//! together, and then does the same within each half.
//!
//! A term that `d` of a half's `n` vertices have costs about `d * log2(n / (d + 1))` bits in gaps.
//! Each round finds what every vertex would save by changing sides, and swaps the best pairs.

use std::sync::LazyLock;

use gridfiles_io::support::for_each_parallel;

use super::terms::Terms;
use crate::Limits;

const MOST_ROUNDS: u16 = 32;
/// Each round asks this many more bits of a swap, which stops pairs from going back and forth.
const COOLING: f32 = 0.2;
/// Fewer vertices than this are not worth a thread.
const THREAD_VERTICES: usize = 1024;

/// Some vertices in two halves, by their indices in `Terms`.
pub(super) struct Halves {
    members: [Vec<usize>; 2],
    terms: [Terms; 2],
}

/// What the `count`th vertex of a half to have a term saves on it, in bits.
fn saving(count: u32) -> f32 {
    static SMALL: LazyLock<Vec<f32>> = LazyLock::new(|| (0..4096).map(compute).collect());
    fn compute(count: u32) -> f32 {
        let total = |count: f64| count * (count + 1.0).log2();
        (total(count.into()) - total(f64::from(count.max(1) - 1))) as f32
    }
    match SMALL.get(count as usize) {
        Some(&saving) => saving,
        None => compute(count),
    }
}

impl Halves {
    pub(super) fn new(terms: &Terms) -> Self {
        let len = terms.vertex_count();
        let mut members: [Vec<usize>; 2] = [(0..len / 2).collect(), (len / 2..len).collect()];
        // For each term, how many vertices of each half have it.
        let mut counts = vec![[0; 2]; terms.term_count];
        for (side, half) in members.iter().enumerate() {
            for &index in half {
                for &term in terms.of_vertex(index) {
                    counts[term as usize][side] += 1;
                }
            }
        }
        for round in 0..MOST_ROUNDS {
            if !swap_best(&mut members, &mut counts, terms, COOLING * f32::from(round)) {
                break;
            }
        }
        let select = |side: usize| terms.select(&members[side], counts.iter().map(|c| c[side]));
        let terms = [select(0), select(1)];
        Self { members, terms }
    }
}

/// One round. Returns whether any pair saved more than `threshold`.
fn swap_best(
    members: &mut [Vec<usize>; 2],
    counts: &mut [[u32; 2]],
    terms: &Terms,
    threshold: f32,
) -> bool {
    let gains = [0, 1].map(|side| rank_by_gain(&mut members[side], side, counts, terms));
    let pairs = gains[0].iter().zip(&gains[1]);
    let swaps = pairs
        .take_while(|&(left, right)| left + right > threshold)
        .count();
    let [left, right] = members;
    left[..swaps].swap_with_slice(&mut right[..swaps]);
    for (side, half) in members.iter().enumerate() {
        for &index in &half[..swaps] {
            for &term in terms.of_vertex(index) {
                counts[term as usize][side] += 1;
                counts[term as usize][1 - side] -= 1;
            }
        }
    }
    swaps > 0
}

/// Sorts a half by what each vertex would gain on the other side, the most first. Returns the gains.
fn rank_by_gain(half: &mut [usize], side: usize, counts: &[[u32; 2]], terms: &Terms) -> Vec<f32> {
    let term_gain = |count: &[u32; 2]| saving(count[1 - side] + 1) - saving(count[side]);
    let term_gains: Vec<f32> = counts.iter().map(term_gain).collect();
    let mut ranked = Vec::with_capacity(half.len());
    for &index in &*half {
        let own = terms.of_vertex(index).iter();
        let gain: f32 = own.map(|&term| term_gains[term as usize]).sum();
        ranked.push((gain, index));
    }
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    for (slot, &(_, index)) in half.iter_mut().zip(&ranked) {
        *slot = index;
    }
    ranked.into_iter().map(|(gain, _)| gain).collect()
}

/// Puts `vertices` into their `halves`, and arranges each of those.
pub(super) fn arrange(vertices: &mut [usize], halves: Halves, threads: usize) {
    let Halves { members, terms } = halves;
    let arranged: Vec<usize> = members
        .iter()
        .flatten()
        .map(|&index| vertices[index])
        .collect();
    vertices.copy_from_slice(&arranged);
    let (left, right) = vertices.split_at_mut(members[0].len());
    drop((arranged, members));
    let [left_terms, right_terms] = terms;
    // Each half takes a share of the threads, for its own halves.
    let threads = if left.len() < THREAD_VERTICES {
        1
    } else {
        threads
    };
    let limits = Limits::default().with_max_threads(threads);
    let jobs = [(left, left_terms), (right, right_terms)];
    for_each_parallel(jobs.into_iter(), limits, |(vertices, terms)| {
        if vertices.len() > 2 && terms.term_count > 0 {
            let halves = Halves::new(&terms);
            drop(terms);
            arrange(vertices, halves, (threads / 2).max(1));
        }
    });
}
