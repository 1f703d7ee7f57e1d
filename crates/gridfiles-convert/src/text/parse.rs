//! The general way to read a number, and to tell whether a type holds all that its text says.

use crate::model::{DType, Number, nearest_float, with_digits};

/// Any decimal of so many digits comes back from a normal `f32`.
const FLOAT32_DIGITS: usize = 6;

/// An integer, a real, a complex number as Python, R or Julia writes it, or a boolean.
#[inline]
pub(super) fn number(text: &str) -> Option<Number> {
    if let Some(real) = real(text) {
        return Some(real);
    }
    if let Some(value) = boolean(text) {
        return Some(Number::Integer(value.into()));
    }
    let (real_part, imaginary_part) = complex_parts(text)?;
    let real_part = real(real_part)?.real();
    Some(Number::Complex(real_part, real(&imaginary_part)?.real()))
}

#[inline]
fn real(text: &str) -> Option<Number> {
    match text.parse::<i64>() {
        Ok(0) if text.starts_with('-') => Some(Number::Real(-0.0)),
        Ok(value) => Some(Number::Integer(value.into())),
        Err(_) if !is_whole(text) => text.parse().ok().map(Number::Real),
        Err(_) => {
            let signed = text.parse().map(Number::Integer);
            let whole = signed.or_else(|_| text.parse().map(Number::Huge));
            whole.or_else(|_| text.parse().map(Number::Real)).ok()
        }
    }
}

pub(super) fn is_whole(text: &str) -> bool {
    text.bytes()
        .all(|byte| matches!(byte, b'0'..=b'9' | b'+' | b'-'))
}

pub(super) fn boolean(text: &str) -> Option<bool> {
    if text.eq_ignore_ascii_case("true") {
        return Some(true);
    }
    text.eq_ignore_ascii_case("false").then_some(false)
}

fn complex_parts(text: &str) -> Option<(&str, String)> {
    let text = text
        .strip_prefix('(')
        .and_then(|inner| inner.strip_suffix(')'))
        .unwrap_or(text);
    let text = text.strip_suffix("im").or(text.strip_suffix(['j', 'i']))?;
    let is_between =
        |&(offset, _): &(usize, &str)| offset > 0 && !text[..offset].ends_with(['e', 'E']);
    let sign = text.rmatch_indices(['+', '-']).find(is_between);
    let (real, imaginary) = sign.map_or(("0", text), |(offset, _)| text.split_at(offset));
    // Older NumPy writes `1+-2j`.
    let real = real.strip_suffix('+').unwrap_or(real).trim_end();
    Some((real, imaginary.replacen(' ', "", 1)))
}

/// The nearest value of `dtype`, and whether it is all that the text says. `0.1` is no `float32`,
/// but no digit of it is lost in one.
#[inline]
pub(super) fn typed(text: &str, dtype: DType) -> Option<(Number, bool)> {
    fit(text, number(text)?, dtype)
}

/// Like [`typed`], for a text that has been `parsed` already.
#[inline]
pub(super) fn fit(text: &str, parsed: Number, dtype: DType) -> Option<(Number, bool)> {
    let (cast, is_exact) = parsed.cast(dtype);
    Some(match (parsed, cast) {
        (Number::Real(wide), Number::Real(_) | Number::Complex(..)) => {
            let (narrow, is_faithful) = typed_real(text, wide, dtype.part().unwrap_or(dtype));
            // A whole number that is too long for any integer must be exact, like a shorter one.
            let is_rounded_whole = is_whole(text) && !has_same_digits(text, narrow);
            let number = Number::Real(narrow).cast(dtype).0;
            (number, is_faithful && !is_rounded_whole)
        }
        (Number::Complex(..), Number::Complex(..)) => {
            let (real, imaginary) = complex_parts(text)?;
            let (real, is_real_faithful) = typed(real, dtype.part()?)?;
            let (imaginary, is_imaginary_faithful) = typed(&imaginary, dtype.part()?)?;
            let number = Number::Complex(real.real(), imaginary.real());
            (number, is_real_faithful && is_imaginary_faithful)
        }
        // The `f64` between may be a whole number where the text is another, or none.
        (Number::Real(wide), _) if is_exact => (cast, has_same_digits(text, wide)),
        _ => (cast, is_exact),
    })
}

fn significant_digits(text: &str) -> impl Iterator<Item = u8> + Clone {
    let mantissa = text.bytes().take_while(|byte| !matches!(byte, b'e' | b'E'));
    mantissa
        .filter(u8::is_ascii_digit)
        .skip_while(|&digit| digit == b'0')
}

/// Whether `text` has just the digits of the whole number `whole`, zeros at either end aside.
fn has_same_digits(text: &str, whole: f64) -> bool {
    let exact = format!("{:.0}", whole.abs());
    let written = String::from_iter(significant_digits(text).map(char::from));
    exact.trim_end_matches('0') == written.trim_end_matches('0')
}

/// Like [`typed`], for a float. `wide` is the `f64` that is nearest to `text`.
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
        _ => nearest_float(wide, dtype),
    };
    if narrow.is_infinite() {
        return (Number::Real(wide).cast(dtype).0.real(), false);
    }
    let digits = significant_digits(text).take(40).count();
    let is_short =
        dtype == DType::Float32 && digits <= FLOAT32_DIGITS && (narrow as f32).is_normal();
    let prints_back = || Number::Real(narrow).to_text(dtype).parse() == Ok(wide);
    // Programs round a tie to even or away from zero. The next `f64` out shows the latter.
    let outward = f64::from_bits(narrow.to_bits() + 1);
    let rounds_back = |value| with_digits(value, digits) == Some(wide);
    let is_faithful =
        narrow == wide || is_short || prints_back() || rounds_back(narrow) || rounds_back(outward);
    (narrow, is_faithful)
}
