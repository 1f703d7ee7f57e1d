//! BART's `.cfl` with its `.hdr`.

use rstest::rstest;

use crate::folder::Folder;

/// The complex64 values 1, 2+3j, -0.5 and 0.
fn values() -> Vec<u8> {
    [1f32, 0., 2., 3., -0.5, 0., 0., 0.]
        .map(f32::to_le_bytes)
        .concat()
}

fn with_header(header: &str) -> Folder {
    Folder::empty()
        .with("a.cfl", values())
        .with("a.hdr", header)
}

#[rstest]
#[case("# Dimensions\n2 2 1 \n")]
#[case("\u{feff}#Dimensions\r\n2 2\r\n1")]
#[case("# Command\nones 3\n# Dimensions\n2\t2 1\n\n# Files\n >a\n")]
#[case("# Dimensions\n2 2 1\nwritten by hand, 3 times\n")]
#[case("# Dimensions\n2 2 1 # x, y and z\n")]
#[case("# Dimensions 2 2 1\n")]
#[case("# Dimensions\n2 2 1\n\0\0\0\0")]
fn the_first_dimension_is_fastest(#[case] header: &str) {
    let folder = with_header(header);
    assert_eq!(folder.info("a.cfl")["shape"], serde_json::json!([2, 2, 1]));
    let shown = folder.run("cat a.cfl").succeeds();
    let words: Vec<&str> = shown.split_whitespace().collect();
    assert_eq!(words[..3], ["[0]", "[1]", "[0]"]);
    assert!(
        words[4].starts_with("-0.5") && words[6].starts_with('2'),
        "{shown}"
    );
}

#[rstest]
#[case("# Dimensions\n2 3\n", "need 48 bytes, but there are 32")]
#[case("# Dimensions\n2 x\n", "\"x\", is not a valid dimension")]
#[case("ENVI\nsamples = 4\n", "no line \"# Dimensions\"")]
#[case("# Dimensions\n4\n# Data\nother.cfl\n", "section \"Data\"")]
#[case("# SizesDimensions\n1\n# Dimensions\n4\n", "SizesDimensions")]
fn a_bad_header_is_refused_by_name(#[case] header: &str, #[case] cause: &str) {
    with_header(header)
        .run("check a.cfl")
        .fails(&["a.cfl: ", cause]);
}

#[test]
fn a_header_without_dimensions_is_one_value() {
    let folder = with_header("# Dimensions\n").with("a.cfl", &values()[..8]);
    assert_eq!(folder.info("a.cfl")["shape"], serde_json::json!([1]));
}

#[test]
fn the_pair_is_named_by_its_cfl() {
    with_header("# Dimensions\n4\n")
        .run("info a.hdr")
        .fails(&["a.cfl"]);
    Folder::empty()
        .with("a.cfl", values())
        .run("info a.cfl")
        .fails(&["a.hdr: "]);
}

#[test]
fn other_sections_survive_only_in_a_cfl() {
    let folder = with_header("# Creator\nBART\n# Dimensions\n2 2\n");
    folder.run("convert a.cfl b.cfl").succeeds();
    assert_eq!(
        folder.text("b.hdr"),
        "# Dimensions\n2 2 \n# Creator\nBART\n"
    );
    assert_eq!(folder.read("b.cfl"), values());
}

#[test]
fn only_an_unusual_section_is_worth_a_side_file() {
    let routine = "# Dimensions\n2 2\n# Command\nones\n# Files\n >a\n# Creator\nBART\n";
    with_header(routine).run("convert a.cfl b.ra").succeeds();
    with_header(&format!("{routine}# Patient\n17\n"))
        .run("convert a.cfl b.ra")
        .warns(&["saved the metadata"]);
}

#[test]
fn values_become_complex64_if_none_changes() {
    let folder = Folder::empty()
        .with("a.csv", "1,0.1\n2,3\n")
        .with("big.csv", "16777217\n");
    folder.run("convert a.csv a.cfl").succeeds();
    let expected = [1f32, 0., 2., 0., 0.1, 0., 3., 0.].map(f32::to_le_bytes);
    assert_eq!(folder.read("a.cfl"), expected.concat());
    folder
        .run("convert a.csv b.cfl --dtype complex128")
        .fails(&["complex64"]);

    let before = folder.read("a.hdr");
    folder
        .run("convert big.csv a.cfl --force")
        .fails(&["--lossy"]);
    assert_eq!(folder.read("a.hdr"), before);
}

#[test]
fn a_base_name_with_a_dot_does_not_take_the_header_of_another_pair() {
    let folder = with_header("# Dimensions\n4\n").with("in.csv", "1,2\n");
    folder
        .run("convert in.csv a.v2 --to cfl --force")
        .blames_usage(&["a.hdr", "a.v2.cfl"]);
    assert_eq!(folder.text("a.hdr"), "# Dimensions\n4\n");
    // A pair with an unusual name may still replace itself, but not lend its header to a third.
    for _ in 0..2 {
        folder
            .run("convert in.csv b.v1 --to cfl --force")
            .succeeds();
    }
    folder
        .run("convert in.csv b.v2 --to cfl --force")
        .blames_usage(&["b.hdr"]);
}

#[rstest]
#[case(":,0", "2 1 2")]
#[case("-1", "1 1 2")]
#[case(":,:,0", "2 1 1")]
#[case(":,0 --squeeze", "2 2")]
fn an_index_leaves_the_later_dimensions_in_place(#[case] slice: &str, #[case] dims: &str) {
    let folder = with_header("# Dimensions\n2 1 2\n");
    folder
        .run(&format!("convert a.cfl b.cfl --slice {slice}"))
        .succeeds();
    assert_eq!(folder.text("b.hdr"), format!("# Dimensions\n{dims} \n"));
}
