//! `CompactIndex`, for random access that leaves a command stream compressed.
//!
//! `stream::random` does the work for a stream of bits, and `chunks` for a range-coded one that has
//! chunks. Other codecs go through an `Index`.

use std::fmt;

use super::chunks::ChunkIndex;
use crate::codec::stream::{StreamIndex, StreamReader};
use crate::graph::payload::Payload;
use crate::{Error, Graph, Id, Index, ids};

impl<'a> CompactIndex<'a> {
    pub(crate) fn new(graph: &Graph<'a>) -> Result<Self, Error> {
        let of_stream = match &graph.payload {
            Payload::Stream(stream) if graph.has_narrow_ids() => {
                StreamIndex::new::<u32>(stream, graph.limits)?
            }
            Payload::Stream(stream) => StreamIndex::new::<u64>(stream, graph.limits)?,
            _ => None,
        };
        let table = match (of_stream, ChunkIndex::new(graph)) {
            (Some(index), _) => Table::Stream(index),
            (None, Some(index)) => Table::Chunks(index),
            (None, None) => Table::Plain(Index::new(graph)?),
        };
        Ok(Self {
            table,
            largest_id: graph.largest_id,
        })
    }
}

#[derive(Clone)]
enum Table<'a> {
    Stream(StreamIndex<'a>),
    Chunks(ChunkIndex<'a>),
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
            Table::Chunks(index) => Reader::Chunks(index, Vec::new()),
            Table::Plain(index) => Reader::Plain(index, Vec::new()),
        }))
    }
}

enum Reader<'i, I> {
    Stream(StreamReader<'i, I>),
    Chunks(&'i ChunkIndex<'i>, Vec<I>),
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
            Reader::Chunks(index, list) => {
                let (lists, number) = index.lists_with(vertex.into())?;
                copy_list(&lists, number, list)
            }
            Reader::Plain(index, list) => copy_list(index, vertex.into(), list),
        }
    }
}

#[inline]
fn copy_list<'l, I: Id>(
    index: &Index<'_>,
    vertex: u64,
    list: &'l mut Vec<I>,
) -> Result<&'l [I], Error> {
    let children = index.neighbors(vertex)?;
    list.resize(children.len(), I::zeroed());
    children.copy_to_slice(list)?;
    Ok(list)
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
