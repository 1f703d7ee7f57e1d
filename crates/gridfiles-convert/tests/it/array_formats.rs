use rstest::rstest;
use serde_json::json;

use crate::folder::Folder;

const DISTANCES: &str = "0,1,2,3\n1,0,12,13\n2,12,0,23\n3,13,23,0\n";

#[test]
fn every_array_format_keeps_the_values() {
    let folder = Folder::new().with("in.csv", DISTANCES);
    for extension in [
        "ra", "mm-repr", "mm-dist", "mtrx", "iff", "npy", "tsv", "mtx",
    ] {
        let outcome = folder.run(&format!("convert in.csv out.{extension} --dtype uint16"));
        match extension {
            "mm-repr" => outcome.warns(&["--matrix-per-row"]),
            _ => outcome.succeeds(),
        };
        assert_eq!(
            folder.to("csv", &format!("out.{extension}")),
            DISTANCES,
            "{extension}"
        );
    }
    assert_eq!(folder.info("out.mm-repr")["shape"], json!([1, 4, 4]));
    assert_eq!(folder.info("out.mm-dist")["dtype"], "uint16");
}

#[test]
fn special_values_survive() {
    let tables = [
        "NaN,inf,-inf\n-0.0,0.1,5e-324\n",
        "-9223372036854775808,9223372036854775807\n0,1\n",
        "18446744073709551615,9007199254740993\n0,1\n",
    ];
    for table in tables {
        let folder = Folder::new().with("in.csv", table);
        for extension in ["ra", "mtrx", "npy", "mtx"] {
            folder
                .run(&format!("convert in.csv out.{extension} --header no"))
                .succeeds();
            assert_eq!(
                folder.to("csv", &format!("out.{extension}")),
                table,
                "{extension}"
            );
        }
    }
}

#[test]
fn a_loss_is_named_and_needs_lossy() {
    let folder = Folder::new().with("lopsided.csv", "0,1\n2,0\n");
    for (args, loss) in [
        ("grid.csv out.npy --dtype uint8", "\"2.5\" on line 1"),
        (
            "grid.npy out.ra --dtype float16",
            "0.10000000149011612 at [1, 0]",
        ),
        ("test.ra real.npy --dtype float32", "imaginary parts"),
        ("volume.ra out.csv", "shape (2, 3, 4)"),
    ] {
        folder
            .run(&format!("convert {args}"))
            .fails(&[loss, "pass --lossy"]);
        folder
            .run(&format!("convert {args} --lossy"))
            .warns(&[loss]);
    }
    assert_eq!(folder.to("csv", "out.npy"), "1,2,0\n0,5,6\n");
    folder
        .run("convert lopsided.csv out.mm-dist --dtype uint8")
        .fails(&["symmetric", "(0, 1)"]);
}

#[test]
fn a_type_that_the_target_lacks_needs_dtype() {
    let folder = Folder::new();
    folder.run("convert volume.ra out.mm-repr").fails(&[
        "cannot store int16",
        "--dtype",
        "float32",
    ]);
    folder
        .run("convert bfloat16.ra out.npy")
        .fails(&["cannot store bfloat16", "--dtype"]);
    folder
        .run("convert volume.ra out.mm-repr --dtype float32")
        .succeeds();
    let back = folder.to("json", "out.mm-repr --dtype int16");
    assert_eq!(back, folder.to("json", "volume.ra"));
}

#[test]
fn what_is_beside_the_values_is_kept_or_warned_of() {
    let folder = Folder::new();
    for (file, format, what) in [
        ("metadata.ra", "ra", "the metadata"),
        ("packed.mtrx", "mtrx", "the metadata"),
    ] {
        assert_eq!(
            folder
                .run(&format!("convert {file} - --to {format}"))
                .bytes(),
            folder.read(file)
        );
        folder
            .run(&format!("convert {file} - --to csv"))
            .warns(&[file, what]);
    }
    let table = folder.run("convert readings.csv out.npy");
    table.warns(&["row labels", "column names"]);
}

#[test]
fn codecs_go_both_ways() {
    let folder = Folder::new();
    for codec in ["lz4", "leb128", "bits"] {
        folder
            .run(&format!("convert {codec}.ra plain.ra --codec none --force"))
            .succeeds();
        assert_eq!(folder.info("plain.ra")["codec"], "none");
        let encoded = folder
            .run(&format!("convert plain.ra - --to ra --codec {codec}"))
            .bytes();
        assert_eq!(encoded, folder.read(&format!("{codec}.ra")), "{codec}");
    }
    folder
        .run("convert grid.npy out.ra --codec leb128")
        .fails(&["leb128 cannot hold float32"]);
}

#[test]
fn big_endian_goes_both_ways() {
    let folder = Folder::new();
    let big = folder
        .run("convert volume.npy - --to ra --big-endian")
        .bytes();
    assert_eq!(big, folder.read("big-endian.ra"));
    assert_eq!(
        folder.run("convert big-endian.ra - --to ra").bytes(),
        folder.read("volume.ra")
    );
}

