//! What the algorithm byte of a CG file says.

use crate::codec::stream::record::Singles;
use crate::{CgRevision, Window};

const FIRST_BYTE: u8 = 0x70;
/// Stands for a window of 16, mode 0 and intervals of 4 or more, in both revisions.
const DEFAULT_BYTE: u8 = 0x04;
const LISTED: u8 = 72;
const BODY_CODES: u8 = 12;

/// CG's algorithm byte, which holds its parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Parameters(u8);

impl Parameters {
    pub(crate) fn new(algorithm: u8) -> Self {
        Self(algorithm)
    }

    pub(super) fn code(self) -> Option<u8> {
        (self.0 != DEFAULT_BYTE).then(|| self.0 - FIRST_BYTE)
    }

    /// Whether clusters list their members, instead of taking the next ids in turn.
    pub(super) fn lists_members(self) -> bool {
        self.code().is_some_and(|code| code >= LISTED)
    }

    pub(crate) fn window(self) -> Window {
        let k = self.code().map_or(1, |code| code % LISTED / BODY_CODES);
        Window::from_exponent(k + 1)
    }

    pub(super) fn bodies(self, revision: CgRevision) -> Bodies {
        let (mode, minimum) = match (self.code().map(|code| code % BODY_CODES), revision) {
            (None, _) => (0, 4),
            (Some(code), CgRevision::Early) => (code / 4, code % 4 + 2),
            (Some(code), CgRevision::Current) => (code / 3, code % 3 + 3),
        };
        let singles = match mode {
            0 | 1 => Singles::Rising,
            2 => Singles::Split,
            _ => Singles::TightSplit,
        };
        Bodies {
            may_be_gaps: mode == 0,
            singles,
            minimum: minimum.into(),
        }
    }
}

/// How the bodies of records are encoded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Bodies {
    /// Whether a bit chooses between intervals and gaps.
    pub(super) may_be_gaps: bool,
    pub(super) singles: Singles,
    /// The length of the shortest interval.
    pub(super) minimum: u64,
}
