//! Encodes one value as the bits of an element type.
//!
//! Each kind has a function that returns the bits, or the reason why the type cannot hold the
//! value. Nothing is appended until that has succeeded.

use super::ffp;
use crate::bits::BitWriter;
use crate::{ElementKind, ElementType, Error, Value};

const OUT_OF_RANGE: &str = "it is out of range";
const OTHER_KIND: &str = "it is another kind of value";
/// The sign and exponent bits, which a truncated float cannot do without.
const SINGLE_HEAD: u32 = 9;
const DOUBLE_HEAD: u32 = 12;

/// Appends `value`, or nothing if its type cannot hold it.
pub(crate) fn encode(
    element_type: ElementType,
    value: &Value,
    out: &mut BitWriter,
) -> Result<(), Error> {
    try_encode(element_type, value, out).map_err(|cause| Error::Unfit {
        element_type,
        value: value.to_string(),
        cause,
    })
}

fn try_encode(
    element_type: ElementType,
    value: &Value,
    out: &mut BitWriter,
) -> Result<(), &'static str> {
    let bits = u32::from(element_type.bits());
    match element_type.kind() {
        ElementKind::Text0 | ElementKind::CText | ElementKind::FText => {
            out.put_bytes(&text(element_type, value)?, element_type.bits());
        }
        ElementKind::NibbleBcd | ElementKind::CharacterBcd => {
            out.put_bytes(&bcd(element_type, value)?, element_type.bits());
        }
        ElementKind::Raw => out.put_bytes(raw(bits, value)?, element_type.bits()),
        ElementKind::Unsigned => out.put(integer(value, bits, 0)?, bits),
        ElementKind::Signed => {
            let lowest = -(1 << (bits - 1));
            out.put(integer(value, bits, lowest)?, bits);
        }
        ElementKind::Ffp => {
            let word = ffp::encode(single(value)?)?;
            out.put(u64::from(word) << 32, bits);
        }
        ElementKind::Single => {
            let number = single(value)?;
            let word = u64::from(number.to_bits()) << 32;
            out.put(truncated(word, number.is_nan(), bits, SINGLE_HEAD)?, bits);
        }
        ElementKind::Double => {
            let number = double(value)?;
            let word = number.to_bits();
            out.put(truncated(word, number.is_nan(), bits, DOUBLE_HEAD)?, bits);
        }
    }
    Ok(())
}

fn whole(value: &Value) -> Result<i128, &'static str> {
    match *value {
        Value::Unsigned(number) => Ok(number.into()),
        Value::Signed(number) => Ok(number.into()),
        _ => Err(OTHER_KIND),
    }
}

fn integer(value: &Value, bits: u32, lowest: i128) -> Result<u64, &'static str> {
    let number = whole(value)?;
    let range = lowest..lowest + (1 << bits);
    if !range.contains(&number) {
        return Err(OUT_OF_RANGE);
    }
    Ok((number as u64) << (64 - bits))
}

fn double(value: &Value) -> Result<f64, &'static str> {
    match *value {
        Value::Single(number) => Ok(number.into()),
        Value::Double(number) => Ok(number),
        _ => Err(OTHER_KIND),
    }
}

fn single(value: &Value) -> Result<f32, &'static str> {
    if let Value::Single(number) = *value {
        return Ok(number);
    }
    let wide = double(value)?;
    let narrow = wide as f32;
    let is_in_range =
        narrow.is_infinite() == wide.is_infinite() && (narrow == 0.0) == (wide == 0.0);
    if !is_in_range {
        return Err(OUT_OF_RANGE);
    }
    Ok(narrow)
}

/// Dropping low bits of the mantissa is what a truncated type is for; more would change the number.
fn truncated(word: u64, is_nan: bool, bits: u32, head: u32) -> Result<u64, &'static str> {
    let kept = word & !u64::MAX.unbounded_shr(bits);
    let changes_head = (kept ^ word) >> (64 - head) != 0;
    let becomes_zero = kept << 1 == 0 && word << 1 != 0;
    if changes_head || becomes_zero {
        return Err(OUT_OF_RANGE);
    }
    if is_nan && kept << head == 0 {
        return Err("without its low bits it would be infinity");
    }
    Ok(kept)
}

fn text(element_type: ElementType, value: &Value) -> Result<Vec<u8>, &'static str> {
    let Value::Text(text) = value else {
        return Err(OTHER_KIND);
    };
    let bytes: Result<Vec<u8>, _> = text.chars().map(u8::try_from).collect();
    let mut bytes = bytes.map_err(|_| "it has a character outside ISO 8859-1")?;
    let too_long = "it is too long";
    match element_type.kind() {
        ElementKind::Text0 if bytes.contains(&0) => return Err("it has a NUL"),
        ElementKind::FText if bytes.ends_with(b" ") => {
            return Err("its trailing spaces would be lost");
        }
        ElementKind::CText => bytes.insert(0, bytes.len().try_into().map_err(|_| too_long)?),
        _ => {}
    }
    let slot = usize::from(element_type.bits() / 8);
    if bytes.len() > slot {
        return Err(too_long);
    }
    let padding = match element_type.kind() {
        ElementKind::FText => b' ',
        _ => 0,
    };
    bytes.resize(slot, padding);
    Ok(bytes)
}

fn bcd(element_type: ElementType, value: &Value) -> Result<Vec<u8>, &'static str> {
    let digits = if let Value::Digits(digits) = value {
        digits.clone()
    } else {
        whole(value)?.to_string()
    };
    let width = element_type.digits() as usize;
    let padded = format!("{:0>width$}", digits.trim_start_matches('0')).into_bytes();
    if padded.len() > width || !padded.iter().all(u8::is_ascii_digit) {
        return Err(OUT_OF_RANGE);
    }
    let nibbles = |pair: &[u8]| pair[0] << 4 | pair.get(1).map_or(0, |digit| digit & 0xF);
    Ok(if element_type.kind() == ElementKind::NibbleBcd {
        padded.chunks(2).map(nibbles).collect()
    } else {
        padded
    })
}

fn raw(bits: u32, value: &Value) -> Result<&[u8], &'static str> {
    let Value::Raw(bytes) = value else {
        return Err(OTHER_KIND);
    };
    let padding = bits.next_multiple_of(8) - bits;
    let fits = bytes.len() == bits.div_ceil(8) as usize
        && bytes[bytes.len() - 1].trailing_zeros() >= padding;
    if !fits {
        return Err("it has another number of bits");
    }
    Ok(bytes)
}
