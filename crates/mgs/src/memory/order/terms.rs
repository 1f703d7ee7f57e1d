//! What each vertex has that another can share with it: its terms, as a document's are called.
//!
//! A vertex has an even term for each of its parents, and an odd one for each of its children.

use crate::{Csr, Error, Id};

/// The terms of some vertices, as numbers from 0.
pub(super) struct Terms {
    offsets: Vec<usize>,
    terms: Vec<u32>,
    pub(super) term_count: usize,
}

impl Terms {
    pub(super) fn of<I: Id>(csr: &Csr<I>) -> Result<Self, Error> {
        let vertex_count = csr.vertex_count();
        if u32::try_from(2 * vertex_count).is_err() {
            return Err(Error::Layout("bisection takes fewer than 2^31 vertices"));
        }
        let parents = csr.transpose()?;
        let mut terms = Self::empty(2 * vertex_count as usize);
        let mut own = Vec::new();
        for index in 0..vertex_count as usize {
            let number = |id: &I| (*id).into() as u32 - 1;
            own.clear();
            // A list's first id is stored as its distance from the vertex. So each vertex counts
            // as its own parent and child, which draws it to its real ones.
            own.extend([2 * index as u32, 2 * index as u32 + 1]);
            own.extend(parents.list(index).iter().map(|id| 2 * number(id)));
            own.extend(csr.list(index).iter().map(|id| 2 * number(id) + 1));
            own.sort_unstable();
            own.dedup();
            terms.push(own.iter().copied());
        }
        Ok(terms)
    }

    fn empty(term_count: usize) -> Self {
        Self {
            offsets: vec![0],
            terms: Vec::new(),
            term_count,
        }
    }

    fn push(&mut self, terms: impl Iterator<Item = u32>) {
        self.terms.extend(terms);
        self.offsets.push(self.terms.len());
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.offsets.len() - 1
    }

    #[inline]
    pub(super) fn of_vertex(&self, index: usize) -> &[u32] {
        &self.terms[self.offsets[index]..self.offsets[index + 1]]
    }

    /// The terms of just the vertices at `indices`, numbered anew, so that deep in the recursion
    /// all fits the cache. `counts` says how many of them have each term. A term that only one has
    /// cannot bring any two together, and is left out.
    pub(super) fn select(&self, indices: &[usize], counts: impl Iterator<Item = u32>) -> Self {
        let mut selected = Self::empty(0);
        let mut new_terms = Vec::with_capacity(self.term_count);
        let mut len = 0;
        for count in counts {
            new_terms.push((count > 1).then_some(selected.term_count as u32));
            if count > 1 {
                selected.term_count += 1;
                len += count as usize;
            }
        }
        selected.terms.reserve_exact(len);
        for &index in indices {
            let terms = self.of_vertex(index).iter();
            selected.push(terms.filter_map(|&term| new_terms[term as usize]));
        }
        selected
    }
}
