use std::borrow::Cow;

use gridfiles_io::{Encoding, decode_text};
use rstest::rstest;

#[rstest]
#[case::empty(b"", "", "")]
#[case::utf8(b"caf\xC3\xA9", "", "café")]
#[case::marked(b"\xEF\xBB\xBFa", "", "a")]
#[case::dos_end(b"a\r\n\x1A", "", "a\r\n")]
#[case::little(b"\xFF\xFEa\0\x3D\xD8\x00\xDE", "", "a\u{1F600}")]
#[case::big(b"\xFE\xFF\0a\0\xE9\x04\x1A", "", "aéК")]
#[case::unmarked_utf16(b"a\0b\0", "utf-16le", "ab")]
#[case::western(b"caf\xE9 \x80", "latin1", "café €")]
#[case::japanese(b"\x93\x8C\x8B\x9E", "shift_jis", "東京")]
#[case::a_mark_shows_the_encoding(b"\xEF\xBB\xBFcaf\xC3\xA9", "latin1", "café")]
fn text_is_decoded(#[case] bytes: &[u8], #[case] label: &str, #[case] expected: &str) {
    let encoding = Encoding::for_label(label.as_bytes());
    assert_eq!(decode_text(bytes, encoding).unwrap(), expected);
}

#[test]
fn utf8_is_borrowed() {
    let text = decode_text(b"\xEF\xBB\xBFcaf\xC3\xA9", None).unwrap();
    assert!(matches!(text, Cow::Borrowed("café")));
}

#[rstest]
#[case(b"caf\xE9", "line 1 is not valid UTF-8")]
#[case(b"\xEF\xBF\xBD\r\n\rcaf\xC3\xA9\ncaf\xC3", "line 4 is not valid UTF-8")]
#[case(b"\xFF\xFEa\0\n\0b", "line 2 is not valid UTF-16LE")]
#[case(&[&[b'\n'; 9000][..], b"\xFF"].concat(), "line 9001 is not valid UTF-8")]
fn invalid_bytes_are_an_error_with_their_line(#[case] bytes: &[u8], #[case] message: &str) {
    assert_eq!(decode_text(bytes, None).unwrap_err().to_string(), message);
}
