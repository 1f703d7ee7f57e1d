//! `info`, `check` and `cat`.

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
fn check_passes_every_golden_file() {
    let folder = Folder::new();
    let names = folder
        .names()
        .into_iter()
        .map(|name| name.into_string().unwrap());
    for name in names.filter(|name| ![".data", ".dot", ".json"].iter().any(|e| name.ends_with(e))) {
        assert_eq!(
            folder.run(&format!("check {name}")).succeeds(),
            format!("{name}: ok\n")
        );
    }
}

#[test]
fn check_marks_the_place() {
    let folder = Folder::new();
    folder.write(
        "typo.map",
        folder.text("town-nv.map").replace("Mill Café", "Café Mil"),
    );
    folder.run("check typo.map").fails(&[
        "typo.map: line 12, column 15: expected one of the listed nodes, found \"Mil\"\n",
        "\n  downhill Café Mil -1\n                ^^^\n",
    ]);
}

#[test]
fn cat_aligns_an_array() {
    let expected = "     [0]  [1]   [2]\n[0]  1.0  2.5  -3.0\n[1]  0.1  5.0   6.0\n";
    assert_eq!(Folder::new().run("cat grid.mtrx").succeeds(), expected);
}

#[test]
fn cat_stops_at_the_limit() {
    let folder = Folder::new();
    let more = "... (--limit N shows more)\n";
    let volume = "       [0]  [1]\n[0,0]  -12   -6\n[0,1]  -10   -4\n";
    assert_eq!(
        folder.run("cat volume.ra --limit 2").succeeds(),
        [volume, more].concat()
    );
    let town = " source  target  weight  name\nHarbour  Market       4  quay\n";
    assert_eq!(
        folder.run("cat town-nv.map --limit 1").succeeds(),
        [town, more].concat()
    );
    assert_eq!(folder.run("cat empty.ra").succeeds(), "(empty)\n");
}

#[test]
fn control_characters_are_never_printed() {
    let map = "NV\n2\n1\n@\nb\n@ @ b 1\n@ b\n@\n";
    let files = [
        ("good.map", map.to_owned()),
        ("bad.map", map.replace("b 1", "@@ 1")),
        ("names.edges", "@\tb\n".to_owned()),
        ("table.csv", "@,b,c\n1,@,@\n2,@,x\n".to_owned()),
        (
            "bad.mtx",
            "%%MatrixMarket matrix @ real general\n".to_owned(),
        ),
    ];
    let folder = Folder::new();
    for (name, text) in &files {
        folder.write(name, text.replace('@', "a\u{1b}[2J\u{7}\u{9b}\u{202e}z"));
    }
    folder
        .run("convert table.csv table.mtrx --lossy")
        .warns(&["8859"]);
    let names = files
        .iter()
        .map(|file| file.0)
        .chain(["table.mtrx", "absent\u{1b}[2J.ra"]);
    for name in names {
        let printed = ["info", "info --json", "check", "cat"].map(|command| {
            let outcome = folder.run(&format!("{command} {name}"));
            String::from_utf8(outcome.stdout).unwrap() + &outcome.stderr
        });
        let printed = printed.concat();
        assert!(printed.to_lowercase().contains("[2j"), "{printed:?}");
        let is_unsafe = |c: char| c != '\n' && c.is_control() || c == '\u{202e}';
        assert!(!printed.contains(is_unsafe), "{printed:?}");
    }
}
