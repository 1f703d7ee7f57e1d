//! The side file, `NAME.aux.json`.

use gridfiles_convert::{
    Array, ArrayWriter, ReadOptions, WriteOptions, frontend, open, open_array, open_graph,
};
use rstest::rstest;
use serde_json::{Value, json};

use crate::folder::Folder;

const GAPS: &str = "100\t205\n205\t999\n999\t100\n999\t205\n";
const TABLE: &str = "tree,x,y\nash,1,2\nelm,3,4\n";

fn with_graph() -> Folder {
    let folder = Folder::empty().with("g.edges", GAPS);
    folder
        .run("convert g.edges g.mgz")
        .warns(&["saved the ids in", "g.mgz.aux.json"]);
    folder
}

fn side_of(folder: &Folder, name: &str) -> Value {
    serde_json::from_slice(&folder.read(&format!("{name}.aux.json"))).unwrap()
}

/// Every later release must read this. The hash is the published XXH64 of `abc`.
#[test]
fn version_1_is_read_as_it_is_spelled() {
    let side = r#"{"gridfiles_aux": 1, "length": 3, "hash": "44bc2cf5ad770999", "comments": " a note\n",
        "table": {"delimiter": ",", "decimal": ".", "header": false}}"#;
    let folder = Folder::empty()
        .with("t.csv", "abc")
        .with("t.csv.aux.json", side);
    let json = folder
        .run("convert t.csv - --to json")
        .warns(&["left out the comments"]);
    assert_eq!(json.replace('\n', ""), r#"[{"field_0":"abc"}]"#);
    folder.write("t.csv", "abd");
    folder
        .run("check t.csv")
        .fails(&["t.csv.aux.json was not written for"]);
}

#[rstest]
#[case(GAPS, "mgz", json!({"keys_of": "points", "ids": [100, 205, 999]}))]
#[case("0 1\n1 2\n", "mgs", json!({"keys_of": "points", "first_id": 0, "count": 3}))]
#[case("ash elm\n", "mtx", json!({"keys_of": "points", "names": ["ash", "elm"]}))]
#[case("# Undirected graph\n# Ours\n1 2\n", "map", json!({"undirected": true, "comments": " Ours\n"}))]
fn it_has_only_what_the_main_file_cannot_hold(
    #[case] list: &str,
    #[case] extension: &str,
    #[case] expected: Value,
) {
    let folder = Folder::empty().with("g.edges", list);
    let name = format!("g.{extension}");
    folder.run(&format!("convert g.edges {name}")).succeeds();
    let mut side = side_of(&folder, &name);
    let fields = side.as_object_mut().unwrap();
    assert_eq!(fields.remove("gridfiles_aux").unwrap(), 1);
    assert_eq!(fields.remove("length").unwrap(), folder.read(&name).len());
    assert!(fields.remove("hash").is_some());
    assert_eq!(side, expected);
}

#[rstest]
fn ids_come_back(#[values("", "--order degree", "--order bisection")] options: &str) {
    let folder = Folder::empty().with("g.edges", GAPS);
    folder
        .run(&format!("convert g.edges g.mgz {options}"))
        .succeeds();
    folder.run("convert g.mgz g.mgs").succeeds();
    let list = folder.to("edges", "g.mgs");
    let mut lines = Vec::from_iter(list.lines());
    lines.sort_unstable();
    assert_eq!(lines, Vec::from_iter(GAPS.lines()));

    let graph = open_graph(folder.path("g.mgz"), &ReadOptions::default()).unwrap();
    let [_, targets] = graph.edges(&[graph.find("205").unwrap().unwrap()]).unwrap();
    assert_eq!(
        Vec::from_iter(targets.iter().map(|&target| graph.key(target).unwrap())),
        ["999"]
    );
    assert_eq!(graph.find("2").unwrap(), None);
}

#[test]
fn a_stale_one_is_refused_unless_it_is_named() {
    let folder = with_graph().with("other.edges", "1 2\n1 3\n");
    folder.run("convert other.edges other.mgz").succeeds();
    folder.write("g.mgz", folder.read("other.mgz"));
    folder.run("convert g.mgz out.edges").fails(&[
        "g.mgz.aux.json was not written for",
        "g.mgz as",
        "--labels",
    ]);
    assert_eq!(
        folder.to("edges", "g.mgz --labels g.mgz.aux.json"),
        "100\t205\n100\t999\n"
    );
    assert_eq!(folder.to("edges", "g.mgz --no-aux"), "1\t2\n1\t3\n");
}

