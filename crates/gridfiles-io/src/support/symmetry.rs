//! Checks in constant memory whether every entry of a matrix has its mirror image.
//!
//! An entry and its mirror image cancel in a sum of hashes, so a wrong "yes" has a chance of about
//! 2^-64. With a hasher that is keyed at random, no file can be made to raise that chance.

use std::cmp::Ordering;
use std::hash::{BuildHasher, Hash};

/// The entries that have been seen so far.
#[derive(Debug, Default)]
pub struct SymmetryCheck<S> {
    hasher: S,
    /// The hashes of the entries above the diagonal, minus those of the entries below it.
    pub sum: u64,
    /// The number of entries above the diagonal.
    pub upward: u64,
    /// The number of entries below the diagonal.
    pub downward: u64,
    /// The number of entries on the diagonal.
    pub loops: u64,
}

impl<S: BuildHasher> SymmetryCheck<S> {
    /// Adds an entry, whose mirror image must have the same `value`.
    #[inline]
    pub fn add(&mut self, row: u64, column: u64, value: impl Hash) {
        let hash = self
            .hasher
            .hash_one((row.min(column), row.max(column), value));
        match row.cmp(&column) {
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

    /// Returns true if every entry has its mirror image.
    pub fn is_mirrored(&self) -> bool {
        self.sum == 0 && self.upward == self.downward
    }
}
