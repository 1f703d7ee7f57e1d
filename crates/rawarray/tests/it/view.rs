use std::borrow::Cow;

use rawarray::{Array, ByteOrder, Codec, Error, Header};
use rstest::rstest;

use crate::{assert_fails, file, shifted, written};

/// A 2 x 3 x 4 volume whose elements are their own positions.
fn volume() -> Vec<u8> {
    let data: Vec<u8> = (0..24).flat_map(|position| [0, position]).collect();
    file([1, 2, 2, 48], &[2, 3, 4], &[&data[..], b"note"].concat())
}

#[rstest]
#[case([1, 0, 0], 1)]
#[case([0, 1, 0], 2)]
#[case([0, 0, 1], 6)]
#[case([1, 2, 3], 23)]
fn the_first_dim_varies_fastest(#[case] index: [u64; 3], #[case] position: u16) {
    assert_eq!(
        Array::parse(&volume()).unwrap().get::<u16>(&index).unwrap(),
        position
    );
}

#[rstest]
fn an_index_needs_every_dim_in_range(
    #[values(&[2, 0, 0][..], &[0, 0, 4], &[0, 0], &[0; 4], &[u64::MAX; 3])] index: &[u64],
) {
    assert_fails!(
        Array::parse(&volume()).unwrap().get::<u16>(index),
        Error::OutOfBounds { .. }
    );
}

#[test]
fn slabs_borrow_down_to_a_scalar() {
    let bytes = volume();
    let array = Array::parse(&bytes).unwrap();
    let slab = array.slab(2).unwrap();
    assert_eq!(slab.dims(), [2, 3]);
    assert_eq!(slab.to_vec::<u16>().unwrap(), [12, 13, 14, 15, 16, 17]);
    assert!(std::ptr::eq(slab.as_bytes(), &bytes[96..108]));
    assert_eq!(
        (array.metadata(), slab.metadata()),
        (&b"note"[..], &b""[..])
    );

    let scalar = slab.slab(1).unwrap().slab(1).unwrap();
    assert_eq!(scalar.get::<u16>(&[]).unwrap(), 15);
    assert_fails!(scalar.slab(0), Error::OutOfBounds { .. });
    assert_fails!(array.slab(4), Error::OutOfBounds { .. });
}

#[test]
fn no_dims_are_a_scalar_or_an_empty_array() {
    let bytes = file([0, 2, 2, 2], &[], &[7, 0]);
    let scalar = Array::parse(&bytes).unwrap();
    assert_eq!(
        (scalar.dims(), scalar.to_vec::<u16>().unwrap()),
        (&[][..], vec![7])
    );
    assert_eq!(written(&Header::of::<u16>(&[]), &[7u16]), bytes);

    let bytes = file([0, 2, 2, 0], &[], &[]);
    let empty = Array::parse(&bytes).unwrap();
    assert_eq!(
        (empty.dims(), empty.to_vec::<u16>().unwrap()),
        (&[0][..], vec![])
    );
}

#[rstest]
fn a_zero_dim_empties_any_others(
    #[values(Codec::Plain, Codec::Lz4, Codec::Leb128, Codec::Bits)] codec: Codec,
) {
    let header = Header::of::<bool>(&[u64::MAX, u64::MAX, 0, 2]).with_codec(codec);
    let bytes = written::<bool>(&header, &[]);
    let array = Array::parse(&bytes).unwrap();
    assert_eq!(array.header(), &header);
    assert!(header.is_empty() && array.to_vec::<bool>().unwrap().is_empty());
    assert_eq!(array.blocks().unwrap().next_block().unwrap(), None);
}

#[test]
fn only_aligned_native_data_is_lent() {
    let bytes = written(
        &Header::of::<u32>(&[2]).with_byte_order(ByteOrder::NATIVE),
        &[1u32, 2],
    );
    for shift in 0..8 {
        let bytes = shifted(&bytes, shift);
        let values = Array::parse(&bytes[shift..])
            .unwrap()
            .to_cow::<u32>()
            .unwrap();
        assert_eq!(*values, [1, 2]);
        assert_eq!(matches!(values, Cow::Borrowed(_)), shift % 4 == 0);
    }
}

const _: () = {
    const fn is_shareable<T: Send + Sync + std::fmt::Debug>() {}
    is_shareable::<(Array, rawarray::ArrayMut, rawarray::Blocks, Error)>();
};