#[test]
fn a_stale_one_that_is_named_is_used_whole() {
    let folder = Folder::empty()
        .with("t.csv", TABLE)
        .with("square.csv", "5,6\n7,8\n")
        .with("long.csv", "5,6\n7,8\n9,9\n")
        .with("names.txt", "ash\nelm\n");
    folder.run("convert t.csv t.npy").warns(&["saved the"]);
    let replace_by = |name: &str| {
        folder
            .run(&format!("convert {name} new.npy --force"))
            .succeeds();
        folder.write("t.npy", folder.read("new.npy"));
    };
    replace_by("square.csv");
    assert_eq!(
        folder.to("csv", "t.npy --labels t.npy.aux.json"),
        "tree,x,y\nash,5,6\nelm,7,8\n"
    );
    // The same names from another file do not vouch for it.
    assert!(!folder.to("csv", "t.npy --labels names.txt").contains('x'));
    replace_by("long.csv");
    folder
        .run("convert t.npy out.csv --labels t.npy.aux.json")
        .fails(&["2 labels"]);
}

#[test]
fn an_array_in_memory_keeps_what_its_file_had() {
    let folder = Folder::empty().with("t.csv", format!("# Plot 4\n{TABLE}"));
    folder.run("convert t.csv t.npy").warns(&["saved the"]);
    let file = open(folder.path("t.npy")).unwrap();
    let lazy = open_array(folder.path("t.npy"), &ReadOptions::default()).unwrap();
    for array in [file.array().unwrap(), lazy.to_array().unwrap()] {
        array
            .save(folder.path("copy.ra"), &WriteOptions::default())
            .unwrap();
        let side = side_of(&folder, "copy.ra");
        assert_eq!(side["comments"], " Plot 4\n");
        assert_eq!(side["label_headings"], json!(["tree"]));
        assert_eq!(side["names"], json!(["ash", "elm"]));
        assert_eq!(side["column_names"], json!(["x", "y"]));
    }
}

#[rstest]
#[case("{", "EOF")]
#[case("[]", "damaged")]
#[case(r#"{"gridfiles_aux": 2}"#, "version 2")]
#[case(r#"{"gridfiles_aux": 1, "length": "long"}"#, "\"length\"")]
fn a_damaged_one_is_an_error_only_where_it_is_needed(#[case] side: &str, #[case] cause: &str) {
    let folder = with_graph().with("g.mgz.aux.json", side);
    folder.run("check g.mgz").fails(&["g.mgz.aux.json", cause]);
    let graph = open_graph(folder.path("g.mgz"), &ReadOptions::default()).unwrap();
    assert_eq!(graph.neighbors(0).unwrap(), [1]);
    assert!(graph.find("100").is_err());
}

#[test]
fn the_limits_apply() {
    with_graph()
        .run("check g.mgz --max-bytes 50")
        .fails(&["side file", "--max-bytes"]);
}

#[rstest]
#[case("plain.edges g.mgz --force")]
#[case("g.edges g.mgz --force --no-aux")]
#[case("g.edges g.mgz --force --id-map ids.tsv.gz")]
fn it_goes_with_its_main_file(#[case] line: &str) {
    let folder = with_graph().with("plain.edges", "1 2\n");
    assert_eq!(folder.run(&format!("convert {line}")).stderr, "");
    assert!(!folder.path("g.mgz.aux.json").exists());
}

#[cfg(unix)]
#[test]
fn it_is_no_more_readable_than_its_main_file() {
    use std::fs::{Permissions, set_permissions};
    use std::os::unix::fs::PermissionsExt;

    let folder = with_graph();
    set_permissions(folder.path("g.mgz"), Permissions::from_mode(0o600)).unwrap();
    folder.run("convert g.edges g.mgz --force").succeeds();
    let mode = folder
        .path("g.mgz.aux.json")
        .metadata()
        .unwrap()
        .permissions()
        .mode();
    assert_eq!(mode & 0o077, 0);
}

