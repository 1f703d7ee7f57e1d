use half::{bf16, f16};

use super::DType;

/// 2^127 and 2^128, the first floats past `i128` and `u128`.
const SIGNED_END: f64 = -(i128::MIN as f64);
const UNSIGNED_END: f64 = 2.0 * SIGNED_END;

/// A value of any numeric type, exactly.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::convert) enum Number {
    Integer(i128),
    /// Above `i128::MAX`.
    Huge(u128),
    Real(f64),
    Complex(f64, f64),
}

/// Expands `$each!(type, to a Number, from a Number)` for the type of `$dtype`, so that the
/// choice of type is made once a block, not once a value.
macro_rules! for_dtype {
    ($dtype:expr, $each:ident) => {{
        macro_rules! integer {
            ($type:ty) => {
                $each!(
                    $type,
                    |value: $type| Number::Integer(value.into()),
                    |number: Number| number.bits() as $type
                )
            };
        }
        match $dtype {
            DType::Bool => $each!(
                u8,
                |value: u8| Number::Integer((value != 0).into()),
                |number: Number| number.bits() as u8
            ),
            DType::Int8 => integer!(i8),
            DType::Int16 => integer!(i16),
            DType::Int32 => integer!(i32),
            DType::Int64 => integer!(i64),
            DType::Int128 => integer!(i128),
            DType::UInt8 => integer!(u8),
            DType::UInt16 => integer!(u16),
            DType::UInt32 => integer!(u32),
            DType::UInt64 => integer!(u64),
            DType::UInt128 => $each!(u128, Number::unsigned, Number::bits),
            DType::Float16 | DType::Complex32 => {
                $each!(
                    f16,
                    |value: f16| Number::Real(value.into()),
                    |number: Number| f16::from_f64(number.real())
                )
            }
            DType::BFloat16 => {
                $each!(
                    bf16,
                    |value: bf16| Number::Real(value.into()),
                    |number: Number| { bf16::from_f64(number.real()) }
                )
            }
            DType::Float32 | DType::Complex64 => {
                $each!(
                    f32,
                    |value: f32| Number::Real(value.into()),
                    |number: Number| number.real() as f32
                )
            }
            DType::Float64 | DType::Complex128 => $each!(f64, Number::Real, Number::real),
            DType::Opaque(_) => {}
        }
    }};
}

impl Number {
    pub(in crate::convert) const ZERO: Self = Self::Integer(0);
    pub(in crate::convert) const ONE: Self = Self::Integer(1);

    pub(in crate::convert) fn unsigned(value: u128) -> Self {
        i128::try_from(value).map_or(Self::Huge(value), Self::Integer)
    }

    /// Replaces `out` with the numbers in little-endian `bytes`.
    pub(in crate::convert) fn decode(dtype: DType, bytes: &[u8], out: &mut Vec<Self>) {
        out.clear();
        macro_rules! each {
            ($type:ty, $to_number:expr, $_:expr) => {
                out.extend(
                    bytes
                        .as_chunks()
                        .0
                        .iter()
                        .map(|&stored| <$type>::from_le_bytes(stored))
                        .map($to_number),
                )
            };
        }
        for_dtype!(dtype, each);
        if dtype.part().is_some() {
            for index in 0..out.len() / 2 {
                out[index] = Self::Complex(out[2 * index].real(), out[2 * index + 1].real());
            }
            out.truncate(out.len() / 2);
        }
    }

    /// Appends the little-endian bytes of `numbers`, which `dtype` holds.
    pub(in crate::convert) fn encode(dtype: DType, numbers: &[Self], out: &mut Vec<u8>) {
        macro_rules! each {
            ($type:ty, $_:expr, $from_number:expr) => {
                for &number in numbers {
                    out.extend($from_number(number).to_le_bytes());
                    if dtype.part().is_some() {
                        out.extend($from_number(Self::Real(number.imaginary())).to_le_bytes());
                    }
                }
            };
        }
        for_dtype!(dtype, each);
    }

    /// The nearest value that `dtype` holds, and whether that is this one.
    #[inline]
    pub(in crate::convert) fn cast(self, dtype: DType) -> (Self, bool) {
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
        let round = |value: f64| match dtype.part().unwrap_or(dtype) {
            DType::Float16 => f16::from_f64(value).into(),
            DType::BFloat16 => bf16::from_f64(value).into(),
            DType::Float32 => (value as f32).into(),
            _ => value,
        };
        let real = round(self.real());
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

    /// Equality of numbers of one type, where NaN equals NaN.
    #[inline]
    pub(in crate::convert) fn is_same(self, other: Self) -> bool {
        let same = |a: f64, b: f64| a == b || (a.is_nan() && b.is_nan());
        match self {
            Self::Integer(_) | Self::Huge(_) => self == other,
            _ => same(self.real(), other.real()) && same(self.imaginary(), other.imaginary()),
        }
    }

    #[inline]
    pub(in crate::convert) fn is_zero(self) -> bool {
        self.real() == 0.0 && self.imaginary() == 0.0
    }

    pub(in crate::convert) fn is_one(self) -> bool {
        self.real() == 1.0 && self.imaginary() == 0.0
    }

    /// Whether a sparse matrix must store this. Negative zero must, or it would lose its sign.
    #[inline]
    pub(in crate::convert) fn is_entry(self) -> bool {
        self.real().to_bits() | self.imaginary().to_bits() != 0
    }

    /// The real part, rounded if need be.
    #[inline]
    pub(in crate::convert) fn real(self) -> f64 {
        match self {
            Self::Integer(value) => {
                i64::try_from(value).map_or_else(|_| wide_to_real(value), |value| value as f64)
            }
            Self::Huge(value) => value as f64,
            Self::Real(real) | Self::Complex(real, _) => real,
        }
    }

    #[inline]
    pub(in crate::convert) fn imaginary(self) -> f64 {
        if let Self::Complex(_, imaginary) = self {
            imaginary
        } else {
            0.0
        }
    }

    /// An integer's two's complement.
    #[inline]
    pub(in crate::convert) fn bits(self) -> u128 {
        match self {
            Self::Integer(value) => value.cast_unsigned(),
            Self::Huge(value) => value,
            Self::Real(_) | Self::Complex(..) => 0,
        }
    }

    /// `None` if no type holds the sum.
    pub(in crate::convert) fn checked_add(self, other: Self) -> Option<Self> {
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => a.checked_add(b).map(Self::Integer),
            (Self::Real(a), Self::Real(b)) => Some(Self::Real(a + b)),
            (Self::Complex(a, b), Self::Complex(c, d)) => Some(Self::Complex(a + c, b + d)),
            _ => None,
        }
    }
}

#[cold]
#[inline(never)]
fn wide_to_real(value: i128) -> f64 {
    value as f64
}
