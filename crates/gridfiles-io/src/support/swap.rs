//! Byte-order kernels. Each is one portable loop, compiled a second time for AVX2.

use bytemuck::Pod;

/// Reverses every `unit` bytes of `bytes`, which turns numbers of that size to the other order.
pub fn swap_bytes(bytes: &mut [u8], unit: usize) {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has AVX2.
        return unsafe { swap_bytes_avx2(bytes, unit) };
    }
    swap_bytes_portable(bytes, unit);
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn swap_bytes_avx2(bytes: &mut [u8], unit: usize) {
    swap_bytes_portable(bytes, unit);
}

#[inline(always)]
fn swap_bytes_portable(bytes: &mut [u8], unit: usize) {
    macro_rules! swap_as {
        ($word:ty) => {
            for word in bytes.as_chunks_mut().0 {
                *word = <$word>::from_le_bytes(*word).to_be_bytes();
            }
        };
    }
    match unit {
        0 | 1 => {}
        2 => swap_as!(u16),
        4 => swap_as!(u32),
        8 => swap_as!(u64),
        _ => bytes.chunks_exact_mut(unit).for_each(<[u8]>::reverse),
    }
}

/// Swaps each of the `PARTS` equal parts of `value`; none if `PARTS` is 0.
#[inline(always)]
pub(crate) fn swap_value<T: Pod, const PARTS: usize>(mut value: T) -> T {
    let unit = size_of::<T>().checked_div(PARTS).unwrap_or(0);
    swap_bytes_portable(bytemuck::bytes_of_mut(&mut value), unit);
    value
}

/// Folds over the values in `bytes`, each swapped as by [`swap_value`].
#[inline]
pub(crate) fn fold_swapped<T: Pod, const PARTS: usize, B>(
    bytes: &[u8],
    start: B,
    step: impl FnMut(B, T) -> B,
) -> B {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has AVX2.
        return unsafe { fold_avx2::<T, PARTS, B>(bytes, start, step) };
    }
    fold_portable::<T, PARTS, B>(bytes, start, step)
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn fold_avx2<T: Pod, const PARTS: usize, B>(
    bytes: &[u8],
    start: B,
    step: impl FnMut(B, T) -> B,
) -> B {
    fold_portable::<T, PARTS, B>(bytes, start, step)
}

#[inline(always)]
fn fold_portable<T: Pod, const PARTS: usize, B>(
    bytes: &[u8],
    mut state: B,
    mut step: impl FnMut(B, T) -> B,
) -> B {
    for stored in bytes.chunks_exact(size_of::<T>()) {
        let value = swap_value::<T, PARTS>(bytemuck::pod_read_unaligned(stored));
        state = step(state, value);
    }
    state
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn kernels_equal_their_portable_twins(bytes in prop::collection::vec(any::<u8>(), 0..600), unit in 1..=16usize) {
            let mut chosen = bytes.clone();
            let mut portable = bytes.clone();
            let mut reversed = bytes.clone();
            swap_bytes(&mut chosen, unit);
            swap_bytes_portable(&mut portable, unit);
            reversed.chunks_exact_mut(unit).for_each(<[u8]>::reverse);
            prop_assert_eq!(&chosen, &portable);
            prop_assert_eq!(&chosen, &reversed);
            prop_assert_eq!(
                fold_swapped::<u32, 1, u32>(&bytes, 0, u32::wrapping_add),
                fold_portable::<u32, 1, u32>(&bytes, 0, u32::wrapping_add)
            );
        }
    }
}
