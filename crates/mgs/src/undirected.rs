//! Counts edges, and finds the mirror images that an undirected graph lacks.
//!
//! An undirected edge may be listed from one of its ends or from both. A `SymmetryCheck` settles
//! the usual case in one pass; only a graph that fails it has its entries sorted and compared.

use foldhash::quality::RandomState;
use gridfiles_io::support::SymmetryCheck;

use crate::error::out_of_memory;
use crate::{Direction, Error, Graph};

impl Graph<'_> {
    /// The number of edges, from a pass that checks all that [`validate`](Self::validate) does.
    /// An undirected edge counts once, whether one of its ends lists it or both do.
    pub fn edge_count(&self) -> Result<u64, Error> {
        match self.header.direction() {
            Direction::Directed => self.entry_count(),
            Direction::Undirected => self.undirected_edge_count(),
        }
    }

    /// The entries that an undirected graph lacks to list each edge from both ends, sorted, as
    /// vertex and child. A directed graph lacks none.
    ///
    /// Finding that there are none takes a pass; otherwise it takes 24 bytes of memory an entry.
    pub fn missing_mirrors(&self) -> Result<Vec<(u64, u64)>, Error> {
        if self.header.direction() == Direction::Directed || self.check_symmetry()?.is_mirrored() {
            return Ok(Vec::new());
        }
        let entry_count = self.entry_count()?.try_into().unwrap_or(usize::MAX);
        let mut entries = Vec::new();
        entries
            .try_reserve_exact(entry_count)
            .map_err(out_of_memory)?;
        self.for_each_entry(|vertex, child| {
            let ends = (vertex.min(child), vertex.max(child));
            let is_upward = vertex < child;
            entries.push((ends, is_upward));
        })?;
        entries.sort_unstable();
        let mut missing = Vec::new();
        for same_ends in entries.chunk_by(|a, b| a.0 == b.0) {
            let (low, high) = same_ends[0].0;
            if low == high {
                continue; // A loop is its own mirror image.
            }
            let downward = same_ends.partition_point(|&(_, is_upward)| !is_upward);
            let upward = same_ends.len() - downward;
            let lacking = if upward > downward {
                (high, low)
            } else {
                (low, high)
            };
            missing.extend(std::iter::repeat_n(lacking, upward.abs_diff(downward)));
        }
        missing.sort_unstable();
        Ok(missing)
    }

    fn undirected_edge_count(&self) -> Result<u64, Error> {
        let symmetry = self.check_symmetry()?;
        let SymmetryCheck {
            upward,
            downward,
            loops,
            ..
        } = symmetry;
        if symmetry.is_mirrored() || upward.min(downward) == 0 {
            return Ok(upward.max(downward) + loops);
        }
        let missing = self.missing_mirrors()?.len() as u64;
        Ok((upward + downward + missing) / 2 + loops)
    }

    fn check_symmetry(&self) -> Result<SymmetryCheck<RandomState>, Error> {
        let mut symmetry = SymmetryCheck::default();
        self.for_each_entry(|vertex, child| symmetry.add(vertex, child, ()))?;
        Ok(symmetry)
    }

    fn for_each_entry(&self, mut visit: impl FnMut(u64, u64)) -> Result<(), Error> {
        let mut lists = self.lists()?.stored_only();
        while let Some((vertex, children)) = lists.next_list()? {
            for &child in children {
                visit(vertex, child);
            }
        }
        Ok(())
    }
}
