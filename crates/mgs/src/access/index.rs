//! `Index`, for random access to a graph's lists.
//!
//! One walk records where each list starts. Compressed lists are kept as plain ids, so that a
//! look-up returns `Ids` whatever the codec.

use std::borrow::Cow;
use std::fmt;

use gridfiles_io::support::zeroed_vec;

use crate::error::out_of_memory;
use crate::graph::payload::Payload;
use crate::{Error, Graph, IdWidth, Ids, Lists, ids};

impl<'a> Index<'a> {
    pub(crate) fn new(graph: &Graph<'a>) -> Result<Self, Error> {
        graph.check_vertex_table(graph.vertex_count())?;
        let Some(ids) = graph.ids() else {
            return Index::decode(graph, graph.lists()?, graph.vertex_count());
        };
        let terminator_len = usize::from(matches!(graph.payload, Payload::Terminated(_)));
        let starts = find_starts(graph.lists()?, graph.vertex_count(), terminator_len, |_| {
            Ok(())
        })?;
        let irregular_ids = graph.vertex_ids().map(|ids| {
            let mut sorted: Vec<(u64, usize)> = ids.iter().copied().zip(0..).collect();
            sorted.sort_unstable();
            sorted
        });
        Ok(Self {
            data: Cow::Borrowed(ids.as_bytes()),
            width: ids.width(),
            starts,
            terminator_len,
            irregular_ids,
            largest_id: graph.largest_id,
        })
    }

    /// The memory that the index takes.
    pub(super) fn bytes(&self) -> usize {
        self.data.len() + size_of_val(&self.starts[..])
    }
}

impl Index<'static> {
    /// Keeps the `count` lists of a walk of `graph`, as vertices 1 to `count`.
    pub(super) fn decode(graph: &Graph<'_>, lists: Lists<'_>, count: u64) -> Result<Self, Error> {
        let width = graph.header.id_width();
        let mut data = Vec::new();
        let starts = find_starts(lists, count, 0, |children| {
            data.try_reserve(children.len() * width.get())
                .map_err(out_of_memory)?;
            Ok(ids::write_all(&mut data, children, width)?)
        })?;
        data.shrink_to_fit();
        Ok(Self {
            data: Cow::Owned(data),
            width,
            starts,
            terminator_len: 0,
            irregular_ids: None,
            largest_id: count,
        })
    }
}

/// Visits `count` lists. Returns where each would start if they were stored end to end.
fn find_starts(
    mut lists: Lists<'_>,
    count: u64,
    terminator_len: usize,
    mut visit: impl FnMut(&[u64]) -> Result<(), Error>,
) -> Result<Vec<usize>, Error> {
    let mut starts = zeroed_vec::<usize>(count + 1)?;
    let mut index = 0;
    while let Some((_, children)) = lists.next_list()? {
        starts[index + 1] = starts[index] + children.len() + terminator_len;
        index += 1;
        visit(children)?;
    }
    Ok(starts)
}

/// Random access to a graph's lists, from [`Graph::index`].
#[derive(Clone)]
pub struct Index<'a> {
    data: Cow<'a, [u8]>,
    width: IdWidth,
    starts: Vec<usize>,
    terminator_len: usize,
    /// Irregular ids, sorted, each with its index in the walk.
    irregular_ids: Option<Vec<(u64, usize)>>,
    largest_id: u64,
}

impl Index<'_> {
    /// The children of `vertex`, as stored.
    #[inline]
    pub fn neighbors(&self, vertex: u64) -> Result<Ids<'_>, Error> {
        let index = match &self.irregular_ids {
            None => vertex
                .checked_sub(1)
                .filter(|&index| index < self.largest_id)
                .map(|index| index as usize),
            Some(irregular_ids) => irregular_ids
                .binary_search_by_key(&vertex, |&(id, _)| id)
                .ok()
                .map(|found| irregular_ids[found].1),
        };
        let Some(index) = index else {
            return Err(Error::NoSuchVertex {
                vertex,
                largest: self.largest_id,
            });
        };
        let list = self.starts[index]..self.starts[index + 1] - self.terminator_len;
        let children = Ids::new(&self.data, self.width).slice(list);
        // An implied vertex's list lies past the data.
        Ok(children.unwrap_or(Ids::new(&[], self.width)))
    }

    /// How many children `vertex` has.
    pub fn degree(&self, vertex: u64) -> Result<usize, Error> {
        self.neighbors(vertex).map(|children| children.len())
    }
}

impl fmt::Debug for Index<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Index")
            .field("vertex_count", &(self.starts.len() - 1))
            .finish_non_exhaustive()
    }
}
