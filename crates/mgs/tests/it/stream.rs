use mgs::{Error, Graph, Limits, Writer};
use rstest::rstest;

use crate::support::*;

const FIRST_LIST: [u64; 6] = [2, 3, 5, 7, 8, 11];
const FIRST_RECORD: &str = "10  1 0011  1 11  1 011  1 011  1 11  1 0011  0";

/// A stream with a window of 4.
fn file(count: u64, records: &str) -> Vec<u8> {
    later_file(2, [0x06, 0x50], count, &bits(&format!("0000 {records}")))
}

/// Reads `record` as vertex 2 of 12. There, a `near` of 1, 2, 3, 4, 5 is the id 2, 1, 3, 0, 4.
fn second_list(record: &str) -> Result<Vec<u64>, Error> {
    let mut lists = read(&file(
        12,
        &format!("{FIRST_RECORD} {record} {}", "1110".repeat(10)),
    ))?;
    assert_eq!(lists[0], FIRST_LIST);
    Ok(lists.swap_remove(1))
}

#[rstest]
#[case::no_children("1110", &[])]
#[case::no_gaps("10 0", &[])]
#[case::gaps("10 1 #2 1 #3 1 #8 0", &[1, 4, 12])]
#[case::whole_copy("0 #1 0 00 0", &FIRST_LIST)]
#[case::copy_and_gaps("0 #1 0 00 1 #2 1 #5 0", &[1, 2, 3, 5, 6, 7, 8, 11])]
#[case::leave_a_block("0 #1 0 01 #2 #2 0", &[2, 7, 8, 11])]
#[case::take_blocks("0 #1 10 10 #1 #1 #2 #3 0", &[2, 7, 8, 11])]
#[case::take_no_block("0 #1 10 00 0", &[])]
#[case::counted_blocks("0 #1 10 11 #3 #1 #1 #1 #1 #1 #1 0", &[2, 5, 8])]
#[case::bitmap("0 #1 11 010011 0", &[3, 8, 11])]
#[case::intervals("1100 #3 #3 #1 #2 #2 #3 #2 #6", &[1, 3, 4, 6, 7, 8, 9])]
#[case::only_singles("1100 #1 #3 #3 #2", &[3, 4])]
#[case::copy_and_intervals("1101 #1 10 01 #6 #1 #2 #3 #1 #1", &[3, 4, 11])]
#[case::minimum_2("1111 0 0000 #2 #3 #1 #1", &[3, 4])]
#[case::minimum_3("1111 0 0001 #2 #3 #1 #1", &[3, 4, 5])]
#[case::minimum_4("1111 0 0010 #2 #3 #1 #1", &[3, 4, 5, 6])]
#[case::minimum_5("1111 0 0011 #2 #3 #2 #1", &[3, 4, 5, 6, 7, 8])]
#[case::long_gaps("1111 0 1000 1 #1 0", &[2])]
#[case::long_copy("1111 1 1000 #1 0 00 0", &FIRST_LIST)]
#[case::mixed_empty("1111 0 0100 #1", &[])]
#[case::mixed_without_sections("1111 0 0101 #4 0 #2 #2 #5", &[1, 3, 8])]
#[case::mixed_sections(
    "1111 0 0110 #9 1 #2 #3  0 #1 #1  10 #1 #2 #3  11 #1 #10 #3",
    &[1, 2, 4, 6, 8, 10, 11, 12]
)]
#[case::mixed_backwards("1111 0 0111 #5 1 #11 #2  11 #1 #1 #2  0 #1 #2", &[1, 2, 4, 7])]
#[case::copy_and_mixed("1111 1 0100 #1 11 100001 #2 0 #5", &[2, 4, 11])]
fn records(#[case] record: &str, #[case] children: &[u64]) {
    assert_eq!(second_list(record).unwrap(), children);
}

