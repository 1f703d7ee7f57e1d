//! Integers as floats, where that changes nothing.

/// The integer of this sign and magnitude as an `f64`, if that holds it exactly.
#[inline]
pub fn exact_f64(is_negative: bool, magnitude: u128) -> Option<f64> {
    let unused = magnitude.leading_zeros() + magnitude.trailing_zeros();
    if u128::BITS.saturating_sub(unused) > f64::MANTISSA_DIGITS {
        return None;
    }
    // The conversion from 64 bits is many times faster.
    let real = match u64::try_from(magnitude) {
        Ok(narrow) => narrow as f64,
        Err(_) => magnitude as f64,
    };
    Some(if is_negative { -real } else { real })
}
