//! What is around the data: gzip, and the files that we recognise but cannot read.

use std::io::{self, Read};

use flate2::bufread::GzDecoder;
use gridfiles_detect::signature;
use gridfiles_io::{Encoding, FileBytes};

use crate::model::{Context, Error, Losses, ReadOptions, Result, Unsuitable};

/// So much of the start shows whether a file is binary.
const TEXT_START_BYTES: usize = 1024;

/// Undoes gzip, and refuses any other wrapper.
pub(super) fn unwrap(stored: FileBytes, options: &ReadOptions) -> Result<FileBytes> {
    let bytes = if stored.starts_with(signature::GZIP) {
        gunzip(&stored, options)?
    } else {
        stored
    };
    match signature::wrapper(&bytes) {
        Some(wrapper) => Err(Unsuitable::Wrapped(wrapper).into()),
        None => Ok(bytes),
    }
}

/// Fails unless `bytes`, whose format is unknown, are text. The error says what they are, if it can.
pub(super) fn require_text(bytes: &[u8], options: &ReadOptions) -> Result {
    let start = &bytes[..bytes.len().min(TEXT_START_BYTES)];
    let is_declared = options.encoding.is_some() || Encoding::for_bom(bytes).is_some();
    let is_control = |&byte: &u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    // An old text file may end with a control character.
    if is_declared
        || !start[..start.len().saturating_sub(1)]
            .iter()
            .any(is_control)
    {
        return Ok(());
    }
    let foreign = signature::foreign(bytes);
    Err(foreign
        .map_or(Unsuitable::UnknownFormat, Unsuitable::Foreign)
        .into())
}

fn gunzip(stored: &[u8], options: &ReadOptions) -> Result<FileBytes> {
    let limits = options.limits;
    let allowed = limits.max_bytes(stored.len());
    let members = Members(GzDecoder::new(stored)).take(allowed.saturating_add(1));
    let cx = Context::new(options, Losses::Reading, stored.len());
    let bytes = cx.buffer(members).map_err(|error| match error {
        Error::Io(cause) if cause.kind() != io::ErrorKind::OutOfMemory => Unsuitable::DamagedGzip {
            cause: cause.to_string(),
        }
        .into(),
        other => other,
    })?;
    limits.check_bytes("the unpacked gzip data", bytes.len() as u64, stored.len())?;
    Ok(bytes)
}

/// The data of each gzip member in turn. Zeros after a member are padding, as they are to Python.
struct Members<'a>(GzDecoder<&'a [u8]>);

impl Read for Members<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let len = self.0.read(buffer)?;
            if len > 0 || buffer.is_empty() {
                return Ok(len);
            }
            let rest = *self.0.get_ref();
            let Some(start) = rest.iter().position(|&byte| byte != 0) else {
                return Ok(0);
            };
            self.0 = GzDecoder::new(&rest[start..]);
        }
    }
}
