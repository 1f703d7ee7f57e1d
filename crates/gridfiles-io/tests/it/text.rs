use std::borrow::Cow;
use std::io;

use gridfiles_io::support::Text;
use gridfiles_io::support::TextEncoding::{self, Utf8, Utf16Be, Utf16Le, Windows1252};
use rstest::rstest;

#[rstest]
#[case::empty(b"", Utf8, "")]
#[case::utf8(b"caf\xC3\xA9", Utf8, "café")]
#[case::marked_twice(b"\xEF\xBB\xBF\xEF\xBB\xBFa", Utf8, "a")]
#[case::dos_end(b"a\r\n\x1A", Utf8, "a\r\n")]
#[case::little(b"\xFF\xFEa\0\x3D\xD8\x00\xDE", Utf16Le, "a\u{1F600}")]
#[case::big(b"\xFE\xFF\0a\0\xE9", Utf16Be, "aé")]
#[case::little_marked_twice(b"\xFF\xFE\xFF\xFEa\0", Utf16Le, "a")]
#[case::little_unmarked(b"a\0b\0", Utf16Le, "ab")]
#[case::big_unmarked(b"\0a\0b", Utf16Be, "ab")]
#[case::windows(b"caf\xE9 \x80", Windows1252, "café €")]
#[case::utf8_by_chance(b"\x84Fu\xDF\x93 \xE4", Windows1252, "„Fuß“ ä")]
#[case::starts_as_utf8_by_chance(b"Fu\xDF\x94 \xE4", Windows1252, "Fuß” ä")]
fn text_is_recognised_and_decoded(
    #[case] bytes: &[u8],
    #[case] encoding: TextEncoding,
    #[case] expected: &str,
) {
    let text = Text::detect(bytes).unwrap();
    assert_eq!(text.encoding(), encoding);
    assert_eq!(text.to_str(), expected);
    assert_eq!(matches!(text.to_str(), Cow::Borrowed(_)), encoding == Utf8);
    assert_eq!(io::read_to_string(text.reader()).unwrap(), expected);
}

#[rstest]
#[case(b"\xFF\xFE\0\0a\0\0\0", "is UTF-32")]
#[case(b"\0\0\xFE\xFF\0\0\0a", "is UTF-32")]
#[case(b"\xFF\xFEa\0b", "truncated or damaged")]
#[case(b"\xFF\xFE\x3D\xD8a\0", "truncated or damaged")]
#[case(b"ab\0\0\0\x01", "binary")]
#[case(b"\xEF\xBB\xBFcaf\xE9", "marked as UTF-8")]
#[case(b"caf\xC3\xA9 caf\xE9", "starts as UTF-8")]
fn what_cannot_be_read_says_why(#[case] bytes: &[u8], #[case] cause: &str) {
    let message = Text::detect(bytes).unwrap_err();
    assert!(message.contains(cause), "{message}");
}
