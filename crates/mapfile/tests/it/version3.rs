//! Reading version 3: its first line, flags and algorithm.

use mapfile::{Algorithm, Edge, Error, Flag, Kind, Map, NodeId, Version, Warning};
use rstest::rstest;

use crate::support::*;

#[rstest]
#[case(NV_3, Kind::Nv)]
#[case(MATRIX_3, Kind::Matrix)]
fn both_kinds_have_three_more_lines(#[case] text: &str, #[case] kind: Kind) {
    let map = parse(text).into_owned();
    let [ash, bay, elm] = [0, 1, 2].map(NodeId::new);
    assert_eq!(map.version(), Version::V3);
    assert_eq!(map.kind(), kind);
    assert_eq!(map.flags(), [Flag::ALWAYS, Flag::NEGATIVE_WEIGHT]);
    let edges = [
        Edge::new(ash, bay, 10).with_name("up"),
        Edge::new(bay, elm, -4).with_name("down"),
    ];
    assert_eq!(Vec::from_iter(map.edges()), edges);
    assert_eq!(map.endpoints(), (Some(ash), Some(elm)));
    assert_eq!(map.algorithm(), Some(&Algorithm::SHORTEST_PATH));
    assert_eq!(map.description(), Some("Orchard Map"));
    assert_eq!(map.warnings(), []);
}

#[test]
fn the_unnumbered_form_is_version_2() {
    for map in [parse(NV), parse(MATRIX), Map::new()] {
        assert_eq!(map.version(), Version::V2);
        assert_eq!(map.flags(), []);
        assert_eq!(map.algorithm(), None);
    }
    assert_eq!(format!("{} {}", Version::V2, Version::V3), "2 3");
}

#[test]
fn case_makes_no_difference() {
    let typed = NV_3
        .replace("v3\nNV\nF N", "V3\nnv\nf n")
        .replace("SP", "sp");
    assert!(mapfile::has_signature(typed.as_bytes()));
    assert!(warnings(&typed).is_empty());
    assert_eq!(write(Kind::Nv, &parse(&typed)), NV_3);
}

#[rstest]
fn another_version_is_refused_by_its_number(
    #[values("1", "2", "4", "30", "3.1", "99999999999999999999")] number: &str,
) {
    let text = with_line(NV_3, 1, &format!("v{number}"));
    assert!(mapfile::has_signature(text.as_bytes()));
    assert_fails!(Map::parse(text.as_bytes()), Error::Version { .. });
    assert!(error(&text).starts_with(&format!("map version {number} is not supported")));
}

#[rstest]
#[case(
    "v3\n",
    "line 1, column 3: expected NV or MATRIX, found the end of the file"
)]
#[case(
    "v3\nGRID\n",
    r#"line 2, column 1: expected NV or MATRIX, found "GRID""#
)]
#[case("v\nNV\n0\n0\n", "not an NV or MATRIX map")]
#[case("vertex\nNV\n0\n0\n", "not an NV or MATRIX map")]
fn a_signature_needs_a_number_and_a_kind(#[case] text: &str, #[case] message: &str) {
    assert!(!mapfile::has_signature(text.as_bytes()));
    assert!(error(text).starts_with(message), "{}", error(text));
}

#[rstest]
fn the_flags_may_be_blank_or_left_out(
    #[values(NV_3, MATRIX_3)] clean: &str,
    #[values("\n", " \t\n", "", "None\n", "\n+")] flags: &str,
) {
    let text = clean.replace("F N\n", flags);
    let map = parse(&text);
    assert_eq!(map, parse(clean));
    assert_eq!(map.flags(), []);
    assert_eq!(map.warnings(), []);
}

#[rstest]
#[case("F N\n3", "\n-3", "line 4, column 1: expected the node count")]
#[case("F N\n3", "F N 3", "line 3, column 5: expected a flag")]
#[case(
    "F N\n3",
    "F N\n4",
    "line 4, column 1: the node count is 4, but the file has 3"
)]
#[case(
    "3\n2\n",
    "3\n1\n",
    "line 5, column 1: the edge count is 1, but the file has 2"
)]
#[case("v3\n", "", "line 2, column 1: expected the node count")]
#[case(
    "Ash Elm\n",
    "",
    "line 11, column 1: expected the default first and last node"
)]
#[case(
    "Map\n",
    "Map\nmore",
    "line 14, column 1: expected the end of the file"
)]
#[case("SP", &"P".repeat(1025), "line 12, column 1: expected the algorithm")]
fn a_fault_has_its_place(#[case] from: &str, #[case] to: &str, #[case] message: &str) {
    let found = error(&NV_3.replace(from, to));
    assert!(found.starts_with(message), "{found}");
}

