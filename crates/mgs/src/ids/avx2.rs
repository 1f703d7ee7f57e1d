//! The AVX2 kernels. Each does nothing on a processor without it.

use std::arch::x86_64::*;

use bytemuck::{cast, cast_slice, cast_slice_mut};

use super::id::Id;
use super::scan::Scan;
use super::shuffle::{LANE, shuffle_mask};
use crate::IdWidth;

/// A walk decodes in bursts, too short for the processor to fetch ahead by itself.
const PREFETCH_BYTES: usize = 4096;

/// Decodes the first ids of `out`, and returns how many.
pub(super) fn decode<I: Id>(bytes: &[u8], width: IdWidth, out: &mut [I]) -> usize {
    if width.get() > size_of::<I>() || !is_x86_feature_detected!("avx2") {
        return 0;
    }
    // SAFETY: the processor has AVX2.
    unsafe { shuffle_ids(bytes, width.get(), out) }
}

#[target_feature(enable = "avx2")]
fn shuffle_ids<I: Id>(bytes: &[u8], width: usize, out: &mut [I]) -> usize {
    let ids_per_lane = LANE / size_of::<I>();
    let mask = _mm256_broadcastsi128_si256(cast(shuffle_mask::<I>(width)));
    let stride = ids_per_lane * width;
    // The second lane's load reads past the ids that it decodes.
    let steps = (bytes.len() + stride).saturating_sub(LANE) / (2 * stride);
    let (vectors, _) = cast_slice_mut::<I, u8>(out).as_chunks_mut::<{ 2 * LANE }>();
    let steps = steps.min(vectors.len());
    for (step, vector) in vectors[..steps].iter_mut().enumerate() {
        // SAFETY: the later load ends at `(2 * step + 1) * stride + LANE`, which the choice of
        // `steps` keeps within `bytes`. Neither load needs alignment.
        let lanes = unsafe {
            let low = bytes.as_ptr().add(2 * step * stride);
            _mm_prefetch::<_MM_HINT_T1>(low.wrapping_add(PREFETCH_BYTES).cast());
            _mm256_loadu2_m128i(low.add(stride).cast(), low.cast())
        };
        *vector = cast(_mm256_shuffle_epi8(lanes, mask));
    }
    steps * 2 * ids_per_lane
}

#[inline]
pub(super) fn scan<I: Id>(ids: &[I; 64], largest: u64) -> Option<Scan> {
    // SAFETY: the processor has AVX2.
    is_x86_feature_detected!("avx2").then(|| unsafe { compare_ids(ids, largest.min(I::LARGEST)) })
}

#[target_feature(enable = "avx2")]
fn compare_ids<I: Id>(ids: &[I; 64], largest: u64) -> Scan {
    let zero = _mm256_setzero_si256();
    let mut zeros = 0;
    let mut too_large = zero;
    let (vectors, _) = cast_slice::<I, u8>(ids).as_chunks::<{ 2 * LANE }>();
    // The comparisons are signed, so both sides have their top bit flipped.
    for (index, &vector) in vectors.iter().enumerate() {
        let vector: __m256i = cast(vector);
        let (is_zero, is_above) = if size_of::<I>() == 4 {
            let flip = _mm256_set1_epi32(i32::MIN);
            let largest = _mm256_set1_epi32(largest as i32 ^ i32::MIN);
            let is_zero = _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpeq_epi32(vector, zero)));
            let is_above = _mm256_cmpgt_epi32(_mm256_xor_si256(vector, flip), largest);
            (is_zero, is_above)
        } else {
            let flip = _mm256_set1_epi64x(i64::MIN);
            let largest = _mm256_set1_epi64x(largest as i64 ^ i64::MIN);
            let is_zero = _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(vector, zero)));
            let is_above = _mm256_cmpgt_epi64(_mm256_xor_si256(vector, flip), largest);
            (is_zero, is_above)
        };
        zeros |= (is_zero as u64) << (index * 2 * LANE / size_of::<I>());
        too_large = _mm256_or_si256(too_large, is_above);
    }
    Scan {
        zeros,
        has_too_large: _mm256_movemask_epi8(too_large) != 0,
    }
}
