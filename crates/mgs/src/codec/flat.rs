//! Walks plain and Huffman files, which are one run of ids and a way to find where lists end.
//!
//! A `Supply` decodes the run a block at a time, `Ends` splits it, and lists are slices of
//! the block.

use crate::access::part::Part;
use crate::codec::bits::BitReader;
use crate::codec::numbers::{Numbers, Positions};
use crate::codec::{fibonacci, huffman};
use crate::error::out_of_memory;
use crate::ids::kernel;
use crate::ids::scan::Scan;
use crate::{Error, Id};

/// Blocks start small, so that a look at the first list costs next to nothing.
const FIRST_BLOCK: usize = 64;
const LARGEST_BLOCK: usize = 512;

/// The ids that are not decoded yet.
pub(crate) enum Supply<'a, I> {
    Plain { rest: Numbers<'a>, offset: u64 },
    Huffman(Box<huffman::Decoder<'a, I>>),
}

impl<I: Id> Supply<'_, I> {
    fn remaining(&self) -> u64 {
        match self {
            Self::Plain { rest, .. } => rest.len() as u64,
            Self::Huffman(decoder) => decoder.remaining,
        }
    }

    /// The file offset of the id that was decoded `back` ids ago. For Huffman it is approximate.
    fn offset(&self, back: usize) -> u64 {
        match self {
            Self::Plain { rest, offset } => offset - (back * rest.width().get()) as u64,
            Self::Huffman(decoder) => decoder.byte_offset(),
        }
    }

    fn fill(&mut self, out: &mut [I]) -> Result<(), Error> {
        match self {
            Self::Plain { rest, offset } => {
                *offset += (out.len() * rest.width().get()) as u64;
                rest.take(out.len()).copy_to_slice(out)
            }
            Self::Huffman(decoder) => decoder.fill(out),
        }
    }
}

