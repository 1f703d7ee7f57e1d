//! The one way in for the exchange formats' text: any encoding, any line end, bounded lines.

use std::io::{self, BufRead, BufReader, Read};

use gridfiles_io::support::{Text, TextEncoding};

use super::context::Context;
use super::{Error, Result, Warning};
use crate::Format;

pub(super) const BUFFER_BYTES: usize = 64 << 10;

pub(super) fn detect<'a>(bytes: &'a [u8], format: Format, cx: &Context<'_>) -> Result<Text<'a>> {
    let text = Text::detect(bytes).map_err(|cause| Error::Invalid {
        format,
        cause: cause.to_owned(),
    })?;
    if text.encoding() == TextEncoding::Windows1252 {
        cx.warn(Warning::Reading(mapfile::Warning::Windows1252.to_string()));
    }
    Ok(text)
}

pub(super) fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200B}' | '\u{FEFF}')
}

/// Splits on any white space. A line of plain ASCII, as nearly all are, takes a faster way.
pub(super) fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    let (plain, other) = if line.is_ascii() {
        (line, "")
    } else {
        ("", line)
    };
    plain
        .split_ascii_whitespace()
        .chain(other.split(is_space).filter(|word| !word.is_empty()))
}

/// The text as UTF-8 whose lines all end in `\n`.
pub(super) struct Lines<'a> {
    inner: Box<dyn Read + 'a>,
    follows_return: bool,
    done: u64,
    cx: &'a Context<'a>,
}

impl<'a> Lines<'a> {
    pub(super) fn new(text: &Text<'a>, cx: &'a Context<'a>) -> Self {
        Self {
            inner: text.reader(),
            follows_return: false,
            done: 0,
            cx,
        }
    }

    /// Visits each line that is not blank, trimmed, with its number.
    pub(super) fn for_each(self, mut visit: impl FnMut(u64, &str) -> Result) -> Result {
        let limits = self.cx.read.limits;
        let mut reader = BufReader::with_capacity(BUFFER_BYTES, self);
        let (mut pending, mut number) = (Vec::new(), 1);
        loop {
            let fresh = reader.fill_buf()?;
            let (count, last_end) = (fresh.len(), memchr::memrchr(b'\n', fresh));
            pending.extend_from_slice(fresh);
            reader.consume(count);
            let whole = if count == 0 {
                pending.len()
            } else {
                last_end.map_or(0, |end| pending.len() - count + end + 1)
            };
            let text = str::from_utf8(&pending[..whole]).map_err(io::Error::other)?;
            for line in text.split_terminator('\n') {
                limits.check_line(number, line.len())?;
                let line = line.trim_matches(is_space);
                if !line.is_empty() {
                    visit(number, line)?;
                }
                number += 1;
            }
            if count == 0 {
                return Ok(());
            }
            pending.drain(..whole);
            limits.check_line(number, pending.len())?;
        }
    }
}

impl Read for Lines<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.inner.read(buffer)?;
            self.done += count as u64;
            self.cx.report(self.done, self.cx.input_len as u64);
            if count == 0
                || !(self.follows_return || memchr::memchr(b'\r', &buffer[..count]).is_some())
            {
                return Ok(count);
            }
            let mut kept = 0;
            for place in 0..count {
                let byte = buffer[place];
                buffer[kept] = if byte == b'\r' { b'\n' } else { byte };
                kept += usize::from(!(byte == b'\n' && self.follows_return));
                self.follows_return = byte == b'\r';
            }
            if kept > 0 {
                return Ok(kept);
            }
        }
    }
}
