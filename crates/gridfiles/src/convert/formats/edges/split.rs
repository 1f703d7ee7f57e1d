//! The words of one line.

use crate::convert::text::{self, is_space};

/// One more than an edge has, to tell a line that has too many.
pub(super) type Words<'l> = [Option<&'l str>; 4];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Separator {
    /// White space, where quotes are part of the words.
    Verbatim,
    Space,
    Mark(char),
}

impl Separator {
    /// The words before a comment. Among names, only a `#` that stands alone starts one.
    pub(super) fn split(self, line: &str, has_names: bool) -> Words<'_> {
        if self == Self::Verbatim || (self == Self::Space && !line.contains('"')) {
            return first_words(text::words(line), has_names);
        }
        let mut rest = line.trim_end_matches(|c| self.parts(c) || is_space(c));
        let words = std::iter::from_fn(|| {
            let (word, after) = (!rest.is_empty()).then(|| self.split_first(rest))?;
            rest = after;
            Some(word)
        });
        first_words(words, has_names)
    }

    fn parts(self, character: char) -> bool {
        if let Self::Mark(mark) = self {
            character == mark
        } else {
            is_space(character)
        }
    }

    /// The first word, without its quotes, and what follows its separator.
    fn split_first(self, text: &str) -> (&str, &str) {
        let parts = |character| self.parts(character);
        let text = text.trim_start_matches(|c| is_space(c) && self != Self::Mark(c));
        let quoted = text
            .strip_prefix('"')
            .and_then(|inner| inner.split_once('"'));
        let quoted = quoted.and_then(|(word, after)| {
            Some((
                word,
                if after.is_empty() {
                    after
                } else {
                    after.strip_prefix(parts)?
                },
            ))
        });
        quoted.unwrap_or_else(|| {
            let (word, after) = text.split_once(parts).unwrap_or((text, ""));
            (word.trim_end_matches(is_space), after)
        })
    }
}

fn first_words<'l>(words: impl Iterator<Item = &'l str>, has_names: bool) -> Words<'l> {
    let starts_comment = |word: &str| {
        if has_names {
            word == "#"
        } else {
            word.starts_with('#')
        }
    };
    let mut words = words.take_while(|word| !starts_comment(word)).fuse();
    std::array::from_fn(|_| words.next())
}