#[test]
fn sparse_goes_both_ways() {
    let folder = Folder::new();
    for dtype in ["uint8", "uint16", "uint32", "uint64", "float32", "float64"] {
        let dense = format!("dense-{dtype}.mm-repr");
        folder
            .run(&format!("convert {dense} out.mm-repr --sparse --force"))
            .succeeds();
        assert_eq!(folder.info("out.mm-repr")["entries"], 5);
        for sparse in ["out.mm-repr", &format!("sparse-{dtype}.mm-repr")] {
            let expanded = folder
                .run(&format!("convert {sparse} - --to mm-repr"))
                .bytes();
            assert_eq!(expanded, folder.read(&dense), "{sparse}");
        }
    }
}

#[test]
fn salvage_reads_what_is_whole() {
    let folder = Folder::new();
    for (golden, len, count, values) in [
        (
            "dense-uint8.mm-repr",
            43,
            "1 of its 2 matrices",
            "0,3,0\n0,7,1\n",
        ),
        (
            "uint8.mm-dist",
            21,
            "2 of its 4 rows",
            "0,1,2,3\n1,0,12,13\n",
        ),
    ] {
        folder.write("cut", &folder.read(golden)[..len]);
        folder
            .run("convert cut - --to csv")
            .fails(&[count, "--salvage"]);
        assert_eq!(
            folder
                .run("convert cut - --to csv --salvage")
                .warns(&[count]),
            values
        );
    }
}

#[test]
fn condensed_goes_both_ways() {
    let folder = Folder::new().with("two.csv", "1\n2\n");
    folder
        .run("convert uint8.mm-dist out.npy --condensed")
        .succeeds();
    assert_eq!(folder.info("out.npy")["shape"], json!([6]));
    assert!(
        folder
            .read("out.npy")
            .ends_with(&[b'\n', 1, 2, 3, 12, 13, 23])
    );
    let back = folder
        .run("convert out.npy - --to mm-dist --condensed")
        .bytes();
    assert_eq!(back, folder.read("uint8.mm-dist"));
    folder
        .run("convert two.csv out.mm-dist --condensed --dtype uint8")
        .fails(&["n(n-1)/2"]);
}

#[test]
fn item_picks_a_matrix() {
    let folder = Folder::new();
    let listing = [
        "--item",
        "0: uint16 (2) \"Counts\"",
        "1: int8 (1, 1) \"Offset\"",
    ];
    folder.run("convert catalog.mtrx out.npy").fails(&listing);
    folder.run("cat catalog.mtrx --item 2").fails(&listing);
    assert_eq!(
        folder
            .run("convert catalog.mtrx - --to csv --item 0")
            .warns(&["the metadata"]),
        "1\n2\n"
    );
    assert_eq!(folder.info("catalog.mtrx")["items"], 2);
    assert_eq!(folder.info("catalog.mtrx --item 1")["dtype"], "int8");
}

#[test]
fn what_follows_the_declared_end_is_data() {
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
        .fails(&["the 2 bytes that follow", "--lossy"]);
    folder.write("long.mtrx", b"FORM\0\0\0\x30MTRXARRY\0\0\0\x18ELEM\0\0\0\x04\0\0\0\x02DTYP\0\0\0\x04\0\x08\0\0BODY\0\0\0\x04\x01\x02yz");
    for output in ["out.ra", "out.mtrx"] {
        folder
            .run(&format!("convert long.mtrx {output}"))
            .fails(&["the 2 bytes that follow", "--lossy"]);
    }
}

const MTRX_OF_SEVEN: &[u8] = b"FORM\0\0\0\x1AMTRXDTYP\0\0\0\x04\0\x08\0\0BODY\0\0\0\x01\x07\0";

#[rstest]
#[case(&[MTRX_OF_SEVEN, b"a note"], "6 bytes")]
#[case(&[MTRX_OF_SEVEN, b"FORM\0\0\0\x26ILBM", MTRX_OF_SEVEN], "matrix at byte 46")]
#[case(&[b"FORM\0\0\0\x22MTRXFOR1\0\0\0\0", &MTRX_OF_SEVEN[12..]], "FOR1")]
fn dropping_a_part_of_an_mtrx_file_needs_lossy(#[case] parts: &[&[u8]], #[case] phrase: &str) {
    let folder = Folder::empty().with("a.mtrx", parts.concat());
    folder
        .run("convert a.mtrx b.csv")
        .fails(&[phrase, "--lossy"]);
    folder.run("convert a.mtrx b.csv --lossy").warns(&[phrase]);
    assert_eq!(folder.text("b.csv"), "7\n");
}

#[test]
fn the_padding_after_an_mtrx_file_is_no_data() {
    let folder = Folder::empty().with("a.mtrx", [MTRX_OF_SEVEN, &[0x1A; 94]].concat());
    assert_eq!(
        folder.run("convert a.mtrx - --to csv").warns(&["94 bytes"]),
        "7\n"
    );
}
