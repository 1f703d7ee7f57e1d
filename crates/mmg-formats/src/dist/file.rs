//! `DistFile`, which keeps a file's bytes together with the view of them.

use std::fmt;
use std::path::Path;

use gridfiles_io::support::read_file;
use self_cell::self_cell;

use crate::{Dist, Error, FileBytes, Limits};

/// Reads and parses the file at `path`.
///
/// ```
/// # let directory = tempfile::tempdir()?;
/// # let path = directory.path().join("genomes.mm-dist");
/// use mmg_formats::dist;
///
/// dist::save(&path, &dist::Header::of::<u8>(3), &[4u8, 5, 6])?;
///
/// assert_eq!(dist::open(&path)?.dist().get::<u8>(2, 1)?, 6);
/// # Ok::<(), mmg_formats::Error>(())
/// ```
///
/// # Errors
///
/// Fails with [`Error::File`] if the file cannot be read, or is not valid.
pub fn open(path: impl AsRef<Path>) -> Result<DistFile, Error> {
    open_with(path, Limits::default())
}

/// Like [`open`], under other limits.
pub fn open_with(path: impl AsRef<Path>, limits: Limits) -> Result<DistFile, Error> {
    let path = path.as_ref();
    Error::in_file(path, || DistFile::new(read_file(path, 0, limits)?, limits))
}

self_cell!(
    struct Parsed {
        owner: FileBytes,
        #[covariant]
        dependent: Dist,
    }
);

/// An opened file, from [`open`]. It owns its bytes, so it can be returned and kept.
pub struct DistFile(Parsed);

impl DistFile {
    /// Parses `bytes`, which may be mapped.
    pub fn new(bytes: FileBytes, limits: Limits) -> Result<Self, Error> {
        Parsed::try_new(bytes, |bytes| Dist::parse_with(bytes, limits)).map(Self)
    }

    /// The view of the file.
    pub fn dist(&self) -> &Dist<'_> {
        self.0.borrow_dependent()
    }
}

impl fmt::Debug for DistFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("DistFile").field(self.dist()).finish()
    }
}
