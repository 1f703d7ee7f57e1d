//! `RawArrayFile`, the 0.1.4 API's reader of single header words.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::path::Path;

use gridfiles_io::support::read_up_to;

use crate::{Error, has_signature};

/// Reads the 64-bit words of a RawArray file, as in `rawarray` 0.1.4.
/// [`Header::read`](crate::Header::read) is the easier way to a header.
#[derive(Debug)]
pub struct RawArrayFile {
    reader: BufReader<File>,
}

impl RawArrayFile {
    /// Opens a file, at its start, after checking its signature.
    pub fn valid_open<P: AsRef<Path>>(path: P) -> io::Result<RawArrayFile> {
        let mut reader = BufReader::new(File::open(path)?);
        let mut start = [0; 8];
        let found = read_up_to(&mut reader, &mut start)?;
        if found < start.len() {
            return Err(Error::Truncated {
                part: "signature",
                needed: 8,
                found: found as u64,
            }
            .into());
        }
        if !has_signature(&start) {
            return Err(Error::Signature {
                found: start.to_vec(),
            }
            .into());
        }
        reader.rewind()?;
        Ok(Self { reader })
    }

    /// Reads the next little-endian word.
    pub fn u64(&mut self) -> io::Result<u64> {
        let mut word = [0; 8];
        self.reader.read_exact(&mut word)?;
        Ok(u64::from_le_bytes(word))
    }

    /// Moves `distance` bytes on from the current position.
    pub fn seek(&mut self, distance: u64) -> io::Result<()> {
        self.reader.seek_relative(distance.cast_signed())
    }

    /// Reads the word at byte `offset`, and leaves the position as it was.
    pub fn u64_at(&mut self, offset: u64) -> io::Result<u64> {
        let resume = self.reader.stream_position()?;
        self.reader.seek(SeekFrom::Start(offset))?;
        let word = self.u64();
        self.reader.seek(SeekFrom::Start(resume))?;
        word
    }
}