#[rstest]
#[case("1111 0 1001", "has a body type above 8")]
#[case("0 #2 0 00 0", "copies from before the window or the first vertex")]
#[case("0 #1 10 01 #6 #2 0", "copies a position past the end of its list")]
#[case("0 #1 0 01 #7 #1 0", "copies a position past the end of its list")]
#[case("10 1 #4 0", "has an id outside 1 to 12")]
#[case("10 1 #11 1 #6 0", "has an id outside 1 to 12")]
#[case("1100 #2 #1 #11 #1", "has an id outside 1 to 12")]
#[case(
    "1111 0 0100 #4 1 #1 #1 10 #1 #1000000000000000000 #2",
    "has an id outside 1 to 12"
)]
#[case("0 #1 0 00 1 #3 0", "has an id twice")]
#[case("1100 #1 #3 #3 #1", "has an id twice")]
#[case("1100 #2 #3 #1 #2 #5", "has an id twice")]
#[case("1111 0 0100 #4 1 #1 #1 11 #1 #1 #2", "has an id twice")]
#[case(
    "1111 0 0100 #4 1 #1 #1 0 #1 #1",
    "has sections that do not add up to its count"
)]
#[case(
    "1111 0 0100 #3 1 #1 #1 10 #1 #1 #2",
    "has sections that do not add up to its count"
)]
#[case(&format!("10 1 {}", "0".repeat(100)), "has a number that does not end")]
fn faults(#[case] record: &str, #[case] cause: &str) {
    let message = second_list(record).unwrap_err().to_string();
    assert!(
        message.ends_with(&format!("is damaged: vertex 2 {cause}")),
        "{message}"
    );
}

#[test]
fn a_copy_reaches_to_the_edge_of_the_window() {
    let copy = |distance| {
        read(&file(
            6,
            &format!("1110 10 1 #1 0 1110 1110 1110 0 {distance} 0 00 0"),
        ))
    };
    assert_eq!(copy("#4").unwrap()[5], [2]);
    assert_fails!(copy("#5"), Error::Damaged { .. });
}

#[test]
fn the_stream_starts_and_ends_with_zeros() {
    assert_fails!(
        read(&later_file(2, [6, 0x50], 1, &[0x1E])),
        Error::Field { offset: 12, .. }
    );
    assert_fails!(
        read(&file(1, "10 0 1")),
        Error::TrailingData { offset: 12, .. }
    );
    assert_fails!(
        read(&file(1, "1110 00000000")),
        Error::TrailingData { offset: 13, .. }
    );
    assert_fails!(
        read(&file(2, "1110 10 1 #1 1 00")),
        Error::TruncatedList { vertex: 2, .. }
    );
    assert_fails!(
        Graph::parse(&file(100, "1110")),
        Error::Truncated {
            needed: 38,
            found: 1,
            ..
        }
    );
}

#[test]
fn the_writer_sorts_and_refuses_a_repeat() {
    let header = stream_header(3, 4);
    let bytes = write(&header, &[vec![3, 1], vec![1, 3], vec![]]).unwrap();
    assert_eq!(bytes, file(3, "10 1 #1 1 #2 0  0 #1 0 00 0  10 0"));
    let repeated = [vec![], vec![3, 1, 3], vec![]];
    assert_fails!(
        write(&header, &repeated),
        Error::RepeatedEdge {
            vertex: 2,
            child: 3
        }
    );
}

#[test]
fn a_wider_window_finds_an_older_list() {
    let list = |vertex: u64| {
        (0..9)
            .map(|step| vertex % 100 + 1 + step * step * 3)
            .collect()
    };
    let lists: Lists = (0..400).map(list).collect();
    let [narrow, wide] =
        [64, 128].map(|window| write(&stream_header(400, window), &lists).unwrap());
    assert!(wide.len() * 2 < narrow.len());
    assert_eq!(read(&wide).unwrap(), lists);
}

/// With 31 entries each, this many lists are more than one batch.
const MANY: u64 = 36_000;

fn write_on(threads: usize, lists: &[Vec<u64>]) -> Vec<u8> {
    let writer = Writer::new(Vec::new(), &stream_header(MANY, 4)).unwrap();
    let mut writer = writer.with_limits(Limits::default().with_max_threads(threads));
    lists.iter().for_each(|list| writer.write(list).unwrap());
    writer.finish().unwrap()
}

#[test]
fn copies_go_on_across_jobs_and_batches() {
    let lists = vec![Vec::from_iter(1..=31); MANY as usize];
    let copies = "0 11 0 00 0 ".repeat(lists.len() - 1);
    assert!(write_on(3, &lists) == file(MANY, &format!("1100 #2 #1 #30 #1 {copies}")));
}

#[test]
fn the_bytes_are_the_same_on_any_number_of_threads() {
    let list = |vertex: u64| {
        let child = |step: u64| vertex / 8 + 1 + step * 3 + (vertex * step + vertex / 3) % 7 / 6;
        (0..31).map(child).collect()
    };
    let lists: Lists = (0..MANY).map(list).collect();
    let bytes = write_on(1, &lists);
    assert!(write_on(5, &lists) == bytes);
    assert!(read(&bytes).unwrap() == lists);
}
