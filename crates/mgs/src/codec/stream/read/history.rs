//! The recent lists, which the records of a walk copy from.
//!
//! Lists are swapped in, not copied, so that a walk allocates only while they grow.

use std::mem;

use super::input::{Counted, Item};
use super::join::Sources;
use crate::Window;
use crate::codec::stream::fault::Fault;

/// A buffer with room for more ids than this is worth freeing.
const LARGE_BUFFER: usize = 1 << 12;

pub(crate) struct History<I> {
    window: u64,
    /// The list of vertex `v` is at `v` modulo the length. That is twice the window, so that a
    /// record's list does not take the place of one that it copied from.
    recent: Vec<Vec<I>>,
}

impl<I: Item> History<I> {
    pub(crate) fn new(window: Window) -> Self {
        Self {
            window: window.get() as u64,
            recent: vec![Vec::new(); 2 * window.get()],
        }
    }

    /// The list of a vertex within the window.
    #[inline]
    pub(crate) fn get(&self, vertex: u64) -> &[I] {
        &self.recent[self.slot(vertex)]
    }

    /// Makes `list` that of `vertex`, and leaves an old one in its place.
    #[inline(always)]
    pub(crate) fn swap_in(&mut self, vertex: u64, list: &mut Vec<I>) {
        let slot = self.slot(vertex);
        mem::swap(&mut self.recent[slot], list);
    }

    /// Frees large buffers that hold little or are outside the window of `vertex`. Returns the memory
    /// that the others take.
    pub(super) fn trim(&mut self, vertex: u64) -> u64 {
        let mut bytes = 0;
        for age in 0..self.recent.len() as u64 {
            let slot = self.slot(vertex.wrapping_sub(age));
            let list = &mut self.recent[slot];
            if I::HAS_VALUE && list.capacity() > LARGE_BUFFER {
                if age > self.window {
                    list.clear();
                }
                list.shrink_to(list.len() + list.len() / 8);
            }
            bytes += (list.capacity() * size_of::<I>()) as u64;
        }
        bytes
    }

    /// The same lists, with only their lengths.
    pub(super) fn counted(&self) -> History<Counted> {
        History {
            window: self.window,
            recent: self
                .recent
                .iter()
                .map(|list| vec![Counted; list.len()])
                .collect(),
        }
    }

    #[inline]
    fn slot(&self, vertex: u64) -> usize {
        vertex as usize & (self.recent.len() - 1)
    }
}

impl<I: Item> Sources<I> for History<I> {
    #[inline(always)]
    fn list(&mut self, vertex: u64, distance: u64) -> Result<&[I], Fault> {
        if distance.wrapping_sub(1) >= self.window || distance >= vertex {
            return Err(Fault::Distance);
        }
        Ok(self.get(vertex - distance))
    }
}
