use mmg_formats::{Error, dist, repr};

use crate::{assert_fails, dense_file, dist_file, sparse_file};

#[test]
fn dense_values_are_read_across_matrices() {
    let bytes = dense_file(1, [2, 1, 2], b"\x01\0\x02\0\x03\0\0\x01");
    let mut reader = repr::Reader::new(&bytes[..]).unwrap();
    let mut values = [0u16; 3];
    assert_eq!(reader.read(&mut values).unwrap(), 3);
    assert_eq!(values, [1, 2, 3]);
    assert_fails!(reader.next_matrix(), Error::Misaligned);
    assert_eq!(reader.read(&mut values).unwrap(), 1);
    assert_eq!(values[0], 256);
    reader.finish().unwrap();
}

#[test]
fn sparse_matrices_are_checked_as_they_are_read() {
    let bytes = sparse_file([0, 0], [1, 3], &[2, 1], &[2, 7, 0, 8, 3, 9]);
    let mut reader = repr::Reader::new(&bytes[..]).unwrap();
    let first = reader.next_matrix().unwrap().unwrap();
    assert_eq!(first.to_vec::<u8>().unwrap(), [8, 0, 7]);
    let second = reader.next_matrix().unwrap().unwrap();
    assert!(second.to_vec::<u8>().is_err());
    assert!(reader.next_matrix().unwrap().is_none());
}

#[test]
fn a_stream_must_end_with_its_data() {
    let skip = |bytes: &[u8]| match dist::has_signature(bytes) {
        true => dist::Reader::new(bytes)?.finish(),
        false => repr::Reader::new(bytes)?.finish(),
    };
    for bytes in [
        dense_file(0, [2, 1, 2], b"abcd"),
        sparse_file([0, 0], [1, 3], &[1, 1], &[2, 7, 0, 8]),
        dist_file(0, 3, b"abc"),
    ] {
        skip(&bytes).unwrap();
        assert!((0..bytes.len()).all(|len| skip(&bytes[..len]).is_err()));
        let longer = [&bytes[..], b"!"].concat();
        assert_fails!(skip(&longer), Error::TrailingBytes { count: 1, .. });
    }
}
