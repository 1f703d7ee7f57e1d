use gridfiles_detect::Format::{Csv, Dot, Edges, Json};
use rstest::rstest;

use super::support::{input, text};

const AWKWARD: &str = "a\"b\\\t&lt;\u{1B}\u{9B}\t2\n";

#[test]
fn a_formula_is_written_as_text() {
    let table = input("=x,n\n=SUM(A1),-1\n@a,2\n", Csv);
    assert_eq!(text(&table, Csv), "'=x,n\n'=SUM(A1),-1\n'@a,2\n");
}

#[rstest]
#[case("a\"b\\", r#"  "a\"b\\";"#)]
#[case("AT&T", r#"  "AT&T" [label="AT&amp;T"];"#)]
#[case("\"%a\"", r#"  "\%a" [label="%a"];"#)]
#[case("\u{1B}\u{9B}", r#"  "\u001b\u009b" [label="\\u001b\\u009b"];"#)]
fn dot_has_a_name_as_the_id_and_draws_it_as_it_is(#[case] name: &str, #[case] line: &str) {
    let dot = text(&input(&format!("{name}\tx\n"), Edges), Dot);
    assert_eq!(dot.lines().nth(1), Some(line));
}

#[rstest]
#[case("2", "weight")]
#[case("2147483647", "value")]
#[case("NaN", "value")]
fn dot_keeps_from_graphviz_the_weights_that_it_fails_on(#[case] weight: &str, #[case] key: &str) {
    let dot = text(&input(&format!("1 2 {weight}\n"), Edges), Dot);
    let edge = format!("  1 -> 2 [label=\"{weight}\", {key}=\"{weight}\"];");
    assert_eq!(dot.lines().nth(3), Some(edge.as_str()));
}

#[test]
fn json_escapes_names() {
    let json = text(&input(AWKWARD, Edges), Json);
    assert!(
        !json.contains(|c: char| c.is_control() && c != '\n'),
        "{json:?}"
    );
    let graph: serde_json::Value = serde_json::from_str(&json).unwrap();
    let edge = serde_json::json!({"source": "a\"b\\", "target": "&lt;\u{1B}\u{9B}", "weight": 2});
    assert_eq!(graph["edges"][0], edge);
}

#[test]
fn json_keeps_columns_of_one_name_and_what_is_not_finite() {
    let json = text(&input("x,x\nnan,-inf\n", Csv), Json);
    assert_eq!(json, "[\n{\"x\":\"NaN\",\"x_1\":\"-Infinity\"}\n]\n");
}
