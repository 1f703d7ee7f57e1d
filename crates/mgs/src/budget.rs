//! Holds the entries that a codec decodes against the [`Limits`].

use crate::{Error, Limits};

/// What a decoded entry counts against [`Limits`].
const ENTRY_BYTES: u64 = size_of::<u64>() as u64;

pub(crate) struct EntryBudget {
    entries: u64,
    limits: Limits,
    input_len: usize,
}

impl EntryBudget {
    pub(crate) fn new(limits: Limits, input_len: usize) -> Self {
        Self { entries: 0, limits, input_len }
    }

    /// Counts `entries` more, and fails if all of them together are past the limits.
    #[inline]
    pub(crate) fn spend(&mut self, entries: usize) -> Result<(), Error> {
        self.entries += entries as u64;
        let bytes = self.entries.saturating_mul(ENTRY_BYTES);
        Ok(self.limits.check_bytes("the decoded lists", bytes, self.input_len)?)
    }
}
