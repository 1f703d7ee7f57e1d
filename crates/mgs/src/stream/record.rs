//! The bits that a CS or BG record starts with: how many copies follow, and which kind of body.

use crate::bits::BitReader;

pub(super) const SHORTEST_INTERVAL: u64 = 2;
/// The largest "shortest interval" that a record can name.
pub(super) const LONGEST_MINIMUM: u64 = 5;
const GAPS_TYPE: u64 = 8;
/// A run of this many ones in BG has no closing zero.
const BG_MOST_ONES: u32 = 9;

/// How the children that are not copied are encoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum BodyKind {
    None,
    Gaps,
    Intervals { minimum: u64 },
    Mixed,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Start {
    /// 0 or 1, and in BG also 2.
    pub(super) copies: u8,
    pub(super) body: BodyKind,
}

/// A code for the starts of records.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum StartCode {
    Cs,
    Bg,
    BgShort,
}

impl StartCode {
    /// `None` for a body type that does not exist.
    #[inline(always)]
    pub(super) fn read(self, bits: &mut BitReader<'_>) -> Option<Start> {
        match self {
            Self::Cs => read_cs(bits),
            Self::Bg => Some(read_bg(bits)),
            Self::BgShort => Some(read_bg_short(bits)),
        }
    }
}

#[inline(always)]
fn read_cs(bits: &mut BitReader<'_>) -> Option<Start> {
    let word = bits.peek();
    let (len, copies, body) = match word >> 60 {
        0b0000..=0b0111 => (1, 1, BodyKind::Gaps),
        0b1000..=0b1011 => (2, 0, BodyKind::Gaps),
        code @ (0b1100 | 0b1101) => (
            4,
            code & 1,
            BodyKind::Intervals {
                minimum: SHORTEST_INTERVAL,
            },
        ),
        0b1110 => (4, 0, BodyKind::None),
        _ => {
            let body = match word >> 55 & 0xF {
                code @ 0..=3 => BodyKind::Intervals {
                    minimum: SHORTEST_INTERVAL + code,
                },
                4..=7 => BodyKind::Mixed,
                GAPS_TYPE => BodyKind::Gaps,
                _ => return None,
            };
            (9, word >> 59 & 1, body)
        }
    };
    bits.skip(len);
    Some(Start {
        copies: copies as u8,
        body,
    })
}

fn read_bg(bits: &mut BitReader<'_>) -> Start {
    let ones = bits.peek().leading_ones().min(BG_MOST_ONES);
    bits.skip((ones + 1).min(BG_MOST_ONES));
    let copies = match ones {
        0 | 4 | 6 => 1,
        1..=3 | 5 => 0,
        _ => 2,
    };
    let body = match ones {
        0 | 1 | 7 => BodyKind::Gaps,
        2 => BodyKind::None,
        3 | 4 | 8 => BodyKind::Intervals {
            minimum: SHORTEST_INTERVAL + bits.take(2),
        },
        _ => {
            bits.skip(2); // A mixed body is given a minimum too, and has no use for it.
            BodyKind::Mixed
        }
    };
    Start { copies, body }
}

fn read_bg_short(bits: &mut BitReader<'_>) -> Start {
    let copies = u8::from(bits.bit());
    let body = if bits.bit() {
        BodyKind::Intervals { minimum: 4 }
    } else {
        BodyKind::Gaps
    };
    Start { copies, body }
}

impl Start {
    /// The shortest bits for this start in CS, and how many they are.
    #[inline]
    pub(super) fn code(self) -> (u64, u32) {
        let copies = u64::from(self.copies);
        let long = |body_type| (0b1111 << 5 | copies << 4 | body_type, 9);
        match self.body {
            BodyKind::None => (0b1110, 4),
            BodyKind::Gaps if copies == 1 => (0b0, 1),
            BodyKind::Gaps => (0b10, 2),
            BodyKind::Intervals {
                minimum: SHORTEST_INTERVAL,
            } => (0b1100 | copies, 4),
            BodyKind::Intervals { minimum } => long(minimum - SHORTEST_INTERVAL),
            BodyKind::Mixed => long(4),
        }
    }
}
