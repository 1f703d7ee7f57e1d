//! Conversion between nested arrays and `ndarray` arrays.

use std::io::Write;
use std::path::Path;

use gridfiles_io::support::FileValues;
use ndarray::{Array, ArrayD, ArrayRef, Dimension};

use crate::{AtomicFile, ByteOrder, Element, Error, Grid, Header, Matrix, Writer};

/// Reads the one matrix at `path` as an array with its number of dimensions, of any type that
/// [`Grid::to_vec`] allows. Needs the feature `ndarray`.
pub fn read_ndarray<T: Element, D: Dimension>(
    path: impl AsRef<Path>,
) -> Result<Array<T, D>, Error> {
    let path = path.as_ref();
    Error::in_file(path, || {
        let file = FileValues::<T>::read(path, None)?;
        let grid = Matrix::parse(file.bytes())?.root().grid()?;
        let array = match grid.values::<T>() {
            Ok(values) => {
                // The file's own memory becomes the array's.
                let dims = grid.dims().to_vec();
                let range = file.range_of(values.as_bytes());
                let unit = match ByteOrder::NATIVE {
                    ByteOrder::Big => 1,
                    ByteOrder::Little => size_of::<T>(),
                };
                shaped(&dims, file.into_values(range, unit))?
            }
            Err(_) => grid.to_ndarray()?,
        };
        let found = array.ndim();
        array.into_dimensionality().map_err(|_| Error::Rank {
            expected: D::NDIM.unwrap_or(found),
            found,
        })
    })
}

/// Like [`save`](crate::save), for an array of any memory layout. Needs the feature `ndarray`.
pub fn save_ndarray<T: Element, D: Dimension>(
    path: impl AsRef<Path>,
    array: &ArrayRef<T, D>,
) -> Result<(), Error> {
    let path = path.as_ref();
    Error::in_file(path, || {
        let narrow =
            |&dim: &usize| u32::try_from(dim).map_err(|_| Error::TooLarge { bytes: dim as u64 });
        let dims: Vec<u32> = array.shape().iter().map(narrow).collect::<Result<_, _>>()?;
        let file = AtomicFile::create(path)?;
        let mut writer = Writer::new(file, &Header::of::<T>(&dims))?;
        writer.write_ndarray(array)?;
        Ok(writer.finish()?.commit()?)
    })
}

impl Grid<'_> {
    /// Like [`to_vec`](Self::to_vec), as an array of this shape. Needs the feature `ndarray`.
    pub fn to_ndarray<T: Element>(&self) -> Result<ArrayD<T>, Error> {
        shaped(self.dims(), self.to_vec()?)
    }
}

fn shaped<T>(dims: &[u64], values: Vec<T>) -> Result<ArrayD<T>, Error> {
    let shape: Vec<usize> = dims.iter().map(|&dim| dim as usize).collect();
    ArrayD::from_shape_vec(shape, values).map_err(|_| Error::NotA {
        expected: "dims that ndarray can index",
        found: "larger ones",
    })
}

impl Matrix<'_> {
    /// Decodes nested arrays of numbers into one array. Needs the feature `ndarray`.
    pub fn to_ndarray<T: Element>(&self) -> Result<ArrayD<T>, Error> {
        self.root().grid()?.to_ndarray()
    }
}

impl<W: Write> Writer<W> {
    /// Appends one matrix, from an array of its shape in any memory layout. Needs the feature
    /// `ndarray`.
    pub fn write_ndarray<T: Element, D: Dimension>(
        &mut self,
        array: &ArrayRef<T, D>,
    ) -> Result<(), Error> {
        if array.is_empty() {
            return Ok(());
        }
        let (expected, _) = self.require_body_start()?.unnest();
        let found: Vec<u64> = array.shape().iter().map(|&dim| dim as u64).collect();
        if found != expected {
            return Err(Error::ShapeMismatch { expected, found });
        }
        if let Some(values) = array.as_slice() {
            return self.write(values);
        }
        array.iter().try_for_each(|&value| self.write_value(value))
    }
}
