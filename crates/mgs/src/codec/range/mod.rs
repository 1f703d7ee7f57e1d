//! The range coder of version 3.3. `docs/mgs-range.md` describes it.
//!
//! The arithmetic is that of LZMA. `model` has the counts, which the encoder and the decoder both
//! learn from the symbols so far. A stream holds either bits or numbers.

mod decode;
mod encode;
mod model;
mod price;

pub(crate) use decode::{BitDecoder, Flaw, NumberDecoder};
pub(crate) use encode::{BitEncoder, NumberEncoder};
pub(crate) use model::Context;
pub(crate) use price::{BitPrices, NumberPrices};

/// Below this, the range gains a byte.
const LEAST_RANGE: u32 = 1 << 24;
const START_BYTES: usize = 5;
/// A stream without symbols.
pub(crate) const EMPTY_STREAM: [u8; START_BYTES] = [0; START_BYTES];

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use rstest::rstest;

    use super::*;

    fn encode(numbers: &[u64]) -> Vec<u8> {
        let mut encoder = NumberEncoder::default();
        for &number in numbers {
            encoder.write(number);
        }
        encoder.finish()
    }

    #[rstest]
    #[case(&[], &[0; 5])]
    #[case(&[1], &[0x00, 0x01, 0xB4, 0xE8, 0x1B])]
    #[case(&[100], &[0x00, 0x3A, 0xFC, 0x96, 0x24, 0xA0])]
    fn numbers_have_the_described_bytes(#[case] numbers: &[u64], #[case] bytes: &[u8]) {
        assert_eq!(encode(numbers), bytes);
    }

    #[test]
    fn bits_have_the_described_bytes() {
        let mut encoder = BitEncoder::default();
        for bit in [true, true, false] {
            encoder.write(bit);
        }
        let bytes = encoder.finish();
        assert_eq!(bytes, [0x00, 0x84, 0xEC, 0x4E, 0xC3]);
        let mut decoder = BitDecoder::new(&bytes);
        assert_eq!([(); 3].map(|()| decoder.read()), [true, true, false]);
        decoder.finish();
        assert_eq!(decoder.flaw(), None);
    }

    proptest! {
        #[test]
        fn numbers_of_any_length_read_back(
            numbers in prop::collection::vec((any::<u64>(), 0..64).prop_map(|(bits, shift)| bits >> shift), 0..200),
        ) {
            let bytes = encode(&numbers);
            let mut decoder = NumberDecoder::new(&bytes);
            for &number in &numbers {
                prop_assert_eq!(decoder.read(), number);
            }
            decoder.finish();
            prop_assert_eq!(decoder.flaw(), None);
        }
    }
}
