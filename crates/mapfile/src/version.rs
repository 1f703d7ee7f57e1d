//! The versions of the format.

use std::fmt;

/// The version of a file. It displays as its number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Version {
    /// The form in the format's guide, which has no version line.
    #[default]
    V2,
    /// Starts with `v3`, and has flags and an algorithm. The authors' library reads only this.
    V3,
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::V2 => "2",
            Self::V3 => "3",
        })
    }
}
