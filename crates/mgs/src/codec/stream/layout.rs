//! `Stream`, the body of a CS or BG file, split into its parts.

use std::num::NonZeroU32;

use super::dialect::Dialect;
use super::fault::damaged;
use super::format::{START_BITS, check_len};
use super::offsets::RecordIndex;
use super::sections::{Role, Sections};
use crate::codec::bits::BitReader;
use crate::codec::integer::IntegerCode;
use crate::codec::range::NumberDecoder;
use crate::header::HEADER_LEN;
use crate::{Error, Header, Limits, Scheme};

/// No record takes fewer bits. Under a full index, an empty list has only its entry there.
const SHORTEST_RECORD_BITS: u64 = 3;
/// What a vertex of a range-coded stream counts against the limits.
const VERTEX_BYTES: u64 = 8;

pub(crate) struct Stream<'a> {
    pub(super) vertex_count: u64,
    pub(crate) dialect: Dialect,
    /// The length of the body.
    pub(super) len: usize,
    pub(super) storage: Storage<'a>,
}

#[expect(clippy::large_enum_variant, reason = "a file has one")]
pub(super) enum Storage<'a> {
    Bits(BitStream<'a>),
    Coded(Sections<'a>),
}

#[derive(Clone, Copy)]
pub(super) struct BitStream<'a> {
    /// At the first record.
    pub(super) bits: BitReader<'a>,
    pub(super) code: IntegerCode,
    pub(super) index: Option<RecordIndex<'a>>,
}

impl<'a> BitStream<'a> {
    fn parse(header: &Header, body: &'a [u8]) -> Result<Self, Error> {
        let has_index = header.scheme() == Scheme::Index;
        let vertex_count = header.vertex_count();
        let record_bits = if has_index { 1 } else { SHORTEST_RECORD_BITS };
        check_len(body, u64::from(START_BITS) + vertex_count * record_bits)?;
        let code = header.integer_code();
        let mut bits = BitReader::new(body);
        let expected = u64::from(has_index) << (START_BITS - 1) | code.opening_bits();
        let found = bits.take(START_BITS);
        if found != expected {
            return Err(Error::Field {
                field: "start of the command stream",
                offset: HEADER_LEN as u64,
                found,
                expected: match expected {
                    0 => "0",
                    _ => "the scheme and the integer code of the header",
                },
            });
        }
        let index = has_index.then(|| RecordIndex::read(&mut bits, vertex_count));
        let index = index.transpose();
        let index =
            index.map_err(|_| damaged(HEADER_LEN as u64, "its index is longer than the file"))?;
        Ok(Self { bits, code, index })
    }
}

impl<'a> Stream<'a> {
    /// Checks what can be known of a stream without decoding it.
    pub(crate) fn parse(
        header: &Header,
        body: &'a [u8],
        mut dialect: Dialect,
        limits: Limits,
    ) -> Result<Self, Error> {
        let vertex_count = header.vertex_count();
        let storage = if header.integer_code() == IntegerCode::Range {
            let sections = Sections::parse(header, body)?;
            // The length says next to nothing about how many vertices there can be.
            limits.check_bytes("the vertices", vertex_count * VERTEX_BYTES, body.len())?;
            Storage::Coded(sections)
        } else {
            let stream = BitStream::parse(header, body)?;
            dialect.counts_gaps |= stream.index.is_some_and(|index| index.is_full());
            Storage::Bits(stream)
        };
        Ok(Self {
            vertex_count,
            dialect,
            len: body.len(),
            storage,
        })
    }

    pub(crate) fn is_range_coded(&self) -> bool {
        self.sections().is_some()
    }

    /// Returns true for the kind that is written by default, which has a decoder of its own.
    pub(super) fn is_usual(&self) -> bool {
        let Storage::Bits(stream) = &self.storage else {
            return false;
        };
        let is_usual_cs = self.dialect == Dialect::command_stream(self.dialect.window);
        is_usual_cs && stream.code == IntegerCode::Fibonacci && stream.index.is_none()
    }

    pub(super) fn sections(&self) -> Option<&Sections<'a>> {
        match &self.storage {
            Storage::Bits(_) => None,
            Storage::Coded(sections) => Some(sections),
        }
    }

    pub(crate) fn chunk_len(&self) -> Option<NonZeroU32> {
        NonZeroU32::new(self.sections()?.chunk_len.try_into().ok()?)
    }

    /// How many bytes the chunks take that hold the first `lists` lists.
    pub(crate) fn bytes_before(&self, lists: u64) -> u64 {
        self.sections().map_or(0, |sections| {
            sections.bytes_before(lists.div_ceil(sections.chunk_len))
        })
    }

    /// Returns true if a walk can start after so many `lists` without knowing them. That is so where
    /// a chunk starts, if no list within a window from there copies from before it.
    ///
    /// Only commands and distances are decoded. Damage in them gives false, and is left to a walk.
    pub(crate) fn starts_afresh(&self, lists: u64) -> bool {
        let Some(sections) = self.sections() else {
            return lists == 0;
        };
        if !lists.is_multiple_of(sections.chunk_len) {
            return false;
        }
        lists == 0 || self.copies_nothing_before(lists, sections).is_some()
    }

    fn copies_nothing_before(&self, lists: u64, sections: &Sections<'_>) -> Option<()> {
        let end = self
            .vertex_count
            .min(lists + self.dialect.window.get() as u64);
        for chunk in lists / sections.chunk_len..end.div_ceil(sections.chunk_len) {
            let decoder = |role| sections.get(role).piece(chunk).ok().map(NumberDecoder::new);
            let mut commands = decoder(Role::Commands)?;
            let mut distances = decoder(Role::Distances)?;
            let first = chunk * sections.chunk_len;
            for list in first..end.min(first + sections.chunk_len) {
                for _ in 0..self.dialect.starts.of_command(commands.read())?.copies {
                    (distances.read() <= list - lists).then_some(())?;
                }
            }
        }
        Some(())
    }
}
