//! Reading an array from a stream.
//!
//! Plain data goes straight into the caller's buffer. LEB128 and packed bits are decoded a block at a
//! time. An LZ4 block cannot be decoded in parts, so a file that may be one is read whole.

use std::fmt;
use std::io::{self, Cursor, Read};

use gridfiles_io::support::{metadata_in, read_up_to, swap_bytes, zeroed_vec};

use crate::codec::{bits, leb128, lz4};
use crate::header::RawHeader;
use crate::{Array, ByteOrder, Codec, Element, ElementType, Error, Header, Limits};

/// How many stored bytes are decoded at a time.
const BLOCK_BYTES: u64 = 8 << 10;
/// No LEB128 number is as long as this.
const LONGEST_NUMBER: usize = 32;

/// Reads an array from any [`Read`], in column-major order.
///
/// Memory is constant, except for LZ4, which is decoded whole. It does not buffer plain data, so give
/// it a `BufReader` if you read only a few values at a time.
///
/// ```
/// # let mut writer = rawarray::Writer::new(Vec::new(), &rawarray::Header::of::<u16>(&[2, 3]))?;
/// # writer.write(&[1u16, 2, 3, 4, 5, 6])?;
/// # let bytes = writer.finish_with_metadata(b"TE=30ms")?;
/// # let stream = &bytes[..];
/// let mut reader = rawarray::Reader::new(stream)?;
/// let mut frame = vec![0u16; reader.header().dims()[0] as usize];
/// let mut sums = Vec::new();
/// while reader.read(&mut frame)? > 0 {
///     sums.push(frame.iter().sum::<u16>());
/// }
/// assert_eq!(sums, [3, 7, 11]);
/// assert_eq!(reader.finish()?, b"TE=30ms");
/// # Ok::<(), rawarray::Error>(())
/// ```
pub struct Reader<R> {
    /// Any bytes that were looked at to tell the codec, and then the rest of the stream.
    input: io::Chain<Cursor<Vec<u8>>, R>,
    header: Header,
    /// How `input` is encoded. An LZ4 block has been decoded already.
    codec: Codec,
    byte_order: ByteOrder,
    data_offset: u64,
    /// The bytes of data that have been taken from `input` and used.
    used: u64,
    /// Stored bytes that are not decoded yet.
    undecoded: Vec<u8>,
    /// Decoded bytes that are not given yet.
    decoded: Cursor<Vec<u8>>,
    /// The bytes of elements that are still to be given.
    remaining: u64,
}

impl<R: Read> Reader<R> {
    /// Reads the header.
    ///
    /// # Errors
    ///
    /// As for [`Array::parse`], and if reading fails.
    pub fn new(input: R) -> Result<Self, Error> {
        Self::with_limits(input, Limits::default())
    }

    /// Like [`new`](Self::new), under other limits.
    pub fn with_limits(mut input: R, limits: Limits) -> Result<Self, Error> {
        let raw = RawHeader::read(&mut input, limits)?;
        let mut header = raw.interpret()?;
        let mut seen = Vec::new();
        if header.codec().is_none() {
            input.by_ref().take(BLOCK_BYTES).read_to_end(&mut seen)?;
            if raw.size > lz4::MAX_DECODED_SIZE || !lz4::may_start_block(&seen) {
                let codec = Codec::of_julia(header.element_type());
                header = header.with_codec(codec);
            }
        }
        let (codec, byte_order) = match header.codec() {
            Some(Codec::Plain) => (Codec::Plain, header.byte_order()),
            Some(codec @ (Codec::Leb128 | Codec::Bits)) => (codec, ByteOrder::Little),
            Some(Codec::Lz4) | None => {
                let mut file = [raw.to_bytes(), seen].concat();
                input.read_to_end(&mut file)?;
                let array = Array::from_raw(&raw, &file, None, limits)?;
                header = array.header().clone();
                seen = array.to_bytes()?.into_owned();
                seen.extend_from_slice(array.metadata());
                (Codec::Plain, ByteOrder::Little)
            }
        };
        Ok(Self {
            input: Cursor::new(seen).chain(input),
            remaining: header.decoded_size()?,
            header,
            codec,
            byte_order,
            data_offset: raw.data_offset(),
            used: 0,
            undecoded: Vec::new(),
            decoded: Cursor::default(),
        })
    }

