//! The counts that give each symbol its share of the range.

use std::array;
use std::hint::select_unpredictable;

pub(super) const BIT_GAIN: u32 = 24;
const BIT_LIMIT: u32 = 1 << 16;
const TOKEN_GAIN: u32 = 32;
const TOKEN_LIMIT: u32 = 1 << 23;

pub(super) const TOKENS: usize = 150;
/// A number below this is its own token.
const SMALL_NUMBERS: u64 = 32;
/// A larger number's token is this, plus twice its length, plus its lowest bit.
const TOKEN_BASE: u32 = 20;

const LAST_PLACE: u8 = 3;
const LARGEST_SIZE: u32 = 23;
const RESTARTED_SIZE: u8 = 24;
const SIZES: usize = 25;
const CONTEXTS: usize = 100;

/// Tokens are counted in groups, and groups in blocks, of this many. A search then has no branch
/// that is hard to predict.
const FAN: usize = 8;
const BLOCKS: usize = TOKENS.div_ceil(FAN * FAN);

/// The counts of 0 and 1, after a 0 and after a 1.
#[derive(Clone, Copy)]
pub(super) struct BitModel {
    /// The counts after the latest bit.
    pub(super) counts: [u32; 2],
    /// The counts after the other bit.
    other_counts: [u32; 2],
    pub(super) previous: bool,
}

impl Default for BitModel {
    fn default() -> Self {
        Self {
            counts: [1; 2],
            other_counts: [1; 2],
            previous: true,
        }
    }
}

impl BitModel {
    pub(super) fn counts_after(&self, bit: bool) -> [u32; 2] {
        if bit == self.previous {
            self.counts
        } else {
            self.other_counts
        }
    }

    /// How many bits the present context can learn without being halved.
    #[inline]
    pub(super) fn bits_before_halving(&self) -> usize {
        ((BIT_LIMIT - 1 - self.counts[0] - self.counts[1]) / BIT_GAIN) as usize
    }

    #[inline(always)]
    pub(super) fn learn(&mut self, bit: bool) {
        let [mut zeros, mut ones] = self.counts;
        if bit {
            ones += BIT_GAIN;
        } else {
            zeros += BIT_GAIN;
        }
        if zeros + ones >= BIT_LIMIT {
            zeros = zeros >> 1 | 1;
            ones = ones >> 1 | 1;
        }
        self.counts = [zeros, ones];
        if bit != self.previous {
            std::mem::swap(&mut self.counts, &mut self.other_counts);
            self.previous = bit;
        }
    }
}

/// A number as a token, and the even bits that follow that.
#[derive(Clone, Copy)]
pub(super) struct Token(pub(super) usize);

impl Token {
    #[inline]
    pub(super) fn of(number: u64) -> Self {
        if number < SMALL_NUMBERS {
            return Self(number as usize);
        }
        let len = u64::BITS - number.leading_zeros();
        Self((TOKEN_BASE + 2 * len) as usize + (number & 1) as usize)
    }

    /// How many bits lie between the number's highest and its lowest. A small number has none.
    #[inline]
    pub(super) fn even_bits(self) -> u32 {
        if (self.0 as u64) < SMALL_NUMBERS {
            0
        } else {
            (self.0 as u32 - TOKEN_BASE) / 2 - 2
        }
    }
}

/// What chooses the counts for the next number: how many numbers there have been since a restart,
/// and the length of the latest.
#[derive(Clone, Copy)]
pub(crate) struct Context {
    place: u8,
    size: u8,
}

impl Default for Context {
    fn default() -> Self {
        Self {
            place: 0,
            size: RESTARTED_SIZE,
        }
    }
}

impl Context {
    #[inline]
    pub(crate) fn after(self, number: u64) -> Self {
        Self {
            place: LAST_PLACE.min(self.place + 1),
            size: LARGEST_SIZE.min(u64::BITS - number.leading_zeros()) as u8,
        }
    }

    #[inline]
    pub(super) fn index(self) -> usize {
        usize::from(self.place) * SIZES + usize::from(self.size)
    }
}

/// A token with its part of the total.
#[derive(Clone, Copy)]
pub(super) struct Share {
    pub(super) token: Token,
    /// The counts of all smaller tokens together.
    pub(super) below: u32,
    pub(super) count: u32,
}

