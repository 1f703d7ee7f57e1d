//! One value of any type: the general, slow way between types, beside the blocks of bytes.

use half::{bf16, f16};

use super::{DType, with_type};

/// 2^127 and 2^128, the first floats past `i128` and `u128`.
const SIGNED_END: f64 = -(i128::MIN as f64);
const UNSIGNED_END: f64 = 2.0 * SIGNED_END;

/// A value of any numeric type, exactly.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Number {
    Integer(i128),
    /// Above `i128::MAX`.
    Huge(u128),
    Real(f64),
    Complex(f64, f64),
}

/// A type that numbers, or the parts of complex ones, are stored as.
trait Scalar: Copy {
    fn to_number(self) -> Number;

    /// `number` must be a value of this type already.
    fn from_number(number: Number) -> Self;
}

macro_rules! scalars {
    ($($($type:ty),+ => $to_number:expr, $from_number:expr;)+) => {$($(
        impl Scalar for $type {
            #[inline]
            fn to_number(self) -> Number {
                $to_number(self.into())
            }

            #[inline]
            fn from_number(number: Number) -> Self {
                $from_number(number)
            }
        }
    )+)+};
}

scalars! {
    u8, u16, u32, u64, i8, i16, i32, i64, i128 => Number::Integer, |n: Number| n.bits() as Self;
    u128 => Number::unsigned, Number::bits;
    f16, bf16 => Number::Real, |n: Number| Self::from_f32(n.real() as f32);
    f32, f64 => Number::Real, |n: Number| n.real() as Self;
}

/// The type whose values make up the bytes of `dtype`.
fn scalar_of(dtype: DType) -> DType {
    match dtype {
        DType::Bool => DType::UInt8,
        _ => dtype.part().unwrap_or(dtype),
    }
}

/// The nearest value of a type of floats. It is infinite if `value` is far past the type's range.
#[inline]
pub(crate) fn nearest_float(value: f64, dtype: DType) -> f64 {
    match dtype {
        DType::Float16 => f16::from_f32(round_to_odd(value)).into(),
        DType::BFloat16 => bf16::from_f32(round_to_odd(value)).into(),
        DType::Float32 => (value as f32).into(),
        _ => value,
    }
}

/// The same, but a finite number stays finite. `largest` is the type's.
#[inline]
fn within_range(value: f64, largest: f64, dtype: DType) -> f64 {
    nearest_float(
        if value.is_finite() {
            value.clamp(-largest, largest)
        } else {
            value
        },
        dtype,
    )
}

impl Number {
    pub(crate) const ZERO: Self = Self::Integer(0);
    pub(crate) const ONE: Self = Self::Integer(1);
    /// So many numbers at a time stay in the cache.
    pub(crate) const BLOCK: usize = 1024;

    pub(crate) fn unsigned(value: u128) -> Self {
        i128::try_from(value).map_or(Self::Huge(value), Self::Integer)
    }

    /// Replaces `out` with the numbers in little-endian `bytes`.
    pub(crate) fn decode(dtype: DType, bytes: &[u8], out: &mut Vec<Self>) {
        out.clear();
        with_type!(scalar_of(dtype), T in scalars => {
            let values = bytes.as_chunks().0.iter().map(|&stored| T::from_le_bytes(stored));
            out.extend(values.map(T::to_number));
        });
        if dtype.part().is_some() {
            for index in 0..out.len() / 2 {
                out[index] = Self::Complex(out[2 * index].real(), out[2 * index + 1].real());
            }
            out.truncate(out.len() / 2);
        }
    }

    /// Appends the little-endian bytes of `numbers`, which `dtype` holds.
    pub(crate) fn encode(dtype: DType, numbers: &[Self], out: &mut Vec<u8>) {
        let is_complex = dtype.part().is_some();
        with_type!(scalar_of(dtype), T in scalars => {
            for &number in numbers {
                out.extend(T::from_number(number).to_le_bytes());
                if is_complex {
                    out.extend(T::from_number(Self::Real(number.imaginary())).to_le_bytes());
                }
            }
        });
    }

