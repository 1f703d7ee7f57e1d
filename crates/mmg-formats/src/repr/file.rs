//! `ReprFile`, which keeps a file's bytes together with the view of them.

use std::fmt;
use std::fs::File;
use std::path::Path;

use gridfiles_io::support::read_growing;
use self_cell::self_cell;

use super::header::HEADER_LEN;
use crate::{Error, FileBytes, Limits, Repr};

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
/// Fails with [`Error::File`] if the file cannot be read, or is not valid.
pub fn open(path: impl AsRef<Path>) -> Result<ReprFile, Error> {
    open_with(path, Limits::default())
}

/// Like [`open`], under other limits.
pub fn open_with(path: impl AsRef<Path>, limits: Limits) -> Result<ReprFile, Error> {
    let path = path.as_ref();
    Error::in_file(path, || {
        let bytes = read_growing(
            &File::open(path)?,
            HEADER_LEN,
            limits,
            Some(super::measure_frames),
        )?;
        ReprFile::new(bytes, limits)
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
