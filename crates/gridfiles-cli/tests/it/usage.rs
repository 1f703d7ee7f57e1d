use rstest::rstest;

use crate::support::Folder;

#[rstest]
#[case("frobnicate", "frobnicate")]
#[case("info", "<FILE>")]
#[case("cat grid.csv --limit many", "--limit")]
#[case("info grid.csv --max-bytes 3X", "512M")]
#[case("convert grid.csv", "a file to write")]
#[case("convert grid.csv -", "--to")]
#[case("convert grid.csv out.xlsx", "out.xlsx")]
#[case("convert grid.csv out.png", "gridfiles plot")]
#[case("convert grid.csv out.npy --dtype float33", "float33")]
#[case(
    "convert grid.csv out.npy --codec lz4",
    "--codec does not apply to npy"
)]
#[case(
    "convert site.edges out.mgs --window 8",
    "--window does not apply to mgs"
)]
#[case("convert site.edges out.mgz --window 5", "4, 8, 16")]
#[case("convert site.edges out.mgs --to-mgs-version 2", ".index")]
#[case("convert site.edges out.index --to-mgs-version 3.2", ".mgs")]
#[case("convert site.edges out.mgs --to-id-bytes 4", "versions 1 and 2")]
#[case(
    "convert site.edges out.mgs --huffman --to-mgs-version 3.2",
    "version 3.0"
)]
#[case("convert site.edges out.mgz --scheme index", "scheme 0")]
#[case("convert site.edges - --to index", "two files")]
#[case("convert site.edges out.data --to index", ".index")]
#[case("info - --from index", "two files")]
#[case("convert site.edges out.mgs --id-map ./out.mgs", "a file of its own")]
#[case(
    "convert site.edges out.mgs --id-map site.edges --force",
    "a file of its own"
)]
#[case(
    "convert site-v2.index out.mgs --id-map site-v2.data --force",
    "a file of its own"
)]
#[case("plot grid.csv grid.npy --force", "PNG")]
#[case("plot grid.csv out.jpg", "PNG")]
fn bad_usage_exits_with_2_and_writes_nothing(#[case] args: &str, #[case] phrase: &str) {
    let folder = Folder::new();
    let before = folder.names();
    folder.run(args).blames_usage(&[phrase]);
    assert_eq!(folder.names(), before);
}

#[rstest]
#[case("convert grid.csv out.mgs", &["is a fraction", "line 1"])]
#[case("convert grid.npy out.mgs", &["only a square array", "(2, 3)", "as an array"])]
#[case("convert grid.npy out.mm-dist", &["square", "(2, 3)"])]
#[case("convert readings.mtrx out.npy", &["records", "mtrx, csv, tsv and json can hold"])]
#[case("convert readings.mtrx out.edges", &["records", "can hold"])]
#[case("convert town.dot out.mgs", &["but not read them"])]
#[case("plot readings.mtrx out.png", &["records"])]
fn a_senseless_pair_is_refused(#[case] args: &str, #[case] phrases: &[&str]) {
    let folder = Folder::new();
    let before = folder.names();
    folder.run(args).fails(phrases);
    assert_eq!(folder.names(), before);
}

#[rstest]
#[case("convert --to tsv a.csv out", "out")]
#[case("convert a.csv --to tsv out", "out")]
#[case("convert a.csv --lossy out.tsv", "out.tsv")]
#[case("convert a.csv --to tsv b.csv --force out", "out/a.tsv")]
#[case("convert a.csv b.csv --to tsv out", "out/a.tsv")]
fn options_may_come_between_the_paths(#[case] args: &str, #[case] output: &str) {
    let folder = Folder::empty().with("a.csv", "7,3\n").with("b.csv", "1\n");
    folder.run(args).succeeds();
    assert_eq!(folder.text(output), "7\t3\n");
}

#[test]
fn every_help_has_examples() {
    let folder = Folder::new();
    for command in ["", "info", "check", "cat", "convert", "plot", "completions"] {
        let help = folder.run(&format!("{command} --help")).succeeds();
        let (_, examples) = help.split_once("\nExample").unwrap();
        assert!(examples.contains(&format!("gridfiles {command}")), "{help}");
    }
}

#[test]
fn the_examples_are_good_usage() {
    let folder = Folder::new();
    for command in ["", "info", "check", "cat", "convert", "plot", "diff"] {
        let help = folder.run(&format!("{command} --help")).succeeds();
        for example in help
            .lines()
            .filter_map(|line| line.strip_prefix("  gridfiles "))
        {
            // Their files are not here, and that is all that is wrong.
            let outcome = folder.run(example.split('|').next().unwrap());
            if example.starts_with("diff") {
                outcome.blames_usage(&["(os error 2)"]);
            } else {
                assert_eq!(outcome.code, Some(1), "{outcome:?}");
            }
        }
    }
}

#[test]
fn completions_know_the_commands_and_flags() {
    let folder = Folder::new();
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let script = folder.run(&format!("completions {shell}")).succeeds();
        assert!(
            script.contains("convert") && script.contains("to-mgs-version"),
            "{shell}"
        );
    }
}

#[test]
fn the_version_is_the_crates() {
    let expected = concat!("gridfiles ", env!("CARGO_PKG_VERSION"), "\n");
    assert_eq!(Folder::new().run("--version").succeeds(), expected);
}
