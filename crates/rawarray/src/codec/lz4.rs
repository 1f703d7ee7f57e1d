//! The data as one raw LZ4 block: no frame, no length prefix.

use std::io;

use gridfiles_io::support::zeroed_vec;
use lz4_flex::block;

use crate::{Codec, Error};

/// The most that liblz4, and so the C library, takes in one block.
pub(crate) const MAX_DECODED_SIZE: u64 = 0x7E00_0000;
/// One byte of a block adds at most this many to the output.
const MAX_RATIO: u64 = 255;
const MIN_MATCH: u64 = 4;

/// The most that a block of `len` bytes can decode to.
pub(crate) fn max_decoded_size(len: usize) -> u64 {
    (len as u64).saturating_mul(MAX_RATIO)
}

fn damaged(offset: u64, cause: String) -> Error {
    Error::Damaged {
        codec: Codec::Lz4,
        offset,
        cause,
    }
}

/// Refuses a decoded size that no block of this length could reach, before it is allocated.
pub(crate) fn check_decoded_size(
    block: &[u8],
    offset: u64,
    decoded_size: u64,
) -> Result<(), Error> {
    let len = block.len() as u64;
    if decoded_size > max_decoded_size(block.len()) {
        let cause =
            format!("a block of {len} bytes cannot hold the {decoded_size} that the dims need");
        return Err(damaged(offset, cause));
    }
    Ok(())
}

/// How many bytes `block` decodes to, if it is a block at all. Unlike decoding, this needs no
/// memory, so data that only might be LZ4 costs nothing to try.
pub(crate) fn measure(block: &[u8]) -> Option<u64> {
    match scan(block)? {
        Scanned::Block(size) => Some(size),
        Scanned::NoBlock => None,
    }
}

/// Returns false if no block starts with `start`.
pub(crate) fn may_start_block(start: &[u8]) -> bool {
    !matches!(scan(start), Some(Scanned::NoBlock))
}

enum Scanned {
    /// A whole block, which decodes to so many bytes.
    Block(u64),
    NoBlock,
}

/// `None` if `block` ends too soon to tell.
fn scan(mut block: &[u8]) -> Option<Scanned> {
    let mut size = 0;
    loop {
        let &token = block.split_off_first()?;
        let literals = read_length(token >> 4, &mut block)?;
        let literal_bytes = usize::try_from(literals).ok()?;
        block = block.get(literal_bytes..)?;
        size += literals;
        if block.is_empty() {
            return Some(Scanned::Block(size));
        }
        let distance = u16::from_le_bytes(*block.split_off(..2)?.first_chunk()?);
        if !(1..=size).contains(&distance.into()) {
            return Some(Scanned::NoBlock);
        }
        size += MIN_MATCH + read_length(token & 0xF, &mut block)?;
    }
}

/// A length starts in half a token, and goes on for as long as its last part is all ones.
fn read_length(half: u8, block: &mut &[u8]) -> Option<u64> {
    let mut length = u64::from(half);
    let mut goes_on = half == 0xF;
    while goes_on {
        let &more = block.split_off_first()?;
        length += u64::from(more);
        goes_on = more == u8::MAX;
    }
    Some(length)
}

pub(crate) fn decode(block: &[u8], offset: u64, out: &mut [u8]) -> Result<(), Error> {
    let cause = match block::decompress_into(block, out) {
        Ok(len) if len == out.len() => return Ok(()),
        Ok(len) => format!("it decodes to {len} bytes, but the dims need {}", out.len()),
        Err(block::DecompressError::OutputTooSmall { .. }) => {
            format!(
                "it decodes to more than the {} bytes that the dims need",
                out.len()
            )
        }
        Err(error) => error.to_string(),
    };
    Err(damaged(offset, cause))
}

pub(crate) fn encode(data: &[u8]) -> io::Result<Vec<u8>> {
    let mut block = zeroed_vec(block::get_maximum_output_size(data.len()) as u64)?;
    let len = block::compress_into(data, &mut block).map_err(io::Error::other)?;
    block.truncate(len);
    Ok(block)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn measuring_agrees_with_encoding(noise in prop::collection::vec(any::<u8>(), 0..600), run in 0..900usize) {
            let data = [&noise[..], &vec![7; run], &noise].concat();
            prop_assert_eq!(measure(&encode(&data)?), Some(data.len() as u64));
        }
    }
}
