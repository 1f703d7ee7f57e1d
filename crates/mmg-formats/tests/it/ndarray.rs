use mmg_formats::{Dist, Error, FileBytes, Repr, dist, repr};
use ndarray::{Array2, array};

use crate::{assert_fails, dense_file, dist_file, sparse_file};

#[test]
fn only_aligned_matrices_are_lent() {
    let bytes = FileBytes::from_reader(&dense_file(0, [1, 2, 3], &[1, 2, 3, 4, 5, 6])[..]).unwrap();
    let view = Repr::parse(&bytes)
        .unwrap()
        .matrix(0)
        .unwrap()
        .as_ndarray::<u8>()
        .unwrap()
        .unwrap();
    assert_eq!(view, array![[1, 2, 3], [4, 5, 6]]);
    assert_eq!(view.as_ptr(), bytes[34..].as_ptr());

    let bytes = FileBytes::from_reader(&dense_file(2, [1; 3], &[7, 0, 0, 0])[..]).unwrap();
    let matrix = Repr::parse(&bytes).unwrap().matrix(0).unwrap();
    assert_eq!(matrix.as_ndarray::<u32>().unwrap(), None);
    assert_eq!(matrix.to_ndarray::<u32>().unwrap(), array![[7]]);
}

#[test]
fn sparse_files_expand_to_their_dims() {
    let bytes = sparse_file([0, 0], [1, 3], &[1, 1], &[2, 7, 0, 8]);
    let repr = Repr::parse(&bytes).unwrap();
    assert_eq!(
        repr.to_ndarray::<u8>().unwrap(),
        array![[[0, 0, 7]], [[8, 0, 0]]]
    );
    assert_fails!(repr.matrix(0).unwrap().as_ndarray::<u8>(), Error::Sparse);
}

#[test]
fn dims_that_ndarray_cannot_hold_are_an_error() {
    let bytes = dense_file(0, [u64::MAX, u64::MAX, 0], &[]);
    assert_fails!(
        Repr::parse(&bytes).unwrap().to_ndarray::<u8>(),
        Error::TooLarge { .. }
    );
}

#[test]
fn matrices_are_written_from_any_layout() {
    let mut writer = repr::Writer::new(Vec::new(), &repr::Header::of::<u8>([2, 2, 3])).unwrap();
    let tall = array![[1u8, 4], [2, 5], [3, 6]];
    assert_fails!(writer.write_ndarray(&tall), Error::ShapeMismatch { .. });
    writer.write_ndarray(&tall.t()).unwrap();
    writer
        .write_ndarray(&array![[1u8, 2, 3], [4, 5, 6]])
        .unwrap();
    assert_eq!(
        writer.finish().unwrap(),
        dense_file(0, [2, 2, 3], &[1, 2, 3, 4, 5, 6].repeat(2))
    );
}

#[test]
fn distances_are_a_square() {
    let bytes = dist_file(0, 3, &[1, 2, 3]);
    let square = array![[0u8, 1, 2], [1, 0, 3], [2, 3, 0]];
    let dist = Dist::parse(&bytes).unwrap();
    assert_eq!(dist.to_ndarray::<u8>().unwrap(), square);

    let mut writer = dist::Writer::new(Vec::new(), dist.header()).unwrap();
    assert_fails!(
        writer.write_ndarray(&Array2::<u8>::zeros((1, 9))),
        Error::ShapeMismatch { .. }
    );
    assert_fails!(
        writer.write_ndarray(&Array2::<u8>::eye(3)),
        Error::Diagonal { row: 0, .. }
    );
    writer.write_ndarray(&square.t()).unwrap();
    assert_eq!(writer.finish().unwrap(), bytes);
}
