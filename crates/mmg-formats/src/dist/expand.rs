//! From the triangle to rows of the square.
//!
//! Right of the diagonal, a row is one run of the triangle. Left of it, each value comes from
//! another run, so a band of rows is filled together, through a tile that stays in the cache.

use gridfiles_io::ByteOrder;

use super::Header;
use crate::{Element, Values, element};

pub(super) const BAND_ROWS: usize = 64;
const TILE_COLUMNS: usize = 64;

/// Fills `out` with the rows from `first_row` on, which `data` must hold.
pub(super) fn rows<T: Element>(header: &Header, data: &[u8], first_row: usize, out: &mut [T]) {
    let size = header.size() as usize;
    // The stored values from cell (`row`, `column`) on, for a column right of the diagonal.
    let run = |row: usize, column: usize| {
        let index = header.row_start(row as u64) as usize + column - row - 1;
        &data[index * size_of::<T>()..]
    };
    let copy = |run: &[u8], out: &mut [T]| {
        Values::new(&run[..size_of_val(out)], ByteOrder::Little).copy_to_slice(out)
    };
    let mut tile = [[T::zeroed(); BAND_ROWS]; TILE_COLUMNS];

    let bands = out.chunks_mut(size.saturating_mul(BAND_ROWS));
    for (top, band) in (first_row..).step_by(BAND_ROWS).zip(bands) {
        let height = band.len() / size;
        // The columns left of the band's first row are transposed, one tile at a time.
        for left in (0..top).step_by(TILE_COLUMNS) {
            let tile = &mut tile[..TILE_COLUMNS.min(top - left)];
            for (column, values) in (left..).zip(tile.iter_mut()) {
                copy(run(column, top), &mut values[..height]);
            }
            for (within, row) in (0..BAND_ROWS).zip(band.chunks_exact_mut(size)) {
                row[left..]
                    .iter_mut()
                    .zip(&*tile)
                    .for_each(|(cell, values)| *cell = values[within]);
            }
        }
        // That leaves each row's last few cells before the diagonal, the diagonal, and its own run.
        for (index, row) in (top..).zip(band.chunks_exact_mut(size)) {
            for (column, cell) in (top..).zip(&mut row[top..index]) {
                *cell = element::read(run(column, index));
            }
            row[index] = T::zeroed();
            copy(run(index, index + 1), &mut row[index + 1..]);
        }
    }
}
