//! `ArrayFile`, which keeps a file's bytes together with the view of them.

use std::fmt;
use std::fs::File;
use std::path::Path;

use gridfiles_io::support::read_growing;
use self_cell::self_cell;

use crate::{Array, Error, FileBytes, Limits, measure_frames};

/// Reads and parses the file at `path`. If a [`FrameWriter`](crate::FrameWriter) is appending to it, the
/// result has the frames so far.
///
/// ```
/// # let directory = tempfile::tempdir()?;
/// # let path = directory.path().join("image.ra");
/// rawarray::save(&path, &rawarray::Header::of::<u8>(&[2]), &[7u8, 9])?;
///
/// let file = rawarray::open(&path)?;
/// assert_eq!(file.array().to_vec::<u8>()?, [7, 9]);
/// # Ok::<(), rawarray::Error>(())
/// ```
///
/// # Errors
///
/// Fails with [`Error::File`] if the file cannot be read, or is not valid.
pub fn open(path: impl AsRef<Path>) -> Result<ArrayFile, Error> {
    open_with(path, Limits::default())
}

/// Like [`open`], under other limits.
pub fn open_with(path: impl AsRef<Path>, limits: Limits) -> Result<ArrayFile, Error> {
    let path = path.as_ref();
    Error::in_file(path, || {
        let bytes = read_growing(&File::open(path)?, 0, limits, Some(measure_frames))?;
        ArrayFile::new(bytes, limits)
    })
}

self_cell!(
    struct Parsed {
        owner: FileBytes,
        #[covariant]
        dependent: Array,
    }
);

/// An opened file, from [`open`]. It owns its bytes, so it can be returned and kept.
pub struct ArrayFile(Parsed);

impl ArrayFile {
    /// Parses `bytes`, which may be mapped.
    pub fn new(bytes: FileBytes, limits: Limits) -> Result<Self, Error> {
        Parsed::try_new(bytes, |bytes| Array::parse_with(bytes, limits)).map(Self)
    }

    /// The view of the file.
    pub fn array(&self) -> &Array<'_> {
        self.0.borrow_dependent()
    }
}

impl fmt::Debug for ArrayFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ArrayFile").field(self.array()).finish()
    }
}
