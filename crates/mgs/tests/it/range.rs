//! Version 3.3, indexes, the other integer codes and Huffman under a 3.2 header.

use mgs::{Error, Graph, Header, Limits, Version, Writer};
use rstest::rstest;

use crate::support::*;

fn six_lists() -> Lists {
    vec![
        vec![2, 3, 4, 5],
        vec![2, 3, 5, 6],
        vec![],
        vec![1],
        vec![1, 6],
        vec![],
    ]
}

/// A file of six vertices. Each section but the last has its length after the header.
fn file(minor: u8, flags: [u8; 2], sections: &[&str]) -> Vec<u8> {
    let byte = |digits| u8::from_str_radix(digits, 16).unwrap();
    let sections: Vec<Vec<u8>> = sections
        .iter()
        .map(|text| text.split(' ').map(byte).collect())
        .collect();
    let lens = sections[..sections.len() - 1]
        .iter()
        .flat_map(|section| (section.len() as u64).to_le_bytes());
    let body: Vec<u8> = lens.chain(sections.concat()).collect();
    later_file(minor, flags, 6, &body)
}

/// These are the bytes that Adjacently.jl writes. The range coder and the indexes have so many checks
/// that no truncation and no extra byte goes unnoticed.
#[rstest]
#[case::range_cs(file(3, [0x07, 0x60], &[
    "00",
    "00 01 B4 E8 1B",
    "00 7F FF FF FF",
    "00 01 CF 1F 47 5F 64 9A 00 00",
    "00 89 A0 5C 24 11",
    "00 03 72 9C 1D 43 E0 92 83 EA 6B FA 00"
]))]
#[case::range_chunks(file(3, [0x17, 0x60], &[
    "88 00 00 00 20 20 50 32 20 2A 80 55 01 0E 01 96",
    "00 00 00 00 00 00 01 B4 E8 1B",
    "00 00 00 00 00 00 7F FF FF FF",
    "00 01 CF 1F 46 5A C5 00 00 1E B8 51 E6 00",
    "00 89 9F 22 94 00 00 7F FF FF FF",
    "00 03 72 9C 1D 43 E0 92 81 DC C3 00 00 05 1E B8 51"
]))]
#[case::range_bg(file(3, [0x07, 0x4C], &[
    "00",
    "00 01 B4 E8 1B",
    "00 7F FF FF FF",
    "00 0A 43 44 01 06 34 A5 00 00",
    "00 89 A0 5C 24 11",
    "00 03 72 92 2C 1B E0 90 90 06 DC 2D 9E 00"
]))]
#[case::range_cg(file(2, [0x07, 0x77], &[
    "E6 10",
    "00 01 B4 E8 1B",
    "00 7F FF FF FF",
    "00 03 72 92 2C 1C 31 E6 95 BE 59 16 32 02 A3 27 5E 74 2B 00"
]))]
#[case::sampled_index(file(2, [0x16, 0x60], &[
    "88 00 E0 17 40 C6 67 DF DF 75 99 89 B8"
]))]
#[case::full_index(file(2, [0x16, 0x60], &[
    "80 E0 08 A4 48 B9 DC 0C 66 7C 3D 9B 9C D8 66 00"
]))]
#[case::cg_index(file(2, [0x16, 0x77], &[
    "1C 00 00 00 08 5C 5E A0 0E 33 34 02 81 D5 CE 7B 7F FC 05 01 1D 2F DE FE DF F5 DF 3B F5 F0 00"
]))]
#[case::gamma(file(2, [0x01, 0x60], &[
    "2A FF 63 FF 53 11 6E"
]))]
#[case::zeta(file(2, [0x05, 0x60], &[
    "1C AB B8 9E D0 BA F1 06 DC"
]))]
#[case::huffman_3_2(file(2, [0x02, 0x01], &[
    "02 02 02 01 02 02 06 2A B8 4A 7F 8E 1F 1F"
]))]
fn the_worked_examples_decode(#[case] bytes: Vec<u8>) {
    assert_eq!(read(&bytes).unwrap(), six_lists());
    for len in 0..bytes.len() {
        assert!(read(&bytes[..len]).is_err(), "{len} bytes");
    }
    assert!(read(&[&bytes[..], &[0]].concat()).is_err());
}