/// The tokens' counts in one context.
#[derive(Clone)]
pub(super) struct TokenCounts {
    pub(super) total: u32,
    /// The most frequent token, which a decoder tries first.
    pub(super) likeliest: Share,
    /// The sum of each group's counts.
    groups: [u32; BLOCKS * FAN],
    /// Past the last token, these are 0.
    counts: [u32; BLOCKS * FAN * FAN],
}

impl TokenCounts {
    fn new(count_of: impl Fn(usize) -> u32, likeliest: Token) -> Self {
        let counts = array::from_fn(|token| if token < TOKENS { count_of(token) } else { 0 });
        let groups = array::from_fn(|group| counts[group * FAN..][..FAN].iter().sum());
        Self {
            total: counts.iter().sum(),
            likeliest: Share {
                token: likeliest,
                below: counts[..likeliest.0].iter().sum(),
                count: counts[likeliest.0],
            },
            groups,
            counts,
        }
    }

    #[inline]
    pub(super) fn count(&self, token: Token) -> u32 {
        self.counts[token.0]
    }

    #[inline]
    pub(super) fn share(&self, token: Token) -> Share {
        if token.0 == self.likeliest.token.0 {
            return self.likeliest;
        }
        let group = token.0 / FAN;
        let smaller = self.groups[..group]
            .iter()
            .chain(&self.counts[group * FAN..token.0]);
        Share {
            token,
            below: smaller.sum(),
            count: self.counts[token.0],
        }
    }

    /// The share that holds `point`, which is below the total.
    #[inline(always)]
    pub(super) fn find(&self, point: u32) -> Share {
        let mut block = 0;
        let mut below = 0;
        let blocks = self.groups.as_chunks::<FAN>().0;
        while let end = below + blocks[block].iter().sum::<u32>()
            && end <= point
        {
            below = end;
            block += 1;
        }
        let group = block * FAN + locate(&blocks[block], point, &mut below);
        let token = group * FAN + locate(&self.counts.as_chunks().0[group], point, &mut below);
        Share {
            token: Token(token),
            below,
            count: self.counts[token],
        }
    }

    #[inline(always)]
    pub(super) fn learn(&mut self, mut share: Share) {
        share.count += TOKEN_GAIN;
        self.counts[share.token.0] = share.count;
        self.groups[share.token.0 / FAN] += TOKEN_GAIN;
        self.total += TOKEN_GAIN;
        if share.count > self.likeliest.count {
            self.likeliest = share;
        } else {
            self.likeliest.below += TOKEN_GAIN * u32::from(share.below < self.likeliest.below);
        }
        if self.total >= TOKEN_LIMIT {
            self.halve();
        }
    }

    #[cold]
    fn halve(&mut self) {
        *self = Self::new(|token| self.counts[token] >> 1 | 1, self.likeliest.token);
    }
}

/// Returns which of `counts` holds `point`, if the first starts at `below`. Moves `below` to its start.
#[inline(always)]
fn locate(counts: &[u32; FAN], point: u32, below: &mut u32) -> usize {
    let mut index = 0;
    let mut end = *below;
    for count in &counts[..FAN - 1] {
        end += count;
        index += usize::from(end <= point);
        *below = select_unpredictable(end <= point, end, *below);
    }
    index
}

/// The counts of every context. Those of one are made when it is first used, as a chunk may be tiny.
#[derive(Clone)]
pub(super) struct NumberModel {
    pub(super) context: Context,
    /// For each context, its index in `counts`, or one past any.
    slots: [u8; CONTEXTS],
    counts: Vec<TokenCounts>,
}

impl Default for NumberModel {
    fn default() -> Self {
        Self {
            context: Context::default(),
            slots: [u8::MAX; CONTEXTS],
            counts: Vec::new(),
        }
    }
}

impl NumberModel {
    /// The counts for the next number.
    #[inline(always)]
    pub(super) fn current(&mut self) -> &mut TokenCounts {
        let mut slot = usize::from(self.slots[self.context.index()]);
        if slot >= self.counts.len() {
            slot = self.add_context();
        }
        &mut self.counts[slot]
    }

    #[cold]
    fn add_context(&mut self) -> usize {
        let slot = self.counts.len();
        self.slots[self.context.index()] = slot as u8;
        self.counts.push(TokenCounts::new(|_| 1, Token(0)));
        slot
    }

    /// The counts of the context with this index, unless it has never been used.
    pub(super) fn counts(&self, index: usize) -> Option<&TokenCounts> {
        self.counts.get(usize::from(self.slots[index]))
    }
}
