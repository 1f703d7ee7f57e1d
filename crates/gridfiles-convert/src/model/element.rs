//! The Rust types that values are read as, and the one way from a [`DType`] to such a type.

use bytemuck::{CheckedBitPattern, NoUninit, Zeroable};

use super::DType;

/// A Rust type that an array's values are read as and written from.
///
/// These are `bool`, the integers, `f32`, `f64`, the `half` crate's `f16` and `bf16`, and with the
/// feature `num-complex` also `Complex` of `f16`, `f32` and `f64`. The trait is sealed.
pub trait Element: sealed::Sealed + CheckedBitPattern + NoUninit + Zeroable + Send + Sync {
    /// This type as a value.
    const DTYPE: DType;
}

mod sealed {
    pub trait Sealed {}
}

macro_rules! elements {
    ($($type:ty => $dtype:ident,)+) => {$(
        impl sealed::Sealed for $type {}

        impl Element for $type {
            const DTYPE: DType = DType::$dtype;
        }
    )+};
}

elements! {
    bool => Bool,
    i8 => Int8,
    i16 => Int16,
    i32 => Int32,
    i64 => Int64,
    i128 => Int128,
    u8 => UInt8,
    u16 => UInt16,
    u32 => UInt32,
    u64 => UInt64,
    u128 => UInt128,
    half::f16 => Float16,
    half::bf16 => BFloat16,
    f32 => Float32,
    f64 => Float64,
}

#[cfg(feature = "num-complex")]
elements! {
    num_complex::Complex<half::f16> => Complex32,
    num_complex::Complex<f32> => Complex64,
    num_complex::Complex<f64> => Complex128,
}

/// Evaluates `$body` with `$T` as the Rust type of `$dtype`, so that the type is chosen once a
/// block and not once a value. Gives `None` if the type is not in the list, or not in the named
/// set: `unsigned_and_floats` and `primitives` go up to 64 bits, and `scalars` has all real types.
macro_rules! with_type {
    ($dtype:expr, $T:ident in unsigned_and_floats => $body:expr) => {
        $crate::model::with_type!($dtype, $T in [u8, u16, u32, u64, f32, f64] => $body)
    };
    ($dtype:expr, $T:ident in primitives => $body:expr) => {
        $crate::model::with_type!(
            $dtype, $T in [u8, u16, u32, u64, i8, i16, i32, i64, f32, f64] => $body
        )
    };
    ($dtype:expr, $T:ident in scalars => $body:expr) => {
        $crate::model::with_type!(
            $dtype,
            $T in [u8, u16, u32, u64, u128, i8, i16, i32, i64, i128, half::f16, half::bf16, f32, f64]
                => $body
        )
    };
    ($dtype:expr, $T:ident in [$($type:ty),+] => $body:expr) => {
        match $dtype {
            $(<$type as $crate::model::Element>::DTYPE => {
                type $T = $type;
                Some($body)
            })+
            _ => None,
        }
    };
}

pub(crate) use with_type;
