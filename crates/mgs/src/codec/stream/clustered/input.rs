//! The sources of a CG file's numbers: its frame, and with the range coder three more streams.

use crate::codec::bits::BitReader;
use crate::codec::integer::{Fibonacci, IntegerCode, NumberCode};
use crate::codec::range::{BitDecoder, NumberDecoder};
use crate::codec::stream::fault::{Fault, damaged};
use crate::codec::stream::format::check_len;
use crate::codec::stream::offsets::Table;
use crate::codec::stream::read::bit_input::BitInput;
use crate::codec::stream::read::coded_input::body_number;
use crate::codec::stream::read::input::{Input, Item};
use crate::codec::stream::record::CopyCode;
use crate::codec::stream::sections::Section;
use crate::header::HEADER_LEN;
use crate::{Error, Header, Scheme};

/// No member takes fewer bits of a stream that is not range-coded.
const SHORTEST_RECORD_BITS: u64 = 3;

/// The index of scheme 1: where each cluster's parts start.
#[derive(Clone, Copy)]
pub(super) struct ClusterIndex<'a> {
    pub(super) clusters: u64,
    pub(super) table: Table<'a>,
}

#[derive(Clone)]
struct CodedStreams<'a> {
    distances: NumberDecoder<'a>,
    copies: BitDecoder<'a>,
    ids: NumberDecoder<'a>,
}

#[derive(Clone)]
pub(super) struct ClusterInput<'a> {
    /// The whole stream, unless it is range-coded.
    pub(super) frame: BitReader<'a>,
    frame_offset: u64,
    /// The length of the file's body.
    pub(super) len: usize,
    code: IntegerCode,
    pub(super) index: Option<ClusterIndex<'a>>,
    /// The distances, the copies and the ids.
    sections: Option<[Section<'a>; 3]>,
    coded: Option<CodedStreams<'a>>,
}

impl<'a> ClusterInput<'a> {
    /// Leaves the frame at the table of clusters.
    pub(super) fn parse(header: &Header, body: &'a [u8]) -> Result<Self, Error> {
        let mut input = Self {
            frame: BitReader::new(body),
            frame_offset: HEADER_LEN as u64,
            len: body.len(),
            code: header.integer_code(),
            index: None,
            sections: None,
            coded: None,
        };
        if input.code == IntegerCode::Range {
            let (frame, sections) = Section::split(body)?;
            // Each member has a bit in the frame that says whether it copies.
            check_len(frame.bytes, header.vertex_count())?;
            input.frame = BitReader::new(frame.bytes);
            input.frame_offset = frame.offset;
            input.sections = Some(sections);
        } else {
            check_len(body, header.vertex_count() * SHORTEST_RECORD_BITS)?;
        }
        if header.scheme() == Scheme::Index {
            input.read_tables()?;
        }
        Ok(input)
    }

    fn read_tables(&mut self) -> Result<(), Error> {
        let offset = self.frame_offset;
        let too_long = |_| damaged(offset, "its index is longer than the file");
        let frame = &mut self.frame;
        let width = Table::read_width(frame).map_err(too_long)?;
        let clusters = frame.take(u32::BITS);
        let table = Table::read(frame, width, 2 * clusters + 1).map_err(too_long)?;
        self.index = Some(ClusterIndex { clusters, table });
        if let Some([distances, copies, ids]) = &mut self.sections {
            let width = Table::read_width(frame).map_err(too_long)?;
            for section in [ids, distances, copies] {
                section.read_table(frame, width, clusters)?;
            }
        }
        Ok(())
    }

    /// Comes before the edges within a cluster, which counts from 0. In scheme 1, each has its own
    /// range-coded streams.
    pub(super) fn start_cluster(&mut self, cluster: u64) -> Result<(), Fault> {
        let Some([distances, copies, ids]) = self.sections else {
            return Ok(());
        };
        if self.index.is_none() && cluster > 0 {
            return Ok(());
        }
        self.finish_streams()?;
        self.coded = Some(CodedStreams {
            distances: NumberDecoder::new(distances.piece(cluster)?),
            copies: BitDecoder::new(copies.piece(cluster)?),
            ids: NumberDecoder::new(ids.piece(cluster)?),
        });
        Ok(())
    }

    /// Fails unless the range-coded streams end here.
    pub(super) fn finish_streams(&mut self) -> Result<(), Fault> {
        if let Some(coded) = &mut self.coded {
            coded.distances.finish();
            coded.copies.finish();
            coded.ids.finish();
        }
        self.check(Ok(()))
    }

    /// A truncation, or a flaw in a range-coded stream, explains any other fault.
    pub(super) fn check<T>(&self, outcome: Result<T, Fault>) -> Result<T, Fault> {
        if self.frame.is_overrun() {
            return Err(Fault::Truncated);
        }
        let flaws = self.coded.iter().flat_map(|coded| {
            [
                coded.distances.flaw(),
                coded.copies.flaw(),
                coded.ids.flaw(),
            ]
        });
        match flaws.flatten().next() {
            Some(flaw) => Err(Fault::Coder(flaw)),
            None => outcome,
        }
    }

    /// Reads one member's distance, or `None` if it copies nothing. All the distances of a cluster
    /// come before its records, so the caller keeps its own place in the frame for them.
    pub(super) fn distance(&mut self, distances: &mut BitReader<'_>, bits: u32) -> Option<u64> {
        distances.bit().then(|| match &mut self.coded {
            Some(coded) => coded.distances.read(),
            None => distances.take(bits) + 1,
        })
    }

    /// Moves the frame past the distances of so many members.
    pub(super) fn skip_distances(&mut self, members: usize, bits: u32) {
        for _ in 0..members {
            if self.frame.bit() && self.coded.is_none() {
                self.frame.skip(bits);
            }
        }
    }

    /// A count, a size or a source member, which are in the file's integer code.
    pub(super) fn frame_number(&mut self) -> Result<u64, Fault> {
        self.code.read(&mut self.frame).ok_or(Fault::Number)
    }

    /// Reads gaps whose first id is a plain number, replacing those in `out`.
    pub(super) fn list(&mut self, largest: u64, out: &mut Vec<u64>) -> Result<(), Fault> {
        out.clear();
        let mut id = 0;
        while self.frame.bit() {
            id += Fibonacci.read(&mut self.frame).ok_or(Fault::Number)?;
            if id > largest {
                return Err(Fault::IdRange);
            }
            out.push(id);
        }
        Ok(())
    }

    pub(super) fn file_offset(&self) -> u64 {
        self.frame_offset + self.frame.byte_offset()
    }
}

impl Input for ClusterInput<'_> {
    #[inline]
    fn is_range_coded(&self) -> bool {
        self.coded.is_some()
    }

    #[inline(always)]
    fn number(&mut self) -> Result<u64, Fault> {
        match &mut self.coded {
            Some(coded) => body_number(&mut coded.ids),
            None => Fibonacci.read(&mut self.frame).ok_or(Fault::Number),
        }
    }

    #[inline]
    fn flag(&mut self) -> bool {
        self.frame.bit()
    }

    fn copy<I: Item>(
        &mut self,
        code: CopyCode,
        source: &[I],
        out: &mut Vec<I>,
    ) -> Result<(), Fault> {
        if let Some(coded) = &mut self.coded {
            coded.copies.select(source, out);
            return Ok(());
        }
        let mut input = BitInput {
            bits: self.frame,
            code: self.code,
        };
        let outcome = input.copy(code, source, out);
        self.frame = input.bits;
        outcome
    }

    fn start_body(&mut self) {
        if let Some(coded) = &mut self.coded {
            coded.ids.restart();
        }
    }
}
