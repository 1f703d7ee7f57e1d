//! Bytes that must wait before they can be written, because the file starts with their sizes.

use std::io::{self, Seek, Write};
use std::path::Path;

use tempfile::SpooledTempFile;

use super::Output;

const HELD_BYTES: usize = 2 << 20;

/// An output whose bytes are kept in memory at first, and then in a temporary file.
pub type Spool = Output<SpooledTempFile>;

/// Starts a spool whose file, if it needs one, is in `directory`.
pub fn spool_in(directory: &Path) -> Spool {
    Output::new(tempfile::spooled_tempfile_in(HELD_BYTES, directory))
}

/// Writes all the bytes of `spool` to `out`.
pub fn copy_spool(spool: Spool, out: &mut impl Write) -> io::Result<()> {
    let mut bytes = spool.finish()?;
    bytes.rewind()?;
    io::copy(&mut bytes, out)?;
    Ok(())
}
