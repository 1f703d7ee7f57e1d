//! The NEON kernels. Each does nothing on a processor without it.

use std::arch::aarch64::*;
use std::arch::is_aarch64_feature_detected;

use bytemuck::{cast, cast_slice, cast_slice_mut, pod_read_unaligned};

use super::id::Id;
use super::scan::Scan;
use super::shuffle::{LANE, shuffle_mask};
use crate::IdWidth;

/// Decodes the first ids of `out`, and returns how many.
pub(super) fn decode<I: Id>(bytes: &[u8], width: IdWidth, out: &mut [I]) -> usize {
    if width.get() > size_of::<I>() || !is_aarch64_feature_detected!("neon") {
        return 0;
    }
    // SAFETY: the processor has NEON.
    unsafe { shuffle_ids(bytes, width.get(), out) }
}

#[target_feature(enable = "neon")]
fn shuffle_ids<I: Id>(bytes: &[u8], width: usize, out: &mut [I]) -> usize {
    let ids_per_lane = LANE / size_of::<I>();
    let mask: uint8x16_t = cast(shuffle_mask::<I>(width));
    // A load reads past the ids that it decodes, so the last few are left.
    let loads = bytes.windows(LANE).step_by(ids_per_lane * width);
    let (vectors, _) = cast_slice_mut::<I, u8>(out).as_chunks_mut::<LANE>();
    let steps = loads.len().min(vectors.len());
    for (vector, lane) in vectors.iter_mut().zip(loads) {
        *vector = cast(vqtbl1q_u8(pod_read_unaligned(lane), mask));
    }
    steps * ids_per_lane
}

#[inline]
pub(super) fn scan<I: Id>(ids: &[I; 64], largest: u64) -> Option<Scan> {
    if !is_aarch64_feature_detected!("neon") {
        return None;
    }
    // SAFETY: the processor has NEON.
    Some(unsafe { compare_ids(ids, largest.min(I::LARGEST)) })
}

#[target_feature(enable = "neon")]
fn compare_ids<I: Id>(ids: &[I; 64], largest: u64) -> Scan {
    let mut zeros = 0;
    let mut too_large = vdupq_n_u32(0);
    let (vectors, _) = cast_slice::<I, u8>(ids).as_chunks::<LANE>();
    // NEON cannot gather a bit from each id, so each gets a weight, and the weights are added up.
    for (index, &vector) in vectors.iter().enumerate() {
        let (is_zero, is_above) = if size_of::<I>() == 4 {
            let weights = vandq_u32(vceqzq_u32(cast(vector)), cast([1u32, 2, 4, 8]));
            let is_above = vcgtq_u32(cast(vector), vdupq_n_u32(largest as u32));
            (u64::from(vaddvq_u32(weights)), is_above)
        } else {
            let weights = vandq_u64(vceqzq_u64(cast(vector)), cast([1u64, 2]));
            let is_above = vcgtq_u64(cast(vector), vdupq_n_u64(largest));
            (vaddvq_u64(weights), cast(is_above))
        };
        zeros |= is_zero << (index * LANE / size_of::<I>());
        too_large = vorrq_u32(too_large, is_above);
    }
    Scan {
        zeros,
        has_too_large: vmaxvq_u32(too_large) != 0,
    }
}
