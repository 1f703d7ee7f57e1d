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
        let terminator_len = usize::from(matches!(self.body, Payload::Terminated(_)));
        let mut starts = zeroed_vec::<usize>(self.vertex_count() + 1)?;
        let mut decoded = Vec::new();
        let (mut lists, mut place) = (self.lists()?, 0);
        while let Some((_, children)) = lists.next_list()? {
            starts[place + 1] = starts[place] + children.len() + terminator_len;
            place += 1;
            if self.ids().is_none() {
                decoded
                    .try_reserve(children.len() * width.get())
                    .map_err(out_of_memory)?;
                children
                    .iter()
                    .try_for_each(|&child| ids::write(&mut decoded, child, width))?;
            }
        }
        let places = self.vertex_ids().map(|ids| {
            let mut places: Vec<(u64, usize)> = ids.iter().copied().zip(0..).collect();
            places.sort_unstable();
            places
        });
        let data = self
            .ids()
            .map_or(Cow::Owned(decoded), |ids| Cow::Borrowed(ids.as_bytes()));
        Ok(Index {
            data,
            width,
            starts,
            terminator_len,
            places,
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
    /// Irregular ids, sorted, each with its place in the walk.
    places: Option<Vec<(u64, usize)>>,
    largest_id: u64,
}

impl Index<'_> {
    /// The children of `vertex`, as stored.
    #[inline]
    pub fn neighbors(&self, vertex: u64) -> Result<Ids<'_>, Error> {
        let place = match &self.places {
            None => vertex
                .checked_sub(1)
                .filter(|&place| place < self.largest_id)
                .map(|place| place as usize),
            Some(places) => places
                .binary_search_by_key(&vertex, |&(id, _)| id)
                .ok()
                .map(|found| places[found].1),
        };
        let Some(place) = place else {
            return Err(Error::NoSuchVertex {
                vertex,
                largest: self.largest_id,
            });
        };
        let list = self.starts[place]..self.starts[place + 1] - self.terminator_len;
        // An implied vertex's list lies past the data.
        Ok(Ids::new(&self.data, self.width)
            .slice(list)
            .unwrap_or(Ids::new(&[], self.width)))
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
