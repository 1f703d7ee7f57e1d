use std::fmt::Debug;

use rawarray::ByteOrder::{self, Big, Little};
use rawarray::{Array, Element, ElementKind, ElementType, Error, Header, Record, Writer};
use rstest::rstest;

use crate::{assert_fails, file, written};

/// Reads and writes one value, given as big-endian bytes, in both orders.
fn check<T: Element + PartialEq + Debug>(value: T, name: &str, eltype: u64, big: &[u8]) {
    let part = if eltype == 4 {
        big.len() / 2
    } else {
        big.len()
    };
    let little: Vec<u8> = big
        .chunks(part)
        .flat_map(|part| part.iter().rev())
        .copied()
        .collect();
    for (flags, order, data) in [(0, Little, &little[..]), (1, Big, big)] {
        let bytes = file(
            [flags, eltype, big.len() as u64, big.len() as u64],
            &[1],
            data,
        );
        let array = Array::parse(&bytes).unwrap();
        assert_eq!(array.element_type().to_string(), name);
        assert_eq!(array.get::<T>(&[0]).unwrap(), value);
        assert_eq!(array.to_vec::<T>().unwrap(), [value]);
        assert_eq!(array.to_bytes().unwrap(), little);
        assert_eq!(
            written(&Header::of::<T>(&[1]).with_byte_order(order), &[value]),
            bytes
        );
    }
}

#[test]
fn integers() {
    check(-2i8, "int8", 1, b"\xFE");
    check(-2i16, "int16", 1, b"\xFF\xFE");
    check(-2i32, "int32", 1, b"\xFF\xFF\xFF\xFE");
    check(i64::MIN + 1, "int64", 1, b"\x80\0\0\0\0\0\0\x01");
    check(
        i128::MIN + 1,
        "int128",
        1,
        b"\x80\0\0\0\0\0\0\0\0\0\0\0\0\0\0\x01",
    );
    check(200u8, "uint8", 2, b"\xC8");
    check(0x0102u16, "uint16", 2, b"\x01\x02");
    check(0x0102_0304u32, "uint32", 2, b"\x01\x02\x03\x04");
    check((1u64 << 56) + 2, "uint64", 2, b"\x01\0\0\0\0\0\0\x02");
    check(
        (1u128 << 120) + 2,
        "uint128",
        2,
        b"\x01\0\0\0\0\0\0\0\0\0\0\0\0\0\0\x02",
    );
}

#[test]
fn floats() {
    check(1.5f32, "float32", 3, b"\x3F\xC0\0\0");
    check(-1.5f64, "float64", 3, b"\xBF\xF8\0\0\0\0\0\0");
}

#[test]
fn booleans() {
    check(true, "bool", 5, &[1]);
    let bytes = file([0, 5, 1, 2], &[2], &[0, 0xFF]);
    assert_eq!(
        Array::parse(&bytes).unwrap().to_vec::<bool>().unwrap(),
        [false, true]
    );
}

#[cfg(feature = "half")]
#[test]
fn half_floats() {
    check(half::f16::from_f32(1.5), "float16", 3, b"\x3E\0");
    check(half::bf16::from_f32(1.5), "bfloat16", 5, b"\x3F\xC0");
}

#[cfg(feature = "num-complex")]
#[test]
fn complex_numbers() {
    use num_complex::Complex;

    check(
        Complex::new(1f32, -2.0),
        "complex64",
        4,
        b"\x3F\x80\0\0\xC0\0\0\0",
    );
    check(
        Complex::new(1f64, -2.0),
        "complex128",
        4,
        b"\x3F\xF0\0\0\0\0\0\0\xC0\0\0\0\0\0\0\0",
    );
    #[cfg(feature = "half")]
    check(
        Complex::new(half::f16::ONE, half::f16::NEG_ONE),
        "complex32",
        4,
        b"\x3C\0\xBC\0",
    );
}

#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Sample {
    label: [u8; 4],
    level: u16,
}

impl Record for Sample {}

#[rstest]
fn records_are_typed_only_in_native_order(#[values(Little, Big)] order: ByteOrder) {
    let sample = Sample {
        label: *b"left",
        level: 0x0101,
    };
    let bytes = file([(order == Big).into(), 0, 6, 6], &[1], b"left\x01\x01");
    let array = Array::parse(&bytes).unwrap();
    assert_eq!(array.element_type().to_string(), "6-byte record");
    assert_eq!(*array.to_bytes().unwrap(), *b"left\x01\x01");
    if order == ByteOrder::NATIVE {
        assert_eq!(array.values().unwrap().get(0), Some(sample));
        assert_eq!(written(array.header(), &[sample]), bytes);
    } else {
        assert_fails!(array.to_vec::<Sample>(), Error::RecordByteOrder);
        let mut writer = Writer::new(Vec::new(), array.header()).unwrap();
        assert_fails!(writer.write(&[sample]), Error::RecordByteOrder);
    }
}

#[rstest]
#[case(1, 3, "int24", b"cbafed")]
#[case(3, 6, "float48", b"fedcba")]
#[case(4, 6, "complex48", b"cbafed")]
fn a_width_with_no_rust_type_is_bytes(
    #[case] eltype: u64,
    #[case] elbyte: u64,
    #[case] name: &str,
    #[case] little: &[u8],
) {
    let bytes = file([1, eltype, elbyte, 6], &[6 / elbyte], b"abcdef");
    let array = Array::parse(&bytes).unwrap();
    assert_eq!(array.element_type().to_string(), name);
    assert_eq!(array.as_bytes(), b"abcdef");
    assert_eq!(array.to_bytes().unwrap(), little);

    let mut writer = Writer::new(Vec::new(), array.header()).unwrap();
    assert_fails!(
        writer.write_bytes(b"abcd"),
        Error::PartialElement { bytes: 4, .. }
    );
    writer.write_bytes(little).unwrap();
    assert_eq!(writer.finish().unwrap(), bytes);
}

#[test]
fn the_wrong_type_is_an_error_that_names_both() {
    let bytes = file([0, 3, 4, 4], &[1], &[0; 4]);
    let array = Array::parse(&bytes).unwrap();
    let mut writer = Writer::new(Vec::new(), array.header()).unwrap();
    for error in [
        array.values::<u32>().unwrap_err(),
        array.get::<u32>(&[0]).unwrap_err(),
        array.to_cow::<u32>().unwrap_err(),
        writer.write(&[0u32]).unwrap_err(),
    ] {
        assert_eq!(error.to_string(), "the elements are float32, not uint32");
    }
}

#[rstest]
#[case(ElementKind::Record, 0)]
#[case(ElementKind::Bool, 2)]
#[case(ElementKind::BrainFloat, 1)]
#[case(ElementKind::Complex, 5)]
fn a_type_that_would_not_read_back_cannot_be_made(#[case] kind: ElementKind, #[case] size: u64) {
    assert_eq!(ElementType::new(kind, size), None);
}
