use rstest::rstest;

use crate::support::Folder;

const FOREIGN: &[u8] = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01\0\0\0\x01 and more of a picture";

/// Each command gives the one line of error, and no output.
fn is_refused(name: &str, bytes: &[u8], cause: &str) {
    let folder = Folder::new().with(name, bytes);
    folder.write(
        "bad.data",
        if bytes.is_empty() {
            vec![]
        } else {
            folder.read("site-v2.data")
        },
    );
    let before = folder.names();
    for args in [
        "info @",
        "check @",
        "cat @ --limit 99",
        "convert @ out.json",
        "plot @ out.png",
    ] {
        let outcome = folder.run(&args.replace('@', name));
        assert!(outcome.stdout.is_empty(), "{outcome:?}");
        outcome.fails(&[&format!("error: {name}: "), cause]);
    }
    assert_eq!(folder.names(), before);
}

#[rstest]
#[case("volume.ra", "truncated", "not a RawArray file")]
#[case("dense-float64.mm-repr", "truncated", "not an .mm-repr file")]
#[case("float64.mm-dist", "truncated", "not an .mm-dist file")]
#[case("town-nv.map", "line 12", "a PNG image")]
#[case("site-index.mgs", "truncated", "not an MGS 3 file")]
#[case("site-stream.mgz", "truncated", "not an MGS 3 file")]
#[case("site-v2.index", "truncated", "any MGS 1 or 2 layout")]
#[case("grid.mtrx", "truncated", "not an IFF file")]
#[case("grid.npy", "truncated", "not a valid npy file")]
#[case("grid.mtx", "truncated", "a PNG image")]
#[case("grid.csv", "line 2: expected 3 cells", "a PNG image")]
#[case("grid.tsv", "line 2: expected 3 cells", "a PNG image")]
fn cut_off_foreign_and_empty_files(#[case] golden: &str, #[case] cut: &str, #[case] foreign: &str) {
    let name = format!("bad.{}", golden.rsplit('.').next().unwrap());
    let whole = Folder::new().read(golden);
    is_refused(&name, &whole[..whole.len() * 2 / 3], cut);
    is_refused(&name, FOREIGN, foreign);
    is_refused(&name, b"", "the file is empty");
}

#[test]
fn bad_edge_lists() {
    is_refused("bad.edges", b"1\t2\n3", "line 2");
    is_refused("bad.edges", FOREIGN, "a PNG image");
    is_refused("bad.edges", b"", "the file is empty");
}

#[test]
fn a_file_of_no_known_format() {
    is_refused("bad.bin", FOREIGN, "--from");
    is_refused("bad.bin", b"", "the file is empty");
}

#[test]
fn a_missing_file_is_named() {
    let folder = Folder::new().with("alone.index", [0, 1]);
    folder
        .run("info absent.ra")
        .fails(&["absent.ra: ", "os error 2"]);
    folder
        .run("info alone.index")
        .fails(&["alone.data: ", "os error 2"]);
}

#[test]
fn a_bad_file_does_not_hide_the_others() {
    let outcome = Folder::new().run("check grid.npy absent.ra test.ra");
    assert_eq!(outcome.stdout, b"grid.npy: ok\ntest.ra: ok\n");
    outcome.fails(&["absent.ra"]);
}

#[test]
fn an_undecoded_graph_shows_its_header_and_the_way_out() {
    let folder = Folder::new().with("old.mgz", b"MGS\x03\x00\x06\x0F\xB5\xF7\x04\0\0\0");
    let json = folder
        .run("info --json old.mgz")
        .warns(&["abandoned stream"]);
    assert!(json.contains(r#""vertices":325557,"edges":null"#), "{json}");
    folder
        .run("check old.mgz")
        .fails(&["abandoned stream", "save the graph plain"]);
}
