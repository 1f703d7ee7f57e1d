//! A walk as an iterator over single edges.

use crate::{Error, Lists};

pub(crate) struct Edges<'a> {
    lists: Option<Lists<'a>>,
    /// Why the walk could not start.
    error: Option<Error>,
    source: u64,
    /// The targets that are still to come, the last first.
    targets: Vec<u64>,
}

impl<'a> Edges<'a> {
    pub(crate) fn new(lists: Result<Lists<'a>, Error>) -> Self {
        let (lists, error) = match lists {
            Ok(lists) => (Some(lists), None),
            Err(error) => (None, Some(error)),
        };
        Self {
            lists,
            error,
            source: 0,
            targets: Vec::new(),
        }
    }
}

impl Iterator for Edges<'_> {
    type Item = Result<(u64, u64), Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        while self.targets.is_empty() {
            let Some(lists) = &mut self.lists else {
                return self.error.take().map(Err);
            };
            match lists.next_list().transpose()? {
                Ok((source, targets)) => {
                    self.source = source;
                    self.targets.extend(targets.iter().rev());
                }
                Err(error) => return Some(Err(error)),
            }
        }
        self.targets.pop().map(|target| Ok((self.source, target)))
    }
}
