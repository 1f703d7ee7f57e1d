//! Splits the text into lines and words.
//!
//! Any line end and any white space will do, and blank lines are skipped. Each piece knows its
//! offset in the text, so that an error can point at it.

use crate::place::{clip, line_number};
use crate::rules::is_space;
use crate::{Error, Limits, Place};

/// A line or a word, in its whole text.
#[derive(Clone, Copy)]
pub(super) struct Piece<'t> {
    whole: &'t str,
    pub(super) start: usize,
    pub(super) text: &'t str,
}

impl<'t> Piece<'t> {
    /// `text` must be a part of `whole`.
    fn new(whole: &'t str, text: &'t str) -> Self {
        Self {
            whole,
            start: text.as_ptr().addr() - whole.as_ptr().addr(),
            text,
        }
    }

    pub(super) fn words(self) -> impl Iterator<Item = Piece<'t>> + Clone {
        self.text
            .split(is_space)
            .filter(|word| !word.is_empty())
            .map(move |word| Self::new(self.whole, word))
    }

    /// The words, if there are exactly `N`.
    pub(super) fn exactly<const N: usize>(self) -> Option<[Self; N]> {
        let mut words = self.words();
        let mut found = [self; N];
        for slot in &mut found {
            *slot = words.next()?;
        }
        words.next().is_none().then_some(found)
    }

    pub(super) fn place(self) -> Place {
        Place::new(self.whole, self.start..self.start + self.text.len())
    }

    pub(super) fn unexpected(self, expected: impl Into<String>) -> Error {
        let clipped = clip(self.text);
        let ellipsis = if clipped.len() < self.text.len() {
            "..."
        } else {
            ""
        };
        self.error(expected, format!("{clipped:?}{ellipsis}"))
    }

    pub(super) fn error(self, expected: impl Into<String>, found: String) -> Error {
        Error::Syntax {
            place: self.place(),
            expected: expected.into(),
            found,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Lines<'t> {
    pub(super) text: &'t str,
    pub(super) position: usize,
    pub(super) limits: Limits,
}

impl<'t> Lines<'t> {
    /// The next line that is not blank, without white space at its ends.
    pub(super) fn next_line(&mut self) -> Result<Option<Piece<'t>>, Error> {
        let rest = self.text[self.position..].trim_start_matches(is_space);
        let start = self.text.len() - rest.len();
        let len = memchr::memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len());
        // Counting lines is slow, so the line number is found only for the error.
        if self.limits.check_line(0, len).is_err() {
            self.limits.check_line(line_number(self.text, start), len)?;
        }
        // NV's fast path needs the very start of the next line.
        let line_end = if rest[len..].starts_with("\r\n") {
            2
        } else {
            1
        };
        self.position = self.text.len().min(start + len + line_end);
        if len == 0 {
            return Ok(None);
        }
        let line = rest[..len].trim_end_matches(is_space);
        Ok(Some(Piece::new(self.text, line)))
    }

    /// The next line if it passes `test`. Otherwise that line stays unread.
    pub(super) fn next_line_if(
        &mut self,
        test: impl FnOnce(&Piece<'t>) -> bool,
    ) -> Result<Option<Piece<'t>>, Error> {
        let mut rest = *self;
        let line = rest.next_line()?.filter(test);
        if line.is_some() {
            *self = rest;
        }
        Ok(line)
    }

    /// Whether only white space is left.
    pub(super) fn is_at_end(&self) -> bool {
        self.text[self.position..].chars().all(is_space)
    }

    pub(super) fn expect_line(
        &mut self,
        expected: impl Fn() -> String,
    ) -> Result<Piece<'t>, Error> {
        if let Some(line) = self.next_line()? {
            return Ok(line);
        }
        let text = self.text.trim_end_matches(is_space);
        let end = Piece::new(self.text, &text[text.len()..]);
        let found = "the end of the file; it may be truncated".to_owned();
        Err(end.error(expected(), found))
    }

    /// How many of the coming lines pass `test`.
    pub(super) fn count_ahead(mut self, test: impl Fn(Piece<'t>) -> bool) -> u64 {
        std::iter::from_fn(|| self.next_line().ok().flatten())
            .take_while(|&line| test(line))
            .count() as u64
    }
}
