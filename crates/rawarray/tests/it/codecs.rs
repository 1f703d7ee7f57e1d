use std::fmt::Debug;

use rawarray::{Array, ByteOrder, Codec, Element, Error, Header, Limits, Writer};
use rstest::rstest;

use crate::{assert_fails, file, written};

/// An LZ4 block of 16 bytes that decodes to 16: a literal, a match of 4 at distance 1, 11 literals.
const EVEN_BLOCK: &[u8] = b"\x10a\x01\0\xB0bcdefghijkl";
const EVEN_DECODED: &[u8] = b"aaaaabcdefghijkl";

fn check_leb128<T: Element + PartialEq + Debug>(eltype: u64, values: &[T], data: &[u8]) {
    let dims = [values.len() as u64];
    let bytes = file(
        [2, eltype, size_of::<T>() as u64, size_of_val(values) as u64],
        &dims,
        data,
    );
    assert_eq!(
        written(&Header::of::<T>(&dims).with_codec(Codec::Leb128), values),
        bytes
    );

    let bytes = [&bytes[..], b"note"].concat();
    let array = Array::parse(&bytes).unwrap();
    assert_eq!(
        (array.codec(), array.metadata()),
        (Codec::Leb128, &b"note"[..])
    );
    assert_eq!(array.to_vec::<T>().unwrap(), values);
}

#[test]
fn leb128_is_low_digits_first_and_zigzags_signed_types() {
    check_leb128(2, &[624_485u32, 0, 127, 128], b"\xE5\x8E\x26\0\x7F\x80\x01");
    check_leb128(1, &[-1i32, 1, -2, 64], b"\x01\x02\x03\x80\x01");
    check_leb128(1, &[i8::MIN, i8::MAX], b"\xFF\x01\xFE\x01");
    check_leb128(2, &[u64::MAX], &[&[0xFF; 9][..], &[1]].concat());
    check_leb128(2, &[u128::MAX], &[&[0xFF; 18][..], &[3]].concat());
    check_leb128(1, &[i128::MIN], &[&[0xFF; 18][..], &[3]].concat());
    check_leb128(5, &[true, false], b"\x01\0");
}

#[rstest]
#[case::uint8(2, 1, b"\x80\x02".to_vec())]
#[case::boolean(5, 1, vec![2])]
#[case::uint128(2, 16, [&[0xFF; 18][..], &[4]].concat())]
#[case::endless(2, 16, [&[0x80; 40][..], &[1]].concat())]
fn a_leb128_number_must_fit(#[case] eltype: u64, #[case] elbyte: u64, #[case] number: Vec<u8>) {
    let bytes = file(
        [2, eltype, elbyte, 2 * elbyte],
        &[2],
        &[&[1], &number[..]].concat(),
    );
    let array = Array::parse(&bytes).unwrap();
    assert_fails!(
        array.validate(),
        Error::Damaged {
            codec: Codec::Leb128,
            offset: 57,
            ..
        }
    );
    assert_fails!(
        array.to_bytes(),
        Error::Damaged {
            codec: Codec::Leb128,
            offset: 57,
            ..
        }
    );
}

#[rstest]
fn missing_leb128_numbers_are_found_by_parse(#[values(2, 1 << 40)] count: u64) {
    let bytes = file([2, 2, 4, 4 * count], &[count], b"\x01\x80");
    assert_fails!(
        Array::parse(&bytes),
        Error::Truncated {
            part: "data",
            found: 2,
            ..
        }
    );
}

#[test]
fn julia_flags_floats_but_stores_them_plain() {
    let bytes = file([2, 3, 4, 8], &[2], b"\0\0\x80\x3F\0\0\0\xC0note");
    // Ruling LZ4 out must not count as an expansion.
    let array = Array::parse_with(&bytes, Limits::default().with_max_bytes(0)).unwrap();
    assert_eq!(
        (array.codec(), array.metadata()),
        (Codec::Plain, &b"note"[..])
    );
    assert_eq!(array.values::<f32>().unwrap().to_vec(), [1.0, -2.0]);
}

