use std::fs;
use std::io::ErrorKind;

use rawarray::{Array, Codec, Error, FrameWriter, Header};
use tempfile::{NamedTempFile, TempPath};

use crate::{assert_fails, file};

fn stored(bytes: &[u8]) -> TempPath {
    let stored = NamedTempFile::new().unwrap().into_temp_path();
    fs::write(&stored, bytes).unwrap();
    stored
}

#[test]
fn a_new_file_replaces_the_old_one_only_when_it_is_finished() {
    let path = stored(b"old");
    let mut writer = FrameWriter::create(&path, &Header::of::<u8>(&[2, 99])).unwrap();
    writer.write(&[1u8, 2, 3, 4]).unwrap();
    writer.flush().unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"old");
    writer.write(&[5u8, 6]).unwrap();
    writer.finish_with_metadata(b"note").unwrap();
    let expected = file([0, 2, 1, 6], &[2, 3], b"\x01\x02\x03\x04\x05\x06note");
    assert_eq!(fs::read(&path).unwrap(), expected);
}

#[test]
fn appending_keeps_the_byte_order_and_the_metadata() {
    let path = stored(&file([1, 2, 2, 2], &[1, 1], b"\x01\x02note"));
    let mut writer = FrameWriter::append(&path).unwrap();
    writer.write(&[0x0304u16]).unwrap();
    writer.flush().unwrap();
    let expected = file([1, 2, 2, 4], &[1, 2], b"\x01\x02\x03\x04note");
    assert_eq!(fs::read(&path).unwrap(), expected);

    writer.write(&[0x0506u16]).unwrap();
    drop(writer);
    let expected = file([1, 2, 2, 6], &[1, 3], b"\x01\x02\x03\x04\x05\x06note");
    assert_eq!(fs::read(&path).unwrap(), expected);
}

#[test]
fn a_wrong_frame_changes_nothing() {
    let before = file([0, 2, 1, 2], &[2, 1], b"\x01\x02note");
    let path = stored(&before);
    let mut writer = FrameWriter::append(&path).unwrap();
    assert_fails!(
        writer.write(&[1u8, 2, 3]),
        Error::PartialFrame { frame: 2, found: 3 }
    );
    assert!(writer.write(&[1i8, 2]).is_err());
    writer.finish().unwrap();
    assert_eq!(fs::read(&path).unwrap(), before);
}

#[test]
fn two_appenders_exclude_each_other() {
    let path = stored(&file([0, 2, 1, 1], &[1], b"\x01"));
    let first = FrameWriter::append(&path).unwrap();
    let refusal = std::io::Error::from(FrameWriter::append(&path).unwrap_err());
    assert_eq!(refusal.kind(), ErrorKind::WouldBlock);
    first.finish().unwrap();
    assert!(FrameWriter::append(&path).is_ok());
}

#[test]
fn only_plain_data_can_grow() {
    let path = stored(&file([2, 2, 1, 1], &[1], b"\x01"));
    assert_fails!(FrameWriter::append(&path), Error::NotGrowable);
    let header = Header::of::<u8>(&[0]).with_codec(Codec::Lz4);
    assert_fails!(FrameWriter::create(&path, &header), Error::NotGrowable);
}

#[test]
fn a_truncated_file_gives_its_whole_frames() {
    for len in 0..6 {
        let bytes = file([0, 2, 1, 6], &[2, 3], &b"abcdef"[..len]);
        let array = Array::salvage(&bytes).unwrap();
        assert_eq!(array.dims(), [2, len as u64 / 2]);
        assert_eq!(array.to_vec::<u8>().unwrap(), b"abcdef"[..len / 2 * 2]);
        assert_eq!(array.metadata(), b"");
    }
    let path = stored(&file([0, 2, 1, 6], &[2, 3], b"abc"));
    assert_fails!(FrameWriter::append(&path), Error::Truncated { .. });
    let mut writer = FrameWriter::salvage(&path).unwrap();
    writer.write(b"xy").unwrap();
    writer.finish().unwrap();
    assert_eq!(
        fs::read(&path).unwrap(),
        file([0, 2, 1, 4], &[2, 2], b"abxy")
    );
}

/// Two frames, a part of a third, the metadata, and a footer that says it is at `offset`.
fn unfinished(offset: u64) -> Vec<u8> {
    let mut bytes = file([0, 2, 1, 4], &[2, 2], &[1, 2, 3, 4, 5]);
    bytes.resize(124, 0);
    bytes.extend(b"note");
    for word in [66, 124, 4, offset] {
        bytes.extend(u64::to_le_bytes(word));
    }
    bytes.extend(b"gridfiles-append");
    bytes
}

#[test]
fn an_unfinished_file_opens_with_its_metadata_and_can_be_finished() {
    let bytes = unfinished(128);
    let path = stored(&bytes);
    let opened = rawarray::open(&path).unwrap();
    for array in [&Array::parse(&bytes).unwrap(), opened.array()] {
        assert_eq!(array.to_vec::<u8>().unwrap(), [1, 2, 3, 4]);
        assert_eq!(array.metadata(), b"note");
    }
    let mut writer = FrameWriter::append(&path).unwrap();
    writer.write(&[7u8, 8]).unwrap();
    writer.finish().unwrap();
    let expected = file([0, 2, 1, 6], &[2, 3], b"\x01\x02\x03\x04\x07\x08note");
    assert_eq!(fs::read(&path).unwrap(), expected);
}

#[test]
fn metadata_that_ends_like_a_footer_is_metadata() {
    let bytes = unfinished(64);
    assert_eq!(Array::parse(&bytes).unwrap().metadata(), &bytes[68..]);
}

#[test]
fn a_file_that_is_appended_to_is_not_replaced() {
    let path = stored(&file([0, 2, 1, 2], &[2, 1], &[1, 2]));
    let writer = FrameWriter::append(&path).unwrap();
    let save = || rawarray::save(&path, &Header::of::<u8>(&[1]), &[9u8]);
    let error = save().unwrap_err();
    assert!(
        matches!(error.without_path(), Error::Io(cause) if cause.kind() == ErrorKind::WouldBlock)
    );
    drop(writer);
    save().unwrap();
}