/// How the file marks where lists end.
pub(crate) enum Ends<'a> {
    Terminators,
    Degrees(Numbers<'a>),
    CodedDegrees { bits: BitReader<'a>, offset: u64 },
    Positions(Positions<'a>),
}

pub(crate) struct Flat<'a, I> {
    supply: Supply<'a, I>,
    ends: Ends<'a>,
    /// The number of the last list to give.
    vertex_count: u64,
    /// Whether the walk goes to the end of the file, where only padding may be left.
    reaches_end: bool,
    largest_id: u64,
    /// The lists whose end has been found.
    found: u64,
    /// The degree of the next list, if it has been read already.
    pending_degree: Option<u64>,
    block_len: usize,
    /// Only the first `filled` of these are decoded ids.
    ids: Vec<I>,
    filled: usize,
    /// Where the lists in `ids` end, which of them is next, and where that starts.
    list_ends: Vec<usize>,
    next: usize,
    start: usize,
    terminator_len: usize,
}

impl<'a, I: Id> Flat<'a, I> {
    pub(crate) fn new(
        supply: Supply<'a, I>,
        ends: Ends<'a>,
        vertex_count: u64,
        largest_id: u64,
    ) -> Self {
        Self {
            terminator_len: usize::from(matches!(ends, Ends::Terminators)),
            supply,
            ends,
            vertex_count,
            reaches_end: true,
            largest_id,
            found: 0,
            pending_degree: None,
            block_len: FIRST_BLOCK,
            ids: Vec::new(),
            filled: 0,
            list_ends: Vec::new(),
            next: 0,
            start: 0,
        }
    }

    /// Makes a new walk give only the lists of `part`.
    pub(crate) fn narrow(&mut self, part: &Part) -> Result<(), Error> {
        let terminator_len = self.terminator_len as u64;
        let start = part.start.entries + part.start.lists * terminator_len;
        let end = if part.is_last() {
            self.supply.remaining()
        } else {
            part.end.entries + part.end.lists * terminator_len
        };
        if start > end || end > self.supply.remaining() {
            return Err(Error::ForeignPart);
        }
        match &mut self.supply {
            Supply::Plain { rest, offset } => {
                *offset += start * rest.width().get() as u64;
                rest.take(start as usize);
                *rest = rest.take((end - start) as usize);
            }
            Supply::Huffman(decoder) => decoder.narrow(part.start.data_bits, end - start),
        }
        if let Ends::CodedDegrees { bits, .. } = &mut self.ends {
            bits.seek(part.start.index_bits);
        }
        self.vertex_count = self.vertex_count.min(part.end.lists);
        self.found = self.vertex_count.min(part.start.lists);
        self.reaches_end = part.is_last();
        Ok(())
    }

    /// Whether [`take`](Self::take) has a list to give.
    #[inline]
    pub(crate) fn is_ready(&self) -> bool {
        self.next < self.list_ends.len()
    }

    #[inline]
    pub(crate) fn take(&mut self) -> &[I] {
        let start = self.start;
        let end = self.list_ends[self.next];
        self.next += 1;
        self.start = end + self.terminator_len;
        &self.ids[start..end]
    }

    /// Finds more lists. If there is none ready afterwards, all that are stored have been taken.
    pub(crate) fn refill(&mut self) -> Result<(), Error> {
        self.list_ends.clear();
        self.next = 0;
        loop {
            self.apply_degrees()?;
            if self.is_ready() {
                return Ok(());
            }
            if self.found == self.vertex_count {
                return self.require_end();
            }
            if self.supply.remaining() == 0 {
                // Only a plain file may leave out its last terminators.
                let may_stop = matches!(
                    (&self.supply, &self.ends),
                    (Supply::Plain { .. }, Ends::Terminators)
                );
                if may_stop {
                    return Ok(());
                }
                return Err(Error::TruncatedList {
                    vertex: self.found + 1,
                    offset: self.supply.offset(0),
                });
            }
            self.decode_block()?;
        }
    }

    fn decode_block(&mut self) -> Result<(), Error> {
        if self.start > 0 {
            self.ids.copy_within(self.start..self.filled, 0);
            self.filled -= self.start;
            self.start = 0;
        }
        let first = self.filled;
        self.filled += self.supply.remaining().min(self.block_len as u64) as usize;
        self.block_len = (self.block_len * 2).min(LARGEST_BLOCK);
        if self.ids.len() < self.filled {
            self.ids
                .try_reserve(self.filled - self.ids.len())
                .map_err(out_of_memory)?;
            self.ids.resize(self.filled, I::zeroed());
        }
        let block = &mut self.ids[first..self.filled];
        self.supply.fill(block)?;

        let allows_zero = self.terminator_len > 0;
        for (base, group) in (first..).step_by(64).zip(block.chunks(64)) {
            let Scan {
                mut zeros,
                has_too_large,
            } = kernel::scan(group, self.largest_id);
            if has_too_large || (zeros != 0 && !allows_zero) {
                return Err(self.first_bad_id(base));
            }
            self.list_ends.extend((0..zeros.count_ones()).map(|_| {
                let index = zeros.trailing_zeros() as usize;
                zeros &= zeros - 1;
                base + index
            }));
        }
        let lists_left = self.vertex_count - self.found;
        self.list_ends
            .truncate(lists_left.try_into().unwrap_or(usize::MAX));
        self.found += self.list_ends.len() as u64;
        Ok(())
    }

    #[cold]
    fn first_bad_id(&self, from: usize) -> Error {
        let valid = u64::from(self.terminator_len == 0)..=self.largest_id;
        let index = (from..self.filled)
            .find(|&index| !valid.contains(&self.ids[index].into()))
            .unwrap_or(from);
        Error::StoredId {
            offset: self.supply.offset(self.filled - index),
            found: self.ids[index].into(),
            largest: self.largest_id,
        }
    }

    /// Ends as many lists as the decoded ids reach, where the file gives their lengths.
    fn apply_degrees(&mut self) -> Result<(), Error> {
        let mut end = self.start;
        while self.found < self.vertex_count && self.list_ends.len() < self.block_len {
            let degree = match (self.pending_degree.take(), &mut self.ends) {
                (_, Ends::Terminators) => break,
                (Some(degree), _) => degree,
                (None, Ends::Degrees(degrees)) => degrees.get(self.found as usize).unwrap_or(0),
                (None, Ends::Positions(positions)) => positions.degree(self.found as usize)?,
                (None, Ends::CodedDegrees { bits, offset }) => {
                    let damaged = |bits: &BitReader<'_>| Error::Damaged {
                        part: "index",
                        offset: *offset + bits.byte_offset(),
                        cause: "a degree does not end".to_owned(),
                    };
                    fibonacci::read(bits).ok_or_else(|| damaged(bits))? - 1
                }
            };
            if degree > (self.filled - end) as u64 {
                self.pending_degree = Some(degree);
                break;
            }
            end += degree as usize;
            self.list_ends.push(end);
            self.found += 1;
        }
        Ok(())
    }

    fn require_end(&self) -> Result<(), Error> {
        let unused = self.filled - self.start;
        let has_unread_codes =
            matches!(&self.supply, Supply::Huffman(decoder) if !decoder.is_at_padding());
        let has_unread_degrees =
            matches!(&self.ends, Ends::CodedDegrees { bits, .. } if !bits.is_at_padding());
        let has_unread_bits = self.reaches_end && (has_unread_codes || has_unread_degrees);
        if unused > 0 || self.supply.remaining() > 0 || has_unread_bits {
            return Err(Error::TrailingData {
                vertex_count: self.vertex_count,
                offset: self.supply.offset(unused),
            });
        }
        Ok(())
    }
}
