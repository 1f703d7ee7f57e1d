//! Decodes a stream of bits or of numbers.
//!
//! Reading cannot fail. A decoder notes its first flaw and goes on, so that a caller checks once for
//! many symbols.

use super::model::{BIT_GAIN, BitModel, Context, NumberModel};
use super::{LEAST_RANGE, START_BYTES};

/// What is wrong with a stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flaw {
    /// It ends before its last symbol.
    Short,
    /// It holds a value that no encoder writes.
    Invalid,
    /// It does not end with its last symbol.
    Unfinished,
}

#[derive(Clone, Copy)]
struct Coder<'a> {
    rest: &'a [u8],
    code: u32,
    range: u32,
    flaw: Option<Flaw>,
}

impl<'a> Coder<'a> {
    fn new(bytes: &'a [u8]) -> Self {
        let (code, rest, flaw) = match bytes.split_first_chunk::<START_BYTES>() {
            Some((&[0, code @ ..], rest)) => (u32::from_be_bytes(code), rest, None),
            Some((_, rest)) => (0, rest, Some(Flaw::Invalid)),
            None => (0, bytes, Some(Flaw::Short)),
        };
        Self {
            rest,
            code,
            range: u32::MAX,
            flaw,
        }
    }

    #[inline(always)]
    fn refill(&mut self) {
        while self.range < LEAST_RANGE {
            let byte = match self.rest.split_first() {
                Some((&byte, rest)) if self.code < self.range => {
                    self.rest = rest;
                    byte
                }
                _ => {
                    self.flaw = Some(flaw_in_refill(self.flaw, self.rest));
                    0
                }
            };
            self.code = self.code << 8 | u32::from(byte);
            self.range <<= 8;
        }
    }

    /// A 1, and then `count` even bits.
    fn after_leading_one(&mut self, count: u32) -> u64 {
        // A copy of the state can stay in registers.
        let mut coder = *self;
        let mut number = 1;
        for _ in 0..count {
            coder.range >>= 1;
            let bit = coder.code >= coder.range;
            coder.code = coder.code.min(coder.code.wrapping_sub(coder.range));
            coder.refill();
            number = number << 1 | u64::from(bit);
        }
        *self = coder;
        number
    }

    fn finish(&mut self) {
        if !self.rest.is_empty() || self.code != 0 {
            self.flaw.get_or_insert(Flaw::Unfinished);
        }
    }
}

#[cold]
fn flaw_in_refill(earlier: Option<Flaw>, rest: &[u8]) -> Flaw {
    earlier.unwrap_or(if rest.is_empty() {
        Flaw::Short
    } else {
        Flaw::Invalid
    })
}

/// `range / total`, for a total under 2^16.
///
/// Each bit's range depends on the last one's, and its total does not. So the slow division is done
/// on the total alone, where the processor can do it ahead of time. The result is exact.
#[inline(always)]
fn divide(range: u32, total: u32) -> u32 {
    const SHIFT: u32 = 48;
    let reciprocal = (1 << SHIFT) / u64::from(total) + 1;
    ((u128::from(range) * u128::from(reciprocal << (u64::BITS - SHIFT))) >> u64::BITS) as u32
}

#[derive(Clone, Copy)]
pub(crate) struct BitDecoder<'a> {
    coder: Coder<'a>,
    model: BitModel,
}

