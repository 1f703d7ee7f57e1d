//! An undirected edge may be listed from one of its ends or from both.

use std::hash::BuildHasher;

use foldhash::quality::RandomState;

use crate::error::out_of_memory;
use crate::{Direction, Error, Graph};

/// Tells in constant memory whether every entry has its mirror image: the two cancel in a sum of
/// hashes. The hash is keyed at random, so a wrong "yes" has a chance of about 2^-64.
#[derive(Debug, Default)]
pub(crate) struct Balance {
    hasher: RandomState,
    sum: u64,
    upward: u64,
    downward: u64,
    loops: u64,
}

impl Balance {
    pub(crate) fn add(&mut self, vertex: u64, child: u64) {
        let hash = self.hasher.hash_one((vertex.min(child), vertex.max(child)));
        match vertex.cmp(&child) {
            std::cmp::Ordering::Less => {
                (self.sum, self.upward) = (self.sum.wrapping_add(hash), self.upward + 1)
            }
            std::cmp::Ordering::Equal => self.loops += 1,
            std::cmp::Ordering::Greater => {
                (self.sum, self.downward) = (self.sum.wrapping_sub(hash), self.downward + 1)
            }
        }
    }

    pub(crate) fn is_mirrored(&self) -> bool {
        self.sum == 0 && self.upward == self.downward
    }
}

impl Graph<'_> {
    /// The entries that an undirected graph lacks to list each edge from both ends, sorted, as
    /// vertex and child. A directed graph lacks none.
    ///
    /// Finding that there are none takes a pass; otherwise it takes 24 bytes of memory an entry.
    pub fn missing_mirrors(&self) -> Result<Vec<(u64, u64)>, Error> {
        if self.header.direction() == Direction::Directed || self.balance()?.is_mirrored() {
            return Ok(Vec::new());
        }
        let mut entries = Vec::new();
        entries
            .try_reserve_exact(self.entry_count()?.try_into().unwrap_or(usize::MAX))
            .map_err(out_of_memory)?;
        self.for_each_entry(|vertex, child| {
            entries.push(((vertex.min(child), vertex.max(child)), vertex < child))
        })?;
        entries.sort_unstable();
        let mut missing = Vec::new();
        for same_ends in entries.chunk_by(|a, b| a.0 == b.0) {
            let (low, high) = same_ends[0].0;
            let downward = same_ends.partition_point(|&(_, is_upward)| !is_upward);
            let upward = same_ends.len() - downward;
            let lacking = if upward > downward {
                (high, low)
            } else {
                (low, high)
            };
            missing.extend(std::iter::repeat_n(
                lacking,
                if low == high {
                    0
                } else {
                    upward.abs_diff(downward)
                },
            ));
        }
        missing.sort_unstable();
        Ok(missing)
    }

    pub(crate) fn undirected_edge_count(&self) -> Result<u64, Error> {
        let balance = self.balance()?;
        let Balance {
            upward,
            downward,
            loops,
            ..
        } = balance;
        if balance.is_mirrored() || upward.min(downward) == 0 {
            return Ok(upward.max(downward) + loops);
        }
        Ok((upward + downward + self.missing_mirrors()?.len() as u64) / 2 + loops)
    }

    fn balance(&self) -> Result<Balance, Error> {
        let mut balance = Balance::default();
        self.for_each_entry(|vertex, child| balance.add(vertex, child))
            .map(|()| balance)
    }

    fn for_each_entry(&self, mut visit: impl FnMut(u64, u64)) -> Result<(), Error> {
        let mut lists = self.lists()?.stored_only();
        while let Some((vertex, children)) = lists.next_list()? {
            children.iter().for_each(|&child| visit(vertex, child));
        }
        Ok(())
    }
}
