//! Editing dense matrices in place. The header never changes, so neither do the type and the shape.

use std::fmt;

use super::header::HEADER_LEN;
use super::{Header, Repr};
use crate::{Element, Error, element};

/// A dense `.mm-repr` file, borrowed for editing in place.
///
/// ```
/// use mmg_formats::{FileBytesMut, repr};
/// # let directory = tempfile::tempdir()?;
/// # let path = directory.path().join("counts.mm-repr");
///
/// repr::save(&path, &repr::Header::of::<f32>([2, 1, 2]), &[0f32; 4])?;
/// // SAFETY: nothing else uses the file.
/// let mut bytes = unsafe { FileBytesMut::map(&path)? };
/// repr::ReprMut::parse(&mut bytes)?.set(1, 0, 1, 2.5f32)?;
/// bytes.flush()?;
/// # drop(bytes);
///
/// assert_eq!(repr::open(&path)?.repr().to_vec::<f32>()?, [0.0, 0.0, 0.0, 2.5]);
/// # Ok::<(), mmg_formats::Error>(())
/// ```
pub struct ReprMut<'a> {
    header: Header,
    data: &'a mut [u8],
}

impl<'a> ReprMut<'a> {
    /// Reads the header and checks the length.
    ///
    /// # Errors
    ///
    /// As for [`Repr::parse`], and with [`Error::Sparse`] for a sparse file.
    pub fn parse(bytes: &'a mut [u8]) -> Result<Self, Error> {
        let header = Repr::parse(bytes)?.header().clone();
        if header.key_type().is_some() {
            return Err(Error::Sparse);
        }
        // A file whose appender was killed has more after its values, which it needs to open.
        let len = header.count() * header.cells() * header.element_type().size();
        let data = &mut bytes[HEADER_LEN..][..len as usize];
        Ok(Self { header, data })
    }

    /// The header.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// The value in one cell of a matrix.
    pub fn get<T: Element>(&self, matrix: u64, row: u64, column: u64) -> Result<T, Error> {
        let index = self.index::<T>(matrix, row, column)?;
        Ok(element::read(&self.data[index as usize * size_of::<T>()..]))
    }

    /// Replaces the value in one cell of a matrix.
    ///
    /// # Errors
    ///
    /// Fails if `T` is not the file's type, or if there is no such cell.
    pub fn set<T: Element>(
        &mut self,
        matrix: u64,
        row: u64,
        column: u64,
        value: T,
    ) -> Result<(), Error> {
        let index = self.index::<T>(matrix, row, column)?;
        element::set(self.data, index, value);
        Ok(())
    }

    /// All stored values as a slice, if they are aligned and in this machine's byte order. In a mapped
    /// file, only `u8` and `u16` are aligned.
    pub fn as_mut_slice<T: Element>(&mut self) -> Result<Option<&mut [T]>, Error> {
        self.header.element_type().require::<T>()?;
        Ok(element::as_mut_slice(self.data))
    }

    fn index<T: Element>(&self, matrix: u64, row: u64, column: u64) -> Result<u64, Error> {
        self.header.element_type().require::<T>()?;
        match self.header.key(row, column) {
            Ok(key) if matrix < self.header.count() => Ok(matrix * self.header.cells() + key),
            _ => Err(Error::OutOfBounds {
                index: vec![matrix, row, column],
                dims: self.header.dims().to_vec(),
            }),
        }
    }
}

impl fmt::Debug for ReprMut<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ReprMut")
            .field("header", &self.header)
            .finish_non_exhaustive()
    }
}
