use std::fs;
use std::io::{self, ErrorKind, Write};

use rawarray::Codec::{self, Bits, Leb128, Lz4, Plain};
use rawarray::{Array, Error, Header, Writer};
use rstest::rstest;

use crate::{assert_fails, written};

#[rstest]
fn the_count_must_be_exact(#[values(Plain, Lz4, Leb128, Bits)] codec: Codec) {
    let header = Header::of::<bool>(&[3]).with_codec(codec);
    let [mut short, mut whole] = [(); 2].map(|()| Writer::new(Vec::new(), &header).unwrap());
    short.write(&[true; 2]).unwrap();
    assert_fails!(
        short.finish(),
        Error::Missing {
            expected: 3,
            found: 2
        }
    );

    whole.write(&[true; 2]).unwrap();
    assert_fails!(whole.write(&[true; 2]), Error::Surplus { expected: 3 });
    whole.write(&[false]).unwrap();
    assert_eq!(
        whole.finish().unwrap(),
        written(&header, &[true, true, false])
    );
}

/// A disk that takes seven bytes a call, and only at the second attempt, until it is full.
#[derive(Debug, Default)]
struct SlowDisk {
    bytes: Vec<u8>,
    capacity: usize,
    calls: usize,
}

impl Write for SlowDisk {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.calls += 1;
        match self.capacity - self.bytes.len() {
            _ if self.calls % 2 == 1 => Err(ErrorKind::Interrupted.into()),
            0 => Err(ErrorKind::StorageFull.into()),
            room => self.bytes.write(&bytes[..bytes.len().min(room).min(7)]),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[rstest]
fn a_slow_disk_gets_it_all_and_a_full_one_fails(#[values(Plain, Lz4, Leb128, Bits)] codec: Codec) {
    let values: Vec<bool> = (0..100_000u32)
        .map(|index| index.count_ones() % 3 == 0)
        .collect();
    let header = Header::of::<bool>(&[100_000]).with_codec(codec);
    let write = |capacity| {
        let mut writer = Writer::new(
            SlowDisk {
                capacity,
                ..SlowDisk::default()
            },
            &header,
        )?;
        writer.write(&values)?;
        writer.finish()
    };
    let expected = written(&header, &values);
    assert!(write(expected.len()).unwrap().bytes == expected);
    for capacity in [0, 100, expected.len() - 1] {
        assert_eq!(
            io::Error::from(write(capacity).unwrap_err()).kind(),
            ErrorKind::StorageFull
        );
    }
}

#[rstest]
fn metadata_survives_a_rewrite(#[values(Plain, Lz4, Leb128, Bits)] codec: Codec) {
    let original = crate::file([0, 5, 1, 3], &[3], b"\x01\0\x01\0note\xFF");
    let array = Array::parse(&original).unwrap();
    let mut writer = Writer::new(Vec::new(), &array.header().clone().with_codec(codec)).unwrap();
    writer.write_bytes(&array.to_bytes().unwrap()).unwrap();
    let bytes = writer.finish_with_metadata(array.metadata()).unwrap();

    let array = Array::parse(&bytes).unwrap();
    assert_eq!(
        (array.codec(), array.metadata()),
        (codec, &b"\0note\xFF"[..])
    );
    assert_eq!(array.to_vec::<bool>().unwrap(), [true, false, true]);
}

#[test]
fn a_failed_save_leaves_only_the_old_file() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("a.ra");
    fs::write(&path, "old").unwrap();
    let header = Header::of::<u8>(&[100_001]);
    let error = rawarray::save(&path, &header, &[0u8; 100_000]).unwrap_err();
    assert!(matches!(error.without_path(), Error::Missing { .. }));
    assert_eq!(fs::read(&path).unwrap(), b"old");
    assert_eq!(fs::read_dir(&directory).unwrap().count(), 1);
}
