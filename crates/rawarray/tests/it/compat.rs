use std::io::{self, ErrorKind};
use std::{fmt, fs};

use bytemuck::Pod;
use rawarray::{RawArray, RawArrayFile, RawArrayType};
use rstest::rstest;
use tempfile::{NamedTempFile, TempPath};

use crate::file;

fn on_disk(bytes: &[u8]) -> TempPath {
    let path = NamedTempFile::new().unwrap().into_temp_path();
    fs::write(&path, bytes).unwrap();
    path
}

fn bytes_of<T: RawArrayType + Pod>(array: &RawArray<T>) -> io::Result<Vec<u8>> {
    let path = on_disk(b"");
    array.write(&path)?;
    fs::read(&path)
}

#[test]
fn a_reshaped_vector_describes_and_writes_itself() {
    let mut array = RawArray::from(vec![1i16, -1]);
    assert_eq!(array.dims(), [2]);
    array.reshape(vec![1, 2]);
    let fields = [array.flags(), array.eltype(), array.elbyte(), array.size()];
    assert_eq!((fields, array.ndims()), ([0, 1, 2, 4], 2));
    assert_eq!(
        bytes_of(&array).unwrap(),
        file(fields, &[1, 2], b"\x01\0\xFF\xFF")
    );
    assert!(
        array
            .to_string()
            .ends_with("size: 4\nndims: 2\ndims: [1, 2]\ndata: [1, -1]")
    );

    assert_eq!(Vec::from(array), [1, -1]);
}

#[test]
#[should_panic(expected = "cannot reshape [2] to [3]")]
fn reshape_panics_on_another_count() {
    RawArray::from(vec![1u8, 2]).reshape(vec![3]);
}

#[rstest]
#[case::plain(0, 4, b"\x01\0\x02\0")]
#[case::big_endian(1, 4, b"\0\x01\0\x02")]
#[case::lz4(2, 5, b"\x40\x01\0\x02\0")]
#[case::big_endian_lz4(3, 5, b"\x40\0\x01\0\x02")]
#[case::leb128(2, 4, b"\x01\x02")]
fn every_dialect_is_rewritten_plain(#[case] flags: u64, #[case] size: u64, #[case] data: &[u8]) {
    let path = on_disk(&file(
        [flags, 2, 2, size],
        &[2, 1],
        &[data, b"note"].concat(),
    ));
    let array = RawArray::<u16>::read(path).unwrap();
    assert_eq!(array.data(), [1, 2]);
    assert_eq!(
        bytes_of(&array).unwrap(),
        file([0, 2, 2, 4], &[2, 1], b"\x01\0\x02\0note")
    );
}

#[rstest]
fn no_dims_survive_a_rewrite(#[values(&[][..], &[7])] data: &[u8]) {
    let bytes = file([0, 2, 1, data.len() as u64], &[], data);
    let array = RawArray::<u8>::read(on_disk(&bytes)).unwrap();
    assert_eq!(array.data(), data);
    assert_eq!(array == RawArray::default(), data.is_empty());
    assert_eq!(bytes_of(&array).unwrap(), bytes);
}

#[rstest]
#[case(vec![], "the file is empty")]
#[case(file([0, 3, 4, 4], &[1], &[0; 4]), "the elements are float32, not uint8")]
#[case(file([0, 2, 1, 1 << 50], &[1 << 50], &[0]), "the file is truncated")]
fn a_bad_file_is_an_error(#[case] bytes: Vec<u8>, #[case] start: &str) {
    let message = RawArray::<u8>::read(on_disk(&bytes))
        .unwrap_err()
        .to_string();
    assert!(message.starts_with(start), "{message}");
}

#[test]
fn other_data_must_fill_the_same_dims() {
    let array = RawArray::from(vec![1u8, 2]);
    let write = |data| bytes_of(&array.clone_with_data(data)).map_err(|error| error.to_string());
    assert_eq!(write(vec![3, 4]), Ok(file([0, 2, 1, 2], &[2], &[3, 4])));
    assert!(write(vec![3]).unwrap_err().starts_with("too few"));
    assert!(write(vec![3; 3]).unwrap_err().starts_with("too many"));
}

#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
struct Colour([u8; 3]);

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.0)
    }
}

impl RawArrayType for Colour {}

#[test]
fn a_users_type_has_code_zero() {
    let array = RawArray::from(vec![Colour([1, 2, 3])]);
    let bytes = file([0, 0, 3, 3], &[1], b"\x01\x02\x03");
    let written = bytes_of(&array);
    let read = RawArray::read(on_disk(&bytes));
    if cfg!(target_endian = "little") {
        assert_eq!(written.unwrap(), bytes);
        assert_eq!(read.unwrap(), array);
    } else {
        // The file is little-endian, and a record's fields cannot be swapped.
        for error in [written.unwrap_err(), read.unwrap_err()] {
            assert!(error.to_string().contains("byte order"), "{error}");
        }
    }
}

#[test]
fn a_file_is_read_word_by_word() {
    let path = on_disk(&file([0, 2, 1, 0], &[5, 0], &[]));
    let mut words = RawArrayFile::valid_open(&path).unwrap();
    assert_eq!(&words.u64().unwrap().to_le_bytes(), b"rawarray");
    assert_eq!(words.u64_at(48).unwrap(), 5);
    assert_eq!(
        words.u64_at(60).unwrap_err().kind(),
        ErrorKind::UnexpectedEof
    );
    words.seek(8).unwrap();
    assert_eq!(words.u64().unwrap(), 2);
    let error = RawArrayFile::valid_open(on_disk(b"something else")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidData);
}
