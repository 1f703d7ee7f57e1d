//! The header, in three forms.
//!
//! `Fixed` is the layout on disk. `RawHeader` adds the dimensions and holds the numbers unchecked,
//! as the 0.1.4 API needs them. `Header` is what they mean, once `RawHeader::interpret` has checked
//! them against each other.

use std::io::{Read, Write};
use std::mem::offset_of;

use gridfiles_io::support::{read_up_to, saturating_product};
use zerocopy::little_endian::U64;
use zerocopy::{FromBytes, FromZeros, Immutable, IntoBytes};

use crate::codec::bits;
use crate::{ByteOrder, Codec, Element, ElementKind, ElementType, Error, Limits};

const SIGNATURE: [u8; 8] = *b"rawarray";
const FLAG_BIG_ENDIAN: u64 = 1;
const FLAG_ENCODED: u64 = 2;
const FLAG_BITS: u64 = 4;

/// Whether `bytes` start like a RawArray file.
pub fn has_signature(bytes: &[u8]) -> bool {
    bytes.starts_with(&SIGNATURE)
}

/// The header as it is on disk, up to the dimensions.
#[derive(FromBytes, IntoBytes, Immutable)]
#[repr(C)]
struct Fixed {
    signature: [u8; 8],
    flags: U64,
    eltype: U64,
    elbyte: U64,
    size: U64,
    ndims: U64,
}

/// The header's numbers, not yet checked against each other.
pub(crate) struct RawHeader {
    pub(crate) flags: u64,
    pub(crate) eltype: u64,
    pub(crate) elbyte: u64,
    pub(crate) size: u64,
    pub(crate) dims: Vec<u64>,
}

