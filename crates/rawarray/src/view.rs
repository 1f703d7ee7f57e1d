//! Reading an array from borrowed bytes.
//!
//! Parsing splits the file into header, data and metadata, and determines the codec. Plain data is
//! then read in place; encoded data is decoded on request, within the limits.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use bytemuck::Pod;
use gridfiles_io::support::{FileValues, metadata_in, swap_bytes, zeroed_vec};

use crate::codec::{bits, leb128, lz4};
use crate::header::RawHeader;
use crate::{ByteOrder, Codec, Element, ElementType, Error, Header, Limits, Snapshot, Values};

/// A RawArray file, borrowed.
#[derive(Clone)]
pub struct Array<'a> {
    header: Header,
    pub(crate) data: &'a [u8],
    pub(crate) data_offset: u64,
    metadata: &'a [u8],
    limits: Limits,
}

impl<'a> Array<'a> {
    /// Reads the header and checks the length.
    ///
    /// Plain data is not touched. LEB128 data is scanned once, since only that finds its end.
    /// Where the header leaves the codec open, the data is read for as long as it looks like LZ4.
    ///
    /// ```
    /// # let mut writer = rawarray::Writer::new(Vec::new(), &rawarray::Header::of::<u16>(&[2, 2]))?;
    /// # writer.write(&[1u16, 2, 3, 4])?;
    /// # let bytes = writer.finish()?;
    /// let array = rawarray::Array::parse(&bytes)?;
    /// assert_eq!(array.dims(), [2, 2]);
    /// assert_eq!(array.values::<u16>()?.iter().sum::<u16>(), 10);
    /// # Ok::<(), rawarray::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if `bytes` are not a file of this format, are truncated, or are past the default
    /// [`Limits`].
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        Self::parse_with(bytes, Limits::default())
    }

    /// Like [`parse`](Self::parse), under other limits.
    pub fn parse_with(bytes: &'a [u8], limits: Limits) -> Result<Self, Error> {
        Self::from_raw(&RawHeader::read(bytes, limits)?, bytes, None, limits)
    }

    /// Like [`parse_with`](Self::parse_with), for a file that gave [`Error::AmbiguousCodec`].
    pub fn parse_as(bytes: &'a [u8], codec: Codec, limits: Limits) -> Result<Self, Error> {
        Self::from_raw(&RawHeader::read(bytes, limits)?, bytes, Some(codec), limits)
    }

    /// The array in a mapped file that may be growing, as it was at the time of `snapshot`. That is taken
    /// with [`measure_frames`](crate::measure_frames), before the file is mapped.
    pub fn of_snapshot(
        snapshot: &'a Snapshot,
        bytes: &'a [u8],
        limits: Limits,
    ) -> Result<Self, Error> {
        let raw = RawHeader::read(snapshot.header(), limits)?;
        let frames = &bytes[..snapshot.end().min(bytes.len() as u64) as usize];
        Ok(Self {
            metadata: snapshot.metadata(),
            ..Self::from_raw(&raw, frames, None, limits)?
        })
    }

    /// Like [`parse`](Self::parse), but a plain file that is truncated gives its whole frames. A frame
    /// is one index of the last dimension. Such a file has no metadata.
    ///
    /// ```
    /// # let mut writer = rawarray::Writer::new(Vec::new(), &rawarray::Header::of::<u8>(&[2, 3]))?;
    /// # writer.write(&[1u8, 2, 3, 4, 5, 6])?;
    /// # let bytes = writer.finish()?;
    /// let array = rawarray::Array::salvage(&bytes[..bytes.len() - 1])?;
    /// assert_eq!(array.dims(), [2, 2]);
    /// # Ok::<(), rawarray::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`parse`](Self::parse). A truncated header, and truncated encoded data, are still errors.
    pub fn salvage(bytes: &'a [u8]) -> Result<Self, Error> {
        let limits = Limits::default();
        let raw = RawHeader::read(bytes, limits)?;
        let data_offset = raw.data_offset();
        let data = &bytes[data_offset as usize..];
        let Some(header) = raw.interpret()?.of_whole_frames(data.len() as u64) else {
            return Self::from_raw(&raw, bytes, None, limits);
        };
        Ok(Self {
            data: &data[..header.decoded_size()? as usize],
            header,
            data_offset,
            metadata: &[],
            limits,
        })
    }

    /// Where plain data is in `file`, which this was parsed from, and the unit in which it must be
    /// swapped. The file's own memory can then become the values.
    pub(crate) fn locate_in<T: Pod>(&self, file: &FileValues<T>) -> Option<(Range<usize>, usize)> {
        let is_plain = self.codec() == Codec::Plain;
        is_plain.then(|| (file.range_of(self.data), self.swap_unit(ByteOrder::NATIVE)))
    }

    /// Splits `bytes`, whose header is `raw`. `named` is the codec that the caller asks for.
    pub(crate) fn from_raw(
        raw: &RawHeader,
        bytes: &'a [u8],
        named: Option<Codec>,
        limits: Limits,
    ) -> Result<Self, Error> {
        let header = raw.interpret()?;
        let read_as =
            |codec| Self::with_codec(header.clone().with_codec(codec), raw, bytes, limits);
        let julia = Codec::of_julia(header.element_type());
        match (header.codec(), named) {
            (Some(stored), Some(named)) if stored != named => {
                Err(Error::CodecMismatch { stored, named })
            }
            (None, Some(named)) if named != julia && named != Codec::Lz4 => {
                Err(Error::CodecMismatch {
                    stored: julia,
                    named,
                })
            }
            (Some(codec), _) | (None, Some(codec)) => read_as(codec),
            (None, None) if raw.size > lz4::MAX_DECODED_SIZE => read_as(julia),
            (None, None) => Self::choose(read_as(Codec::Lz4), read_as(julia)),
        }
    }

    fn with_codec(
        header: Header,
        raw: &RawHeader,
        bytes: &'a [u8],
        limits: Limits,
    ) -> Result<Self, Error> {
        let data_offset = raw.data_offset();
        let rest = bytes.get(data_offset as usize..).unwrap_or_default();
        let found = rest.len() as u64;
        let truncated = |needed| Error::Truncated {
            part: "data",
            needed,
            found,
        };
        let len = match header.codec() {
            Some(Codec::Leb128) => leb128::stored_len(rest, header.len())
                .map_err(|missing| truncated(found.saturating_add(missing)))?,
            _ if raw.size > found => return Err(truncated(raw.size)),
            _ => raw.size as usize,
        };
        let (data, mut metadata) = rest.split_at(len);
        if header.codec() == Some(Codec::Plain) {
            metadata = metadata_in(metadata, data_offset + len as u64);
        }
        if header.codec() == Some(Codec::Lz4) {
            lz4::check_decoded_size(data, data_offset, header.decoded_size()?)?;
        }
        Ok(Self {
            header,
            data,
            data_offset,
            metadata,
            limits,
        })
    }

    /// Chooses between the two meanings of the "encoded" flag, by which of them decodes.
    fn choose(lz4: Result<Self, Error>, julia: Result<Self, Error>) -> Result<Self, Error> {
        let is_exact = |lz4: &Self| lz4::measure(lz4.data) == Some(lz4.data.len() as u64);
        let Some(lz4) = lz4.ok().filter(is_exact) else {
            return julia;
        };
        let Ok(julia) = julia else { return Ok(lz4) };
        match julia.to_bytes() {
            Err(Error::Damaged { .. }) => Ok(lz4),
            Ok(other) if other != lz4.to_bytes()? => Err(Error::AmbiguousCodec {
                other: julia.codec(),
            }),
            Ok(_) => Ok(lz4),
            Err(error) => Err(error),
        }
    }

    /// The header, from which a [`Writer`](crate::Writer) writes an array like this one.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// The type of the elements.
    pub fn element_type(&self) -> ElementType {
        self.header.element_type()
    }

    /// The dimensions, the fastest-varying first.
    pub fn dims(&self) -> &[u64] {
        self.header.dims()
    }

    /// How the data is encoded.
    pub fn codec(&self) -> Codec {
        self.header.codec().unwrap_or_default()
    }

    /// The bytes after the data, which the format leaves to the user.
    pub fn metadata(&self) -> &'a [u8] {
        self.metadata
    }

    /// The data as it is stored, in the file's byte order and codec.
    pub fn as_bytes(&self) -> &'a [u8] {
        self.data
    }

    /// Borrows the elements of plain data, in column-major order.
    ///
    /// # Errors
    ///
    /// Fails with [`Error::TypeMismatch`] if `T` is not the file's type, and with [`Error::Encoded`] if
    /// the data is not plain.
    pub fn values<T: Element + Pod>(&self) -> Result<Values<'a, T>, Error> {
        self.require::<T>()?;
        let data = self.plain()?;
        Ok(self.element_type().view(data, self.header.byte_order()))
    }

    /// The element of plain data at `index`, which has an entry for each dimension.
    pub fn get<T: Element>(&self, index: &[u64]) -> Result<T, Error> {
        self.require::<T>()?;
        let data = self.plain()?;
        let values = self.element_type().view(data, self.header.byte_order());
        let linear = self.header.linear_index(index)?;
        let stored = values
            .get(linear as usize)
            .expect("parsing held the dims against the data");
        Ok(T::from_stored(stored))
    }

    /// Borrows what lies at `index` of the last dimension of plain data: one slice of a volume.
    pub fn slab(&self, index: u64) -> Result<Self, Error> {
        let data = self.plain()?;
        let (count, dims) = match self.dims().split_last() {
            Some((&count, dims)) if index < count => (count, dims),
            _ => {
                return Err(Error::OutOfBounds {
                    index: vec![index],
                    dims: self.dims().to_vec(),
                });
            }
        };
        let len = data.len() as u64 / count;
        let start = index * len;
        let header = Header::new(self.element_type(), dims);
        Ok(Self {
            header: header.with_byte_order(self.header.byte_order()),
            data: &data[start as usize..][..len as usize],
            data_offset: self.data_offset + start,
            metadata: &[],
            limits: self.limits,
        })
    }

    /// The elements in column-major order: borrowed if they are plain, aligned and in this
    /// machine's byte order, and otherwise decoded.
    pub fn to_cow<T: Element + Pod>(&self) -> Result<Cow<'a, [T]>, Error> {
        match self.values().ok().and_then(|values| values.as_slice()) {
            Some(slice) => Ok(Cow::Borrowed(slice)),
            None => self.to_vec().map(Cow::Owned),
        }
    }

    /// Copies or decodes the elements, in column-major order.
    ///
    /// # Errors
    ///
    /// Fails if `T` is not the file's type, if encoded data is damaged, or if it expands past the limits.
    pub fn to_vec<T: Element>(&self) -> Result<Vec<T>, Error> {
        self.require::<T>()?;
        let stored = self.decode(self.header.len(), ByteOrder::NATIVE)?;
        Ok(T::from_stored_vec(stored))
    }

    /// The elements as little-endian bytes, which works for a width that has no Rust type.
    /// Records are left in the order that they have.
    pub fn to_bytes(&self) -> Result<Cow<'a, [u8]>, Error> {
        if self.codec() == Codec::Plain && self.swap_unit(ByteOrder::Little) == 1 {
            return Ok(Cow::Borrowed(self.data));
        }
        let size = self.header.decoded_size()?;
        let bytes = self.decode(size, ByteOrder::Little)?;
        Ok(Cow::Owned(bytes))
    }

    /// Checks what [`parse`](Self::parse) leaves unread: that encoded data decodes.
    pub fn validate(&self) -> Result<(), Error> {
        if matches!(self.codec(), Codec::Lz4 | Codec::Leb128) {
            let mut blocks = self.blocks()?;
            while blocks.next_block()?.is_some() {}
        }
        Ok(())
    }

    /// Fails if the data may not decode to `size` bytes. LZ4 cannot expand without bound, so by
    /// default all that it can hold is admitted.
    pub(crate) fn check_decoded(&self, size: u64) -> Result<(), Error> {
        let len = self.data.len();
        let mut limits = self.limits;
        if self.codec() == Codec::Lz4 {
            limits = limits.with_default_max_bytes(lz4::max_decoded_size(len), len);
        }
        Ok(limits.check_bytes("the decoded array", size, len)?)
    }

    /// Decodes everything into `len` values of `T`, which must take the decoded size.
    pub(crate) fn decode<T: Pod>(&self, len: u64, order: ByteOrder) -> Result<Vec<T>, Error> {
        if self.codec() != Codec::Plain {
            self.check_decoded(self.header.decoded_size()?)?;
        }
        let mut values = zeroed_vec(len)?;
        let out = bytemuck::cast_slice_mut(&mut values);
        match self.codec() {
            Codec::Plain => out.copy_from_slice(self.data),
            Codec::Lz4 => lz4::decode(self.data, self.data_offset, out)?,
            Codec::Leb128 => {
                leb128::decode(self.data, self.data_offset, self.element_type(), out)?;
            }
            Codec::Bits => bits::decode(self.data, out),
        }
        swap_bytes(out, self.swap_unit(order));
        Ok(values)
    }

    /// How many bytes to reverse at a time, to put decoded data in the order `to`.
    pub(crate) fn swap_unit(&self, to: ByteOrder) -> usize {
        let decoded = match self.codec() {
            Codec::Plain | Codec::Lz4 => self.header.byte_order(),
            Codec::Leb128 | Codec::Bits => ByteOrder::Little,
        };
        self.element_type().swap_unit(decoded, to)
    }

    /// The data, or an error if it is encoded.
    pub(crate) fn plain(&self) -> Result<&'a [u8], Error> {
        match self.codec() {
            Codec::Plain => Ok(self.data),
            codec => Err(Error::Encoded { codec }),
        }
    }

    pub(crate) fn require<T: Element>(&self) -> Result<(), Error> {
        self.element_type()
            .require(ElementType::of::<T>(), self.header.byte_order())
    }
}

impl fmt::Debug for Array<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Array")
            .field("header", &self.header)
            .finish_non_exhaustive()
    }
}