    /// The header.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// Fills `out` with the next elements, and returns how many it has. That is less than `out` holds
    /// only at the end of the array.
    ///
    /// # Errors
    ///
    /// Fails if `T` is not the file's type, if the data is truncated or damaged, or if reading fails.
    pub fn read<T: Element>(&mut self, out: &mut [T]) -> Result<usize, Error> {
        let element_type = self.header.element_type();
        element_type.require(ElementType::of::<T>(), self.header.byte_order())?;
        let count = (out.len() as u64).min(self.remaining / element_type.size());
        let block_len = count.min((8 * BLOCK_BYTES).div_ceil(element_type.size()));
        let mut block: Vec<T::Stored> = zeroed_vec(block_len)?;
        for part in out[..count as usize].chunks_mut(block.len().max(1)) {
            let stored = &mut block[..part.len()];
            let bytes = bytemuck::cast_slice_mut(stored);
            self.fill(bytes)?;
            swap_bytes(
                bytes,
                element_type.swap_unit(self.byte_order, ByteOrder::NATIVE),
            );
            for (slot, &value) in part.iter_mut().zip(&*stored) {
                *slot = T::from_stored(value);
            }
        }
        Ok(count as usize)
    }

    /// Skips any elements that are left, and returns the metadata, which is the rest of the stream.
    pub fn finish(mut self) -> Result<Vec<u8>, Error> {
        let mut skipped = [0; BLOCK_BYTES as usize];
        while self.remaining > 0 {
            let len = self.remaining.min(BLOCK_BYTES) as usize;
            self.fill(&mut skipped[..len])?;
        }
        let mut metadata = self.undecoded;
        self.input.read_to_end(&mut metadata)?;
        if self.header.codec() != Some(Codec::Plain) {
            return Ok(metadata);
        }
        let end = self.data_offset + self.header.decoded_size()?;
        Ok(metadata_in(&metadata, end).to_vec())
    }

    fn fill(&mut self, mut out: &mut [u8]) -> Result<(), Error> {
        while !out.is_empty() {
            let len = if self.codec == Codec::Plain {
                self.read_stored(out, self.used + self.remaining)?;
                out.len()
            } else {
                self.decoded.read(out)?
            };
            if len == 0 {
                self.decode_block()?;
            }
            self.remaining -= len as u64;
            out = &mut out[len..];
        }
        Ok(())
    }

    /// Fills `out` from data that should have `needed` bytes in all.
    fn read_stored(&mut self, out: &mut [u8], needed: u64) -> Result<(), Error> {
        let len = read_up_to(&mut self.input, out)?;
        self.used += len as u64;
        if len < out.len() {
            return Err(truncated(needed, self.used));
        }
        Ok(())
    }

    fn decode_block(&mut self) -> Result<(), Error> {
        let mut block = std::mem::take(&mut self.decoded).into_inner();
        if self.codec == Codec::Bits {
            block.resize(self.remaining.min(8 * BLOCK_BYTES) as usize, 0);
            let mut packed = vec![0; bits::stored_size(block.len() as u64) as usize];
            self.read_stored(&mut packed, bits::stored_size(self.header.len()))?;
            bits::decode(&packed, &mut block);
        } else {
            self.decode_numbers(&mut block)?;
        }
        self.decoded = Cursor::new(block);
        Ok(())
    }

    /// Decodes all the LEB128 numbers that are whole in the next stored bytes.
    fn decode_numbers(&mut self, block: &mut Vec<u8>) -> Result<(), Error> {
        let element_type = self.header.element_type();
        let wanted = self.remaining / element_type.size();
        let count = loop {
            let lacking = leb128::stored_len(&self.undecoded, wanted)
                .err()
                .unwrap_or(0);
            if lacking < wanted || self.undecoded.len() > LONGEST_NUMBER {
                // Decoding a number that never ends gives the error for it.
                break (wanted - lacking).max(1);
            }
            let mut more = self.input.by_ref().take(lacking.min(BLOCK_BYTES));
            if more.read_to_end(&mut self.undecoded)? == 0 {
                let found = self.used + self.undecoded.len() as u64;
                return Err(truncated(found.saturating_add(lacking), found));
            }
        };
        block.resize((count * element_type.size()) as usize, 0);
        let offset = self.data_offset + self.used;
        let len = leb128::decode(&self.undecoded, offset, element_type, block)?;
        self.undecoded.drain(..len);
        self.used += len as u64;
        Ok(())
    }
}

fn truncated(needed: u64, found: u64) -> Error {
    Error::Truncated {
        part: "data",
        needed,
        found,
    }
}

impl<R> fmt::Debug for Reader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader")
            .field("header", &self.header)
            .finish_non_exhaustive()
    }
}
