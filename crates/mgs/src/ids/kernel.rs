//! The loops that every plain id passes through: a vector kernel for the bulk where the
//! processor has one, and a portable one for the rest.

#[cfg(target_arch = "x86_64")]
use super::avx2 as vector;
use super::id::Id;
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
use super::neon as vector;
use super::scan::Scan;
use crate::IdWidth;

#[cfg(not(all(
    any(target_arch = "x86_64", target_arch = "aarch64"),
    target_endian = "little"
)))]
mod vector {
    use super::{Id, IdWidth};

    pub(super) fn decode<I: Id>(_: &[u8], _: IdWidth, _: &mut [I]) -> usize {
        0
    }

    pub(super) fn scan<I: Id>(_: &[I; 64], _: u64) -> Option<super::Scan> {
        None
    }
}

/// The id that `bytes` start with.
#[inline]
pub(crate) fn first(bytes: &[u8], width: IdWidth) -> u64 {
    match bytes.first_chunk() {
        Some(&word) => u64::from_be_bytes(word) >> (u64::BITS as usize - 8 * width.get()),
        None => bytes[..width.get()]
            .iter()
            .fold(0, |id, &byte| id << 8 | u64::from(byte)),
    }
}

/// Fills `out` from `bytes`, which hold at least as many ids.
pub(crate) fn decode<I: Id>(bytes: &[u8], width: IdWidth, out: &mut [I]) {
    let done = vector::decode(bytes, width, out);
    decode_portable(&bytes[done * width.get()..], width, &mut out[done..]);
}

fn decode_portable<I: Id>(bytes: &[u8], width: IdWidth, out: &mut [I]) {
    for (index, id) in out.iter_mut().enumerate() {
        *id = I::narrow(first(&bytes[index * width.get()..], width));
    }
}

#[inline]
pub(crate) fn scan<I: Id>(ids: &[I], largest: u64) -> Scan {
    if let Ok(full) = ids.try_into()
        && let Some(scan) = vector::scan(full, largest)
    {
        return scan;
    }
    scan_portable(ids, largest)
}

fn scan_portable<I: Id>(ids: &[I], largest: u64) -> Scan {
    let mut scan = Scan::default();
    for (index, &id) in ids.iter().enumerate() {
        scan.zeros |= u64::from(id.into() == 0) << index;
        scan.has_too_large |= id.into() > largest;
    }
    scan
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn twins_agree<I: Id>(bytes: &[u8], width: IdWidth, largest: u64) {
        let len = bytes.len() / width.get();
        let bytes = &bytes[bytes.len() - len * width.get()..];
        let mut chosen = vec![I::zeroed(); len];
        let mut portable = vec![I::zeroed(); len];
        decode(bytes, width, &mut chosen);
        decode_portable(bytes, width, &mut portable);
        assert_eq!(chosen, portable);
        for ids in chosen.chunks(64) {
            let highest = ids.iter().map(|&id| id.into()).max().unwrap_or(0);
            for largest in [largest, highest, highest.saturating_sub(1)] {
                assert_eq!(scan(ids, largest), scan_portable(ids, largest));
            }
        }
    }

    /// Otherwise the test below would compare the portable kernels with themselves.
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    #[test]
    fn neon_is_chosen() {
        assert_eq!(
            vector::decode(&[1; 48], IdWidth::ALL[2], &mut [0u32; 16]),
            12
        );
        assert!(vector::scan(&[1u32; 64], 1).is_some());
    }

    proptest! {
        #[test]
        fn kernels_equal_their_portable_twins(
            bytes in prop::collection::vec(prop_oneof![2 => Just(0), 1 => any::<u8>()], 0..1200),
            width in prop::sample::select(&IdWidth::ALL[..]),
            largest in any::<u64>(),
        ) {
            twins_agree::<u32>(&bytes, width, largest);
            twins_agree::<u64>(&bytes, width, largest);
        }
    }
}
