//! A file's bytes as UTF-8, whatever encoding they were saved in.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use gridfiles_detect::{Format, signature};
use gridfiles_io::FileBytes;
use gridfiles_io::support::{self, TextEncoding, for_each_parallel};

use crate::model::{Context, Error, Result};

/// So much of the start shows whether a file is binary or UTF-16.
const START_BYTES: usize = 1024;
const BYTES_PER_JOB: usize = 4 << 20;
const DOS_END_OF_FILE: u8 = 0x1A;

/// Valid UTF-8 without a byte-order mark. Lines may end in `\n`, `\r\n` or `\r`.
pub(crate) struct Text<'a> {
    bytes: Utf8<'a>,
    is_start_only: bool,
}

enum Utf8<'a> {
    Borrowed(&'a [u8]),
    Transcoded(FileBytes),
}

impl<'a> Utf8<'a> {
    fn decode(bytes: &'a [u8], format: Format, cx: &Context) -> Result<Self> {
        if is_plain_ascii(bytes, cx) {
            return Ok(Self::Borrowed(bytes));
        }
        let text = support::Text::detect(bytes).map_err(|cause| Error::Invalid {
            format,
            cause: match signature::foreign(bytes) {
                Some(foreign) => {
                    format!("it is not text, but {}; {}", foreign.name, foreign.remedy)
                }
                None => cause.to_owned(),
            },
        })?;
        if text.encoding() == TextEncoding::Utf8
            && let Cow::Borrowed(utf8) = text.to_str()
        {
            return Ok(Self::Borrowed(utf8.as_bytes()));
        }
        if text.encoding() == TextEncoding::Windows1252 {
            cx.warn_of_reading("the text is not UTF-8 or UTF-16, and was read as Windows-1252");
        }
        Ok(Self::Transcoded(cx.buffer(text.reader())?))
    }
}

impl<'a> Text<'a> {
    pub(crate) fn decode(bytes: &'a [u8], format: Format, cx: &Context) -> Result<Self> {
        Ok(Self {
            bytes: Utf8::decode(bytes, format, cx)?,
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
        match &self.bytes {
            Utf8::Borrowed(bytes) => bytes,
            Utf8::Transcoded(bytes) => bytes,
        }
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
        let lone_returns = returns.filter(|&at| rest.get(at + 1) != Some(&b'\n'));
        (feeds + lone_returns.count()) as u64
    }

    /// The offset after the first `count` lines.
    pub(super) fn skip_lines(&self, count: u64) -> usize {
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

/// Nearly all large files are this, which all cores can check.
fn is_plain_ascii(bytes: &[u8], cx: &Context) -> bool {
    let start = &bytes[..bytes.len().min(START_BYTES)];
    if start.contains(&0) || bytes.last() == Some(&DOS_END_OF_FILE) {
        return false;
    }
    let is_ascii = AtomicBool::new(true);
    for_each_parallel(bytes.chunks(BYTES_PER_JOB), cx.limits(), |part| {
        if is_ascii.load(Ordering::Relaxed) && !part.is_ascii() {
            is_ascii.store(false, Ordering::Relaxed);
        }
    });
    is_ascii.into_inner()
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
