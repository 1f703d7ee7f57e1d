//! Lists in memory, for the two codecs that cannot be streamed.
//!
//! CG stores the edges between clusters last, and only the whole of a file in the reference's
//! Huffman code shows whether its tree was rebuilt correctly.

use std::ops::Range;
use std::sync::Arc;

use gridfiles_io::support::{Counts, zeroed_vec};

use crate::access::part::Part;
use crate::{Error, Id};

/// Every list of a graph, end to end.
#[derive(PartialEq, Eq)]
pub(crate) struct Decoded {
    /// The list of vertex `v` is `ids[starts[v - 1]..starts[v]]`.
    starts: Vec<usize>,
    ids: Vec<u64>,
}

impl Decoded {
    pub(crate) fn new(starts: Vec<usize>, ids: Vec<u64>) -> Self {
        Self { starts, ids }
    }

    /// Gathers runs of children, in any order of vertices, into sorted lists. Each of `runs` is a
    /// vertex and how many of the next `children` belong to it.
    pub(crate) fn gather(
        vertex_count: u64,
        runs: &[(u64, usize)],
        mut children: &[u64],
    ) -> Result<Self, Error> {
        let mut counts = Counts::new(vertex_count)?;
        for &(vertex, len) in runs {
            counts.add(vertex as usize - 1, len);
        }
        let mut slots = counts.into_slots();
        let mut ids = zeroed_vec::<u64>(slots.total() as u64)?;
        for &(vertex, len) in runs {
            let (run, rest) = children.split_at(len);
            let start = slots.take(vertex as usize - 1, len);
            ids[start..][..len].copy_from_slice(run);
            children = rest;
        }
        let starts = slots.into_offsets();
        for ends in starts.windows(2) {
            ids[ends[0]..ends[1]].sort();
        }
        Ok(Self { starts, ids })
    }

    pub(crate) fn lists(&self) -> impl Iterator<Item = &[u64]> {
        self.starts
            .windows(2)
            .map(|ends| &self.ids[ends[0]..ends[1]])
    }
}

/// Walks [`Decoded`] lists as ids of type `I`.
pub(crate) struct Walk<I> {
    lists: Arc<Decoded>,
    /// The indices of the lists that are yet to come.
    rest: Range<usize>,
    current: Vec<I>,
}

impl<I: Id> Walk<I> {
    pub(crate) fn new(lists: Arc<Decoded>) -> Self {
        Self {
            rest: 0..lists.starts.len() - 1,
            lists,
            current: Vec::new(),
        }
    }

    /// Makes a new walk give only the lists of `part`.
    pub(crate) fn narrow(&mut self, part: &Part) {
        self.rest = part.start.lists as usize..self.rest.end.min(part.end.lists as usize);
    }

    /// Moves to the next list, if there is one.
    pub(crate) fn advance(&mut self) -> bool {
        let Some(index) = self.rest.next() else {
            return false;
        };
        let start = self.lists.starts[index];
        let end = self.lists.starts[index + 1];
        self.current.clear();
        self.current
            .extend(self.lists.ids[start..end].iter().map(|&id| I::narrow(id)));
        true
    }

    pub(crate) fn current(&self) -> &[I] {
        &self.current
    }
}
