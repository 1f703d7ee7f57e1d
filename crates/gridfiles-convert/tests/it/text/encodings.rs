//! Text that is not UTF-8 is read only if its encoding is marked or named.

use rstest::rstest;

use crate::folder::Folder;

/// `Москва` in Windows-1251.
const MOSCOW: &[u8] = b"\xCC\xEE\xF1\xEA\xE2\xE0";

#[rstest]
#[case("in.csv", "city,n\n@,1\n", 2, "convert in.csv - --to json")]
#[case("in.edges", "a b\nb @\n", 2, "convert in.edges - --to json")]
#[case("in.txt", "@ a\na @\n", 1, "convert in.txt - --to dot --from edges")]
#[case("in.map", "NV\n1\n0\n@\n", 4, "convert in.map - --to json")]
#[case("names", "a\n@\n", 2, "convert grid.csv - --to csv --labels names")]
#[case("names", "@\n", 1, "convert marked.csv - --to csv --select names")]
fn another_encoding_is_refused_until_it_is_named(
    #[case] name: &str,
    #[case] text: &str,
    #[case] line: u64,
    #[case] command: &str,
) {
    let parts: Vec<&[u8]> = text.split('@').map(str::as_bytes).collect();
    let folder = Folder::new()
        .with(name, parts.join(MOSCOW))
        .with("marked.csv", "\u{FEFF}city,n\nМосква,1\nKyiv,2\n");
    let cause = format!("line {line} is not valid UTF-8");
    folder
        .run(command)
        .fails(&[name, &cause, "as UTF-8", "--encoding LABEL"]);

    let output = folder
        .run(&format!("{command} --encoding cp1251"))
        .succeeds();
    assert!(output.contains("Москва"), "{output}");
}

#[test]
fn utf16_without_a_mark_is_refused_until_it_is_named() {
    let folder = Folder::empty().with("in.csv", b"1\0,\x002\0\n\0");
    let command = "convert in.csv - --to csv";
    folder
        .run(command)
        .fails(&["line 1", "--encoding utf-16le"]);
    let named = folder.run(&format!("{command} --encoding utf-16le"));
    assert_eq!(named.succeeds(), "1,2\n");
}

#[test]
fn an_unknown_encoding_is_a_usage_error() {
    let outcome = Folder::new().run("check grid.csv --encoding klingon");
    outcome.blames_usage(&["the name of an encoding"]);
}
