//! Positions in the text, for errors and warnings.
//!
//! The parser tracks only byte offsets. The line, column and excerpt are worked out from an offset
//! when there is something to report.

use std::fmt;
use std::ops::Range;

/// How many characters an excerpt keeps of the marked text, and on each side of it.
const CONTEXT_CHARS: usize = 60;

/// A position in a map's text, with an excerpt of its line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    line: u64,
    column: u64,
    excerpt: Box<[String; 3]>,
}

impl Place {
    pub(crate) fn new(text: &str, range: Range<usize>) -> Self {
        let line_start = memchr::memrchr2(b'\n', b'\r', &text.as_bytes()[..range.start])
            .map_or(0, |end| end + 1);
        let before = &text[line_start..range.start];
        let excerpt_start = before
            .char_indices()
            .rev()
            .nth(CONTEXT_CHARS - 1)
            .map_or(0, |(start, _)| start);
        let after = clip(&text[range.end..])
            .split(['\n', '\r'])
            .next()
            .unwrap_or_default();
        Self {
            line: line_number(text, range.start),
            column: before.chars().count() as u64 + 1,
            excerpt: Box::new(
                [&before[excerpt_start..], clip(&text[range]), after].map(str::to_owned),
            ),
        }
    }

    /// The line, counted from 1.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> u64 {
        self.column
    }

    /// The line's text before the place, at it, and after it: at most 60 characters of each, as
    /// they are in the file.
    pub fn excerpt(&self) -> [&str; 3] {
        self.excerpt.each_ref().map(String::as_str)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}

/// Lines are counted only when one is to be named, which keeps that out of the parser's loops.
pub(crate) fn line_number(text: &str, offset: usize) -> u64 {
    let bytes = &text.as_bytes()[..offset];
    let lone_returns =
        memchr::memchr_iter(b'\r', bytes).filter(|&index| bytes.get(index + 1) != Some(&b'\n'));
    (1 + memchr::memchr_iter(b'\n', bytes).count() + lone_returns.count()) as u64
}

/// The start of `text`, short enough to quote in a message.
pub(crate) fn clip(text: &str) -> &str {
    text.char_indices()
        .nth(CONTEXT_CHARS)
        .map_or(text, |(end, _)| &text[..end])
}
