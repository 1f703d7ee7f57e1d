use mmg_formats::repr::Header;
use mmg_formats::{Error, Repr};
use rstest::rstest;
use sprs::CsMat;

use crate::{assert_fails, dense_file, repr_writer, sparse_file};

fn csr() -> CsMat<u8> {
    CsMat::new((3, 2), vec![0, 1, 1, 3], vec![1, 0, 1], vec![7, 8, 9])
}

#[rstest]
#[case::dense(dense_file(0, [1, 3, 2], &[0, 7, 0, 0, 8, 9]))]
#[case::unsorted(sparse_file([0, 0], [3, 2], &[3], &[5, 9, 1, 7, 4, 8]))]
fn a_matrix_becomes_csr(#[case] bytes: Vec<u8>) {
    assert_eq!(
        Repr::parse(&bytes)
            .unwrap()
            .matrix(0)
            .unwrap()
            .to_sprs::<u8>()
            .unwrap(),
        csr()
    );
}

#[test]
fn csr_and_csc_are_written() {
    let mut writer = repr_writer(&Header::of::<u8>([2, 3, 2]).sparse());
    assert_fails!(
        writer.write_sprs(csr().transpose_view()),
        Error::ShapeMismatch { .. }
    );
    writer.write_sprs(csr().view()).unwrap();
    writer.write_sprs(csr().to_csc().view()).unwrap();
    let expected = sparse_file(
        [0, 0],
        [3, 2],
        &[3, 3],
        &[1, 7, 4, 8, 5, 9, 4, 8, 1, 7, 5, 9],
    );
    assert_eq!(writer.finish().unwrap().into_inner(), expected);
}

#[test]
fn row_offsets_are_limited() {
    let bytes = sparse_file([0, 0], [1 << 40, 1], &[0], &[]);
    assert_fails!(
        Repr::parse(&bytes)
            .unwrap()
            .matrix(0)
            .unwrap()
            .to_sprs::<u8>(),
        Error::Limit(_)
    );
}
