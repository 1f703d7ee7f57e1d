use gridfiles::Format::{Edges, Json};
use rstest::rstest;

use crate::support::{assert_refused, input, text};

#[rstest]
#[case::snap("# Nodes: 3\n# FromNodeId\tToNodeId\n0\t1\n1\t70\n")]
#[case::spaces("% note\r\n 0  1 # first\r\n\r\n1 70")]
#[case::commas("source,target\n0, 1\n,\n1,70,\n")]
#[case::any_header("u v\n0 1\n1 70\n")]
#[case::title("A small graph of ours\n0;1\n1;70\n")]
#[case::savetxt("0.0e+00 1.0e+00\n1.0e+00 7.0e+01\n")]
fn each_form_gives_the_same_edges(#[case] list: &str) {
    assert_eq!(text(&input(list, Edges), Edges), "0\t1\n1\t70\n");
}

#[rstest]
#[case("a b 0.5\nb c 2\n", "a\tb\t0.5\nb\tc\t2.0\n")]
#[case("From,To\na,b\n", "a\tb\n")]
#[case("u v cost\na b 3\n", "a\tb\t3\n")]
#[case("\"a\" \"b\"\n", "a\tb\n")]
fn names_and_weights_are_read(#[case] list: &str, #[case] expected: &str) {
    assert_eq!(text(&input(list, Edges), Edges), expected);
}

#[rstest]
#[case("Ann Lee\tBob\n")]
#[case("Ann Lee,Bob\n")]
#[case("\"Ann Lee\",\"Bob\"\n")]
#[case("\"Ann Lee\" Bob\n")]
fn a_name_may_have_spaces(#[case] list: &str) {
    let json = text(&input(list, Edges), Json);
    assert!(
        json.contains(r#"{"source":"Ann Lee","target":"Bob"}"#),
        "{json}"
    );
}

#[rstest]
#[case("# named vertices\nsource\ttarget\ntarget\tb\n")]
#[case("# named vertices\n007\t7\n7\tx\n")]
#[case("# named vertices\na,\t\"b\"\n")]
#[case("# no edges\n")]
#[case("1\t18446744073709551615\tNaN\n2\t1\t-0.0\n2\t3\t-inf\n")]
fn what_is_written_reads_back(#[case] list: &str) {
    assert_eq!(text(&input(list, Edges), Edges), list);
}

#[rstest]
#[case("1 2\n2 x\n3 4\n", "line 2: expected a vertex id")]
#[case("1O 2\n2 3\n3 4\n", "line 1: expected a vertex id")]
#[case("1.000 2\n", "line 1: expected a vertex id")]
#[case("1 2 3\n2 3\n", "line 2: expected a source, a target and a weight")]
#[case("1,2,3\n1,,2\n", "line 2: expected a source, a target and a weight")]
#[case("1;2;1,5\n", "line 1: expected a weight")]
#[case("a b 1,5\n", "line 1: expected a weight")]
#[case("a b 1O\nb c 2\n", "line 1: expected a weight")]
fn faults_are_not_read_past(#[case] list: &str, #[case] message: &str) {
    assert_refused(&input(list, Edges), Json, message);
}
