//! `--slice`, `--squeeze` and `--matrix-per-row`.

use rstest::rstest;

use crate::folder::{Folder, raw_array};

/// The element at `[i, j, k]` is `i + 2j + 6k`.
fn volume() -> Folder {
    let data: Vec<u8> = (0..24).collect();
    Folder::empty().with("in.ra", raw_array(0, 24, &[2, 3, 4], &data))
}

#[rstest]
#[case(":,:,1", "6,8,10\n7,9,11\n")]
#[case("...,-1", "18,20,22\n19,21,23\n")]
#[case("-1,::-2,0:100:3", "5,23\n1,19\n")]
#[case("1:,2,None,1:3 --squeeze", "11\n17\n")]
fn a_slice_is_numpys(
    #[case] slice: &str,
    #[case] expected: &str,
    #[values("none", "leb128")] codec: &str,
) {
    let folder = volume();
    folder
        .run(&format!("convert in.ra coded.ra --codec {codec}"))
        .succeeds();
    assert_eq!(
        folder
            .run(&format!("convert coded.ra - --to csv --slice {slice}"))
            .succeeds(),
        expected
    );
}

#[test]
fn a_bad_slice_names_its_fault() {
    let folder = volume().with("in.edges", "1 2\n");
    folder
        .run("cat in.ra --slice 2")
        .fails(&["index 2", "(2, 3, 4)"]);
    folder
        .run("cat in.ra --slice 0,0,0,0")
        .fails(&["4 indices"]);
    folder.run("cat in.edges --slice 0").fails(&["graph"]);
    for slice in ["::0", "a", "...,...", "1,,2"] {
        folder
            .run(&format!("cat in.ra --slice {slice}"))
            .blames_usage(&[if slice == "...,..." {
                "at most one"
            } else {
                "expected an index"
            }]);
    }
}

#[test]
fn a_slice_of_a_huge_sparse_matrix_stays_sparse() {
    let header = "%%MatrixMarket matrix coordinate integer general\n";
    let text = format!("{header}1000000000 1000000000 3\n1 1 5\n4 7 6\n5 7 8\n");
    let sliced = Folder::empty()
        .with("in.mtx", text)
        .run("convert in.mtx - --to mtx --slice 1::2,3:");
    assert_eq!(
        sliced.succeeds(),
        format!("{header}500000000 999999997 1\n2 4 6\n")
    );
}

#[test]
fn distances_are_sliced_as_their_square_with_their_labels() {
    let folder = Folder::empty()
        .with("in.csv", "0,1,2\n1,0,3\n2,3,0\n")
        .with("names", "a\nb\nc\n");
    folder.run("convert in.csv in.mm-dist").succeeds();
    folder
        .run("convert in.mm-dist out.mm-dist --slice 1:,1:")
        .succeeds();
    assert_eq!(folder.to("csv", "out.mm-dist"), "0,3\n3,0\n");
    let table = folder.run("convert in.mm-dist - --to csv --labels names --slice ::-2,:2");
    assert_eq!(table.succeeds(), ",a,b\nc,2,3\na,0,1\n");
}

#[test]
fn a_table_of_genomes_becomes_a_matrix_each_if_asked() {
    let folder = Folder::empty().with("in.csv", "1,0,3,4\n5,6,0,0\n");
    folder
        .run("convert in.csv one.mm-repr")
        .warns(&["--matrix-per-row"]);
    assert_eq!(
        folder.info("one.mm-repr")["shape"],
        serde_json::json!([1, 2, 4])
    );
    folder.run("convert in.csv in.ra --dtype uint8").succeeds();
    for source in ["in.csv", "in.ra --sparse", "one.mm-repr"] {
        folder
            .run(&format!(
                "convert {source} each.mm-repr --matrix-per-row --force"
            ))
            .succeeds();
        assert_eq!(
            folder.info("each.mm-repr")["shape"],
            serde_json::json!([2, 1, 4])
        );
        assert_eq!(folder.to("csv", "each.mm-repr"), folder.text("in.csv"));
    }
}

/// The element at `[row, column]` of a matrix of many blocks, of which most are zero.
fn element(row: u64, column: u64) -> u64 {
    if (row + column).is_multiple_of(3) {
        row * 1000 + column
    } else {
        0
    }
}

#[rstest]
fn a_slice_of_many_blocks_goes_backwards_too(
    #[values("in.ra --codec leb128", "in.mm-repr --sparse", "in.mtx --sparse")] stored: &str,
    #[values(1, 7, -1, -5)] row_step: i64,
    #[values(2, -1)] column_step: i64,
) {
    let indices = |len: u64, step: i64| {
        let mut all: Vec<u64> = (0..len).collect();
        if step < 0 {
            all.reverse();
        }
        Vec::from_iter(all.into_iter().step_by(step.unsigned_abs() as usize))
    };
    let table = |row_step, column_step| {
        let mut text = String::new();
        for row in indices(900, row_step) {
            let columns = indices(400, column_step).into_iter();
            let cells = columns.map(|column| element(row, column).to_string());
            text += &(Vec::from_iter(cells).join(",") + "\n");
        }
        text
    };
    let folder = Folder::empty().with("in.csv", table(1, 1));
    folder.run(&format!("convert in.csv {stored}")).succeeds();
    let name = stored.split(' ').next().unwrap();
    let slice = format!("...,::{row_step},::{column_step}");
    folder
        .run(&format!("convert {name} out.npy --squeeze --slice {slice}"))
        .succeeds();
    assert!(folder.to("csv", "out.npy") == table(row_step, column_step));
}
