//! Random access to a range-coded stream, by decoding the chunk that a vertex is in.
//!
//! The latest chunks are kept decoded. The chunks that Adjacently.jl writes copy from earlier ones, so
//! the first look-up in such a chunk decodes the whole graph instead.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};

use foldhash::HashMap;

use super::part::Part;
use crate::codec::stream::Stream;
use crate::graph::payload::Payload;
use crate::{Error, Graph, Index};

/// How much memory the decoded chunks may take, besides the latest.
const KEPT_BYTES: usize = 256 << 20;

#[derive(Default)]
struct Decoded {
    chunks: HashMap<u64, Arc<Index<'static>>>,
    /// The keys of `chunks`, the oldest first.
    order: VecDeque<u64>,
    bytes: usize,
    whole: Option<Arc<Index<'static>>>,
}

#[derive(Clone)]
pub(super) struct ChunkIndex<'a> {
    graph: Graph<'a>,
    stream: Arc<Stream<'a>>,
    chunk_len: u64,
    decoded: Arc<Mutex<Decoded>>,
}

impl<'a> ChunkIndex<'a> {
    /// `None` unless the graph has chunks.
    pub(super) fn new(graph: &Graph<'a>) -> Option<Self> {
        let Payload::Stream(stream) = &graph.payload else {
            return None;
        };
        Some(Self {
            chunk_len: graph.header.chunk_len()?.get().into(),
            graph: graph.clone(),
            stream: Arc::clone(stream),
            decoded: Arc::default(),
        })
    }

    /// Returns lists among which is that of `vertex`, and its number there.
    pub(super) fn lists_with(&self, vertex: u64) -> Result<(Arc<Index<'static>>, u64), Error> {
        let largest = self.graph.vertex_count();
        if !(1..=largest).contains(&vertex) {
            return Err(Error::NoSuchVertex { vertex, largest });
        }
        let lock = || self.decoded.lock().unwrap_or_else(PoisonError::into_inner);
        let start = (vertex - 1) / self.chunk_len * self.chunk_len;
        let decoded = lock();
        if let Some(whole) = &decoded.whole {
            return Ok((Arc::clone(whole), vertex));
        }
        if let Some(chunk) = decoded.chunks.get(&start) {
            return Ok((Arc::clone(chunk), vertex - start));
        }
        drop(decoded);

        if !self.stream.starts_afresh(start) {
            // Other threads wait for this, instead of each decoding the graph.
            return Ok((lock().whole(&self.graph)?, vertex));
        }
        let end = largest.min(start + self.chunk_len);
        let lists = self
            .graph
            .lists_in(&Part::of_chunks(&self.graph, start..end))?;
        let chunk = Arc::new(Index::decode(&self.graph, lists, end - start)?);
        lock().keep(start, &chunk);
        Ok((chunk, vertex - start))
    }
}

impl Decoded {
    fn whole(&mut self, graph: &Graph<'_>) -> Result<Arc<Index<'static>>, Error> {
        let whole = match self.whole.take() {
            Some(whole) => whole,
            None => Arc::new(Index::decode(graph, graph.lists()?, graph.vertex_count())?),
        };
        *self = Self::default();
        Ok(Arc::clone(self.whole.insert(whole)))
    }

    fn keep(&mut self, start: u64, chunk: &Arc<Index<'static>>) {
        while self.bytes > KEPT_BYTES
            && let Some(oldest) = self.order.pop_front()
        {
            self.bytes -= self.chunks.remove(&oldest).map_or(0, |chunk| chunk.bytes());
        }
        if self.chunks.insert(start, Arc::clone(chunk)).is_none() {
            self.order.push_back(start);
            self.bytes += chunk.bytes();
        }
    }
}
