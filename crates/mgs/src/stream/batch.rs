//! The lists that the encoder holds in memory: those to encode, and the window before them.

use std::ops::Range;

/// Sorted lists, end to end, of consecutive vertices.
pub(super) struct Batch {
    pub(super) first_vertex: u64,
    pub(super) ids: Vec<u64>,
    pub(super) starts: Vec<usize>,
}

impl Batch {
    #[inline]
    pub(super) fn list(&self, list: usize) -> &[u64] {
        &self.ids[self.starts[list]..self.starts[list + 1]]
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn work(&self, lists: Range<usize>) -> usize {
        self.starts[lists.end] - self.starts[lists.start] + lists.len()
    }

    pub(super) fn drop_first(&mut self, lists: usize) {
        let entries = self.starts[lists];
        self.ids.drain(..entries);
        self.starts.drain(..lists);
        for start in &mut self.starts {
            *start -= entries;
        }
        self.first_vertex += lists as u64;
    }
}
