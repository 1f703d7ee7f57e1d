//! Numbers as the shortest text that reads back the same.

use super::{DType, Number};

impl Number {
    /// Appends this value of `dtype`. A complex number is written as Python reads it: `1.0-2.5j`.
    #[inline]
    pub(in crate::convert) fn print(self, dtype: DType, out: &mut String) {
        let mut digits = itoa::Buffer::new();
        match self {
            Self::Integer(value) => match i64::try_from(value) {
                Ok(narrow) => out.push_str(digits.format(narrow)),
                Err(_) => out.push_str(digits.format(value)),
            },
            Self::Huge(value) => out.push_str(digits.format(value)),
            Self::Real(real) => print_real(real, dtype, out),
            Self::Complex(real, imaginary) => {
                let part = dtype.part().unwrap_or(dtype);
                print_real(real, part, out);
                if imaginary.is_nan() || imaginary.is_sign_positive() {
                    out.push('+');
                }
                print_real(imaginary, part, out);
                out.push('j');
            }
        }
    }

    pub(in crate::convert) fn to_text(self, dtype: DType) -> String {
        let mut text = String::new();
        self.print(dtype, &mut text);
        text
    }
}

fn print_real(real: f64, dtype: DType, out: &mut String) {
    let mut buffer = ryu::Buffer::new();
    out.push_str(match dtype {
        DType::Float32 => buffer.format(real as f32),
        DType::Float16 | DType::BFloat16 if real.is_finite() => {
            let reads_back = |&short: &f64| Number::Real(short).cast(dtype).0 == Number::Real(real);
            buffer.format(
                (1..=5)
                    .filter_map(|digits| with_digits(real, digits))
                    .find(reads_back)
                    .unwrap_or(real),
            )
        }
        _ => buffer.format(real),
    });
}

/// `real`, rounded to so many significant digits.
pub(super) fn with_digits(real: f64, digits: usize) -> Option<f64> {
    format!("{real:.*e}", digits.saturating_sub(1)).parse().ok()
}

pub(in crate::convert) fn hexadecimal(bytes: &[u8]) -> String {
    iff_mtrx::Value::Raw(bytes.to_vec()).to_string()
}
