//! Motorola fast floating point: 24 bits of mantissa `m`, a sign and 7 bits of exponent `e`, for
//! `m / 2^24 * 2^(e - 64)`. Every such number is exactly an `f32`.

const SIGN: u32 = 0x80;
const EXPONENT: u32 = 0x7F;
/// What an `f32`'s exponent field is above FFP's, for the same number.
const BIAS_DIFFERENCE: u32 = 62;

#[inline]
pub(crate) fn decode(bits: u32) -> f32 {
    let scale = f32::from_bits(((bits & EXPONENT) + BIAS_DIFFERENCE - 23) << 23);
    let magnitude = (bits >> 8) as f32 * scale;
    if bits & SIGN == 0 {
        magnitude
    } else {
        -magnitude
    }
}

pub(crate) fn encode(value: f32) -> Result<u32, &'static str> {
    if value == 0.0 {
        return Ok(0);
    }
    if !value.is_finite() {
        return Err("FFP has no NaN or infinity");
    }
    let bits = value.abs().to_bits();
    let exponent = (bits >> 23)
        .checked_sub(BIAS_DIFFERENCE)
        .filter(|&exponent| exponent <= EXPONENT)
        .ok_or("it is out of range")?;
    let sign = if value < 0.0 { SIGN } else { 0 };
    Ok(1 << 31 | bits << 8 | sign | exponent)
}