    /// The number in the little-endian `element`, or zero if `dtype` is opaque.
    #[inline]
    pub(crate) fn read(dtype: DType, element: &[u8]) -> Self {
        let read_scalar = |bytes: &[u8]| {
            let number = with_type!(scalar_of(dtype), T in scalars => {
                bytes.first_chunk().map(|&stored| T::from_le_bytes(stored).to_number())
            });
            number.flatten().unwrap_or(Self::ZERO)
        };
        if dtype.part().is_none() {
            return read_scalar(element);
        }
        let (real, imaginary) = element.split_at(element.len() / 2);
        Self::Complex(read_scalar(real).real(), read_scalar(imaginary).real())
    }

    /// Replaces `out` with the values in `bytes` as the nearest ones of the type `to`.
    pub(crate) fn convert(bytes: &[u8], from: DType, to: DType, out: &mut Vec<u8>) {
        out.clear();
        let mut numbers = Vec::new();
        for part in bytes.chunks(Self::BLOCK * from.size() as usize) {
            Self::decode(from, part, &mut numbers);
            for number in &mut numbers {
                *number = number.cast(to).0;
            }
            Self::encode(to, &numbers, out);
        }
    }

    /// The nearest value that `dtype` holds, and whether that is this one.
    #[inline]
    pub(crate) fn cast(self, dtype: DType) -> (Self, bool) {
        let signed = |lowest: i128| (lowest, !lowest.cast_unsigned());
        let (lowest, highest) = match dtype {
            DType::Bool => return (Self::Integer((!self.is_zero()).into()), self.clamp(0, 1).1),
            DType::Int8 => signed(i8::MIN.into()),
            DType::Int16 => signed(i16::MIN.into()),
            DType::Int32 => signed(i32::MIN.into()),
            DType::Int64 => signed(i64::MIN.into()),
            DType::Int128 => signed(i128::MIN),
            DType::UInt8 => (0, u8::MAX.into()),
            DType::UInt16 => (0, u16::MAX.into()),
            DType::UInt32 => (0, u32::MAX.into()),
            DType::UInt64 => (0, u64::MAX.into()),
            DType::UInt128 => (0, u128::MAX),
            _ => return self.cast_to_float(dtype),
        };
        self.clamp(lowest, highest)
    }

    #[inline]
    fn clamp(self, lowest: i128, highest: u128) -> (Self, bool) {
        let (whole, is_whole) = match self {
            Self::Integer(_) | Self::Huge(_) => (self, true),
            _ => {
                let (whole, is_exact) = Self::rounded(self.real());
                (whole, is_exact && self.imaginary() == 0.0)
            }
        };
        match whole {
            Self::Integer(value) if value < 0 => (
                Self::Integer(value.max(lowest)),
                is_whole && value >= lowest,
            ),
            _ => (
                Self::unsigned(whole.bits().min(highest)),
                is_whole && whole.bits() <= highest,
            ),
        }
    }

    #[inline]
    fn rounded(real: f64) -> (Self, bool) {
        // Conversions of 128 bits are slow, and nearly never needed.
        if real.abs() < 1e18 && real as i64 as f64 == real {
            return (Self::Integer((real as i64).into()), true);
        }
        let whole = real.round_ties_even();
        let number = if whole >= SIGNED_END {
            Self::Huge(whole as u128)
        } else {
            Self::Integer(whole as i128)
        };
        (
            number,
            whole == real && (-SIGNED_END..UNSIGNED_END).contains(&whole),
        )
    }

    #[inline]
    fn cast_to_float(self, dtype: DType) -> (Self, bool) {
        let part = dtype.part().unwrap_or(dtype);
        let round = |value: f64| match part {
            DType::Float16 => within_range(value, f16::MAX.into(), part),
            DType::BFloat16 => within_range(value, bf16::MAX.into(), part),
            DType::Float32 => within_range(value, f32::MAX.into(), part),
            _ => value,
        };
        let real = match part {
            DType::Float64 => self.real(),
            _ => round(self.real_rounded_to_odd()),
        };
        let cast = if dtype.part().is_some() {
            Self::Complex(real, round(self.imaginary()))
        } else {
            Self::Real(real)
        };
        let is_exact = match self {
            Self::Integer(_) | Self::Huge(_) => Self::rounded(real) == (self, true),
            _ => cast.is_same(self),
        };
        (cast, is_exact)
    }

