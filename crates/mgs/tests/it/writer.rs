use std::cell::Cell;
use std::fs;
use std::io::{self, Cursor, Write};

use mgs::{Codec, Error, FileBytes, Graph, Header, PairWriter, Scheme, Source, Version, Writer};

use crate::support::*;

/// Interrupts every other call, takes three bytes in the others, and is full after `room`.
#[derive(Default)]
struct Awkward {
    bytes: Vec<u8>,
    room: usize,
    interrupts: bool,
}

impl Write for Awkward {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.interrupts = !self.interrupts;
        match bytes.len().min(3).min(self.room - self.bytes.len()) {
            _ if self.interrupts => Err(io::ErrorKind::Interrupted.into()),
            0 => Err(io::ErrorKind::StorageFull.into()),
            len => self.bytes.write(&bytes[..len]),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn with_room(room: usize) -> Awkward {
    Awkward {
        room,
        ..Awkward::default()
    }
}

#[test]
fn short_and_interrupted_writes_lose_nothing_and_a_full_disk_is_an_error() {
    for header in layouts(3) {
        let bytes = write(&header, &triangle()).unwrap();
        let attempt = |room| mgs::write(with_room(room), &header, &triangle()[..]);
        assert_eq!(attempt(bytes.len()).unwrap().bytes, bytes);
        for room in 0..bytes.len() {
            let error = io::Error::from(attempt(room).err().unwrap());
            assert_eq!(error.kind(), io::ErrorKind::StorageFull);
        }
    }
}

#[test]
fn either_file_of_a_pair_can_fail() {
    let attempt = |index, data| {
        let header = Header::new(1).with_version(Version::V2);
        let mut writer = PairWriter::new(with_room(index), with_room(data), &header)?;
        writer.write(1u32, &[1])?;
        writer.finish()
    };
    assert_eq!(attempt(8, 8).unwrap().1.bytes, 1u64.to_be_bytes());
    assert_fails!(attempt(7, 8), Error::Io(_));
    assert_fails!(attempt(8, 7), Error::Io(_));
}

#[test]
fn every_layout_checks_its_lists() {
    for header in layouts(2) {
        assert_fails!(
            write(&header, &[vec![]]),
            Error::Missing {
                expected: 2,
                found: 1
            }
        );
        assert_fails!(
            write(&header, &[vec![], vec![], vec![]]),
            Error::Surplus { expected: 2 }
        );
        assert_fails!(
            write(&header, &[vec![0], vec![]]),
            Error::NoSuchVertex { vertex: 0, .. }
        );
        assert_fails!(
            write(&header, &[vec![3], vec![]]),
            Error::NoSuchVertex { vertex: 3, .. }
        );
    }
}

#[test]
fn degrees_are_patched_in_wherever_the_file_starts() {
    // The index is longer than one patch.
    let lists: Lists = (1..=100_000)
        .map(|vertex| vec![vertex; vertex as usize % 3])
        .collect();
    let header = Header::new(100_000).with_scheme(Scheme::Index);
    assert_fails!(Writer::new(Vec::new(), &header), Error::Layout(_));

    let mut out = Cursor::new(Vec::new());
    out.write_all(b"before").unwrap();
    let mut writer = Writer::seekable(out, &header).unwrap();
    lists.iter().for_each(|list| writer.write(list).unwrap());
    let bytes = writer.finish().unwrap().into_inner();
    assert!(bytes == [b"before".to_vec(), write(&header, &lists).unwrap()].concat());
}

#[test]
fn a_degree_that_does_not_fit_spoils_the_file() {
    let header = Header::new(1).with_scheme(Scheme::Index);
    assert_fails!(
        write(&header, &[vec![1; 256]]),
        Error::TooWide { what: "degree", .. }
    );
    let mut writer = Writer::seekable(Cursor::new(Vec::new()), &header).unwrap();
    assert_fails!(
        writer.write(&[1u32; 256]),
        Error::TooWide {
            value: 256,
            bytes: 1,
            ..
        }
    );
    assert_fails!(writer.finish(), Error::Io(_));
}

/// Swaps its two lists after each reading.
struct Fickle(Cell<bool>);

impl Source for Fickle {
    type Error = Error;

    fn for_each_list(
        &self,
        visit: impl FnMut(u64, &[u64]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut lists = [vec![1u32], vec![1, 2]];
        lists.rotate_left(self.0.replace(!self.0.get()).into());
        lists.for_each_list(visit)
    }
}

#[test]
fn a_source_that_changes_between_readings_is_caught() {
    let header = Header::new(2);
    for header in [
        header.clone().with_scheme(Scheme::Index),
        header.with_codec(Codec::Huffman),
    ] {
        let source = Fickle(Cell::new(false));
        assert_fails!(
            mgs::write(Vec::new(), &header, &source),
            Error::SourceChanged
        );
    }
}

#[test]
fn a_file_is_replaced_whole_or_not_at_all() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("graph.mgs");
    mgs::save(&path, &Header::new(3), &triangle()[..]).unwrap();
    assert_fails!(
        mgs::save(&path, &Header::new(4), &triangle()[..]),
        Error::Missing { .. }
    );

    let bytes = FileBytes::read(&path).unwrap();
    mgs::save(&path, &stream_header(3, 64), &Graph::parse(&bytes).unwrap()).unwrap();
    assert_eq!(read(&fs::read(&path).unwrap()).unwrap(), triangle());
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}
