//! `ReprFile`, which keeps a file's bytes together with the view of them.

use std::fmt;
use std::path::Path;

use gridfiles_io::support::with_path;
use self_cell::self_cell;

use super::header::HEADER_LEN;
use crate::{Error, FileBytes, FileError, Limits, Repr};

/// Reads and parses the file at `path`. It is placed in memory so that the values of a dense file are
/// aligned, and can be borrowed as a slice.
///
/// ```
/// # let directory = tempfile::tempdir()?;
/// # let path = directory.path().join("counts.mm-repr");
/// use mmg_formats::repr;
///
/// repr::save(&path, &repr::Header::of::<f32>([1, 1, 2]), &[0.5f32, 1.5])?;
///
/// let file = repr::open(&path)?;
/// let values = file.repr().values::<f32>()?;
/// # #[cfg(target_endian = "little")]
/// assert_eq!(values.as_slice(), Some(&[0.5, 1.5][..]));
/// # Ok::<(), mmg_formats::Error>(())
/// ```
///
/// # Errors
///
/// Fails with [`Error::Io`] if the file cannot be read. That error names the path. Any other error
/// says what is wrong with the file; [`open_with`] adds the path to those too.
pub fn open(path: impl AsRef<Path>) -> Result<ReprFile, Error> {
    let limits = Limits::default();
    let path = path.as_ref();
    let bytes = FileBytes::read_aligned_at(path, HEADER_LEN, limits);
    ReprFile::new(bytes.map_err(|cause| with_path(cause, path))?, limits)
}

/// Like [`open`], under other limits.
///
/// # Errors
///
/// As for [`open`], but every error has the path.
pub fn open_with(path: impl AsRef<Path>, limits: Limits) -> Result<ReprFile, FileError<Error>> {
    let path = path.as_ref();
    FileError::catch(path, || {
        ReprFile::new(
            FileBytes::read_aligned_at(path, HEADER_LEN, limits)?,
            limits,
        )
    })
}

self_cell!(
    struct Parsed {
        owner: FileBytes,
        #[covariant]
        dependent: Repr,
    }
);

/// An opened file, from [`open`]. It owns its bytes, so it can be returned and kept.
pub struct ReprFile(Parsed);

impl ReprFile {
    /// Parses `bytes`, which may be mapped.
    pub fn new(bytes: FileBytes, limits: Limits) -> Result<Self, Error> {
        Parsed::try_new(bytes, |bytes| Repr::parse_with(bytes, limits)).map(Self)
    }

    /// The view of the file.
    pub fn repr(&self) -> &Repr<'_> {
        self.0.borrow_dependent()
    }
}

impl fmt::Debug for ReprFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ReprFile").field(self.repr()).finish()
    }
}
