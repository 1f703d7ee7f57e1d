use std::f32::consts::PI;

use iff_mtrx::{ElementKind, ElementType, Error, Matrix, Value};
use rstest::rstest;

use crate::support::*;

/// Class, subclass and bits.
type Codes = (u8, u8, u16);

fn element_type((class, subclass, bits): Codes) -> ElementType {
    ElementType::from_codes(class, subclass, bits).unwrap()
}

fn file((class, subclass, bits): Codes, body: &[u8]) -> Vec<u8> {
    form(dtyp(class, subclass, bits), body)
}

#[rstest]
#[case((0, 0, 1), 1u8, b"\x80")]
#[case((0, 0, 16), 0x1234u16, b"\x12\x34")]
#[case((0, 0, 64), u64::MAX, &[0xFF; 8])]
#[case((1, 0, 1), -1, b"\x80")]
#[case((1, 0, 12), -2048, b"\x80\x00")]
#[case((1, 0, 12), 2047, b"\x7F\xF0")]
#[case((1, 0, 64), i64::MIN, b"\x80\0\0\0\0\0\0\0")]
#[case((2, 0, 32), -1.5f32, b"\xBF\xC0\0\0")]
#[case((2, 0, 12), 1.125f32, b"\x3F\x90")]
#[case((2, 1, 64), 0.1, b"\x3F\xB9\x99\x99\x99\x99\x99\x9A")]
#[case((2, 1, 32), -2.5, b"\xC0\x04\0\0")]
#[case((2, 2, 32), 0f32, b"\0\0\0\0")]
#[case((2, 2, 32), 1f32, b"\x80\0\0\x41")]
#[case((2, 2, 32), -1f32, b"\x80\0\0\xC1")]
#[case((2, 2, 32), 10f32, b"\xA0\0\0\x44")]
#[case((2, 2, 32), PI, b"\xC9\x0F\xDB\x42")]
#[case((2, 2, 32), (0xFF_FFFFu64 << 39) as f32, b"\xFF\xFF\xFF\x7F")]
#[case((3, 0, 32), "né", b"n\xE9\0\0")]
#[case((3, 0, 32), "full", b"full")]
#[case((3, 1, 32), "a ", b"\x02a \0")]
#[case((3, 2, 32), " a", b" a  ")]
#[case((3, 2, 16), "", b"  ")]
#[case((4, 0, 20), 1990u16, b"\x01\x99\x00")]
#[case((4, 1, 24), 42u8, b"042")]
#[case((4, 1, 168), Value::Digits("98765432109876543210".into()), b"098765432109876543210")]
#[case((4, 0, 80), Value::Digits("0".into()), &[0; 10])]
#[case((9, 7, 12), Value::Raw(vec![0xAB, 0xC0]), b"\xAB\xC0")]
#[case((0, 0, 128), Value::Raw(vec![7; 16]), &[7; 16])]
#[case((3, 0, 12), Value::Raw(vec![0x41, 0x40]), b"\x41\x40")]
fn every_class(#[case] codes: Codes, #[case] value: impl Into<Value>, #[case] body: &[u8]) {
    let (value, bytes) = (value.into(), file(codes, body));
    assert_eq!(Matrix::parse(&bytes).unwrap().get(&[]).unwrap(), value);
    assert_eq!(write(element_type(codes), &[value]).unwrap(), bytes);
}

#[rstest]
#[case((0, 0, 3), b"\x3F", 1u8)]
#[case((2, 0, 12), b"\x3F\x9F", 1.125f32)]
#[case((3, 0, 32), b"a\0bc", "a")]
#[case((4, 1, 24), b"\x01\x002", 102u8)]
fn other_spellings_are_read(
    #[case] codes: Codes,
    #[case] body: &[u8],
    #[case] value: impl Into<Value>,
) {
    assert_eq!(
        Matrix::parse(&file(codes, body)).unwrap().get(&[]).unwrap(),
        value.into()
    );
}

