//! `DistFile`, which keeps a file's bytes together with the view of them.

use std::fmt;
use std::path::Path;

use gridfiles_io::support::read_file;
use self_cell::self_cell;

use crate::{Dist, Error, FileBytes, Limits};

/// Reads and parses the file at `path`. An error of I/O names the path.
pub fn open(path: impl AsRef<Path>) -> Result<DistFile, Error> {
    let limits = Limits::default();
    DistFile::new(read_file(path.as_ref(), limits)?, limits)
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