#[rstest]
fn bits_fill_words_from_the_low_end(#[values(4, 6)] flags: u64) {
    let values: Vec<bool> = (0..66)
        .map(|index| [0, 9, 63, 65].contains(&index))
        .collect();
    let data = b"\x01\x02\0\0\0\0\0\x80\x02\0\0\0\0\0\0\0";
    let bytes = file([flags, 5, 8, 16], &[6, 11], data);
    let array = Array::parse(&bytes).unwrap();
    assert_eq!(array.to_vec::<bool>().unwrap(), values);
    assert_eq!(
        written(array.header(), &values),
        file([6, 5, 8, 16], &[6, 11], data)
    );
}

#[rstest]
#[case::little(2, 0x0201)]
#[case::big(3, 0x0102)]
fn lz4_is_one_raw_block(#[case] flags: u64, #[case] value: u16) {
    // Two literals, a match of 18 at distance 2, and six literals.
    let bytes = file(
        [flags, 2, 2, 12],
        &[13],
        b"\x2E\x01\x02\x02\0\x60\x01\x02\x01\x02\0\0note",
    );
    let array = Array::parse(&bytes).unwrap();
    assert_eq!(
        (array.codec(), array.metadata()),
        (Codec::Lz4, &b"note"[..])
    );
    assert_eq!(
        array.to_vec::<u16>().unwrap(),
        [&[value; 12][..], &[0]].concat()
    );
    assert_fails!(array.values::<u16>(), Error::Encoded { codec: Codec::Lz4 });
    assert_fails!(array.get::<u16>(&[0]), Error::Encoded { .. });
    assert_fails!(array.slab(0), Error::Encoded { .. });
}

#[test]
fn lz4_is_written_with_no_frame_or_length() {
    let header = Header::of::<u16>(&[2])
        .with_codec(Codec::Lz4)
        .with_byte_order(ByteOrder::Big);
    assert_eq!(
        written(&header, &[1u16, 2]),
        file([3, 2, 2, 5], &[2], b"\x40\0\x01\0\x02")
    );
}

#[rstest]
#[case::short(9, b"\x30abc", "decodes to 3 bytes, but the dims need 9")]
#[case::long(2, b"\x30abc", "more than the 2 bytes")]
#[case::match_before_start(9, b"\x10a\x05\0\x40abcde", "lz4 data at byte 56 is damaged")]
#[case::impossible(1 << 40, b"\x30abc", "a block of 4 bytes cannot hold")]
fn a_damaged_lz4_block_is_told_why(#[case] count: u64, #[case] block: &[u8], #[case] cause: &str) {
    let bytes = file([2, 2, 1, block.len() as u64], &[count], block);
    let message = Array::parse(&bytes)
        .and_then(|array| array.validate())
        .unwrap_err()
        .to_string();
    assert!(message.contains(cause), "{message}");
}

#[rstest]
#[case::too_few_numbers(b"")]
#[case::a_number_too_large(b"note")]
fn lz4_of_the_logical_size_is_taken_if_nothing_else_decodes(#[case] metadata: &[u8]) {
    let bytes = file([2, 2, 1, 16], &[16], &[EVEN_BLOCK, metadata].concat());
    let array = Array::parse(&bytes).unwrap();
    assert_eq!((array.codec(), array.metadata()), (Codec::Lz4, metadata));
    assert_eq!(array.to_vec::<u8>().unwrap(), EVEN_DECODED);
}

#[rstest]
#[case::integers(2, 2, Codec::Leb128)]
#[case::floats(3, 4, Codec::Plain)]
fn two_readings_need_a_name(#[case] eltype: u64, #[case] elbyte: u64, #[case] julia: Codec) {
    let bytes = file([2, eltype, elbyte, 16], &[16 / elbyte], EVEN_BLOCK);
    assert!(matches!(Array::parse(&bytes), Err(Error::AmbiguousCodec { other }) if other == julia));
    let parse_as = |codec| Array::parse_as(&bytes, codec, Limits::default());
    assert_eq!(
        parse_as(Codec::Lz4).unwrap().to_bytes().unwrap(),
        EVEN_DECODED
    );
    assert_eq!(parse_as(julia).unwrap().to_bytes().unwrap()[0], 0x10);
    assert_fails!(
        parse_as(Codec::Bits),
        Error::CodecMismatch {
            named: Codec::Bits,
            ..
        }
    );
}

