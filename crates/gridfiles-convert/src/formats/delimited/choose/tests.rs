//! A table of texts, and what each is taken to be.

use std::sync::Arc;

use rstest::rstest;

use super::Flavor::{Any, List, Table};
use super::*;

use crate::model::Shape::{Array, Distances, Graph, Records};
use crate::model::{Context, Declaration, Losses, Setting};
use crate::text::{Text, sniff};

fn flag(setting: Option<Setting>) -> String {
    setting.map_or(String::new(), |setting| {
        format!("--{}", Declaration::of(setting).name)
    })
}

/// The interpretation in a few words, followed by the option that each doubt names.
fn chosen(text: &str, flavor: Flavor, shape: Shape) -> String {
    let options = &ReadOptions::default();
    let cx = Context::new(options, Losses::Reading, 0);
    let text = Arc::new(Text::decode(text.as_bytes(), &cx).unwrap());
    let question = Question {
        flavor,
        expects_tabs: false,
        options,
        request: &Request::new(&[shape]),
    };
    let choice = match choose(&sniff(&text, b',', &cx).unwrap(), question) {
        Ok(choice) => choice,
        Err(error) => return format!("error {}", flag(error.setting())),
    };
    let mut words = match &choice.value {
        Interpretation::Table(table) => format!("table of {}", table.layout.width),
        Interpretation::List(list) => format!("{:?} {:?}", list.role, list.columns.ends),
        Interpretation::Distances(matrix) => {
            let diagonal = if matrix.has_diagonal {
                ", diagonal"
            } else {
                ""
            };
            format!("{:?}, {:?}{diagonal}", matrix.part, matrix.labels)
        }
    };
    if choice.value.layout().names.is_some() {
        words += ", header";
    }
    for doubt in &choice.doubts {
        words += " ?";
        words += &flag(doubt.setting());
    }
    words
}

#[rstest]
#[case("1,2\n3,4\n", Table, Array, "table of 2")]
#[case("x;y\n1;2\n", Table, Array, "table of 2, header")]
#[case("Results\nx,y\n1,2\n", Table, Array, "table of 2, header ?")]
#[case("0,1\n5,6\n7,8\n", Table, Array, "table of 2 ?--header")]
#[case("gene,17,12\ng1,4,5\n", Table, Array, "table of 3 ?--header")]
#[case("1O,2\n3,4\n5,6\n", Table, Array, "error --header")]
#[case("1 234\n", Table, Array, "error --delimiter")]
#[case("AA 5\nAC 3\n", Any, Records, "table of 2")]
#[case("AA 5\nAC 3\n", Table, Array, "table of 2")]
#[case("AA 5\nAC 3\n", Table, Records, "table of 1, header ?--delimiter")]
#[case("Gate 1\nGate 2\nGate 3\n", Any, Records, "table of 1, header")]
#[case("2\na 0 1\nb 1 0\n", Any, Array, "table of 3")]
#[case("0,5\n2,0\n", Table, Graph, "table of 2")]
#[case("1,2\n2,3\n", Table, Graph, "table of 2 ?--columns")]
fn tables(
    #[case] text: &str,
    #[case] flavor: Flavor,
    #[case] shape: Shape,
    #[case] expected: &str,
) {
    assert_eq!(chosen(text, flavor, shape), expected);
}

#[rstest]
#[case("1 2\n2 3\n", Any, Graph, "Edges [0, 1]")]
#[case("1 2\n2 3\n", List, Array, "Edges [0, 1]")]
#[case("to,from\n1,2\n2,3\n", Table, Graph, "Edges [1, 0], header")]
#[case("1 2 {}\n2 3 {}\n", Any, Records, "Edges [0, 1]")]
#[case("TF\ttarget\nA1\tB2\n", Table, Graph, "Edges [0, 1] ?--header")]
#[case("u;v\nash;oak\nelm;fir\n", List, Graph, "Edges [0, 1] ?--header")]
#[case("u;v\nw;x\ny;z\n", List, Graph, "Edges [0, 1]")]
#[case("#node1\tnode2\na\tb\n", List, Graph, "Edges [0, 1]")]
#[case("#node2\tnode1\na\tb\n", List, Graph, "Edges [1, 0], header")]
#[case("a,b,1\na,c,2\nb,c,3\n", Table, Distances, "Pairs [0, 1]")]
#[case("1 2 5\n", List, Distances, "PairsOrMatrix [0, 1]")]
fn lists(#[case] text: &str, #[case] flavor: Flavor, #[case] shape: Shape, #[case] expected: &str) {
    assert_eq!(chosen(text, flavor, shape), expected);
}

#[rstest]
#[case("a\nb 1\nc 2 3\n", Array, "Lower { first_len: 0 }, FirstCell")]
#[case(
    "3\na 0\nb 1 0\nc 2 3 0\n",
    Records,
    "Lower { first_len: 1 }, FirstCell, diagonal"
)]
#[case(
    "3\na 7\nb 1 8\nc 2 3 9\n",
    Array,
    "Lower { first_len: 1 }, FirstCell, diagonal"
)]
#[case("1\na 5\nb 2 3\n", Array, "Lower { first_len: 0 }, FirstCell ?")]
#[case("3\n5 7\n2 4 9\n", Distances, "Lower { first_len: 1 }, None")]
#[case("a 1 2\nb 3\nc\n", Graph, "Upper { first_len: 2 }, FirstCell")]
#[case(
    "0,1,2\n,0,3\n,,0\n",
    Distances,
    "UpperPadded { first_padding: 0, end: 3 }, None, diagonal"
)]
#[case(
    "0,0,0\n1,0,0\n2,3,0\n",
    Distances,
    "LowerWithZeros { len: 3 }, None, diagonal ?"
)]
#[case("0,0,0\n1,0,0\n2,3,0\n", Array, "table of 3")]
#[case("2\n8 0 1\n9 1 0\n", Array, "Square { len: 2 }, FirstCell, diagonal")]
#[case(
    "Red oak 0 1\nGrey elm 1 0\n",
    Array,
    "Square { len: 2 }, Words, diagonal"
)]
#[case(
    ",a,b\na,,1\nb,1,\n",
    Distances,
    "Square { len: 2 }, FirstCell, diagonal, header"
)]
#[case(",8,9\n8,0,1\n9,1,0\n", Distances, "table of 3, header")]
fn distances(#[case] text: &str, #[case] shape: Shape, #[case] expected: &str) {
    assert_eq!(chosen(text, Any, shape), expected);
}
