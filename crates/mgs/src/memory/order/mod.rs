//! New orders for a graph's vertices.
//!
//! A list compresses well if its ids are close together, and if a list like it came just before.
//! So vertices belong side by side if they have a parent or a child in common. `terms` records what
//! each vertex has, `bisect` groups those that share much, and `orient` decides which group of each
//! pair goes first.

mod bisect;
mod orient;
mod terms;

use std::cmp::Reverse;

use self::terms::Terms;
use crate::{Csr, Error, Id, Limits};

impl<I: Id> Csr<I> {
    /// Renumbers the vertices by decreasing out-degree, ties in their old order, so that a file
    /// [without trailing terminators](crate::Header::with_trailing_terminators) stores no empty list.
    ///
    /// Returns the new graph and the permutation: vertex `v` has become `new_ids[v - 1]`.
    pub fn relabel_by_degree(&self) -> (Self, Vec<I>) {
        let mut order: Vec<usize> = (0..self.vertex_count() as usize).collect();
        order.sort_by_key(|&index| Reverse(self.list(index).len()));
        self.relabel(&order)
    }

    /// Renumbers the vertices so that a command stream is small, by recursive graph bisection
    /// (Dhulipala and others, 2016). A graph that is well ordered already may grow.
    ///
    /// Returns what [`relabel_by_degree`](Self::relabel_by_degree) does. It works on up to
    /// [`Limits::max_threads`] threads, with the same result on any number, and takes about 24
    /// bytes of memory an edge and 160 a vertex. Fails for 2^31 vertices or more.
    pub fn relabel_by_bisection(&self, limits: Limits) -> Result<(Self, Vec<I>), Error> {
        let terms = Terms::of(self)?;
        let mut order: Vec<usize> = (0..terms.vertex_count()).collect();
        let halves = bisect::Halves::new(&terms);
        bisect::arrange(&mut order, halves, limits.max_threads());
        orient::orient(&mut order, &terms);
        drop(terms);
        Ok(self.relabel(&order))
    }
}
