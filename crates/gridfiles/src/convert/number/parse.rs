//! Numbers from text, and the type that a column of them needs.

use super::print::with_digits;
use super::{DType, Number};
use crate::convert::context::Context;
use crate::convert::error::quoted;
use crate::convert::{Error, Result};

/// An integer, a real, a complex number as Python writes it, or a boolean.
#[inline]
pub(in crate::convert) fn number(text: &str) -> Option<Number> {
    real(text)
        .or_else(|| boolean(text).map(|value| Number::Integer(value.into())))
        .or_else(|| {
            let (real_part, imaginary_part) = complex_parts(text)?;
            Some(Number::Complex(
                real(real_part)?.real(),
                real(imaginary_part)?.real(),
            ))
        })
}

#[inline]
fn real(text: &str) -> Option<Number> {
    match text.parse::<i64>() {
        Ok(0) if text.starts_with('-') => Some(Number::Real(-0.0)),
        Ok(value) => Some(Number::Integer(value.into())),
        Err(_) if !is_whole(text) => text.parse().ok().map(Number::Real),
        Err(_) => (text
            .parse()
            .map(Number::Integer)
            .or_else(|_| text.parse().map(Number::Huge))
            .ok())
        .or_else(|| text.parse().ok().map(Number::Real)),
    }
}

fn is_whole(text: &str) -> bool {
    text.bytes()
        .all(|byte| matches!(byte, b'0'..=b'9' | b'+' | b'-'))
}

fn boolean(text: &str) -> Option<bool> {
    [("false", false), ("true", true)]
        .into_iter()
        .find(|(word, _)| text.eq_ignore_ascii_case(word))
        .map(|(_, value)| value)
}

fn complex_parts(text: &str) -> Option<(&str, &str)> {
    let text = text
        .strip_prefix('(')
        .and_then(|inner| inner.strip_suffix(')'))
        .unwrap_or(text)
        .strip_suffix(['j', 'i'])?;
    let is_between =
        |&(place, _): &(usize, &str)| place > 0 && !text[..place].ends_with(['e', 'E']);
    let sign = text.rmatch_indices(['+', '-']).find(is_between);
    let (real, imaginary) = sign.map_or(("0", text), |(place, _)| text.split_at(place));
    // Older NumPy writes `1+-2j`.
    Some((real.strip_suffix('+').unwrap_or(real), imaginary))
}

/// The nearest value of `dtype`, and whether it is all that the text says. `0.1` is no `float32`,
/// but no digit of it is lost in one.
#[inline]
fn typed(text: &str, dtype: DType) -> Option<(Number, bool)> {
    let parsed = number(text)?;
    let (cast, is_exact) = parsed.cast(dtype);
    Some(match (parsed, cast) {
        (Number::Real(wide), Number::Real(_) | Number::Complex(..)) => {
            let (narrow, is_faithful) = typed_real(text, wide, dtype.part().unwrap_or(dtype));
            (Number::Real(narrow).cast(dtype).0, is_faithful)
        }
        (Number::Complex(..), Number::Complex(..)) => {
            let (parts, part) = (complex_parts(text)?, dtype.part()?);
            let (real, imaginary) = (typed(parts.0, part)?, typed(parts.1, part)?);
            (
                Number::Complex(real.0.real(), imaginary.0.real()),
                real.1 && imaginary.1,
            )
        }
        // Past 2^53 a real's text may name a whole number that the `f64` between is not.
        (Number::Real(wide), _) if is_exact && wide.abs() >= 9e15 => {
            (cast, exact_whole(text) == Some(cast.bits()))
        }
        _ => (cast, is_exact),
    })
}

fn significant_digits(text: &str) -> impl Iterator<Item = u8> + Clone {
    let mantissa = text.bytes().take_while(|byte| !matches!(byte, b'e' | b'E'));
    mantissa
        .filter(u8::is_ascii_digit)
        .skip_while(|&digit| digit == b'0')
}

/// The two's complement of the real in `text`, if all its digits are those of its `f64`.
fn exact_whole(text: &str) -> Option<u128> {
    let wide: f64 = text.parse().ok()?;
    let (exact, written) = (
        format!("{:.0}", wide.abs()),
        String::from_iter(significant_digits(text).map(char::from)),
    );
    let size: u128 = exact
        .parse()
        .ok()
        .filter(|_| exact.trim_end_matches('0') == written.trim_end_matches('0'))?;
    Some(if wide < 0.0 {
        size.wrapping_neg()
    } else {
        size
    })
}

