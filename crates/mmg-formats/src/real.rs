//! Reading values of any of the six types as `f64`.

use gridfiles_io::support::exact_f64;

use crate::repr::Matrix;
use crate::{Dist, ElementType, Error, Repr};

/// Evaluates `$values`, a vector of `$T`, with `$T` as the `$stored` type, and widens it.
macro_rules! widened {
    ($stored:expr, $T:ident => $values:expr) => {
        match $stored {
            ElementType::U8 => widened!(@exactly u8, $T => $values),
            ElementType::U16 => widened!(@exactly u16, $T => $values),
            ElementType::U32 => widened!(@exactly u32, $T => $values),
            ElementType::F32 => widened!(@exactly f32, $T => $values),
            ElementType::U64 => {
                type $T = u64;
                widen_words($values)
            }
            ElementType::F64 => {
                type $T = f64;
                Ok($values)
            }
        }
    };
    (@exactly $type:ty, $T:ident => $values:expr) => {{
        type $T = $type;
        Ok($values.into_iter().map(f64::from).collect())
    }};
}

fn widen_words(words: Vec<u64>) -> Result<Vec<f64>, Error> {
    let widen = |found: u64| exact_f64(false, found.into()).ok_or(Error::Inexact { found });
    words.into_iter().map(widen).collect()
}

impl Repr<'_> {
    /// Like [`to_vec`](Self::to_vec), as `f64` whatever the stored type. Fails at an integer that
    /// `f64` cannot hold exactly.
    pub fn to_f64_vec(&self) -> Result<Vec<f64>, Error> {
        widened!(self.element_type(), T => self.to_vec::<T>()?)
    }
}

impl Matrix<'_> {
    /// Like [`Repr::to_f64_vec`], for this matrix.
    pub fn to_f64_vec(&self) -> Result<Vec<f64>, Error> {
        widened!(self.header.element_type(), T => self.to_vec::<T>()?)
    }
}

impl Dist<'_> {
    /// Like [`Repr::to_f64_vec`], for the condensed [`values`](Self::values).
    pub fn to_f64_vec(&self) -> Result<Vec<f64>, Error> {
        widened!(self.element_type(), T => self.values::<T>()?.to_vec())
    }
}
