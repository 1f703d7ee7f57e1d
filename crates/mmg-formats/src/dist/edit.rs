//! Editing distances in place. The header never changes, so neither do the type and the shape.

use std::fmt;

use super::header::HEADER_LEN;
use super::{Dist, Header};
use crate::{Element, Error, element};

/// An `.mm-dist` file, borrowed for editing in place.
///
/// ```
/// use mmg_formats::{FileBytesMut, dist};
/// # let directory = tempfile::tempdir()?;
/// # let path = directory.path().join("genomes.mm-dist");
///
/// dist::save(&path, &dist::Header::of::<f32>(3), &[1f32; 3])?;
/// // SAFETY: nothing else uses the file.
/// let mut bytes = unsafe { FileBytesMut::map(&path)? };
/// dist::DistMut::parse(&mut bytes)?.set(2, 0, 0.25f32)?;
/// bytes.flush()?;
/// # drop(bytes);
///
/// assert_eq!(dist::open(&path)?.dist().get::<f32>(0, 2)?, 0.25);
/// # Ok::<(), mmg_formats::Error>(())
/// ```
pub struct DistMut<'a> {
    header: Header,
    data: &'a mut [u8],
}

impl<'a> DistMut<'a> {
    /// Reads the header and checks the length.
    ///
    /// # Errors
    ///
    /// As for [`Dist::parse`].
    pub fn parse(bytes: &'a mut [u8]) -> Result<Self, Error> {
        let header = Dist::parse(bytes)?.header().clone();
        Ok(Self {
            header,
            data: &mut bytes[HEADER_LEN..],
        })
    }

    /// The header.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// The distance between two points.
    pub fn get<T: Element>(&self, row: u64, column: u64) -> Result<T, Error> {
        let index = self.index::<T>(row, column)?;
        let read = |index: u64| element::read(&self.data[index as usize * size_of::<T>()..]);
        Ok(index.map(read).unwrap_or_default())
    }

    /// Replaces the distance between two points, in both directions.
    ///
    /// # Errors
    ///
    /// Fails if `T` is not the file's type, if there is no such point, or if the distance from a point
    /// to itself would not be zero.
    pub fn set<T: Element>(&mut self, row: u64, column: u64, value: T) -> Result<(), Error> {
        match self.index::<T>(row, column)? {
            Some(index) => element::set(self.data, index, value),
            None if value == T::default() => {}
            None => {
                let found = format!("{value:?}");
                return Err(Error::Diagonal { row, found });
            }
        }
        Ok(())
    }

    /// All stored values as a slice, if they are aligned and in this machine's byte order.
    pub fn as_mut_slice<T: Element>(&mut self) -> Result<Option<&mut [T]>, Error> {
        self.header.element_type().require::<T>()?;
        Ok(element::as_mut_slice(self.data))
    }

    /// Where a distance is stored. One on the diagonal is not.
    fn index<T: Element>(&self, row: u64, column: u64) -> Result<Option<u64>, Error> {
        self.header.element_type().require::<T>()?;
        let low = row.min(column);
        let high = row.max(column);
        if high >= self.header.size() {
            return Err(Error::OutOfBounds {
                index: vec![row, column],
                dims: vec![self.header.size(); 2],
            });
        }
        Ok((low < high).then(|| self.header.row_start(low) + (high - low - 1)))
    }
}

impl fmt::Debug for DistMut<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DistMut")
            .field("header", &self.header)
            .finish_non_exhaustive()
    }
}
