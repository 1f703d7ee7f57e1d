//! Opening a map by its path.

use std::path::Path;

use gridfiles_io::support::read_file;

use crate::{Error, Limits, Map};

/// Reads and parses the file at `path`. The map owns its text, so it can be returned and kept. An
/// error of I/O names the path.
pub fn open(path: impl AsRef<Path>) -> Result<Map<'static>, Error> {
    let bytes = read_file(path.as_ref(), Limits::default())?;
    Ok(Map::parse(&bytes)?.into_owned())
}