#[test]
fn a_smaller_real_rounds_and_a_truncated_one_cuts() {
    let body = |codes| write(element_type(codes), &[0.1]).unwrap().split_off(32);
    assert_eq!(body((2, 0, 32)), [0x3D, 0xCC, 0xCC, 0xCD]);
    assert_eq!(body((2, 1, 32)), [0x3F, 0xB9, 0x99, 0x99]);
}

#[rstest]
#[case((0, 0, 3), 8, "out of range")]
#[case((0, 0, 64), -1, "out of range")]
#[case((1, 0, 4), 8, "out of range")]
#[case((1, 0, 4), -9, "out of range")]
#[case((1, 0, 64), u64::MAX, "out of range")]
#[case((0, 0, 8), 1.0, "another kind")]
#[case((2, 0, 32), 1e39, "out of range")]
#[case((2, 0, 32), 1e-60, "out of range")]
#[case((2, 0, 4), 1f32, "out of range")]
#[case((2, 0, 9), f32::NAN, "would be infinity")]
#[case((2, 2, 32), f32::NAN, "no NaN or infinity")]
#[case((2, 2, 32), f32::INFINITY, "no NaN or infinity")]
#[case((2, 2, 32), 1e19f32, "out of range")]
#[case((2, 2, 32), 1e-20f32, "out of range")]
#[case((3, 0, 16), "abc", "too long")]
#[case((3, 0, 16), "\0", "has a NUL")]
#[case((3, 0, 16), "€", "outside ISO 8859-1")]
#[case((3, 1, 16), "ab", "too long")]
#[case((3, 1, 4000), "a".repeat(256), "too long")]
#[case((3, 2, 16), "a ", "trailing spaces")]
#[case((4, 0, 8), 100, "out of range")]
#[case((4, 1, 32), -1, "out of range")]
#[case((4, 1, 32), Value::Digits("1x".into()), "out of range")]
#[case((9, 0, 12), Value::Raw(vec![0xAB, 0xCD]), "another number of bits")]
#[case((9, 0, 12), Value::Raw(vec![]), "another number of bits")]
fn unfit_values(#[case] codes: Codes, #[case] value: impl Into<Value>, #[case] cause: &str) {
    let error = write(element_type(codes), &[value.into()]).unwrap_err();
    assert!(
        matches!(error, Error::Unfit { .. }) && error.to_string().contains(cause),
        "{error}"
    );
}

#[rstest]
#[case((3, 1, 16), b"\x02a", "the 2-byte CText value at byte 32 is damaged: its length")]
#[case((4, 0, 8), b"\x1A", "the 2-digit nibble BCD value at byte 32 is damaged: a digit")]
#[case((4, 1, 16), b"1:", "the 2-digit character BCD value at byte 32 is damaged: a digit")]
fn damage_is_found_on_reading(#[case] codes: Codes, #[case] body: &[u8], #[case] message: &str) {
    let bytes = file(codes, body);
    let matrix = Matrix::parse(&bytes).unwrap();
    for error in [matrix.validate().unwrap_err(), matrix.get(&[]).unwrap_err()] {
        assert!(error.to_string().starts_with(message), "{error}");
    }
}

#[rstest]
#[case((0, 0, 1), Some("uint8"))]
#[case((1, 0, 17), Some("int32"))]
#[case((2, 2, 32), Some("float32"))]
#[case((2, 1, 32), Some("float64"))]
#[case((4, 0, 12), Some("uint16"))]
#[case((4, 0, 76), Some("uint64"))]
#[case((4, 0, 80), None)]
#[case((3, 0, 8), None)]
fn the_native_type_is_the_smallest(#[case] codes: Codes, #[case] name: Option<&str>) {
    assert_eq!(
        element_type(codes)
            .native()
            .map(|native| native.to_string())
            .as_deref(),
        name
    );
}

#[test]
fn a_size_that_a_kind_cannot_have_is_raw() {
    assert_eq!(ElementType::new(ElementKind::Ffp, 16), None);
    assert_eq!(
        element_type((2, 2, 16)).to_string(),
        "16 raw bits (class 2, subclass 2)"
    );
    assert_eq!(ElementType::from_codes(9, 9, 0), None);
}