impl RawHeader {
    pub(crate) fn read(mut reader: impl Read, limits: Limits) -> Result<Self, Error> {
        let mut fixed = Fixed::new_zeroed();
        let mut found = read_up_to(&mut reader, fixed.as_mut_bytes())? as u64;
        let start = &fixed.signature[..SIGNATURE.len().min(found as usize)];
        if start.is_empty() {
            return Err(Error::Empty);
        }
        if !SIGNATURE.starts_with(start) {
            return Err(Error::Signature {
                found: start.to_vec(),
            });
        }
        if found < header_len(0) {
            return Err(Error::Truncated {
                part: "header",
                needed: header_len(0),
                found,
            });
        }
        let ndims = fixed.ndims.get();
        limits.check_dims(ndims)?;
        let mut dims = Vec::new();
        for _ in 0..ndims {
            let mut dim = [0; 8];
            found += read_up_to(&mut reader, &mut dim)? as u64;
            dims.push(u64::from_le_bytes(dim));
            if found < header_len(dims.len() as u64) {
                return Err(Error::Truncated {
                    part: "header",
                    needed: header_len(ndims),
                    found,
                });
            }
        }
        Ok(Self {
            flags: fixed.flags.get(),
            eltype: fixed.eltype.get(),
            elbyte: fixed.elbyte.get(),
            size: fixed.size.get(),
            dims,
        })
    }

    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        let fixed = Fixed {
            signature: SIGNATURE,
            flags: self.flags.into(),
            eltype: self.eltype.into(),
            elbyte: self.elbyte.into(),
            size: self.size.into(),
            ndims: (self.dims.len() as u64).into(),
        };
        let mut bytes = fixed.as_bytes().to_vec();
        for dim in &self.dims {
            bytes.extend(dim.to_le_bytes());
        }
        bytes
    }

    pub(crate) fn data_offset(&self) -> u64 {
        header_len(self.dims.len() as u64)
    }

    /// Checks the fields against each other, and finds the codec if the header alone decides it.
    pub(crate) fn interpret(&self) -> Result<Header, Error> {
        let unknown = self.flags & !(FLAG_BIG_ENDIAN | FLAG_ENCODED | FLAG_BITS);
        if unknown != 0 {
            return Err(Error::UnknownFlags { flags: unknown });
        }
        let is_set = |flag| self.flags & flag != 0;
        let element_type = if is_set(FLAG_BITS) {
            self.bits_type()?
        } else {
            self.element_type()?
        };
        // Without dimensions, Python means a scalar and Rust an empty array.
        let dims = if self.dims.is_empty() && self.size == 0 {
            &[0][..]
        } else {
            &self.dims
        };
        let byte_order = if is_set(FLAG_BIG_ENDIAN) {
            ByteOrder::Big
        } else {
            ByteOrder::Little
        };
        let header = Header::new(element_type, dims).with_byte_order(byte_order);
        let decoded_size = header.decoded_size()?;
        let (codec, expected) = match (is_set(FLAG_BITS), is_set(FLAG_ENCODED)) {
            (true, _) => (Some(Codec::Bits), bits::stored_size(header.len())),
            (false, true) if self.size != decoded_size => (Some(Codec::Lz4), self.size),
            // Julia stores the decoded size, but an LZ4 block can have that size by chance.
            (false, true) => (None, self.size),
            (false, false) => (Some(Codec::Plain), decoded_size),
        };
        if self.size != expected {
            return Err(Error::SizeMismatch {
                expected,
                found: self.size,
            });
        }
        Ok(Header { codec, ..header })
    }

    fn element_type(&self) -> Result<ElementType, Error> {
        let kind = ElementKind::from_code(self.eltype, self.elbyte)
            .ok_or_else(|| self.bad_eltype("0 to 5"))?;
        ElementType::new(kind, self.elbyte)
            .ok_or_else(|| self.bad_elbyte("1 or more, and even for complex numbers"))
    }

    fn bits_type(&self) -> Result<ElementType, Error> {
        if self.flags & FLAG_BIG_ENDIAN != 0 {
            return Err(Error::Field {
                field: "flag word",
                offset: offset_of!(Fixed, flags) as u64,
                found: self.flags,
                expected: "packed bits (4) without big-endian (1)",
            });
        }
        if self.eltype != ElementKind::Bool.code() {
            return Err(self.bad_eltype("5 for packed bits"));
        }
        if self.elbyte != bits::WORD_BYTES {
            return Err(self.bad_elbyte("8 for packed bits"));
        }
        Ok(ElementType::of::<bool>())
    }

    fn bad_eltype(&self, expected: &'static str) -> Error {
        Error::Field {
            field: "element type",
            offset: offset_of!(Fixed, eltype) as u64,
            found: self.eltype,
            expected,
        }
    }

    fn bad_elbyte(&self, expected: &'static str) -> Error {
        Error::Field {
            field: "element size",
            offset: offset_of!(Fixed, elbyte) as u64,
            found: self.elbyte,
            expected,
        }
    }
}

fn header_len(ndims: u64) -> u64 {
    ndims
        .saturating_mul(8)
        .saturating_add(size_of::<Fixed>() as u64)
}

/// What an array is and how it is stored.
///
/// ```
/// use rawarray::{Codec, Header};
///
/// let header = Header::of::<f32>(&[256, 256, 64]).with_codec(Codec::Lz4);
/// assert_eq!(header.len(), 4_194_304);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Header {
    element_type: ElementType,
    dims: Vec<u64>,
    byte_order: ByteOrder,
    codec: Option<Codec>,
}

impl Header {
    /// Plain little-endian data. The first dimension varies fastest; empty `dims` make a scalar.
    pub fn new(element_type: ElementType, dims: &[u64]) -> Self {
        Self {
            element_type,
            dims: dims.to_vec(),
            byte_order: ByteOrder::Little,
            codec: Some(Codec::Plain),
        }
    }

    /// Like [`new`](Self::new), for elements of the Rust type `T`.
    pub fn of<T: Element>(dims: &[u64]) -> Self {
        Self::new(ElementType::of::<T>(), dims)
    }

    /// Reads a header, and not a byte more.
    pub fn read(reader: impl Read) -> Result<Self, Error> {
        RawHeader::read(reader, Limits::default())?.interpret()
    }

    /// Sets the byte order of the data. LEB128 and packed bits have none, and ignore it.
    pub fn with_byte_order(self, byte_order: ByteOrder) -> Self {
        Self { byte_order, ..self }
    }

