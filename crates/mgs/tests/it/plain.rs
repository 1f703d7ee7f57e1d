use mgs::{Error, Graph, Header, Scheme, Version, Writer};
use rstest::rstest;

use crate::support::*;

#[rstest]
#[case(
    b"MGS\x03\x00\x00\x00\0\0\0\0\x03\x02\x03\0\x03\0\0",
    Version::V3_0,
    Scheme::Lists
)]
#[case(
    b"MGS\x03\x00\x00\x10\0\0\0\0\x03\x02\x01\0\x02\x03\x03",
    Version::V3_0,
    Scheme::Index
)]
#[case(
    b"MGS\x03\x01\x02\x00\x03\0\0\0\0\x02\x03\0\x03\0\0",
    Version::V3_1,
    Scheme::Lists
)]
#[case(
    b"MGS\x03\x01\x12\x00\x03\0\0\0\0\x02\x01\0\x02\x03\x03",
    Version::V3_1,
    Scheme::Index
)]
#[case(
    b"MGS\x03\x02\x02\x00\x03\0\0\0\0\x02\x03\0\x03\0\0",
    Version::V3_2,
    Scheme::Lists
)]
#[case(
    b"MGS\x03\x02\x12\x00\x03\0\0\0\0\x02\x01\0\x02\x03\x03",
    Version::V3_2,
    Scheme::Index
)]
fn each_version_and_scheme(#[case] bytes: &[u8], #[case] version: Version, #[case] scheme: Scheme) {
    let header = Header::new(3).with_version(version).with_scheme(scheme);
    let graph = Graph::parse(bytes).unwrap();
    assert_eq!(graph.header(), &header);
    assert_eq!((graph.vertex_count(), graph.edge_count().unwrap()), (3, 3));
    assert_eq!(lists_of(&graph).unwrap(), triangle());
    assert_eq!(write(&header, &triangle()).unwrap(), bytes);
}

#[rstest]
#[case(0x02, &[2, 3, 0, 3, 0, 0])]
#[case(0x12, &[2, 1, 0, 2, 3, 3])]
fn the_later_header_under_minor_0_is_3_1(#[case] flags: u8, #[case] body: &[u8]) {
    let bytes = later_file(0, [flags, 0], 3, body);
    assert_eq!(
        Graph::parse(&bytes).unwrap().header().version(),
        Version::V3_1
    );
    assert_eq!(read(&bytes).unwrap(), triangle());
}

/// The first vertex has the last as its only child.
#[rstest]
#[case(255, &[0xFF], &[1])]
#[case(256, &[1, 0], &[0, 1])]
#[case(65_535, &[0xFF, 0xFF], &[0, 1])]
#[case(65_536, &[1, 0, 0], &[0, 0, 1])]
fn the_width_holds_the_count_itself(#[case] count: u64, #[case] last: &[u8], #[case] one: &[u8]) {
    let mut lists = vec![vec![]; count as usize];
    lists[0].push(count);
    let zeros = vec![0; lists.len() * last.len()];
    let header = Header::new(count);
    for (header, bytes) in [
        (
            header.clone(),
            first_file([0, 0], count, &[last, &zeros].concat()),
        ),
        (
            header.clone().with_scheme(Scheme::Index),
            first_file(
                [0, 0x10],
                count,
                &[one, &zeros[last.len()..], last].concat(),
            ),
        ),
        (
            header.with_version(Version::V3_2),
            later_file(2, [2, 0], count, &[last, &zeros].concat()),
        ),
    ] {
        assert!(write(&header, &lists).unwrap() == bytes, "{header:?}");
        assert!(read(&bytes).unwrap() == lists, "{header:?}");
    }
}

