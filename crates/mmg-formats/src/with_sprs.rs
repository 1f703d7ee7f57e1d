//! Conversions to and from the sparse matrices of `sprs`, by way of a matrix's entries.

use std::io::Write;

use gridfiles_io::support::zeroed_vec;
use sprs::{CsMat, CsMatView};

use crate::{Element, Error, repr};

impl repr::Matrix<'_> {
    /// Copies the [entries](Self::entries) into a CSR matrix. Needs the feature `sprs`.
    pub fn to_sprs<T: Element>(&self) -> Result<CsMat<T>, Error> {
        let [rows, columns] = self.dims();
        let too_large = || Error::TooLarge {
            dims: vec![rows, columns],
        };
        let offset_bytes = rows.saturating_mul(size_of::<usize>() as u64);
        self.check_expansion("the row offsets", offset_bytes)?;
        let height = usize::try_from(rows).map_err(|_| too_large())?;
        let width = usize::try_from(columns).map_err(|_| too_large())?;
        let mut entries: Vec<(u64, u64, T)> = self.entries()?.collect();
        entries.sort_unstable_by_key(|&(row, column, _)| (row, column));

        let mut offsets = zeroed_vec::<usize>(rows.saturating_add(1))?;
        for (row, offset) in (0..).zip(&mut offsets) {
            *offset = entries.partition_point(|entry| entry.0 < row);
        }
        let (indices, values) = entries
            .into_iter()
            .map(|(_, column, value)| (column as usize, value))
            .unzip();
        CsMat::try_new((height, width), offsets, indices, values).map_err(|_| too_large())
    }
}

impl<W: Write> repr::Writer<W> {
    /// Appends one matrix, from CSR or CSC. Needs the feature `sprs`.
    pub fn write_sprs<T: Element>(&mut self, matrix: CsMatView<'_, T>) -> Result<(), Error> {
        let expected = self.header().dims()[1..].to_vec();
        let found = vec![matrix.rows() as u64, matrix.cols() as u64];
        if found != expected {
            return Err(Error::ShapeMismatch { expected, found });
        }
        let entries = matrix
            .iter()
            .map(|(&value, (row, column))| (row as u64, column as u64, value));
        self.write_entries(entries)
    }
}
