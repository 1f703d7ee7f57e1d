//! What symbols would cost at the models' present counts, in 65,536ths of a bit.
//!
//! Only integers are used, so that an encoder makes the same choices on every machine.

use super::model::{BitModel, Context, NumberModel, TOKENS, Token};

const FRACTION_BITS: u32 = 16;
/// A logarithm is looked up by so many bits after a number's highest.
const TABLE_BITS: u32 = 10;

/// The logarithms from 1 to 2. Squaring a number doubles its logarithm, which shows the next bit.
static LOGARITHMS: [u16; 1 << TABLE_BITS] = {
    const ONE: u64 = 1 << 30;
    let mut table = [0; 1 << TABLE_BITS];
    let mut index = 0;
    while index < table.len() {
        let mut number = ONE + ((index as u64 * ONE) >> TABLE_BITS);
        let mut bit = 1 << (FRACTION_BITS - 1);
        while bit > 0 {
            number = number * number / ONE;
            if number >= 2 * ONE {
                number /= 2;
                table[index] |= bit;
            }
            bit >>= 1;
        }
        index += 1;
    }
    table
};

#[inline]
fn log2(count: u32) -> u32 {
    let whole = count.ilog2();
    let fraction = (u64::from(count) << TABLE_BITS >> whole) as usize % LOGARITHMS.len();
    whole << FRACTION_BITS | u32::from(LOGARITHMS[fraction])
}

#[inline]
fn price(count: u32, total: u32) -> u64 {
    (log2(total) - log2(count)).into()
}

/// The price of each bit after each other.
pub(crate) struct BitPrices([[u64; 2]; 2]);

impl BitPrices {
    pub(super) fn of(model: &BitModel) -> Self {
        Self([false, true].map(|previous| {
            let counts = model.counts_after(previous);
            counts.map(|count| price(count, counts[0] + counts[1]))
        }))
    }

    /// The price of `bit`, `len` times in a row, after `previous`. `len` is not 0.
    #[inline]
    pub(crate) fn of_run(&self, previous: bool, bit: bool, len: usize) -> u64 {
        let [previous, bit] = [previous, bit].map(usize::from);
        self.0[previous][bit] + self.0[bit][bit] * (len as u64 - 1)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct NumberPrices<'m>(pub(super) &'m NumberModel);

impl NumberPrices<'_> {
    #[inline]
    pub(crate) fn of(self, number: u64, context: Context) -> u64 {
        let token = Token::of(number);
        let token_price = match self.0.counts(context.index()) {
            Some(counts) => price(counts.count(token), counts.total),
            None => price(1, TOKENS as u32),
        };
        token_price + (u64::from(token.even_bits()) << FRACTION_BITS)
    }
}
