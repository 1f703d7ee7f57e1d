//! Reading distances from borrowed bytes.
//!
//! Opening a file finds how many rows of the triangle are whole. `salvage` accepts any number, and
//! `parse` requires them all. Single distances are read in place; `expand` builds whole rows.

use std::fmt;

use gridfiles_io::support::{for_each_parallel, zeroed_vec};

use super::header::HEADER_LEN;
use super::{Header, expand};
use crate::{Element, ElementType, Error, Limits, Values, prefix};

/// Each thread takes this much of the output at a time.
const JOB_BYTES: usize = 4 << 20;

/// An `.mm-dist` file, borrowed.
#[derive(Clone)]
pub struct Dist<'a> {
    header: Header,
    /// The triangle, up to the end of its last whole row.
    data: &'a [u8],
    whole_rows: u64,
    limits: Limits,
}

impl<'a> Dist<'a> {
    /// Reads the header and checks the length. The distances are not touched.
    ///
    /// ```
    /// let bytes = b"MMDIST\0\0\x03\0\0\0\0\0\0\0\x04\x05\x06";
    /// let dist = mmg_formats::Dist::parse(bytes)?;
    /// assert_eq!(dist.to_square::<u8>()?, [0, 4, 5, 4, 0, 6, 5, 6, 0]);
    /// # Ok::<(), mmg_formats::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if `bytes` are not a file of this format, are truncated, or are past the default
    /// [`Limits`].
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        Self::parse_with(bytes, Limits::default())
    }

    /// Like [`parse`](Self::parse), under other limits.
    pub fn parse_with(bytes: &'a [u8], limits: Limits) -> Result<Self, Error> {
        let dist = Self::salvage(bytes)?.with_limits(limits);
        dist.require_all_rows(bytes.len())?;
        Ok(dist)
    }

    /// Opens the whole rows of a file that is truncated. They are the distances from the first few
    /// points to all the others, so the view has fewer rows than columns.
    pub fn salvage(bytes: &'a [u8]) -> Result<Self, Error> {
        let header = Header::read(bytes)?;
        let data = &bytes[HEADER_LEN..];
        let whole_rows = header.whole_rows(data.len() as u64);
        let len = header.data_len(whole_rows) as usize;
        if whole_rows == header.size() {
            prefix::require_end(bytes, HEADER_LEN + len)?;
        }
        Ok(Self {
            data: &data[..len],
            header,
            whole_rows,
            limits: Limits::default(),
        })
    }

    /// The same view, under other limits on what it may expand to.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The header, from which a [`Writer`](super::Writer) writes a file like this one.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// The type of the values.
    pub fn element_type(&self) -> ElementType {
        self.header.element_type()
    }

    /// The number of points.
    pub fn size(&self) -> u64 {
        self.header.size()
    }

    /// The rows and columns of the square. They differ only after [`salvage`](Self::salvage).
    pub fn dims(&self) -> [u64; 2] {
        [self.whole_rows, self.size()]
    }

    /// Borrows the stored triangle, which is SciPy's condensed distance vector.
    pub fn values<T: Element>(&self) -> Result<Values<'a, T>, Error> {
        self.element_type().view(self.data)
    }

    /// The distance between two points, in constant time. Either may come first; from a point to
    /// itself it is zero.
    #[inline]
    pub fn get<T: Element>(&self, row: u64, column: u64) -> Result<T, Error> {
        let values = self.values()?;
        let low = row.min(column);
        let high = row.max(column);
        if low >= self.whole_rows || high >= self.size() {
            return Err(self.out_of_bounds(&[row, column]));
        }
        if low == high {
            return Ok(T::default());
        }
        let index = self.header.row_start(low) + (high - low - 1);
        Ok(values.get(index as usize).unwrap_or_default())
    }

    /// The distances from one point to every point, itself included.
    pub fn row<T: Element>(
        &self,
        row: u64,
    ) -> Result<impl Iterator<Item = T> + use<'_, 'a, T>, Error> {
        if row >= self.whole_rows {
            return Err(self.out_of_bounds(&[row]));
        }
        self.element_type().require::<T>()?;
        Ok((0..self.size()).map(move |column| self.get(row, column).unwrap_or_default()))
    }

    /// Fills `out` with whole rows of the square, from `first_row` on. This is the way through a
    /// square that does not fit in memory; a few hundred rows at a time suit the cache.
    ///
    /// Over 4 MiB, it works on up to [`Limits::max_threads`] threads.
    pub fn copy_rows<T: Element>(&self, first_row: u64, out: &mut [T]) -> Result<(), Error> {
        self.element_type().require::<T>()?;
        if out.is_empty() {
            return Ok(());
        }
        let len = out.len() as u64;
        let size = self.size();
        if !len.is_multiple_of(size) {
            return Err(Error::ShapeMismatch {
                expected: vec![len / size.max(1), size],
                found: vec![len],
            });
        }
        let last_row = first_row.saturating_add(len / size - 1);
        if last_row >= self.whole_rows {
            return Err(self.out_of_bounds(&[last_row]));
        }
        let rows_that_fit = JOB_BYTES / size_of::<T>() / size as usize;
        let rows_per_job = rows_that_fit.max(1).next_multiple_of(expand::BAND_ROWS);
        let cells_per_job = rows_per_job.saturating_mul(size as usize);
        let jobs = out.chunks_mut(cells_per_job).enumerate();
        for_each_parallel(jobs, self.limits, |(job, rows)| {
            let top = first_row as usize + job * rows_per_job;
            expand::rows(&self.header, self.data, top, rows);
        });
        Ok(())
    }

    /// Expands the triangle to the square, in row-major order.
    ///
    /// Over 4 MiB, it works on up to [`Limits::max_threads`] threads.
    pub fn to_square<T: Element>(&self) -> Result<Vec<T>, Error> {
        self.element_type().require::<T>()?;
        let cells = self.whole_rows * self.size();
        let bytes = cells * size_of::<T>() as u64;
        self.limits
            .check_bytes("the square", bytes, self.data.len())?;
        let mut square = zeroed_vec(cells)?;
        self.copy_rows(0, &mut square)?;
        Ok(square)
    }

    /// Checks what [`salvage`](Self::salvage) lets pass: that every row is there. Any bytes are
    /// distances, so what [`parse`](Self::parse) opens is valid.
    pub fn validate(&self) -> Result<(), Error> {
        self.require_all_rows(HEADER_LEN + self.data.len())
    }

    fn require_all_rows(&self, end: usize) -> Result<(), Error> {
        let [whole, declared] = self.dims();
        if whole < declared {
            return Err(Error::MissingRows {
                whole,
                declared,
                offset: end as u64,
            });
        }
        Ok(())
    }

    #[cold]
    fn out_of_bounds(&self, index: &[u64]) -> Error {
        Error::OutOfBounds {
            index: index.to_vec(),
            dims: self.dims().to_vec(),
        }
    }
}

impl fmt::Debug for Dist<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dist")
            .field("header", &self.header)
            .field("whole_rows", &self.whole_rows)
            .finish_non_exhaustive()
    }
}
