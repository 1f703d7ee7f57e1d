//! Orders the symbols by count exactly as the reference's quicksort does.
//!
//! That sort is not stable, and the order in which it leaves equal counts decides the codes. So
//! this is the same sort, Lomuto's, with one shortcut that keeps its result: when the pivot is
//! known to be a range's smallest count, nothing lies below it and the scan is skipped. A run of
//! equal counts then takes linear time. What is left of the worst case is bounded by the limits.

use crate::{Error, Limits};

/// Whether the pivot is swapped into its position when the count there is equal to it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LastSwap {
    Always,
    UnlessEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Leaf {
    pub(super) count: u64,
    /// Symbols are counted from 0.
    pub(super) symbol: usize,
}

pub(super) fn order(
    counts: &[u64],
    last_swap: LastSwap,
    limits: Limits,
    input_len: usize,
) -> Result<Vec<Leaf>, Error> {
    let leaves = counts.iter().enumerate();
    let mut leaves: Vec<Leaf> = leaves
        .map(|(symbol, &count)| Leaf { count, symbol })
        .collect();
    let mut scanned = 0;
    // The ranges that are left to sort, each with a lower bound on its counts.
    let mut pending = vec![(0..leaves.len(), 0)];
    while let Some((range, floor)) = pending.pop() {
        if range.len() < 2 {
            continue;
        }
        let last = range.end - 1;
        let pivot = leaves[last].count;
        let mut boundary = range.start;
        if pivot > floor {
            scanned += range.len() as u64;
            limits.check_bytes("sorting the Huffman counts", scanned, input_len)?;
            for index in range.start..last {
                if leaves[index].count < pivot {
                    leaves.swap(boundary, index);
                    boundary += 1;
                }
            }
        }
        if last_swap == LastSwap::Always || leaves[boundary].count != pivot {
            leaves.swap(boundary, last);
        }
        pending.push((boundary + 1..range.end, pivot));
        pending.push((range.start..boundary, floor));
    }
    Ok(leaves)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// Lomuto's quicksort, without the shortcut.
    fn textbook(leaves: &mut [Leaf], last_swap: LastSwap) {
        let Some(last) = leaves.len().checked_sub(1) else {
            return;
        };
        let mut boundary = 0;
        for index in 0..last {
            if leaves[index].count < leaves[last].count {
                leaves.swap(boundary, index);
                boundary += 1;
            }
        }
        if last_swap == LastSwap::Always || leaves[boundary].count != leaves[last].count {
            leaves.swap(boundary, last);
        }
        textbook(&mut leaves[..boundary], last_swap);
        textbook(&mut leaves[boundary + 1..], last_swap);
    }

    proptest! {
        #[test]
        fn the_shortcut_keeps_the_order(counts in prop::collection::vec(0..6u64, 0..80)) {
            for last_swap in [LastSwap::Always, LastSwap::UnlessEqual] {
                let leaves = counts.iter().enumerate();
                let mut expected: Vec<_> =
                    leaves.map(|(symbol, &count)| Leaf { count, symbol }).collect();
                textbook(&mut expected, last_swap);
                prop_assert_eq!(order(&counts, last_swap, Limits::default(), 0).unwrap(), expected);
            }
        }
    }

    #[test]
    fn equal_counts_take_one_scan_and_sorted_ones_meet_the_limit() {
        let limits = Limits::default().with_max_bytes(100_000);
        assert!(order(&[7; 100_000], LastSwap::Always, limits, 0).is_ok());
        let rising: Vec<u64> = (0..1000).collect();
        assert!(matches!(
            order(&rising, LastSwap::Always, limits, 0),
            Err(Error::Limit(_))
        ));
    }
}
