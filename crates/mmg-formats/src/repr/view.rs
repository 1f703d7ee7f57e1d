//! Reading a file of matrices from borrowed bytes.
//!
//! Opening a file finds how many matrices are whole: by division if it is dense, and from the size
//! table if it is sparse. `salvage` accepts any number, and `parse` requires them all.

use std::fmt;

use gridfiles_io::ByteOrder;
use gridfiles_io::support::{saturating_product, zeroed_vec};

use super::header::{HEADER_LEN, SIZE_LEN};
use super::{Header, Matrix};
use crate::{Element, ElementType, Error, Limits, Snapshot, Values, prefix};

/// An `.mm-repr` file, borrowed.
#[derive(Clone)]
pub struct Repr<'a> {
    header: Header,
    /// The file, up to the end of its last whole matrix.
    bytes: &'a [u8],
    /// In a sparse file, where each matrix starts, and where the last ends.
    starts: Vec<usize>,
    limits: Limits,
}

impl<'a> Repr<'a> {
    /// Reads the header and checks the length.
    ///
    /// The matrices are not touched. A sparse file's size table is read, at 8 bytes of memory per
    /// matrix.
    ///
    /// ```
    /// # use mmg_formats::repr::{Header, Writer};
    /// # let mut writer = Writer::new(Vec::new(), &Header::of::<u8>([2, 1, 2]))?;
    /// # writer.write(&[1u8, 2, 3, 4])?;
    /// # let bytes = writer.finish()?;
    /// let repr = mmg_formats::Repr::parse(&bytes)?;
    /// assert_eq!(repr.matrix(1)?.to_vec::<u8>()?, [3, 4]);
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
        let repr = Self::salvage(bytes)?.with_limits(limits);
        let whole = repr.header.count();
        let declared = Header::read(bytes)?.count();
        if whole < declared {
            return Err(Error::MissingMatrices {
                whole,
                declared,
                offset: bytes.len() as u64,
            });
        }
        Ok(repr)
    }

    /// The matrices in a mapped file that may be growing, as it was at the time of `snapshot`. That is
    /// taken with [`measure_frames`](super::measure_frames), before the file is mapped.
    pub fn of_snapshot(
        snapshot: &Snapshot,
        bytes: &'a [u8],
        limits: Limits,
    ) -> Result<Self, Error> {
        let header = Header::read(snapshot.header())?;
        let offset = bytes.len() as u64;
        let (whole, end) = header.whole_dense_matrices(offset.max(HEADER_LEN as u64));
        if header.key_type().is_some() || whole < header.count() || offset < end {
            return Err(Error::MissingMatrices {
                whole,
                declared: header.count(),
                offset,
            });
        }
        if !snapshot.metadata().is_empty() {
            return Err(Error::TrailingBytes {
                offset: end,
                count: snapshot.metadata().len() as u64,
            });
        }
        Ok(Self {
            header,
            bytes: &bytes[..end as usize],
            starts: Vec::new(),
            limits,
        })
    }

    /// Opens the whole matrices of a file that is truncated, as if there were no more.
    pub fn salvage(bytes: &'a [u8]) -> Result<Self, Error> {
        let header = Header::read(bytes)?;
        let (whole, end, starts) = if header.key_type().is_some() {
            let starts = sparse_starts(&header, bytes)?;
            let whole = starts.len() - 1;
            let end = starts[whole];
            (whole as u64, end, starts)
        } else {
            let (whole, end) = header.whole_dense_matrices(bytes.len() as u64);
            (whole, end as usize, Vec::new())
        };
        if whole == header.count() {
            prefix::require_end(bytes, end)?;
        }
        Ok(Self {
            header: header.with_count(whole),
            bytes: &bytes[..end],
            starts,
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

    /// The count of matrices, and the rows and columns of each.
    pub fn dims(&self) -> [u64; 3] {
        self.header.dims()
    }

    /// The matrix at `index`, in constant time.
    pub fn matrix(&self, index: u64) -> Result<Matrix<'a>, Error> {
        if index >= self.header.count() {
            return Err(Error::OutOfBounds {
                index: vec![index],
                dims: self.dims().to_vec(),
            });
        }
        Ok(self.matrix_at(index))
    }

    /// The matrices in order. Dense ones without cells take no bytes, so the file's length does
    /// not bound their count.
    pub fn matrices(&self) -> impl DoubleEndedIterator<Item = Matrix<'a>> + '_ {
        (0..self.header.count()).map(|index| self.matrix_at(index))
    }

    /// The matrix at `index`, which must be in bounds.
    fn matrix_at(&self, index: u64) -> Matrix<'a> {
        let start_of = |index: u64| match self.header.key_type() {
            Some(_) => self.starts[index as usize],
            None => HEADER_LEN + (index * self.header.cells() * self.header.entry_len()) as usize,
        };
        let offset = start_of(index);
        let data = &self.bytes[offset..start_of(index + 1)];
        Matrix {
            header: self.header.clone(),
            index,
            data,
            offset,
            file_len: self.bytes.len(),
            limits: self.limits,
        }
    }

    /// Borrows every value of a dense file: matrix by matrix, each in row-major order.
    ///
    /// # Errors
    ///
    /// Fails if `T` is not the file's type, or with [`Error::Sparse`] if the file is sparse.
    pub fn values<T: Element>(&self) -> Result<Values<'a, T>, Error> {
        match self.header.key_type() {
            Some(_) => Err(Error::Sparse),
            None => self.element_type().view(&self.bytes[HEADER_LEN..]),
        }
    }

    /// Copies every value, in the order of [`values`](Self::values). A sparse file is expanded.
    pub fn to_vec<T: Element>(&self) -> Result<Vec<T>, Error> {
        self.element_type().require::<T>()?;
        let len = saturating_product(&self.dims());
        if self.header.key_type().is_none() {
            let mut values = zeroed_vec(len)?;
            self.values()?.copy_to_slice(&mut values);
            return Ok(values);
        }
        let dense_bytes = len.saturating_mul(size_of::<T>() as u64);
        self.limits
            .check_bytes("the dense matrices", dense_bytes, self.bytes.len())?;
        let mut values = zeroed_vec(len)?;
        let cells = self.header.cells() as usize;
        for (index, matrix) in self.matrices().enumerate() {
            matrix.scatter(&mut values[index * cells..][..cells])?;
        }
        Ok(values)
    }

    /// Checks what [`parse`](Self::parse) leaves unread: that sparse keys are cells, once each.
    pub fn validate(&self) -> Result<(), Error> {
        if self.header.key_type().is_some() {
            for matrix in self.matrices() {
                matrix.validate()?;
            }
        }
        Ok(())
    }
}

/// Where each whole matrix starts, and where the last of them ends.
fn sparse_starts(header: &Header, bytes: &[u8]) -> Result<Vec<usize>, Error> {
    let needed = header.count().saturating_mul(SIZE_LEN as u64);
    let found = (bytes.len() - HEADER_LEN) as u64;
    if needed > found {
        return Err(Error::Truncated {
            part: "size table",
            needed,
            found,
        });
    }
    let mut end = HEADER_LEN + needed as usize;
    let mut starts = vec![end];
    for size in Values::<u64>::new(&bytes[HEADER_LEN..end], ByteOrder::Little) {
        let len = size.saturating_mul(header.entry_len());
        if len > (bytes.len() - end) as u64 {
            break;
        }
        end += len as usize;
        starts.push(end);
    }
    Ok(starts)
}

impl fmt::Debug for Repr<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Repr")
            .field("header", &self.header)
            .finish_non_exhaustive()
    }
}
