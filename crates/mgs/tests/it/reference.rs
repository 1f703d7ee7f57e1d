//! The reference's Huffman code and its 2016 container, on bytes worked out by hand.

use mgs::{Codec, Error, Graph, Header, Limits, Unsupported, Version};
use rstest::rstest;

use crate::support::*;

/// Packs codes from the low end of each byte, and adds the padding and the closing byte.
fn codes(words: &str) -> Vec<u8> {
    let len = words.chars().filter(char::is_ascii_digit).count();
    let mut bytes: Vec<u8> = bits(words).into_iter().map(u8::reverse_bits).collect();
    bytes.resize(len / 8 + 1, 0);
    bytes.push(0xFFu8.unbounded_shr(8 - len as u32 % 8));
    bytes
}

fn huffman_file(counts: &[u8], data: &[u8]) -> Vec<u8> {
    first_file(
        [0x01, 0x00],
        counts.len() as u64 - 1,
        &[counts, data].concat(),
    )
}

fn file_2016(kind: &str, count: u32, numbers: &[u32], rest: &[u8]) -> Vec<u8> {
    let mut bytes = format!("  {kind}vSGM\x04").into_bytes();
    bytes.extend(count.to_le_bytes());
    bytes.extend(numbers.iter().flat_map(|number| number.to_le_bytes()));
    bytes.extend(rest);
    bytes
}

// The counts 1, 1, 1, 3 sort to the symbols 3, 1, 2, 4. Then 3 and 1 join, 2 joins them, and the
// terminator 4 wins its tie with that join. The codes: 4 is 0, 2 is 10, 3 is 110 and 1 is 111.
const COUNTS: [u8; 4] = [1, 1, 1, 3];

#[test]
fn the_tree_follows_the_quicksort_and_its_ties() {
    let bytes = huffman_file(&COUNTS, &[0b1000_1101, 0b0000_0011, 0x07]);
    assert_eq!(bytes, huffman_file(&COUNTS, &codes("10 110 0  0  111 0")));
    assert_eq!(read(&bytes).unwrap(), [vec![2, 3], vec![], vec![1]]);
    let graph = Graph::parse(&bytes).unwrap();
    assert_eq!(graph.header().codec(), Codec::ReferenceHuffman);
    assert_eq!(graph.index().unwrap().neighbors(3).unwrap().get(0), Some(1));
}

#[test]
fn sums_wrap_at_the_id_width() {
    // 130 + 140 wraps to 14, so that join is lighter than symbol 3 and takes branch 0. Without
    // the wrap it would take branch 1.
    let counts = [130, 140, 200];
    let data = ["00".repeat(130), "01".repeat(140), "1".repeat(200)].concat();
    let mut bytes = b"  4vSGM\x01\x03\0\0\0".to_vec();
    bytes.extend([&counts[..], &[1, 131, 131], &codes(&data)].concat());
    let lists = read(&bytes).unwrap();
    assert_eq!(lists[0], [1; 130]);
    assert_eq!(lists[2], [vec![2; 140], vec![3; 200]].concat());
}

#[test]
fn unsorted_lists_mean_another_tie_order() {
    let error = read(&huffman_file(&COUNTS, &codes("110 10 0  0  111 0"))).unwrap_err();
    assert!(error.to_string().contains("hash table"), "{error}");
    assert!(matches!(
        error,
        Error::Unsupported(Unsupported::HuffmanTieOrder)
    ));
}

#[rstest]
#[case(&COUNTS, codes("10 10 0 0 111 0"), "occurs more often than its count says")]
#[case(&COUNTS, codes("10 110 0 0 111"), "it ends before its last entry")]
#[case(&COUNTS, codes("10 110 0 0 111 0 0"), "it goes on after its last entry")]
#[case(&COUNTS, vec![0b1000_1101, 0b0000_0011], "likely truncated")]
#[case(&COUNTS, vec![], "likely truncated")]
#[case(&[1, 1, 1, 2], codes("0"), "it counts 2 terminators for 3 lists")]
#[case(&[200, 200, 2], codes("0"), "it has fewer bits than entries")]
fn faults(#[case] counts: &[u8], #[case] data: Vec<u8>, #[case] cause: &str) {
    let message = read(&huffman_file(counts, &data)).unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn the_header_is_not_believed_and_the_limits_hold() {
    assert_fails!(
        read(&first_file([0x01, 0], 1 << 39, &[0; 9])),
        Error::Truncated { .. }
    );
    assert_fails!(
        read(&file_2016("4", u32::MAX, &[1], &[])),
        Error::Truncated { .. }
    );
    let bytes = huffman_file(&COUNTS, &codes("10 110 0  0  111 0"));
    assert_fails!(
        Graph::parse_with(&bytes, Limits::default().with_max_bytes(47)),
        Error::Limit(_)
    );
}

#[test]
fn the_plain_2016_container_is_little_endian() {
    let bytes = file_2016("3", 3, &[1, 3, 3, 3, 2, 1], &[]);
    assert!(mgs::has_signature(&bytes));
    let graph = Graph::parse(&bytes).unwrap();
    assert_eq!(lists_of(&graph).unwrap(), [vec![3, 2], vec![], vec![1]]);
    assert_eq!(graph.header().version().to_string(), "2016");
    assert_eq!(graph.header().id_width().get(), 4);
    assert!(graph.ids().is_none());
    assert_eq!(graph.index().unwrap().neighbors(1).unwrap().get(1), Some(2));

    assert_fails!(
        mgs::write(Vec::new(), graph.header(), &graph),
        Error::Layout(_)
    );
    let header = graph.header().clone().with_version(Version::V3_0);
    assert_eq!(
        mgs::write(Vec::new(), &header, &graph).unwrap()[12..],
        [2, 0, 1, 3, 2, 1]
    );
}

#[test]
fn the_2016_sort_leaves_equal_counts_in_place() {
    // The symbols stay 1, 2, 3, so 3 is 0, 1 is 10 and 2 is 11. Lists need not be sorted.
    let bytes = file_2016("4", 3, &[1, 1, 1, 1, 3, 3], &codes("0 11 10"));
    assert_eq!(read(&bytes).unwrap(), [vec![3, 2], vec![], vec![1]]);
}

#[test]
fn a_damaged_2016_container_is_refused() {
    assert_fails!(
        Header::read(&b"  3vS"[..]),
        Error::Truncated { part: "header", .. }
    );
    assert_fails!(
        read(b"  3vSGM\x07\0\0\0\0"),
        Error::Field {
            field: "id width",
            ..
        }
    );
    assert_fails!(
        read(b"  3vSGM\x01\0\x01\0\0"),
        Error::Field {
            field: "id width",
            ..
        }
    );
    assert_fails!(
        read(&file_2016("3", 2, &[1, 3, 1], &[])),
        Error::Position { found: 3, .. }
    );
    assert_fails!(
        read(&file_2016("3", 1, &[1, 2], &[])),
        Error::StoredId { offset: 16, .. }
    );
    assert_fails!(
        read(&file_2016("3", 1, &[1, 1], &[0])),
        Error::Truncated { part: "data", .. }
    );
}
