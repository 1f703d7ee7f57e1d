//! The byte shuffle that decodes ids, which AVX2 and NEON spell alike.

/// The bytes that one shuffle chooses from.
pub(super) const LANE: usize = 16;
/// In a mask, this index gives a zero byte.
const ZERO: u8 = 0x80;

/// For each byte of a lane of little-endian `I`s, the index of its byte among big-endian ids.
pub(super) fn shuffle_mask<I>(width: usize) -> [u8; LANE] {
    std::array::from_fn(|index| {
        let id = index / size_of::<I>();
        let byte = index % size_of::<I>();
        if byte < width {
            (id * width + width - 1 - byte) as u8
        } else {
            ZERO
        }
    })
}
