//! The `Source` trait, for lists that can be read more than once, and its implementations.

use crate::{Csr, Error, Graph, Id, Limits};

/// Lists that can be read more than once, for [`write`](crate::write()) and
/// [`save`](crate::save).
///
/// A [`Graph`], a [`Csr`] and a slice or a `Vec` of `Vec`s are sources. Implement it for a graph of
/// your own.
pub trait Source {
    /// What reading can fail with.
    type Error: From<Error>;

    /// Calls `visit` with every vertex and its children, the same each time, until it fails.
    fn for_each_list(
        &self,
        visit: impl FnMut(u64, &[u64]) -> Result<(), Error>,
    ) -> Result<(), Self::Error>;

    /// The limits to write under; [`Limits::max_threads`] governs a command stream's search.
    fn limits(&self) -> Limits {
        Limits::default()
    }
}

/// The stored lists, and in an undirected graph its [missing mirrors](Graph::missing_mirrors).
impl Source for Graph<'_> {
    type Error = Error;

    fn for_each_list(
        &self,
        mut visit: impl FnMut(u64, &[u64]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.check_vertex_table(self.vertex_count())?;
        let mut mirrors = self.missing_mirrors()?.into_iter().peekable();
        let mut lists = self.lists()?;
        let mut completed = Vec::new();
        while let Some((vertex, mut children)) = lists.next_list()? {
            if mirrors.peek().is_some_and(|mirror| mirror.0 == vertex) {
                children.clone_into(&mut completed);
                while let Some((_, child)) = mirrors.next_if(|mirror| mirror.0 == vertex) {
                    completed.push(child);
                }
                children = &completed;
            }
            visit(vertex, children)?;
        }
        Ok(())
    }

    fn limits(&self) -> Limits {
        self.limits
    }
}

impl<I: Id> Source for Csr<I> {
    type Error = Error;

    fn for_each_list(
        &self,
        visit: impl FnMut(u64, &[u64]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        visit_widened(self.lists().map(|(_, children)| children), visit)
    }
}

/// The children of vertex `v` are at index `v - 1`.
impl<I: Id> Source for [Vec<I>] {
    type Error = Error;

    fn for_each_list(
        &self,
        visit: impl FnMut(u64, &[u64]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        visit_widened(self.iter().map(Vec::as_slice), visit)
    }
}

/// The children of vertex `v` are at index `v - 1`.
impl<I: Id> Source for Vec<Vec<I>> {
    type Error = Error;

    fn for_each_list(
        &self,
        visit: impl FnMut(u64, &[u64]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.as_slice().for_each_list(visit)
    }
}

fn visit_widened<'a, I: Id>(
    lists: impl Iterator<Item = &'a [I]>,
    mut visit: impl FnMut(u64, &[u64]) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut wide = Vec::new();
    for (vertex, children) in (1..).zip(lists) {
        wide.clear();
        wide.extend(children.iter().map(|&child| child.into()));
        visit(vertex, &wide)?;
    }
    Ok(())
}
