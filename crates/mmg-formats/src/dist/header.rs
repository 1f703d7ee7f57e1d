//! The 16-byte header of an `.mm-dist` file, and the arithmetic of indices into its triangle.

use std::io::{Read, Write};
use std::mem::offset_of;

use zerocopy::little_endian::U64;
use zerocopy::{FromBytes, Immutable, IntoBytes};

use crate::{Element, ElementType, Error, prefix};

const SIGNATURE: &[u8; 6] = b"MMDIST";
pub(super) const HEADER_LEN: usize = size_of::<Stored>();

/// Whether `bytes` start like an `.mm-dist` file.
pub fn has_signature(bytes: &[u8]) -> bool {
    bytes.starts_with(SIGNATURE)
}

/// The header as it is on disk.
#[derive(FromBytes, IntoBytes, Immutable)]
#[repr(C)]
struct Stored {
    signature: [u8; 6],
    version: u8,
    value_type: u8,
    size: U64,
}

/// What an `.mm-dist` file holds.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Header {
    element_type: ElementType,
    size: u64,
}

impl Header {
    /// The distances between `size` points.
    pub fn new(element_type: ElementType, size: u64) -> Self {
        Self { element_type, size }
    }

    /// Like [`new`](Self::new), for values of the Rust type `T`.
    pub fn of<T: Element>(size: u64) -> Self {
        Self::new(ElementType::of::<T>(), size)
    }

    /// Reads a header, and not a byte more.
    pub fn read(reader: impl Read) -> Result<Self, Error> {
        let stored: Stored = prefix::read_header(reader, ".mm-dist", SIGNATURE)?;
        let element_type = ElementType::from_code(
            stored.value_type,
            "value type",
            offset_of!(Stored, value_type),
        )?;
        let header = Self::new(element_type, stored.size.get());
        header.check()?;
        Ok(header)
    }

    /// The type of the values.
    pub fn element_type(&self) -> ElementType {
        self.element_type
    }

    /// The number of points: the rows, and the columns, of the square.
    pub fn size(&self) -> u64 {
        self.size
    }

    /// How many stored values come before those of `row`, which may be one past the last.
    #[inline]
    pub(super) fn row_start(&self, row: u64) -> u64 {
        row * self.size - row * (row + 1) / 2
    }

    pub(super) fn condensed_len(&self) -> u64 {
        self.row_start(self.size)
    }

    /// The bytes that the first `rows` rows take.
    pub(super) fn data_len(&self, rows: u64) -> u64 {
        self.row_start(rows) * self.element_type.size()
    }

    /// How many rows are whole in `data_len` bytes.
    pub(super) fn whole_rows(&self, data_len: u64) -> u64 {
        if self.data_len(self.size) <= data_len {
            return self.size;
        }
        let mut whole = 0;
        let mut too_many = self.size;
        while too_many - whole > 1 {
            let middle = whole.midpoint(too_many);
            if self.data_len(middle) <= data_len {
                whole = middle;
            } else {
                too_many = middle;
            }
        }
        whole
    }

    /// Once the square's bytes fit 64 bits, no index into the triangle can overflow.
    pub(super) fn check(&self) -> Result<(), Error> {
        let bytes = self
            .size
            .checked_mul(self.size)
            .and_then(|cells| cells.checked_mul(self.element_type.size()));
        if bytes.is_none() {
            return Err(Error::TooLarge {
                dims: vec![self.size; 2],
            });
        }
        Ok(())
    }

    /// Writes the header alone, for a caller that puts the values in their places itself.
    pub fn write(&self, mut out: impl Write) -> Result<(), Error> {
        self.check()?;
        Ok(out.write_all(&self.to_bytes())?)
    }

    fn to_bytes(&self) -> [u8; HEADER_LEN] {
        let value_type = self.element_type as u8;
        zerocopy::transmute!(Stored {
            signature: *SIGNATURE,
            version: prefix::VERSION,
            value_type,
            size: self.size.into()
        })
    }
}
