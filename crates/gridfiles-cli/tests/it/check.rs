//! `gridfiles check`.

use crate::support::Folder;

#[test]
fn check_passes_every_golden_file() {
    let folder = Folder::new();
    let names = folder
        .names()
        .into_iter()
        .map(|name| name.into_string().unwrap());
    for name in names.filter(|name| {
        ![".data", ".hdr", ".dot", ".json"]
            .iter()
            .any(|e| name.ends_with(e))
    }) {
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
