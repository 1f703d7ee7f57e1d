//! The sections of a range-coded file, each of which has a piece for every chunk.

use super::fault::{Fault, damaged};
use super::format::{CHUNKED_START, CHUNKED_START_BITS};
use super::offsets::Table;
use crate::codec::bits::BitReader;
use crate::header::HEADER_LEN;
use crate::{Error, Header, Scheme};

/// The streams of version 3.3, in the order of their sections.
#[derive(Clone, Copy)]
pub(super) enum Role {
    Distances,
    Copies,
    Commands,
    Flags,
    Ids,
}

impl Role {
    pub(super) const COUNT: usize = 5;
    /// The order of the chunks' tables.
    pub(super) const IN_TABLES: [Self; Self::COUNT] = [
        Self::Ids,
        Self::Distances,
        Self::Copies,
        Self::Commands,
        Self::Flags,
    ];
}

#[derive(Clone, Copy, Default)]
pub(super) struct Section<'a> {
    pub(super) bytes: &'a [u8],
    /// Where in the file it starts.
    pub(super) offset: u64,
    /// Where its pieces start, unless it is one piece.
    table: Option<Table<'a>>,
}

impl<'a> Section<'a> {
    /// Splits a file's body, which starts with `N` lengths, into its frame and `N` more sections.
    pub(super) fn split<const N: usize>(body: &'a [u8]) -> Result<(Self, [Self; N]), Error> {
        let mut rest = body;
        let mut take = |part: &'static str, len: u64| {
            let offset = (HEADER_LEN + body.len() - rest.len()) as u64;
            let found = rest.len() as u64;
            if len > found {
                return Err(Error::Truncated {
                    part,
                    needed: len,
                    found,
                });
            }
            let bytes;
            (bytes, rest) = rest.split_at(len as usize);
            Ok(Self {
                bytes,
                offset,
                table: None,
            })
        };
        let table = take("table of sections", (N * size_of::<u64>()) as u64)?;
        let mut sections = Vec::new();
        for &len in table.bytes.as_chunks().0 {
            sections.push(take("next section", u64::from_le_bytes(len))?);
        }
        sections.push(Self {
            bytes: rest,
            offset: (HEADER_LEN + body.len() - rest.len()) as u64,
            table: None,
        });
        Ok((
            sections[0],
            std::array::from_fn(|index| sections[index + 1]),
        ))
    }

    /// Moves `frame` past this section's table of pieces.
    pub(super) fn read_table(
        &mut self,
        frame: &mut BitReader<'a>,
        width: u32,
        pieces: u64,
    ) -> Result<(), Error> {
        let table = Table::read(frame, width, pieces + 1);
        let table =
            table.map_err(|_| damaged(self.offset, "its frame is too short for its tables"))?;
        let found = self.bytes.len() as u64;
        if table.last() > found {
            return Err(Error::Truncated {
                part: "last section",
                needed: table.last(),
                found,
            });
        }
        if table.get(0) != 0 || table.last() != found {
            return Err(damaged(
                self.offset,
                "a section has another length than its table says",
            ));
        }
        self.table = Some(table);
        Ok(())
    }

    /// Where in the section a piece starts.
    fn start_of(&self, piece: u64) -> u64 {
        match &self.table {
            Some(table) => table.get(piece),
            None if piece == 0 => 0,
            None => self.bytes.len() as u64,
        }
    }

    /// Where in the file a piece ends.
    pub(super) fn end_of(&self, piece: u64) -> u64 {
        self.offset + self.start_of(piece + 1).min(self.bytes.len() as u64)
    }

    pub(super) fn piece(&self, piece: u64) -> Result<&'a [u8], Fault> {
        let [start, end] = [piece, piece + 1].map(|piece| usize::try_from(self.start_of(piece)));
        let range = start.ok().zip(end.ok()).map(|(start, end)| start..end);
        range
            .and_then(|range| self.bytes.get(range))
            .ok_or(Fault::Index)
    }
}

/// The sections of a version 3.3 file. One in scheme 0 is a single chunk.
#[derive(Clone)]
pub(super) struct Sections<'a> {
    sections: [Section<'a>; Role::COUNT],
    pub(super) chunk_len: u64,
    pub(super) chunk_count: u64,
}

impl<'a> Sections<'a> {
    pub(super) fn parse(header: &Header, body: &'a [u8]) -> Result<Self, Error> {
        let (frame, sections) = Section::split(body)?;
        let mut parsed = Self {
            sections,
            chunk_len: header.vertex_count().max(1),
            chunk_count: 1,
        };
        let is_valid = match header.scheme() {
            Scheme::Lists => frame.bytes == [0],
            Scheme::Index => parsed.read_chunk_tables(frame.bytes, header.vertex_count())?,
        };
        if !is_valid {
            let cause = "its frame does not suit the scheme and the vertex count in the header";
            return Err(damaged(frame.offset, cause));
        }
        Ok(parsed)
    }

    /// Returns false if this is not the frame of a file with chunks.
    fn read_chunk_tables(&mut self, frame: &'a [u8], vertex_count: u64) -> Result<bool, Error> {
        let bits = &mut BitReader::new(frame);
        let has_start = bits.take(CHUNKED_START_BITS) == CHUNKED_START;
        self.chunk_len = bits.take(u32::BITS);
        if !has_start || self.chunk_len == 0 {
            return Ok(false);
        }
        self.chunk_count = vertex_count.div_ceil(self.chunk_len);
        // The index of version 3.2 comes first, and has nothing to point into.
        let entries = self.chunk_count + 1;
        let index = Table::read_width(bits).and_then(|width| Table::read(bits, width, entries));
        let Ok(width) = index.and_then(|_| Table::read_width(bits)) else {
            return Ok(false);
        };
        for role in Role::IN_TABLES {
            self.sections[role as usize].read_table(bits, width, self.chunk_count)?;
        }
        Ok(bits.is_at_padding())
    }

    pub(super) fn get(&self, role: Role) -> &Section<'a> {
        &self.sections[role as usize]
    }

    /// How many bytes the chunks before this one take.
    pub(super) fn bytes_before(&self, chunk: u64) -> u64 {
        self.sections
            .iter()
            .map(|section| section.start_of(chunk))
            .sum()
    }
}
