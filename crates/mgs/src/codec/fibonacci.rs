//! The Fibonacci code for numbers from 1 up: bits that weigh 1, 2, 3, 5, 8, ... and a closing 1
//! after the last 1.

use crate::codec::bits::{BitReader, BitWriter};

/// Every Fibonacci number that fits 64 bits.
const WEIGHTS: [u64; 92] = {
    let mut weights = [1; 92];
    weights[1] = 2;
    let mut index = 2;
    while index < weights.len() {
        weights[index] = weights[index - 1] + weights[index - 2];
        index += 1;
    }
    weights
};

const FAST_BYTES: usize = 4;

/// What each of a code's first bytes adds to its value.
static BYTE_WEIGHTS: [[u32; 256]; FAST_BYTES] = {
    let mut table = [[0; 256]; FAST_BYTES];
    let mut cell = 0;
    while cell < FAST_BYTES * 256 * 8 {
        let index = cell / 2048;
        let byte = cell / 8 % 256;
        let bit = cell % 8;
        if byte & 0x80 >> bit != 0 {
            table[index][byte] += WEIGHTS[index * 8 + bit] as u32;
        }
        cell += 1;
    }
    table
};

/// By leading zeros: how many weights are below the smallest such number. At most two more lie
/// within one power of two.
static WEIGHTS_BELOW: [u8; 65] = {
    let mut table = [0; 65];
    let mut zeros = 0;
    while zeros < 64 {
        while WEIGHTS[table[zeros] as usize] < 1 << (63 - zeros) {
            table[zeros] += 1;
        }
        zeros += 1;
    }
    table
};

/// The bits in the code of `number`, which is 1 or more.
#[inline]
pub(crate) fn len(number: u64) -> u32 {
    let below = WEIGHTS_BELOW[number.leading_zeros() as usize] as usize;
    let reaches = |index| u32::from(WEIGHTS.get(index).is_some_and(|&weight| weight <= number));
    below as u32 + reaches(below) + reaches(below + 1) + 1
}

pub(crate) fn write(out: &mut BitWriter, number: u64) {
    let total = len(number);
    let mut code = 1u128;
    let mut rest = number;
    while rest > 0 {
        let index = len(rest) - 2;
        code |= 1 << (total - 1 - index);
        rest -= WEIGHTS[index as usize];
    }
    if total > u64::BITS {
        out.put((code >> u64::BITS) as u64, total - u64::BITS);
    }
    out.put(code as u64, total.min(u64::BITS));
}

/// `None` if the stream ends first, or the number passes 2^62, far above any id.
#[inline(always)]
pub(crate) fn read(bits: &mut BitReader<'_>) -> Option<u64> {
    let word = bits.peek();
    // The first two 1 bits in a row end the code, and only the first of them has a weight.
    let weighted = (word & word << 1).leading_zeros() + 1;
    if weighted > FAST_BYTES as u32 * 8 {
        return read_long(bits);
    }
    bits.skip(weighted + 1);
    let bytes = (word & !(u64::MAX >> weighted)).to_be_bytes();
    let mut number = 0;
    for index in 0..FAST_BYTES {
        number += u64::from(BYTE_WEIGHTS[index][usize::from(bytes[index])]);
    }
    Some(number)
}

#[cold]
fn read_long(bits: &mut BitReader<'_>) -> Option<u64> {
    let mut number = 0;
    let mut previous = false;
    for weight in WEIGHTS.into_iter().take_while(|&weight| weight < 1 << 61) {
        let bit = bits.bit();
        if bit && previous {
            return Some(number);
        }
        number += weight * u64::from(bit);
        previous = bit;
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn first_codes_are_as_described() {
        let mut out = BitWriter::default();
        for number in [1, 2, 3, 4, 12] {
            write(&mut out, number);
        }
        // 11 011 0011 1011 101011
        assert_eq!(out.into_bytes(), [0b1101_1001, 0b1101_1101, 0b0110_0000]);
    }

    #[test]
    fn numbers_around_every_weight_and_power_read_back() {
        let pivots = WEIGHTS[..80]
            .iter()
            .copied()
            .chain((0..56).map(|power| 1 << power));
        for number in pivots
            .flat_map(|pivot| [pivot - 1, pivot, pivot + 1])
            .filter(|&number| number > 0)
        {
            let mut out = BitWriter::default();
            write(&mut out, number);
            let bytes = out.into_bytes();
            assert_eq!(bytes.len() as u32, len(number).div_ceil(8));
            assert_eq!(read(&mut BitReader::new(&bytes)), Some(number));
        }
    }
}
