//! Reading numbers of any type as `f64`.

use gridfiles_io::support::exact_f64;

use crate::{ElementKind, Error, Grid, Matrix};

impl Grid<'_> {
    /// Like [`to_vec`](Self::to_vec), as `f64`, even for a type that it cannot hold in full. Fails
    /// at an integer that it cannot hold exactly.
    pub fn to_f64_vec(&self) -> Result<Vec<f64>, Error> {
        match self.to_vec() {
            Err(Error::TypeMismatch { .. })
                if self.element_type().kind() == ElementKind::Signed =>
            {
                self.to_vec::<i64>()?.into_iter().map(widen).collect()
            }
            Err(Error::TypeMismatch { .. }) => {
                self.to_vec::<u64>()?.into_iter().map(widen).collect()
            }
            outcome => outcome,
        }
    }
}

fn widen(integer: impl Into<i128>) -> Result<f64, Error> {
    let found: i128 = integer.into();
    exact_f64(found < 0, found.unsigned_abs()).ok_or_else(|| Error::Inexact {
        found: found.to_string(),
    })
}

impl Matrix<'_> {
    /// Decodes nested arrays of numbers of any type; see [`Grid::to_f64_vec`].
    pub fn to_f64_vec(&self) -> Result<Vec<f64>, Error> {
        self.root().grid()?.to_f64_vec()
    }
}
