//! The forms that the parts of a record can take, and the codes for how a record starts: how many
//! copies follow, and which kind of body.

use crate::codec::bits::BitReader;

pub(super) const SHORTEST_INTERVAL: u64 = 2;
/// The largest "shortest interval" that a record can name.
pub(super) const LONGEST_MINIMUM: u64 = 5;
const MIXED_TYPE: u64 = 4;
const GAPS_TYPE: u64 = 8;
/// A run of this many ones in BG has no closing zero.
const BG_MOST_ONES: u32 = 9;
const BG_SHORT_INTERVALS: BodyKind = BodyKind::Intervals { minimum: 4 };
/// In version 3.3, the commands of CS with a copy are so much higher than those without.
const CS_COPY_COMMANDS: u64 = 9;

/// How a copy says how far back its source is, in a stream of bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Distance {
    /// In the stream's integer code.
    Number,
    /// As `base` plus a number of `bits` bits.
    Fixed { bits: u32, base: u64 },
}

/// How a copy selects positions of its source, in a stream of bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum CopyCode {
    /// As blocks or as a bitmap, after the leading bits of CS.
    Stream,
    /// The same, after the leading bits of CG.
    Clustered,
    /// As the length of the source, and then runs or a bitmap.
    Runs,
}

/// How the single ids of an intervals body are encoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Singles {
    /// In one rising sequence.
    Rising,
    /// With the left/right split: those below the vertex, then the others.
    Split,
    /// With the split, and gaps that do not have 1 added.
    TightSplit,
}

/// What a later interval's start is counted from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum IntervalBase {
    PreviousEnd,
    PreviousStart,
}

/// How the children that are not copied are encoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BodyKind {
    None,
    Gaps,
    Intervals { minimum: u64 },
    Mixed,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Start {
    /// 0 or 1, and in BG also 2.
    pub(super) copies: u8,
    pub(super) body: BodyKind,
}

/// A code for the starts of records.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum StartCode {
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

    /// The start that a command of version 3.3 stands for, if any.
    #[inline]
    pub(super) fn of_command(self, command: u64) -> Option<Start> {
        let (copies, body) = match (self, command) {
            (Self::Cs | Self::Bg, 0) => (0, BodyKind::None),
            (Self::Cs, 1..=9) => (0, body_of_type(command - 1)?),
            (Self::Cs, 10..=18) => (1, body_of_type(command - 1 - CS_COPY_COMMANDS)?),
            (Self::Bg, 1) => (1, BodyKind::Gaps),
            (Self::Bg, 2) => (0, BodyKind::Gaps),
            (Self::Bg, 3) => (2, BodyKind::Gaps),
            (Self::Bg, 4..=27) => ((command - 4) / 8, body_of_type((command - 4) % 8)?),
            (Self::BgShort, 0 | 1) => (command, BodyKind::Gaps),
            (Self::BgShort, 2 | 3) => (command - 2, BG_SHORT_INTERVALS),
            _ => return None,
        };
        Some(Start {
            copies: copies as u8,
            body,
        })
    }
}

#[inline(always)]
fn body_of_type(body_type: u64) -> Option<BodyKind> {
    match body_type {
        0..=3 => Some(BodyKind::Intervals {
            minimum: SHORTEST_INTERVAL + body_type,
        }),
        4..=7 => Some(BodyKind::Mixed),
        GAPS_TYPE => Some(BodyKind::Gaps),
        _ => None,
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
        _ => (9, word >> 59 & 1, body_of_type(word >> 55 & 0xF)?),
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
        BG_SHORT_INTERVALS
    } else {
        BodyKind::Gaps
    };
    Start { copies, body }
}

impl Start {
    /// The command for this start in CS of version 3.3.
    #[inline]
    pub(super) fn command(self) -> u64 {
        let body_type = match self.body {
            BodyKind::None => return 0,
            BodyKind::Intervals { minimum } => minimum - SHORTEST_INTERVAL,
            BodyKind::Mixed => MIXED_TYPE,
            BodyKind::Gaps => GAPS_TYPE,
        };
        1 + body_type + CS_COPY_COMMANDS * u64::from(self.copies)
    }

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
            BodyKind::Mixed => long(MIXED_TYPE),
        }
    }
}
