//! Reads the header and the metadata of a file that another process may be appending to.
//!
//! The frames that a header counts never change. All else may, so it is copied with `read` and never
//! taken from a mapping. The file's length and its last bytes show which step the appender is at. If
//! they are the same before and after the copy, the copy is whole, and otherwise it is made again.

use std::fs::File;
use std::io;

use super::footer::Footer;
use crate::support::{read_up_to_at, zeroed_vec};

/// No header that can be appended to is longer.
const HEADER_BYTES: u64 = 2048;
/// A file that changes during every one of so many tries is not merely being appended to.
const TRIES: usize = 10_000;

/// Where a file's frames are, according to its header.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    /// Where the header ends and the frames start.
    pub start: u64,
    /// Where the frames end.
    pub end: u64,
}

/// Finds the frames from the first bytes of a file. It gives `None` unless they are a valid header of a
/// file that can grow.
pub type Measure = fn(&[u8]) -> Option<Extent>;

/// The header and the metadata that a file had at one moment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Snapshot {
    header: Vec<u8>,
    end: u64,
    metadata: Vec<u8>,
    is_unfinished: bool,
}

#[derive(PartialEq)]
struct Ending {
    len: u64,
    tail: Vec<u8>,
}

impl Ending {
    fn of(file: &File) -> io::Result<Self> {
        let len = file.metadata()?.len();
        let tail_len = len.min(Footer::LEN as u64);
        let tail = read_part(file, len - tail_len, tail_len)?;
        Ok(Self { len, tail })
    }
}

/// Up to `len` bytes from `offset`.
fn read_part(file: &File, offset: u64, len: u64) -> io::Result<Vec<u8>> {
    let mut bytes = zeroed_vec(len)?;
    let found = read_up_to_at(file, offset, &mut bytes)?;
    bytes.truncate(found);
    Ok(bytes)
}

impl Snapshot {
    /// Takes a snapshot of a regular file. There is none if the file is of a kind that cannot grow, or
    /// is damaged.
    pub fn take(file: &File, measure: Measure) -> io::Result<Option<Self>> {
        let mut header = read_part(file, 0, HEADER_BYTES)?;
        if let Some(Extent { start, end }) = measure(&header)
            && end == file.metadata()?.len()
        {
            // Nothing follows the frames, so no append is under way and there is no metadata.
            header.truncate(start as usize);
            return Ok(Some(Self {
                header,
                end,
                metadata: Vec::new(),
                is_unfinished: false,
            }));
        }
        for _ in 0..TRIES {
            let before = Ending::of(file)?;
            let header = read_part(file, 0, HEADER_BYTES)?;
            let again = read_part(file, 0, HEADER_BYTES)?;
            let extent = measure(&header);
            let header_len = extent.map_or(header.len(), |extent| extent.start as usize);
            if !again.starts_with(&header[..header_len]) {
                continue;
            }
            let mut snapshot = None;
            if let Some(Extent { end, .. }) = extent.filter(|extent| extent.end <= before.len) {
                let footer = Footer::find(&before.tail, before.len, end);
                let is_unfinished = footer.is_some();
                let range = footer.map_or(end..before.len, |footer| footer.metadata);
                snapshot = Some(Self {
                    header: header[..header_len].to_vec(),
                    end,
                    metadata: read_part(file, range.start, range.end - range.start)?,
                    is_unfinished,
                });
            }
            if Ending::of(file)? == before {
                return Ok(snapshot);
            }
        }
        Err(io::Error::other("the file keeps changing while it is read"))
    }

    pub(crate) fn of_parts(header: &[u8], end: u64, metadata: &[u8]) -> Self {
        Self {
            header: header.to_vec(),
            end,
            metadata: metadata.to_vec(),
            is_unfinished: false,
        }
    }

    pub(crate) fn is_unfinished(&self) -> bool {
        self.is_unfinished
    }

    /// The bytes before the frames.
    pub fn header(&self) -> &[u8] {
        &self.header
    }

    /// Where the frames end.
    pub fn end(&self) -> u64 {
        self.end
    }

    /// What a finished file has after its frames.
    pub fn metadata(&self) -> &[u8] {
        &self.metadata
    }

    /// Puts the header and the metadata around the frames in `bytes`. They are then those that the file
    /// would have had, if it had been finished at that moment.
    pub(crate) fn fill_ends(&self, bytes: &mut [u8]) {
        bytes[..self.header.len()].copy_from_slice(&self.header);
        bytes[self.end as usize..].copy_from_slice(&self.metadata);
    }
}
