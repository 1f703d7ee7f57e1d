use std::io::Cursor;

use mmg_formats::{Dist, Error, Repr, repr};
use rstest::rstest;

use crate::{assert_fails, dense_file, dist_file, sparse_file};

#[rstest]
#[case::dense_none(dense_file(0, [3, 1, 2], &[1]), &[])]
#[case::dense_between(dense_file(0, [3, 1, 2], &[1, 2]), &[1, 2])]
#[case::dense_within(dense_file(0, [3, 1, 2], &[1, 2, 3, 4, 5]), &[1, 2, 3, 4])]
#[case::sparse(sparse_file([0, 0], [1, 2], &[1, 0, 2], &[1, 7, 0, 8, 1]), &[0, 7, 0, 0])]
#[case::sparse_gap(sparse_file([0, 0], [1, 2], &[1, 2, 0], &[1, 7, 0, 8]), &[0, 7])]
fn whole_matrices_are_counted_and_read(#[case] bytes: Vec<u8>, #[case] values: &[u8]) {
    let whole = values.len() as u64 / 2;
    let message = Repr::parse(&bytes).unwrap_err().to_string();
    let cause = format!(
        "at byte {}: {whole} of its 3 matrices are whole",
        bytes.len()
    );
    assert!(message.contains(&cause), "{message}");

    let repr = Repr::salvage(&bytes).unwrap();
    assert_eq!(repr.dims(), [whole, 1, 2]);
    assert_eq!(repr.to_vec::<u8>().unwrap(), values);
    assert_fails!(repr.matrix(whole), Error::OutOfBounds { .. });
}

#[test]
fn whole_rows_are_counted_and_read() {
    let square = [0u8, 1, 2, 3, 1, 0, 4, 5];
    for (stored, whole) in [0, 0, 0, 1, 1, 2].into_iter().enumerate() {
        let bytes = dist_file(0, 4, &[1, 2, 3, 4, 5][..stored]);
        let message = Dist::parse(&bytes).unwrap_err().to_string();
        assert!(
            message.contains(&format!(": {whole} of its 4 rows are whole")),
            "{message}"
        );

        let dist = Dist::salvage(&bytes).unwrap();
        assert_eq!(dist.dims(), [whole, 4]);
        assert_eq!(
            dist.to_square::<u8>().unwrap(),
            square[..whole as usize * 4]
        );
        assert_eq!(dist.get::<u8>(3, 0).ok(), (whole > 0).then_some(3));
        assert_fails!(dist.get::<u8>(whole, 3), Error::OutOfBounds { .. });
        assert_fails!(dist.row::<u8>(whole), Error::OutOfBounds { .. });
    }
}

#[test]
fn a_whole_file_is_salvaged_whole() {
    assert_eq!(
        Repr::salvage(&dense_file(0, [2, 1, 1], &[1, 2]))
            .unwrap()
            .dims(),
        [2, 1, 1]
    );
    assert_eq!(
        Dist::salvage(&dist_file(0, 2, &[1])).unwrap().dims(),
        [2, 2]
    );
}

#[test]
fn an_abandoned_sparse_file_keeps_most_matrices() {
    let mut out = Cursor::new(Vec::new());
    let header = repr::Header::of::<u16>([1000, 1, 250]).sparse();
    let mut writer = repr::Writer::seekable(&mut out, &header).unwrap();
    let values: Vec<u16> = (1..=400).flat_map(|matrix| [matrix; 250]).collect();
    writer.write(&values).unwrap();
    drop(writer);

    assert_fails!(
        Repr::parse(out.get_ref()),
        Error::MissingMatrices { declared: 1000, .. }
    );
    let kept = Repr::salvage(out.get_ref())
        .unwrap()
        .to_vec::<u16>()
        .unwrap();
    assert!(kept.len() >= 300 * 250 && values.starts_with(&kept));
}

#[test]
fn salvaged_distances_are_valid_only_if_whole() {
    let bytes = b"MMDIST\0\0\x03\0\0\0\0\0\0\0\x01\x02\x03";
    Dist::salvage(bytes).unwrap().validate().unwrap();
    let cut = Dist::salvage(&bytes[..18]).unwrap().validate();
    assert!(matches!(
        cut,
        Err(Error::MissingRows {
            whole: 1,
            declared: 3,
            offset: 18
        })
    ));
}
