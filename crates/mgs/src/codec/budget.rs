//! Counts the entries that a codec decodes, and checks the total against the [`Limits`].

use crate::{Error, Limits};

/// What a decoded entry counts against [`Limits`].
const ENTRY_BYTES: u64 = size_of::<u64>() as u64;

#[derive(Clone)]
pub(crate) struct EntryBudget {
    entries: u64,
    /// The most that the limits allow, computed once, as every list is checked against it.
    max_entries: u64,
    limits: Limits,
    input_len: usize,
}

impl EntryBudget {
    pub(crate) fn new(limits: Limits, input_len: usize) -> Self {
        let max_entries = limits.max_bytes(input_len) / ENTRY_BYTES;
        Self {
            entries: 0,
            max_entries,
            limits,
            input_len,
        }
    }

    /// How many more entries the limits allow.
    pub(crate) fn left(&self) -> u64 {
        self.max_entries.saturating_sub(self.entries)
    }

    /// Counts `entries` more, and fails if all of them together are past the limits.
    #[inline]
    pub(crate) fn spend(&mut self, entries: u64) -> Result<(), Error> {
        self.entries = self.entries.saturating_add(entries);
        if self.entries <= self.max_entries {
            return Ok(());
        }
        let bytes = self.entries.saturating_mul(ENTRY_BYTES);
        self.limits
            .check_bytes("the decoded lists", bytes, self.input_len)?;
        Ok(())
    }
}
