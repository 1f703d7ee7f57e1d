//! `MatrixFile`, which keeps a file's bytes together with the view of them.

use std::fmt;
use std::path::Path;

use gridfiles_io::support::read_file;
use self_cell::self_cell;

use crate::{Document, Error, FileBytes, Limits, Matrix};

/// Reads and parses the file at `path`. An error of I/O names the path.
pub fn open(path: impl AsRef<Path>) -> Result<MatrixFile, Error> {
    let limits = Limits::default();
    MatrixFile::new(read_file(path.as_ref(), limits)?, limits)
}

self_cell!(
    struct Parsed {
        owner: FileBytes,
        #[covariant]
        dependent: Document,
    }
);

/// An opened file, from [`open`]. It owns its bytes, so it can be returned and kept.
pub struct MatrixFile(Parsed);

impl MatrixFile {
    /// Parses `bytes`, which may be mapped.
    pub fn new(bytes: FileBytes, limits: Limits) -> Result<Self, Error> {
        Parsed::try_new(bytes, |bytes| Document::parse_with(bytes, limits)).map(Self)
    }

    /// The view of the file.
    pub fn document(&self) -> &Document<'_> {
        self.0.borrow_dependent()
    }

    /// The file's one matrix. Fails if it has several.
    pub fn matrix(&self) -> Result<&Matrix<'_>, Error> {
        match self.document().matrices() {
            [matrix] => Ok(matrix),
            several => Err(Error::SeveralMatrices {
                count: several.len(),
            }),
        }
    }
}

impl fmt::Debug for MatrixFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("MatrixFile").field(self.document()).finish()
    }
}
