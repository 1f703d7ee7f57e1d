//! An error that does not know its line yet.
//!
//! Counting lines takes a pass over the text, and a worker's error may turn out not to be the
//! first, or not to be real. So a fault has only its offset, until it is reported.

use std::sync::Arc;

use super::decode::Text;
use crate::model::{Advice, Doubt, Error, quoted};

#[derive(Clone)]
pub(crate) struct Fault(Arc<Inner>);

struct Inner {
    offset: usize,
    on_line: Box<dyn Fn(u64) -> Error + Send + Sync>,
}

impl Fault {
    #[cold]
    pub(crate) fn new(
        offset: usize,
        on_line: impl Fn(u64) -> Error + Send + Sync + 'static,
    ) -> Self {
        let on_line = Box::new(on_line);
        Self(Arc::new(Inner { offset, on_line }))
    }

    /// `found` is users' text, which is quoted.
    #[cold]
    pub(crate) fn syntax(offset: usize, expected: impl Into<String>, found: &str) -> Self {
        Self::described(offset, expected, quoted(found), None)
    }

    /// `found` is in our own words.
    #[cold]
    pub(crate) fn described(
        offset: usize,
        expected: impl Into<String>,
        found: impl Into<String>,
        advice: Option<Advice>,
    ) -> Self {
        let expected = expected.into();
        let found = found.into();
        Self::new(offset, move |line| Error::Syntax {
            line,
            expected: expected.clone(),
            found: found.clone(),
            advice: advice.clone(),
        })
    }

    #[cold]
    pub(crate) fn ambiguous(offset: usize, doubt: Doubt) -> Self {
        Self::new(offset, move |line| Error::Ambiguous {
            line,
            doubt: doubt.clone(),
        })
    }

    /// Returns true if the text may be right, but is past a limit.
    pub(crate) fn is_limit(&self) -> bool {
        matches!((self.0.on_line)(0), Error::Limit(_))
    }

    pub(crate) fn into_error(self, text: &Text<'_>) -> Error {
        (self.0.on_line)(text.line_at(self.0.offset))
    }
}
