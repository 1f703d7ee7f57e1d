use gridfiles_convert::Contents;
use gridfiles_detect::Format::{Edges, Json};
use rstest::rstest;

use super::support::{assert_refused, input, text, values};

#[rstest]
#[case::snap("# Nodes: 3\n# FromNodeId\tToNodeId\n0\t1\n1\t70\n")]
#[case::spaces("% note\r\n 0  1 # first\r\n\r\n1 70")]
#[case::commas("source,target\n0, 1\n,\n1,70,\n")]
#[case::any_header("u v\n0 1\n1 70\n")]
#[case::savetxt("0.0e+00 1.0e+00\n1.0e+00 7.0e+01\n")]
fn each_form_gives_the_same_edges(#[case] list: &str) {
    let written = text(&input(list, Edges), Edges);
    assert!(
        written
            .lines()
            .filter(|line| !line.starts_with("# "))
            .eq(["0\t1", "1\t70"]),
        "{written}"
    );
}

#[rstest]
#[case("a b 0.5\nb c 2\n", "a\tb\t0.5\nb\tc\t2.0\n")]
#[case("From,To\na,b\n", "a\tb\n")]
#[case("u v cost\na b 3\n", "a\tb\t3\n")]
#[case("\"a\" \"b\"\n", "a\tb\n")]
#[case::decimal_comma("1;2;1,5\n", "1\t2\t1.5\n")]
#[case::any_order("Weight,TO,From\n5,2,1\n", "1\t2\t5\n")]
#[case::r_table("\"from\" \"to\"\n\"3\" 1 2\n\"7\" 2 3\n", "1\t2\n2\t3\n")]
#[case::r_table_of_names("V1 V2\n1 a b\n2 b c\n", "a\tb\nb\tc\n")]
#[case::pandas_without_names(",0,1\n0,5,6\n1,6,7\n", "5\t6\n6\t7\n")]
#[case::weight_first("Roads\nweight,a,b\n5,ash,elm\n", "ash\telm\t5\n")]
#[case::spreadsheet_exponents("1.00E+00,1.50E+03\n", "1\t1500\n")]
#[case::numbers_in_names(
    "Depot,Gate 1,5\nYard,Gate 2,7\n",
    "# named vertices\nDepot\tGate 1\t5\nYard\tGate 2\t7\n"
)]
#[case::igraph("edge ID,source,target\n0,5,6\n1,6,7\n", "5\t6\n6\t7\n")]
#[case::title_above_names("My graph of trees\nfrom,to\nash,elm\n", "ash\telm\n")]
#[case::headings_as_names("a b\nfrom to\n", "a\tb\nfrom\tto\n")]
#[case::commented_header_in_another_order("#weight\ttarget\tsource\n5\tb\ta\n", "a\tb\t5\n")]
#[case::joined_parts("from,to\n1,2\nfrom,to\n2,3\n", "1\t2\n2\t3\n")]
#[case::numpy_weights("a,b,{'weight': np.float64(0.5)}\nb,c,{}\n", "a\tb\t0.5\nb\tc\t1.0\n")]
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
#[case("# named vertices\nGate 1\t2 3\nGate # 2\tb\n")]
#[case("# named vertices, quoted as in CSV\n\"#a\"\t\" b\"\n\"c\td\ne\"\t\"\"\"f\"\n")]
#[case("# Undirected graph\n1\t2\n2\t3\n")]
#[case("# no edges\n")]
#[case("1\t18446744073709551615\tNaN\n2\t1\t-0.0\n2\t3\t-inf\n")]
fn what_is_written_reads_back(#[case] list: &str) {
    assert_eq!(text(&input(list, Edges), Edges), list);
}

#[rstest]
#[case("1O 2\n2 3\n3 4\n", "--header")]
#[case("1 2 3\n2 3\n3 4 5\n", "line 2: expected")]
#[case("1,2,3\n1,,2\n", "line 2: expected a source and a target")]
#[case("1;2;1,500\n", "--decimal")]
#[case("1 2 3 1600\n2 3 4 1700\n", "drop column 4")]
#[case("source,target,time,weight\n1,2,1600,3\n", "drop column 3 (\"time\")")]
#[case(
    "1 2 {'weight': 4, 'a,b': [1, 2]}\n2 3 {}\n",
    "attributes, such as \"a,b\""
)]
#[case("1\t2 0.5\n2\t3 4\n", "--delimiter")]
#[case("source target\n1 2 0.5\n2 3 1.5\n", "is a fraction")]
#[case("a b\n%c d\n", "--comments")]
#[case("4 3\n0 1\n1 2\n2 3\n", "--skip-rows")]
#[case("1 2 {'weight': 'heavy'}\n", "expected a number as the weight")]
fn faults_are_not_read_past(#[case] list: &str, #[case] message: &str) {
    assert_refused(&input(list, Edges), Json, message);
}

#[rstest]
#[case::first_edge_counts_no_edges("4 2\n1 2\n2 3\n3 4\n")]
#[case::edge_from_zero("0,1\n0,2\n1,2\n")]
#[case::comment_with_a_space("1 2\n# 2 3\n")]
#[case::usual_header("source,target,weight\n1,2,3\n")]
#[case::names_that_recur("V1 V2\nV2 V3\n")]
fn a_plain_list_gets_no_warning(#[case] list: &str) {
    assert_eq!(input(list, Edges).validate().unwrap(), []);
}

#[test]
fn an_undirected_edge_counts_once_however_it_is_listed() {
    let list = "# Undirected graph\n1 2 5\n2 1 5\n2 3 7\n3 3 1\n";
    let contents = input(list, Edges).summary().unwrap().contents;
    assert!(matches!(
        contents,
        Contents::Graph {
            vertices: 3,
            edges: Some(3)
        }
    ));
    assert_eq!(values(&input(list, Edges)), "[[0,5,0],[5,0,7],[0,7,1]]");
}
