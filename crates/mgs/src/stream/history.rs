//! Joins the parts of a record into a list, and keeps the recent lists that records copy from.
//!
//! Lists are swapped between the buffers here, so that a walk allocates only while they grow.

use std::mem;

use super::cursor::{Cursor, Fault, IntervalBase, Selection, Singles};
use crate::{Id, Window};

pub(super) struct History<I> {
    /// The list of vertex `v` is at `v` modulo the window.
    recent: Vec<Vec<I>>,
    copied: Vec<I>,
    /// The ids of the current record that are not copied, in rising order.
    pub(super) residuals: Vec<I>,
    spare: Vec<I>,
}

impl<I: Id> History<I> {
    pub(super) fn new(window: Window) -> Self {
        Self {
            recent: vec![Vec::new(); window.get()],
            copied: Vec::new(),
            residuals: Vec::new(),
            spare: Vec::new(),
        }
    }

    /// The list of a vertex within the window.
    #[inline]
    pub(super) fn list(&self, vertex: u64) -> &[I] {
        &self.recent[self.slot(vertex)]
    }

    #[inline]
    fn slot(&self, vertex: u64) -> usize {
        vertex as usize & (self.recent.len() - 1)
    }

    #[inline]
    pub(super) fn start_record(&mut self) {
        self.copied.clear();
        self.residuals.clear();
    }

    /// Reads a copy from the list `distance` vertices back, and adds it to any earlier copy.
    #[inline(always)]
    pub(super) fn read_copy(
        &mut self,
        cursor: &mut Cursor<'_>,
        distance: u64,
        selection: Selection,
    ) -> Result<(), Fault> {
        if distance.wrapping_sub(1) >= self.recent.len() as u64 || distance >= cursor.vertex {
            return Err(Fault::Distance);
        }
        let source = &self.recent[self.slot(cursor.vertex - distance)];
        if self.copied.is_empty() {
            return cursor.copy(selection, source, &mut self.copied);
        }
        self.read_second_copy(cursor, distance, selection)
    }

    /// Only BG has these, so they are kept out of the way of a CS walk.
    #[inline(never)]
    fn read_second_copy(
        &mut self,
        cursor: &mut Cursor<'_>,
        distance: u64,
        selection: Selection,
    ) -> Result<(), Fault> {
        let source = &self.recent[self.slot(cursor.vertex - distance)];
        self.spare.clear();
        cursor.copy(selection, source, &mut self.spare)?;
        merge(&mut self.copied, &self.spare)
    }

    /// Reads an intervals body, with its single ids.
    #[inline(always)]
    pub(super) fn read_intervals(
        &mut self,
        cursor: &mut Cursor<'_>,
        minimum: u64,
        counted_from: IntervalBase,
        singles: Singles,
    ) -> Result<(), Fault> {
        cursor.intervals(minimum, counted_from, &mut self.residuals)?;
        self.spare.clear();
        cursor.singles(singles, &mut self.spare)?;
        merge(&mut self.residuals, &self.spare)
    }

    /// Makes the parts that were read the list of `vertex`, and returns its length.
    #[inline(always)]
    pub(super) fn finish_record(&mut self, vertex: u64) -> Result<usize, Fault> {
        let slot = self.slot(vertex);
        let len = self.copied.len() + self.residuals.len();
        let list = if self.copied.is_empty() {
            &mut self.residuals
        } else {
            if !self.residuals.is_empty() {
                merge(&mut self.copied, &self.residuals)?;
            }
            &mut self.copied
        };
        mem::swap(&mut self.recent[slot], list);
        Ok(len)
    }
}

/// Adds the rising ids of `more` to those of `list`. The two must share no id.
///
/// It works from the back, so that the ids below the first new one stay where they are.
#[inline(always)]
fn merge<I: Id>(list: &mut Vec<I>, more: &[I]) -> Result<(), Fault> {
    let mut unmoved = list.len();
    list.try_reserve(more.len()).map_err(|_| Fault::Memory)?;
    list.resize(unmoved + more.len(), I::narrow(0));
    let list = list.as_mut_slice();
    for (smaller, &id) in more.iter().enumerate().rev() {
        while unmoved > 0 && list[unmoved - 1] >= id {
            if list[unmoved - 1] == id {
                return Err(Fault::Repeat);
            }
            list[unmoved + smaller] = list[unmoved - 1];
            unmoved -= 1;
        }
        list[unmoved + smaller] = id;
    }
    Ok(())
}
