//! The bits that a vertex's record starts with.

use crate::bits::BitReader;

pub(super) const SHORTEST_INTERVAL: u64 = 2;
/// The largest "shortest interval" that a record can name.
pub(super) const LONGEST_MINIMUM: u64 = 5;
const GAPS_TYPE: u64 = 8;

/// How the children that are not copied are told.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum BodyKind {
    None,
    Gaps,
    Intervals { minimum: u64 },
    Mixed,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Start {
    pub(super) copies: bool,
    pub(super) body: BodyKind,
}

impl Start {
    /// The error is a body type that does not exist.
    #[inline]
    pub(super) fn read(bits: &mut BitReader<'_>) -> Result<Self, u64> {
        let word = bits.peek();
        let (len, copies, body) = match word >> 60 {
            0b0000..=0b0111 => (1, true, BodyKind::Gaps),
            0b1000..=0b1011 => (2, false, BodyKind::Gaps),
            code @ (0b1100 | 0b1101) => {
                (4, code & 1 == 1, BodyKind::Intervals { minimum: SHORTEST_INTERVAL })
            }
            0b1110 => (4, false, BodyKind::None),
            _ => {
                let body = match word >> 55 & 0xF {
                    code @ 0..=3 => BodyKind::Intervals { minimum: SHORTEST_INTERVAL + code },
                    4..=7 => BodyKind::Mixed,
                    GAPS_TYPE => BodyKind::Gaps,
                    other => return Err(other),
                };
                (9, word >> 59 & 1 == 1, body)
            }
        };
        bits.skip(len);
        Ok(Self { copies, body })
    }

    /// The shortest bits for this start, and how many they are.
    #[inline]
    pub(super) fn code(self) -> (u64, u32) {
        let copies = u64::from(self.copies);
        let long = |body_type| (0b1111 << 5 | copies << 4 | body_type, 9);
        match self.body {
            BodyKind::None => (0b1110, 4),
            BodyKind::Gaps if self.copies => (0b0, 1),
            BodyKind::Gaps => (0b10, 2),
            BodyKind::Intervals { minimum: SHORTEST_INTERVAL } => (0b1100 | copies, 4),
            BodyKind::Intervals { minimum } => long(minimum - SHORTEST_INTERVAL),
            BodyKind::Mixed => long(4),
        }
    }
}
