//! The algorithm that a version 3 map is meant for.

use std::borrow::Cow;
use std::fmt;

/// The algorithm that a map is meant for. It displays as it is written in a file.
///
/// A file may name one that has no constant here. That one is kept as it was typed.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Algorithm(Cow<'static, str>);

impl Algorithm {
    /// `SP`: the shortest path.
    pub const SHORTEST_PATH: Self = Self(Cow::Borrowed("SP"));
    /// `MST`: the minimum spanning tree.
    pub const SPANNING_TREE: Self = Self(Cow::Borrowed("MST"));
    /// `APSP`: the shortest paths between all pairs of nodes.
    pub const ALL_PAIRS: Self = Self(Cow::Borrowed("APSP"));
    /// `FLOW`: network flow.
    pub const FLOW: Self = Self(Cow::Borrowed("FLOW"));

    /// The algorithm that displays as `name`, if that can be a line of a file.
    pub fn from_name(name: &str) -> Option<Self> {
        let is_line = !name.trim().is_empty() && !name.contains(['\n', '\r']);
        is_line.then(|| Self::known(name).unwrap_or_else(|| Self::unknown(name.to_owned())))
    }

    /// The known algorithm that `name` spells, in any case.
    pub(crate) fn known(name: &str) -> Option<Self> {
        let known = [
            Self::SHORTEST_PATH,
            Self::SPANNING_TREE,
            Self::ALL_PAIRS,
            Self::FLOW,
        ];
        known
            .into_iter()
            .find(|algorithm| algorithm.0.eq_ignore_ascii_case(name))
    }

    pub(crate) fn unknown(name: String) -> Self {
        Self(Cow::Owned(name))
    }

    pub(crate) fn has_several_words(&self) -> bool {
        self.0.contains(' ')
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}
