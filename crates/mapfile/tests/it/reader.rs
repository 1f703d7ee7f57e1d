use mapfile::{Error, Reader, Writer};
use rstest::rstest;

use crate::support::*;

#[rstest]
fn edges_stream_from_a_reader_to_a_writer_again_and_again(#[values(NV, MATRIX)] text: &str) {
    let reader = Reader::parse(text.as_bytes()).unwrap();
    assert_eq!((reader.edge_count(), reader.outline().edge_count()), (5, 0));
    for _ in 0..2 {
        let mut writer = Writer::new(Vec::new(), reader.outline(), reader.edge_count()).unwrap();
        reader.for_each_edge(|edge| writer.write(edge)).unwrap();
        assert_eq!(writer.finish().unwrap(), NV.as_bytes());
    }
}

#[rstest]
fn the_visitors_error_ends_the_walk(#[values(NV, MATRIX)] text: &str) {
    let (reader, mut names) = (Reader::parse(text.as_bytes()).unwrap(), Vec::new());
    let outcome = reader.for_each_edge(|edge| {
        names.extend(edge.name());
        if names.len() < 2 {
            Ok(())
        } else {
            Err(Error::TooLarge)
        }
    });
    assert_fails!(outcome, Error::TooLarge);
    assert_eq!(names, ["one", "two"]);
}
