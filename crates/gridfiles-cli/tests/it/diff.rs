//! `gridfiles diff`.

use rstest::rstest;

use crate::support::Folder;

/// The exit status, and the lines after those that describe the two files.
fn diff(folder: &Folder, args: &str) -> (i32, String) {
    let output = folder.command(&format!("diff {args}")).output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    let lines: Vec<&str> = text.lines().skip(2).collect();
    (output.status.code().unwrap(), lines.join("\n"))
}

#[test]
fn the_report_has_the_count_the_first_the_largest_and_the_relative_error() {
    let folder = Folder::empty()
        .with("a.csv", "6,0\n0,8\n")
        .with("b.csv", "6,3\n-4,8\n");
    folder.run("convert b.csv b.ra --dtype float32").succeeds();
    let report = "2 of 4 values differ\n\
                  first: at [0, 1], 0 and 3.0, 3 apart\n\
                  largest: at [1, 0], 0 and -4.0, 4 apart\n\
                  relative error: 0.5";
    assert_eq!(diff(&folder, "a.csv b.ra"), (1, report.to_owned()));
    assert!(
        diff(&folder, "a.csv b.ra --tolerance 3")
            .1
            .starts_with("1 of 4")
    );
    assert_eq!(diff(&folder, "a.csv b.ra --tolerance 4").0, 0);
    assert_eq!(diff(&folder, "a.csv b.ra --slice 1,1").0, 0);
}

#[rstest]
#[case("ripples.ra", "csv npy mtrx cfl")]
#[case("float32.mm-dist", "tsv ra mtx")]
#[case("site-stream.mgz", "edges index mtx npy csv map")]
#[case("town-nv.map", "edges")]
#[case("gaps.edges", "mgs mtx map")]
#[case("mixed.csv", "mtrx tsv")]
fn a_conversion_is_the_same(#[case] source: &str, #[case] formats: &str) {
    let folder = Folder::new()
        .with("gaps.edges", "30 0\n0 10\n10 30\n")
        .with("mixed.csv", "name,age,height\nann,3,0.1\nbo,4,1.5\n");
    for format in formats.split(' ') {
        let converted = folder
            .command(&format!("convert {source} out.{format} --lossy"))
            .output();
        assert!(converted.unwrap().status.success(), "{format}");
        for args in [
            format!("{source} out.{format}"),
            format!("out.{format} {source}"),
        ] {
            let (status, report) = diff(&folder, &args);
            assert_eq!(status, 0, "{args}\n{report}");
        }
    }
}

#[rstest]
#[case::exact_integers("csv", "9007199254740993\n", "9007199254740992\n", "1 apart")]
#[case::nan("csv", "nan,1\n", "nan,nan\n", "1 of 2 values")]
#[case::shapes("csv", "1,2\n3,4\n", "1,2,3,4\n", "the shapes differ")]
#[case::text(
    "csv",
    "k,v,w\n1,a,b\n2,c,d\n",
    "k,v,w\n1,a,b\n2,c,e\n",
    "\"d\" and \"e\""
)]
#[case::edge(
    "edges",
    "1 2\n2 3\n",
    "2 3\n1 3\n",
    "from vertex 1 to 2, only in the first file"
)]
#[case::repeat("edges", "1 2\n", "1 2\n1 2\n", "only in the second file")]
#[case::weight(
    "edges",
    "a b 1\nb c 2\n",
    "b c 5\na b 1\n",
    "from vertex \"b\" to \"c\", 2 and 5"
)]
#[case::ids("edges", "1 2\n2 3\n", "1 2\n2 4\n", "2 of 3 edges")]
fn a_difference_is_found(
    #[case] format: &str,
    #[case] one: &str,
    #[case] other: &str,
    #[case] phrase: &str,
) {
    let folder = Folder::empty()
        .with(&format!("a.{format}"), one)
        .with(&format!("b.{format}"), other);
    let (status, report) = diff(&folder, &format!("a.{format} b.{format}"));
    assert_eq!(status, 1);
    assert!(report.contains(phrase), "{report}");
}

#[test]
fn dimensions_of_1_differ_unless_squeezed() {
    let folder = Folder::empty()
        .with("a.csv", "1,0,3\n0,5,0\n")
        .with("b.csv", "1,0,3\n0,0,2\n");
    for name in ["a", "b"] {
        folder
            .run(&format!("convert {name}.csv {name}.mm-repr --sparse"))
            .succeeds();
    }
    let (status, report) = diff(&folder, "a.csv a.mm-repr");
    assert!(status == 1 && report.contains("--squeeze") && report.contains("0 of 6"));
    assert_eq!(diff(&folder, "a.csv a.mm-repr --squeeze").0, 0);
    assert!(
        diff(&folder, "a.mm-repr b.mm-repr")
            .1
            .contains("2 of 6 values differ\nfirst: at [0, 1, 1], 5 and 0")
    );
}

#[test]
fn trouble_is_status_2_and_names_its_file() {
    let folder = Folder::new().with("cut.ra", "rawarray");
    folder
        .run("diff grid.csv cut.ra")
        .blames_usage(&["cut.ra: ", "truncated"]);
    folder
        .run("diff none.ra grid.csv")
        .blames_usage(&["none.ra: "]);
    folder.run("diff - -").blames_usage(&["stdin"]);
}

#[test]
fn an_id_map_names_only_the_renumbered_graph() {
    for original in [
        "5 9\n9 70\n70 5\n70 9\n",
        "1 2\n2 3\n3 1\n3 2\n",
        "a b\nb c\nc a\nc b\n",
    ] {
        let mut changed: Vec<&str> = original.lines().collect();
        changed.pop();
        let folder = Folder::empty()
            .with("old.edges", original)
            .with("other.edges", changed.join("\n"));
        folder
            .run("convert old.edges new.mgz --order degree --id-map ids")
            .succeeds();
        for files in ["old.edges new.mgz", "new.mgz old.edges", "new.mgz new.mgz"] {
            folder.run(&format!("diff {files} --labels ids")).succeeds();
        }
        assert_eq!(folder.run("diff old.edges new.mgz").code, Some(1));
        assert_eq!(
            folder.run("diff other.edges new.mgz --labels ids").code,
            Some(1)
        );
    }
}

#[test]
fn floats_that_print_alike_get_the_digits_that_tell_them_apart() {
    let folder = Folder::new().with("in.csv", "0.1\n");
    folder.run("convert in.csv wide.npy").succeeds();
    folder
        .run("convert wide.npy narrow.npy --dtype float32 --lossy")
        .warns(&["0.10000000149011612"]);
    let (code, report) = diff(&folder, "wide.npy narrow.npy");
    assert_eq!(code, 1);
    assert!(report.contains("0.10000000149011612"), "{report}");
}
