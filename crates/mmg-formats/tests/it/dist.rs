use mmg_formats::dist::{Header, Writer};
use mmg_formats::{Dist, Element, Error, Limits};
use rstest::rstest;

use crate::{THREE, assert_fails, dist_file, for_each_type};

fn from_square<T: Element>(size: usize, square: &[T]) -> Result<Vec<u8>, Error> {
    let mut writer = Writer::new(Vec::new(), &Header::of::<T>(size as u64))?;
    writer.write_square(square)?;
    writer.finish()
}

/// A file whose distances count up from 1, and its square, filled a cell at a time.
fn counting(size: usize) -> (Vec<u8>, Vec<u32>) {
    let mut data = Vec::new();
    let mut square = vec![0; size * size];
    let pairs = (0..size).flat_map(|row| (row + 1..size).map(move |column| (row, column)));
    for (value, (row, column)) in (1u32..).zip(pairs) {
        data.extend(value.to_le_bytes());
        square[row * size + column] = value;
        square[column * size + row] = value;
    }
    (dist_file(2, size as u64, &data), square)
}

#[test]
fn every_value_type() {
    fn check<T: Element + From<u8>>(code: u8) {
        let bytes = dist_file(code, 2, THREE[usize::from(code)]);
        let square = [0, 3, 3, 0].map(T::from);
        assert_eq!(
            Dist::parse(&bytes).unwrap().to_square::<T>().unwrap(),
            square
        );
        assert_eq!(from_square(2, &square).unwrap(), bytes);
    }
    for_each_type!(check);
}

#[test]
fn the_triangle_is_mirrored_around_zeros() {
    let bytes = dist_file(0, 4, &[1, 2, 3, 4, 5, 6]);
    let dist = Dist::parse(&bytes).unwrap();
    assert!(std::ptr::eq(
        dist.values::<u8>().unwrap().as_slice().unwrap(),
        &bytes[16..]
    ));
    for (row, expected) in (0..).zip([[0u8, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]) {
        assert_eq!(dist.row::<u8>(row).unwrap().collect::<Vec<_>>(), expected);
        assert_eq!(
            [0, 1, 2, 3].map(|column| dist.get::<u8>(row, column).unwrap()),
            expected
        );
    }
    assert_fails!(dist.get::<u8>(0, 4), Error::OutOfBounds { .. });
    assert_fails!(dist.get::<u8>(4, 4), Error::OutOfBounds { .. });
    assert_fails!(dist.row::<u8>(4), Error::OutOfBounds { .. });
    assert_fails!(dist.row::<u16>(0), Error::TypeMismatch { .. });
    assert_fails!(dist.get::<u16>(0, 0), Error::TypeMismatch { .. });
    assert_fails!(dist.to_square::<u16>(), Error::TypeMismatch { .. });
}

// Bands and tiles are 64 wide; the last size is three jobs for threads.
#[rstest]
fn expansion_equals_the_naive_one(#[values(0, 1, 2, 63, 64, 65, 128, 129, 200, 1601)] size: usize) {
    let (bytes, square) = counting(size);
    for threads in [1, 2, 5] {
        let dist = Dist::parse_with(&bytes, Limits::default().with_max_threads(threads)).unwrap();
        assert!(
            dist.to_square::<u32>().unwrap() == square,
            "{threads} threads"
        );
    }
    assert!(from_square(size, &square).unwrap() == bytes);
}

#[test]
fn rows_are_copied_from_any_start() {
    let (bytes, square) = counting(150);
    let dist = Dist::parse(&bytes).unwrap();
    for first in [0, 1, 63, 64, 65, 130, 149] {
        for count in [0, 1, 64, 65, 150].map(|count: usize| count.min(150 - first)) {
            let mut rows = vec![u32::MAX; count * 150];
            dist.copy_rows(first as u64, &mut rows).unwrap();
            assert!(
                rows == square[first * 150..][..count * 150],
                "{count} rows from {first}"
            );
        }
    }
    assert_fails!(
        dist.copy_rows(0, &mut [0u32; 151]),
        Error::ShapeMismatch { .. }
    );
    assert_fails!(
        dist.copy_rows(149, &mut [0u32; 300]),
        Error::OutOfBounds { .. }
    );
    assert_fails!(
        dist.copy_rows(u64::MAX, &mut [0u32; 300]),
        Error::OutOfBounds { .. }
    );
}

#[test]
fn the_square_is_limited() {
    let (bytes, square) = counting(3);
    let expand = |max| Dist::parse_with(&bytes, Limits::default().with_max_bytes(max))?.to_square();
    assert_eq!(expand(36).ok(), Some(square));
    assert_fails!(expand(35), Error::Limit(_));
}

#[rstest]
#[case::upper(&[(0, 2)], "not symmetric: cell (0, 2) is 7, but cell (2, 0) is 0")]
#[case::lower(&[(149, 70)], "not symmetric: cell (70, 149) is 0, but cell (149, 70) is 7")]
#[case::diagonal(&[(149, 149)], "the diagonal is not zero: cell (149, 149) is 7")]
#[case::earlier_row_in_a_later_tile(&[(5, 5), (6, 9), (3, 140)], "cell (3, 140) is 7")]
fn the_first_faulty_cell_is_named(#[case] faults: &[(usize, usize)], #[case] cause: &str) {
    let mut square = vec![0u8; 150 * 150];
    for (row, column) in faults {
        square[row * 150 + column] = 7;
    }
    let message = from_square(150, &square).unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn nan_mirrors_only_nan() {
    let nan = f32::NAN;
    assert_eq!(
        from_square(2, &[-0.0, nan, nan, 0.0]).unwrap()[16..],
        nan.to_le_bytes()
    );
    assert_fails!(
        from_square(2, &[0.0, nan, 1.0, 0.0]),
        Error::Asymmetric { row: 0, .. }
    );
    assert_fails!(
        from_square(2, &[0.0, 1.0, 1.0, nan]),
        Error::Diagonal { row: 1, .. }
    );
}

#[test]
fn the_count_must_be_exact() {
    let start = || Writer::new(Vec::new(), &Header::of::<u8>(3)).unwrap();
    assert_fails!(
        start().finish(),
        Error::Missing {
            expected: 3,
            found: 0
        }
    );

    let mut writer = start();
    assert_fails!(writer.write_square(&[0u8; 8]), Error::ShapeMismatch { .. });
    assert_fails!(writer.write(&[1u16]), Error::TypeMismatch { .. });
    writer.write(&[1u8, 2]).unwrap();
    assert_fails!(writer.write_square(&[0u8; 9]), Error::Misaligned);
    assert_fails!(writer.write(&[3u8, 4]), Error::Surplus { expected: 3 });
    writer.write(&[3u8]).unwrap();
    assert_fails!(
        writer.write_square(&[0u8; 9]),
        Error::Surplus { expected: 3 }
    );
    assert_eq!(writer.finish().unwrap(), dist_file(0, 3, &[1, 2, 3]));
}
