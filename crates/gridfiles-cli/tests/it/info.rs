//! `gridfiles info`.

use serde_json::{Value, json};

use crate::support::Folder;

#[test]
fn info_gives_an_arrays_type_and_shape() {
    let folder = Folder::new();
    for (file, dtype, shape) in [
        ("test.ra", "complex64", &[3, 4][..]),
        ("scalar.ra", "float32", &[]),
        ("bits.ra", "bool", &[10, 7]),
        ("bfloat16.ra", "bfloat16", &[2]),
        ("uint128.ra", "uint128", &[2]),
        ("records.ra", "6-byte record", &[2]),
        ("sparse-uint8.mm-repr", "uint8", &[2, 2, 3]),
        ("float32.mm-dist", "float32", &[4, 4]),
        ("packed.mtrx", "uint16", &[5]),
        ("grid.npy", "float32", &[2, 3]),
        ("grid.csv", "float64", &[2, 3]),
    ] {
        let info = folder.info(file);
        assert_eq!(info["format"], file.rsplit('.').next().unwrap());
        assert_eq!(
            [&info["dtype"], &info["shape"]],
            [&json!(dtype), &json!(shape)],
            "{file}"
        );
    }
}

#[test]
fn info_gives_a_line_for_each_graph() {
    let files = "town-nv.map site-stream.mgz site-v1.index undirected.mgs site.edges site.mtx";
    let lines = Folder::new()
        .run(&format!("info --json {files}"))
        .succeeds();
    let infos = lines
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap());
    let found: Value = infos
        .map(|info| json!([info["format"], info["vertices"], info["edges"]]))
        .collect();
    let expected = json!([
        ["map", 4, 5],
        ["mgz", 12, 41],
        ["index", 12, 41],
        ["mgs", 4, 4],
        ["edges", 12, 41],
        ["mtx", 12, 41]
    ]);
    assert_eq!(found, expected);
}

#[test]
fn info_reads_as_text() {
    let folder = Folder::new();
    let expected = "uint8.mm-dist\n  format  mm-dist\n  dtype   uint8\n  shape   4 x 4\n";
    assert_eq!(folder.run("info uint8.mm-dist").succeeds(), expected);
    assert!(
        folder
            .run("info site-stream.mgz")
            .succeeds()
            .contains("bits per edge  6.244\n")
    );
    assert!(
        folder
            .run("info grid.mtrx")
            .succeeds()
            .contains("└─ array of 3\n")
    );
}

#[test]
fn content_counts_before_extension_and_from_before_both() {
    let folder = Folder::new().with("pairs.csv", "1 2\n");
    folder.write("misnamed.npy", folder.read("test.ra"));
    assert_eq!(folder.info("misnamed.npy")["format"], "ra");
    assert_eq!(folder.info("pairs.csv --from edges")["edges"], 1);
    folder
        .run("info test.ra --from npy")
        .fails(&["not a valid npy file"]);
}

#[test]
fn info_says_how_text_was_read() {
    let folder = Folder::empty().with("in.txt", ",weight,from,to\n0,4,a,b\n");
    let info = folder.info("in.txt");
    assert_eq!(info["reading"], "edge list");
    assert_eq!(
        info["column_names"],
        serde_json::json!(["", "weight", "from", "to"])
    );
    assert_eq!(info["row_labels"], true);
    let columns = ["source_column", "target_column", "weight_column"].map(|key| &info[key]);
    assert_eq!(columns, [3, 4, 2]);
}
