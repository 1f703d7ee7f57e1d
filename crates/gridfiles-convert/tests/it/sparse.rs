//! Sparse matrices whose dense form no machine could hold.

use crate::folder::Folder;

const VAST: &str = "%%MatrixMarket matrix coordinate real general\n\
                    3000000000 4000000000 3\n1 4000000000 0.5\n7 2 -0.0\n3000000000 1 2.0\n";

#[test]
fn a_sparse_matrix_stays_sparse_both_ways() {
    let folder = Folder::empty().with("in.mtx", VAST);
    folder.run("convert in.mtx out.mm-repr --sparse").succeeds();
    assert_eq!(folder.info("out.mm-repr")["entries"], 3);
    assert_eq!(folder.to("mtx --sparse", "out.mm-repr"), VAST);
    assert_eq!(folder.to("mtx", "out.mm-repr"), VAST);
    folder
        .run("convert out.mm-repr narrow.mm-repr --sparse --dtype float32")
        .succeeds();
    assert_eq!(folder.to("mtx", "narrow.mm-repr"), VAST);
    folder
        .run("convert in.mtx dense.mm-repr")
        .fails(&["the dense array", "--max-bytes"]);
}

#[test]
fn each_matrix_of_a_stack_becomes_a_row() {
    let folder = Folder::empty();
    // Three sparse matrices of 1 x 200 bytes, with byte keys, of which the second is empty.
    let words = [3, 1, 200, 2, 0, 1].map(u64::to_le_bytes);
    folder.write(
        "in.mm-repr",
        [
            b"MMREPR\0\x01\0\0",
            words.as_flattened(),
            &[9, 5, 3, 6, 199, 7],
        ]
        .concat(),
    );
    let expected =
        "%%MatrixMarket matrix coordinate integer general\n3 200 3\n1 4 6\n1 10 5\n3 200 7\n";
    assert_eq!(folder.to("mtx --sparse", "in.mm-repr"), expected);
    folder
        .run("convert in.mm-repr wide.mm-repr --sparse --dtype uint16")
        .succeeds();
    assert_eq!(folder.to("mtx --sparse", "wide.mm-repr"), expected);
}

#[test]
fn a_condensed_vector_takes_sparse() {
    let folder = Folder::empty().with("in.csv", "0,0,5\n0,0,0\n5,0,0\n");
    let expected = "%%MatrixMarket matrix coordinate integer general\n3 1 1\n2 1 5\n";
    assert_eq!(folder.to("mtx --sparse --condensed", "in.csv"), expected);
    folder
        .run("convert in.csv vector.npy --condensed")
        .succeeds();
    assert_eq!(folder.to("mtx --sparse", "vector.npy"), expected);
    folder
        .run("convert in.csv out.mm-repr --sparse --condensed")
        .succeeds();
    assert_eq!(folder.info("out.mm-repr")["entries"], 1);
}

#[test]
fn a_sparse_file_that_becomes_mostly_zeros_gets_a_warning() {
    let text = "%%MatrixMarket matrix coordinate integer general\n300 400 1\n2 3 5\n";
    let folder = Folder::empty().with("in.mtx", text);
    folder
        .run("convert in.mtx in.mm-repr --sparse --dtype uint8")
        .succeeds();
    for target in ["out.mtx", "out.csv", "out.mm-repr"] {
        folder
            .run(&format!("convert in.mm-repr {target}"))
            .warns(&["all 120000 values", "--sparse"]);
    }
    folder.run("convert in.mm-repr out.npy").succeeds();
}
