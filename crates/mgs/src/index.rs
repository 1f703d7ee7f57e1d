//! `Index`, for random access to a graph's lists.
//!
//! One walk records where each list starts. Compressed lists are kept as plain ids, so that a
//! look-up returns `Ids` whatever the codec.

use std::borrow::Cow;
use std::fmt;

use gridfiles_io::support::zeroed_vec;

use crate::error::out_of_memory;
use crate::view::Payload;
use crate::{Error, Graph, IdWidth, Ids, ids};

impl<'a> Graph<'a> {
    /// Builds an index for random access, in one pass that checks every list.
    ///
    /// It takes 8 bytes of memory a vertex, or 24 where version 1 has irregular ids. A plain
    /// file's lists stay borrowed; compressed ones are decoded, at the plain width an entry.
    pub fn index(&self) -> Result<Index<'a>, Error> {
        self.check_vertex_table(self.vertex_count())?;
        let width = self.header.id_width();
        let terminator_len = usize::from(matches!(self.payload, Payload::Terminated(_)));
        let mut starts = zeroed_vec::<usize>(self.vertex_count() + 1)?;
        let mut decoded = Vec::new();
        let mut lists = self.lists()?;
        let mut index = 0;
        while let Some((_, children)) = lists.next_list()? {
            starts[index + 1] = starts[index] + children.len() + terminator_len;
            index += 1;
            if self.ids().is_none() {
                decoded
                    .try_reserve(children.len() * width.get())
                    .map_err(out_of_memory)?;
                for &child in children {
                    ids::write(&mut decoded, child, width)?;
                }
            }
        }
        decoded.shrink_to_fit();
        let irregular_ids = self.vertex_ids().map(|ids| {
            let mut sorted: Vec<(u64, usize)> = ids.iter().copied().zip(0..).collect();
            sorted.sort_unstable();
            sorted
        });
        let data = match self.ids() {
            Some(ids) => Cow::Borrowed(ids.as_bytes()),
            None => Cow::Owned(decoded),
        };
        Ok(Index {
            data,
            width,
            starts,
            terminator_len,
            irregular_ids,
            largest_id: self.largest_id,
        })
    }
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
