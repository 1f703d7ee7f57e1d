use std::io;

use mgs::{Codec, Error, Graph, Header, IdWidth, Scheme, Unsupported, Version, Window};
use rstest::rstest;

use crate::support::*;

#[test]
fn empty_foreign_and_cut_files_are_told_apart() {
    assert_fails!(Graph::parse(b""), Error::Empty);
    assert_fails!(
        Graph::parse(b"MG"),
        Error::Truncated {
            part: "header",
            needed: 12,
            found: 2
        }
    );
    assert_eq!(
        Graph::parse(b"\x89PNG").unwrap_err().to_string(),
        r#"not an MGS 3 file: it starts with "\x89PN", not "MGS""#
    );
    assert_eq!(
        io::Error::from(Error::Empty).kind(),
        io::ErrorKind::UnexpectedEof
    );
    assert!(mgs::has_signature(b"MGS\x03"));
    assert!(!mgs::has_signature(b"MGS is a format"));
}

#[rstest]
#[case(b"MGS\x04\0\0\0\0\0\0\0\0".to_vec(), "the major version at byte 3 is 4")]
#[case(first_file([0x20, 0], 0, &[]), "the graph type at byte 5 is 2")]
#[case(first_file([0, 0x20], 0, &[]), "the coding scheme at byte 6 is 2")]
#[case(first_file([0, 0x03], 0, &[]), "the reserved nibble at byte 6 is 3")]
#[case(later_file(2, [0x22, 0], 0, &[]), "the coding scheme at byte 5 is 2")]
#[case(later_file(2, [0x02, 5], 0, &[]), "the algorithm at byte 6 is 5")]
fn a_bad_field_is_named(#[case] bytes: Vec<u8>, #[case] message: &str) {
    let error = Graph::parse(&bytes).unwrap_err().to_string();
    assert!(error.starts_with(message), "{error}");
}

#[rstest]
#[case(0, [0x01, 0x10], Unsupported::ReferenceHuffman, "Adjacently.jl's Huffman")]
#[case(1, [0x02, 0x01], Unsupported::ReferenceHuffman, "Adjacently.jl's Huffman")]
#[case(0, [0x06, 0x60], Unsupported::Compression(6), "likely a 3.1 header")]
#[case(0, [0x06, 0x0F], Unsupported::Compression(6), "abandoned stream")]
#[case(2, [0x06, 0x49], Unsupported::Bg, "BG")]
#[case(1, [0x06, 0x02], Unsupported::Bg, "BG")]
#[case(2, [0x07, 0x4C], Unsupported::Bg, "BG")]
#[case(2, [0x46, 0x04], Unsupported::Cg, "CG")]
#[case(2, [0x08, 0x70], Unsupported::Cg, "CG")]
#[case(1, [0x06, 0xFF], Unsupported::Cg, "CG")]
#[case(1, [0x06, 0x60], Unsupported::OtherCommandStream, "other than 3.2")]
#[case(2, [0x07, 0x60], Unsupported::OtherCommandStream, "other than 3.2")]
#[case(2, [0x00, 0x03], Unsupported::OtherCommandStream, "other than 3.2")]
#[case(3, [0x06, 0x60], Unsupported::Version(3), "version 3.3")]
fn refusals_name_the_kind_and_the_way_out(
    #[case] minor: u8,
    #[case] flags: [u8; 2],
    #[case] kind: Unsupported,
    #[case] name: &str,
) {
    // This count reads the same in both byte orders.
    let bytes = later_file(minor, flags, 1 << 16, &[]);
    let message = Graph::parse(&bytes).unwrap_err().to_string();
    assert!(
        message.contains(name) && message.contains("save the graph plain"),
        "{message}"
    );

    let header = Header::read(&bytes[..]).unwrap();
    assert_eq!(
        (header.codec(), header.vertex_count()),
        (Codec::Unsupported(kind), 1 << 16)
    );
    assert_fails!(write(&header, &[]), Error::Unsupported(_));
}

#[test]
fn an_abandoned_stream_has_a_little_endian_count() {
    let header = Header::read(&b"MGS\x03\x00\x06\x0F\xB5\xF7\x04\0\0"[..]).unwrap();
    assert_eq!(header.vertex_count(), 325_557);
}

#[rstest]
#[case(0x03, 64)]
#[case(0x50, 4)]
#[case(0x60, 64)]
#[case(0x61, 64)]
#[case(0x6C, 512)]
fn the_algorithm_gives_the_window(#[case] algorithm: u8, #[case] lists: usize) {
    let header = Header::read(&later_file(2, [0x06, algorithm], 0, &[])[..]).unwrap();
    assert_eq!(
        header.codec(),
        Codec::CommandStream(Window::new(lists).unwrap())
    );
}

#[test]
fn windows_and_widths_are_those_of_the_format() {
    let windows: Vec<_> = (0..2000).filter_map(Window::new).map(Window::get).collect();
    assert_eq!(windows, [4, 8, 16, 32, 64, 128, 256, 512]);
    let widths: Vec<_> = (0..20).filter_map(IdWidth::new).map(IdWidth::get).collect();
    assert_eq!(widths, [1, 2, 3, 4, 5, 8]);
    for bytes in 1..=4 {
        let width = |count| Header::new(count).id_width().get();
        assert_eq!(
            (width((1 << (8 * bytes)) - 1), width(1 << (8 * bytes))),
            (bytes, bytes + 1)
        );
    }
}

#[rstest]
#[case(Header::new(0).with_codec(Codec::Huffman).with_version(Version::V3_2), "are version 3.0")]
#[case(stream_header(0, 64).with_scheme(Scheme::Index), "in scheme 0")]
#[case(stream_header(0, 64).with_version(Version::V3_0), "must be version 3.3, or version 3.2")]
#[case(Header::new(0).with_version(Version::V2), "two files")]
#[case(Header::new(0).with_id_width(IdWidth::new(4).unwrap()), "decides the id width")]
#[case(Header::new(1 << 40), "does not fit 5 bytes")]
fn a_file_that_the_format_lacks_is_not_written(#[case] header: Header, #[case] cause: &str) {
    let message = write(&header, &[]).unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn a_read_header_takes_the_version_that_a_new_codec_needs() {
    let stream = stream_header(0, 64).codec();
    for old in layouts(3) {
        let read_header = Header::read(&write(&old, &triangle()).unwrap()[..]).unwrap();
        let is_3_3 = old.version() == Version::V3_3;
        for (codec, version) in [
            (stream, if is_3_3 { Version::V3_3 } else { Version::V3_2 }),
            (Codec::Huffman, Version::V3_0),
            (
                Codec::Plain,
                if is_3_3 { Version::V3_2 } else { old.version() },
            ),
        ] {
            let header = read_header.clone().with_codec(codec);
            assert_eq!(header.version(), version);
            // A `Vec` of `Vec`s is a source as it is.
            let bytes = mgs::write(Vec::new(), &header, &triangle()).unwrap();
            assert_eq!(read(&bytes).unwrap(), triangle());
        }
    }
}

#[test]
fn a_split_command_stream_implies_version_3_3() {
    let header = Header::new(1).with_codec(Codec::SplitCommandStream(Window::default()));
    let bytes = mgs::write(Vec::new(), &header, &vec![vec![1u32]]).unwrap();
    assert_eq!(bytes[..5], *b"MGS\x03\x03");
}
