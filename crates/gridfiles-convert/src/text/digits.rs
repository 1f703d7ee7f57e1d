//! The short way to read a number in its most usual form. Anything else is left to `parse`.
//!
//! A whole number's digits are read eight at a time, as one word: the word that ends with the
//! cell, with the bytes before the cell masked off. Three multiplications then add up neighbouring
//! digits, pairs and fours.  A decimal goes to `fast-float2`.

use std::ops::Range;

/// Every whole number of so many digits is exactly an `f64` too.
pub(super) const MAX_DIGITS: usize = 15;

const WORD: usize = 8;
/// Zeros and then ones. Each window on this keeps another number of last bytes.
const MASKS: &[u8] = [[0; 2 * WORD], [0xFF; 2 * WORD]].as_flattened();
const ZEROS: u64 = u64::from_le_bytes([b'0'; WORD]);
const HIGH_BITS: u64 = u64::from_le_bytes([0x80; WORD]);
/// Added to a byte, this sets its high bit if the byte is over 9.
const PAST_NINE: u64 = u64::from_le_bytes([0x80 - 10; WORD]);

pub(super) enum Plain {
    Whole(i64),
    /// Written with a point, and neither too large nor too small for an `f64`.
    Real(f64),
}

/// The value of eight digits, each in a byte, the first in the lowest.
#[inline(always)]
fn add_up(digits: u64) -> u64 {
    let pairs = digits.wrapping_mul(10 << 8 | 1) >> 8 & 0x00FF_00FF_00FF_00FF;
    let fours = pairs.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_FFFF_0000_FFFF;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}

/// The value of the digits in `span`, which has at most `BYTES` bytes. It takes no branch on their
/// number.
#[inline(always)]
fn digits<const BYTES: usize>(text: &[u8], span: Range<usize>) -> Option<u64> {
    let bytes: &[u8; BYTES] = text.get(..span.end)?.last_chunk()?;
    let masks: &[u8; BYTES] = MASKS.get(..MASKS.len() / 2 + span.len())?.last_chunk()?;
    let mut value = 0u64;
    let mut faults = 0;
    for (&word, &mask) in bytes.as_chunks().0.iter().zip(masks.as_chunks().0) {
        let digits = (u64::from_le_bytes(word) ^ ZEROS) & u64::from_le_bytes(mask);
        faults |= digits | digits.wrapping_add(PAST_NINE);
        value = value.wrapping_mul(100_000_000).wrapping_add(add_up(digits));
    }
    (faults & HIGH_BITS == 0).then_some(value)
}

#[inline(always)]
pub(super) fn whole(text: &[u8], span: Range<usize>) -> Option<u64> {
    match span.end - span.start {
        1..=WORD => digits::<WORD>(text, span),
        9..=MAX_DIGITS => digits::<{ 2 * WORD }>(text, span),
        _ => None,
    }
}

#[inline(always)]
pub(super) fn number(text: &[u8], span: Range<usize>) -> Option<Plain> {
    let cell = text.get(span.clone())?;
    let is_negative = *cell.first()? == b'-';
    let start = span.start + usize::from(is_negative);
    if let Some(value) = whole(text, start..span.end) {
        let sign = if is_negative { -1 } else { 1 };
        // Only a float has a negative zero.
        return (value > 0 || !is_negative).then_some(Plain::Whole(sign * value.cast_signed()));
    }
    if !cell.contains(&b'.') {
        return None;
    }
    let value: f64 = fast_float2::parse(cell).ok()?;
    // A zero may be a number that is too small, and `parse` finds that out.
    let is_plain_zero = || cell.iter().all(|byte| b"-0.".contains(byte));
    (value.is_normal() || is_plain_zero()).then_some(Plain::Real(value))
}
