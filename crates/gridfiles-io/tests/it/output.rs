use std::io::{self, Cursor, ErrorKind, Write};

use gridfiles_io::support::Output;
use rstest::rstest;

use crate::pattern;

/// Takes at most 1000 bytes a call, and fails every other call.
#[derive(Debug)]
struct Faulty {
    bytes: Vec<u8>,
    fault: ErrorKind,
    is_due: bool,
}

impl Faulty {
    fn output(fault: ErrorKind) -> Output<Self> {
        Output::new(Self {
            bytes: Vec::new(),
            fault,
            is_due: false,
        })
    }
}

impl Write for Faulty {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.flush()?;
        self.bytes.write(&bytes[..bytes.len().min(1000)])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.is_due = !self.is_due;
        if self.is_due {
            Err(self.fault.into())
        } else {
            Ok(())
        }
    }
}

#[rstest]
fn short_and_interrupted_writes_lose_nothing(#[values(1, 999, 65_536, 65_537)] step: usize) {
    let expected = pattern(200_000);
    let mut out = Faulty::output(ErrorKind::Interrupted);
    for part in expected.chunks(step) {
        out.write_all(part).unwrap();
    }
    assert_eq!(out.position(), 200_000);
    assert!(out.finish().unwrap().bytes == expected);
}

#[test]
fn a_failure_is_final_though_the_writer_recovers() {
    let mut out = Faulty::output(ErrorKind::StorageFull);
    assert_eq!(
        out.write_all(&pattern(70_000)).unwrap_err().kind(),
        ErrorKind::StorageFull
    );
    assert_eq!(
        out.finish().unwrap_err().to_string(),
        "an earlier write failed"
    );
}

#[test]
fn nothing_is_written_after_fail_or_on_drop() {
    let mut bytes = Vec::new();
    Output::new(&mut bytes).write_all(b"dropped").unwrap();
    let mut out = Output::new(&mut bytes);
    out.write_all(b"failed").unwrap();
    assert_eq!(out.fail("cause"), "cause");
    assert!(out.finish().is_err());
    assert_eq!(bytes, b"");
}

#[rstest]
fn swapping_keeps_units_whole_across_the_buffer(#[values(1, 2, 3, 8, 16, 70_000)] unit: usize) {
    let bytes = pattern(unit * (150_000 / unit));
    let mut out = Output::new(Vec::new());
    out.write_repeated(9, 3).unwrap();
    out.write_swapped(&bytes, unit).unwrap();
    let swapped = bytes.chunks(unit).flat_map(|unit| unit.iter().rev());
    assert!(
        out.finish()
            .unwrap()
            .iter()
            .eq([9; 3].iter().chain(swapped))
    );
}

#[test]
fn patches_count_from_the_first_byte_written() {
    let mut inner = Cursor::new(b"..".to_vec());
    inner.set_position(2);
    let mut out = Output::seekable(inner);
    out.write_all(b"abcd").unwrap();
    out.patch(1, b"BC").unwrap();
    out.write_all(b"e").unwrap();
    assert_eq!(out.finish().unwrap().into_inner(), b"..aBCde");
}

#[rstest]
fn a_patch_stays_within_what_was_written(#[values(3, 5, u64::MAX)] offset: u64) {
    let mut out = Output::seekable(Cursor::new(Vec::new()));
    out.write_all(b"abcd").unwrap();
    assert_eq!(
        out.patch(offset, b"xy").unwrap_err().kind(),
        ErrorKind::InvalidInput
    );
    assert_eq!(out.finish().unwrap().into_inner(), b"abcd");
}

#[test]
fn a_patch_needs_seek() {
    assert_eq!(
        Output::new(Vec::new()).patch(0, b"").unwrap_err().kind(),
        ErrorKind::NotSeekable
    );
}
