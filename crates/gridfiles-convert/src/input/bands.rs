//! Rows of a square of distances, from a condensed vector that is read and not mapped.
//!
//! A band of rows has a few values from every earlier row. Through a mapping, those would bring most
//! of the file into the process's resident size, for which a cluster kills its workers.

use std::fs::File;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use gridfiles_io::ByteOrder;
use gridfiles_io::support::{read_exact_at, zeroed_vec};

use super::DataFile;
use crate::model::{
    Array, Content, Context, Error, Losses, ReadOptions, Request, Result, Shape, Visit, overlap,
};
use crate::transform::condensed_position;

/// Each band takes a call to the system for each row before its end.
const BAND_BYTES: u64 = 32 << 20;

/// A little-endian condensed vector in a file.
#[derive(Clone)]
pub(crate) struct StoredTriangle {
    file: Arc<File>,
    offset: u64,
    points: u64,
    element_size: u64,
}

impl StoredTriangle {
    /// The triangle that `square` comes from, if that is stored as it is in `file`, which is at `path`.
    pub(crate) fn of(square: &Array<'_>, file: &DataFile, path: &Path) -> Result<Option<Self>> {
        // A pipe has been read to its end, and opening it again would wait for ever.
        if !square.is_symmetric || !file.can_be_plain() || !path.is_file() {
            return Ok(None);
        }
        let input = file.input().with_options(ReadOptions::default());
        let cx = input.context(Losses::Reading);
        let data = input
            .open(&cx)?
            .data(&Request::new(&[Shape::Distances]), &cx)?;
        let Content::Array(vector) = data.content else {
            return Ok(None);
        };
        let (Some(points), Some((range, ByteOrder::Little))) = (vector.points, file.find(&vector))
        else {
            return Ok(None);
        };
        let file = File::open(path).map_err(|cause| Error::of_file(path, cause))?;
        Ok(Some(Self {
            file: Arc::new(file),
            offset: range.start as u64,
            points,
            element_size: vector.dtype.size(),
        }))
    }

    /// The same square as `square`, but its ranges are read from this triangle.
    pub(crate) fn behind<'a>(self, square: &Array<'a>, cx: &Context) -> Array<'a> {
        let cx = cx.clone();
        let read = move |range, visit: Visit<'_>| self.read(range, &cx, visit);
        let bands = Array::from_blocks(square.dtype, square.shape.clone(), square.order, read);
        match square.clone().into_lookup() {
            Some(lookup) => square.with_elements_of(bands.with_lookup(lookup)),
            None => square.with_elements_of(bands),
        }
    }

    fn read(&self, range: Range<u64>, cx: &Context, visit: Visit<'_>) -> Result {
        let row_bytes = self.points * self.element_size;
        let wanted = range.start * self.element_size..range.end * self.element_size;
        let rows = range.start / self.points..range.end.div_ceil(self.points);
        let band_rows = (BAND_BYTES / row_bytes).clamp(1, rows.end - rows.start);
        let mut band = zeroed_vec(band_rows * row_bytes)?;
        for top in rows.clone().step_by(band_rows as usize) {
            let bottom = rows.end.min(top + band_rows);
            let band = &mut band[..((bottom - top) * row_bytes) as usize];
            self.fill(top..bottom, band, cx)?;
            visit(overlap(band, top * row_bytes, &wanted))?;
        }
        Ok(())
    }

    fn fill(&self, rows: Range<u64>, band: &mut [u8], cx: &Context) -> Result {
        let size = self.element_size as usize;
        let offset_of =
            |row: u64, column: u64| ((row - rows.start) * self.points + column) as usize * size;
        let mut mirrored = Vec::new();
        for row in 0..rows.end {
            cx.check_stop()?;
            if rows.contains(&row) {
                let from_diagonal = &mut band[offset_of(row, row)..offset_of(row, self.points)];
                let (diagonal, above) = from_diagonal.split_at_mut(size);
                diagonal.fill(0);
                self.read_run(row, row + 1, above, cx)?;
            }
            // This row's cells in the band's columns are the band's cells in this row's column.
            let columns = rows.start.max(row + 1)..rows.end;
            mirrored.resize((columns.end - columns.start) as usize * size, 0);
            self.read_run(row, columns.start, &mut mirrored, cx)?;
            for (column, value) in columns.zip(mirrored.chunks_exact(size)) {
                band[offset_of(column, row)..][..size].copy_from_slice(value);
            }
        }
        Ok(())
    }

    fn read_run(&self, row: u64, first_column: u64, out: &mut [u8], cx: &Context) -> Result {
        let position = condensed_position(self.points, row, first_column);
        let offset = self.offset + position * self.element_size;
        Ok(read_exact_at(&self.file, offset, out, cx.limits())?)
    }
}
