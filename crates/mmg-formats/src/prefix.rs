//! What both headers start with: a signature and a version.

use std::io::Read;

use gridfiles_io::support::read_up_to;
use zerocopy::{FromBytes, IntoBytes};

use crate::Error;

pub(crate) const VERSION: u8 = 0;

/// Reads a header of the on-disk layout `H`, and checks its signature, length and version.
pub(crate) fn read_header<H: FromBytes + IntoBytes>(
    reader: impl Read,
    format: &'static str,
    signature: &'static [u8; 6],
) -> Result<H, Error> {
    let mut header = H::new_zeroed();
    let bytes = header.as_mut_bytes();
    let found = read_up_to(reader, bytes)?;
    let start = &bytes[..found.min(signature.len())];
    if start.is_empty() {
        return Err(Error::Empty);
    }
    if !signature.starts_with(start) {
        return Err(Error::Signature {
            format,
            expected: signature,
            found: start.to_vec(),
        });
    }
    if found < bytes.len() {
        return Err(Error::Truncated {
            part: "header",
            needed: bytes.len() as u64,
            found: found as u64,
        });
    }
    match bytes[signature.len()] {
        VERSION => Ok(header),
        other => Err(Error::Field {
            field: "version",
            offset: signature.len() as u64,
            found: other.into(),
            expected: "0",
        }),
    }
}

/// Fails if `bytes` go on after `end`.
pub(crate) fn require_end(bytes: &[u8], end: usize) -> Result<(), Error> {
    // An unfinished file has a footer, which says that it has no metadata.
    match gridfiles_io::support::metadata_in(&bytes[end..], end as u64).len() {
        0 => Ok(()),
        count => Err(Error::TrailingBytes {
            offset: end as u64,
            count: count as u64,
        }),
    }
}
