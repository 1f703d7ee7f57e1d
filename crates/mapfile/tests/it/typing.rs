use mapfile::Map;
use rstest::rstest;

use crate::support::*;

#[rstest]
#[case::crlf("\n", "\r\n")]
#[case::cr("\n", "\r")]
#[case::blank_lines("\n", "\n\n \t\r\n")]
#[case::tabs(" ", "\t")]
#[case::repeated_spaces(" ", "   ")]
#[case::leading_spaces("\n", "\n  ")]
#[case::trailing_spaces("\n", " \t\n")]
#[case::non_breaking_spaces(" ", "\u{A0}")]
#[case::non_breaking_margins("\n", "\u{A0}\n\u{A0}")]
#[case::plus_signs("10", "+10")]
#[case::no_final_newline("Map\n", "Map")]
fn typing_and_saving_make_no_difference(
    #[values(NV, MATRIX, NV_3, MATRIX_3, &NV_3.replace("F N", ""))] clean: &str,
    #[case] from: &str,
    #[case] to: &str,
) {
    // With a letter outside ASCII, the encodings differ.
    let clean = clean.replace('B', "Bé");
    let typed = clean.replace(from, to);
    let marked = format!("\u{FEFF}{typed}");
    let utf_16 =
        |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    for bytes in [
        typed.clone().into_bytes(),
        marked.clone().into_bytes(),
        utf_16(&marked, u16::to_le_bytes),
        utf_16(&marked, u16::to_be_bytes),
    ] {
        let map = Map::parse(&bytes).unwrap();
        let expected = parse(&clean);
        assert_eq!(map, expected);
        assert_eq!(map.version(), expected.version());
        assert_eq!(map.flags(), expected.flags());
        assert_eq!(map.algorithm(), expected.algorithm());
        assert_eq!(map.warnings(), []);
        assert!(mapfile::has_signature(&bytes));
    }
}

#[rstest]
#[case(NV, 1, "nv")]
#[case(NV, 1, "\n\n  NV")]
#[case(MATRIX, 1, "Matrix")]
#[case(MATRIX, 1, "MTX")]
#[case(MATRIX, 4, "true")]
#[case(MATRIX, 4, "TRUE")]
fn keywords(#[case] clean: &str, #[case] number: usize, #[case] line: &str) {
    assert_eq!(parse(&with_line(clean, number, line)), parse(clean));
}

#[test]
fn false_switches_the_names_off() {
    let map = parse("MATRIX\n1\n1\nfalse\nA\n7\n1\nA A\n");
    assert_eq!(map, parse("MATRIX\n1\n1\n1\nA\n7\n1\n0\nA A\n"));
}

#[rstest]
fn the_last_lines_may_be_left_out(#[values(NV, MATRIX)] clean: &str) {
    let mut expected = parse(clean);
    expected.set_description("").unwrap();
    assert_eq!(parse(clean.split_once("Simple").unwrap().0), expected);
    expected.set_endpoints(None, None).unwrap();
    assert_eq!(parse(clean.split_once("\nA D").unwrap().0), expected);
}

#[test]
fn another_encoding_is_an_error_with_its_line() {
    let bytes = b"NV\n1\n0\n\x80uro\n";
    assert!(mapfile::has_signature(bytes));
    let message = Map::parse(bytes).unwrap_err().to_string();
    assert_eq!(message, "line 4 is not valid UTF-8; save the file as UTF-8");
}

#[test]
fn limits_count_characters() {
    let file = |name, words| format!("NV\n1\n0\n{}\n0 0\n{}", "𝄞".repeat(name), "é".repeat(words));
    assert_eq!(parse(&file(128, 1024)).description().unwrap().len(), 2048);
    for (text, rule) in [
        (file(129, 1), "at most 128 char"),
        (file(1, 1025), "at most 1024 char"),
    ] {
        assert!(
            Map::parse(text.as_bytes())
                .unwrap_err()
                .to_string()
                .contains(rule)
        );
    }
}
