//! The points on which CS and BG streams differ, and the header byte that selects them.

use super::cursor::{Distance, Singles};
use super::record::StartCode;
use crate::Window;

const CS_FIRST: u8 = 0x50;
const CS_DEFAULT: u8 = 0x03;
const BG_FIRST: u8 = 0x10;
const BG_DEFAULT: u8 = 0x02;
/// What [`BG_DEFAULT`] stands for.
const BG_DEFAULT_SPELLED_OUT: u8 = 0x4F;

/// Flags of the algorithm byte. CS has only the split.
const ADAPTIVE_COPIES: u8 = 8;
const ANNOUNCED_GAPS: u8 = 4;
const SPLIT: u8 = 2;
const SHORT_STARTS: u8 = 1;

/// How the records of one CS or BG stream are encoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Dialect {
    pub(crate) window: Window,
    pub(super) starts: StartCode,
    pub(super) distance: Distance,
    pub(super) singles: Singles,
    /// Whether gaps start with their count, instead of having a bit before each id.
    pub(super) counts_gaps: bool,
}

impl Dialect {
    /// CS without the split, which is what this crate writes.
    #[inline]
    pub(crate) fn command_stream(window: Window) -> Self {
        Self {
            window,
            starts: StartCode::Cs,
            distance: Distance::Number,
            singles: Singles::Rising,
            counts_gaps: false,
        }
    }

    /// The algorithm byte of [`command_stream`](Self::command_stream).
    pub(crate) fn command_stream_byte(window: Window) -> u8 {
        CS_FIRST + 4 * window.exponent()
    }

    /// Reads an algorithm byte of CS.
    pub(crate) fn of_cs(algorithm: u8) -> Self {
        if algorithm == CS_DEFAULT {
            return Self::command_stream(Window::default());
        }
        let window = Window::from_exponent((algorithm - CS_FIRST) / 4);
        let mut dialect = Self::command_stream(window);
        if algorithm & SPLIT != 0 {
            dialect.singles = Singles::Split;
            dialect.distance = Distance::Fixed {
                bits: window.bits() + 1,
                base: 0,
            };
        }
        dialect
    }

    /// Reads an algorithm byte of BG. `None` if no correct file can have its flags.
    pub(crate) fn of_bg(algorithm: u8) -> Option<Self> {
        let algorithm = if algorithm == BG_DEFAULT {
            BG_DEFAULT_SPELLED_OUT
        } else {
            algorithm
        };
        let has = |flag: u8| algorithm & flag != 0;
        // The reference misreads its own files that have short starts and counted gaps.
        if !has(ADAPTIVE_COPIES) || (has(SHORT_STARTS) && !has(ANNOUNCED_GAPS)) {
            return None;
        }
        let window = Window::from_exponent(((algorithm - BG_FIRST) >> 4) + 1);
        let mut dialect = Self::command_stream(window);
        dialect.starts = if has(SHORT_STARTS) {
            StartCode::BgShort
        } else {
            StartCode::Bg
        };
        dialect.counts_gaps = !has(ANNOUNCED_GAPS);
        if has(SPLIT) {
            dialect.singles = Singles::Split;
            dialect.distance = Distance::Fixed {
                bits: window.bits(),
                base: 1,
            };
        }
        Some(dialect)
    }

    pub(super) fn is_plain_cs(&self) -> bool {
        *self == Self::command_stream(self.window)
    }

    pub(crate) fn has_split(&self) -> bool {
        self.singles != Singles::Rising
    }
}
