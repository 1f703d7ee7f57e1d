//! What is around the data: gzip, and the files that we recognise but cannot read.

use std::io::{self, Read};

use flate2::bufread::GzDecoder;
use gridfiles_detect::signature;
use gridfiles_io::FileBytes;
use gridfiles_io::support::Text;

use crate::model::{Context, Error, Losses, ReadOptions, Result, advice};

/// So much of the start must look like text, where nothing else says that a file is.
const TEXT_START_BYTES: usize = 1024;

/// Undoes gzip, and refuses any other wrapper.
pub(super) fn unwrap(stored: FileBytes, options: &ReadOptions) -> Result<FileBytes> {
    let bytes = if stored.starts_with(signature::GZIP) {
        gunzip(&stored, options)?
    } else {
        stored
    };
    match signature::wrapper(&bytes) {
        Some(wrapper) => Err(Error::unsuitable(
            format!("the file is {}", wrapper.name),
            wrapper.remedy,
        )),
        None => Ok(bytes),
    }
}

/// Fails unless `bytes`, whose format is unknown, are text. The error says what they are, if it can.
pub(super) fn require_text(bytes: &[u8]) -> Result {
    if starts_as_text(bytes) {
        return Ok(());
    }
    let Some(foreign) = signature::foreign(bytes) else {
        let cause = "neither its content nor its extension is of a known format";
        return Err(Error::unsuitable(cause, advice::NAME_INPUT_FORMAT.text()));
    };
    let cause = format!("the file is {}; {}", foreign.name, foreign.remedy);
    Err(Error::unsuitable(cause, advice::NAME_OTHER_FORMAT.text()))
}

fn starts_as_text(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(TEXT_START_BYTES)];
    // The start may end within a character.
    let Ok(text) = Text::detect(start).or_else(|_| Text::detect(bytes)) else {
        return false;
    };
    let is_control = |byte: u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    !text.to_str().bytes().take(TEXT_START_BYTES).any(is_control)
}

fn gunzip(stored: &[u8], options: &ReadOptions) -> Result<FileBytes> {
    let limits = options.limits;
    let allowed = limits.max_bytes(stored.len());
    let members = Members(GzDecoder::new(stored)).take(allowed.saturating_add(1));
    let cx = Context::new(options, Losses::Reading, stored.len());
    let bytes = cx.buffer(members).map_err(|error| match error {
        Error::Io(cause) if cause.kind() != io::ErrorKind::OutOfMemory => {
            let cause = format!("the gzip data is truncated or damaged: {cause}");
            Error::unsuitable(cause, "fetch or compress the file again")
        }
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
