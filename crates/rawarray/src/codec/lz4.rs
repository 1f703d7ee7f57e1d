//! The data as one raw LZ4 block: no frame, no length prefix.

use std::io;

use gridfiles_io::support::zeroed_vec;
use lz4_flex::block;

use crate::{Codec, Error};

/// The most that liblz4, and so the C library, takes in one block.
pub(crate) const MAX_DECODED_SIZE: u64 = 0x7E00_0000;
/// One byte of a block adds at most this many to the output.
const MAX_RATIO: u64 = 255;

fn damaged(offset: u64, cause: String) -> Error {
    Error::Damaged { codec: Codec::Lz4, offset, cause }
}

/// Refuses a claim that no block of this length could meet, before memory is spent on it.
pub(crate) fn check_claim(block: &[u8], offset: u64, decoded_size: u64) -> Result<(), Error> {
    let len = block.len() as u64;
    if decoded_size > len.saturating_mul(MAX_RATIO) {
        return Err(damaged(
            offset,
            format!("a block of {len} bytes cannot hold the {decoded_size} that the dims need"),
        ));
    }
    Ok(())
}

pub(crate) fn decode(block: &[u8], offset: u64, out: &mut [u8]) -> Result<(), Error> {
    let cause = match block::decompress_into(block, out) {
        Ok(len) if len == out.len() => return Ok(()),
        Ok(len) => format!("it decodes to {len} bytes, but the dims need {}", out.len()),
        Err(block::DecompressError::OutputTooSmall { .. }) => {
            format!("it decodes to more than the {} bytes that the dims need", out.len())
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
