//! The input of both readers, which counts the bytes that it has given.

use std::io::{self, Read};

use gridfiles_io::support::{read_up_to, swap_bytes};

use crate::{Element, Error, element};

#[derive(Debug)]
pub(crate) struct Stream<R> {
    input: R,
    /// Where in the file the next byte is.
    pub(crate) offset: u64,
}

impl<R: Read> Stream<R> {
    pub(crate) fn new(input: R, offset: usize) -> Self {
        Self {
            input,
            offset: offset as u64,
        }
    }

    /// Returns false if the input ends before `out` is full.
    pub(crate) fn fill<T: Element>(&mut self, out: &mut [T]) -> io::Result<bool> {
        let bytes = bytemuck::cast_slice_mut(out);
        let len = read_up_to(&mut self.input, bytes)?;
        self.offset += len as u64;
        swap_bytes(bytes, element::swap_unit::<T>());
        Ok(len == bytes.len())
    }

    /// Passes `len` bytes on to `out`, which grows only as they come. Returns false if there are fewer.
    pub(crate) fn copy(&mut self, len: u64, out: &mut impl io::Write) -> io::Result<bool> {
        let copied = io::copy(&mut self.input.by_ref().take(len), out)?;
        self.offset += copied;
        Ok(copied == len)
    }

    /// Fails unless the input ends here.
    pub(crate) fn require_end(mut self) -> Result<(), Error> {
        let mut rest = Vec::new();
        self.input.read_to_end(&mut rest)?;
        // An unfinished file has a footer, which says that it has no metadata.
        match gridfiles_io::support::metadata_in(&rest, self.offset).len() as u64 {
            0 => Ok(()),
            count => Err(Error::TrailingBytes {
                offset: self.offset,
                count,
            }),
        }
    }
}
