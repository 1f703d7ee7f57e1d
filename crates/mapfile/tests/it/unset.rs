//! `None` and the lone `0`, which stand for what is not set, and names that look like them.

use mapfile::{Kind, NodeId, Warning};
use rstest::rstest;

use crate::support::*;

#[rstest]
#[case("v3\nNV\n\n1\n1\nOak\nx Oak Oak 1\nNone None\nNone\nNone")]
#[case("v3\nMATRIX\n\n1\n1\n0\nOak\n1\n1\nNone None\nNone\nNone")]
#[case("v3\nNV\n\n0\n0\nNone None\nNone\nNone")]
#[case("NV\n1\n1\nOak\nx Oak Oak 1\nNone None\nNone")]
#[case("MATRIX\n1\n1\n0\nOak\n1\n1\nNone None\nNone")]
#[case("NV\n1\n0\nOak\n0\nNone")]
#[case("NV\n1\n0\nOak\n0")]
#[case("MATRIX\n1\n1\n0\nOak\n1\n1\n0\n")]
#[case("v3\nNV\nF\n1\n0\nOak\n0\nNone\n\n")]
fn nothing_is_set(#[case] text: &str) {
    let map = parse(text);
    assert_eq!(map.endpoints(), (None, None));
    assert_eq!(map.algorithm(), None);
    assert_eq!(map.description(), None);
    assert_eq!(map.warnings(), []);
}

#[rstest]
fn one_endpoint_may_be_none(#[values(NV, MATRIX)] clean: &str) {
    assert_eq!(
        parse(&clean.replace("\nA D", "\nA None")),
        parse(&clean.replace("\nA D", "\nA 0"))
    );
}

#[rstest]
fn a_lone_zero_is_no_endpoints(#[values(NV, MATRIX)] clean: &str) {
    assert_eq!(
        parse(&clean.replace("\nA D", "\n0")),
        parse(&clean.replace("\nA D", "\n0 0"))
    );
}

#[test]
fn a_stray_zero_does_not_make_the_endpoints_a_description() {
    let message = error("MATRIX\n1\n1\n0\nOak\n7\n1\n0\nOak Oak\n");
    assert!(
        message.contains("needs the name switch to be 1"),
        "{message}"
    );
}

#[rstest]
fn a_wrong_edge_count_is_still_blamed(#[values("0", "None None")] endpoints: &str) {
    let message = error(&format!("NV\n1\n2\nOak\nx Oak Oak 1\n{endpoints}\n"));
    assert_eq!(
        message,
        "line 3, column 1: the edge count is 2, but the file has 1"
    );
}

#[test]
fn version_2_nodes_may_be_called_none_or_v3() {
    let text = "NV\n2\n1\nv3\nNone\nNone v3 None 1\nNone v3\nv3\n";
    let map = parse(text);
    assert_eq!(
        map.endpoints(),
        (Some(NodeId::new(1)), Some(NodeId::new(0)))
    );
    assert_eq!(map.warnings(), []);
    assert_eq!(write(Kind::Nv, &map), text);
}

#[test]
fn version_3_warns_that_none_is_a_node() {
    let text = "v3\nNV\nF\n1\n0\nNone\n0 None\nNone\nNone";
    let map = parse(text);
    assert_eq!(map.endpoints(), (None, Some(NodeId::new(0))));
    assert_eq!(map.algorithm(), None);
    assert_eq!(map.description(), None);
    assert_eq!(
        warnings(text),
        ["line 7, column 3: None is read as the node of that name; write 0 for no endpoint"]
    );
}

#[rstest]
#[case("NV\n1\n0\nOak\n0 0\nNone\n")]
#[case("NV\n1\n0\nOak\nOak Oak\nNone\n")]
#[case("NV\n1\n0\nNone\nNone None\nNone\n")]
fn a_version_2_description_none_that_we_may_have_written_is_kept(#[case] text: &str) {
    let map = parse(text);
    assert_eq!(map.description(), Some("None"));
    assert!(matches!(map.warnings(), [Warning::Ambiguous { .. }]));
    assert_eq!(write(Kind::Nv, &map), text);
}

#[rstest]
fn only_the_exact_word_is_no_description(#[values("none", "None yet")] description: &str) {
    assert_eq!(
        parse(&NV_3.replace("Orchard Map", description)).description(),
        Some(description)
    );
}
