//! `RawArray`, the owned array of the 0.1.4 API.
//!
//! It works with the raw header, because that API allows type codes of the caller's own and keeps
//! the dimensions exactly as they are stored.

use std::fmt;
use std::io;
use std::path::Path;

use bytemuck::Pod;
use gridfiles_io::support::{FileValues, saturating_product};

use crate::header::RawHeader;
use crate::{
    Array, AtomicFile, ByteOrder, ElementKind, ElementType, Error, Header, Limits, RawArrayType,
    Writer,
};

/// An array that owns its elements, with the API of `rawarray` 0.1.4.
///
/// Whatever the file's byte order and codec, the elements are held decoded, and are written
/// plain and little-endian. [`Array`] borrows instead, and [`Writer`](crate::Writer) encodes.
#[derive(Clone, PartialEq)]
pub struct RawArray<T: RawArrayType> {
    /// The declared number of elements. Empty `dims` leave open whether that is 0 or 1.
    len: u64,
    dims: Vec<u64>,
    data: Vec<T>,
    metadata: Vec<u8>,
}

impl<T: RawArrayType> RawArray<T> {
    /// An array with no dimensions and no elements.
    pub fn new() -> RawArray<T> {
        Self::with_dims(Vec::new(), Vec::new())
    }

    fn with_dims(dims: Vec<u64>, data: Vec<T>) -> Self {
        Self {
            len: data.len() as u64,
            dims,
            data,
            metadata: Vec::new(),
        }
    }

    /// An array of the same dimensions that holds `data`. Writing it fails if the lengths differ.
    pub fn clone_with_data(&self, data: Vec<T>) -> RawArray<T> {
        Self {
            len: self.len,
            dims: self.dims.clone(),
            data,
            metadata: self.metadata.clone(),
        }
    }

    /// The flags that [`write`](Self::write) stores, which are none.
    pub fn flags(&self) -> u64 {
        0
    }

    /// The element type code.
    pub fn eltype(&self) -> u64 {
        T::ra_type_code()
    }

    /// The bytes in an element.
    pub fn elbyte(&self) -> u64 {
        size_of::<T>() as u64
    }

    /// The bytes in all elements.
    pub fn size(&self) -> u64 {
        self.len * self.elbyte()
    }

    /// The number of dimensions.
    pub fn ndims(&self) -> u64 {
        self.dims.len() as u64
    }

    /// A copy of the dimensions.
    pub fn dims(&self) -> Vec<u64> {
        self.dims_as_ref().clone()
    }

    /// A copy of the elements.
    pub fn data(&self) -> Vec<T> {
        self.data_as_ref().clone()
    }

    /// The dimensions, the fastest-varying first.
    pub fn dims_as_ref(&self) -> &Vec<u64> {
        &self.dims
    }

    /// The elements, in column-major order.
    pub fn data_as_ref(&self) -> &Vec<T> {
        &self.data
    }

    /// Changes the dimensions, and keeps the elements.
    ///
    /// # Panics
    ///
    /// If the new dimensions hold a different number of elements.
    pub fn reshape(&mut self, new_dims: Vec<u64>) {
        let len = saturating_product(&new_dims);
        assert_eq!(
            len, self.len,
            "cannot reshape {:?} to {new_dims:?}",
            self.dims
        );
        self.dims = new_dims;
    }

    /// A code that the format does not define is the caller's own, and so is treated as a record.
    fn element_type() -> Result<ElementType, Error> {
        let size = size_of::<T>() as u64;
        let kind = ElementKind::from_code(T::ra_type_code(), size).unwrap_or(ElementKind::Record);
        ElementType::new(kind, size)
            .ok_or_else(|| io::Error::other("the format cannot hold elements of this size").into())
    }
}

impl<T: RawArrayType + Pod> RawArray<T> {
    /// Reads a file of any dialect. A file of 8 MiB or more is read on several threads.
    pub fn read<P: AsRef<Path>>(path: P) -> io::Result<RawArray<T>> {
        let element_type = Self::element_type()?;
        let file = FileValues::<T>::read(path.as_ref(), Some(crate::measure_frames))?;
        let mut raw = RawHeader::read(file.bytes(), Limits::default())?;
        if raw.eltype == T::ra_type_code() {
            raw.eltype = element_type.kind().code();
        }
        let array = Array::from_raw(&raw, file.bytes(), None, Limits::default())?;
        let header = array.header();
        header
            .element_type()
            .require(element_type, header.byte_order())?;
        let metadata = array.metadata().to_vec();
        let data = match array.locate_in(&file) {
            Some((range, swap_unit)) => file.into_values(range, swap_unit),
            None => array.decode(header.len(), ByteOrder::NATIVE)?,
        };
        Ok(Self {
            metadata,
            ..Self::with_dims(raw.dims, data)
        })
    }

