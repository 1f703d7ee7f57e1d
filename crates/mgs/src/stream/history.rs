//! The recent lists, which the records of a walk copy from.
//!
//! Lists are swapped in, not copied, so that a walk allocates only while they grow.

use std::mem;

use super::cursor::Fault;
use super::join::Sources;
use crate::{Id, Window};

pub(super) struct History<I> {
    window: u64,
    /// The list of vertex `v` is at `v` modulo the length. That is twice the window, so that a
    /// record's list does not take the place of one that it copied from.
    recent: Vec<Vec<I>>,
}

impl<I: Id> History<I> {
    pub(super) fn new(window: Window) -> Self {
        Self {
            window: window.get() as u64,
            recent: vec![Vec::new(); 2 * window.get()],
        }
    }

    /// The list of a vertex within the window.
    #[inline]
    pub(super) fn get(&self, vertex: u64) -> &[I] {
        &self.recent[self.slot(vertex)]
    }

    /// Makes `list` that of `vertex`, and leaves an old one in its place.
    #[inline(always)]
    pub(super) fn swap_in(&mut self, vertex: u64, list: &mut Vec<I>) {
        let slot = self.slot(vertex);
        mem::swap(&mut self.recent[slot], list);
    }

    #[inline]
    fn slot(&self, vertex: u64) -> usize {
        vertex as usize & (self.recent.len() - 1)
    }
}

impl<I: Id> Sources<I> for History<I> {
    #[inline(always)]
    fn list(&mut self, vertex: u64, distance: u64) -> Result<&[I], Fault> {
        if distance.wrapping_sub(1) >= self.window || distance >= vertex {
            return Err(Fault::Distance);
        }
        Ok(self.get(vertex - distance))
    }
}
