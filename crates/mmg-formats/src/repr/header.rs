//! The 34-byte header of an `.mm-repr` file, and the sizes and keys that follow from it.

use std::io::{Read, Write};
use std::mem::offset_of;

use gridfiles_io::support::saturating_product;
use zerocopy::little_endian::U64;
use zerocopy::{FromBytes, Immutable, IntoBytes};

use crate::{Element, ElementType, Error, prefix};

const SIGNATURE: &[u8; 6] = b"MMREPR";
/// What the reference writers put in a dense file, where it means nothing.
const DENSE_KEY_TYPE: ElementType = ElementType::U64;
pub(super) const HEADER_LEN: usize = size_of::<Stored>();
/// The bytes in an entry of a sparse file's size table.
pub(super) const SIZE_LEN: usize = size_of::<u64>();

/// Whether `bytes` start like an `.mm-repr` file.
pub fn has_signature(bytes: &[u8]) -> bool {
    bytes.starts_with(SIGNATURE)
}

/// The header as it is on disk.
#[derive(FromBytes, IntoBytes, Immutable)]
#[repr(C)]
struct Stored {
    signature: [u8; 6],
    version: u8,
    is_sparse: u8,
    key_type: u8,
    value_type: u8,
    count: U64,
    rows: U64,
    columns: U64,
}

/// What an `.mm-repr` file holds and how it is stored.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Header {
    element_type: ElementType,
    key_type: Option<ElementType>,
    dims: [u64; 3],
}

impl Header {
    /// Dense matrices; `dims` are their count, rows and columns.
    pub fn new(element_type: ElementType, dims: [u64; 3]) -> Self {
        Self {
            element_type,
            key_type: None,
            dims,
        }
    }

    /// Like [`new`](Self::new), for values of the Rust type `T`.
    pub fn of<T: Element>(dims: [u64; 3]) -> Self {
        Self::new(ElementType::of::<T>(), dims)
    }

    /// Reads a header, and not a byte more.
    pub fn read(reader: impl Read) -> Result<Self, Error> {
        let stored: Stored = prefix::read_header(reader, ".mm-repr", SIGNATURE)?;
        let key_type = match stored.is_sparse {
            0 => None,
            1 => {
                let offset = offset_of!(Stored, key_type);
                Some(ElementType::from_code(stored.key_type, "key type", offset)?)
            }
            other => {
                let offset = offset_of!(Stored, is_sparse) as u64;
                return Err(Error::Field {
                    field: "sparse flag",
                    offset,
                    found: other.into(),
                    expected: "0 or 1",
                });
            }
        };
        let element_type = ElementType::from_code(
            stored.value_type,
            "value type",
            offset_of!(Stored, value_type),
        )?;
        let header = Self {
            element_type,
            key_type,
            dims: [stored.count, stored.rows, stored.columns].map(U64::get),
        };
        header.check()?;
        Ok(header)
    }

    /// Makes the file sparse, with the smallest integer keys that reach every cell.
    pub fn sparse(self) -> Self {
        let narrow = [ElementType::U8, ElementType::U16, ElementType::U32];
        let key_type = narrow
            .into_iter()
            .find(|key_type| self.cells() <= 1 << (key_type.size() * 8));
        self.with_key_type(Some(key_type.unwrap_or(ElementType::U64)))
    }

    /// Makes the file sparse with keys of this type, or dense.
    pub fn with_key_type(self, key_type: Option<ElementType>) -> Self {
        Self { key_type, ..self }
    }

    /// The type of the values.
    pub fn element_type(&self) -> ElementType {
        self.element_type
    }

    /// The type of the keys, if the file is sparse.
    pub fn key_type(&self) -> Option<ElementType> {
        self.key_type
    }

    /// The count of matrices, and the rows and columns of each.
    pub fn dims(&self) -> [u64; 3] {
        self.dims
    }

    pub(crate) fn count(&self) -> u64 {
        self.dims[0]
    }

    pub(super) fn with_count(self, count: u64) -> Self {
        Self {
            dims: [count, self.dims[1], self.dims[2]],
            ..self
        }
    }

    /// The cells in one matrix.
    pub(super) fn cells(&self) -> u64 {
        saturating_product(&self.dims[1..])
    }

    /// The bytes that a cell of a dense file, or an entry of a sparse one, takes.
    pub(super) fn entry_len(&self) -> u64 {
        self.element_type.size() + self.key_type.map_or(0, ElementType::size)
    }

    /// How many matrices are whole in a dense file of `file_len` bytes, and where the last of them ends.
    pub(super) fn whole_dense_matrices(&self, file_len: u64) -> (u64, u64) {
        let matrix_len = self.cells().saturating_mul(self.entry_len());
        let whole = match file_len
            .saturating_sub(HEADER_LEN as u64)
            .checked_div(matrix_len)
        {
            Some(present) => present.min(self.count()),
            // Matrices without cells take no bytes, so they are all there.
            None => self.count(),
        };
        (whole, HEADER_LEN as u64 + whole * matrix_len)
    }

    /// The key of a cell, which is also its index in a dense matrix.
    pub(super) fn key(&self, row: u64, column: u64) -> Result<u64, Error> {
        let [_, rows, columns] = self.dims;
        if row >= rows || column >= columns {
            return Err(Error::OutOfBounds {
                index: vec![row, column],
                dims: vec![rows, columns],
            });
        }
        Ok(row * columns + column)
    }

    /// Fails if the cells of one matrix cannot be counted in 64 bits.
    pub(super) fn check(&self) -> Result<(), Error> {
        if self.cells() == u64::MAX {
            return Err(Error::TooLarge {
                dims: self.dims.to_vec(),
            });
        }
        Ok(())
    }

    /// Writes the header alone, for a caller that puts the values in their places itself.
    pub fn write(&self, mut out: impl Write) -> Result<(), Error> {
        self.check()?;
        Ok(out.write_all(&self.to_bytes())?)
    }

    pub(super) fn to_bytes(&self) -> [u8; HEADER_LEN] {
        let [count, rows, columns] = self.dims.map(U64::new);
        zerocopy::transmute!(Stored {
            signature: *SIGNATURE,
            version: prefix::VERSION,
            is_sparse: self.key_type.is_some().into(),
            key_type: self.key_type.unwrap_or(DENSE_KEY_TYPE) as u8,
            value_type: self.element_type as u8,
            count,
            rows,
            columns,
        })
    }
}
