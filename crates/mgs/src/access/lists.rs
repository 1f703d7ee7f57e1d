//! `Lists`, the walk over a graph's lists in any codec.
//!
//! It takes the stored lists from the codec's decoder, and then yields an empty list for each
//! vertex that the file only implies.

use std::fmt;
use std::sync::Arc;

use crate::codec::bits::BitReader;
use crate::codec::flat::{Ends, Flat, Supply};
use crate::codec::numbers::Numbers;
use crate::codec::stream::ParallelDecoder;
use crate::codec::{decoded, huffman, stream};
use crate::graph::payload::Payload;
use crate::{Error, Graph, Id, Limits, Scheme, ids};

/// What an implied vertex counts against [`Limits`]: one offset in an index.
pub(crate) const VERTEX_BYTES: u64 = size_of::<u64>() as u64;

/// A tag of its own is quicker to test than one that is packed into a variant.
#[repr(u8)]
#[expect(clippy::large_enum_variant, reason = "a walk has one")]
pub(crate) enum Decoder<'a, I> {
    Flat(Flat<'a, I>),
    Stream(stream::Decoder<'a, I>),
    Parallel(ParallelDecoder<'a, I>),
    Decoded(decoded::Walk<I>),
    Done,
}

impl<I: Id> Decoder<'_, I> {
    /// The list of one of the rarer decoders, which stay out of the caller's loop.
    #[inline(never)]
    fn current(&self) -> &[I] {
        match self {
            Self::Stream(stream) => stream.current(),
            Self::Parallel(stream) => stream.current(),
            Self::Decoded(walk) => walk.current(),
            Self::Flat(_) | Self::Done => &[],
        }
    }
}

/// The walk of [`Graph::lists`](crate::Graph::lists). It reuses its memory from list to list.
pub struct Lists<'a, I = u64> {
    pub(crate) decoder: Decoder<'a, I>,
    pub(crate) vertex_ids: Option<Arc<[u64]>>,
    pub(crate) visited: u64,
    /// Past the stored lists, empty ones are given until this many have been visited.
    pub(crate) visit_count: u64,
    pub(crate) implied: u64,
    pub(crate) limits: Limits,
    pub(crate) file_len: usize,
}

impl<'a, I: Id> Lists<'a, I> {
    /// Picks the decoder for the graph's payload.
    pub(crate) fn new(graph: &Graph<'a>, limits: Limits) -> Result<Self, Error> {
        ids::require_fit::<I>(graph.largest_id)?;
        let count = graph.vertex_count();
        let plain = |rest: Numbers<'a>| Supply::Plain {
            rest,
            offset: (graph.file_len - rest.len() * rest.width().get()) as u64,
        };
        let flat =
            |supply, ends, count| Decoder::Flat(Flat::new(supply, ends, count, graph.largest_id));
        let decoder = match graph.payload {
            Payload::Terminated(data) if data.iter().next_back().is_some_and(|last| last != 0) => {
                return Err(Error::Unterminated {
                    offset: graph.file_len as u64,
                });
            }
            Payload::Terminated(data) => flat(
                plain(Numbers::new(data, graph.header.version())),
                Ends::Terminators,
                count,
            ),
            Payload::Indexed { degrees, data } => flat(plain(data), Ends::Degrees(degrees), count),
            Payload::Positioned {
                positions,
                data,
                offset,
            } => flat(
                Supply::Plain { rest: data, offset },
                Ends::Positions(positions),
                positions.len() as u64,
            ),
            Payload::Huffman(sections) => {
                let ends = match graph.header.scheme() {
                    Scheme::Lists => Ends::Terminators,
                    Scheme::Index => Ends::CodedDegrees {
                        bits: BitReader::new(sections.index),
                        offset: sections.index_offset(),
                    },
                };
                let decoder = huffman::Decoder::new(&sections)?;
                flat(Supply::Huffman(decoder), ends, count)
            }
            Payload::Stream(ref stream) => match ParallelDecoder::new(stream, limits) {
                Some(decoder) => Decoder::Parallel(decoder),
                None => Decoder::Stream(stream::Decoder::new(Arc::clone(stream), limits)),
            },
            Payload::Decoded(ref lists) => Decoder::Decoded(decoded::Walk::new(lists.clone())),
        };

        Ok(Self {
            decoder,
            vertex_ids: graph.vertex_ids.clone(),
            visited: 0,
            visit_count: count,
            implied: 0,
            limits,
            file_len: graph.file_len,
        })
    }

    /// The next vertex and its children, or `None` at the end and after an error.
    ///
    /// Ids are checked as they are read, a block at a time, so an error can come a few lists
    /// before its cause.
    #[inline(always)]
    pub fn next_list(&mut self) -> Result<Option<(I, &[I])>, Error> {
        let is_ready = matches!(&self.decoder, Decoder::Flat(flat) if flat.is_ready());
        if !is_ready && !self.advance()? {
            return Ok(None);
        }
        let vertex = match &self.vertex_ids {
            Some(ids) => ids[self.visited as usize],
            None => self.visited + 1,
        };
        self.visited += 1;
        let children = match &mut self.decoder {
            Decoder::Flat(flat) => flat.take(),
            Decoder::Stream(stream) => stream.current(),
            other => other.current(),
        };
        Ok(Some((I::narrow(vertex), children)))
    }

    #[inline(never)]
    fn advance(&mut self) -> Result<bool, Error> {
        match self.decode_more() {
            Ok(has_list) => Ok(has_list),
            Err(error) => {
                self.decoder = Decoder::Done;
                self.visit_count = 0;
                Err(error)
            }
        }
    }

    #[inline]
    fn decode_more(&mut self) -> Result<bool, Error> {
        let is_stored = match &mut self.decoder {
            Decoder::Flat(flat) => {
                flat.refill()?;
                flat.is_ready()
            }
            Decoder::Stream(stream) => stream.advance()?,
            Decoder::Parallel(stream) => stream.advance()?,
            Decoder::Decoded(walk) => walk.advance(),
            Decoder::Done => false,
        };
        if is_stored {
            return Ok(true);
        }
        if !matches!(self.decoder, Decoder::Done) {
            self.decoder = Decoder::Done;
        }
        if self.visited >= self.visit_count {
            return Ok(false);
        }
        self.implied += 1;
        self.limits.check_bytes(
            "the implied vertices",
            self.implied * VERTEX_BYTES,
            self.file_len,
        )?;
        Ok(true)
    }

    /// Skips the vertices after the last stored list, of which 12 bytes can imply 2^40.
    pub(crate) fn stored_only(self) -> Self {
        Self {
            visit_count: 0,
            ..self
        }
    }
}

impl<I> fmt::Debug for Lists<'_, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lists")
            .field("visited", &self.visited)
            .finish_non_exhaustive()
    }
}
