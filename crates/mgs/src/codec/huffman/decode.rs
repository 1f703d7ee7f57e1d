//! Splits a file in this crate's Huffman code into its sections, and decodes its symbols.
//!
//! A table on the next bits gives a lower bound on a code's length, and a short search finds the
//! length itself. The code then gives the symbol's rank in canonical order.

use gridfiles_io::support::zeroed_vec;
use zerocopy::FromBytes;

use super::code::{self, MAX_LENGTH};
use super::stored::{LENGTH_BITS, SIGNATURE, Stored};
use crate::codec::bits::{BitReader, PEEK_BITS};
use crate::header::HEADER_LEN;
use crate::{Error, Header, Id, Scheme, Unsupported};

const LOOKUP_BITS: u32 = 12;
const LENGTHS_OFFSET: usize = HEADER_LEN + size_of::<Stored>();
/// Room for every length that [`LENGTH_BITS`] can hold, which spares a bounds check.
const LENGTH_SLOTS: usize = 1 << LENGTH_BITS;

/// The sections of a Huffman file.
#[derive(Clone, Copy)]
pub(crate) struct HuffmanSections<'a> {
    vertex_count: u64,
    symbol_count: u64,
    lengths: &'a [u8],
    pub(crate) index: &'a [u8],
    data: &'a [u8],
}

impl<'a> HuffmanSections<'a> {
    pub(crate) fn parse(header: &Header, body: &'a [u8]) -> Result<Self, Error> {
        if !SIGNATURE.starts_with(&body[..body.len().min(SIGNATURE.len())]) {
            return Err(Error::Unsupported(Unsupported::ReferenceHuffman));
        }
        let cut_off = |needed| Error::Truncated {
            part: "Huffman body",
            needed,
            found: body.len() as u64,
        };
        let (stored, rest) =
            Stored::read_from_prefix(body).map_err(|_| cut_off(size_of::<Stored>() as u64))?;
        let vertex_count = header.vertex_count();
        let lengths_len = ((vertex_count + 1) * u64::from(LENGTH_BITS)).div_ceil(8);
        let parts = [lengths_len, stored.index_len.get(), stored.data_len.get()];
        let needed = parts
            .into_iter()
            .fold(size_of::<Stored>() as u64, u64::saturating_add);
        if needed > body.len() as u64 {
            return Err(cut_off(needed));
        }
        if needed < body.len() as u64 {
            return Err(Error::TrailingData {
                vertex_count,
                offset: HEADER_LEN as u64 + needed,
            });
        }
        let (lengths, rest) = rest.split_at(lengths_len as usize);
        let (index, data) = rest.split_at(stored.index_len.get() as usize);
        let terminators = if header.scheme() == Scheme::Lists {
            vertex_count
        } else {
            0
        };
        let symbol_count = stored.entry_count.get().saturating_add(terminators);
        let sections = Self {
            vertex_count,
            symbol_count,
            lengths,
            index,
            data,
        };
        if header.scheme() == Scheme::Lists && !index.is_empty() {
            return Err(damaged(
                "index",
                sections.index_offset(),
                "scheme 0 has none",
            ));
        }
        if symbol_count > data.len() as u64 * 8 {
            return Err(damaged(
                "Huffman data",
                sections.data_offset(),
                "it has fewer bits than entries",
            ));
        }
        Ok(sections)
    }

    pub(crate) fn index_offset(&self) -> u64 {
        (LENGTHS_OFFSET + self.lengths.len()) as u64
    }

    fn data_offset(&self) -> u64 {
        self.index_offset() + self.index.len() as u64
    }

    fn code_lengths(&self) -> impl Iterator<Item = usize> {
        let mut bits = BitReader::new(self.lengths);
        (0..=self.vertex_count).map(move |_| bits.take(LENGTH_BITS) as usize)
    }
}

fn damaged(part: &'static str, offset: u64, cause: &str) -> Error {
    Error::Damaged {
        part,
        offset,
        cause: cause.to_owned(),
    }
}

/// Canonical codes grow with their length, so the value of the next bits gives the length.
pub(crate) struct Decoder<'a, I> {
    bits: BitReader<'a>,
    offset: u64,
    pub(crate) remaining: u64,
    /// By the next [`LOOKUP_BITS`] bits: the shortest length of a code that starts so.
    shortest: [u8; 1 << LOOKUP_BITS],
    /// By length: the last word that starts with a code of at most that length.
    last_word: [u64; LENGTH_SLOTS],
    /// By length: what a code is added to, for its index in `symbols`.
    rank_base: [u64; LENGTH_SLOTS],
    symbols: Vec<I>,
    codes_per_peek: usize,
}

