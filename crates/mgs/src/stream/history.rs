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
    merged: Vec<I>,
}

impl<I: Id> History<I> {
    pub(super) fn new(window: Window) -> Self {
        Self {
            recent: vec![Vec::new(); window.get()],
            copied: Vec::new(),
            residuals: Vec::new(),
            spare: Vec::new(),
            merged: Vec::new(),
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
    #[inline]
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
        self.spare.clear();
        cursor.copy(selection, source, &mut self.spare)?;
        self.merged.clear();
        merge(&self.copied, &self.spare, &mut self.merged)?;
        mem::swap(&mut self.copied, &mut self.merged);
        Ok(())
    }

    /// Reads an intervals body, with its single ids.
    #[inline]
    pub(super) fn read_intervals(
        &mut self,
        cursor: &mut Cursor<'_>,
        minimum: u64,
        counted_from: IntervalBase,
        singles: Singles,
    ) -> Result<(), Fault> {
        self.spare.clear();
        cursor.intervals(minimum, counted_from, &mut self.spare)?;
        if self.spare.is_empty() {
            return cursor.singles(singles, &mut self.residuals);
        }
        self.merged.clear();
        cursor.singles(singles, &mut self.merged)?;
        merge(&self.spare, &self.merged, &mut self.residuals)
    }

    /// Makes the parts that were read the list of `vertex`, and returns its length.
    #[inline]
    pub(super) fn finish_record(&mut self, vertex: u64) -> Result<usize, Fault> {
        let slot = self.slot(vertex);
        let len = self.copied.len() + self.residuals.len();
        let list = if self.residuals.is_empty() {
            &mut self.copied
        } else if self.copied.is_empty() {
            &mut self.residuals
        } else {
            self.merged.clear();
            self.merged.try_reserve(len).map_err(|_| Fault::Memory)?;
            merge(&self.copied, &self.residuals, &mut self.merged)?;
            &mut self.merged
        };
        mem::swap(&mut self.recent[slot], list);
        Ok(len)
    }
}

/// Appends the union of two rising lists, which must share no id.
#[inline]
fn merge<'a, I: Id>(
    mut longer: &'a [I],
    mut shorter: &'a [I],
    out: &mut Vec<I>,
) -> Result<(), Fault> {
    if longer.len() < shorter.len() {
        mem::swap(&mut longer, &mut shorter);
    }
    for &id in shorter {
        let smaller = longer.iter().take_while(|&&other| other < id).count();
        out.extend_from_slice(&longer[..smaller]);
        longer = &longer[smaller..];
        if longer.first() == Some(&id) {
            return Err(Fault::Repeat);
        }
        out.push(id);
    }
    out.extend_from_slice(longer);
    Ok(())
}
