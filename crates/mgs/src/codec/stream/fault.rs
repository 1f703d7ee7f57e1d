//! Why a record does not decode.

use std::io;

use crate::Error;
use crate::codec::range::Flaw;

/// It is small, as every step of the hot path can return it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Fault {
    Truncated,
    BodyType,
    Command,
    Number,
    CodedNumber,
    Distance,
    Position,
    Runs,
    IdRange,
    Repeat,
    Sections,
    Split,
    Index,
    Coder(Flaw),
    /// The list has more ids than the limits leave room for.
    TooLong,
    Memory,
}

impl Fault {
    /// The error for this fault in `subject`, such as "vertex 7", whose ids go up to `largest`.
    #[cold]
    pub(super) fn describe(self, subject: &str, largest: u64, offset: u64) -> Error {
        let cause = match self {
            Self::Memory | Self::TooLong => return Error::Io(io::ErrorKind::OutOfMemory.into()),
            Self::Truncated | Self::Coder(Flaw::Short) => "is truncated",
            Self::BodyType => "has a body type above 8",
            Self::Command => "has a command that does not exist",
            Self::Number => "has a number that does not end",
            Self::CodedNumber => "has a number that is 0 or far too large",
            Self::Distance => "copies from before the window or the first vertex",
            Self::Position => "copies a position past the end of its list",
            Self::Runs => "copies from a list of another length than it says",
            Self::IdRange => &format!("has an id outside 1 to {largest}"),
            Self::Repeat => "has an id twice",
            Self::Sections => "has sections that do not add up to its count",
            Self::Split => "has more ids below it than it has in all",
            Self::Index => "is not where the index says",
            Self::Coder(Flaw::Invalid) => "has a value that the range coder never writes",
            Self::Coder(Flaw::Unfinished) => {
                "is followed by bytes that are not a valid end of a range-coded stream"
            }
        };
        damaged(offset, format!("{subject} {cause}"))
    }
}

pub(super) fn damaged(offset: u64, cause: impl Into<String>) -> Error {
    Error::Damaged {
        part: "command stream",
        offset,
        cause: cause.into(),
    }
}
