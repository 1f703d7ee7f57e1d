//! Integers as unsigned LEB128 numbers, zigzagged first if signed.

use std::io::{self, Write};

use crate::{ByteOrder, Codec, ElementKind, ElementType, Error};

/// The bit that is set in every byte of a number but its last.
const CONTINUATION: u8 = 0x80;

/// How many bytes of `data` hold `count` numbers; or, if it has fewer, how many it lacks.
pub(crate) fn stored_len(data: &[u8], count: u64) -> Result<usize, u64> {
    const STRIDE: usize = 128;
    let mut len = 0;
    let mut lacking = count;
    // Each number has one final byte. Counting those a stride at a time vectorises.
    for part in data.as_chunks::<STRIDE>().0 {
        if lacking <= STRIDE as u64 {
            break;
        }
        let final_bytes: u8 = part.iter().map(|&byte| u8::from(byte < CONTINUATION)).sum();
        lacking -= u64::from(final_bytes);
        len += STRIDE;
    }
    while lacking > 0 {
        let Some(&byte) = data.get(len) else {
            return Err(lacking);
        };
        lacking -= u64::from(byte < CONTINUATION);
        len += 1;
    }
    Ok(len)
}

/// Fills `out` with little-endian elements and returns the bytes of `data` that they took.
/// `offset` is where `data` is in the file.
pub(crate) fn decode(
    data: &[u8],
    offset: u64,
    element_type: ElementType,
    out: &mut [u8],
) -> Result<usize, Error> {
    let size = element_type.size() as usize;
    let value_bits = if element_type.kind() == ElementKind::Bool {
        1
    } else {
        size as u32 * 8
    };
    let largest = u128::MAX >> (u128::BITS - value_bits);
    let mut used = 0;
    for element in out.chunks_exact_mut(size) {
        let in_range = read_number(&data[used..]).filter(|&(number, _)| number <= largest);
        let Some((mut number, len)) = in_range else {
            let cause = format!("the number is too large for {element_type}");
            return Err(Error::Damaged {
                codec: Codec::Leb128,
                offset: offset + used as u64,
                cause,
            });
        };
        if element_type.kind() == ElementKind::Signed {
            number = (number >> 1) ^ (number & 1).wrapping_neg();
        }
        element
            .iter_mut()
            .zip(number.to_le_bytes())
            .for_each(|(slot, byte)| *slot = byte);
        used += len;
    }
    Ok(used)
}

/// The number that `data` starts with and its length, unless it is truncated or over 128 bits.
#[inline]
fn read_number(data: &[u8]) -> Option<(u128, usize)> {
    let mut number = 0;
    for (index, (&byte, shift)) in data.iter().zip((0..u128::BITS).step_by(7)).enumerate() {
        let digit = u128::from(byte & !CONTINUATION);
        if digit.leading_zeros() < shift {
            return None;
        }
        number |= digit << shift;
        if byte < CONTINUATION {
            return Some((number, index + 1));
        }
    }
    None
}

pub(crate) fn encode(
    elements: &[u8],
    order: ByteOrder,
    element_type: ElementType,
    out: &mut impl Write,
) -> io::Result<()> {
    let size = element_type.size() as usize;
    let unused_bits = u128::BITS - size as u32 * 8;
    let append = |number: u128, &byte: &u8| number << 8 | u128::from(byte);
    for element in elements.chunks_exact(size) {
        let stored = match order {
            ByteOrder::Little => element.iter().rev().fold(0, append),
            ByteOrder::Big => element.iter().fold(0, append),
        };
        let mut number = match element_type.kind() {
            ElementKind::Signed => {
                let signed = (stored << unused_bits).cast_signed() >> unused_bits;
                ((signed << 1) ^ (signed >> 127)).cast_unsigned()
            }
            ElementKind::Bool => u128::from(stored != 0),
            _ => stored,
        };
        while number >= u128::from(CONTINUATION) {
            out.write_all(&[number as u8 | CONTINUATION])?;
            number >>= 7;
        }
        out.write_all(&[number as u8])?;
    }
    Ok(())
}