impl<'a> BitDecoder<'a> {
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        Self {
            coder: Coder::new(bytes),
            model: BitModel::default(),
        }
    }

    #[inline(always)]
    pub(crate) fn read(&mut self) -> bool {
        let coder = &mut self.coder;
        let [zeros, ones] = self.model.counts;
        let unit = divide(coder.range, zeros + ones);
        let bit = coder.code >= unit * zeros;
        if bit {
            coder.code -= unit * zeros;
            coder.range = unit * ones;
        } else {
            coder.range = unit * zeros;
        }
        coder.refill();
        self.model.learn(bit);
        bit
    }

    /// Reads a bit for each of `source`, and appends to `out` those whose bit is 1.
    #[inline]
    pub(crate) fn select<T: Copy>(&mut self, source: &[T], out: &mut Vec<T>) {
        let mut rest = source;
        while !rest.is_empty() {
            let is_taken = self.model.previous;
            let len = match is_taken {
                true => self.read_repeats::<true>(rest.len()),
                false => self.read_repeats::<false>(rest.len()),
            };
            let run;
            (run, rest) = rest.split_at(len);
            if is_taken {
                out.extend_from_slice(run);
            }
            if let Some(&next) = rest.split_off_first()
                && self.read()
            {
                out.push(next);
            }
        }
    }

    /// Reads up to `most` repeats of the previous bit, which is `BIT`, and returns how many there
    /// were. It is `read` for the usual case, and stops wherever the counts are about to be halved.
    #[inline(always)]
    fn read_repeats<const BIT: bool>(&mut self, most: usize) -> usize {
        // A copy of the state can stay in registers.
        let mut coder = self.coder;
        let [mut zeros, mut ones] = self.model.counts;
        let most = most.min(self.model.bits_before_halving());
        let mut len = 0;
        while len < most {
            let unit = divide(coder.range, zeros + ones);
            if (coder.code >= unit * zeros) != BIT {
                break;
            }
            if BIT {
                coder.code -= unit * zeros;
                coder.range = unit * ones;
                ones += BIT_GAIN;
            } else {
                coder.range = unit * zeros;
                zeros += BIT_GAIN;
            }
            coder.refill();
            len += 1;
        }
        self.coder = coder;
        self.model.counts = [zeros, ones];
        len
    }

    #[inline]
    pub(crate) fn flaw(&self) -> Option<Flaw> {
        self.coder.flaw
    }

    /// Notes a flaw unless the stream ends here.
    pub(crate) fn finish(&mut self) {
        self.coder.finish();
    }

    pub(crate) fn bytes_left(&self) -> usize {
        self.coder.rest.len()
    }
}

#[derive(Clone)]
pub(crate) struct NumberDecoder<'a> {
    coder: Coder<'a>,
    model: NumberModel,
}

impl<'a> NumberDecoder<'a> {
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        Self {
            coder: Coder::new(bytes),
            model: NumberModel::default(),
        }
    }

    #[inline]
    pub(crate) fn restart(&mut self) {
        self.model.context = Context::default();
    }

    #[inline(always)]
    pub(crate) fn read(&mut self) -> u64 {
        let coder = &mut self.coder;
        let counts = self.model.current();
        let unit = coder.range / counts.total;
        let mut share = counts.likeliest;
        // A right guess saves a division and a search.
        if coder.code.wrapping_sub(unit * share.below) >= unit * share.count {
            let point = coder.code / unit;
            if point >= counts.total {
                coder.flaw.get_or_insert(Flaw::Invalid);
                return 0;
            }
            share = counts.find(point);
        }
        coder.code -= unit * share.below;
        coder.range = unit * share.count;
        coder.refill();
        counts.learn(share);

        let number = match share.token.even_bits() {
            0 => share.token.0 as u64,
            count => coder.after_leading_one(count) << 1 | share.token.0 as u64 & 1,
        };
        self.model.context = self.model.context.after(number);
        number
    }

    #[inline]
    pub(crate) fn flaw(&self) -> Option<Flaw> {
        self.coder.flaw
    }

    /// Notes a flaw unless the stream ends here.
    pub(crate) fn finish(&mut self) {
        self.coder.finish();
    }

    pub(crate) fn bytes_left(&self) -> usize {
        self.coder.rest.len()
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_division_is_exact_where_it_is_hardest() {
        for total in 2..1 << 16 {
            let multiple = u32::MAX / total * total;
            for range in [multiple - 1, multiple, u32::MAX, 1 << 24] {
                assert_eq!(super::divide(range, total), range / total);
            }
        }
    }
}
