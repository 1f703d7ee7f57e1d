//! Filling a buffer, from any reader or, on several threads, from a regular file.

use std::fs::File;
use std::io::{self, Read};
use std::sync::OnceLock;

use super::for_each_parallel;
use crate::{Limits, os};

const BYTES_PER_JOB: usize = 4 << 20;

/// Reads until `buffer` is full or the input ends, and returns how many bytes came.
pub fn read_up_to(mut reader: impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    let mut filled = 0;
    while filled < buffer.len() {
        match reader.read(&mut buffer[filled..]) {
            Ok(0) => break,
            Ok(count) => filled += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(filled)
}

/// Like [`read_up_to`], from `offset` of a regular file.
pub fn read_up_to_at(file: &File, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
    read_up_to(ReadAt { file, offset }, buffer)
}

/// Fills `buffer` from `offset` of a regular file; past 4 MiB, on up to
/// [`Limits::max_threads`] threads. The file's own position is unspecified afterwards.
pub fn read_exact_at(
    file: &File,
    offset: u64,
    buffer: &mut [u8],
    limits: Limits,
) -> io::Result<()> {
    let failure = OnceLock::new();
    let jobs = buffer.chunks_mut(BYTES_PER_JOB).enumerate();
    for_each_parallel(jobs, limits, |(job, part)| {
        let offset = offset + (job * BYTES_PER_JOB) as u64;
        let mut reader = ReadAt { file, offset };
        if let Err(error) = reader.read_exact(part) {
            // Only the first error is kept.
            let _ = failure.set(error);
        }
    });
    match failure.into_inner() {
        Some(error) => Err(error),
        None => Ok(()),
    }
}

/// A reader with its own offset, so that threads can share one file.
struct ReadAt<'a> {
    file: &'a File,
    offset: u64,
}

impl Read for ReadAt<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = os::read_at(self.file, buffer, self.offset)?;
        self.offset += count as u64;
        Ok(count)
    }
}
