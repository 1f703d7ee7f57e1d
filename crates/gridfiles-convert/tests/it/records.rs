use serde_json::{Value, json};

use crate::folder::Folder;

#[test]
fn structures_become_csv_and_json() {
    let folder = Folder::new();
    for format in ["csv", "json"] {
        let text = folder
            .run(&format!("convert readings.mtrx - --to {format}"))
            .warns(&["left out the metadata"]);
        assert_eq!(text, folder.text(&format!("readings.{format}")));
    }
}

#[test]
fn a_mixed_table_goes_to_mtrx_and_back() {
    let table = "name,age,height,town\nAda,36,1.5,=SUM(A1)\nBø,-7,2.25,\"a,\"\"b\"\"\"\n";
    let folder = Folder::new().with("in.csv", table);
    folder.run("convert in.csv out.mtrx").succeeds();
    assert_eq!(folder.to("csv", "out.mtrx"), table.replace("=SUM", "'=SUM"));
    let expected = json!([
        {"name": "Ada", "age": 36, "height": 1.5, "town": "=SUM(A1)"},
        {"name": "Bø", "age": -7, "height": 2.25, "town": "a,\"b\""},
    ]);
    assert_eq!(
        serde_json::from_str::<Value>(&folder.to("json", "out.mtrx")).unwrap(),
        expected
    );
}

#[test]
fn text_that_mtrx_cannot_hold_needs_lossy() {
    let folder = Folder::new().with("in.csv", "n,town\n1,Łódź\n2,Oslo\n");
    folder
        .run("convert in.csv out.mtrx")
        .fails(&["Łódź", "--lossy"]);
    folder
        .run("convert in.csv out.mtrx --lossy")
        .warns(&["Łódź"]);
    assert_eq!(folder.to("csv", "out.mtrx"), "n,town\n1,?ód?\n2,Oslo\n");
}

#[test]
fn json_warns_when_it_renames_a_repeated_column() {
    let folder = Folder::empty().with("in.csv", "a,a\n1,2\n");
    let json = folder.run("convert in.csv - --to json").warns(&["\"a_1\""]);
    assert_eq!(json, "[\n{\"a\":1,\"a_1\":2}\n]\n");
}
