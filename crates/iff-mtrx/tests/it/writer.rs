use std::fs;
use std::io::{self, Write};

use iff_mtrx::{Chunk, ChunkId, Error, Header, Matrix, Writer};

use crate::support::*;

/// An output whose odd calls are interrupted, and whose even ones take a byte while it has room.
struct Trickle<'a> {
    room: &'a mut [u8],
    calls: u32,
}

impl Write for Trickle<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.calls += 1;
        if self.calls % 2 == 1 {
            return Err(io::ErrorKind::Interrupted.into());
        }
        self.room.write(&bytes[..bytes.len().min(1)])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn short_and_interrupted_writes_lose_nothing_and_a_full_output_is_an_error() {
    let attempt = |room: &mut [u8]| {
        let mut writer = Writer::new(Trickle { room, calls: 0 }, &Header::of::<u16>(&[50_000]))?;
        writer.write(&[0x0102u16; 50_000])?;
        writer.finish().map(drop)
    };
    let expected = form(arry(50_000, &[uint(16)]), &[1, 2].repeat(50_000));
    let mut room = vec![0; expected.len()];
    attempt(&mut room).unwrap();
    assert!(room == expected);
    for len in [0, 70_000, expected.len() - 1] {
        assert_fails!(attempt(&mut room[..len]), Error::Io(_));
    }
}

#[test]
fn surplus_and_missing_values_are_counted() {
    let mut writer = Writer::new(Vec::new(), &Header::of::<u8>(&[2])).unwrap();
    assert_fails!(writer.write(&[1u8, 2, 3]), Error::Surplus { expected: 2 });
    writer.write(&[1u8]).unwrap();
    assert_fails!(
        writer.finish(),
        Error::Missing {
            expected: 2,
            found: 1
        }
    );
    let scalar = Header::of::<u8>(&[]).definition().clone();
    assert_fails!(write(scalar, &[1, 2]), Error::Surplus { expected: 1 });
}

#[test]
fn a_refused_value_leaves_its_place_open() {
    let mut writer = Writer::new(Vec::new(), &Header::of::<u8>(&[3])).unwrap();
    let message = writer.write(&[1, 256, 3]).unwrap_err().to_string();
    assert_eq!(message, "uint8 cannot hold 256: it is out of range");
    writer.write(&[2u8, 3]).unwrap();
    assert_eq!(
        writer.finish().unwrap(),
        form(arry(3, &[uint(8)]), &[1, 2, 3])
    );
}

#[test]
fn a_whole_body_must_be_whole() {
    let mut writer = Writer::list(Vec::new(), &Header::of::<u8>(&[3]), 2).unwrap();
    assert_fails!(writer.write_bytes(&[1, 2]), Error::ShapeMismatch { .. });
    writer.write_bytes(&[1, 2, 3]).unwrap();
    writer.write_value(4).unwrap();
    assert_fails!(writer.write_bytes(&[4, 5, 6]), Error::Misaligned);
    writer.write(&[5u8, 6]).unwrap();
    assert_fails!(
        writer.write_bytes(&[7, 8, 9]),
        Error::Surplus { expected: 6 }
    );
    let forms = [[1, 2, 3], [4, 5, 6]].map(|body| group("FORM", &[chunk("BODY", &body)]));
    assert!(writer.finish().unwrap().ends_with(&forms.concat()));
}

#[test]
fn an_extra_chunk_cannot_pose_as_part_of_the_matrix() {
    for id in [b"BODY", b"ARRY", b"STRU", b"DTYP"] {
        let header = Header::of::<u8>(&[]).with_chunk(Chunk::new(ChunkId::new(*id).unwrap(), b""));
        assert_fails!(
            Writer::new(Vec::new(), &header),
            Error::ReservedChunk { .. }
        );
    }
    assert_eq!(ChunkId::new(*b"a\nbc"), None);
}

#[test]
fn a_failed_save_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let (path, header) = (folder.path().join("pair.mtrx"), Header::of::<u8>(&[2]));
    iff_mtrx::save(&path, &header, &[1, 2]).unwrap();
    assert_fails!(
        iff_mtrx::save(&path, &header, &[3, -4]),
        Error::Unfit { .. }
    );
    assert_eq!(
        Matrix::parse(&fs::read(&path).unwrap()).unwrap().as_bytes(),
        [1, 2]
    );
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}
