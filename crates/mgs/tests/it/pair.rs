use std::fs;

use mgs::{Direction, Error, Graph, Header, IdWidth, PairWriter, Version};
use rstest::rstest;

use crate::support::*;

fn header(count: u64, version: Version, width: usize) -> Header {
    Header::new(count)
        .with_version(version)
        .with_id_width(IdWidth::new(width).unwrap())
}

fn open<'a>(index: &'a [u8], data: &'a [u8], version: Version) -> Result<Graph<'a>, Error> {
    parse_pair(index, data, Some(version), IdWidth::new(1))
}

#[rstest]
#[case(Version::V1, &[1, 1, 2, 3, 3, 4])]
#[case(Version::V2, &[1, 3, 4])]
fn both_versions_in_every_width(
    #[case] version: Version,
    #[case] index: &[u8],
    #[values(1, 2, 3, 4, 5, 8)] width: usize,
) {
    let widen = |numbers: &[u8]| -> Vec<u8> {
        numbers
            .iter()
            .flat_map(|&low| [vec![0; width - 1], vec![low]].concat())
            .collect()
    };
    let (index, data, header) = (widen(index), widen(&[2, 3, 3]), header(3, version, width));
    let mut writer = PairWriter::new(Vec::new(), Vec::new(), &header).unwrap();
    (1..)
        .zip(triangle())
        .for_each(|(vertex, list)| writer.write(vertex, &list).unwrap());
    assert_eq!(writer.finish().unwrap(), (index.clone(), data.clone()));

    let graph = parse_pair(&index, &data, Some(version), None).unwrap();
    assert_eq!((graph.header(), graph.vertex_ids()), (&header, None));
    assert_eq!(lists_of(&graph).unwrap(), triangle());
}

#[test]
fn the_only_layout_that_fits_is_inferred() {
    let graph = parse_pair(&[0, 1, 0, 3, 0, 3], &[0, 2, 0, 3, 0, 1], None, None).unwrap();
    assert_eq!(graph.header(), &header(3, Version::V2, 2));
    assert_eq!(lists_of(&graph).unwrap(), [vec![2, 3], vec![], vec![1]]);

    let graph = parse_pair(&[9, 1, 4, 2], &[4, 9], None, None).unwrap();
    assert_eq!(graph.header(), &header(2, Version::V1, 1));
    assert_fails!(parse_pair(&[7, 7, 7], &[1], None, None), Error::NoLayout);
    assert_fails!(parse_pair(&[], &[], None, None), Error::Empty);
}

#[test]
fn ambiguity_lists_the_candidates() {
    let (index, data) = ([1, 1, 2, 2], [2, 1]);
    let message = parse_pair(&index, &data, None, None)
        .unwrap_err()
        .to_string();
    assert!(
        message.contains("(version 1 with 1-byte ids, version 2 with 1-byte ids)"),
        "{message}"
    );
    assert_eq!(open(&index, &data, Version::V1).unwrap().vertex_count(), 2);
    assert_eq!(open(&index, &data, Version::V2).unwrap().vertex_count(), 4);
}

#[test]
fn version_1_ids_may_have_gaps_and_any_order() {
    let graph = open(&[9, 1, 4, 3], &[4, 6, 9], Version::V1).unwrap();
    assert_eq!(graph.vertex_ids(), Some(&[9, 4, 6][..]));
    assert_eq!(lists_of(&graph).unwrap(), [vec![4, 6], vec![9], vec![]]);

    let index = graph.index().unwrap();
    assert_eq!(
        [9, 4, 6].map(|vertex| index.degree(vertex).unwrap()),
        [2, 1, 0]
    );
    assert_fails!(
        index.degree(5),
        Error::NoSuchVertex {
            vertex: 5,
            largest: 9
        }
    );
    let csr = graph.to_csr::<u32>().unwrap();
    assert_eq!(
        (csr.vertex_count(), csr.neighbors(9).unwrap()),
        (9, &[4, 6][..])
    );
    assert_fails!(
        mgs::write(Vec::new(), &Header::new(3), &graph),
        Error::VertexOrder {
            expected: 1,
            found: 9
        }
    );
}

#[test]
fn a_version_1_index_may_leave_out_its_last_vertices() {
    let graph = open(&[1, 1, 2, 3], &[2, 3, 3], Version::V1).unwrap();
    assert_eq!((graph.vertex_count(), graph.vertex_ids()), (3, None));
    assert_eq!(lists_of(&graph).unwrap(), triangle());
    assert_eq!(graph.index().unwrap().degree(3).unwrap(), 0);
}

