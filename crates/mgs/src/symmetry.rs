//! Checks in constant memory whether every entry of a graph has its mirror image.
//!
//! An entry and its mirror image cancel in a sum of hashes. The hash is keyed at random, so a
//! wrong "yes" has a chance of about 2^-64.

use std::cmp::Ordering;
use std::hash::BuildHasher;

use foldhash::quality::RandomState;

#[derive(Debug, Default)]
pub(crate) struct SymmetryCheck {
    hasher: RandomState,
    sum: u64,
    /// The entries whose child is above their vertex.
    pub(crate) upward: u64,
    /// The entries whose child is below their vertex.
    pub(crate) downward: u64,
    pub(crate) loops: u64,
}

impl SymmetryCheck {
    pub(crate) fn add(&mut self, vertex: u64, child: u64) {
        let hash = self.hasher.hash_one((vertex.min(child), vertex.max(child)));
        match vertex.cmp(&child) {
            Ordering::Less => {
                self.sum = self.sum.wrapping_add(hash);
                self.upward += 1;
            }
            Ordering::Equal => self.loops += 1,
            Ordering::Greater => {
                self.sum = self.sum.wrapping_sub(hash);
                self.downward += 1;
            }
        }
    }

    pub(crate) fn is_mirrored(&self) -> bool {
        self.sum == 0 && self.upward == self.downward
    }
}