    /// The real part, for rounding further: see [`round_to_odd`].
    #[inline]
    fn real_rounded_to_odd(self) -> f64 {
        let magnitude = match self {
            Self::Integer(value) => value.unsigned_abs(),
            Self::Huge(value) => value,
            Self::Real(real) | Self::Complex(real, _) => return real,
        };
        let surplus = (u128::BITS - magnitude.leading_zeros()).saturating_sub(f64::MANTISSA_DIGITS);
        if surplus == 0 {
            return self.real();
        }
        let is_inexact = magnitude.trailing_zeros() < surplus;
        let odd = (magnitude >> surplus | u128::from(is_inexact)) << surplus;
        (odd as f64).copysign(self.real())
    }

    /// Equality of numbers of one type, where NaN equals NaN.
    #[inline]
    pub(crate) fn is_same(self, other: Self) -> bool {
        let same = |a: f64, b: f64| a == b || (a.is_nan() && b.is_nan());
        match self {
            Self::Integer(_) | Self::Huge(_) => self == other,
            _ => same(self.real(), other.real()) && same(self.imaginary(), other.imaginary()),
        }
    }

    #[inline]
    /// The bits of a real number of up to 64, which are the same for both zeros and for every NaN.
    pub(crate) fn canonical_bits(self) -> u64 {
        match self {
            Self::Real(real) if real.is_nan() => u64::MAX,
            Self::Real(real) => (real + 0.0).to_bits(),
            whole => whole.bits() as u64,
        }
    }

    pub(crate) fn is_zero(self) -> bool {
        self.real() == 0.0 && self.imaginary() == 0.0
    }

    pub(crate) fn is_one(self) -> bool {
        self.real() == 1.0 && self.imaginary() == 0.0
    }

    /// The real part, rounded if need be.
    #[inline]
    pub(crate) fn real(self) -> f64 {
        match self {
            Self::Integer(value) => {
                i64::try_from(value).map_or_else(|_| wide_to_real(value), |value| value as f64)
            }
            Self::Huge(value) => value as f64,
            Self::Real(real) | Self::Complex(real, _) => real,
        }
    }

    #[inline]
    pub(crate) fn imaginary(self) -> f64 {
        if let Self::Complex(_, imaginary) = self {
            imaginary
        } else {
            0.0
        }
    }

    /// An integer's two's complement.
    #[inline]
    pub(crate) fn bits(self) -> u128 {
        match self {
            Self::Integer(value) => value.cast_unsigned(),
            Self::Huge(value) => value,
            Self::Real(_) | Self::Complex(..) => 0,
        }
    }

    /// `None` if no type holds the sum.
    pub(crate) fn checked_add(self, other: Self) -> Option<Self> {
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => a.checked_add(b).map(Self::Integer),
            (Self::Huge(a), Self::Integer(b)) | (Self::Integer(b), Self::Huge(a)) => {
                a.checked_add_signed(b).map(Self::unsigned)
            }
            (Self::Real(a), Self::Real(b)) => Some(Self::Real(a + b)),
            (Self::Complex(a, b), Self::Complex(c, d)) => Some(Self::Complex(a + c, b + d)),
            _ => None,
        }
    }
}

/// Rounds towards zero, and sets the last bit if anything was cut off. Rounding the result to a
/// narrower type then gives what rounding `value` would, which rounding twice to nearest does not.
#[inline]
fn round_to_odd(value: f64) -> f32 {
    let nearest = value as f32;
    if f64::from(nearest) == value || value.is_nan() {
        return nearest;
    }
    let is_rounded_away = f64::from(nearest).abs() > value.abs();
    let truncated = nearest.to_bits() - u32::from(is_rounded_away);
    f32::from_bits(truncated | 1)
}

#[cold]
#[inline(never)]
fn wide_to_real(value: i128) -> f64 {
    value as f64
}
