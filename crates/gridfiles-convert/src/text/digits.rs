//! The short way to read a number in its most usual form. Anything else is left to `parse`.
//!
//! A whole number's digits are read eight at a time, as one word: the word that ends with the
//! cell, with the bytes before the cell masked off. Three multiplications then add up neighbouring
//! digits, pairs and fours. A decimal is two such numbers, and one exact division, which on
//! floats that are written in full is about a tenth faster than `fast-float2`.

use std::ops::Range;

/// Every whole number of so many digits is exactly an `f64` too.
pub(super) const MAX_DIGITS: usize = 15;
/// Every whole number of so many digits fits a `u64`.
const U64_DIGITS: usize = 19;
const EXPONENT_BIAS: u32 = 1023;
const POWERS_OF_FIVE: [u64; U64_DIGITS + 1] = {
    let mut powers = [1; U64_DIGITS + 1];
    let mut index = 1;
    while index < powers.len() {
        powers[index] = 5 * powers[index - 1];
        index += 1;
    }
    powers
};
const WORD: usize = 8;
/// Zeros and then ones. Each window on this keeps another number of last bytes.
const MASKS: &[u8] = [[0; 3 * WORD], [0xFF; 3 * WORD]].as_flattened();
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

/// The value of the digits in `span`, which has at most `BYTES` bytes, and at most 19. It takes no
/// branch on their number, which varies at random among floats.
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
    // The point is nearly always among the first few bytes, where a loop beats a call.
    let point = start
        + text[start..span.end]
            .iter()
            .position(|&byte| byte == b'.')?;
    match decimal(text, start..point, point + 1..span.end) {
        Some(size) => {
            let sign_bit = u64::from(is_negative) << 63;
            Some(Plain::Real(f64::from_bits(size.to_bits() | sign_bit)))
        }
        None => any_real(cell).map(Plain::Real),
    }
}

/// The nearest `f64` to a decimal of up to 19 digits, with no exponent.
#[inline(always)]
fn decimal(text: &[u8], whole_part: Range<usize>, fraction: Range<usize>) -> Option<f64> {
    let places = fraction.len();
    if whole_part.len() + places > U64_DIGITS {
        return None;
    }
    let is_short = whole_part.len() + places <= MAX_DIGITS;
    let fives = POWERS_OF_FIVE[places];
    let whole_value = match *text.get(whole_part.clone())? {
        [digit @ b'0'..=b'9'] => u64::from(digit - b'0'),
        _ => whole(text, whole_part)?,
    };
    let shifted = whole_value * (fives << places);
    if places <= WORD && is_short {
        // Both numbers are exact as floats, so their quotient is rounded only once.
        let numerator = shifted + digits::<WORD>(text, fraction)?;
        return Some(numerator.cast_signed() as f64 / (fives << places).cast_signed() as f64);
    }
    let numerator = shifted + digits::<{ 3 * WORD }>(text, fraction)?;
    if numerator == 0 {
        return Some(0.0);
    }
    // Ten is two times five, and the twos only move the exponent. With both top bits set, the
    // quotient has over 60 bits; a remainder sets its last, so that it rounds as the exact one would.
    let up = numerator.leading_zeros();
    let down = fives.leading_zeros();
    let dividend = u128::from(numerator << up) << 62;
    let divisor = u128::from(fives << down);
    let quotient = dividend / divisor;
    let is_inexact = quotient * divisor != dividend;
    let rounded = (quotient as i64 | i64::from(is_inexact)) as f64;
    let exponent = EXPONENT_BIAS + down - up - 62 - places as u32;
    Some(rounded * f64::from_bits(u64::from(exponent) << (f64::MANTISSA_DIGITS - 1)))
}

#[inline(never)]
fn any_real(cell: &[u8]) -> Option<f64> {
    let value: f64 = fast_float2::parse(cell).ok()?;
    value.is_normal().then_some(value)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(50_000))]

        #[test]
        fn a_decimal_is_what_the_standard_library_makes_of_it(
            cell in prop_oneof![
                r"-?[0-9]{1,6}\.[0-9]{0,19}",
                // Beside and on the ties between two floats.
                r"[1-9][0-9]{14}\.(0625|1875|3125|0624|0626|5)",
            ],
        ) {
            let text = format!("{:>30}", cell);
            let Some(Plain::Real(found)) = number(text.as_bytes(), 30 - cell.len()..30) else {
                prop_assert_eq!(cell.parse(), Ok(0.0));
                return Ok(());
            };
            prop_assert_eq!(found.to_bits(), cell.parse::<f64>()?.to_bits());
        }
    }
}
