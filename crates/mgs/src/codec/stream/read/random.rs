//! Random access to a CS or BG stream of bits that stays compressed.
//!
//! A record can copy from one that copies in its turn, without bound. One pass notes the bit at
//! which each record starts, and how long a chain of copies ends in it. When a record would make a
//! chain too long, the list that it copies from is kept decoded, and so starts a new chain. A
//! look-up then reads a few records at most.

use std::sync::Arc;

use super::Decoder;
use super::bit_input::BitInput;
use super::cursor::Cursor;
use super::join::{Joiner, Sources};
use crate::codec::integer::{Fibonacci, NumberCode};
use crate::codec::stream::fault::Fault;
use crate::codec::stream::layout::{BitStream, Storage};
use crate::codec::stream::{Dialect, Stream};
use crate::error::out_of_memory;
use crate::ids::kernel;
use crate::{Error, Id, IdWidth, Ids, Limits, ids};

/// The most copies that lie between a list and one that needs no other. On a web graph, three
/// would take a third more memory.
const LONGEST_CHAIN: usize = 5;

/// Where a vertex's list is.
#[derive(Clone, Copy)]
enum Location {
    /// At this bit of the stream.
    Record(u64),
    /// At this index of the kept ids, which is that of its length.
    Kept(u64),
}

/// A location for each vertex, in as few bytes as the largest needs.
#[derive(Clone)]
struct Locations {
    bytes: Vec<u8>,
    width: IdWidth,
}

impl Locations {
    fn zeroed(count: u64, largest: u64) -> Result<Self, Error> {
        let width = IdWidth::holding(largest);
        let bytes = gridfiles_io::support::zeroed_vec(count * width.get() as u64)?;
        Ok(Self { bytes, width })
    }

    #[inline]
    fn get(&self, vertex: u64) -> Location {
        let start = (vertex as usize - 1) * self.width.get();
        let code = kernel::first(&self.bytes[start..], self.width);
        match code & 1 {
            0 => Location::Record(code >> 1),
            _ => Location::Kept(code >> 1),
        }
    }

    fn set(&mut self, vertex: u64, location: Location) -> Result<(), Error> {
        let code = match location {
            Location::Record(bit) => bit << 1,
            Location::Kept(index) => index << 1 | 1,
        };
        if code > self.width.largest() {
            self.widen(code)?;
        }
        let start = (vertex as usize - 1) * self.width.get();
        Ok(ids::write(&mut &mut self.bytes[start..], code, self.width)?)
    }

    #[cold]
    fn widen(&mut self, largest: u64) -> Result<(), Error> {
        let codes = Ids::new(&self.bytes, self.width);
        let mut wider = Self::zeroed(codes.len() as u64, largest)?;
        let mut out = &mut wider.bytes[..];
        for code in codes.iter() {
            ids::write(&mut out, code, wider.width)?;
        }
        *self = wider;
        Ok(())
    }
}

#[derive(Clone)]
pub(crate) struct StreamIndex<'a> {
    stored: BitStream<'a>,
    vertex_count: u64,
    dialect: Dialect,
    is_usual: bool,
    locations: Locations,
    /// The decoded lists as plain ids, each after its length.
    kept: Vec<u8>,
    id_width: IdWidth,
}

impl<'a> StreamIndex<'a> {
    /// `I` is the type that the pass decodes ids to. A range-coded stream has no such index.
    pub(crate) fn new<I: Id>(
        stream: &Arc<Stream<'a>>,
        limits: Limits,
    ) -> Result<Option<Self>, Error> {
        let Storage::Bits(stored) = stream.storage else {
            return Ok(None);
        };
        let Stream {
            vertex_count,
            dialect,
            ..
        } = **stream;
        let stream_bits = stream.len as u64 * 8;
        let mut index = Self {
            stored,
            vertex_count,
            dialect,
            is_usual: stream.is_usual(),
            locations: Locations::zeroed(vertex_count, stream_bits << 1)?,
            kept: Vec::new(),
            id_width: IdWidth::holding(vertex_count),
        };
        let mut decoder = Decoder::<I>::new(Arc::clone(stream), limits);
        // The length of the chain that ends in each recent vertex, at the vertex modulo this.
        let mut chains = vec![0; 2 * dialect.window.get()];
        let mask = chains.len() - 1;
        let mut position = decoder.position();
        while decoder.advance()? {
            let vertex = decoder.vertex;
            if decoder.position() == position {
                // Under a full index, an empty list has no record.
                index.keep::<I>(vertex, &[])?;
            } else {
                index.locations.set(vertex, Location::Record(position))?;
            }
            position = decoder.position();
            let mut chain = 0;
            for source in decoder.copied_from() {
                if source == 0 {
                    continue;
                }
                let source_chain = &mut chains[source as usize & mask];
                if *source_chain == LONGEST_CHAIN {
                    index.keep(source, decoder.source(source))?;
                    *source_chain = 0;
                }
                chain = chain.max(*source_chain + 1);
            }
            chains[vertex as usize & mask] = chain;
        }
        index.kept.shrink_to_fit();
        Ok(Some(index))
    }

