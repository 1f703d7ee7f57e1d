//! Conversions to and from `ndarray`. An array that is not row-major is copied before writing.

use std::borrow::Cow;
use std::io::Write;
use std::path::Path;

use gridfiles_io::support::FileValues;
use ndarray::{Array, Array2, Array3, ArrayRef2, ArrayRef3, ArrayView2, Dimension};

use crate::{AtomicFile, Element, Error, dist, element, repr};

/// Reads every matrix of the file at `path`, which must hold `T`s. Needs the feature `ndarray`.
pub fn read_repr<T: Element>(path: impl AsRef<Path>) -> Result<Array3<T>, Error> {
    let path = path.as_ref();
    Error::in_file(path, || {
        let file = FileValues::<T>::read(path, Some(repr::measure_frames))?;
        let stored = repr::Repr::parse(file.bytes())?;
        if stored.header().key_type().is_some() {
            return stored.to_ndarray();
        }
        // The file's own memory becomes the array's.
        let dims = stored.dims();
        let range = file.range_of(stored.values::<T>()?.as_bytes());
        shaped(&dims, file.into_values(range, element::swap_unit::<T>()))
    })
}

/// Reads the square of the file at `path`, which must hold `T`s. Needs the feature `ndarray`.
pub fn read_dist<T: Element>(path: impl AsRef<Path>) -> Result<Array2<T>, Error> {
    let path = path.as_ref();
    Error::in_file(path, || dist::open(path)?.dist().to_ndarray())
}

/// Saves matrices of any memory layout as a dense file. An old file stays whole until the new one
/// is. Needs the feature `ndarray`.
pub fn save_repr<T: Element>(path: impl AsRef<Path>, matrices: &ArrayRef3<T>) -> Result<(), Error> {
    let path = path.as_ref();
    Error::in_file(path, || {
        let dims = <[usize; 3]>::from(matrices.dim()).map(|dim| dim as u64);
        let mut writer =
            repr::Writer::new(AtomicFile::create(path)?, &repr::Header::of::<T>(dims))?;
        if !matrices.is_empty() {
            for matrix in matrices.outer_iter() {
                writer.write_ndarray(&matrix)?;
            }
        }
        Ok(writer.finish()?.commit()?)
    })
}

/// Saves a symmetric square with a zero diagonal, of any memory layout. An old file stays whole
/// until the new one is. Needs the feature `ndarray`.
pub fn save_dist<T: Element>(path: impl AsRef<Path>, square: &ArrayRef2<T>) -> Result<(), Error> {
    let path = path.as_ref();
    Error::in_file(path, || {
        let header = dist::Header::of::<T>(square.nrows() as u64);
        let mut writer = dist::Writer::new(AtomicFile::create(path)?, &header)?;
        writer.write_ndarray(square)?;
        Ok(writer.finish()?.commit()?)
    })
}

fn shape_of<D: Dimension>(dims: &[u64]) -> Option<D> {
    let mut shape = D::zeros(dims.len());
    for (axis, &dim) in dims.iter().enumerate() {
        shape[axis] = usize::try_from(dim).ok()?;
    }
    Some(shape)
}

fn shaped<T, D: Dimension>(dims: &[u64], values: Vec<T>) -> Result<Array<T, D>, Error> {
    let array = shape_of::<D>(dims).and_then(|shape| Array::from_shape_vec(shape, values).ok());
    array.ok_or_else(|| Error::TooLarge {
        dims: dims.to_vec(),
    })
}

fn row_major<'a, T: Element>(
    array: &'a ArrayRef2<T>,
    expected: &[u64],
) -> Result<Cow<'a, [T]>, Error> {
    let found = [array.nrows() as u64, array.ncols() as u64];
    if found != expected {
        return Err(Error::ShapeMismatch {
            expected: expected.to_vec(),
            found: found.to_vec(),
        });
    }
    match array.as_slice() {
        Some(slice) => Ok(Cow::Borrowed(slice)),
        None => Ok(array.iter().copied().collect()),
    }
}

impl repr::Repr<'_> {
    /// Copies or expands every matrix into one array. Needs the feature `ndarray`.
    pub fn to_ndarray<T: Element>(&self) -> Result<Array3<T>, Error> {
        shaped(&self.dims(), self.to_vec()?)
    }
}

impl<'a> repr::Matrix<'a> {
    /// Borrows a dense matrix, if it is aligned: that is always so after [`open`](repr::open), and in a
    /// mapped file only for `u8` and `u16`. Needs the feature `ndarray`.
    pub fn as_ndarray<T: Element>(&self) -> Result<Option<ArrayView2<'a, T>>, Error> {
        let Some(slice) = self.values()?.as_slice() else {
            return Ok(None);
        };
        let Some(shape) = shape_of::<ndarray::Ix2>(&self.dims()) else {
            return Ok(None);
        };
        Ok(ArrayView2::from_shape(shape, slice).ok())
    }

    /// Copies or expands the matrix. Needs the feature `ndarray`.
    pub fn to_ndarray<T: Element>(&self) -> Result<Array2<T>, Error> {
        shaped(&self.dims(), self.to_vec()?)
    }
}

impl dist::Dist<'_> {
    /// Like [`to_square`](Self::to_square), as an array. Needs the feature `ndarray`.
    pub fn to_ndarray<T: Element>(&self) -> Result<Array2<T>, Error> {
        shaped(&self.dims(), self.to_square()?)
    }
}

impl<W: Write> repr::Writer<W> {
    /// Appends one matrix, of any memory layout. Needs the feature `ndarray`.
    pub fn write_ndarray<T: Element>(&mut self, matrix: &ArrayRef2<T>) -> Result<(), Error> {
        self.require_matrix_start()?;
        let values = row_major(matrix, &self.header().dims()[1..])?;
        self.write(&values)
    }
}

impl<W: Write> dist::Writer<W> {
    /// Like [`write_square`](Self::write_square), from an array of any memory layout. Needs the
    /// feature `ndarray`.
    pub fn write_ndarray<T: Element>(&mut self, square: &ArrayRef2<T>) -> Result<(), Error> {
        let values = row_major(square, &[self.header().size(); 2])?;
        self.write_square(&values)
    }
}
