//! `MatrixFile`, which keeps a file's bytes together with the view of them.

use std::fmt;
use std::path::Path;

use gridfiles_io::support::read_file;
use self_cell::self_cell;

use crate::{Document, Error, FileBytes, Limits, Matrix};

/// Reads and parses the file at `path`.
///
/// ```
/// # let directory = tempfile::tempdir()?;
/// # let path = directory.path().join("heights.mtrx");
/// iff_mtrx::save(&path, &iff_mtrx::Header::of::<i16>(&[2]), &[7i16, -9])?;
///
/// let file = iff_mtrx::open(&path)?;
/// assert_eq!(file.matrix()?.to_vec::<i16>()?, [7, -9]);
/// # Ok::<(), iff_mtrx::Error>(())
/// ```
///
/// # Errors
///
/// Fails with [`Error::File`] if the file cannot be read, or is not valid.
pub fn open(path: impl AsRef<Path>) -> Result<MatrixFile, Error> {
    open_with(path, Limits::default())
}

/// Like [`open`], under other limits.
pub fn open_with(path: impl AsRef<Path>, limits: Limits) -> Result<MatrixFile, Error> {
    let path = path.as_ref();
    Error::in_file(path, || {
        MatrixFile::new(read_file(path, 0, limits)?, limits)
    })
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
