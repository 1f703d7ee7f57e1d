//! What a record is decoded from, and what into.

use crate::Id;
use crate::codec::stream::fault::Fault;
use crate::codec::stream::record::{CopyCode, Distance, Start, StartCode};

/// A source of the copies and the bodies of records.
pub(crate) trait Input {
    /// A range-coded body holds ranks, which leave out the copied ids. Its size also says nothing
    /// about how many ids it has.
    fn is_range_coded(&self) -> bool;

    /// A number of a body, from 1 up and under 2^62.
    fn number(&mut self) -> Result<u64, Fault>;

    /// A plain bit of a body.
    fn flag(&mut self) -> bool;

    /// Appends the ids that a copy takes from `source`.
    fn copy<I: Item>(
        &mut self,
        code: CopyCode,
        source: &[I],
        out: &mut Vec<I>,
    ) -> Result<(), Fault>;

    fn start_body(&mut self) {}
}

/// A source of whole CS or BG records.
pub(crate) trait RecordInput: Input {
    fn start(&mut self, code: StartCode) -> Result<Start, Fault>;

    fn distance(&mut self, form: Distance) -> Result<u64, Fault>;
}

/// An element of a decoded list: an id, or [`Counted`].
pub(crate) trait Item: Copy + Ord {
    const HAS_VALUE: bool;

    fn new(id: u64) -> Self;

    fn get(self) -> u64;
}

impl<I: Id> Item for I {
    const HAS_VALUE: bool = true;

    #[inline(always)]
    fn new(id: u64) -> Self {
        I::narrow(id)
    }

    #[inline(always)]
    fn get(self) -> u64 {
        self.into()
    }
}

/// Stands for any id, and takes no memory. A list of these has only its length.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Counted;

impl Item for Counted {
    const HAS_VALUE: bool = false;

    fn new(_: u64) -> Self {
        Self
    }

    fn get(self) -> u64 {
        0
    }
}