#[rstest]
#[case::a_record(3, "vertex 5 is not where the index says")]
#[case::the_end(4, "the end of the last record is not where the index says")]
fn a_wrong_index_is_named(#[case] index: usize, #[case] cause: &str) {
    let mut bytes = file(2, [0x16, 0x60], &["88 00 E0 17 40 C6 67 DF DF 75 99 89 B8"]);
    bytes[12 + index] ^= 1;
    let message = read(&bytes).unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

#[rstest]
#[case::runs("10 0 #3 #2 #2", Some(vec![1]))]
#[case::runs_that_start_by_leaving_out("10 0 #4 #1 #2 #2", Some(vec![2]))]
#[case::bitmap("10 1 01", Some(vec![2]))]
#[case::wrong_length("01 1 1", None)]
#[case::short_runs("10 0 #2 #2", None)]
fn bg_without_flag_8_stores_the_length_of_its_source(
    #[case] copy: &str,
    #[case] list: Option<Vec<u64>>,
) {
    let records = format!("0000  10 1 #1 1 #1 0  0 #1 {copy} 0");
    let lists = read(&later_file(2, [0x06, 0x14], 2, &bits(&records)));
    assert_eq!(lists.ok().map(|lists| lists[1].clone()), list);
}

/// With no choice to make, our bytes are those of the format's description.
#[test]
fn a_graph_without_vertices_is_five_empty_streams() {
    let bytes = write(&stream_header(0, 64).with_version(Version::V3_3), &[]).unwrap();
    let lens = [1u64, 5, 5, 5, 5].map(u64::to_le_bytes);
    let body = [lens.as_flattened(), &[0; 26]].concat();
    assert_eq!(bytes, later_file(3, [0x07, 0x60], 0, &body));
    assert_eq!(read(&bytes).unwrap(), Lists::new());
}

/// Lists that mostly repeat a recent one.
fn web(count: u64) -> Lists {
    let list = |vertex: u64| {
        let menu = (0..12).map(move |item| (vertex / 50 * 37 + item * item) % count + 1);
        let mut children: Vec<u64> = menu.chain([vertex * vertex % count + 1]).collect();
        children.sort_unstable();
        children.dedup();
        children
    };
    (0..count).map(list).collect()
}

fn with_threads(header: &Header, lists: &Lists, threads: usize) -> Vec<u8> {
    let limits = Limits::default().with_max_threads(threads);
    let mut writer = Writer::new(Vec::new(), header).unwrap().with_limits(limits);
    for list in lists {
        writer.write(list).unwrap();
    }
    writer.finish().unwrap()
}

#[rstest]
fn chunks_are_the_same_on_any_number_of_threads(#[values(100, 16_384, u32::MAX)] chunk_len: u32) {
    let lists = web(90_000);
    let header = chunked_header(90_000, chunk_len);
    let bytes = with_threads(&header, &lists, 1);
    assert!(bytes == with_threads(&header, &lists, 5));
    assert!(
        bytes.len() < write(&stream_header(90_000, 64), &lists).unwrap().len() || chunk_len == 100
    );
    for threads in [1, 3] {
        let graph = Graph::parse_with(&bytes, Limits::default().with_max_threads(threads)).unwrap();
        assert_eq!(graph.header(), &header);
        assert!(lists_of(&graph).unwrap() == lists);
    }
}

/// Only the last chunk is damaged, so whatever succeeds has not decoded it.
#[test]
fn chunks_are_split_and_looked_into_without_a_pass() {
    let lists = web(40_000);
    let mut bytes = write(&chunked_header(40_000, 1000), &lists).unwrap();
    *bytes.last_mut().unwrap() ^= 1;
    let graph = Graph::parse_with(&bytes, Limits::default().with_max_threads(2)).unwrap();
    assert_fails!(graph.validate(), Error::Damaged { .. });

    let index = graph.compact_index().unwrap();
    let mut reader = index.reader::<u64>().unwrap();
    assert_eq!(reader.neighbors(38_500).unwrap(), lists[38_499]);
    assert_fails!(reader.neighbors(39_500), Error::Damaged { .. });

    let parts = graph.split_by_chunks(4).unwrap();
    assert_eq!(parts.len(), 4);
    let mut walk = graph.lists_in::<u64>(&parts[1]).unwrap();
    for vertex in parts[1].vertices() {
        let expected = &lists[vertex as usize - 1][..];
        assert_eq!(walk.next_list().unwrap(), Some((vertex, expected)));
    }
    assert_eq!(walk.next_list().unwrap(), None);
}

#[test]
fn chunks_that_copy_from_earlier_ones_are_not_split_by_their_table() {
    let bytes = file(
        3,
        [0x17, 0x60],
        &[
            "88 00 00 00 20 20 50 32 20 2A 80 55 01 0E 01 96",
            "00 00 00 00 00 00 01 B4 E8 1B",
            "00 00 00 00 00 00 7F FF FF FF",
            "00 01 CF 1F 46 5A C5 00 00 1E B8 51 E6 00",
            "00 89 9F 22 94 00 00 7F FF FF FF",
            "00 03 72 9C 1D 43 E0 92 81 DC C3 00 00 05 1E B8 51",
        ],
    );
    let graph = Graph::parse(&bytes).unwrap();
    assert_eq!(graph.split_by_chunks(6), None);
}

#[test]
fn a_tiny_stream_is_held_to_the_limits() {
    let mut lists = vec![Vec::new(); 200_000];
    lists[0].extend(1..=200_000);
    lists[1].extend(1..=200_000);
    let bytes = write(
        &stream_header(200_000, 4).with_version(Version::V3_3),
        &lists,
    )
    .unwrap();
    assert!(bytes.len() < 1000);
    let check =
        |limit| Graph::parse_with(&bytes, Limits::default().with_max_bytes(limit))?.validate();
    check(3_200_000).unwrap();
    assert_fails!(check(3_199_999), Error::Limit(_));
    assert_fails!(check(1_599_999), Error::Limit(_));
}

#[test]
fn the_ids_that_a_copy_skips_count_against_the_limits() {
    // Every other list is the long one, and those between copy a tenth of it.
    let long: Vec<u64> = (1..=10_000)
        .map(|number| number * 7 + number * number * 2_654_435_761 % 1009 % 7)
        .collect();
    let mut lists = vec![Vec::new(); 80_000];
    for (number, pair) in lists.chunks_mut(2).take(10).enumerate() {
        pair[0].clone_from(&long);
        pair[1] = long[number..].iter().step_by(10).copied().collect();
    }
    let bytes = write(
        &stream_header(80_000, 4).with_version(Version::V3_3),
        &lists,
    )
    .unwrap();
    let check =
        |limit| Graph::parse_with(&bytes, Limits::default().with_max_bytes(limit))?.validate();
    check(110_000 * 8 + 200_000 * 2).unwrap();
    assert_fails!(check(110_000 * 8), Error::Limit(_));
}
