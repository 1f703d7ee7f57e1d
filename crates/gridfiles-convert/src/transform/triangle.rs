//! The square of distances that a condensed vector stands for.

use std::borrow::Cow;
use std::ops::Range;

use crate::model::{Elements, Result, Run, Visit, blocks, with_constant_size, with_outputs};

/// Where in the condensed vector a cell above the diagonal is.
#[inline]
pub(crate) fn condensed_position(points: u64, row: u64, column: u64) -> u64 {
    let row_start = row * points - row * (row + 1) / 2;
    row_start + column - (row + 1)
}

/// The square, with each cell found in its little-endian condensed vector.
pub(crate) struct Triangle<'a> {
    pub(crate) bytes: Cow<'a, [u8]>,
    pub(crate) points: u64,
    pub(crate) element_size: usize,
}

impl Triangle<'_> {
    #[inline(always)]
    fn copy_cells(&self, row: u64, columns: Range<u64>, size: usize, out: &mut [u8]) {
        // Left of the diagonal, each cell is stored in another row. Those are far apart, so the fewer
        // steps a cell takes, the more of them the processor can wait for at once.
        if columns.start < row {
            let mut offset = condensed_position(self.points, columns.start, row) as usize * size;
            let mut gap = (self.points - columns.start - 1) as usize * size;
            let len = (columns.end.min(row) - columns.start) as usize;
            let bytes = &self.bytes[..];
            for slot in out[..len * size].chunks_exact_mut(size) {
                slot.copy_from_slice(&bytes[offset..offset + size]);
                gap -= size;
                offset += gap;
            }
        }
        let first_right = columns.start.max(row + 1);
        if first_right < columns.end {
            let right = &mut out[(first_right - columns.start) as usize * size..];
            let offset = condensed_position(self.points, row, first_right) as usize * size;
            right.copy_from_slice(&self.bytes[offset..][..right.len()]);
        }
    }
}

impl Elements for Triangle<'_> {
    fn read(&self, range: Range<u64>, visit: Visit<'_>) -> Result {
        for block in blocks(range, self.element_size as u64) {
            let mut cells = vec![0; (block.end - block.start) as usize * self.element_size];
            self.gather(&[Run::of(block)], self.element_size, &mut cells)?;
            visit(&cells)?;
        }
        Ok(())
    }

    fn gather(&self, runs: &[Run], size: usize, out: &mut [u8]) -> Result {
        with_constant_size(
            size,
            #[inline(always)]
            |size| {
                for (run, out) in with_outputs(runs, out, size) {
                    let mut done = 0;
                    while done < run.len {
                        let row = run.get(done) / self.points;
                        let column = run.get(done) % self.points;
                        let len = match run.step {
                            1 => (run.len - done).min(self.points - column),
                            _ => 1,
                        };
                        let cells = &mut out[done as usize * size..][..len as usize * size];
                        self.copy_cells(row, column..column + len, size, cells);
                        done += len;
                    }
                }
            },
        );
        Ok(())
    }
}