#[test]
fn a_named_codec_must_agree_with_the_header() {
    assert_fails!(
        Array::parse_as(
            &file([0, 2, 1, 1], &[1], &[0]),
            Codec::Lz4,
            Limits::default()
        ),
        Error::CodecMismatch {
            stored: Codec::Plain,
            named: Codec::Lz4
        }
    );
}

#[test]
fn a_block_that_saves_exactly_nothing_is_written_plain() {
    let mut plain = 0;
    for run in 0..30 {
        let values: Vec<u8> = std::iter::repeat_n(0, run).chain(1..20).collect();
        let bytes = written(
            &Header::of::<u8>(&[run as u64 + 19]).with_codec(Codec::Lz4),
            &values,
        );
        let codec = Header::read(&bytes[..])
            .unwrap()
            .codec()
            .expect("the header tells the codec");
        plain += usize::from(codec == Codec::Plain);
        assert_eq!(
            Array::parse(&bytes).unwrap().to_vec::<u8>().unwrap(),
            values
        );
    }
    assert!(plain > 0);
}

#[test]
fn what_a_codec_cannot_hold_is_refused_with_nothing_written() {
    let mut out = Vec::new();
    let mut start =
        |header: Header, codec| Writer::new(&mut out, &header.with_codec(codec)).map(drop);
    let huge = Header::of::<u32>(&[1 << 29]);
    assert_fails!(
        start(huge, Codec::Lz4),
        Error::TooLargeForLz4 { bytes: 0x8000_0000 }
    );
    assert_fails!(
        start(Header::of::<f32>(&[1]), Codec::Leb128),
        Error::CodecType { .. }
    );
    assert_fails!(
        start(Header::of::<u8>(&[1]), Codec::Bits),
        Error::CodecType { .. }
    );
    assert_fails!(
        start(Header::of::<u8>(&[1 << 40; 2]), Codec::Plain),
        Error::TooLarge { .. }
    );
    assert_eq!(out, b"");
}

#[rstest]
fn decoding_is_limited(#[values(Codec::Lz4, Codec::Leb128, Codec::Bits)] codec: Codec) {
    let bytes = written(
        &Header::of::<bool>(&[1000]).with_codec(codec),
        &[true; 1000],
    );
    let decode = |max| Array::parse_with(&bytes, Limits::default().with_max_bytes(max))?.to_vec();
    assert_fails!(decode(999), Error::Limit(_));
    assert_eq!(decode(1000).ok(), Some(vec![true; 1000]));
}

fn joined_blocks(bytes: &[u8]) -> Vec<u8> {
    let array = Array::parse(bytes).unwrap();
    let mut blocks = array.blocks().unwrap();
    let mut joined = Vec::new();
    while let Some(block) = blocks.next_block().unwrap() {
        assert!(block.len() <= 256 << 10);
        assert!((block.len() as u64).is_multiple_of(array.element_type().size()));
        joined.extend(block);
    }
    joined
}

#[rstest]
fn blocks_join_to_little_endian_elements(
    #[values(Codec::Plain, Codec::Lz4, Codec::Leb128)] codec: Codec,
    #[values(ByteOrder::Little, ByteOrder::Big)] order: ByteOrder,
) {
    let values: Vec<i32> = (-70_000..70_000).map(|value| value / 3).collect();
    let header = Header::of::<i32>(&[140_000])
        .with_codec(codec)
        .with_byte_order(order);
    let expected = values.iter().flat_map(|value| value.to_le_bytes());
    assert!(
        joined_blocks(&written(&header, &values))
            .into_iter()
            .eq(expected)
    );
}

#[test]
fn blocks_of_bits_join_to_a_byte_each() {
    let values: Vec<bool> = (0..600_001).map(|index| index % 7 == 0).collect();
    let bytes = written(
        &Header::of::<bool>(&[600_001]).with_codec(Codec::Bits),
        &values,
    );
    assert!(
        joined_blocks(&bytes)
            .into_iter()
            .eq(values.into_iter().map(u8::from))
    );
}
