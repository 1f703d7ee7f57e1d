//! Splits rows of bare cells, which is nearly every row of a large file.
//!
//! Every byte that could mean something to the splitting is the delimiter, or is below `+` when
//! taken as signed: controls, the space, quotes, comment marks, and all that is not ASCII. Two
//! vector comparisons find these, and give a bit for each. A row is plain if they are all
//! delimiters, but for its line end.

use std::ops::Range;

use wide::i8x16;

use super::dialect::Delimiter;
use super::digits;
use super::row::Row;

const WINDOW: usize = 64;
const LANES: usize = 16;
/// A wider row takes the general way, which checks its length before it makes its cells.
const MAX_CELLS: usize = 1 << 20;

pub(super) struct PlainSplitter<'t> {
    text: &'t [u8],
    /// Between spaces, these are the space and the tab. Otherwise both are the delimiter.
    delimiters: [u8; 2],
    keeps_empty_cells: bool,
    /// The offset of the bytes that `specials` is about.
    window: usize,
    /// A bit for each special byte of the window that is still to come.
    specials: u64,
}

impl<'t> PlainSplitter<'t> {
    pub(super) fn new(text: &'t [u8], delimiter: Delimiter, offset: usize) -> Self {
        let mut splitter = Self {
            text,
            delimiters: match delimiter {
                Delimiter::Byte(byte) => [byte; 2],
                Delimiter::Spaces => *b" \t",
            },
            keeps_empty_cells: delimiter != Delimiter::Spaces,
            window: 0,
            specials: 0,
        };
        splitter.seek(offset);
        splitter
    }

    /// Moves the window to `offset`.
    #[inline(always)]
    pub(super) fn seek(&mut self, offset: usize) {
        self.window = offset;
        let rest = self.text.get(offset..).unwrap_or_default();
        self.specials = match rest.first_chunk() {
            Some(window) => self.find_specials(window),
            None => self.find_specials(&last_window(rest)),
        };
    }

    #[inline(always)]
    fn find_specials(&self, window: &[u8; WINDOW]) -> u64 {
        let delimiter = i8x16::splat(self.delimiters[0].cast_signed());
        let first_ordinary = i8x16::splat(b'+'.cast_signed());
        let mut specials = 0;
        for (index, &lanes) in window.as_chunks::<LANES>().0.iter().enumerate() {
            let bytes: i8x16 = bytemuck::cast(lanes);
            let is_special = bytes.simd_lt(first_ordinary) | bytes.simd_eq(delimiter);
            specials |= u64::from(is_special.to_bitmask()) << (index * LANES);
        }
        specials
    }

    #[inline(always)]
    fn next_special(&mut self) -> usize {
        while self.specials == 0 {
            self.seek(self.window + WINDOW);
        }
        let offset = self.window + self.specials.trailing_zeros() as usize;
        self.specials &= self.specials - 1;
        offset
    }

    /// Takes rows of two whole numbers without leading zeros, the usual edge list, from `rows.start`
    /// on. Returns where the first row starts that is another kind, or not in `rows`.
    #[inline(always)]
    pub(super) fn take_pairs(
        mut self,
        rows: Range<usize>,
        mut visit: impl FnMut(u64, u64),
    ) -> usize {
        let text = self.text;
        let mut start = rows.start;
        while start < rows.end {
            let middle = self.next_special();
            let end = self.next_special();
            let next = match text.get(end) {
                Some(b'\n') => end + 1,
                Some(b'\r') if text.get(end + 1) == Some(&b'\n') => self.next_special() + 1,
                _ => break,
            };
            let is_cut = text[middle] == self.delimiters[0] || text[middle] == self.delimiters[1];
            match (
                is_cut,
                unpadded(text, start..middle),
                unpadded(text, middle + 1..end),
            ) {
                (true, Some(first), Some(second)) => visit(first, second),
                _ => break,
            }
            start = next;
        }
        start
    }

    /// Fills in the cells and the end of `row`, which must start where the last one ended. A blank
    /// line has no cells. If the row is not plain, this returns `false` and needs a `seek`.
    #[inline(always)]
    pub(super) fn split(&mut self, row: &mut Row<'_>) -> bool {
        let mut start = row.offset;
        loop {
            let end = self.next_special();
            let byte = self.text.get(end).copied().unwrap_or(0);
            let is_kept = self.keeps_empty_cells || end > start;
            if byte == self.delimiters[0] || byte == self.delimiters[1] {
                if row.spans.len() == MAX_CELLS {
                    return false;
                }
                if is_kept {
                    row.spans.push(start..end);
                }
                start = end + 1;
                continue;
            }
            row.end = match byte {
                b'\n' => end + 1,
                b'\r' if self.text.get(end + 1) == Some(&b'\n') => self.next_special() + 1,
                _ => return false,
            };
            if is_kept && end > row.offset {
                row.spans.push(start..end);
            }
            return true;
        }
    }
}

#[inline(always)]
fn unpadded(text: &[u8], span: Range<usize>) -> Option<u64> {
    let is_padded = text.get(span.start) == Some(&b'0') && span.len() > 1;
    digits::whole(text, span).filter(|_| !is_padded)
}

/// The zeros after the text are special, and end the last row as one that is not plain.
#[cold]
fn last_window(rest: &[u8]) -> [u8; WINDOW] {
    let mut window = [0; WINDOW];
    window[..rest.len()].copy_from_slice(rest);
    window
}
