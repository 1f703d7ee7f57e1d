//! `--select`, and labels on graphs and on a slice of one row.

use rstest::rstest;

use crate::folder::Folder;

const SQUARE: &str = ",a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\n";

fn folder() -> Folder {
    let folder = Folder::empty()
        .with("square.csv", SQUARE)
        .with("square.phy", "3\na 0 1 2\nb 1 0 3\nc 2 3 0\n")
        .with("counts.csv", "0,1,0,2,0\n3,0,0,0,0\n0,0,4,5,0\n")
        .with("named.csv", "id,x,y\na,1,2.5\nb,3,4.5\nc,5,6.5\n")
        .with("gaps.edges", "10 20\n20 30\n30 10\n10 30\n")
        .with("names", "a\nb\nc\n")
        .with("by-name", "c\r\na\r\n")
        .with("by-index", "2\n0\n");
    for line in [
        "convert square.csv d.mm-dist --no-aux",
        "convert counts.csv dense.ra",
        "convert counts.csv sparse.mm-repr --sparse --matrix-per-row",
        "convert counts.csv sparse.mtx --sparse",
        "convert gaps.edges g.mgz --id-map ids",
    ] {
        assert_eq!(folder.run(line).code, Some(0), "{line}");
    }
    folder
}

#[rstest]
#[case("d.mm-dist --select by-index", "0,2\n2,0\n")]
#[case("d.mm-dist --select by-name --labels names", ",c,a\nc,0,2\na,2,0\n")]
#[case("square.csv --select by-name", ",c,a\nc,0,2\na,2,0\n")]
#[case("square.phy --select by-name", "c,0,2\na,2,0\n")]
#[case("dense.ra --select by-index", "0,0,4,5,0\n0,1,0,2,0\n")]
#[case(
    "dense.ra --select by-name --labels names --slice :,1:3",
    "c,0,4\na,1,0\n"
)]
#[case("sparse.mm-repr --select by-index", "0,0,4,5,0\n0,1,0,2,0\n")]
#[case("sparse.mtx --select by-index", "0,0,4,5,0\n0,1,0,2,0\n")]
#[case("named.csv --select by-name", "id,x,y\nc,5,6.5\na,1,2.5\n")]
#[case("d.mm-dist --labels names --slice 1", "a,1\nb,0\nc,3\n")]
#[case("square.csv --slice 1:2 --squeeze", "a,1\nb,0\nc,3\n")]
fn rows_come_in_the_order_of_the_list(#[case] input: &str, #[case] expected: &str) {
    assert_eq!(folder().to("csv", input), expected);
}

#[rstest]
#[case("square.csv out.mm-dist")]
#[case("d.mm-dist out.mm-dist --labels names")]
fn distances_stay_distances(#[case] files: &str) {
    let folder = folder();
    folder
        .run(&format!("convert {files} --select by-name"))
        .succeeds();
    assert_eq!(folder.to("csv", "out.mm-dist --no-aux"), "0,2\n2,0\n");
}

#[test]
fn a_table_is_selected_from_by_its_own_labels() {
    let folder = folder();
    folder
        .run("convert named.csv out.npy --select by-name")
        .succeeds();
    assert_eq!(folder.to("csv", "out.npy --no-aux"), "5.0,6.5\n1.0,2.5\n");
}

#[rstest]
#[case("gaps.edges --select wanted", "30\t10\n10\t30\n")]
#[case("g.mgz --labels ids --select wanted", "10\t30\n30\t10\n")]
#[case("g.mgz --labels ids", "10\t20\n10\t30\n20\t30\n30\t10\n")]
#[case("g.mgz --labels names --select by-name", "a\tc\nc\ta\n")]
#[case("g.mgz --first-id 0", "0\t1\n0\t2\n1\t2\n2\t0\n")]
fn a_graph_gets_its_names_and_gives_a_subgraph(#[case] input: &str, #[case] expected: &str) {
    let folder = folder().with("wanted", "30\n10\n");
    assert_eq!(folder.to("edges", input), expected);
}

#[rstest]
#[case("d.mm-dist --labels names", "a\nzebra\n", "no label \"zebra\"")]
#[case("d.mm-dist --labels names", "0\n", "no label \"0\"")]
#[case("d.mm-dist", "a\n", "\"a\" is not an index")]
#[case("d.mm-dist", "3\n", "the index 3 is too large")]
#[case("g.mgz", "0\n", "no vertex \"0\" among the ids from 1 to 3")]
#[case("d.mm-dist --labels twice", "a\n", "0 and 2 both have the label \"a\"")]
#[case(
    "g.mgz --labels twice",
    "a\n",
    "two vertices would have the name \"a\""
)]
#[case("g.mgz --labels by-name", "a\n", "2 labels, and the graph has 3")]
fn what_is_not_there_is_named(#[case] input: &str, #[case] wanted: &str, #[case] cause: &str) {
    let folder = folder().with("wanted", wanted).with("twice", "a\nb\na\n");
    folder
        .run(&format!("cat {input} --select wanted"))
        .fails(&[cause]);
}

#[test]
fn numbers_select_labels_that_are_numbers() {
    let folder = Folder::empty()
        .with("in.csv", "1,10\n2,20\n0,30\n")
        .with("wanted", "1\n");
    let table = folder
        .run("convert in.csv - --to csv --row-labels --select wanted")
        .succeeds();
    assert_eq!(table, "1,10\n");
}
