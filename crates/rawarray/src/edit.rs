//! Editing plain data in place. The header never changes, so neither do the type and the shape.

use std::fmt;

use bytemuck::Pod;
use gridfiles_io::support::swap_bytes;

use crate::{Array, ByteOrder, Element, ElementType, Error, Header, Limits};

/// A plain RawArray file, borrowed for editing in place.
///
/// ```
/// use rawarray::{ArrayMut, FileBytesMut, Header};
/// # let directory = tempfile::tempdir()?;
/// # let path = directory.path().join("image.ra");
///
/// rawarray::save(&path, &Header::of::<u16>(&[2, 2]), &[0u16; 4])?;
/// // SAFETY: nothing else uses the file.
/// let mut bytes = unsafe { FileBytesMut::map(&path)? };
/// ArrayMut::parse(&mut bytes)?.set(&[1, 0], 7u16)?;
/// bytes.flush()?;
/// # Ok::<(), rawarray::Error>(())
/// ```
pub struct ArrayMut<'a> {
    header: Header,
    data: &'a mut [u8],
}

impl<'a> ArrayMut<'a> {
    /// Reads the header and checks the length. Encoded data is refused.
    pub fn parse(bytes: &'a mut [u8]) -> Result<Self, Error> {
        Self::parse_with(bytes, Limits::default())
    }

    /// Like [`parse`](Self::parse), under other limits.
    pub fn parse_with(bytes: &'a mut [u8], limits: Limits) -> Result<Self, Error> {
        let array = Array::parse_with(bytes, limits)?;
        let header = array.header().clone();
        let start = array.data_offset as usize;
        let len = array.plain()?.len();
        Ok(Self {
            header,
            data: &mut bytes[start..][..len],
        })
    }

    /// The header.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// The element at `index`, which has an entry for each dimension.
    pub fn get<T: Element>(&self, index: &[u64]) -> Result<T, Error> {
        let start = self.offset::<T>(index)?;
        let element_type = self.header.element_type();
        let values = element_type.view(&self.data[start..], self.header.byte_order());
        let stored = values
            .get(0)
            .expect("parsing held the dims against the data");
        Ok(T::from_stored(stored))
    }

    /// Replaces the element at `index`, at any alignment and in either byte order.
    pub fn set<T: Element>(&mut self, index: &[u64], value: T) -> Result<(), Error> {
        let start = self.offset::<T>(index)?;
        let unit = self.swap_unit();
        let slot = &mut self.data[start..][..size_of::<T>()];
        slot.copy_from_slice(bytemuck::bytes_of(&value));
        swap_bytes(slot, unit);
        Ok(())
    }

    /// The elements as a native slice, if they are aligned and in this machine's byte order.
    pub fn as_mut_slice<T: Element + Pod>(&mut self) -> Result<Option<&mut [T]>, Error> {
        self.require::<T>()?;
        if self.swap_unit() != 1 {
            return Ok(None);
        }
        Ok(bytemuck::try_cast_slice_mut(self.data).ok())
    }

    /// How many bytes to reverse at a time, between this machine's order and the file's.
    fn swap_unit(&self) -> usize {
        let element_type = self.header.element_type();
        element_type.swap_unit(ByteOrder::NATIVE, self.header.byte_order())
    }

    fn offset<T: Element>(&self, index: &[u64]) -> Result<usize, Error> {
        self.require::<T>()?;
        Ok(self.header.linear_index(index)? as usize * size_of::<T>())
    }

    fn require<T: Element>(&self) -> Result<(), Error> {
        self.header
            .element_type()
            .require(ElementType::of::<T>(), self.header.byte_order())
    }
}

impl fmt::Debug for ArrayMut<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ArrayMut")
            .field("header", &self.header)
            .finish_non_exhaustive()
    }
}
