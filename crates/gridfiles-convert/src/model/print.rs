//! Numbers as the shortest text that reads back the same.

use super::{DType, Number};

/// A `float16` is told from its neighbours by at most so many digits.
const HALF_DIGITS: usize = 5;

impl Number {
    /// Appends this value of `dtype`. A complex number is written as Python reads it: `1.0-2.5j`.
    #[inline]
    pub(crate) fn print(self, dtype: DType, out: &mut Vec<u8>) {
        match self {
            // Numbers of 128 bits are much slower to print.
            Self::Integer(value) => match i64::try_from(value) {
                Ok(narrow) => print_whole(narrow, out),
                Err(_) => print_whole(value, out),
            },
            Self::Huge(value) => print_whole(value, out),
            Self::Real(real) => print_real(real, dtype, out),
            Self::Complex(real, imaginary) => {
                let part = dtype.part().unwrap_or(dtype);
                print_real(real, part, out);
                if imaginary.is_nan() || imaginary.is_sign_positive() {
                    out.push(b'+');
                }
                print_real(imaginary, part, out);
                out.push(b'j');
            }
        }
    }

    pub(crate) fn to_text(self, dtype: DType) -> String {
        let mut text = Vec::new();
        self.print(dtype, &mut text);
        String::from_utf8(text).unwrap_or_default()
    }
}

#[inline]
pub(crate) fn print_whole(value: impl itoa::Integer, out: &mut Vec<u8>) {
    out.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
}

#[inline]
fn print_real(real: f64, dtype: DType, out: &mut Vec<u8>) {
    let mut buffer = zmij::Buffer::new();
    let text = match dtype {
        DType::Float32 => buffer.format(real as f32),
        DType::Float16 | DType::BFloat16 if real.is_finite() => {
            buffer.format(shortest_half(real, dtype))
        }
        _ => buffer.format(real),
    };
    out.extend_from_slice(text.as_bytes());
}

/// Prints two numbers that differ. The shortest form of 0.1 is the same in every type of float, so
/// such numbers get more digits.
pub(crate) fn to_distinct_texts(values: [(Number, DType); 2]) -> [String; 2] {
    let texts = values.map(|(number, dtype)| number.to_text(dtype));
    if texts[0] != texts[1] {
        return texts;
    }
    values.map(|(number, _)| match number {
        Number::Complex(..) => number.to_text(DType::Complex128),
        _ => number.to_text(DType::Float64),
    })
}

/// The decimal with the fewest digits that rounds to `real` in the 16-bit `dtype`.
fn shortest_half(real: f64, dtype: DType) -> f64 {
    let reads_back = |short: &f64| super::nearest_float(*short, dtype) == real;
    for digits in 1..=HALF_DIGITS {
        // Above a power of two the floats are twice as far apart as below it, so the next decimal
        // up can read back where the nearest does not.
        let candidates = [with_digits(real, digits), next_with_digits(real, digits)];
        if let Some(short) = candidates.into_iter().flatten().find(reads_back) {
            return short;
        }
    }
    real
}

/// `real`, rounded to so many significant digits.
pub(crate) fn with_digits(real: f64, digits: usize) -> Option<f64> {
    format!("{real:.*e}", digits.saturating_sub(1)).parse().ok()
}

/// The decimal that follows [`with_digits`]' result, away from zero.
fn next_with_digits(real: f64, digits: usize) -> Option<f64> {
    let text = format!("{:.*e}", digits - 1, real.abs());
    let (mantissa, exponent) = text.split_once('e')?;
    let mantissa = mantissa.replace('.', "").parse::<u32>().ok()? + 1;
    let exponent = exponent.parse::<i32>().ok()? - (digits as i32 - 1);
    let next: f64 = format!("{mantissa}e{exponent}").parse().ok()?;
    Some(next.copysign(real))
}

pub(crate) fn hexadecimal(bytes: &[u8]) -> String {
    let digits: String = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
    format!("0x{digits}")
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case(
        Number::Integer(i128::MIN),
        DType::Int128,
        "-170141183460469231731687303715884105728"
    )]
    #[case(Number::Real(0.1), DType::Float64, "0.1")]
    #[case(Number::Real(0.1f32.into()), DType::Float32, "0.1")]
    #[case(Number::Real(3.0), DType::Float64, "3.0")]
    #[case(Number::Real(1e300), DType::Float64, "1e+300")]
    #[case(Number::Real(-2.5e-7), DType::Float64, "-2.5e-7")]
    #[case(Number::Complex(1.0, -2.5), DType::Complex64, "1.0-2.5j")]
    fn a_number_has_its_shortest_text(
        #[case] number: Number,
        #[case] dtype: DType,
        #[case] text: &str,
    ) {
        assert_eq!(number.to_text(dtype), text);
    }
}
