use std::io::{self, ErrorKind};

use rawarray::{Array, ByteOrder, Codec, Error, Header, Limits, has_signature};
use rstest::rstest;

use crate::{assert_fails, file, written};

#[test]
fn the_layout_is_little_endian_words() {
    let bytes = b"rawarray\
        \x01\0\0\0\0\0\0\0\x02\0\0\0\0\0\0\0\x02\0\0\0\0\0\0\0\x04\0\0\0\0\0\0\0\
        \x02\0\0\0\0\0\0\0\x01\0\0\0\0\0\0\0\x02\0\0\0\0\0\0\0\
        \x01\x02\x03\x04";
    let header = Header::of::<u16>(&[1, 2]).with_byte_order(ByteOrder::Big);
    assert_eq!(written(&header, &[0x0102u16, 0x0304]), bytes);
    assert!(has_signature(bytes) && !has_signature(&bytes[..7]));

    let mut reader = &bytes[..];
    assert_eq!(Header::read(&mut reader).unwrap(), header);
    assert_eq!(reader, [1, 2, 3, 4]);
}

#[rstest]
#[case([0, 2, 1, 9], Some(Codec::Plain))]
#[case([2, 2, 1, 5], Some(Codec::Lz4))]
#[case([2, 2, 1, 9], None)]
#[case([6, 5, 8, 8], Some(Codec::Bits))]
fn a_header_alone_tells_the_codec_if_it_can(
    #[case] fields: [u64; 4],
    #[case] codec: Option<Codec>,
) {
    assert_eq!(
        Header::read(&file(fields, &[9], &[])[..]).unwrap().codec(),
        codec
    );
}

#[rstest]
#[case::empty(vec![], "the file is empty")]
#[case::foreign(b"\x93NUMPY".to_vec(), r#"not a RawArray file: it starts with "\x93NUMPY""#)]
#[case::cut_signature(b"raw".to_vec(), "header needs 48 bytes, but there are 3")]
#[case::cut_dims(file([0, 2, 1, 1], &[1, 1], &[])[..60].to_vec(), "needs 64 bytes, but there are 60")]
#[case::cut_data(file([0, 2, 1, 3], &[3], &[0; 2]), "data needs 3 bytes, but there are 2")]
#[case::huge_claim(file([0, 2, 1, 1 << 60], &[1 << 60], &[]), "but there are 0")]
#[case::flags(file([0x19, 2, 1, 1], &[1], &[0]), "unknown flags 0x18 at byte 8")]
#[case::eltype(file([0, 6, 1, 1], &[1], &[0]), "element type at byte 16 is 6")]
#[case::no_width(file([0, 2, 0, 0], &[1], &[]), "element size at byte 24 is 0")]
#[case::odd_complex(file([0, 4, 3, 3], &[1], &[0; 3]), "element size at byte 24 is 3")]
#[case::size(file([0, 2, 2, 5], &[3], &[0; 6]), "is 5, but the dims and element type need 6")]
#[case::count_overflows(file([0, 2, 1, 0], &[1 << 32, 1 << 32], &[]), "too large for 64-bit")]
#[case::size_overflows(file([0, 2, 8, 0], &[1 << 61], &[]), "too large for 64-bit")]
#[case::bits_eltype(file([6, 2, 8, 8], &[1], &[0; 8]), "is 2, expected 5 for packed bits")]
#[case::bits_elbyte(file([6, 5, 1, 8], &[1], &[0; 8]), "is 1, expected 8 for packed bits")]
#[case::bits_size(file([6, 5, 8, 8], &[65], &[0; 16]), "is 8, but the dims and element type need 16")]
#[case::bits_order(file([7, 5, 8, 8], &[1], &[0; 8]), "flag word at byte 8 is 7")]
fn a_bad_file_is_told_why(#[case] bytes: Vec<u8>, #[case] cause: &str) {
    let message = Array::parse(&bytes).unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn dims_are_limited_and_never_believed() {
    let mut bytes = file([0, 2, 1, 1], &[1; 129], &[7]);
    assert_fails!(Array::parse(&bytes), Error::Limit(_));
    let limits = Limits::default().with_max_dims(usize::MAX);
    assert_eq!(
        Array::parse_with(&bytes, limits)
            .unwrap()
            .get::<u8>(&[0; 129])
            .unwrap(),
        7
    );
    bytes[40..44].fill(0xFF);
    assert_fails!(
        Array::parse_with(&bytes, limits),
        Error::Truncated { part: "header", .. }
    );
}

#[test]
fn errors_convert_to_io_errors() {
    let kind = |bytes: &[u8]| io::Error::from(Array::parse(bytes).unwrap_err()).kind();
    assert_eq!(kind(b"rawa"), ErrorKind::UnexpectedEof);
    assert_eq!(kind(b"other"), ErrorKind::InvalidData);
}
