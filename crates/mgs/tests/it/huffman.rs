use mgs::{Codec, Error, Graph, Header, Scheme, Unsupported};
use rstest::rstest;

use crate::support::*;

/// `parts` are the code lengths of the symbols 0 to `count`, the degrees and the data.
fn file(scheme: Scheme, count: u64, entries: u64, parts: [&str; 3]) -> Vec<u8> {
    let [lengths, index, data] = parts.map(bits);
    let sizes = [entries, index.len() as u64, data.len() as u64].map(u64::to_be_bytes);
    let body = [b"HUF1", sizes.as_flattened(), &lengths, &index, &data].concat();
    first_file(
        [0x01, if scheme == Scheme::Lists { 0x01 } else { 0x11 }],
        count,
        &body,
    )
}

#[rstest]
#[case::lists(Scheme::Lists, triangle(), ["000001 000000 000010 000010", "", "10 11 0 11 0 0"])]
#[case::index(Scheme::Index, triangle(), ["000000 000000 000001 000001", "0011 011 11", "0 1 1"])]
#[case::one_vertex(Scheme::Lists, vec![vec![1]], ["000001 000001", "", "1 0"])]
#[case::one_symbol(Scheme::Index, vec![vec![1, 1, 1]], ["000000 000001", "1011", "0 0 0"])]
#[case::no_edges(Scheme::Lists, vec![vec![]; 2], ["000001 000000 000000", "", "0 0"])]
#[case::no_symbols(Scheme::Index, vec![vec![]; 2], ["000000 000000 000000", "11 11", ""])]
#[case::no_vertices(Scheme::Lists, vec![], ["000000", "", ""])]
fn spelled_out(#[case] scheme: Scheme, #[case] lists: Lists, #[case] parts: [&str; 3]) {
    let count = lists.len() as u64;
    let bytes = file(scheme, count, lists.concat().len() as u64, parts);
    assert_eq!(read(&bytes).unwrap(), lists);
    let header = Header::new(count)
        .with_codec(Codec::Huffman)
        .with_scheme(scheme);
    assert_eq!(write(&header, &lists).unwrap(), bytes);
}

#[test]
fn codes_of_every_length_up_to_48_decode() {
    // Symbol `s` is `s` ones and a zero, but for the last, which is all ones.
    let lengths: String = (1..=48)
        .chain([48])
        .map(|length| format!("{length:06b}"))
        .collect();
    let codes: String = (1..48).map(|ones| "1".repeat(ones) + "0").collect();
    let data = codes + &"1".repeat(48) + &"0".repeat(48);
    let lists = read(&file(Scheme::Lists, 48, 48, [&lengths, "", &data])).unwrap();
    assert_eq!(lists[0], Vec::from_iter(1..=48));
}

#[rstest]
#[case(Scheme::Lists, 1, ["000001 110001", "", "1 0"], "a length is above 48")]
#[case(Scheme::Lists, 1, ["000001 000010", "", "10 0"], "too few codes")]
#[case(Scheme::Lists, 1, ["000000 000000", "", "0 0"], "too few codes")]
#[case(Scheme::Lists, 1, ["000001 000000", "", "1 0"], "the bits are not a valid code")]
#[case(Scheme::Lists, 1, ["000001 000001", "11", "1 0"], "scheme 0 has none")]
#[case(Scheme::Lists, 9, ["000001 000001", "", "1 0"], "fewer bits than entries")]
#[case(Scheme::Lists, 1, ["000001 000001", "", "1 1"], "within the list of vertex 1")]
#[case(Scheme::Lists, 1, ["000001 000001", "", "1 0 1"], "more data follows")]
#[case(Scheme::Index, 1, ["000000 000001", "010", "0"], "a degree does not end")]
#[case(Scheme::Index, 1, ["000000 000001", "0011", "0"], "within the list of vertex 1")]
#[case(Scheme::Index, 1, ["000001 000001", "011", "0"], "is 0, expected 1 to 1")]
fn faults(
    #[case] scheme: Scheme,
    #[case] entries: u64,
    #[case] parts: [&str; 3],
    #[case] cause: &str,
) {
    let message = read(&file(scheme, 1, entries, parts))
        .unwrap_err()
        .to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn an_oversubscribed_code_is_damage() {
    let error = read(&file(
        Scheme::Lists,
        2,
        0,
        ["000001 000001 000001", "", "0 0"],
    ))
    .unwrap_err();
    assert!(
        error
            .to_string()
            .ends_with("at byte 40 is damaged: there are too many short codes")
    );
}

#[test]
fn parsing_checks_the_signature_and_the_length() {
    let bytes = file(Scheme::Lists, 1, 1, ["000001 000001", "", "1 0"]);
    assert_fails!(
        Graph::parse(&bytes[..42]),
        Error::Truncated {
            needed: 31,
            found: 30,
            ..
        }
    );
    let longer = [&bytes[..], &[0]].concat();
    assert_fails!(
        Graph::parse(&longer),
        Error::TrailingData { offset: 43, .. }
    );
    assert_fails!(
        Graph::parse(&first_file([0x01, 0x01], 1, &[0, 1, 0, 1])),
        Error::Unsupported(Unsupported::ReferenceHuffman)
    );
}
