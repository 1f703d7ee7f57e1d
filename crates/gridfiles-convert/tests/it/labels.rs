//! `--labels`.

use rstest::rstest;

use crate::folder::Folder;

fn distances(labels: impl AsRef<[u8]>) -> Folder {
    let folder = Folder::empty()
        .with("in.csv", "0,7\n7,0\n")
        .with("labels", labels);
    folder.run("convert in.csv in.mm-dist").succeeds();
    folder
}

#[rstest]
#[case::lines("é|1\n=b\n")]
#[case::as_saved("\u{feff} é|1 \r\n\r\n\"=b\"")]
#[case::id_map("'=b\t2\né|1\t1\n")]
#[case::id_map_as_saved("\"=b\";\"2\"\r\né|1;1\r\n")]
#[case::metadata(r#"[{"subtype": "B", "id": "é|1"}, {"id": "=b"}]"#)]
fn each_kind_of_file_names_the_points(#[case] labels: impl AsRef<[u8]>) {
    let folder = distances(labels);
    let table = folder
        .run("convert in.mm-dist - --to tsv --labels labels")
        .succeeds();
    assert_eq!(table, "\té|1\t'=b\né|1\t0\t7\n'=b\t7\t0\n");
    let shown = folder.run("cat in.mm-dist --labels labels").succeeds();
    assert_eq!(shown, " é|1 =b\né|1 0 7\n=b 7 0\n");
}

#[rstest]
#[case("name\na\nb\n", "3 labels")]
#[case("", "no labels")]
#[case("a\tB\nb\tC\n", "has tabs")]
#[case("a\t1\nb\t1\n", "has tabs")]
#[case(r#"[{"id": "a"}, {"name": "b"}]"#, "item 2")]
#[case(r#"[{"id": "a"}, {"id"#, "JSON is damaged")]
fn labels_that_do_not_fit_are_refused(#[case] labels: &str, #[case] cause: &str) {
    distances(labels)
        .run("cat in.mm-dist --labels labels")
        .fails(&[cause, "--labels"]);
}

#[test]
fn labels_name_the_matrices_of_an_mm_repr() {
    let folder = Folder::empty()
        .with("in.csv", "1,2\n3,4\n")
        .with("labels", "a\nb\n");
    folder
        .run("convert in.csv in.mm-repr --matrix-per-row")
        .succeeds();
    let table = folder.run("convert in.mm-repr - --to csv --labels labels");
    assert_eq!(table.succeeds(), "a,1,2\nb,3,4\n");
    folder
        .run("convert in.mm-repr out.npy --labels labels")
        .warns(&["labels"]);
}

#[test]
fn labels_become_the_first_column_of_records() {
    let folder = Folder::empty()
        .with("in.csv", "n,town,land\n1,Oslo,NO\n2,Lund,SE\n")
        .with("labels", "a\nb\n")
        .with("one", "b\n");
    assert_eq!(
        folder.to("csv", "in.csv --labels labels"),
        "label,n,town,land\na,1,Oslo,NO\nb,2,Lund,SE\n"
    );
    assert_eq!(
        folder.to("csv", "in.csv --labels labels --select one"),
        "label,n,town,land\nb,2,Lund,SE\n"
    );
    folder
        .run("convert in.csv out.csv --labels one")
        .fails(&["1 labels", "2 rows"]);
}

#[test]
fn labels_replace_those_of_a_table() {
    let folder = Folder::empty()
        .with("in.csv", ",x,y,z\np,1,2,3\nq,4,5,6\n")
        .with("labels", "a\nb\n");
    let table = folder
        .run("convert in.csv - --to csv --labels labels")
        .succeeds();
    assert_eq!(table, ",x,y,z\na,1,2,3\nb,4,5,6\n");
}

#[test]
fn a_label_keeps_its_spaces() {
    let folder = distances(r#"[{"id": " a"}, {"id": "b"}]"#);
    folder.write("out.csv", folder.to("csv", "in.mm-dist --labels labels"));
    assert!(folder.to("edges", "out.csv").contains("\" a\"\tb"));
}
