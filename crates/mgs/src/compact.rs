//! `CompactIndex`, for random access that leaves a command stream compressed.
//!
//! `stream::random` does the work. Other codecs go through an `Index`.

use std::fmt;

use crate::stream::{StreamIndex, StreamReader};
use crate::view::Payload;
use crate::{Error, Graph, Id, Index, ids};

impl<'a> Graph<'a> {
    /// Builds an index for random access, in one pass that checks every list.
    ///
    /// A CS or BG stream stays compressed. The index has an offset of a few bytes for each vertex,
    /// and a decoded copy of just the lists that cut every chain of copies to five steps. For
    /// other codecs it takes the memory of an [`index`](Self::index).
    ///
    /// ```
    /// # use mgs::{Codec, Header, Window};
    /// # let header = Header::new(3).with_codec(Codec::CommandStream(Window::default()));
    /// # let bytes = mgs::write(Vec::new(), &header, &vec![vec![2u32, 3], vec![3], vec![1]])?;
    /// let index = mgs::Graph::parse(&bytes)?.compact_index()?;
    /// let mut reader = index.reader::<u32>()?;
    /// assert_eq!(reader.neighbors(1)?, [2, 3]);
    /// # Ok::<(), mgs::Error>(())
    /// ```
    pub fn compact_index(&self) -> Result<CompactIndex<'a>, Error> {
        let count = self.vertex_count();
        let table = match self.payload {
            Payload::Stream(bytes, dialect) if self.has_narrow_ids() => {
                Table::Stream(StreamIndex::new::<u32>(bytes, count, dialect, self.limits)?)
            }
            Payload::Stream(bytes, dialect) => {
                Table::Stream(StreamIndex::new::<u64>(bytes, count, dialect, self.limits)?)
            }
            _ => Table::Plain(self.index()?),
        };
        Ok(CompactIndex {
            table,
            largest_id: self.largest_id,
        })
    }
}

#[derive(Clone)]
enum Table<'a> {
    Stream(StreamIndex<'a>),
    Plain(Index<'a>),
}

/// Random access to a graph that stays compressed, from [`Graph::compact_index`]. Threads share
/// it, and each takes a [`reader`](Self::reader).
#[derive(Clone)]
pub struct CompactIndex<'a> {
    table: Table<'a>,
    largest_id: u64,
}

impl CompactIndex<'_> {
    /// A reader of lists with ids of type `I`. Fails if the ids do not fit that.
    pub fn reader<I: Id>(&self) -> Result<CompactReader<'_, I>, Error> {
        ids::require_fit::<I>(self.largest_id)?;
        Ok(CompactReader(match &self.table {
            Table::Stream(index) => Reader::Stream(StreamReader::new(index)),
            Table::Plain(index) => Reader::Plain(index, Vec::new()),
        }))
    }
}

enum Reader<'i, I> {
    Stream(StreamReader<'i, I>),
    Plain(&'i Index<'i>, Vec<I>),
}

/// Decodes any list of a [`CompactIndex`], into memory that it reuses.
pub struct CompactReader<'i, I = u64>(Reader<'i, I>);

impl<I: Id> CompactReader<'_, I> {
    /// The children of `vertex`, as stored.
    #[inline]
    pub fn neighbors(&mut self, vertex: I) -> Result<&[I], Error> {
        match &mut self.0 {
            Reader::Stream(reader) => reader.neighbors(vertex.into()),
            Reader::Plain(index, list) => {
                let children = index.neighbors(vertex.into())?;
                list.resize(children.len(), I::zeroed());
                children.copy_to_slice(list)?;
                Ok(list)
            }
        }
    }
}

impl fmt::Debug for CompactIndex<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CompactIndex").finish_non_exhaustive()
    }
}

impl<I> fmt::Debug for CompactReader<'_, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CompactReader").finish_non_exhaustive()
    }
}
