//! CG, on streams spelled out bit by bit.

use mgs::{CgRevision, Error, Graph, Limits};
use rstest::rstest;

use crate::support::*;

fn file(algorithm: u8, count: u64, stream: &str) -> Vec<u8> {
    later_file(2, [0x06, algorithm], count, &bits(stream))
}

fn read_as(bytes: &[u8], revision: CgRevision) -> Result<Lists, Error> {
    lists_of(&Graph::parse_as(bytes, revision, Limits::default())?)
}

/// Two clusters, of 3 and 2 vertices, with gaps for bodies and a window of 16.
fn two_clusters(algorithm: u8, members: &str) -> Vec<u8> {
    let first = "0  1 0000  1 0001    0 1 #3 1 #1 0    1 01  0 1 #2 0    01 01 #1 #1  0 0";
    let second = "0  1 0000    0 1 #1 1 #1 0    00 01 #1 #1  0 0";
    let between = "1 #2 0  1 #1 1 #2 0  1 #3 1 #1 1 #1 0  0    1 #1 0  1 #2 1 #3 0  0";
    file(
        algorithm,
        5,
        &format!("#2 {members} {first} {second} {between}"),
    )
}

#[test]
fn children_come_from_within_and_between_clusters() {
    let lists = read(&two_clusters(0x04, "#3 #2")).unwrap();
    assert_eq!(
        lists,
        [
            vec![2, 3, 5],
            vec![1, 3],
            vec![3, 4, 5],
            vec![4, 5],
            vec![3, 4]
        ]
    );
}

#[test]
fn listed_clusters_have_any_members() {
    // The clusters are 1, 3, 5 and 2, 4. No interval is used, so both revisions agree.
    let lists = read(&two_clusters(
        0x70 + 72 + 12,
        "1 #1 1 #2 1 #2 0  1 #2 1 #2 0",
    ))
    .unwrap();
    assert_eq!(
        lists,
        [
            vec![3, 4, 5],
            vec![2, 4],
            vec![1, 5],
            vec![2, 5],
            vec![2, 4, 5]
        ]
    );
}

/// One cluster of 12 without copies, in which `body` is that of vertex 4.
fn one_cluster(y: u8, empty: &str, body: &str) -> Vec<u8> {
    let records = format!("{} {body} {}", empty.repeat(3), empty.repeat(8));
    file(
        0x70 + y,
        12,
        &format!("#1 #12 {} {records} 0", "0".repeat(12)),
    )
}

#[rstest]
#[case::mode_0(CgRevision::Early, 1, "0 0 ", "1 #2 #1 #1 #2 #2", &[3, 4, 5, 6])]
#[case::starts_count_from_starts(CgRevision::Early, 4, "#1 #1 ", "#3 #4 #1 #4 #2 #1", &[2, 3, 6, 7, 8])]
#[case::mode_1(CgRevision::Current, 4, "#1 #1 ", "#2 #1 #1 #3 #4 #10", &[2, 4, 5, 6, 7, 11])]
#[case::mode_2(CgRevision::Early, 11, "#1 #1 ", "#1 #5 #3 #1 #3 #1 #4", &[1, 3, 4, 7])]
#[case::mode_3(CgRevision::Current, 11, "#1 #1 ", "#1 #5 #3 #1 #2 #1 #3", &[1, 3, 4, 7])]
fn bodies(
    #[case] revision: CgRevision,
    #[case] y: u8,
    #[case] empty: &str,
    #[case] body: &str,
    #[case] children: &[u64],
) {
    assert_eq!(
        read_as(&one_cluster(y, empty, body), revision).unwrap()[3],
        children
    );
}

#[test]
fn the_revision_is_found_where_only_one_decodes() {
    // The interval starts at 10: it has 3 ids in the early revision, and would have 5 since.
    let early = one_cluster(5, "#1 #1 ", "#2 #13 #1 #1");
    assert_eq!(read(&early).unwrap()[3], [10, 11, 12]);
    // A gap of 1 is stored as 1 in mode 3, and would be a repeat in mode 2.
    let current = one_cluster(9, "#1 #1 ", "#1 #3 #1 #1 #1");
    assert_eq!(read(&current).unwrap()[3], [4, 5]);
}

#[test]
fn two_readings_are_refused_until_one_is_named() {
    let bytes = one_cluster(4, "#1 #1 ", "#2 #1 #1 #1");
    let error = read(&bytes).unwrap_err();
    assert!(matches!(error, Error::AmbiguousCg) && error.to_string().contains("Graph::parse_as"));
    assert_eq!(read_as(&bytes, CgRevision::Early).unwrap()[3], [4, 5]);
    assert_eq!(
        read_as(&bytes, CgRevision::Current).unwrap()[3],
        [4, 5, 6, 7]
    );
}

#[rstest]
#[case(0x04, "#1 #1  0 00 0", "its clusters do not hold every vertex")]
#[case(
    0x04,
    "#1 #3  000 000000 0",
    "the table of clusters has an id outside 1 to 2"
)]
#[case(
    0xB8,
    "#2 1 #1 0 1 #1 0 00000",
    "the table of clusters has an id twice"
)]
#[case(
    0x04,
    "#1 #2  1 0000 0  1 00 00 0",
    "vertex 1, within its cluster, copies from before"
)]
#[case(
    0x04,
    "#2 #1 #1  0 0 1 #3 0 0000",
    "vertex 1, within its cluster, has an id outside 1 to 1"
)]
#[case(
    0x04,
    "#2 #1 #1  000 000  1 #2 0 1 #2 0000",
    "cluster 1, in its edges to others, has an id"
)]
#[case(
    0x04,
    "#1 #2  00  0 1 #1 0  00  1 #1 0 1 #1 1 #1 0 0",
    "vertex 1 has an id twice"
)]
#[case(0x04, "#1 #2  00  0 1 #1 1 #1 1", "is truncated")]
#[case(0x04, "#1 #2  00 00 00 0 1", "more data follows")]
fn faults(#[case] algorithm: u8, #[case] stream: &str, #[case] cause: &str) {
    let message = read(&file(algorithm, 2, stream)).unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn the_header_is_not_believed_and_the_limits_hold() {
    assert_fails!(read(&file(0x04, 1 << 39, "#1 #1")), Error::Truncated { .. });
    let bytes = two_clusters(0x04, "#3 #2");
    let limited = |max| Graph::parse_with(&bytes, Limits::default().with_max_bytes(max));
    assert_eq!(limited(96).unwrap().index().unwrap().degree(3).unwrap(), 3);
    assert_fails!(limited(95), Error::Limit(_));
}
