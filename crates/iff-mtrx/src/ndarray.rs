//! Conversion between nested arrays and `ndarray` arrays.

use std::io::Write;

use ndarray::{ArrayD, ArrayRef, Dimension};

use crate::{Element, Error, Grid, Matrix, Writer};

impl Grid<'_> {
    /// Like [`to_vec`](Self::to_vec), as an array of this shape. Needs the feature `ndarray`.
    pub fn to_ndarray<T: Element>(&self) -> Result<ArrayD<T>, Error> {
        let shape: Vec<usize> = self.dims().iter().map(|&dim| dim as usize).collect();
        ArrayD::from_shape_vec(shape, self.to_vec()?).map_err(|_| Error::NotA {
            expected: "dims that ndarray can index",
            found: "larger ones",
        })
    }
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
