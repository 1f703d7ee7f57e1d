//! The codes in which a stream stores its numbers, which count from 1.

use super::bits::BitReader;
use super::fibonacci;

/// No number in a valid file has more bits, and sums of such numbers cannot wrap.
const MAX_BITS: u32 = 56;
/// Golomb and FED store a number's low bits apart from the others.
const LOW_BITS: u32 = 6;

/// Reads numbers. Each returns `None` if the stream ends first, or the number is 0 or absurd.
pub(crate) trait NumberCode: Copy {
    fn read(self, bits: &mut BitReader<'_>) -> Option<u64>;
}

/// The usual code has a type of its own, so that the compiler can make a walk that knows no other.
#[derive(Clone, Copy)]
pub(crate) struct Fibonacci;

impl NumberCode for Fibonacci {
    #[inline(always)]
    fn read(self, bits: &mut BitReader<'_>) -> Option<u64> {
        fibonacci::read(bits)
    }
}

/// The low four bits of a header's byte 5.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum IntegerCode {
    Gamma = 1,
    Delta = 2,
    Golomb = 3,
    Fed = 4,
    Zeta = 5,
    #[default]
    Fibonacci = 6,
    /// The range coder. What stays outside its streams is in Fibonacci code.
    Range = 7,
}

impl IntegerCode {
    pub(crate) fn from_nibble(nibble: u8) -> Option<Self> {
        let all = [
            Self::Gamma,
            Self::Delta,
            Self::Golomb,
            Self::Fed,
            Self::Zeta,
            Self::Fibonacci,
            Self::Range,
        ];
        all.into_iter().find(|&code| code as u8 == nibble)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Gamma => "Elias gamma",
            Self::Delta => "Elias delta",
            Self::Golomb => "Golomb",
            Self::Fed => "FED",
            Self::Zeta => "zeta",
            Self::Fibonacci => "Fibonacci",
            Self::Range => "range coder",
        }
    }

    /// The three bits that stand for the code at the start of a CS or BG stream.
    pub(crate) fn opening_bits(self) -> u64 {
        match self {
            Self::Zeta => 0b001,
            Self::Gamma => 0b010,
            Self::Delta => 0b011,
            Self::Golomb | Self::Fed | Self::Fibonacci | Self::Range => 0b000,
        }
    }

    #[inline(never)]
    fn read_any(self, bits: &mut BitReader<'_>) -> Option<u64> {
        let number = match self {
            Self::Gamma => gamma(bits)?,
            Self::Delta => delta(bits)?,
            Self::Golomb => unary(bits)? << LOW_BITS | bits.take(LOW_BITS),
            Self::Fed => {
                let high = delta(bits)? - 1;
                let low = fibonacci::read(bits)? - 1;
                let is_valid = low >> LOW_BITS == 0 && high >> (MAX_BITS - LOW_BITS) == 0;
                is_valid.then_some(high << LOW_BITS | low)?
            }
            Self::Zeta => zeta(bits)?,
            Self::Fibonacci | Self::Range => fibonacci::read(bits)?,
        };
        (number > 0).then_some(number)
    }
}

impl NumberCode for IntegerCode {
    #[inline(always)]
    fn read(self, bits: &mut BitReader<'_>) -> Option<u64> {
        if self == Self::Fibonacci {
            fibonacci::read(bits)
        } else {
            self.read_any(bits)
        }
    }
}

/// Counts the zeros before the next 1, and skips that too.
fn unary(bits: &mut BitReader<'_>) -> Option<u64> {
    let mut zeros = 0;
    while !bits.bit() {
        if bits.is_overrun() {
            return None;
        }
        zeros += 1;
    }
    Some(zeros)
}

/// A number of which the highest bit is implied, and `count` more follow.
fn after_leading_one(bits: &mut BitReader<'_>, count: u64) -> Option<u64> {
    match u32::try_from(count).ok()? {
        0 => Some(1),
        count @ ..MAX_BITS => Some(1 << count | bits.take(count)),
        _ => None,
    }
}

fn gamma(bits: &mut BitReader<'_>) -> Option<u64> {
    let count = unary(bits)?;
    after_leading_one(bits, count)
}

fn delta(bits: &mut BitReader<'_>) -> Option<u64> {
    let count = gamma(bits)? - 1;
    after_leading_one(bits, count)
}

/// The zeta code with three bits a step. The numbers in the lowest seventh of a step are a bit shorter.
fn zeta(bits: &mut BitReader<'_>) -> Option<u64> {
    let steps = unary(bits).filter(|&steps| steps < u64::from(MAX_BITS / 3))? as u32;
    let lowest = 1 << (3 * steps);
    let short = bits.take(3 * steps + 2);
    if short < lowest {
        Some(lowest + short)
    } else {
        Some(short << 1 | u64::from(bits.bit()))
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;
    use crate::codec::bits::BitWriter;

    #[rstest]
    #[case(IntegerCode::Gamma, "1 010 0001001")]
    #[case(IntegerCode::Delta, "1 0100 00100001")]
    #[case(IntegerCode::Golomb, "1000001 1000010 1001001")]
    #[case(IntegerCode::Fed, "1011 10011 1010011")]
    #[case(IntegerCode::Zeta, "100 1010 0100001")]
    #[case(IntegerCode::Fibonacci, "11 011 100011")]
    fn one_two_and_nine_are_as_described(#[case] code: IntegerCode, #[case] digits: &str) {
        let mut out = BitWriter::default();
        for digit in digits.bytes().filter(|&digit| digit != b' ') {
            out.put(u64::from(digit == b'1'), 1);
        }
        let bytes = out.into_bytes();
        let bits = &mut BitReader::new(&bytes);
        let numbers = [(); 4].map(|()| code.read(bits));
        assert_eq!(numbers, [Some(1), Some(2), Some(9), None]);
    }

    #[test]
    fn a_golomb_zero_is_no_number() {
        assert_eq!(IntegerCode::Golomb.read(&mut BitReader::new(&[0x80])), None);
    }
}
