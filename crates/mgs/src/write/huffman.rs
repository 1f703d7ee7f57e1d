//! Writes this crate's Huffman code.
//!
//! The first pass counts the symbols, which fixes the codes and the length of every section. The
//! second pass encodes them.

use std::io::Write;

use gridfiles_io::support::{Output, zeroed_vec};
use zerocopy::IntoBytes;

use super::check::read_checked;
use super::source::Source;
use crate::codec::bits::BitWriter;
use crate::codec::fibonacci;
use crate::codec::huffman::code::{self, MAX_LENGTH};
use crate::codec::huffman::stored::{LENGTH_BITS, SIGNATURE, Stored};
use crate::{Error, Header, Scheme};

const TERMINATOR: u64 = 0;

/// Writes a whole file: one pass over `source` counts, and a second encodes.
pub(super) fn write<W: Write, S: Source + ?Sized>(
    out: W,
    header: &Header,
    source: &S,
) -> Result<W, S::Error> {
    let start = header.to_bytes()?;
    let terminator = (header.scheme() == Scheme::Lists).then_some(TERMINATOR);
    let mut counts = vec![0u64];
    let mut index = BitWriter::default();
    let mut entry_count = 0;
    let first_pass = read_checked(header, source, |children| {
        // Not before the first list, so that a source can refuse a vertex count past its limits.
        if counts.len() == 1 {
            counts = zeroed_vec(header.vertex_count() + 1)?;
        }
        for &symbol in children {
            counts[symbol as usize] += 1;
        }
        if let Some(symbol) = terminator {
            counts[symbol as usize] += 1;
        }
        entry_count += children.len() as u64;
        if terminator.is_none() {
            fibonacci::write(&mut index, children.len() as u64 + 1);
        }
        Ok(())
    })?;

    let lengths = code::lengths(&counts, MAX_LENGTH);
    let data_bits: u64 = counts
        .iter()
        .zip(&lengths)
        .map(|(count, &length)| count * u64::from(length))
        .sum();
    let codes = into_codes(counts, &lengths);
    let mut table = BitWriter::default();
    for &length in &lengths {
        table.put(length.into(), LENGTH_BITS);
    }
    let index = index.into_bytes();
    let stored = Stored {
        signature: SIGNATURE,
        entry_count: entry_count.into(),
        index_len: (index.len() as u64).into(),
        data_len: data_bits.div_ceil(8).into(),
    };
    let mut out = Output::new(out);
    for part in [&start, stored.as_bytes(), &table.into_bytes(), &index] {
        out.write_all(part).map_err(Error::Io)?;
    }

    let mut data = BitWriter::default();
    let second_pass = read_checked(header, source, |children| {
        for &symbol in children.iter().chain(&terminator) {
            match codes[symbol as usize] {
                0 => return Err(Error::SourceChanged),
                code => data.put(code >> LENGTH_BITS, (code % (1 << LENGTH_BITS)) as u32),
            }
        }
        Ok(data.drain(&mut out)?)
    })?;
    first_pass.require_same(second_pass)?;
    out.write_all(&data.into_bytes()).map_err(Error::Io)?;
    Ok(out.finish().map_err(Error::Io)?)
}

/// Packs each symbol's code above its length, reusing the memory that held its count.
fn into_codes(mut cells: Vec<u64>, lengths: &[u8]) -> Vec<u64> {
    let mut counts = [0; MAX_LENGTH + 1];
    for &length in lengths {
        counts[usize::from(length)] += 1;
    }
    let mut next = code::first_codes(&counts).expect("Huffman's lengths make a prefix code");
    for (cell, &length) in cells.iter_mut().zip(lengths) {
        if length == 0 {
            continue;
        }
        *cell = next[usize::from(length)] << LENGTH_BITS | u64::from(length);
        next[usize::from(length)] += 1;
    }
    cells
}
