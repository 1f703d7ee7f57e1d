use std::fs;

use mmg_formats::Error;
use mmg_formats::repr::{FrameWriter, Header, ReprMut};
use tempfile::NamedTempFile;

use crate::{assert_fails, dense_file, sparse_file};

#[test]
fn a_sparse_file_of_unknown_length_starts_with_its_sizes() {
    let path = NamedTempFile::new().unwrap().into_temp_path();
    let mut writer = FrameWriter::create(&path, &Header::of::<u8>([0, 1, 3]).sparse()).unwrap();
    writer.write(&[0u8, 7, 0, 0, 0, 0]).unwrap();
    assert!(writer.write_entries([(0, 1, 1u8), (0, 1, 2)]).is_err());
    writer.write_entries([(0, 0, 8u8), (0, 2, 9)]).unwrap();
    writer.finish().unwrap();
    let expected = sparse_file([0, 0], [1, 3], &[1, 0, 2], &[1, 7, 0, 8, 2, 9]);
    assert_eq!(fs::read(&path).unwrap(), expected);
    assert_fails!(FrameWriter::append(&path), Error::NotGrowable);
}

#[test]
fn a_dense_file_grows_by_whole_matrices() {
    let path = NamedTempFile::new().unwrap().into_temp_path();
    fs::write(&path, dense_file(0, [3, 1, 2], b"abc")).unwrap();
    assert_fails!(
        FrameWriter::append(&path),
        Error::MissingMatrices { whole: 1, .. }
    );
    let mut writer = FrameWriter::salvage(&path).unwrap();
    assert_fails!(FrameWriter::append(&path), Error::Io(_));
    assert_fails!(
        writer.write(b"x"),
        Error::PartialFrame { frame: 2, found: 1 }
    );
    writer.write(b"xy").unwrap();
    writer.finish().unwrap();
    assert_eq!(fs::read(&path).unwrap(), dense_file(0, [2, 1, 2], b"abxy"));
}

#[test]
fn editing_the_file_of_a_killed_appender_leaves_its_footer_alone() {
    let mut bytes = dense_file(0, [1, 1, 2], b"ab");
    bytes.resize(64, 0);
    bytes.extend([36u64, 64, 0, 64].map(u64::to_le_bytes).as_flattened());
    bytes.extend(b"gridfiles-append");
    let mut repr = ReprMut::parse(&mut bytes).unwrap();
    assert_eq!(repr.as_mut_slice::<u8>().unwrap().unwrap(), b"ab");
}
