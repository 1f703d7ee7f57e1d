//! The points on which CS and BG streams differ, and the header byte that selects them.

use super::record::{CopyCode, Distance, Singles, StartCode};
use crate::{Codec, Window};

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
    pub(super) copies: CopyCode,
    pub(super) singles: Singles,
    /// Whether gaps start with their count, instead of having a bit before each id.
    pub(super) counts_gaps: bool,
}

impl Dialect {
    /// CS without the split.
    #[inline]
    pub(crate) fn command_stream(window: Window) -> Self {
        Self {
            window,
            starts: StartCode::Cs,
            distance: Distance::Number,
            copies: CopyCode::Stream,
            singles: Singles::Rising,
            counts_gaps: false,
        }
    }

    fn split_command_stream(window: Window) -> Self {
        Self {
            singles: Singles::Split,
            distance: Distance::Fixed {
                bits: window.bits() + 1,
                base: 0,
            },
            ..Self::command_stream(window)
        }
    }

    /// The dialect of `codec`, if it is a stream that this crate writes.
    pub(crate) fn to_write(codec: Codec) -> Option<Self> {
        match codec {
            Codec::CommandStream(window) => Some(Self::command_stream(window)),
            Codec::SplitCommandStream(window) => Some(Self::split_command_stream(window)),
            _ => None,
        }
    }

    /// The algorithm byte of a dialect of CS.
    pub(crate) fn command_stream_byte(&self) -> u8 {
        let split = if self.has_split() { SPLIT } else { 0 };
        CS_FIRST + 4 * self.window.exponent() + split
    }

    /// Reads an algorithm byte of CS.
    pub(crate) fn of_cs(algorithm: u8) -> Self {
        if algorithm == CS_DEFAULT {
            return Self::command_stream(Window::default());
        }
        let window = Window::from_exponent((algorithm - CS_FIRST) / 4);
        if algorithm & SPLIT == 0 {
            Self::command_stream(window)
        } else {
            Self::split_command_stream(window)
        }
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
        if has(SHORT_STARTS) && !has(ANNOUNCED_GAPS) {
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
        if !has(ADAPTIVE_COPIES) {
            dialect.copies = CopyCode::Runs;
        }
        if has(SPLIT) {
            dialect.singles = Singles::Split;
            dialect.distance = Distance::Fixed {
                bits: window.bits(),
                base: 1,
            };
        }
        Some(dialect)
    }

    pub(crate) fn has_split(&self) -> bool {
        self.singles != Singles::Rising
    }
}