#[test]
fn a_stream_has_none() {
    let folder = with_graph()
        .with("t.csv", TABLE)
        .with("named.csv", "x,y\n1,2\n");
    for line in ["g.edges - --to mgs", "t.csv - --to npy"] {
        let outcome = folder.run(&format!("convert {line}"));
        assert!(outcome.stdout.is_empty());
        outcome.fails(&["--id-map", "--no-aux", "--lossy"]);
        assert!(
            !folder
                .run(&format!("convert {line} --no-aux"))
                .bytes()
                .is_empty()
        );
    }
    let outcome = folder.run("convert named.csv - --to npy");
    assert!(
        outcome.stderr.contains("left out the column names"),
        "{outcome:?}"
    );
}

#[test]
fn labels_follow_a_selection() {
    let folder = Folder::empty()
        .with("t.csv", TABLE)
        .with("chosen.txt", "elm\n");
    folder.run("convert t.csv t.npy.gz").succeeds();
    folder
        .run("convert t.npy.gz part.ra --select chosen.txt --slice :,1:")
        .succeeds();
    assert_eq!(folder.to("csv", "part.ra"), "tree,y\nelm,4\n");
}

#[rstest]
#[case("0,1,2\n7,3,5\n", "--header no", "[[0,1,2],[7,3,5]]")]
#[case("2,2\n7,3\n9,5\n", "--header no", "[[2,2],[7,3],[9,5]]")]
#[case("7,3\n1,2\n", "--header yes", r#"[{"7":1,"3":2}]"#)]
#[case(
    ",x\n1,5\n2,7\n",
    "--row-labels",
    r#"[{"field_0":1,"x":5},{"field_0":2,"x":7}]"#
)]
fn our_own_table_reads_back(#[case] table: &str, #[case] option: &str, #[case] json: &str) {
    let folder = Folder::empty().with("in.csv", table);
    folder
        .run(&format!("convert in.csv out.csv {option}"))
        .succeeds();
    assert_eq!(
        folder
            .to("json", "out.csv")
            .replace('\n', "")
            .replace("\"\":", "\"field_0\":"),
        json
    );
}

#[rstest]
fn labels_are_appended_with_their_frames(#[values("a.ra", "a.mm-repr")] name: &str) {
    let folder = Folder::empty();
    let path = folder.path(name);
    let append = |labels: &[Option<&str>]| {
        let mut writer = ArrayWriter::append(&path, &WriteOptions::default()).unwrap();
        for label in labels {
            writer
                .write(&Array::new(&[1u8, 2, 3, 4], &[2, 2]).unwrap())
                .unwrap();
            label
                .iter()
                .for_each(|label| writer.label_last(label).unwrap());
        }
    };
    let open = || open_array(&path, &ReadOptions::default()).unwrap();
    append(&[None, Some("ash")]);
    let early = open();
    append(&[None]);
    assert_eq!(open().labels().unwrap(), ["", "ash", ""]);
    append(&[Some("elm"), None]);
    assert_eq!(open().labels().unwrap(), ["", "ash", "", "elm", ""]);
    assert_eq!(open().find("elm").unwrap(), Some(3));
    assert_eq!(early.labels().unwrap(), ["", "ash"]);
}

#[test]
fn a_longer_replacement_does_not_relabel_an_open_array() {
    let folder = Folder::empty();
    let path = folder.path("a.ra");
    let record = |labels: &[&str]| {
        let mut writer = ArrayWriter::append(&path, &WriteOptions::default()).unwrap();
        for label in labels {
            let zeros = Array::new(&[0u8; 4], &[2, 2]).unwrap();
            writer.write(&zeros).unwrap();
            writer.label_last(label).unwrap();
        }
    };
    record(&["ash"]);
    let early = open_array(&path, &ReadOptions::default()).unwrap();
    std::fs::remove_file(&path).unwrap();
    std::fs::remove_file(folder.path("a.ra.aux.json")).unwrap();
    record(&["elm", "fir"]);
    assert_eq!(early.labels().unwrap(), ["ash"]);
}

#[test]
fn the_names_of_three_points_are_not_those_of_their_three_distances() {
    let folder = Folder::empty().with("d.txt", "3\na\nb 5\nc 9 4\n");
    folder.run("convert d.txt v.csv --condensed").succeeds();
    assert_eq!(folder.text("v.csv"), "5\n9\n4\n");
    folder.run("convert v.csv d.mm-dist --condensed").succeeds();
    assert_eq!(
        folder.to("csv", "d.mm-dist"),
        ",a,b,c\na,0,5,9\nb,5,0,4\nc,9,4,0\n"
    );
}

