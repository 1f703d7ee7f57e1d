//! Converting many files into a directory.

use crate::folder::Folder;

#[test]
fn a_bad_file_does_not_stop_the_others() {
    let folder = Folder::empty()
        .with("a.csv", "7,3\n")
        .with("bad.ra", "rawarray")
        .with("c.edges", "5 9\n");
    folder.run("convert c.edges c.mgz").succeeds();
    folder
        .run("convert a.csv bad.ra c.mgz c.mgz.aux.json out --to tsv")
        .fails(&["bad.ra"]);
    assert_eq!(folder.text("out/a.tsv"), "7\t3\n");
    assert_eq!(folder.to("edges", "out/c.tsv"), "5\t9\t1\n");
    folder
        .run("convert a.csv out --to tsv")
        .fails(&["exists already"]);
}

#[test]
fn nothing_is_written_if_two_files_would_get_one_name() {
    let folder = Folder::empty()
        .with("a.csv", "7,3\n")
        .with("b.csv", "1\n")
        .with("b.tsv.gz", "");
    let before = folder.names();
    folder
        .run("convert a.csv b.csv b.tsv.gz out --to npy")
        .blames_usage(&["b.csv", "b.tsv.gz", "b.npy"]);
    folder
        .run("convert a.csv b.csv out")
        .blames_usage(&["--to"]);
    assert_eq!(folder.names(), before);
}

#[test]
fn the_second_file_of_a_pair_is_no_input_of_its_own() {
    let folder = Folder::empty().with("a.edges", "1 2\n2 3\n");
    folder.run("convert a.edges a.index").succeeds();
    folder
        .run("convert a.data a.index out --to edges")
        .succeeds();
    assert_eq!(folder.text("out/a.edges"), "1\t2\n2\t3\n");
}
