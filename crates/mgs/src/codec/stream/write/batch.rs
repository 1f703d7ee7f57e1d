//! The lists that the encoder holds in memory: those to encode, and the window before them.

use std::ops::Range;

/// Sorted lists, end to end, of consecutive vertices.
pub(super) struct Batch {
    pub(super) first_vertex: u64,
    pub(super) ids: Vec<u64>,
    pub(super) starts: Vec<usize>,
    pub(super) reach: Reach,
}

/// Which earlier lists a record may copy from.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub(super) window: usize,
    /// The window is shorter wherever it would hold more entries than this.
    pub(super) entries: usize,
    /// No copy reaches out of its chunk.
    pub(super) chunk_len: u64,
}

impl Batch {
    #[inline]
    pub(super) fn list(&self, list: usize) -> &[u64] {
        &self.ids[self.starts[list]..self.starts[list + 1]]
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn vertex(&self, list: usize) -> u64 {
        self.first_vertex + list as u64
    }

    /// How many lists of its chunk come before this one.
    pub(super) fn place_in_chunk(&self, list: usize) -> u64 {
        (self.vertex(list) - 1) % self.reach.chunk_len
    }

    /// The earliest list that this one may copy from, or else itself. It never falls as `list` rises.
    pub(super) fn earliest_source(&self, list: usize) -> usize {
        let window = self.place_in_chunk(list).min(self.reach.window as u64);
        let earliest = list.saturating_sub(window as usize);
        let least_start = self.starts[list].saturating_sub(self.reach.entries);
        if self.starts[earliest] >= least_start {
            return earliest;
        }
        // However long the previous list is, it is kept.
        let too_far = self.starts[earliest..list - 1].partition_point(|&start| start < least_start);
        earliest + too_far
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
