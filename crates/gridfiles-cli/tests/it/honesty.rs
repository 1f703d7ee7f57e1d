//! Looking at a file is as honest as converting it, and no flag is accepted only to be ignored.

use rstest::rstest;

use crate::support::Folder;

const INTEGERS: &str = "%%MatrixMarket matrix array integer general\n1 1\n";

#[rstest]
#[case("in.mtx", &format!("{INTEGERS}99999999999999999999\n"), "99999999999999999999")]
#[case("in.mtx", &format!("{INTEGERS}4e-1\n"), "4e-1")]
#[case("in.mtx", &format!("{INTEGERS}1.00000000000000000001\n"), "1.00000000000000000001")]
#[case("in.csv", "9007199254740993,0.5\n", "9007199254740993")]
#[case("in.csv", "1e999;2\n", "1e999")]
#[case("in.csv", "n,x\n9007199254740993,a\n0.5,b\n", "9007199254740993")]
#[case("in.edges", "1 2 9007199254740993\n2 3 0.5\n", "9007199254740993")]
fn a_number_that_would_change_is_refused_by_every_command(
    #[case] name: &str,
    #[case] text: &str,
    #[case] number: &str,
) {
    let folder = Folder::empty().with(name, text);
    for command in [
        format!("check {name}"),
        format!("cat {name}"),
        format!("convert {name} out.json"),
    ] {
        folder.run(&command).fails(&[number]);
    }
}

#[test]
fn info_warns_of_such_a_number() {
    let folder = Folder::empty().with("in.csv", "9007199254740993,0.5\n");
    folder.run("info in.csv").warns(&["9007199254740993"]);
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

/// The halves are NumPy's, for numbers that come out otherwise if they are rounded twice.
#[rstest]
#[case("65519.999", 0x7BFF)]
#[case("1.00048828125000001e0", 0x3C00)]
#[case("1.0004882813", 0x3C01)]
#[case("2.98023225e-8", 0x0001)]
fn a_double_becomes_the_nearest_float16(#[case] number: &str, #[case] bits: u16) {
    let folder = Folder::empty().with("in.csv", number);
    folder.run("convert in.csv wide.npy").succeeds();
    for source in ["in.csv", "wide.npy"] {
        let outcome = folder.run(&format!(
            "convert {source} - --to npy --dtype float16 --lossy"
        ));
        assert!(outcome.stdout.ends_with(&bits.to_le_bytes()), "{source}");
    }
}

#[test]
fn a_float16_as_numpy_prints_it_is_no_loss() {
    let folder = Folder::empty().with("in.csv", "0.01563\n");
    folder
        .run("convert in.csv out.npy --dtype float16")
        .succeeds();
    assert!(folder.read("out.npy").ends_with(&0x2400u16.to_le_bytes()));
    assert_eq!(folder.to("csv", "out.npy"), "0.01563\n");
}

#[test]
fn an_undirected_graph_that_is_listed_from_one_end_has_its_edges() {
    let file = b"MGS\x03\x02\x42\x00\x02\0\0\0\0\x02\0\0";
    let folder = Folder::empty().with("in.mgs", file);
    assert_eq!(folder.to("edges", "in.mgs"), "# Undirected graph\n1\t2\n");
}

#[test]
fn keep_ids_fills_the_gaps_of_a_map() {
    let folder = Folder::empty().with("in.edges", "1 3\n");
    assert!(folder.to("map", "in.edges").starts_with("NV\n2\n1\n1\n3\n"));
    assert!(
        folder
            .to("map --keep-ids", "in.edges")
            .starts_with("NV\n3\n1\n1\n2\n3\n")
    );
}

#[test]
fn undirected_applies_to_any_graph() {
    let folder = Folder::empty().with("in.csv", "1,2\n2,3\n3,2\n");
    assert_eq!(
        folder.to("csv --undirected", "in.csv"),
        "0,1,0\n1,0,1\n0,1,0\n"
    );
    folder.run("convert in.csv directed.mgz").succeeds();
    folder
        .run("convert directed.mgz out.mgz --undirected")
        .succeeds();
    assert_eq!(
        folder.to("edges", "out.mgz"),
        "# Undirected graph\n1\t2\n2\t1\n2\t3\n3\t2\n"
    );
}

#[test]
fn the_weight_that_a_map_lacks_is_a_loss() {
    let folder = Folder::empty().with("in.edges", "1 2 -2147483648\n");
    folder
        .run("convert in.edges out.map")
        .fails(&["-2147483648", "--lossy"]);
    let map = folder
        .run("convert in.edges - --to map --lossy")
        .warns(&["-2147483647"]);
    assert!(map.contains(" 1 2 -2147483647\n"), "{map}");
}

#[test]
fn a_second_array_in_an_npy_is_data_and_other_bytes_are_warned_of() {
    let folder = Folder::new();
    let array = folder.read("grid.npy");
    folder.write("two.npy", [&array[..], &array].concat());
    folder.write("padded.npy", [&array[..], b"\0\0"].concat());
    folder
        .run("convert two.npy out.ra")
        .fails(&["after the first", "--lossy"]);
    folder.run("check two.npy").warns(&["after the first"]);
    folder
        .run("convert padded.npy out.ra")
        .warns(&["2 bytes follow"]);
}
