//! Buffered output that remembers failure.
//!
//! Small writes gather in a buffer, where their bytes can also be swapped; large ones bypass it.
//! Every call on the inner writer goes through `guarded`, which refuses once one has failed.

use std::fmt;
use std::io::{self, Read, Seek, SeekFrom, Write};

use super::swap_bytes;

const CAPACITY: usize = 64 << 10;

type SeekFn<W> = fn(&mut W, SeekFrom) -> io::Result<u64>;

/// The buffer under every format's writer.
///
/// Unlike `BufWriter` it stays failed after an error, so that a file with a hole in it cannot be
/// finished, and it writes nothing when dropped.
pub struct Output<W> {
    inner: W,
    /// `W::seek`, kept as a pointer so that `patch` needs no `Seek` bound.
    seek: Option<SeekFn<W>>,
    buffer: Vec<u8>,
    flushed: u64,
    failed: bool,
}

impl<W: Write> Output<W> {
    /// Buffers `inner`.
    pub fn new(inner: W) -> Self {
        Self {
            inner,
            seek: None,
            buffer: Vec::with_capacity(CAPACITY),
            flushed: 0,
            failed: false,
        }
    }

    /// Buffers `inner`, and allows [`patch`](Self::patch).
    pub fn seekable(inner: W) -> Self
    where
        W: Seek,
    {
        Self {
            seek: Some(W::seek),
            ..Self::new(inner)
        }
    }

    /// How many bytes have been written.
    pub fn position(&self) -> u64 {
        self.flushed + self.buffer.len() as u64
    }

    /// Writes `bytes` with every `unit` of them reversed. A `unit` of 1 changes nothing.
    #[inline]
    pub fn write_swapped(&mut self, bytes: &[u8], unit: usize) -> io::Result<()> {
        if unit < 2 {
            return self.write_all(bytes);
        }
        for part in bytes.chunks(unit * (CAPACITY / unit).max(1)) {
            if self.failed || self.buffer.len() + part.len() > CAPACITY {
                self.drain()?;
            }
            let start = self.buffer.len();
            self.buffer.extend_from_slice(part);
            swap_bytes(&mut self.buffer[start..], unit);
        }
        Ok(())
    }

    /// Writes `byte`, `count` times.
    pub fn write_repeated(&mut self, byte: u8, count: u64) -> io::Result<()> {
        let mut repeated = io::repeat(byte).take(count);
        io::copy(&mut repeated, self)?;
        Ok(())
    }

    /// Overwrites bytes that were written earlier, `offset` bytes after the first.
    pub fn patch(&mut self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        let seek = self.seek.ok_or(io::ErrorKind::NotSeekable)?;
        self.drain()?;
        // The seek is relative, because the inner writer may not have started at offset 0.
        let distance = match self.flushed.checked_sub(offset) {
            Some(distance) if distance >= bytes.len() as u64 => distance,
            _ => return Err(io::ErrorKind::InvalidInput.into()),
        };
        let backward = i64::try_from(distance).map_err(|_| io::ErrorKind::InvalidInput)?;
        self.guarded(|this| {
            let start = seek(&mut this.inner, SeekFrom::Current(-backward))?;
            this.inner.write_all(bytes)?;
            if seek(&mut this.inner, SeekFrom::Current(0))? != start + bytes.len() as u64 {
                let cause =
                    "the output only appends, so the sizes at its start cannot be filled in";
                return Err(io::Error::new(io::ErrorKind::NotSeekable, cause));
            }
            seek(&mut this.inner, SeekFrom::Start(start + distance))?;
            Ok(())
        })
    }

    /// Marks the output as beyond repair, and hands `error` back to be returned.
    pub fn fail<E>(&mut self, error: E) -> E {
        self.failed = true;
        error
    }

    /// Flushes, and gives the inner writer back.
    pub fn finish(mut self) -> io::Result<W> {
        self.flush()?;
        Ok(self.inner)
    }

    /// Runs `action` unless an earlier one has failed, and records whether this one fails.
    fn guarded(&mut self, action: impl FnOnce(&mut Self) -> io::Result<()>) -> io::Result<()> {
        if self.failed {
            return Err(io::Error::other("an earlier write failed"));
        }
        let result = action(self);
        if result.is_err() {
            self.failed = true;
        }
        result
    }

    fn drain(&mut self) -> io::Result<()> {
        self.guarded(|this| this.inner.write_all(&this.buffer))?;
        self.flushed += self.buffer.len() as u64;
        self.buffer.clear();
        Ok(())
    }

    #[cold]
    fn write_past_buffer(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.drain()?;
        if bytes.len() < CAPACITY {
            self.buffer.extend_from_slice(bytes);
        } else {
            self.guarded(|this| this.inner.write_all(bytes))?;
            self.flushed += bytes.len() as u64;
        }
        Ok(())
    }
}

impl<W: Write> Write for Output<W> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes)?;
        Ok(bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.failed || self.buffer.len() + bytes.len() > CAPACITY {
            return self.write_past_buffer(bytes);
        }
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.drain()?;
        self.guarded(|this| {
            loop {
                match this.inner.flush() {
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                    result => return result,
                }
            }
        })
    }
}

impl<W> fmt::Debug for Output<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Output")
            .field("flushed", &self.flushed)
            .field("failed", &self.failed)
            .finish_non_exhaustive()
    }
}
