//! Casts a block of primitive numbers without looking at each one on its own.
//!
//! Every such number goes through an `f64`. That covers the usual case, in which no value changes.
//! Any other block is left to the general way, which can say what changes.

use crate::model::{DType, to_native, visit_native, with_type};

/// An `f64` holds every whole number below this.
const EXACT_END: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

#[derive(Default)]
pub(super) struct ExactCast {
    reals: Vec<f64>,
}

impl ExactCast {
    /// Appends the cast elements and returns true, or appends nothing and returns false. With
    /// `may_round`, a float may become the nearest of a narrower type, but not an infinity.
    #[allow(clippy::unnecessary_cast, reason = "it is needed for the other types")]
    pub(super) fn append(
        &mut self,
        block: &[u8],
        [from, to]: [DType; 2],
        may_round: bool,
        out: &mut Vec<u8>,
    ) -> bool {
        let reals = &mut self.reals;
        reals.clear();
        let is_primitive = with_type!(from, T in primitives => {
            reals.extend(to_native::<T>(block).iter().map(|&value| value as f64));
        });
        let has_integers = from.is_integer() || to.is_integer();
        let are_small = || {
            reals
                .iter()
                .fold(true, |so_far, real| so_far & (real.abs() < EXACT_END))
        };
        if is_primitive.is_none() || (has_integers && !are_small()) {
            return false;
        }
        if to.part().is_some() {
            *reals = reals.iter().flat_map(|&real| [real, 0.0]).collect();
        }
        let is_appended = with_type!(to.part().unwrap_or(to), T in primitives => {
            let mut cast: Vec<T> = reals.iter().map(|&real| real as T).collect();
            let pairs = cast.iter().zip(&*reals);
            let is_exact = pairs.fold(true, |so_far, (&cast, real)| {
                so_far & ((cast as f64).to_bits() == real.to_bits())
            });
            let are_finite = || cast.iter().all(|&cast| !(cast as f64).is_infinite());
            let is_fitting = is_exact || (may_round && !to.is_integer() && are_finite());
            let append = &mut |bytes: &[u8]| {
                out.extend_from_slice(bytes);
                Ok(())
            };
            is_fitting && visit_native(&mut cast, append).is_ok()
        });
        is_appended == Some(true)
    }
}
