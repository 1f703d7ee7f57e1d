//! The square that a file's triangle stands for.
//!
//! A row has one value from each earlier row of the file, so the best way to it depends on how much is
//! asked for. There are three, and the benchmark has a row for each:
//!
//! - A few rows, or scattered cells, are picked from the bytes.
//! - The whole square is expanded in tiles, on all cores.
//! - A band of rows is read from the file, and not through its mapping. That would bring most of the file
//!   into the process's resident size, for which a cluster kills its workers.

use std::fs::File;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use gridfiles_io::support::{Watch, read_exact_at, zeroed_vec};
use mmg_formats::{Dist, Element};

use crate::formats::mmg::{dtype_of, with_element};
use crate::model::{Context, Elements, Result, Run, Visit, overlap, visit_native};
use crate::transform::{Triangle, condensed_position};

/// A range of fewer bytes is not a band.
const FEW_BYTES: u64 = 1 << 20;
/// The square is expanded so many bytes of rows at a time.
const EXPANDED_BYTES: u64 = 8 << 20;
/// It is read so many at a time, as each band takes a call to the system for each row before its end.
const READ_BYTES: u64 = 32 << 20;

pub(super) struct Square<'a> {
    pub(super) dist: Dist<'a>,
    pub(super) triangle: Triangle<'a>,
    /// The file, if it is mapped, and where the triangle starts in it.
    pub(super) watch: Option<&'a Watch>,
    pub(super) offset: u64,
    pub(super) was_read: AtomicBool,
    pub(super) cx: Context,
}

impl Elements for Square<'_> {
    fn read(&self, range: Range<u64>, visit: Visit<'_>) -> Result {
        let [rows, points] = self.dist.dims();
        let len = range.end - range.start;
        let is_few = len < FEW_BYTES / self.triangle.element_size as u64;
        // A mapping is only worth its page faults if it is used again, for other short requests.
        let is_first = !self.was_read.swap(true, Ordering::Relaxed);
        let is_band = len < rows.saturating_mul(points) && (!is_few || (is_first && len >= points));
        match self.watch.filter(|_| is_band).and_then(Watch::file) {
            Some(file) => self.read_bands(&file, range, visit),
            None if is_few => self.triangle.read(range, visit),
            None => {
                with_element!(dtype_of(self.dist.element_type()), T => self.expand::<T>(range, visit))
            }
        }
    }

    fn gather(&self, runs: &[Run], size: usize, out: &mut [u8]) -> Result {
        self.triangle.gather(runs, size, out)
    }
}

impl Square<'_> {
    /// Divides the rows that `range` touches into bands of at most `bytes`.
    fn bands(&self, range: &Range<u64>, bytes: u64) -> impl Iterator<Item = Range<u64>> + use<> {
        let points = self.triangle.points;
        let end = range.end.div_ceil(points);
        let height = (bytes / self.triangle.element_size as u64 / points).max(1);
        (range.start / points..end)
            .step_by(height as usize)
            .map(move |top| top..end.min(top + height))
    }

    fn expand<T: Element>(&self, range: Range<u64>, visit: Visit<'_>) -> Result {
        let points = self.triangle.points;
        let mut band = Vec::new();
        for rows in self.bands(&range, EXPANDED_BYTES) {
            let len = (rows.end - rows.start) * points;
            if band.is_empty() {
                band = zeroed_vec::<T>(len)?;
            }
            self.dist.copy_rows(rows.start, &mut band[..len as usize])?;
            let within =
                |position: u64| position.saturating_sub(rows.start * points).min(len) as usize;
            visit_native(&mut band[within(range.start)..within(range.end)], visit)?;
        }
        Ok(())
    }

    fn read_bands(&self, file: &File, range: Range<u64>, visit: Visit<'_>) -> Result {
        let size = self.triangle.element_size as u64;
        let row_bytes = self.triangle.points * size;
        let mut band = Vec::new();
        for rows in self.bands(&range, READ_BYTES) {
            let len = (rows.end - rows.start) * row_bytes;
            if band.is_empty() {
                band = zeroed_vec(len)?;
            }
            let band = &mut band[..len as usize];
            self.fill(file, rows.clone(), band)?;
            visit(overlap(
                band,
                rows.start * row_bytes,
                &(range.start * size..range.end * size),
            ))?;
        }
        Ok(())
    }

    fn fill(&self, file: &File, rows: Range<u64>, band: &mut [u8]) -> Result {
        let Triangle {
            points,
            element_size: size,
            ..
        } = self.triangle;
        let offset_of =
            |row: u64, column: u64| ((row - rows.start) * points + column) as usize * size;
        let limits = self.cx.limits();
        let read = |row: u64, first_column: u64, out: &mut [u8]| {
            let position = condensed_position(points, row, first_column);
            read_exact_at(file, self.offset + position * size as u64, out, limits)
        };
        let mut mirrored = Vec::new();
        for row in 0..rows.end {
            self.cx.check_stop()?;
            if rows.contains(&row) {
                let from_diagonal = &mut band[offset_of(row, row)..offset_of(row, points)];
                let (diagonal, above) = from_diagonal.split_at_mut(size);
                diagonal.fill(0);
                read(row, row + 1, above)?;
            }
            // This row's cells in the band's columns are the band's cells in this row's column.
            let columns = rows.start.max(row + 1)..rows.end;
            mirrored.resize((columns.end - columns.start) as usize * size, 0);
            read(row, columns.start, &mut mirrored)?;
            for (column, value) in columns.zip(mirrored.chunks_exact(size)) {
                band[offset_of(column, row)..][..size].copy_from_slice(value);
            }
        }
        Ok(())
    }
}