#[inline]
fn typed_real(text: &str, wide: f64, dtype: DType) -> (f64, bool) {
    if !wide.is_finite() || wide == 0.0 {
        // With a digit but 0, the text is a number that overflowed or underflowed.
        return (wide, significant_digits(text).next().is_none());
    }
    let narrow = match dtype {
        DType::Float64 => return (wide, true),
        // Through an `f64`, a few would be rounded twice.
        DType::Float32 => text.parse::<f32>().map_or(wide, f64::from),
        _ => Number::Real(wide).cast(dtype).0.real(),
    };
    let prints_back = || Number::Real(narrow).to_text(dtype).parse() == Ok(wide);
    (
        narrow,
        narrow == wide
            || prints_back()
            || with_digits(narrow, significant_digits(text).take(40).count()) == Some(wide),
    )
}

/// Reads numbers as one type, and refuses one that would change.
pub(in crate::convert) struct Parser<'a> {
    dtype: DType,
    is_loss_told: bool,
    cx: &'a Context<'a>,
}

impl<'a> Parser<'a> {
    pub(in crate::convert) fn new(dtype: DType, cx: &'a Context<'a>) -> Self {
        // Where nothing is written, nothing is lost.
        Self {
            dtype,
            is_loss_told: cx.target.is_none(),
            cx,
        }
    }

    #[inline]
    pub(in crate::convert) fn parse(&mut self, text: &str, line: u64) -> Result<Number> {
        let (number, is_exact) =
            typed(text, self.dtype).ok_or_else(|| Error::syntax(line, "a number", text))?;
        if !is_exact {
            let dtype = self.dtype;
            let loss = || {
                format!(
                    "change values: {} on line {line} becomes {} as {dtype}",
                    quoted(text),
                    number.to_text(dtype)
                )
            };
            self.cx.lose_once(&mut self.is_loss_told, loss)?;
        }
        Ok(number)
    }
}

/// What the numbers so far ask of their type.
#[derive(Clone, Copy, Default)]
pub(in crate::convert) struct Needs {
    has_non_boolean: bool,
    has_negative: bool,
    exceeds_int64: bool,
    exceeds_uint64: bool,
    exceeds_int128: bool,
    has_real: bool,
    has_complex: bool,
}

impl Needs {
    /// Whether `text` is a number.
    #[inline]
    pub(in crate::convert) fn add(&mut self, text: &str) -> bool {
        let Some(number) = number(text) else {
            return false;
        };
        self.has_non_boolean = self.has_non_boolean || boolean(text).is_none();
        match number {
            Number::Integer(value) => {
                self.has_negative |= value < 0;
                self.exceeds_int64 |= i64::try_from(value).is_err();
                self.exceeds_uint64 |= value > u64::MAX.into();
            }
            Number::Huge(_) => {
                (self.exceeds_int64, self.exceeds_uint64, self.exceeds_int128) = (true, true, true)
            }
            Number::Real(_) => self.has_real = true,
            Number::Complex(..) => self.has_complex = true,
        }
        true
    }

    pub(in crate::convert) fn union(self, other: Self) -> Self {
        Self {
            has_non_boolean: self.has_non_boolean | other.has_non_boolean,
            has_negative: self.has_negative | other.has_negative,
            exceeds_int64: self.exceeds_int64 | other.exceeds_int64,
            exceeds_uint64: self.exceeds_uint64 | other.exceeds_uint64,
            exceeds_int128: self.exceeds_int128 | other.exceeds_int128,
            has_real: self.has_real | other.has_real,
            has_complex: self.has_complex | other.has_complex,
        }
    }

    /// Text has no type of its own, so it takes the one asked for, or one that the target has.
    pub(in crate::convert) fn dtype(self, cx: &Context<'_>) -> DType {
        use crate::Format::{MatrixMarket, MmDist, MmRepr, Mtrx, Npy};
        let lacks_signed = matches!(cx.target, Some(MmRepr | MmDist));
        let lacks_128 = lacks_signed || matches!(cx.target, Some(Npy | Mtrx | MatrixMarket));
        cx.write.dtype.unwrap_or(match self {
            Self {
                has_complex: true, ..
            } => DType::Complex128,
            Self { has_real: true, .. } => DType::Float64,
            Self {
                has_non_boolean: false,
                ..
            } if lacks_signed || cx.target == Some(Mtrx) => DType::UInt8,
            Self {
                has_non_boolean: false,
                ..
            } => DType::Bool,
            Self {
                exceeds_int64: false,
                ..
            } if !lacks_signed => DType::Int64,
            Self {
                exceeds_uint64: false,
                has_negative: false,
                ..
            } => DType::UInt64,
            _ if lacks_128 => DType::Float64,
            Self {
                exceeds_int128: false,
                ..
            } => DType::Int128,
            Self {
                has_negative: false,
                ..
            } => DType::UInt128,
            _ => DType::Float64,
        })
    }
}
