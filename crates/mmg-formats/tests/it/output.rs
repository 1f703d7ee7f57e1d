use std::fs;
use std::io::{self, Cursor, ErrorKind, Seek, SeekFrom, Write};

use mmg_formats::{ElementType, Error, dist, repr};
use rstest::rstest;

use crate::{assert_fails, dist_file, repr_writer, written};

/// Writes short, is interrupted at every third call, and has no room past `end`.
#[derive(Debug)]
struct Grudging {
    inner: Cursor<Vec<u8>>,
    end: u64,
    calls: u32,
}

impl Write for Grudging {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.calls += 1;
        if self.calls.is_multiple_of(3) {
            return Err(ErrorKind::Interrupted.into());
        }
        if self.inner.position() == self.end {
            return Err(ErrorKind::StorageFull.into());
        }
        self.inner.write(&bytes[..1])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

impl Seek for Grudging {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.inner.seek(position)
    }
}

fn check_writer(expected: &[u8], write: impl Fn(Grudging) -> Result<Grudging, Error>) {
    let write = |end| {
        write(Grudging {
            inner: Cursor::default(),
            end,
            calls: 0,
        })
    };
    let len = expected.len() as u64;
    assert!(write(len).unwrap().inner.into_inner() == expected);
    for end in [0, len / 2, len - 1] {
        assert_eq!(
            io::Error::from(write(end).unwrap_err()).kind(),
            ErrorKind::StorageFull
        );
    }
}

#[rstest]
fn matrices_arrive_whole_or_fail(#[values(None, Some(ElementType::U16))] key: Option<ElementType>) {
    let header = repr::Header::of::<u32>([100, 20, 20]).with_key_type(key);
    let values: Vec<u32> = (0..40_000).map(|index| index % 7).collect();
    let expected = written(&header, &values);
    assert!(
        repr::Repr::parse(&expected)
            .unwrap()
            .to_vec::<u32>()
            .unwrap()
            == values
    );
    check_writer(&expected, |out| {
        let mut writer = repr::Writer::seekable(out, &header)?;
        writer.write(&values)?;
        writer.finish()
    });
}

#[test]
fn distances_arrive_whole_or_fail() {
    let values: Vec<u8> = (0..400 * 399 / 2)
        .map(|index| (index % 251) as u8)
        .collect();
    check_writer(&dist_file(0, 400, &values), |out| {
        let mut writer = dist::Writer::new(out, &dist::Header::of::<u8>(400))?;
        writer.write(&values)?;
        writer.finish()
    });
}

#[rstest]
fn the_count_must_be_exact(#[values(None, Some(ElementType::U8))] key: Option<ElementType>) {
    let header = repr::Header::of::<u8>([2, 1, 2]).with_key_type(key);
    let mut writer = repr_writer(&header);
    writer.write(&[1u8, 2, 3]).unwrap();
    assert_fails!(
        writer.finish(),
        Error::Missing {
            expected: 4,
            found: 3
        }
    );

    let mut writer = repr_writer(&header);
    writer.write(&[1u8, 2, 3]).unwrap();
    assert_fails!(writer.write(&[4u8, 5]), Error::Surplus { expected: 4 });
    assert_fails!(writer.write_entries([(0, 1, 4u8)]), Error::Misaligned);
    writer.write(&[4u8]).unwrap();
    assert_fails!(
        writer.write_entries::<u8>([]),
        Error::Surplus { expected: 4 }
    );
    assert_eq!(
        writer.finish().unwrap().into_inner(),
        written(&header, &[1u8, 2, 3, 4])
    );
}

#[test]
fn a_failed_save_leaves_only_the_old_file() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("a");
    dist::save(&path, &dist::Header::of::<u8>(2), &[7u8]).unwrap();
    let error = dist::save(&path, &dist::Header::of::<u8>(3), &[1u8]).unwrap_err();
    assert!(matches!(error.without_path(), Error::Missing { .. }));
    let header = repr::Header::of::<u8>([1; 3]).sparse();
    let error = repr::save(&path, &header, &[1u8, 2]).unwrap_err();
    assert!(matches!(error.without_path(), Error::Surplus { .. }));
    assert_eq!(fs::read(&path).unwrap(), dist_file(0, 2, &[7]));
    assert_eq!(fs::read_dir(&directory).unwrap().count(), 1);
}

#[test]
fn sizes_cannot_be_filled_in_where_a_file_only_appends() {
    let directory = tempfile::tempdir().unwrap();
    let mut options = fs::File::options();
    options.append(true).create(true);
    let file = options.open(directory.path().join("a")).unwrap();
    let header = repr::Header::of::<u8>([1, 1, 2]).sparse();
    let mut writer = repr::Writer::seekable(file, &header).unwrap();
    let outcome = writer.write(&[0u8, 7]).and_then(|()| writer.finish());
    assert!(outcome.unwrap_err().to_string().contains("only appends"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_sparse_file_is_saved_to_a_pipe() {
    use std::io::Read;
    use std::os::fd::AsRawFd;

    let (mut reader, writer) = io::pipe().unwrap();
    let header = repr::Header::of::<u8>([2, 1, 2]).sparse();
    let values = [0u8, 7, 8, 9];
    repr::save(format!("/dev/fd/{}", writer.as_raw_fd()), &header, &values).unwrap();
    drop(writer);
    let mut received = Vec::new();
    reader.read_to_end(&mut received).unwrap();
    assert_eq!(received, written(&header, &values));
}