    fn keep<I: Id>(&mut self, vertex: u64, list: &[I]) -> Result<(), Error> {
        let width = self.id_width;
        let index = (self.kept.len() / width.get()) as u64;
        self.locations.set(vertex, Location::Kept(index))?;
        self.kept
            .try_reserve((1 + list.len()) * width.get())
            .map_err(out_of_memory)?;
        // A list has no repeats, so its length fits the width of an id.
        ids::write(&mut self.kept, list.len() as u64, width)?;
        for &id in list {
            ids::write(&mut self.kept, id.into(), width)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn cursor<C: NumberCode>(
        &self,
        vertex: u64,
        position: u64,
        code: C,
    ) -> Cursor<BitInput<'a, C>> {
        let mut bits = self.stored.bits;
        bits.seek(position);
        let mut cursor = Cursor::new(BitInput { bits, code }, self.vertex_count);
        cursor.vertex = vertex;
        cursor
    }

    /// Decodes a list in the first of `joiners`, and those that it copies from in the others.
    fn decode<'j, I: Id>(
        &self,
        vertex: u64,
        joiners: &'j mut [Joiner<I>],
    ) -> Result<&'j [I], Fault> {
        let (joiner, joiners) = joiners.split_first_mut().ok_or(Fault::Distance)?;
        let position = match self.locations.get(vertex) {
            Location::Record(position) => position,
            Location::Kept(index) => return Ok(self.read_kept(index, &mut joiner.residuals)),
        };
        let sources = &mut Chain {
            index: self,
            joiners,
        };
        // The usual dialect gets a copy of the decoder in which its choices are constants.
        let list = if self.is_usual {
            let cursor = &mut self.cursor(vertex, position, Fibonacci);
            joiner.read_record(
                cursor,
                Dialect::command_stream(self.dialect.window),
                sources,
            )?;
            joiner.finish_record(&cursor.input)?
        } else {
            let cursor = &mut self.cursor(vertex, position, self.stored.code);
            joiner.read_record(cursor, self.dialect, sources)?;
            joiner.finish_record(&cursor.input)?
        };
        Ok(list)
    }

    #[inline]
    fn read_kept<'o, I: Id>(&self, index: u64, out: &'o mut Vec<I>) -> &'o [I] {
        let width = self.id_width;
        let bytes = &self.kept[index as usize * width.get()..];
        out.resize(kernel::first(bytes, width) as usize, I::zeroed());
        kernel::decode(&bytes[width.get()..], width, out);
        out
    }
}

/// The sources of a record that is read on its own, which are decoded when it asks for them.
struct Chain<'c, I> {
    index: &'c StreamIndex<'c>,
    joiners: &'c mut [Joiner<I>],
}

impl<I: Id> Sources<I> for Chain<'_, I> {
    #[inline]
    fn list(&mut self, vertex: u64, distance: u64) -> Result<&[I], Fault> {
        if !(1..vertex).contains(&distance) {
            return Err(Fault::Distance);
        }
        self.index.decode(vertex - distance, self.joiners)
    }
}

pub(crate) struct StreamReader<'i, I> {
    index: &'i StreamIndex<'i>,
    joiners: Vec<Joiner<I>>,
}

impl<'i, I: Id> StreamReader<'i, I> {
    pub(crate) fn new(index: &'i StreamIndex<'i>) -> Self {
        Self {
            index,
            joiners: vec![Joiner::new(); LONGEST_CHAIN + 1],
        }
    }

    #[inline]
    pub(crate) fn neighbors(&mut self, vertex: u64) -> Result<&[I], Error> {
        let index = self.index;
        let largest = index.vertex_count;
        if !(1..=largest).contains(&vertex) {
            return Err(Error::NoSuchVertex { vertex, largest });
        }
        // Every record has been checked, so only a lack of memory can fail here.
        let describe = |fault: Fault| fault.describe(&format!("vertex {vertex}"), largest, 0);
        index.decode(vertex, &mut self.joiners).map_err(describe)
    }
}
