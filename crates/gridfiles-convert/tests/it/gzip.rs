//! gzip around any format, and the wrappers that are only named.

use std::io::{Read, Write};

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use rstest::rstest;

use crate::folder::Folder;

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[rstest]
fn any_input_may_be_gzipped(
    #[values("grid.csv", "volume.ra", "site.edges", "site-stream.mgz")] name: &str,
) {
    let folder = Folder::new();
    let packed = gzip(&folder.read(name));
    folder.write(&format!("{name}.gz"), &packed);
    assert_eq!(
        folder.to("json", &format!("{name}.gz")),
        folder.to("json", name)
    );
}

#[test]
fn a_pair_may_be_gzipped() {
    let folder = Folder::new();
    folder.write("in.index.gz", gzip(&folder.read("site-v2.index")));
    folder.write("in.data.gz", gzip(&folder.read("site-v2.data")));
    assert_eq!(folder.to("edges", "in.index.gz"), folder.text("site.edges"));
}

#[test]
fn all_members_are_read() {
    let members = [gzip(b"1;2\n"), gzip(b"3;4\n")].concat();
    let table = Folder::empty().with("in.gz", members).to("csv", "in.gz");
    assert_eq!(table, "1,2\n3,4\n");
}

#[test]
fn zeros_after_a_member_are_padding_and_other_bytes_are_damage() {
    let padded = [gzip(b"1;2\n"), vec![0; 3], gzip(b"3;4\n"), vec![0; 500]].concat();
    let folder = Folder::empty()
        .with("junk.gz", [&padded[..], b"junk"].concat())
        .with("in.gz", padded);
    assert_eq!(folder.to("csv", "in.gz"), "1,2\n3,4\n");
    folder.run("check junk.gz").fails(&["damaged"]);
}

#[rstest]
#[case(257, b"ustar", "tar archive")]
#[case(0, b"PAR1\x15\x04", "Parquet")]
#[case(344, b"n+1\0", "NIfTI")]
#[case(0, b"\x89HDF\r\n\x1A\n", "HDF5")]
#[case(0, b"MATLAB 5.0 MAT-file, Platform: posix", "MAT file")]
#[case(0, b"\x89PNG\r\n\x1A\n", "PNG")]
fn a_binary_file_is_called_what_it_is(
    #[case] offset: usize,
    #[case] signature: &[u8],
    #[case] name: &str,
) {
    let bytes = [&vec![0; offset], signature, &[0; 200]].concat();
    let folder = Folder::empty()
        .with("in.bin", &bytes)
        .with("in.csv", &bytes)
        .with("in.gz", gzip(&bytes));
    let error = gridfiles_convert::open(folder.path("in.bin")).unwrap_err();
    assert!(error.to_string().contains(name), "{error}");
    folder.run("check in.csv").fails(&[name]);
    folder.run("check in.gz").fails(&[name]);
}

#[test]
fn text_may_start_like_a_binary_file() {
    let folder = Folder::empty().with("genes.txt", "PAR1,PAR2\n1,2\n");
    assert_eq!(folder.to("csv", "genes.txt"), "PAR1,PAR2\n1,2\n");
}

#[test]
fn an_output_that_ends_in_gz_is_compressed() {
    let folder = Folder::new();
    folder.run("convert site-lists.mgs out.edges.gz").succeeds();
    let mut text = String::new();
    GzDecoder::new(&folder.read("out.edges.gz")[..])
        .read_to_string(&mut text)
        .unwrap();
    assert_eq!(text, folder.text("site.edges"));
}

#[test]
fn damage_and_bombs_are_refused() {
    let packed = gzip("1,2\n".repeat(10_000).as_bytes());
    let folder = Folder::empty()
        .with("whole.csv.gz", &packed)
        .with("cut.csv.gz", &packed[..packed.len() - 9]);
    folder
        .run("check cut.csv.gz")
        .fails(&["cut.csv.gz: ", "gzip", "truncated"]);
    folder
        .run("check whole.csv.gz --max-bytes 39999")
        .fails(&["gzip", "--max-bytes"]);
    folder
        .run("check whole.csv.gz --max-bytes 40000")
        .succeeds();
}

#[rstest]
#[case(b"BZh91AY&SY\x12\x34", "bunzip2")]
#[case(b"\xFD7zXZ\0\0\x04", "unxz")]
#[case(b"\x28\xB5\x2F\xFD\x24", "unzstd")]
#[case(b"PK\x03\x04\x14\0", "unzip")]
fn another_wrapper_is_named_with_the_way_out(#[case] bytes: &[u8], #[case] tool: &str) {
    Folder::empty()
        .with("in.csv", bytes)
        .run("info in.csv")
        .fails(&["in.csv: ", tool]);
}
