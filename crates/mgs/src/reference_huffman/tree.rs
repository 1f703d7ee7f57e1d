//! Builds the reference's Huffman tree from the sorted symbols, and decodes with it.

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
