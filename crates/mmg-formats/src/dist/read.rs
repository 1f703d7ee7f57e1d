//! Reading distances from a stream.

use std::io::{self, Read};

use super::Header;
use super::header::HEADER_LEN;
use crate::stream::Stream;
use crate::{Element, Error};

/// Reads the condensed triangle of an `.mm-dist` file from any [`Read`], in constant memory.
///
/// It does not buffer, so give it a `BufReader` if you read only a few values at a time.
///
/// ```
/// # let stream = &b"MMDIST\0\0\x03\0\0\0\0\0\0\0\x04\x05\x06"[..];
/// let mut reader = mmg_formats::dist::Reader::new(stream)?;
/// let mut first_row = [0u8; 2];
/// reader.read(&mut first_row)?;
/// assert_eq!(first_row, [4, 5]);
/// reader.finish()?;
/// # Ok::<(), mmg_formats::Error>(())
/// ```
#[derive(Debug)]
pub struct Reader<R> {
    stream: Stream<R>,
    header: Header,
}

impl<R: Read> Reader<R> {
    /// Reads the header.
    ///
    /// # Errors
    ///
    /// Fails if the stream is not an `.mm-dist` file, or if reading fails.
    pub fn new(mut input: R) -> Result<Self, Error> {
        Ok(Self {
            header: Header::read(&mut input)?,
            stream: Stream::new(input, HEADER_LEN),
        })
    }

    /// The header.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// Fills `out` with the next distances, row by row above the diagonal. Returns how many it has,
    /// which is less than `out` holds only at the end of the file.
    ///
    /// # Errors
    ///
    /// Fails if `T` is not the file's type, if the stream ends too soon, or if reading fails.
    pub fn read<T: Element>(&mut self, out: &mut [T]) -> Result<usize, Error> {
        self.header.element_type().require::<T>()?;
        let count = (self.bytes_left() / size_of::<T>() as u64).min(out.len() as u64) as usize;
        if !self.stream.fill(&mut out[..count])? {
            return Err(self.truncated());
        }
        Ok(count)
    }

    /// Skips any distances that are left, and checks that the stream ends with the last.
    pub fn finish(mut self) -> Result<(), Error> {
        if !self.stream.copy(self.bytes_left(), &mut io::sink())? {
            return Err(self.truncated());
        }
        self.stream.require_end()
    }

    fn data_read(&self) -> u64 {
        self.stream.offset - HEADER_LEN as u64
    }

    fn bytes_left(&self) -> u64 {
        self.header.data_len(self.header.size()) - self.data_read()
    }

    fn truncated(&self) -> Error {
        Error::MissingRows {
            whole: self.header.whole_rows(self.data_read()),
            declared: self.header.size(),
            offset: self.stream.offset,
        }
    }
}
