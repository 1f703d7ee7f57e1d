//! A stable counting sort, which groups items by a small key in two passes.
//!
//! The first pass counts the items of each key. The second asks for each item's place, and moves the
//! item there itself, so the items can be of any kind and in several columns.

use std::io;

use super::zeroed_vec;

/// The first pass: how many items each key has.
#[derive(Debug)]
pub struct Counts(Vec<usize>);

impl Counts {
    /// Starts with no items for each key below `keys`.
    pub fn new(keys: u64) -> io::Result<Self> {
        zeroed_vec(keys.saturating_add(1)).map(Self)
    }

    /// Counts `items` more for `key`.
    #[inline]
    pub fn add(&mut self, key: usize, items: usize) {
        self.0[key + 1] += items;
    }

    /// Ends the first pass.
    pub fn into_slots(mut self) -> Slots {
        // Each group's start goes where its end belongs, and moves there as the group fills.
        let mut total = 0;
        for offset in &mut self.0 {
            total += std::mem::replace(offset, total);
        }
        Slots {
            offsets: self.0,
            total,
        }
    }

    /// Returns what [`Slots::into_offsets`] would, for items that are in order already.
    pub fn into_offsets(self) -> Vec<usize> {
        let Slots { mut offsets, total } = self.into_slots();
        offsets.remove(0);
        offsets.push(total);
        offsets
    }
}

/// The second pass: where each key's next item goes.
#[derive(Debug)]
pub struct Slots {
    offsets: Vec<usize>,
    total: usize,
}

impl Slots {
    /// The number of items.
    pub fn total(&self) -> usize {
        self.total
    }

    /// Returns the place of the next `items` items of `key`.
    #[inline]
    pub fn take(&mut self, key: usize, items: usize) -> usize {
        let next = &mut self.offsets[key + 1];
        *next += items;
        *next - items
    }

    /// Returns where each key's items start, and then where the last key's items end. Every item
    /// must have taken its place.
    pub fn into_offsets(self) -> Vec<usize> {
        self.offsets
    }
}
