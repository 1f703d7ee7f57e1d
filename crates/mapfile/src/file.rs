//! Opening a map by its path.

use std::path::Path;

use gridfiles_io::support::read_file;

use crate::{Error, Limits, Map};

/// Reads and parses the file at `path`. The map owns its text, so it can be returned and kept.
///
/// ```
/// # let directory = tempfile::tempdir()?;
/// # let path = directory.path().join("commute.map");
/// std::fs::write(&path, "NV\n2\n1\nhome\nwork\ntram home work 25\n")?;
///
/// let map = mapfile::open(&path)?;
/// assert_eq!(map.edges().len(), 1);
/// # Ok::<(), mapfile::Error>(())
/// ```
///
/// # Errors
///
/// Fails with [`Error::File`] if the file cannot be read, or is not valid.
pub fn open(path: impl AsRef<Path>) -> Result<Map<'static>, Error> {
    open_with(path, Limits::default())
}

/// Like [`open`], under other limits.
pub fn open_with(path: impl AsRef<Path>, limits: Limits) -> Result<Map<'static>, Error> {
    let path = path.as_ref();
    Error::in_file(path, || {
        let bytes = read_file(path, 0, limits)?;
        Ok(Map::parse_with(&bytes, limits)?.into_owned())
    })
}
