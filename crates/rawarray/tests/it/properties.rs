use std::fmt::Debug;

use proptest::prelude::*;
use proptest::sample::select;
use rawarray::Codec::{Bits, Leb128, Lz4, Plain};
use rawarray::{Array, ByteOrder, Codec, Element, Error, Header, Writer};

use crate::{file, shifted};

fn reads_back<T: Element + PartialEq + Debug>(values: &[T], codec: Codec, step: usize) {
    for order in [ByteOrder::Little, ByteOrder::Big] {
        let header = Header::of::<T>(&[values.len() as u64]).with_byte_order(order);
        let mut writer = Writer::new(Vec::new(), &header.with_codec(codec)).unwrap();
        for part in values.chunks(step) {
            writer.write(part).unwrap();
        }
        let bytes = writer.finish_with_metadata(b"note").unwrap();
        for shift in 0..size_of::<T>() {
            let bytes = shifted(&bytes, shift);
            let array = Array::parse(&bytes[shift..]).unwrap();
            assert_eq!(array.to_vec::<T>().unwrap(), values);
            assert_eq!(array.metadata(), b"note");
        }
    }
}

proptest! {
    #[test]
    fn integers_read_back_at_every_alignment(
        narrow: Vec<i16>,
        middle: Vec<u64>,
        wide: Vec<i128>,
        codec in select(&[Plain, Lz4, Leb128]),
        step in 1..50usize,
    ) {
        reads_back(&narrow, codec, step);
        reads_back(&middle, codec, step);
        reads_back(&wide, codec, step);
    }

    #[test]
    fn floats_read_back_at_every_alignment(values: Vec<f64>, codec in select(&[Plain, Lz4])) {
        reads_back(&values, codec, 9);
    }

    #[test]
    fn booleans_read_back(
        values in prop::collection::vec(any::<bool>(), 0..400),
        codec in select(&[Plain, Lz4, Leb128, Bits]),
        step in 1..100usize,
    ) {
        reads_back(&values, codec, step);
    }

    #[test]
    fn validate_agrees_with_decoding(data: Vec<u8>, count in 0..30u64, is_lz4: bool) {
        let size = if is_lz4 { data.len() as u64 } else { count * 2 };
        let bytes = file([2, 1, 2, size], &[count], &data);
        let outcome = |read: fn(Array) -> Result<(), Error>| {
            Array::parse(&bytes).and_then(read).map_err(|error| error.to_string())
        };
        prop_assert_eq!(
            outcome(|array| array.validate()),
            outcome(|array| array.to_vec::<i16>().map(drop))
        );
    }
}
