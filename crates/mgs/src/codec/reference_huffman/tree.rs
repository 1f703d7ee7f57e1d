//! Builds Adjacently.jl's Huffman tree from the sorted symbols, and decodes with it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::sort::Leaf;
use crate::IdWidth;

/// The codes of a file. They fill each byte from its least significant end.
pub(super) struct Codes<'a> {
    bytes: &'a [u8],
    position: u64,
    end: u64,
}

impl<'a> Codes<'a> {
    /// `None` unless `data` ends with `p` zero bits, 1 to 8, and then the byte `FF >> p`.
    pub(super) fn new(data: &'a [u8]) -> Option<Self> {
        let (&closing, bytes) = data.split_last()?;
        let padding = closing.leading_zeros();
        let is_padded = bytes.last()?.leading_zeros() >= padding;
        if padding == 0 || closing != 0xFFu8.unbounded_shr(padding) || !is_padded {
            return None;
        }
        Some(Self {
            bytes,
            position: 0,
            end: bytes.len() as u64 * 8 - u64::from(padding),
        })
    }

    fn next_branch(&mut self) -> Option<usize> {
        if self.position == self.end {
            return None;
        }
        let bit = self.bytes[(self.position / 8) as usize] >> (self.position % 8) & 1;
        self.position += 1;
        Some(bit.into())
    }

    pub(super) fn bits_left(&self) -> u64 {
        self.end - self.position
    }

    pub(super) fn byte_offset(&self) -> u64 {
        self.position / 8
    }
}

/// Nodes below `symbol_count` are symbols, and the others are joins in order of creation.
pub(super) struct Tree {
    symbol_count: usize,
    joins: Vec<[usize; 2]>,
}

impl Tree {
    /// The writer added weights in its id type, so sums wrap at `width`.
    pub(super) fn new(leaves: &[Leaf], width: IdWidth) -> Self {
        let symbol_count = leaves.len();
        let mut queues = Queues {
            leaves,
            joins: BinaryHeap::new(),
        };
        let mut joins = Vec::with_capacity(symbol_count);
        while let Some(first) = queues.take_lightest()
            && let Some(second) = queues.take_lightest()
        {
            let weight = first.weight.wrapping_add(second.weight) & width.largest();
            let node = symbol_count + joins.len();
            queues.joins.push((Reverse(weight), node));
            joins.push([first.node, second.node]);
        }
        Self {
            symbol_count,
            joins,
        }
    }

    /// The tree under a 3.2 header. `keys` are the symbols in the order of the writer's table, where
    /// vertex `v` is `v` and the terminator is 0. `counts` has the terminator last.
    pub(super) fn of_table_order(keys: &[u64], counts: &[u64], width: IdWidth) -> Self {
        let symbol_count = keys.len();
        let symbol_of = |key: u64| {
            key.checked_sub(1)
                .map_or(symbol_count - 1, |index| index as usize)
        };
        // Symbols and joins are numbered in one sequence, and the lower number wins a tie.
        let mut queue = BinaryHeap::new();
        for (number, &key) in keys.iter().enumerate() {
            queue.push(Reverse((counts[symbol_of(key)], number)));
        }
        let mut joins = Vec::with_capacity(symbol_count);
        while let Some(Reverse(first)) = queue.pop()
            && let Some(Reverse(second)) = queue.pop()
        {
            // A join counts as key 0.
            let rank =
                |(weight, number): (u64, usize)| (weight, keys.get(number).copied().unwrap_or(0));
            let branches = if rank(first) < rank(second) {
                [first, second]
            } else {
                [second, first]
            };
            let weight = first.0.wrapping_add(second.0) & width.largest();
            queue.push(Reverse((weight, symbol_count + joins.len())));
            joins.push(
                branches.map(|(_, number)| keys.get(number).map_or(number, |&key| symbol_of(key))),
            );
        }
        Self {
            symbol_count,
            joins,
        }
    }

    /// The next symbol, from 0. `None` if the codes end first.
    pub(super) fn decode(&self, codes: &mut Codes<'_>) -> Option<usize> {
        let mut branches = self.joins.last()?;
        loop {
            let node = branches[codes.next_branch()?];
            match node.checked_sub(self.symbol_count) {
                Some(join) => branches = &self.joins[join],
                None => return Some(node),
            }
        }
    }
}

struct Subtree {
    weight: u64,
    node: usize,
}

/// What is still to be joined. Both queues rise, so of two that are taken in a row the first is
/// never the heavier.
struct Queues<'a> {
    leaves: &'a [Leaf],
    /// Among equal weights, the newest join comes first.
    joins: BinaryHeap<(Reverse<u64>, usize)>,
}

impl Queues<'_> {
    /// On a tie, the symbol is taken before the join.
    fn take_lightest(&mut self) -> Option<Subtree> {
        if let Some((leaf, rest)) = self.leaves.split_first()
            && self
                .joins
                .peek()
                .is_none_or(|&(Reverse(weight), _)| leaf.count <= weight)
        {
            self.leaves = rest;
            return Some(Subtree {
                weight: leaf.count,
                node: leaf.symbol,
            });
        }
        let (Reverse(weight), node) = self.joins.pop()?;
        Some(Subtree { weight, node })
    }
}
