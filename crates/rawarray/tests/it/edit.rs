use std::fs;

use rawarray::{ArrayMut, ByteOrder, Codec, Error, FileBytesMut, Header};
use rstest::rstest;

use crate::{assert_fails, file, written};

#[rstest]
fn set_changes_one_element_at_any_alignment(#[values(0, 1)] shift: usize) {
    let before = file([1, 2, 2, 8], &[2, 2], b"aabbccddnote");
    let mut bytes = [&vec![0; shift][..], &before].concat();
    let mut array = ArrayMut::parse(&mut bytes[shift..]).unwrap();
    array.set(&[0, 1], 0x0102u16).unwrap();
    assert_eq!(array.get::<u16>(&[0, 1]).unwrap(), 0x0102);
    assert_fails!(array.set(&[0, 2], 0u16), Error::OutOfBounds { .. });
    assert_fails!(array.set(&[0, 0], 0i16), Error::TypeMismatch { .. });
    assert_eq!(
        bytes[shift..],
        file([1, 2, 2, 8], &[2, 2], b"aabb\x01\x02ddnote")
    );
}

#[rstest]
fn a_mapped_file_is_edited_in_place(#[values(ByteOrder::Little, ByteOrder::Big)] order: ByteOrder) {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("a.ra");
    let header = Header::of::<f64>(&[3]).with_byte_order(order);
    rawarray::save(&path, &header, &[1.0, 2.0, 3.0]).unwrap();

    // SAFETY: the file is this test's own.
    let mut bytes = unsafe { FileBytesMut::map(&path) }.unwrap();
    let mut array = ArrayMut::parse(&mut bytes).unwrap();
    let slice = array.as_mut_slice::<f64>().unwrap();
    assert_eq!(slice.is_some(), order == ByteOrder::NATIVE);
    match slice {
        Some(slice) => slice[1] = 9.0,
        None => array.set(&[1], 9.0).unwrap(),
    }
    bytes.flush().unwrap();
    drop(bytes);
    assert_eq!(fs::read(&path).unwrap(), written(&header, &[1.0, 9.0, 3.0]));
}

#[rstest]
fn encoded_data_is_refused(#[values(Codec::Lz4, Codec::Leb128, Codec::Bits)] codec: Codec) {
    let mut bytes = written(&Header::of::<bool>(&[1]).with_codec(codec), &[true]);
    assert_fails!(ArrayMut::parse(&mut bytes), Error::Encoded { .. });
}
