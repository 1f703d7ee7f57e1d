use mmg_formats::Error;
use mmg_formats::dist::DistMut;
use mmg_formats::repr::ReprMut;

use crate::{assert_fails, dense_file, dist_file, sparse_file};

#[test]
fn one_cell_of_a_dense_matrix_changes() {
    let mut bytes = dense_file(1, [2, 1, 2], &[0; 8]);
    let mut repr = ReprMut::parse(&mut bytes).unwrap();
    repr.set(1, 0, 0, 0x0102u16).unwrap();
    assert_eq!(repr.get::<u16>(1, 0, 0).unwrap(), 0x0102);
    assert_fails!(repr.set(2, 0, 0, 1u16), Error::OutOfBounds { .. });
    assert_fails!(repr.set(0, 0, 2, 1u16), Error::OutOfBounds { .. });
    assert_eq!(bytes, dense_file(1, [2, 1, 2], &[0, 0, 0, 0, 2, 1, 0, 0]));

    let mut sparse = sparse_file([0, 0], [1, 3], &[0], &[]);
    assert_fails!(ReprMut::parse(&mut sparse), Error::Sparse);
}

#[test]
fn a_distance_changes_in_both_directions() {
    let mut bytes = dist_file(0, 3, &[1, 2, 3]);
    let mut dist = DistMut::parse(&mut bytes).unwrap();
    dist.set(2, 1, 9u8).unwrap();
    assert_eq!(dist.get::<u8>(1, 2).unwrap(), 9);
    assert_fails!(dist.set(1, 1, 9u8), Error::Diagonal { row: 1, .. });
    assert_fails!(dist.set(0, 3, 9u8), Error::OutOfBounds { .. });
    assert_eq!(bytes, dist_file(0, 3, &[1, 2, 9]));
}
