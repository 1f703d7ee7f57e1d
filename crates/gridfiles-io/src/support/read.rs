//! Filling a buffer, from any reader or, on several threads, from a regular file.

use std::fs::File;
use std::io::{self, Read};
use std::mem::MaybeUninit;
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
    // SAFETY: reading only ever sets bytes.
    fill_up_to(file, offset, unsafe { as_unset(buffer) })
}

/// Fills `buffer` from `offset` of a regular file; from 8 MiB, on up to
/// [`Limits::max_threads`] threads. The file's own position is unspecified afterwards.
pub fn read_exact_at(
    file: &File,
    offset: u64,
    buffer: &mut [u8],
    limits: Limits,
) -> io::Result<()> {
    // SAFETY: reading only ever sets bytes.
    fill(file, offset, unsafe { as_unset(buffer) }, limits)
}

/// # Safety
///
/// Only bytes that are set may be written to the result.
unsafe fn as_unset(bytes: &mut [u8]) -> &mut [MaybeUninit<u8>] {
    // SAFETY: both types have the same layout, and the caller keeps the bytes set.
    unsafe { std::slice::from_raw_parts_mut(bytes.as_mut_ptr().cast(), bytes.len()) }
}

/// Like [`read_exact_at`], into memory that need not be set yet. All of it is set if this succeeds.
pub(crate) fn fill(
    file: &File,
    offset: u64,
    buffer: &mut [MaybeUninit<u8>],
    limits: Limits,
) -> io::Result<()> {
    let failure = OnceLock::new();
    let job_count = (buffer.len() / BYTES_PER_JOB).max(1);
    let job_bytes = buffer.len().div_ceil(job_count).max(1);
    for_each_parallel(
        buffer.chunks_mut(job_bytes).enumerate(),
        limits,
        |(job, part)| {
            let error = match fill_up_to(file, offset + (job * job_bytes) as u64, part) {
                Ok(filled) if filled == part.len() => return,
                Ok(_) => io::ErrorKind::UnexpectedEof.into(),
                Err(error) => error,
            };
            // Only the first error is kept.
            let _ = failure.set(error);
        },
    );
    failure.into_inner().map_or(Ok(()), Err)
}

fn fill_up_to(file: &File, offset: u64, buffer: &mut [MaybeUninit<u8>]) -> io::Result<usize> {
    let mut filled = 0;
    while filled < buffer.len() {
        match os::read_at(file, &mut buffer[filled..], offset + filled as u64) {
            Ok(0) => break,
            Ok(count) => filled += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(filled)
}