    /// Writes the array to `path`. An old file stays whole until the new one is.
    pub fn write<P: AsRef<Path>>(&self, path: P) -> io::Result<()> {
        let element_type = Self::element_type()?;
        // A big-endian machine cannot write records, because their fields cannot be swapped.
        element_type.require(element_type, ByteOrder::Little)?;
        let raw = RawHeader {
            flags: self.flags(),
            eltype: self.eltype(),
            elbyte: self.elbyte(),
            size: self.size(),
            dims: self.dims(),
        };
        let header = Header::new(element_type, &[self.len]);
        let mut writer = Writer::with_raw_header(AtomicFile::create(path)?, &header, &raw)?;
        writer.append(bytemuck::cast_slice(&self.data), ByteOrder::NATIVE)?;
        writer.finish_with_metadata(&self.metadata)?.commit()
    }
}

impl<T: RawArrayType> Default for RawArray<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: RawArrayType> From<Vec<T>> for RawArray<T> {
    fn from(data: Vec<T>) -> Self {
        Self::with_dims(vec![data.len() as u64], data)
    }
}

impl<T: RawArrayType> From<RawArray<T>> for Vec<T> {
    fn from(array: RawArray<T>) -> Self {
        array.data
    }
}

#[cfg(feature = "ndarray")]
impl<T: RawArrayType> RawArray<T> {
    /// The array in its own shape, without a copy: the way back from `RawArray::from`. Fails if it
    /// was given the wrong number of elements. Needs the feature `ndarray`.
    pub fn into_ndarray(mut self) -> Result<ndarray::ArrayD<T>, Error> {
        if self.dims.is_empty() && self.len == 0 {
            self.dims.push(0);
        }
        let shape = crate::with_ndarray::column_major(&self.dims)?;
        let found = vec![self.data.len() as u64];
        let mismatch = Error::ShapeMismatch {
            expected: self.dims,
            found,
        };
        if self.data.len() as u64 != self.len {
            return Err(mismatch);
        }
        ndarray::ArrayD::from_shape_vec(shape, self.data).map_err(|_| mismatch)
    }
}

/// Keeps the shape, and each element at its index. So [`data`](RawArray::data) is column-major,
/// where 0.1.4 gives the elements of a row-major array row by row.
#[cfg(feature = "ndarray")]
impl<T: RawArrayType> From<ndarray::ArrayD<T>> for RawArray<T> {
    fn from(array: ndarray::ArrayD<T>) -> Self {
        let dims = crate::with_ndarray::dims_of(array.shape());
        let column_major = array.t().iter().copied().collect();
        Self::with_dims(dims, column_major)
    }
}

/// The elements in column-major order.
#[cfg(feature = "ndarray")]
impl<T: RawArrayType> From<RawArray<T>> for ndarray::Array1<T> {
    fn from(array: RawArray<T>) -> Self {
        Self::from_vec(array.data)
    }
}

impl<T: RawArrayType> RawArray<T> {
    fn sizes(&self) -> [(&'static str, u64); 4] {
        [
            ("eltype", self.eltype()),
            ("elbyte", self.elbyte()),
            ("size", self.size()),
            ("ndims", self.ndims()),
        ]
    }
}

// Both texts are as 0.1.4 prints them.
impl<T: RawArrayType> fmt::Display for RawArray<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("flags: LittleEndian \n")?;
        for (name, value) in self.sizes() {
            writeln!(f, "{name}: {value}")?;
        }
        write!(f, "dims: {:?}\ndata: {:?}", self.dims, self.data)
    }
}

impl<T: RawArrayType> fmt::Debug for RawArray<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("RawArray");
        fields.field("flags", &self.flags());
        for (name, value) in self.sizes() {
            fields.field(name, &value);
        }
        fields.field("dims", &self.dims).field("data", &self.data);
        if !self.metadata.is_empty() {
            fields.field("metadata", &self.metadata);
        }
        fields.finish()
    }
}
