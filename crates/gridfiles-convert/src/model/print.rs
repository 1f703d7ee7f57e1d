//! Numbers as the shortest text that reads back the same, and text without its control characters.

use super::{DType, Number};

/// A `float16` is told from its neighbours by at most so many digits.
const HALF_DIGITS: usize = 5;

impl Number {
    /// Appends this value of `dtype`. A complex number is written as Python reads it: `1.0-2.5j`.
    #[inline]
    pub(crate) fn print(self, dtype: DType, out: &mut Vec<u8>) {
        match self {
            Self::Integer(value) => {
                if value < 0 {
                    out.push(b'-');
                }
                print_size(value.unsigned_abs(), out);
            }
            Self::Huge(value) => print_size(value, out),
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
fn print_size(value: u128, out: &mut Vec<u8>) {
    match u64::try_from(value) {
        Ok(narrow) => print_whole(narrow, out),
        Err(_) => print_long(value, out),
    }
}

/// Up to eight digits are worked out side by side in one word, which is appended whole and then cut
/// to its length. That is three times as fast as a copy whose length varies.
#[inline(always)]
pub(crate) fn print_whole(value: u64, out: &mut Vec<u8>) {
    if value >= 100_000_000 {
        return print_long(value, out);
    }
    // Each step halves the lanes. The multiplications and shifts divide by 100 and by 10.
    let fours = (value / 10_000) | ((value % 10_000) << 32);
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007F_0000_007F;
    let pairs = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((pairs * 103) >> 10) & 0x000F_000F_000F_000F;
    let digits = tens | ((pairs - 10 * tens) << 8);
    let zeros = (digits | 1 << 56).trailing_zeros() as usize / 8;
    let text = (digits | u64::from_le_bytes([b'0'; 8])) >> (8 * zeros);
    out.extend_from_slice(&text.to_le_bytes());
    out.truncate(out.len() - zeros);
}

#[inline(never)]
fn print_long(value: impl itoa::Integer, out: &mut Vec<u8>) {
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
    // Only large numbers have a positive exponent, which we write without its sign.
    if real.abs() < 1e12 {
        out.extend_from_slice(text.as_bytes());
    } else {
        out.extend(text.bytes().filter(|&byte| byte != b'+'));
    }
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
    let reads_back = |short: &f64| Number::Real(*short).cast(dtype).0 == Number::Real(real);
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

/// Writes the characters that `is_escaped` picks as `\uXXXX`, which JSON reads as the same text.
pub(crate) fn escape_where(text: &str, is_escaped: impl Fn(char) -> bool) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        if is_escaped(character) {
            escaped.push_str(&format!("\\u{:04x}", u32::from(character)));
        } else {
            escaped.push(character);
        }
    }
    escaped
}

/// Makes `text` safe for a terminal. It escapes the control characters except those in `kept`, and
/// the invisible characters that reorder or break a line.
pub fn escape_controls(text: &str, kept: &[char]) -> String {
    escape_where(text, |character| {
        let moves_text = matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
        (character.is_control() || moves_text) && !kept.contains(&character)
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(20_000))]

        #[test]
        fn whole_numbers_are_spelled_as_the_standard_library_does(bits: i128, shift in 0..128) {
            let value = bits >> shift;
            prop_assert_eq!(Number::Integer(value).to_text(DType::Int128), value.to_string());
        }

        #[test]
        fn floats_are_spelled_as_they_were_released(bits: u64, digits in 0..1000, power in -25..25) {
            let mut ryu = ryu::Buffer::new();
            for double in [f64::from_bits(bits), f64::from(digits) * 10f64.powi(power)] {
                prop_assert_eq!(Number::Real(double).to_text(DType::Float64), ryu.format(double));
                let single = double as f32;
                let text = Number::Real(single.into()).to_text(DType::Float32);
                prop_assert_eq!(text, ryu.format(single));
            }
        }
    }
}
