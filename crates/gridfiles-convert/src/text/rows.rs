//! A text with its dialect: rows, from any offset at which one starts.

use std::ops::Range;
use std::sync::Arc;

use gridfiles_io::Limits;

use super::decode::Text;
use super::dialect::Dialect;
use super::digits;
use super::fault::Fault;
use super::general;
use super::plain::PlainSplitter;
use super::row::Row;
use crate::model::{CONTINUE, Context, Flow, Result};

/// Choices that affect only the speed. Tests vary them to show that.
#[derive(Clone, Copy)]
pub(crate) struct Tuning {
    /// A block of this size, and what is made of it, stay in a core's cache.
    pub(crate) block_bytes: usize,
    pub(crate) takes_plain_ways: bool,
}

impl Tuning {
    const USUAL: Self = Self {
        block_bytes: 256 << 10,
        takes_plain_ways: true,
    };

    #[cfg(not(test))]
    fn current() -> Self {
        Self::USUAL
    }
}

#[cfg(test)]
thread_local! {
    static TUNING: std::cell::Cell<Tuning> = const { std::cell::Cell::new(Tuning::USUAL) };
}

#[cfg(test)]
impl Tuning {
    fn current() -> Self {
        TUNING.get()
    }

    /// Applies to all reading that this thread starts.
    pub(crate) fn apply(self) {
        TUNING.set(self);
    }
}

#[derive(Clone)]
pub(crate) struct Rows<'a> {
    pub(crate) text: Arc<Text<'a>>,
    pub(crate) dialect: Dialect,
    /// Where the first row starts.
    pub(crate) start: usize,
    /// Whether a blank line is a row without cells, and not skipped.
    pub(crate) has_blank_rows: bool,
    limits: Limits,
    pub(super) tuning: Tuning,
}

impl<'a> Rows<'a> {
    pub(crate) fn new(text: &Arc<Text<'a>>, dialect: Dialect, cx: &Context) -> Self {
        Self {
            text: Arc::clone(text),
            dialect,
            start: 0,
            has_blank_rows: false,
            limits: cx.limits(),
            tuning: Tuning::current(),
        }
    }

    pub(crate) fn starting_at(&self, start: usize) -> Self {
        Self {
            start,
            ..self.clone()
        }
    }

    pub(crate) fn with_dialect(&self, dialect: Dialect) -> Self {
        Self {
            dialect,
            ..self.clone()
        }
    }

    /// Visits the rows in order, on this thread.
    pub(crate) fn for_each(&self, visit: impl FnMut(&Row<'_>) -> Result<Flow, Fault>) -> Result {
        let all = self.start..self.text.bytes().len();
        match self.read(all, visit) {
            Ok(_) => Ok(()),
            Err(fault) => Err(fault.into_error(&self.text)),
        }
    }

    /// Visits the first rows within `range` for as long as each is just two whole numbers, in a loop
    /// that does nothing else. Returns where the others start. It may stop early for any reason.
    #[inline(always)]
    pub(crate) fn read_pairs(&self, range: Range<usize>, visit: impl FnMut(u64, u64)) -> usize {
        // No pair is longer than this, with its delimiter.
        let allows_pairs = self
            .limits
            .check_line(0, 2 * digits::MAX_DIGITS + 1)
            .is_ok();
        if !(self.tuning.takes_plain_ways && allows_pairs) {
            return range.start;
        }
        PlainSplitter::new(self.text.bytes(), self.dialect.delimiter, range.start)
            .take_pairs(range, visit)
    }

    /// Visits the rows that start within `range`, and returns where the next one starts, or `None`
    /// if the visitor had enough.
    #[inline(always)]
    pub(crate) fn read(
        &self,
        range: Range<usize>,
        mut visit: impl FnMut(&Row<'_>) -> Result<Flow, Fault>,
    ) -> Result<Option<usize>, Fault> {
        let text = self.text.bytes();
        let mut plain = PlainSplitter::new(text, self.dialect.delimiter, range.start);
        let mut row = Row::new(text, self.tuning.takes_plain_ways);
        let mut offset = range.start;
        let may_be_plain = self.tuning.takes_plain_ways && self.dialect.name_width.is_none();
        while offset < range.end {
            row.start(offset);
            let is_split = may_be_plain
                && plain.split(&mut row)
                && self.limits.check_line(0, row.end - offset).is_ok();
            if !is_split {
                general::split(text, self.dialect, self.limits, &mut row)?;
                plain.seek(row.end);
            }
            row.check_width(&self.limits)?;
            offset = row.end;
            if (row.width() > 0 || self.has_blank_rows) && visit(&row)? != CONTINUE {
                return Ok(None);
            }
        }
        Ok(Some(offset))
    }
}
