//! A file's text as UTF-8, and the lines in it.

use std::borrow::Cow;
use std::ops::Range;

use gridfiles_detect::signature;
use gridfiles_io::decode_text;

use crate::model::{Context, ReadOptions, Result, Unsuitable};

/// Decodes a text file in the encoding that the options name. UTF-8 is borrowed.
pub(crate) fn decode<'a>(bytes: &'a [u8], options: &ReadOptions) -> Result<Cow<'a, str>> {
    let text = decode_text(bytes, options.encoding);
    match signature::foreign(bytes) {
        Some(foreign) if !text.as_ref().is_ok_and(|text| !text.contains('\0')) => {
            Err(Unsuitable::Foreign(foreign).into())
        }
        _ => Ok(text?),
    }
}

/// A text without a byte-order mark. Lines may end in `\n`, `\r\n` or `\r`.
pub(crate) struct Text<'a> {
    text: Cow<'a, str>,
    is_start_only: bool,
}

impl<'a> Text<'a> {
    pub(crate) fn decode(bytes: &'a [u8], cx: &Context) -> Result<Self> {
        Ok(Self {
            text: decode(bytes, cx.options())?,
            is_start_only: false,
        })
    }

    pub(crate) fn with_start_only(self, is_start_only: bool) -> Self {
        Self {
            is_start_only,
            ..self
        }
    }

    /// Returns true if the file goes on after this text.
    pub(crate) fn is_start_only(&self) -> bool {
        self.is_start_only
    }

    #[inline]
    pub(crate) fn bytes(&self) -> &[u8] {
        self.text.as_bytes()
    }

    /// The number, from 1, of the line that `offset` is on.
    pub(crate) fn line_at(&self, offset: usize) -> u64 {
        1 + self.line_ends_in(0..offset)
    }

    pub(super) fn line_ends_in(&self, range: Range<usize>) -> u64 {
        let rest = &self.bytes()[range.start..];
        let part = &rest[..range.len()];
        let feeds = memchr::memchr_iter(b'\n', part).count();
        let returns = memchr::memchr_iter(b'\r', part);
        let lone_returns =
            returns.filter(|&at| !matches!(rest[at + 1..], [b'\n', ..] | [b'\r', b'\n', ..]));
        (feeds + lone_returns.count()) as u64
    }

    /// The offset after the first `count` lines.
    pub(crate) fn skip_lines(&self, count: u64) -> usize {
        let bytes = self.bytes();
        let mut offset = 0;
        let mut skipped = 0;
        while skipped < count && offset < bytes.len() {
            offset = next_line(bytes, offset);
            skipped += 1;
        }
        offset
    }
}

/// The offset of the first line end at or after `offset`, or of the text's end.
pub(super) fn line_end(text: &[u8], offset: usize) -> usize {
    match memchr::memchr2(b'\n', b'\r', &text[offset..]) {
        Some(distance) => offset + distance,
        None => text.len(),
    }
}

/// The offset of the line after the one that `offset` is on, or of the text's end.
pub(super) fn next_line(text: &[u8], offset: usize) -> usize {
    let end = line_end(text, offset);
    match text[end..] {
        [] => end,
        [b'\r', b'\n', ..] => end + 2,
        // Python's csv module writes this on Windows, unless it is told not to.
        [b'\r', b'\r', b'\n', ..] => end + 3,
        _ => end + 1,
    }
}

pub(crate) fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200B}' | '\u{FEFF}')
}

/// Splits on any white space.
pub(crate) fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    line.split(is_space).filter(|word| !word.is_empty())
}
