//! `Lists`, the walk over a graph's lists in any codec.
//!
//! It takes the stored lists from the codec's decoder, and then yields an empty list for each
//! vertex that the file only implies.

use std::fmt;
use std::sync::Arc;

use crate::flat::Flat;
use crate::{Error, Id, Limits, decoded, stream};

/// What an implied vertex counts against [`Limits`]: one offset in an index.
pub(crate) const VERTEX_BYTES: u64 = size_of::<u64>() as u64;

pub(crate) enum Decoder<'a, I> {
    Flat(Flat<'a, I>),
    Stream(stream::Decoder<'a, I>),
    Decoded(decoded::Walk<I>),
    Done,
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

impl<I: Id> Lists<'_, I> {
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
            Decoder::Decoded(walk) => walk.current(),
            Decoder::Done => &[],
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
