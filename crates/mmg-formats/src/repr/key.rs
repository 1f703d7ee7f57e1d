//! Sparse keys, which may be stored in any element type, floats included.

use crate::ElementType;
use crate::element::read;

/// 2^64: the first whole float that does not fit a `u64`.
const KEY_END: f64 = 18_446_744_073_709_551_616.0;

/// The key that `bytes` start with; or the float there, if it is not exactly a `u64`.
#[inline]
pub(super) fn decode(key_type: ElementType, bytes: &[u8]) -> Result<u64, f64> {
    let whole = |float: f64| {
        if (0.0..KEY_END).contains(&float) && float as u64 as f64 == float {
            Ok(float as u64)
        } else {
            Err(float)
        }
    };
    match key_type {
        ElementType::U8 => Ok(read::<u8>(bytes).into()),
        ElementType::U16 => Ok(read::<u16>(bytes).into()),
        ElementType::U32 => Ok(read::<u32>(bytes).into()),
        ElementType::U64 => Ok(read(bytes)),
        ElementType::F32 => whole(read::<f32>(bytes).into()),
        ElementType::F64 => whole(read(bytes)),
    }
}

/// The stored form of `key` in the first bytes of the result, if the type holds it exactly.
#[inline]
pub(super) fn encode(key_type: ElementType, key: u64) -> Option<[u8; 8]> {
    let bits = match key_type {
        ElementType::F32 => u64::from((key as f32).to_bits()),
        ElementType::F64 => (key as f64).to_bits(),
        _ => key,
    };
    let mut bytes = bits.to_le_bytes();
    bytes[key_type.size() as usize..].fill(0);
    (decode(key_type, &bytes) == Ok(key)).then_some(bytes)
}

/// The smallest key that `keys` hold twice.
pub(super) fn find_repeat(mut keys: Vec<u64>) -> Option<u64> {
    keys.sort_unstable();
    keys.windows(2)
        .find(|pair| pair[0] == pair[1])
        .map(|pair| pair[0])
}
