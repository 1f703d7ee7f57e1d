use std::io::{self, ErrorKind};

use mmg_formats::{Dist, ElementType, Error, Repr, dist, repr};
use rstest::rstest;

use crate::{dense_file, dist_file, file, sparse_file};

#[test]
fn a_repr_header_is_34_bytes() {
    let mut reader =
        &b"MMREPR\0\x01\x01\x04\x02\0\0\0\0\0\0\0\x03\0\0\0\0\0\0\0\0\x01\0\0\0\0\0\0rest"[..];
    assert!(repr::has_signature(reader) && !dist::has_signature(reader));
    let expected = repr::Header::of::<f32>([2, 3, 256]).with_key_type(Some(ElementType::U16));
    assert_eq!(repr::Header::read(&mut reader).unwrap(), expected);
    assert_eq!(reader, b"rest");
}

#[test]
fn a_dist_header_is_16_bytes() {
    let mut reader = &b"MMDIST\0\x05\x01\x01\0\0\0\0\0\0rest"[..];
    assert!(dist::has_signature(reader) && !repr::has_signature(reader));
    assert_eq!(
        dist::Header::read(&mut reader).unwrap(),
        dist::Header::of::<f64>(257)
    );
    assert_eq!(reader, b"rest");
}

#[rstest]
#[case::empty(vec![], "the file is empty")]
#[case::foreign(dist_file(0, 0, &[]), r#"not an .mm-repr file: it starts with "MMDIST""#)]
#[case::cut(b"MMR".to_vec(), "header needs 34 bytes, but there are 3")]
#[case::version([&b"MMREPR\x01"[..], &[0; 27]].concat(), "version at byte 6 is 1")]
#[case::flag(file(b"MMREPR", &[2, 0, 0], &[0; 3], &[]), "sparse flag at byte 7 is 2")]
#[case::key_type(sparse_file([6, 0], [1, 1], &[], &[]), "key type at byte 8 is 6")]
#[case::value_type(dense_file(6, [0; 3], &[]), "value type at byte 9 is 6")]
#[case::cells(dense_file(0, [1, 1 << 32, 1 << 32], &[]), "too large for 64-bit")]
#[case::huge_matrix(dense_file(5, [9, 1 << 31, 1 << 31], &[0]), "0 of its 9 matrices")]
#[case::huge_table(file(b"MMREPR", &[1, 0, 0], &[1 << 61, 1, 1], &[]), "its size table needs")]
#[case::huge_size(sparse_file([3, 3], [1, 1], &[1 << 60], &[]), "0 of its 1 matrices")]
#[case::dense_tail(dense_file(0, [1; 3], &[0; 3]), "ends at byte 35, but 2 more bytes follow")]
#[case::sparse_tail(sparse_file([0, 0], [1, 1], &[0], &[0; 2]), "ends at byte 42, but 2 more")]
fn a_bad_repr_file_is_told_why(#[case] bytes: Vec<u8>, #[case] cause: &str) {
    let message = Repr::parse(&bytes).unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

#[rstest]
#[case::foreign(b"MMREPR".to_vec(), r#"not an .mm-dist file: it starts with "MMREPR""#)]
#[case::cut(b"MMDIST\0".to_vec(), "header needs 16 bytes, but there are 7")]
#[case::value_type(dist_file(9, 0, &[]), "value type at byte 7 is 9")]
#[case::overflow(dist_file(0, 1 << 32, &[]), "too large for 64-bit")]
#[case::largest(dist_file(0, u32::MAX.into(), &[0]), "0 of its 4294967295 rows")]
#[case::tail(dist_file(0, 2, &[0; 3]), "ends at byte 17, but 2 more bytes follow")]
fn a_bad_dist_file_is_told_why(#[case] bytes: Vec<u8>, #[case] cause: &str) {
    let message = Dist::parse(&bytes).unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn errors_convert_to_io_errors() {
    let kind = |bytes: &[u8]| io::Error::from(Dist::parse(bytes).unwrap_err()).kind();
    assert_eq!(kind(&dist_file(0, 2, &[])), ErrorKind::UnexpectedEof);
    assert_eq!(kind(&dist_file(0, 1, &[0])), ErrorKind::InvalidData);
}

const _: () = {
    const fn is_shareable<T: Send + Sync + std::fmt::Debug>() {}
    is_shareable::<(Repr, repr::Matrix, repr::Entries<u8>, Dist, Error)>();
};