impl<'a, I: Id> Decoder<'a, I> {
    pub(crate) fn new(sections: &HuffmanSections<'a>) -> Result<Box<Self>, Error> {
        let bad_code = |cause| damaged("table of code lengths", LENGTHS_OFFSET as u64, cause);
        let mut counts = [0; MAX_LENGTH + 1];
        for length in sections.code_lengths() {
            let Some(count) = counts.get_mut(length) else {
                return Err(bad_code("a length is above 48"));
            };
            *count += 1;
        }
        let first =
            code::first_codes(&counts).ok_or_else(|| bad_code("there are too many short codes"))?;
        let used: u64 = counts[1..].iter().sum();
        let is_complete = first[MAX_LENGTH] + counts[MAX_LENGTH] == 1 << MAX_LENGTH;
        let is_lone_or_empty = used <= 1 && counts[1] == used;
        let lacks_codes = used == 0 && sections.symbol_count > 0;
        if !(is_complete || is_lone_or_empty) || lacks_codes {
            return Err(bad_code("there are too few codes"));
        }

        let mut lengths = (1..=MAX_LENGTH).filter(|&length| counts[length] > 0);
        let shortest_length = lengths.next().unwrap_or(1);
        let longest_length = lengths.next_back().unwrap_or(shortest_length);
        // The longest length takes all that is left, so that the search for a length always ends.
        let mut last_word = [u64::MAX; LENGTH_SLOTS];
        for length in shortest_length..longest_length {
            last_word[length] =
                ((first[length] + counts[length]) << (u64::BITS as usize - length)) - 1;
        }
        let mut length = shortest_length;
        let shortest = std::array::from_fn(|prefix| {
            while (prefix as u64) << (u64::BITS - LOOKUP_BITS) > last_word[length] {
                length += 1;
            }
            length as u8
        });

        let mut rank_base = [0; LENGTH_SLOTS];
        let mut next_rank = [0; LENGTH_SLOTS];
        for length in 1..=MAX_LENGTH {
            rank_base[length] = u64::wrapping_sub(next_rank[length], first[length]);
            next_rank[length + 1] = next_rank[length] + counts[length];
        }
        let mut symbols = zeroed_vec(used)?;
        for (symbol, length) in (0..).zip(sections.code_lengths()) {
            if length == 0 {
                continue;
            }
            symbols[next_rank[length] as usize] = I::narrow(symbol);
            next_rank[length] += 1;
        }
        Ok(Box::new(Self {
            bits: BitReader::new(sections.data),
            offset: sections.data_offset(),
            remaining: sections.symbol_count,
            shortest,
            last_word,
            rank_base,
            symbols,
            codes_per_peek: PEEK_BITS as usize / longest_length,
        }))
    }

    /// Decodes the next `out.len()` symbols, which is at most `remaining`.
    pub(crate) fn fill(&mut self, out: &mut [I]) -> Result<(), Error> {
        let mut bits = self.bits;
        for group in out.chunks_mut(self.codes_per_peek) {
            let mut word = bits.peek();
            for slot in group {
                let prefix = (word >> (u64::BITS - LOOKUP_BITS)) as usize;
                let mut length = usize::from(self.shortest[prefix]) % LENGTH_SLOTS;
                while word > self.last_word[length] {
                    length = (length + 1) % LENGTH_SLOTS;
                }
                let code = word.wrapping_shr(u64::BITS - length as u32);
                let rank = self.rank_base[length].wrapping_add(code);
                *slot = I::narrow(rank);
                word <<= length;
                bits.skip(length as u32);
            }
        }
        // In a loop of their own, the look-ups' cache misses overlap.
        for slot in &mut *out {
            let no_code = || {
                damaged(
                    "Huffman data",
                    self.byte_offset(),
                    "the bits are not a valid code",
                )
            };
            let rank = (*slot).into() as usize;
            *slot = *self.symbols.get(rank).ok_or_else(no_code)?;
        }
        self.bits = bits;
        self.remaining -= out.len() as u64;
        if bits.is_overrun() {
            return Err(damaged(
                "Huffman data",
                self.byte_offset(),
                "it ends before its last entry",
            ));
        }
        Ok(())
    }

    /// Goes on at this bit, for so many symbols.
    pub(crate) fn narrow(&mut self, position: u64, symbols: u64) {
        self.bits.seek(position);
        self.remaining = symbols;
    }

    /// Passes over so many symbols, and returns the bit after them.
    pub(crate) fn skip(&mut self, mut symbols: u64) -> Result<u64, Error> {
        let mut block = [I::zeroed(); 512];
        while symbols > 0 {
            let len = symbols.min(block.len() as u64);
            self.fill(&mut block[..len as usize])?;
            symbols -= len;
        }
        Ok(self.bits.position())
    }

    pub(crate) fn byte_offset(&self) -> u64 {
        self.offset + self.bits.byte_offset()
    }

    pub(crate) fn is_at_padding(&self) -> bool {
        self.bits.is_at_padding()
    }
}
