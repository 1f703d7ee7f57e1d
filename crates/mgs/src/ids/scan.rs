//! The result of scanning ids, which the vector and the portable kernel share.

/// Which of up to 64 ids are terminators, and whether any is out of range.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Scan {
    /// Bit `i` is set if id `i` is zero.
    pub(crate) zeros: u64,
    pub(crate) has_too_large: bool,
}
