//! Output for other programs: pairs, PHYLIP, the marks of a table, and a RawArray's metadata.

use rstest::rstest;

use crate::folder::Folder;

const TWINS: &str = ",a,b,c\na,0,0,2.5\nb,0,0,2.5\nc,2.5,2.5,0\n";

fn folder() -> Folder {
    let folder = Folder::empty()
        .with("twins.csv", TWINS)
        .with("names", "a\nb\nc\n");
    folder
        .run("convert twins.csv d.mm-dist --no-aux")
        .succeeds();
    folder
}

#[rstest]
#[case("d.mm-dist", "1,2,0.0\n1,3,2.5\n2,3,2.5\n")]
#[case("d.mm-dist --first-id 0", "0,1,0.0\n0,2,2.5\n1,2,2.5\n")]
#[case("d.mm-dist --labels names", "a,b,0.0\na,c,2.5\nb,c,2.5\n")]
#[case("twins.csv", "a,b,0.0\na,c,2.5\nb,c,2.5\n")]
fn every_pair_of_points_has_a_row(#[case] input: &str, #[case] rows: &str) {
    let table = folder().to("csv", &format!("{input} --pairs"));
    assert_eq!(table, format!("source,target,weight\n{rows}"));
}

#[test]
fn edges_are_rows_whose_names_stay_text() {
    let folder = Folder::empty().with("in.edges", "=a\tb,c\nb,c\t=a\n");
    let table = folder.to("csv", "in.edges --pairs");
    assert_eq!(table, "source,target\n'=a,\"b,c\"\n\"b,c\",'=a\n");
}

#[test]
fn a_huge_adjacency_matrix_is_refused_with_the_way_to_a_list() {
    let folder = Folder::empty().with("in.edges", "1 100000\n");
    folder
        .run("convert in.edges out.csv --keep-ids")
        .fails(&["--max-bytes", "--pairs"]);
}

#[rstest]
#[case("--to-decimal comma", "\"a;b\";c:d\n1,5;x.y\n")]
#[case("--to-delimiter :", "\"a;b\":\"c:d\"\n1.5:x.y\n")]
#[case("--to-delimiter tab --to-decimal comma", "\"a;b\"\tc:d\n1,5\tx.y\n")]
fn a_table_has_the_marks_that_are_asked_for(#[case] options: &str, #[case] expected: &str) {
    let folder = Folder::empty().with("in.csv", "\"a;b\",c:d\n1.5,x.y\n");
    assert_eq!(folder.to("csv", &format!("in.csv {options}")), expected);
}

#[rstest]
#[case("--to-delimiter , --to-decimal comma")]
#[case("--to-delimiter .")]
#[case("--to-delimiter e")]
fn marks_that_would_be_confused_are_refused(#[case] options: &str) {
    let line = format!("convert d.mm-dist - --to csv {options}");
    folder().run(&line).blames_usage(&["delimiter"]);
}

#[test]
fn phylip_has_a_count_and_names_of_ten_columns() {
    let folder = folder();
    folder
        .run("convert d.mm-dist out.phy --labels names")
        .succeeds();
    let expected =
        "    3\na          0.0 0.0 2.5\nb          0.0 0.0 2.5\nc          2.5 2.5 0.0\n";
    assert_eq!(folder.text("out.phy"), expected);
    assert_eq!(folder.to("phylip", "twins.csv"), expected);
    folder.run("convert out.phy back.mm-dist").succeeds();
    assert_eq!(folder.read("back.mm-dist"), folder.read("d.mm-dist"));
}

#[test]
fn phylip_refuses_what_a_tree_cannot_have() {
    let folder = folder()
        .with("odd", "E. coli (K12)\nb\nc\n")
        .with("gap.csv", "0,nan\nnan,0\n");
    let line = "convert d.mm-dist - --to phy --labels odd";
    folder
        .run(line)
        .fails(&["becomes \"E._coli__K12_\"", "--lossy"]);
    let text = folder
        .run(&format!("{line} --lossy"))
        .warns(&["longer than 10"]);
    assert!(text.contains("\nE._coli__K12_ 0.0 "));
    folder.run("convert gap.csv out.phy").fails(&["finite"]);
}

#[test]
fn metadata_is_set_and_is_shown_if_it_is_text() {
    let folder = folder()
        .with("text", "TE=30\nTR=500\n")
        .with("binary", b"\x01\x02");
    folder
        .run("convert d.mm-dist one.ra --metadata text")
        .succeeds();
    assert!(folder.read("one.ra").ends_with(b"\0TE=30\nTR=500\n"));
    assert_eq!(folder.info("one.ra")["metadata"], "TE=30\nTR=500\n");
    folder
        .run("convert one.ra two.ra --metadata binary")
        .succeeds();
    let facts = folder.info("two.ra");
    assert!(facts["metadata"].is_null() && facts["metadata_bytes"] == 2);
}
