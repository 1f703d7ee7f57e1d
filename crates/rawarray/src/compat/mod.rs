//! The API of `rawarray` 0.1.4, on top of this crate's reader and writer.

mod array;
mod file;

use std::fmt::{Debug, Display};

use crate::{ElementKind, ElementType};

pub use array::RawArray;
pub use file::RawArrayFile;

/// An element type of [`RawArray`]. Implement it, with no methods, for a structure of your own.
pub trait RawArrayType: Clone + Copy + Debug + Display + Send + Sync {
    /// The header's element type code. The default, 0, means a user-defined type.
    fn ra_type_code() -> u64 {
        ElementKind::Record.code()
    }
}

macro_rules! raw_array_types {
    ($($type:ty),+) => {$(
        impl RawArrayType for $type {
            fn ra_type_code() -> u64 {
                ElementType::of::<Self>().kind().code()
            }
        }
    )+};
}

raw_array_types!(i8, i16, i32, i64, i128);
raw_array_types!(u8, u16, u32, u64, u128);
raw_array_types!(f32, f64);
#[cfg(feature = "half")]
raw_array_types!(half::f16, half::bf16);
#[cfg(feature = "num-complex")]
raw_array_types!(num_complex::Complex<f32>, num_complex::Complex<f64>);
#[cfg(all(feature = "half", feature = "num-complex"))]
raw_array_types!(num_complex::Complex<half::f16>);
