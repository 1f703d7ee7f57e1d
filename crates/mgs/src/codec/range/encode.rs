//! Encodes a stream of bits or of numbers.

use super::model::{BitModel, Context, NumberModel, Token};
use super::price::{BitPrices, NumberPrices};
use super::{LEAST_RANGE, START_BYTES};

/// A carry can still change the latest bytes, so they are held back: one byte, and any `FF`s after it.
struct Coder {
    bytes: Vec<u8>,
    /// The last four bytes of the output, and above them a carry.
    low: u64,
    range: u32,
    held_byte: u8,
    held_ffs: usize,
}

impl Default for Coder {
    fn default() -> Self {
        Self {
            bytes: Vec::new(),
            low: 0,
            range: u32::MAX,
            held_byte: 0,
            held_ffs: 0,
        }
    }
}

impl Coder {
    /// Narrows the range to `count` units, from `below` units up.
    #[inline(always)]
    fn narrow(&mut self, unit: u32, below: u32, count: u32) {
        self.low += u64::from(unit * below);
        self.range = unit * count;
        while self.range < LEAST_RANGE {
            self.range <<= 8;
            self.shift();
        }
    }

    fn shift(&mut self) {
        let carry = (self.low >> 32) as u8;
        let top_byte = (self.low >> 24) as u8;
        if top_byte == 0xFF && carry == 0 {
            self.held_ffs += 1;
        } else {
            self.bytes.push(self.held_byte.wrapping_add(carry));
            for _ in 0..std::mem::take(&mut self.held_ffs) {
                self.bytes.push(0xFFu8.wrapping_add(carry));
            }
            self.held_byte = top_byte;
        }
        self.low = (self.low & 0xFF_FFFF) << 8;
    }

    fn finish(mut self) -> Vec<u8> {
        for _ in 0..START_BYTES {
            self.shift();
        }
        self.bytes
    }
}

#[derive(Default)]
pub(crate) struct BitEncoder {
    coder: Coder,
    model: BitModel,
}

impl BitEncoder {
    #[inline(always)]
    pub(crate) fn write(&mut self, bit: bool) {
        let [zeros, ones] = self.model.counts;
        let unit = self.coder.range / (zeros + ones);
        if bit {
            self.coder.narrow(unit, zeros, ones);
        } else {
            self.coder.narrow(unit, 0, zeros);
        }
        self.model.learn(bit);
    }

    pub(crate) fn previous(&self) -> bool {
        self.model.previous
    }

    pub(crate) fn prices(&self) -> BitPrices {
        BitPrices::of(&self.model)
    }

    /// Takes the bytes that are final.
    pub(crate) fn take_bytes(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.coder.bytes)
    }

    /// The bytes that have not been taken.
    pub(crate) fn finish(self) -> Vec<u8> {
        self.coder.finish()
    }
}

#[derive(Default)]
pub(crate) struct NumberEncoder {
    coder: Coder,
    model: NumberModel,
}

impl NumberEncoder {
    pub(crate) fn restart(&mut self) {
        self.model.context = Context::default();
    }

    pub(crate) fn context(&self) -> Context {
        self.model.context
    }

    pub(crate) fn write(&mut self, number: u64) {
        let token = Token::of(number);
        let counts = self.model.current();
        let share = counts.share(token);
        let unit = self.coder.range / counts.total;
        self.coder.narrow(unit, share.below, share.count);
        counts.learn(share);
        for index in (1..=token.even_bits()).rev() {
            let bit = (number >> index & 1) as u32;
            self.coder.narrow(self.coder.range >> 1, bit, 1);
        }
        self.model.context = self.model.context.after(number);
    }

    pub(crate) fn prices(&self) -> NumberPrices<'_> {
        NumberPrices(&self.model)
    }

    /// Takes the bytes that are final.
    pub(crate) fn take_bytes(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.coder.bytes)
    }

    /// The bytes that have not been taken.
    pub(crate) fn finish(self) -> Vec<u8> {
        self.coder.finish()
    }
}
