//! Opening a map by its path.

use std::path::Path;

use gridfiles_io::support::read_file;

use crate::{Error, FileBytes, FileError, Limits, Map};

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
/// Fails with [`Error::Io`] if the file cannot be read. That error names the path. Any other error
/// says what is wrong with the file; [`open_with`] adds the path to those too.
pub fn open(path: impl AsRef<Path>) -> Result<Map<'static>, Error> {
    let bytes = read_file(path.as_ref(), Limits::default())?;
    Ok(Map::parse(&bytes)?.into_owned())
}

/// Like [`open`], under other limits.
///
/// # Errors
///
/// As for [`open`], but every error has the path.
pub fn open_with(path: impl AsRef<Path>, limits: Limits) -> Result<Map<'static>, FileError<Error>> {
    let path = path.as_ref();
    FileError::catch(path, || {
        let bytes = FileBytes::read_with(path, limits)?;
        Ok(Map::parse_with(&bytes, limits)?.into_owned())
    })
}
