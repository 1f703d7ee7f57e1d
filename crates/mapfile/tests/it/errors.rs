use mapfile::{Error, Limits, Map, Reader};
use rstest::rstest;

use crate::support::*;

fn message(text: &str) -> String {
    let message = Map::parse(text.as_bytes()).unwrap_err().to_string();
    assert_eq!(
        Reader::parse(text.as_bytes()).unwrap_err().to_string(),
        message
    );
    message
}

#[rstest]
#[case(
    NV,
    2,
    "four",
    1,
    "the node count, a whole number on a line of its own",
    r#""four""#
)]
#[case(
    NV,
    3,
    "-5",
    1,
    "the edge count, a whole number on a line of its own",
    r#""-5""#
)]
#[case(NV, 5, "A", 1, "a new node name", r#""A" a second time"#)]
#[case(NV, 5, " New York", 2, "a name without white space", r#""New York""#)]
#[case(NV, 5, "0", 1, r#"a name (0 is reserved for "none")"#, r#""0""#)]
#[case(NV, 9, "0 A C 1", 1, r#"a name (0 is reserved for "none")"#, r#""0""#)]
#[case(
    NV,
    9,
    "A C 10",
    1,
    "an edge of 4 words (name, from, to, weight)",
    "3 words"
)]
#[case(NV, 9, "één A E 1", 7, "one of the listed nodes", r#""E""#)]
#[case(
    NV,
    9,
    "x a C 1",
    3,
    r#"a listed node, such as "A" (names are case-sensitive)"#,
    r#""a""#
)]
#[case(
    NV,
    9,
    "x A C 10.5",
    7,
    "a weight (weights are whole numbers)",
    r#""10.5""#
)]
#[case(
    NV,
    9,
    "x A C -2147483648",
    7,
    "a weight from -2147483647 to 2147483647",
    r#""-2147483648""#
)]
#[case(NV, 13, "A Z", 3, "one of the listed nodes", r#""Z""#)]
#[case(
    NV,
    13,
    "A",
    1,
    "the default first and last node (0 for none)",
    r#""A""#
)]
#[case(
    NV,
    15,
    "more",
    1,
    "the end of the file (the description is one line)",
    r#""more""#
)]
#[case(
    MATRIX,
    4,
    "A",
    1,
    "the name switch (1 if there is a table of edge names, 0 if not)",
    r#""A""#
)]
#[case(MATRIX, 5, "0", 1, r#"a name (0 is reserved for "none")"#, r#""0""#)]
#[case(MATRIX, 6, "0", 1, r#"a name (0 is reserved for "none")"#, r#""0""#)]
#[case(
    MATRIX,
    9,
    "0 10.5 10 0",
    3,
    "a weight (weights are whole numbers)",
    r#""10.5""#
)]
#[case(
    MATRIX,
    10,
    "0 0 10",
    1,
    r#"the row of 4 weights from "B""#,
    "a row of 3"
)]
#[case(MATRIX, 13, "0 1 2 0", 5, "1 for connected or 0 for not", r#""2""#)]
#[case(
    MATRIX,
    20,
    "0 0 0 0 0",
    1,
    r#"the row of 4 edge names from "D""#,
    "a row of 5"
)]
fn a_fault_has_its_place_and_its_cause(
    #[case] clean: &str,
    #[case] line: usize,
    #[case] typed: &str,
    #[case] column: u64,
    #[case] expected: &str,
    #[case] found: &str,
) {
    for line_end in ["\n", "\r\n", "\r"] {
        assert_eq!(
            message(&with_line(clean, line, typed).replace('\n', line_end)),
            format!("line {line}, column {column}: expected {expected}, found {found}")
        );
    }
}

#[rstest]
#[case(2, "node", 3, 4)]
#[case(2, "node", 5, 4)]
#[case(2, "node", u64::MAX, 4)]
#[case(3, "edge", 4, 5)]
#[case(3, "edge", 6, 5)]
#[case(3, "edge", u64::MAX, 5)]
fn a_wrong_count_is_blamed_and_not_the_next_line(
    #[values(NV, MATRIX)] clean: &str,
    #[case] line: usize,
    #[case] what: &str,
    #[case] declared: u64,
    #[case] listed: u64,
) {
    assert_eq!(
        message(&with_line(clean, line, &declared.to_string())),
        format!("line {line}, column 1: the {what} count is {declared}, but the file has {listed}")
    );
}

#[rstest]
#[case("NV\n2\n0\nA\nA A\n", "the node count is 2, but the file has 1")]
#[case(
    "MATRIX\n2\n0\n0\nA\n0\n0\n",
    "the node count is 2, but the file has 1"
)]
#[case(
    "MATRIX\n2\n1\n0\n0 5\n0 0\n0 1\n0 0\n",
    "the node count is 2, but the file has 0"
)]
#[case(
    "NV\n2\n0\nA\n",
    "is 2, but the file has 1 and then ends; it may be truncated"
)]
#[case(
    "NV\n1\n2\nA\nx A A 1",
    "is 2, but the file has 1 and then ends; it may be truncated"
)]
#[case(
    "NV\n\n",
    "line 1, column 3: expected the node count, found the end of the file"
)]
#[case(
    "MATRIX\n1\n0\n0\nA\n0\n",
    r#"connections from "A", found the end of the file"#
)]
#[case(&with_line(MATRIX, 4, "0"), "a table of edge names needs the name switch to be 1")]
fn a_missing_or_extra_part_is_named(#[case] text: &str, #[case] cause: &str) {
    assert!(message(text).contains(cause), "{}", message(text));
}

#[rstest]
#[case(b"MAP\n  NAME \"roads\"\nEND\n")]
#[case(b"{\"version\":3,\"sources\":[]}")]
#[case(b"\x40\0\0\0\x40\0\0\0\x02\0\0\0")]
fn other_formats_named_map_are_not_maps(#[case] bytes: &[u8]) {
    assert!(
        Map::parse(bytes)
            .unwrap_err()
            .to_string()
            .starts_with("not an NV or MATRIX map: ")
    );
    assert!(!mapfile::has_signature(bytes));
}

#[test]
fn white_space_alone_is_an_empty_file() {
    for text in ["", "\u{FEFF}", " \r\n\n"] {
        assert_fails!(Map::parse(text.as_bytes()), Error::Empty);
    }
}

#[test]
fn a_place_has_a_short_excerpt_of_its_line() {
    let text = with_line(NV, 9, &format!("{} A E 10", "é".repeat(100)));
    let error = Map::parse(text.as_bytes()).unwrap_err();
    let place = error.place().unwrap();
    assert_eq!((place.line(), place.column()), (9, 104));
    assert_eq!(
        place.excerpt(),
        [&format!("{} A ", "é".repeat(57)), "E", " 10"]
    );
}

#[test]
fn a_line_past_the_limit_says_how_to_raise_it() {
    let parse = |bytes| Map::parse_with(NV.as_bytes(), Limits::default().with_max_line(bytes));
    assert_eq!(parse(18).unwrap().edge_count(), 5);
    let message = parse(11).unwrap_err().to_string();
    assert!(
        message.starts_with("line 10 is longer") && message.contains("Limits::with_max_line"),
        "{message}"
    );
}

#[test]
fn commas_in_the_first_row_are_blamed_on_that_row() {
    let file = b"MATRIX\n2\n1\n0\nAsh\nElm\n0,4\n0 0\n0 1\n0 0\n";
    let message = mapfile::Map::parse(file).unwrap_err().to_string();
    assert!(
        message.starts_with("line 7, column 1: expected the row of 2 weights"),
        "{message}"
    );
}
