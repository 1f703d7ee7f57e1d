//! Conversions to and from `ndarray`.
//!
//! Files are column-major, so arrays are read in Fortran layout and written transposed.

use std::io::Write;
use std::path::Path;

use bytemuck::Pod;
use gridfiles_io::support::FileValues;
use ndarray::{ArrayD, ArrayRef, ArrayViewD, ArrayViewMutD, Dimension, IxDyn, Shape, ShapeBuilder};

use crate::{Array, ArrayMut, AtomicFile, Element, Error, Header, Writer};

const BLOCK_LEN: usize = 16 << 10;

/// Reads the file at `path` as an array, which must have its type and its number of dimensions.
/// Needs the feature `ndarray`.
///
/// ```
/// use rawarray::ndarray::{Array2, array};
/// # let directory = tempfile::tempdir()?;
/// # let path = directory.path().join("image.ra");
///
/// rawarray::save_ndarray(&path, &array![[1u8, 2, 3], [4, 5, 6]])?;
/// let image: Array2<u8> = rawarray::read_ndarray(&path)?;
/// assert_eq!(image[[0, 2]], 3);
/// # Ok::<(), rawarray::Error>(())
/// ```
pub fn read_ndarray<T: Element, D: Dimension>(
    path: impl AsRef<Path>,
) -> Result<ndarray::Array<T, D>, Error> {
    let path = path.as_ref();
    Error::in_file(path, || {
        let file = FileValues::<T::Stored>::read(path, Some(crate::measure_frames))?;
        let stored = Array::parse(file.bytes())?;
        let dims = stored.dims().to_vec();
        stored.require::<T>()?;
        let values = match stored.locate_in(&file) {
            Some((range, swap_unit)) => T::from_stored_vec(file.into_values(range, swap_unit)),
            None => stored.to_vec()?,
        };
        let array =
            ArrayD::from_shape_vec(column_major(&dims)?, values).map_err(|_| too_large(&dims))?;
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
    save_ndarray_with_metadata(path, array, &[])
}

/// Like [`save_ndarray`], with `metadata` after the values. Needs the feature `ndarray`.
pub fn save_ndarray_with_metadata<T: Element, D: Dimension>(
    path: impl AsRef<Path>,
    array: &ArrayRef<T, D>,
    metadata: &[u8],
) -> Result<(), Error> {
    let path = path.as_ref();
    Error::in_file(path, || {
        let file = AtomicFile::create(path)?;
        let mut writer = Writer::new(file, &Header::of::<T>(&dims_of(array.shape())))?;
        writer.write_ndarray(array)?;
        Ok(writer.finish_with_metadata(metadata)?.commit()?)
    })
}

pub(crate) fn column_major(dims: &[u64]) -> Result<Shape<IxDyn>, Error> {
    let shape: Result<Vec<usize>, _> = dims.iter().map(|&dim| usize::try_from(dim)).collect();
    let shape = shape.map_err(|_| too_large(dims))?;
    Ok(IxDyn(&shape).f())
}

pub(crate) fn too_large(dims: &[u64]) -> Error {
    Error::TooLarge {
        dims: dims.to_vec(),
    }
}

pub(crate) fn dims_of(shape: &[usize]) -> Vec<u64> {
    shape.iter().map(|&dim| dim as u64).collect()
}

impl<'a> Array<'a> {
    /// Borrows plain data as a column-major view of the file's shape, if it is aligned and in
    /// this machine's byte order. Needs the feature `ndarray`.
    pub fn as_ndarray<T: Element + Pod>(&self) -> Result<Option<ArrayViewD<'a, T>>, Error> {
        let Some(slice) = self.values()?.as_slice() else {
            return Ok(None);
        };
        let shape = column_major(self.dims())?;
        let view = ArrayViewD::from_shape(shape, slice).map_err(|_| too_large(self.dims()))?;
        Ok(Some(view))
    }

    /// Copies or decodes the data into an array of the file's shape. Needs the feature `ndarray`.
    pub fn to_ndarray<T: Element>(&self) -> Result<ArrayD<T>, Error> {
        let shape = column_major(self.dims())?;
        let values = self.to_vec()?;
        ArrayD::from_shape_vec(shape, values).map_err(|_| too_large(self.dims()))
    }
}

impl ArrayMut<'_> {
    /// Like [`as_mut_slice`](Self::as_mut_slice), as a view of the file's shape. Needs the feature
    /// `ndarray`.
    pub fn as_mut_ndarray<T: Element + Pod>(
        &mut self,
    ) -> Result<Option<ArrayViewMutD<'_, T>>, Error> {
        let dims = self.header().dims().to_vec();
        let Some(slice) = self.as_mut_slice()? else {
            return Ok(None);
        };
        let view = ArrayViewMutD::from_shape(column_major(&dims)?, slice);
        Ok(Some(view.map_err(|_| too_large(&dims))?))
    }
}

impl<W: Write> Writer<W> {
    /// Appends an array of any memory layout, whose shape is the header's dimensions, or the first
    /// few of them to write a slab. Needs the feature `ndarray`.
    pub fn write_ndarray<T: Element, D: Dimension>(
        &mut self,
        array: &ArrayRef<T, D>,
    ) -> Result<(), Error> {
        let found = dims_of(array.shape());
        if !self.header().dims().starts_with(&found) {
            return Err(Error::ShapeMismatch {
                expected: self.header().dims().to_vec(),
                found,
            });
        }
        if !array.is_empty() && !self.written.is_multiple_of(array.len() as u64) {
            return Err(Error::Misaligned);
        }
        let reversed = array.t();
        if let Some(values) = reversed.as_slice() {
            return self.write(values);
        }
        let mut values = reversed.iter().copied();
        let mut block = Vec::new();
        while values.len() > 0 {
            block.clear();
            block.extend(values.by_ref().take(BLOCK_LEN));
            self.write(&block)?;
        }
        Ok(())
    }
}