    /// Sets how the data is encoded.
    pub fn with_codec(self, codec: Codec) -> Self {
        Self {
            codec: Some(codec),
            ..self
        }
    }

    /// The type of the elements.
    pub fn element_type(&self) -> ElementType {
        self.element_type
    }

    /// The dimensions, the fastest-varying first.
    pub fn dims(&self) -> &[u64] {
        &self.dims
    }

    /// The number of elements.
    pub fn len(&self) -> u64 {
        saturating_product(&self.dims)
    }

    /// Whether a dimension is 0.
    pub fn is_empty(&self) -> bool {
        self.dims.contains(&0)
    }

    /// The byte order of the data.
    pub fn byte_order(&self) -> ByteOrder {
        self.byte_order
    }

    /// How the data is encoded. `None` if the header was read alone and only the data can tell,
    /// since writers disagree on what the "encoded" flag means.
    pub fn codec(&self) -> Option<Codec> {
        self.codec
    }

    pub(crate) fn decoded_size(&self) -> Result<u64, Error> {
        let size = self.len().saturating_mul(self.element_type.size());
        if size == u64::MAX {
            return Err(Error::TooLarge {
                dims: self.dims.clone(),
            });
        }
        Ok(size)
    }

    /// The bytes in a frame, which is one index of the last dimension. A scalar has no frames.
    pub(crate) fn frame_size(&self) -> Result<u64, Error> {
        if self.dims.is_empty() {
            return Err(Error::Rank {
                expected: 1,
                found: 0,
            });
        }
        self.with_frames(1).decoded_size()
    }

    /// The same header, with another last dimension.
    pub(crate) fn with_frames(&self, count: u64) -> Self {
        let mut header = self.clone();
        if let Some(last) = header.dims.last_mut() {
            *last = count;
        }
        header
    }

    /// The header of the frames that are whole in `data_len` bytes of truncated plain data.
    pub(crate) fn of_whole_frames(&self, data_len: u64) -> Option<Self> {
        let is_truncated =
            self.codec == Some(Codec::Plain) && data_len < self.decoded_size().ok()?;
        let frame_size = self.frame_size().ok().filter(|_| is_truncated)?;
        Some(self.with_frames(data_len / frame_size))
    }

    /// The index of the element at `index` when all are laid out in column-major order.
    pub(crate) fn linear_index(&self, index: &[u64]) -> Result<u64, Error> {
        let axes = || index.iter().zip(&self.dims);
        if index.len() != self.dims.len() || axes().any(|(index, dim)| index >= dim) {
            return Err(Error::OutOfBounds {
                index: index.to_vec(),
                dims: self.dims.clone(),
            });
        }
        let mut linear = 0;
        for (index, dim) in axes().rev() {
            linear = linear * dim + index;
        }
        Ok(linear)
    }

    /// Writes the header of a plain file, whatever this one's codec, for a caller that puts the
    /// elements in their places itself.
    pub fn write_plain(&self, mut out: impl Write) -> Result<(), Error> {
        let raw = self.to_raw(Codec::Plain, self.decoded_size()?);
        Ok(out.write_all(&raw.to_bytes())?)
    }

    /// The header to write before `size` bytes of data in `codec`.
    pub(crate) fn to_raw(&self, codec: Codec, size: u64) -> RawHeader {
        let order = if self.byte_order == ByteOrder::Big {
            FLAG_BIG_ENDIAN
        } else {
            0
        };
        let (flags, elbyte) = match codec {
            Codec::Plain => (order, self.element_type.size()),
            Codec::Lz4 => (order | FLAG_ENCODED, self.element_type.size()),
            Codec::Leb128 => (FLAG_ENCODED, self.element_type.size()),
            Codec::Bits => (FLAG_ENCODED | FLAG_BITS, bits::WORD_BYTES),
        };
        RawHeader {
            flags,
            eltype: self.element_type.kind().code(),
            elbyte,
            size,
            dims: self.dims.clone(),
        }
    }
}