#[test]
fn four_byte_ids() {
    let bytes = b"MGS\x03\0\0\0\0\x01\0\0\0\x01\0\0\0\0\x01\x02\x03\0\0\0\0";
    let children = [1u32 << 24, 0x01_0203];
    let mut lists = Graph::parse(bytes).unwrap().lists_as::<u32>().unwrap();
    assert_eq!(lists.next_list().unwrap(), Some((1, &children[..])));

    let header = Header::new(1 << 24).with_trailing_terminators(false);
    let mut writer = Writer::new(Vec::new(), &header).unwrap();
    writer.write(&children).unwrap();
    (1..1 << 24).for_each(|_| writer.write::<u32>(&[]).unwrap());
    assert_eq!(writer.finish().unwrap(), bytes);
}

#[test]
fn five_byte_ids() {
    let list = [[1, 2, 3, 4, 5].repeat(20_000), vec![0; 5]].concat();
    let (bytes, children) = (
        first_file([0, 0], 1 << 33, &list),
        vec![0x01_0203_0405; 20_000],
    );
    let graph = Graph::parse(&bytes).unwrap();
    assert_eq!(
        graph.lists().unwrap().next_list().unwrap(),
        Some((1, &children[..]))
    );
    assert_fails!(
        graph.lists_as::<u32>(),
        Error::TooWide {
            what: "id",
            bytes: 4,
            ..
        }
    );

    // 2^33 lists are too many to finish, but this one is longer than the writer's buffer.
    let mut start = Vec::new();
    Writer::new(&mut start, graph.header())
        .unwrap()
        .write(&children)
        .unwrap();
    assert!(start.len() > 100 && bytes.starts_with(&start));
}

#[test]
fn only_the_last_terminators_may_be_left_out() {
    let lists = [vec![], vec![4, 1, 4], vec![], vec![]];
    let bytes = first_file([0, 0], 4, &[0, 4, 1, 4, 0]);
    assert_eq!(
        write(&Header::new(4).with_trailing_terminators(false), &lists).unwrap(),
        bytes
    );
    assert_eq!(
        write(&Header::new(4), &lists).unwrap()[12..],
        [0, 4, 1, 4, 0, 0, 0]
    );
    assert_eq!(read(&bytes).unwrap(), lists);
    assert_eq!(read(&bytes[..12]).unwrap(), vec![Vec::<u64>::new(); 4]);
}

#[rstest]
#[case(0x00, 2, &[2, 0, 1], "it ends at byte 15 with an unterminated list")]
#[case(0x00, 2, &[2, 0, 0, 0], "more data follows the lists of all 2 vertices, at byte 15")]
#[case(0x00, 2, &[2, 0, 3, 0], "the id at byte 14 is 3, expected 1 to 2")]
#[case(0x00, 256, &[0, 0, 0], "its data needs 4 bytes, but there are 3")]
#[case(0x10, 3, &[0, 0], "its index needs 3 bytes, but there are 2")]
#[case(0x10, 2, &[1, 2, 1, 1], "it ends at byte 16, within the list of vertex 2")]
#[case(0x10, 2, &[1, 0, 1, 1], "more data follows the lists of all 2 vertices, at byte 15")]
#[case(0x10, 2, &[1, 1, 1, 0], "the id at byte 15 is 0, expected 1 to 2")]
fn faults(#[case] scheme: u8, #[case] count: u64, #[case] body: &[u8], #[case] message: &str) {
    let bytes = first_file([0, scheme], count, body);
    let error = Graph::parse(&bytes)
        .and_then(|graph| graph.validate())
        .unwrap_err()
        .to_string();
    assert!(error.ends_with(message), "{error}");
}

#[test]
fn a_fault_deep_in_a_long_list_has_its_offset_and_ends_the_walk() {
    let bytes = first_file([0, 0], 2, &[&[1; 5000][..], &[9], &[1; 99], &[0]].concat());
    let mut lists = Graph::parse(&bytes).unwrap().lists().unwrap();
    assert_fails!(
        lists.next_list(),
        Error::StoredId {
            offset: 5012,
            found: 9,
            largest: 2
        }
    );
    assert_eq!(lists.next_list().unwrap(), None);
}
