//! Writing version 3, whole and streamed, and the survey that goes before it.

use mapfile::{Algorithm, Error, Flag, Kind, Reader, Survey, Version, Warning, Writer};
use rstest::rstest;

use crate::support::*;

#[rstest]
fn a_rewrite_keeps_version_flags_and_algorithm(#[values(NV_3, MATRIX_3)] text: &str) {
    assert_eq!(write(Kind::Nv, &parse(text)), NV_3);
    assert_eq!(write(Kind::Matrix, &parse(text)), MATRIX_3);

    let reader = Reader::parse(text.as_bytes()).unwrap();
    let mut writer = Writer::new(Vec::new(), reader.outline(), reader.edge_count()).unwrap();
    reader.for_each_edge(|edge| writer.write(edge)).unwrap();
    assert_eq!(writer.finish().unwrap(), NV_3.as_bytes());
}

#[test]
fn version_2_leaves_the_three_lines_out() {
    let mut map = parse(NV_3);
    map.set_version(Version::V2);
    let expected =
        "NV\n3\n2\nAsh\nBay\nElm\nup Ash Bay 10\ndown Bay Elm -4\nAsh Elm\nOrchard Map\n";
    assert_eq!(write(Kind::Nv, &map), expected);
}

#[test]
fn every_line_is_written_and_only_the_description_is_blank() {
    let mut map = parse("NV\n1\n0\nOak\n");
    map.set_version(Version::V3);
    assert_eq!(write(Kind::Nv, &map), "v3\nNV\nF\n1\n0\nOak\n0 0\nNone\n\n");
    assert_eq!(
        write(Kind::Matrix, &map),
        "v3\nMATRIX\nF\n1\n0\n0\nOak\n0\n0\n0 0\nNone\n\n"
    );
}

#[test]
fn flags_and_algorithm_that_are_set_are_written_only_in_version_3() {
    let text = "NV\n1\n1\nOak\nx Oak Oak -1\n0 0\n";
    let mut map = parse(text);
    map.set_flags([Flag::GENERATED, Flag::LOOP, Flag::GENERATED]);
    map.set_algorithm(Some(Algorithm::FLOW));
    assert_eq!(write(Kind::Nv, &map), text);
    map.set_version(Version::V3);
    assert_eq!(
        write(Kind::Nv, &map),
        "v3\nNV\nF A S\n1\n1\nOak\nx Oak Oak -1\n0 0\nFLOW\n\n"
    );
}

#[rstest]
#[case(2, "x n0 n1 0\ny n1 n0 2", "F")]
#[case(2, "x n0 n1 -1\ny n1 n0 2", "F N")]
#[case(2, "x n0 n1 1\ny n1 n1 2", "F S")]
#[case(64, "x n0 n1 2\ny n1 n0 2", "F W")]
#[case(65, "x n0 n1 1\ny n1 n0 2", "F X")]
#[case(65, "x n0 n1 -2\ny n1 n1 -2", "F N S W X")]
fn flags_are_derived_for_a_map_that_had_none(
    #[case] node_count: u32,
    #[case] edges: &str,
    #[case] flags: &str,
) {
    let nodes: String = (0..node_count).map(|node| format!("n{node}\n")).collect();
    let text = format!("v3\nNV\n\n{node_count}\n2\n{nodes}{edges}\n");
    let map = parse(&text);
    for kind in [Kind::Nv, Kind::Matrix] {
        assert_eq!(write(kind, &map).lines().nth(2), Some(flags));
    }

    let mut outline = Reader::parse(text.as_bytes()).unwrap().outline().clone();
    let mut survey = Survey::new(Kind::Nv, &outline);
    for edge in map.edges() {
        survey.add_edge(edge);
    }
    outline.set_flags(survey.flags());
    let mut writer = Writer::new(Vec::new(), &outline, 2).unwrap();
    for edge in map.edges() {
        writer.write(edge).unwrap();
    }
    assert_eq!(writer.finish().unwrap(), write(Kind::Nv, &map).as_bytes());
}

#[test]
fn a_stream_without_a_survey_claims_nothing_about_its_edges() {
    let outline = parse("v3\nNV\n\n1\n1\nOak\nx Oak Oak -1\n");
    let bytes = Writer::new(Vec::new(), &outline, 0)
        .unwrap()
        .finish()
        .unwrap();
    assert_eq!(bytes, b"v3\nNV\nF\n1\n0\nOak\n0 0\nNone\n\n");
}

#[test]
fn repeated_edge_names_are_a_warning_only_for_version_3_nv() {
    let mut map = parse("NV\n2\n4\nA\nB\nx A A 1\ny A B 1\ny B A 1\nx B B 1\n");
    assert_eq!(Survey::new(Kind::Nv, &map).warnings(), []);
    map.set_version(Version::V3);
    assert_eq!(Survey::new(Kind::Matrix, &map).warnings(), []);
    let warning = Warning::RepeatedEdgeName {
        name: "y".to_owned(),
        count: 2,
    };
    assert_eq!(Survey::new(Kind::Nv, &map).warnings(), [warning]);

    let text = write(Kind::Nv, &map);
    assert_eq!(parse(&text), map);
    assert!(warnings(&text).is_empty());
}

#[test]
fn a_survey_warns_of_a_flag_that_is_not_true() {
    let mut map = parse(NV_3);
    assert_eq!(Survey::new(Kind::Nv, &map).warnings(), []);
    map.set_flags([Flag::LOOP]);
    let warning = Warning::ContradictedFlag {
        flag: Flag::LOOP,
        cause: "there is no loop",
    };
    assert_eq!(Survey::new(Kind::Nv, &map).warnings(), [warning]);
}

#[rstest]
fn the_description_none_is_refused_before_writing(#[values(Kind::Nv, Kind::Matrix)] kind: Kind) {
    let mut map = parse(NV_3);
    map.set_description("None").unwrap();
    let mut out = Vec::new();
    assert_fails!(mapfile::write(&mut out, kind, &map), Error::Text { .. });
    assert_fails!(Writer::new(&mut out, &map, 0), Error::Text { .. });
    assert!(out.is_empty());
}