#[test]
fn each_flag_has_its_letter() {
    let nodes: String = (0..65).map(|node| format!("n{node}\n")).collect();
    let text = format!("v3\nNV\nF N S W A X\n65\n1\n{nodes}e n0 n0 -1\n");
    let flags = [
        Flag::ALWAYS,
        Flag::NEGATIVE_WEIGHT,
        Flag::LOOP,
        Flag::EQUAL_WEIGHTS,
        Flag::GENERATED,
        Flag::LARGE,
    ];
    assert_eq!(parse(&text).flags(), flags);
    assert!(warnings(&text).is_empty());
}

#[test]
fn an_unknown_flag_is_kept_once_with_a_warning() {
    let text = with_line(NV_3, 3, "F q FN q f");
    assert_eq!(
        warnings(&text),
        [
            r#"line 3, column 3: the flag "q" is not F, N, S, W, A or X, and is kept as it is"#,
            r#"line 3, column 5: the flag "FN" is not F, N, S, W, A or X, and is kept as it is"#,
        ]
    );
    assert_eq!(write(Kind::Nv, &parse(&text)), with_line(NV_3, 3, "F q FN"));
}

#[test]
fn only_a_hundred_unknown_flags_are_warned_of() {
    let flags: String = (0..103).map(|number| format!("q{number} ")).collect();
    let text = with_line(NV_3, 3, &flags);
    let map = parse(&text);
    assert_eq!(map.flags().len(), 103);
    assert_eq!(map.warnings()[100..], [Warning::More { count: 3 }]);
}

#[rstest]
#[case("N", "no weight is negative")]
#[case("S", "there is no loop")]
#[case("W", "the weights are not all equal")]
#[case("X", "there are no more than 64 nodes")]
fn a_contradicted_flag_is_kept_with_a_warning(
    #[values(NV_3, MATRIX_3)] clean: &str,
    #[case] flag: &str,
    #[case] cause: &str,
) {
    let text = with_line(clean, 3, &format!("F {flag}")).replace("-4", "0");
    assert_eq!(
        warnings(&text),
        [format!("the map has the flag {flag}, but {cause}")]
    );
    let map = parse(&text);
    assert_eq!(write(map.kind(), &map), text);
}

#[test]
fn a_missing_flag_is_no_warning() {
    assert!(warnings("v3\nNV\nA\n1\n1\nAsh\nx Ash Ash -1\n").is_empty());
}

#[test]
fn no_edges_do_not_contradict_equal_weights() {
    assert!(warnings("v3\nNV\nF W\n0\n0\n").is_empty());
}

#[rstest]
#[case("SP", Some(Algorithm::SHORTEST_PATH))]
#[case("MST", Some(Algorithm::SPANNING_TREE))]
#[case("APSP", Some(Algorithm::ALL_PAIRS))]
#[case("FLOW", Some(Algorithm::FLOW))]
#[case("None", None)]
#[case("NONE", None)]
fn each_algorithm_has_its_name(#[case] name: &str, #[case] algorithm: Option<Algorithm>) {
    let text = NV_3.replace("SP", name);
    assert_eq!(parse(&text).algorithm(), algorithm.as_ref());
    assert!(warnings(&text).is_empty());
}

#[rstest]
#[case("tsp\nOrchard Map\n", "tsp")]
#[case("tsp\n\n", "tsp")]
#[case("Bellman Ford\nOrchard Map\n", "Bellman Ford")]
#[case("Bellman Ford\nNone\n", "Bellman Ford")]
fn an_unknown_algorithm_is_kept_with_a_warning(#[case] ending: &str, #[case] name: &str) {
    let text = NV_3.replace("SP\nOrchard Map\n", ending);
    let map = parse(&text);
    assert_eq!(map.algorithm().unwrap().to_string(), name);
    assert_eq!(map.warnings()[0].place().unwrap().line(), 12);
    assert!(matches!(map.warnings(), [Warning::UnknownAlgorithm { .. }]));
    assert_eq!(write(Kind::Nv, &map), text);
}

#[rstest]
fn a_last_line_of_several_words_is_the_description(#[values("", "\n")] algorithm: &str) {
    let text = NV_3.replace("SP\n", algorithm);
    let map = parse(&text);
    assert_eq!(map.algorithm(), None);
    assert_eq!(map.description(), Some("Orchard Map"));
    assert!(matches!(map.warnings(), [Warning::Ambiguous { .. }]));
}

#[rstest]
#[case("Orchard", true, true)]
#[case("SP", true, false)]
#[case("Ash Elm", false, false)]
fn the_last_lines_may_be_left_out(
    #[values(NV_3, MATRIX_3)] clean: &str,
    #[case] cut: &str,
    #[case] has_endpoints: bool,
    #[case] has_algorithm: bool,
) {
    let map = parse(clean.split_once(cut).unwrap().0);
    assert_eq!(map.endpoints().0.is_some(), has_endpoints);
    assert_eq!(map.algorithm().is_some(), has_algorithm);
    assert_eq!(map.description(), None);
    assert_eq!(map.warnings(), []);
}
