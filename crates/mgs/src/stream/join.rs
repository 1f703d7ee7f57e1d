//! Joins the parts of a record, its copies and its body, into a list.

use super::cursor::{Cursor, Fault, IntervalBase, Selection, Singles};
use crate::Id;

/// The lists that records copy from.
pub(super) trait Sources<I> {
    /// The list of the vertex that is `distance` before `vertex`.
    fn list(&mut self, vertex: u64, distance: u64) -> Result<&[I], Fault>;
}

/// The buffers of the record that is being read. They are reused from one to the next.
#[derive(Clone)]
pub(super) struct Joiner<I> {
    copied: Vec<I>,
    /// The ids that are not copied, in rising order.
    pub(super) residuals: Vec<I>,
    spare: Vec<I>,
}

impl<I: Id> Joiner<I> {
    pub(super) fn new() -> Self {
        Self {
            copied: Vec::new(),
            residuals: Vec::new(),
            spare: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn start_record(&mut self) {
        self.copied.clear();
        self.residuals.clear();
    }

    /// Reads a copy from `source`, and adds it to any earlier copy.
    #[inline(always)]
    pub(super) fn read_copy(
        &mut self,
        cursor: &mut Cursor<'_>,
        source: &[I],
        selection: Selection,
    ) -> Result<(), Fault> {
        if self.copied.is_empty() {
            return cursor.copy(selection, source, &mut self.copied);
        }
        self.read_second_copy(cursor, source, selection)
    }

    /// Only BG has these, so they are kept out of the way of a CS walk.
    #[inline(never)]
    fn read_second_copy(
        &mut self,
        cursor: &mut Cursor<'_>,
        source: &[I],
        selection: Selection,
    ) -> Result<(), Fault> {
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

    /// The list that the parts make. The caller may swap it for a buffer of its own.
    #[inline(always)]
    pub(super) fn finish_record(&mut self) -> Result<&mut Vec<I>, Fault> {
        if self.copied.is_empty() {
            return Ok(&mut self.residuals);
        }
        if !self.residuals.is_empty() {
            merge(&mut self.copied, &self.residuals)?;
        }
        Ok(&mut self.copied)
    }
}

/// Adds the rising ids of `more` to those of `list`. The two must share no id.
///
/// It works from the back, so that the ids below the first new one stay where they are.
#[inline(always)]
fn merge<I: Id>(list: &mut Vec<I>, more: &[I]) -> Result<(), Fault> {
    let mut unmoved = list.len();
    list.try_reserve(more.len()).map_err(|_| Fault::Memory)?;
    list.extend_from_slice(more);
    if unmoved == 0 {
        return Ok(());
    }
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
