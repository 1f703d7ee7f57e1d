//! Counts memory that grows with the input.
//!
//! Rust aborts the process when an ordinary allocation fails. So a step that is about to take much
//! memory, perhaps in many small pieces, first tells a [`Meter`]. That checks the amount against the
//! limit, and then asks the system for it in one piece, which can fail without harm.

use std::hint::black_box;
use std::io;

use super::memory::out_of_memory;
use crate::{LimitError, Limits};

/// Up to this much is taken without a check.
const UNCHECKED_BYTES: u64 = 8 << 20;

/// Why memory cannot be had.
#[derive(Clone, Debug)]
pub enum Shortage {
    /// The limit does not allow it.
    Limit(LimitError),
    /// The system does not have so many bytes.
    System(u64),
}

impl Shortage {
    /// Converts this into the error type of a crate.
    pub fn into_error<E: From<LimitError> + From<io::Error>>(self) -> E {
        match self {
            Self::Limit(error) => error.into(),
            Self::System(bytes) => out_of_memory(bytes).into(),
        }
    }
}

/// The memory that one step holds.
#[derive(Clone, Debug)]
pub struct Meter {
    what: &'static str,
    limits: Limits,
    used: u64,
    /// The most that may be used before the next check.
    granted: u64,
}

impl Meter {
    /// `what` names the data for an error, as in "the names of the vertices".
    pub fn new(what: &'static str, limits: Limits) -> Self {
        Self {
            what,
            limits,
            used: 0,
            granted: UNCHECKED_BYTES.min(limits.max_memory()),
        }
    }

    /// Counts `bytes` more.
    #[inline]
    pub fn add(&mut self, bytes: u64) -> Result<(), Shortage> {
        self.set(self.used.saturating_add(bytes))
    }

    /// Counts `bytes` in all.
    #[inline]
    pub fn set(&mut self, bytes: u64) -> Result<(), Shortage> {
        self.used = bytes;
        if bytes <= self.granted {
            return Ok(());
        }
        self.grant()
    }

    /// Vectors grow by doubling, so the system must have as much again as is in use.
    #[cold]
    fn grant(&mut self) -> Result<(), Shortage> {
        let used = self.used;
        let within_limit = self.limits.check_memory(self.what, used);
        within_limit.map_err(Shortage::Limit)?;
        let mut trial = Vec::<u8>::new();
        let len = usize::try_from(used).unwrap_or(usize::MAX);
        trial
            .try_reserve_exact(len)
            .map_err(|_| Shortage::System(used))?;
        // The compiler would otherwise remove an allocation that nothing uses.
        black_box(&mut trial);
        self.granted = used.saturating_add(used / 4).min(self.limits.max_memory());
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_byte_past_the_limit_is_refused() {
        let mut meter = Meter::new("the names", Limits::default().with_max_memory(20 << 20));
        for _ in 0..20 {
            meter.add(1 << 20).unwrap();
        }
        let Err(Shortage::Limit(error)) = meter.add(1) else {
            panic!("the limit did not hold");
        };
        assert_eq!(
            (error.needed(), error.allowed()),
            ((20 << 20) + 1, 20 << 20)
        );
    }

    #[test]
    fn memory_that_the_system_lacks_is_an_error() {
        let shortage = Meter::new("the names", Limits::default()).add(1 << 62);
        let error: io::Error = shortage.unwrap_err().into_error();
        assert_eq!(error.kind(), io::ErrorKind::OutOfMemory);
    }
}
