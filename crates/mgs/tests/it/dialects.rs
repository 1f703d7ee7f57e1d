//! BG, and CS with the left/right split, on streams spelled out bit by bit.

use mgs::{Codec, Error, Graph, Header, Limits, Window};
use rstest::rstest;

use crate::support::*;

const FIRST_LIST: [u64; 6] = [2, 3, 5, 7, 8, 11];
const FIRST_GAPS: &str = "1 #3 1 #1 1 #2 1 #2 1 #1 1 #3 0";

/// What a dialect needs for a graph of 12 vertices in which only the fourth record varies.
struct Frame {
    algorithm: u8,
    first: String,
    second: &'static str,
    empty: &'static str,
}

impl Frame {
    /// Vertex 1 has [`FIRST_LIST`], and vertex 2 has `[1, 12]`.
    fn of(algorithm: u8) -> Self {
        let (first, second, empty) = match algorithm {
            0x50.. => (format!("10 {FIRST_GAPS}"), "10 1 #2 1 #11 0", "1110"),
            0x18 => ("10 #7 #3 #2 #3 #3 #2 #4".to_owned(), "10 #3 #2 #12", "110"),
            0x02 | 0x1D => (format!("00 {FIRST_GAPS}"), "00 1 #2 1 #11 0", "00 0"),
            _ => (format!("10 {FIRST_GAPS}"), "10 1 #2 1 #11 0", "110"),
        };
        Self {
            algorithm,
            first,
            second,
            empty,
        }
    }

    fn file(&self, record: &str) -> Vec<u8> {
        let Self {
            first,
            second,
            empty,
            ..
        } = self;
        let stream = format!("0000 {first} {second} {empty} {record} {}", empty.repeat(8));
        later_file(2, [0x06, self.algorithm], 12, &bits(&stream))
    }
}

/// Reads `record` as vertex 4. There, a `near` of 1, 2, 3, 4, 5 is the id 4, 3, 5, 2, 6.
fn fourth_list(algorithm: u8, record: &str) -> Result<Vec<u64>, Error> {
    let mut lists = read(&Frame::of(algorithm).file(record))?;
    assert_eq!(lists[..3], [FIRST_LIST.to_vec(), vec![1, 12], vec![]]);
    Ok(lists.swap_remove(3))
}

#[rstest]
#[case::copy_and_gaps("0 #2 0 00 1 #1 0", &[1, 4, 12])]
#[case::gaps("10 1 #2 1 #3 0", &[3, 6])]
#[case::nothing("110", &[])]
#[case::intervals("1110 01 #2 #1 #1 #2 #4", &[2, 4, 5, 6])]
#[case::copy_and_intervals("11110 00 #2 0 00 #2 #1 #1 #1", &[1, 4, 5, 12])]
#[case::mixed("111110 11 #3 0 #1 #5", &[4, 9])]
#[case::copy_and_mixed("1111110 00 #2 11 01 #2 0 #1", &[4, 12])]
#[case::two_copies_and_gaps("11111110 #2 0 00 #3 11 101000 1 #1 0", &[1, 2, 4, 5, 12])]
#[case::two_copies_and_intervals("111111110 00 #3 11 000001 #2 0 00 #2 #1 #1 #1", &[1, 4, 5, 11, 12])]
#[case::two_copies_and_mixed("111111111 00 #2 11 00 #3 11 100000 #2 0 #1", &[2, 4])]
fn bg_has_ten_record_starts(#[case] record: &str, #[case] children: &[u64]) {
    assert_eq!(fourth_list(0x1C, record).unwrap(), children);
}

#[rstest]
#[case::bg_split_distance(0x1E, "0 010 0 00 0", &FIRST_LIST)]
#[case::bg_split_singles(0x1E, "1110 00 #1 #5 #3 #1 #3 #1 #4", &[1, 3, 4, 7])]
#[case::bg_counted_gaps(0x18, "10 #4 #2 #3 #5", &[3, 5, 9])]
#[case::bg_short_gaps(0x1D, "10 #2 0 00 1 #1 0", &[1, 4, 12])]
#[case::bg_short_intervals(0x1D, "01 #2 #1 #1 #2 #2", &[3, 4, 5, 6, 7])]
#[case::bg_default_is_4f(0x02, "11 000001 0 00 #1 #2 #2 #1", &[1, 3, 12])]
#[case::cs_split_distance(0x52, "0 011 0 00 0", &FIRST_LIST)]
#[case::cs_split_singles(0x52, "1100 #2 #9 #1 #4 #2 #2 #1 #3", &[2, 4, 6, 8, 9])]
#[case::cs_split_no_singles(0x52, "1100 #2 #1 #1 #1", &[4, 5])]
#[case::cs_split_leaves_gaps_alone(0x52, "10 1 #2 1 #3 0", &[3, 6])]
fn flags_change_the_parts(#[case] algorithm: u8, #[case] record: &str, #[case] children: &[u64]) {
    assert_eq!(fourth_list(algorithm, record).unwrap(), children);
}

#[rstest]
#[case(0x1C, "11111110 #2 0 00 #2 11 10 0", "has an id twice")]
#[case(
    0x1E,
    "0 011 0 00 0",
    "copies from before the window or the first vertex"
)]
#[case(
    0x52,
    "0 000 0 00 0",
    "copies from before the window or the first vertex"
)]
#[case(0x52, "1100 #1 #2 #3 #1", "has more ids below it than it has in all")]
#[case(0x52, "1100 #1 #2 #2 #4", "has an id outside 1 to 12")]
#[case(0x52, "1100 #1 #2 #1 #10", "has an id outside 1 to 12")]
#[case(0x52, "1100 #1 #3 #1 #2 #1", "has an id twice")]
fn faults(#[case] algorithm: u8, #[case] record: &str, #[case] cause: &str) {
    let message = fourth_list(algorithm, record).unwrap_err().to_string();
    assert!(
        message.ends_with(&format!("is damaged: vertex 4 {cause}")),
        "{message}"
    );
}

#[rstest]
#[case(0x1C, Codec::Bg(Window::new(8).unwrap()))]
#[case(0x4E, Codec::Bg(Window::new(64).unwrap()))]
#[case(0x02, Codec::Bg(Window::new(64).unwrap()))]
#[case(0x62, Codec::SplitCommandStream(Window::new(64).unwrap()))]
#[case(0x04, Codec::Cg(Window::new(16).unwrap()))]
#[case(0x9F, Codec::Cg(Window::new(64).unwrap()))]
#[case(0xFF, Codec::Cg(Window::new(256).unwrap()))]
fn these_codecs_are_read_and_not_written(#[case] algorithm: u8, #[case] codec: Codec) {
    let header = Header::read(&later_file(2, [0x06, algorithm], 0, &[])[..]).unwrap();
    assert_eq!(header.codec(), codec);
    assert!(
        write(&header, &[])
            .unwrap_err()
            .to_string()
            .contains("cannot be written")
    );
}

#[test]
fn bg_is_held_to_the_limits() {
    let bytes = Frame::of(0x1C).file("110");
    let limited = |max| Graph::parse_with(&bytes, Limits::default().with_max_bytes(max));
    assert_eq!(limited(64).unwrap().edge_count().unwrap(), 8);
    assert_fails!(limited(63).unwrap().validate(), Error::Limit(_));
}
