//! The flags of version 3. An unknown flag is kept as text, so that it survives a rewrite.

use std::borrow::Cow;
use std::fmt;

/// Something that a version 3 file says about its map. It displays as its letter.
///
/// A file may have a flag that has no constant here. That one is kept as it was typed.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Flag(Cow<'static, str>);

impl Flag {
    /// `F`: says nothing, and is always written.
    pub const ALWAYS: Self = Self(Cow::Borrowed("F"));
    /// `N`: a weight is negative.
    pub const NEGATIVE_WEIGHT: Self = Self(Cow::Borrowed("N"));
    /// `S`: an edge leads from a node to itself.
    pub const LOOP: Self = Self(Cow::Borrowed("S"));
    /// `W`: all weights are equal.
    pub const EQUAL_WEIGHTS: Self = Self(Cow::Borrowed("W"));
    /// `A`: a program made the map.
    pub const GENERATED: Self = Self(Cow::Borrowed("A"));
    /// `X`: there are more than 64 nodes.
    pub const LARGE: Self = Self(Cow::Borrowed("X"));

    /// The flag that displays as each word of `words`.
    pub fn from_words(words: &str) -> Vec<Self> {
        let flag = |word: &str| Self::known(word).unwrap_or_else(|| Self::unknown(word));
        words.split_whitespace().map(flag).collect()
    }

    /// The known flag that `word` spells, in either case.
    pub(crate) fn known(word: &str) -> Option<Self> {
        let known = [
            Self::ALWAYS,
            Self::NEGATIVE_WEIGHT,
            Self::LOOP,
            Self::EQUAL_WEIGHTS,
            Self::GENERATED,
            Self::LARGE,
        ];
        known
            .into_iter()
            .find(|flag| flag.0.eq_ignore_ascii_case(word))
    }

    pub(crate) fn unknown(word: &str) -> Self {
        Self(Cow::Owned(word.to_owned()))
    }

    /// Whether it takes a look at the edges to check the flag.
    pub(crate) fn is_about_edges(&self) -> bool {
        [Self::NEGATIVE_WEIGHT, Self::LOOP, Self::EQUAL_WEIGHTS].contains(self)
    }
}

impl fmt::Display for Flag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}