#[rstest]
#[case(Version::V2, &[2, 2], "the position at byte 0 of the index is 2, expected 1 to 1")]
#[case(Version::V2, &[1, 3, 2], "the position at byte 2 of the index is 2, expected 3 to 3")]
#[case(Version::V2, &[1, 4], "the position at byte 1 of the index is 4, expected 1 to 3")]
#[case(Version::V2, &[1], "the id at byte 1 is 2, expected 1 to 1")]
#[case(Version::V1, &[1, 1, 2], "its index file needs 4 bytes, but there are 3")]
#[case(Version::V1, &[2, 1, 2, 2], "the index has vertex 2 twice")]
#[case(Version::V1, &[2, 1, 0, 2], "the id at byte 2 is 0, expected 1 to 255")]
#[case(Version::V3_0, &[1], "a pair is version 1 or 2")]
fn faults(#[case] version: Version, #[case] index: &[u8], #[case] message: &str) {
    let error = open(index, &[1, 2], version)
        .and_then(|graph| graph.validate())
        .unwrap_err();
    assert!(error.to_string().ends_with(message), "{error}");
}

#[test]
fn the_writer_keeps_the_rules() {
    let start = |header| PairWriter::new(Vec::new(), Vec::new(), &header);
    let mut writer = start(header(2, Version::V1, 1)).unwrap();
    assert_fails!(
        writer.write(7u32, &[7; 255]),
        Error::TooWide {
            value: 256,
            bytes: 1,
            ..
        }
    );
    writer.write(7u32, &[7; 254]).unwrap();
    assert_fails!(writer.write(7u32, &[]), Error::RepeatedVertex { vertex: 7 });
    assert_fails!(
        writer.write(256u32, &[]),
        Error::NoSuchVertex { vertex: 256, .. }
    );
    assert_fails!(
        writer.finish(),
        Error::Missing {
            expected: 2,
            found: 1
        }
    );

    let mut writer = start(header(2, Version::V2, 1)).unwrap();
    assert_fails!(
        writer.write(2u32, &[]),
        Error::VertexOrder {
            expected: 1,
            found: 2
        }
    );
    assert_fails!(
        start(header(256, Version::V2, 1)),
        Error::TooWide { value: 256, .. }
    );
    let undirected = header(2, Version::V2, 1).with_direction(Direction::Undirected);
    assert_fails!(start(undirected), Error::Layout(_));
}

#[rstest]
#[case(254, 1)]
#[case(255, 2)]
#[case(65_535, 4)]
fn save_finds_a_width_that_holds_the_last_position(#[case] edges: usize, #[case] width: usize) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("graph.index");
    mgs::save(
        &path,
        &Header::new(1).with_version(Version::V2),
        &[vec![1u32; edges]][..],
    )
    .unwrap();
    assert_eq!(fs::read(&path).unwrap().len(), width);
    assert_eq!(
        fs::read(folder.path().join("graph.data")).unwrap().len(),
        edges * width
    );
}

#[test]
fn a_failed_save_leaves_the_old_pair() {
    let folder = tempfile::tempdir().unwrap();
    let (path, header) = (folder.path().join("graph.index"), header(3, Version::V2, 1));
    mgs::save(&path, &header, &triangle()[..]).unwrap();

    let bad = [vec![1u32], vec![1], vec![4]];
    assert_fails!(
        mgs::save(&path, &header, &bad[..]),
        Error::NoSuchVertex { vertex: 4, .. }
    );
    assert_fails!(
        mgs::save(mgs::data_path(&path), &header, &triangle()[..]),
        Error::Layout(_)
    );
    assert_eq!(fs::read(&path).unwrap(), [1, 3, 4]);
    assert_eq!(fs::read(mgs::data_path(&path)).unwrap(), [2, 3, 3]);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn a_pairs_header_serves_for_version_3() {
    let header = header(1, Version::V2, 4).with_version(Version::V3_0);
    assert_eq!(
        mgs::write(Vec::new(), &header, &[vec![1u32]][..]).unwrap()[12..],
        [1, 0]
    );
}

proptest::proptest! {
    #[test]
    fn ambiguity_is_foreseen_and_no_width_avoids_it(
        drawn in proptest::collection::vec(proptest::collection::vec(0..60u64, 0..3), 1..7),
    ) {
        let count = drawn.len() as u64;
        let to_children = |list: &Vec<u64>| list.iter().map(|draw| draw % count + 1).collect();
        let lists: Lists = drawn.iter().map(to_children).collect();
        let foreseen = [Version::V1, Version::V2]
            .map(|version| (version, mgs::is_ambiguous_pair(version, &lists[..]).unwrap()));
        assert!(!(foreseen[0].1 && foreseen[1].1));
        for (version, is_ambiguous) in foreseen {
            for width in (1..=8).filter_map(IdWidth::new) {
                let header = Header::new(count).with_version(version).with_id_width(width);
                let mut writer = PairWriter::new(Vec::new(), Vec::new(), &header).unwrap();
                for (vertex, children) in (1..).zip(&lists) {
                    writer.write(vertex, children).unwrap();
                }
                let (index, data) = writer.finish().unwrap();
                assert_eq!(parse_pair(&index, &data, None, None).is_err(), is_ambiguous);
            }
        }
    }
}
