use std::fs;
use std::io::{self, ErrorKind, Read, Write};

use gridfiles_io::{FileBytes, FileBytesMut, Limits};
use rstest::rstest;
use tempfile::{NamedTempFile, TempPath};

use crate::pattern;

fn file_of(bytes: &[u8]) -> TempPath {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(bytes).unwrap();
    file.into_temp_path()
}

#[rstest]
fn every_source_gives_the_same_aligned_bytes(
    #[values(0, 1, 15, 16, 17, 4095, 4096, 4097, (3 << 20) + 1)] len: usize,
) {
    let expected = pattern(len);
    let path = file_of(&expected);
    // SAFETY: the file is this test's own, and is not written again.
    let mapped = unsafe { FileBytes::map(&path) };
    for bytes in [
        FileBytes::read(&path),
        FileBytes::from_reader(&expected[..]),
        mapped,
    ] {
        let bytes = bytes.unwrap();
        assert!(*bytes == *expected);
        assert!(bytes.as_ptr().cast::<u128>().is_aligned());
    }
}

#[test]
fn a_large_file_is_the_same_on_any_number_of_threads() {
    let expected = pattern((32 << 20) + 3);
    let path = file_of(&expected);
    for threads in [1, 2, 8] {
        let bytes =
            gridfiles_io::support::read_file(&path, 0, Limits::default().with_max_threads(threads));
        assert!(*bytes.unwrap() == *expected, "{threads} threads");
    }
}

/// Gives its results from the last to the first, a byte at a time.
struct Script(Vec<io::Result<u8>>);

impl Read for Script {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(next) = self.0.pop() else {
            return Ok(0);
        };
        buffer[0] = next?;
        Ok(1)
    }
}

#[test]
fn short_and_interrupted_reads_go_on_and_others_fail() {
    let script = |kind: ErrorKind| Script(vec![Ok(3), Err(kind.into()), Ok(2), Ok(1)]);
    assert_eq!(
        *FileBytes::from_reader(script(ErrorKind::Interrupted)).unwrap(),
        [1, 2, 3]
    );
    let error = FileBytes::from_reader(script(ErrorKind::TimedOut)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TimedOut);
}

#[test]
fn a_missing_file_or_a_folder_is_an_error() {
    let directory = tempfile::tempdir().unwrap();
    assert_eq!(
        FileBytes::read(directory.path().join("a"))
            .unwrap_err()
            .kind(),
        ErrorKind::NotFound
    );
    assert!(FileBytes::read(&directory).is_err());
}

#[cfg(target_os = "linux")]
#[test]
fn a_pipe_is_read_but_not_mapped() {
    use std::os::fd::AsRawFd;

    let (reader, mut writer) = io::pipe().unwrap();
    let path = format!("/dev/fd/{}", reader.as_raw_fd());
    // SAFETY: a pipe is refused before anything is mapped.
    let error = unsafe { FileBytes::map(&path) }.unwrap_err();
    assert_eq!(error.to_string(), "only a regular file can be mapped");

    // More than a pipe holds, so the writer is still there when the path is opened.
    std::thread::spawn(move || writer.write_all(&pattern(2 << 20)).unwrap());
    assert!(*FileBytes::read(&path).unwrap() == *pattern(2 << 20));
}

#[test]
fn edits_of_a_mapping_reach_the_file() {
    let path = file_of(b"abc");
    // SAFETY: the file is this test's own.
    let mut bytes = unsafe { FileBytesMut::map(&path) }.unwrap();
    bytes[1] = b'-';
    bytes.flush().unwrap();
    drop(bytes);
    assert_eq!(fs::read(&path).unwrap(), b"a-c");
}
