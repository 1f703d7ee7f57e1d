//! Escapes control characters, so that text from a file cannot send commands to the terminal.

use std::io::{self, Write};

use gridfiles::convert::frontend::escape_controls;
use unicode_width::UnicodeWidthStr;

pub(crate) fn escape(text: &str) -> String {
    escape_controls(text, &[])
}

/// The columns that `text` takes.
pub(crate) fn width(text: &str) -> usize {
    text.width()
}

/// Escapes a stream of text, except for its tabs and line ends.
pub(crate) struct Escaping<W> {
    inner: W,
    /// The start of a character whose end has not come.
    pending: Vec<u8>,
}

impl<W> Escaping<W> {
    pub(crate) fn new(inner: W) -> Self {
        Self {
            inner,
            pending: Vec::new(),
        }
    }
}

impl<W: Write> Write for Escaping<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.pending.extend(bytes);
        let unfinished = self
            .pending
            .utf8_chunks()
            .last()
            .map_or(0, |chunk| chunk.invalid().len());
        let rest = self.pending.split_off(self.pending.len() - unfinished);
        let whole = std::mem::replace(&mut self.pending, rest);
        let escaped = escape_controls(&String::from_utf8_lossy(&whole), &['\t', '\n']);
        self.inner.write_all(escaped.as_bytes())?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stream_is_escaped_wherever_its_writes_end() {
        let mut out = Escaping::new(Vec::new());
        for byte in "é\u{1b}[2J\t\u{9b}\n".bytes() {
            out.write_all(&[byte]).unwrap();
        }
        assert_eq!(
            String::from_utf8(out.inner).unwrap(),
            "é\\u001b[2J\t\\u009b\n"
        );
    }
}