#[rstest]
#[case("user,film,stars", "", json!({"source_heading": "user", "target_heading": "film", "weight_heading": "stars"}))]
#[case("user,film,Weight", "--transpose", json!({"source_heading": "film", "target_heading": "user"}))]
#[case("from,to,distance", "", json!({"weight_heading": "distance"}))]
fn a_list_keeps_the_headings_that_say_more_than_the_roles(
    #[case] header: &str,
    #[case] flags: &str,
    #[case] expected: Value,
) {
    let folder = Folder::empty().with("a.csv", format!("{header}\n1,2,5\n2,3,4\n"));
    folder
        .run(&format!("convert a.csv b.edges {flags}"))
        .succeeds();
    assert_eq!(side_of(&folder, "b.edges")["entries"], expected);
}

#[test]
fn a_summary_counts_the_isolated_vertices_of_a_list() {
    let folder = Folder::empty().with(
        "a.mtx",
        "%%MatrixMarket matrix coordinate pattern general\n5 5 1\n1 2\n",
    );
    folder
        .run("convert a.mtx b.edges")
        .warns(&["isolated vertices"]);
    assert_eq!(folder.info("b.edges")["vertices"], 5);
}

#[test]
fn records_without_a_header_come_back_from_mtrx_without_one() {
    let folder = Folder::empty().with("a.csv", "ash,1,2\nelm,3,4\n");
    folder.run("convert a.csv b.mtrx").succeeds();
    assert_eq!(folder.to("csv", "b.mtrx"), "ash,1,2\nelm,3,4\n");
}

#[test]
fn the_values_of_a_list_have_rows_for_its_isolated_vertices() {
    let folder = Folder::empty().with(
        "a.csv",
        ",a,b,c,d\na,0,0,0,0\nb,0,0,5,0\nc,7,0,0,0\nd,0,0,0,0\n",
    );
    folder
        .run("convert a.csv b.edges")
        .warns(&["isolated vertices"]);
    let file = open(folder.path("b.edges")).unwrap();
    let expected = [0, 0, 0, 0, 0, 0, 5, 0, 7, 0, 0, 0, 0, 0, 0, 0];
    let array = frontend::for_values(&file).array().unwrap();
    assert_eq!(array.to_vec::<u8>().unwrap(), expected);
    assert_eq!(file.sparse_matrix().unwrap().offsets, [0, 0, 1, 2, 2]);
    let handle = file.into_lazy_array().unwrap();
    assert_eq!(handle.take(&[]).unwrap().to_vec::<u8>().unwrap(), expected);
    assert_eq!(handle.labels().unwrap(), ["a", "b", "c", "d"]);
}

#[test]
fn the_empty_half_of_a_directed_graph_is_not_mirrored() {
    let folder = Folder::empty().with("g.edges", "1 2 5\n1 3 6\n2 3 7\n3 4 9\n");
    folder
        .run("convert g.edges g.csv")
        .warns(&["layout of the table"]);
    folder.run("convert g.csv d.mm-dist").fails(&["symmetric"]);
    folder.run("convert g.csv d.mm-dist --no-aux").succeeds();
}

#[test]
fn an_id_map_cannot_take_the_name_of_a_side_file() {
    let outcome = with_graph().run("convert g.edges h.mgz --id-map h.mgz.aux.json");
    outcome.blames_usage(&["--id-map needs a file of its own"]);
}

#[test]
fn labels_take_the_place_of_ids_with_gaps() {
    let folder = Folder::empty()
        .with("g.edges", "1 5\n5 9\n9 1\n")
        .with("names", "a\nb\nc\n");
    let table = folder
        .run("convert g.edges - --to csv --labels names --keep-ids")
        .warns(&["--keep-ids"]);
    assert_eq!(table, ",a,b,c\na,0,1,0\nb,0,0,1\nc,1,0,0\n");
}

#[test]
fn a_tab_cannot_move_text_from_one_column_of_labels_to_the_next() {
    let folder = Folder::empty().with("a.csv", "n,m,x,y\n\"a\tb\",c,1,2\n");
    folder
        .run("convert a.csv a.npy")
        .fails(&["line 2", "without a tab"]);
    // As records, the table has no labels to join.
    folder.run("check a.csv").succeeds();
    assert_eq!(folder.info("a.csv")["reading"], "records");
}
