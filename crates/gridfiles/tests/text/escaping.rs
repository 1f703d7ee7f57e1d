use gridfiles::Format::{Csv, Dot, Edges, Json};

use crate::support::{input, text};

const AWKWARD: &str = "a\"b\\ &lt;\u{1B}\u{9B} 2\n";

#[test]
fn a_formula_is_written_as_text() {
    let table = input("=x,n\n=SUM(A1),-1\n@a,2\n", Csv);
    assert_eq!(text(&table, Csv), "'=x,n\n'=SUM(A1),-1\n'@a,2\n");
}

#[test]
fn dot_escapes_names() {
    let (source, target) = (r#""a\"b\\""#, r#""&amp;lt;&#27;&#155;""#);
    assert_eq!(
        text(&input(AWKWARD, Edges), Dot),
        format!(
            "digraph {{\n  {source};\n  {target};\n  {source} -> {target} [label=\"2\", weight=\"2\"];\n}}\n"
        )
    );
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
