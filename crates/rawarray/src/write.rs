//! Writing an array as a stream.
//!
//! The header holds the size of the data. For most codecs that follows from the dimensions, so the
//! header goes out first and the elements follow as they come. An LZ4 block's size is known only
//! after compression, so its elements are gathered and everything is written at the end.

use std::fmt;
use std::io::{self, Write};
use std::path::Path;

use gridfiles_io::support::{Output, swap_bytes};

use crate::codec::{bits, leb128, lz4};
use crate::header::RawHeader;
use crate::{AtomicFile, ByteOrder, Codec, Element, ElementType, Error, Header};

/// Writes `values`, in column-major order, to `path`. An old file stays whole until the new one is.
///
/// # Errors
///
/// Fails if the values do not match the header in number or in type, or if the file cannot be
/// written. [`open`](crate::open) has an example.
pub fn save<T: Element>(
    path: impl AsRef<Path>,
    header: &Header,
    values: &[T],
) -> Result<(), Error> {
    save_with_metadata(path, header, values, &[])
}

/// Like [`save`], with `metadata` after the data.
pub fn save_with_metadata<T: Element>(
    path: impl AsRef<Path>,
    header: &Header,
    values: &[T],
    metadata: &[u8],
) -> Result<(), Error> {
    let path = path.as_ref();
    Error::in_file(path, || {
        let mut writer = Writer::new(AtomicFile::create(path)?, header)?;
        writer.write(values)?;
        Ok(writer.finish_with_metadata(metadata)?.commit()?)
    })
}

/// Streams an array to any [`Write`], in column-major order.
///
/// It buffers its output. Memory is constant, except for LZ4, which holds the whole array.
///
/// ```
/// use rawarray::{Array, Codec, Header, Writer};
///
/// let header = Header::of::<u32>(&[2, 2]).with_codec(Codec::Leb128);
/// let mut writer = Writer::new(Vec::new(), &header)?;
/// writer.write(&[1u32, 2])?;
/// writer.write(&[3u32, 4])?;
/// let bytes = writer.finish_with_metadata(b"TE=30ms")?;
///
/// assert_eq!(Array::parse(&bytes)?.metadata(), b"TE=30ms");
/// # Ok::<(), rawarray::Error>(())
/// ```
#[must_use = "the file is incomplete until `finish`"]
pub struct Writer<W> {
    out: Output<W>,
    header: Header,
    encoder: Encoder,
    pub(crate) written: u64,
}

enum Encoder {
    Plain,
    Lz4(Vec<u8>),
    Leb128,
    Bits(bits::Encoder),
}

impl<W: Write> Writer<W> {
    /// Starts a file. An array that the codec cannot hold is refused before anything is written.
    ///
    /// # Errors
    ///
    /// Fails if the format has no file with this header, or if writing fails.
    pub fn new(out: W, header: &Header) -> Result<Self, Error> {
        let codec = header.codec().unwrap_or_default();
        let element_type = header.element_type();
        if !codec.supports(element_type) {
            return Err(Error::CodecType {
                codec,
                element_type,
            });
        }
        let size = header.decoded_size()?;
        let (encoder, stored_size) = match codec {
            Codec::Plain => (Encoder::Plain, Some(size)),
            Codec::Lz4 if size > lz4::MAX_DECODED_SIZE => {
                return Err(Error::TooLargeForLz4 { bytes: size });
            }
            Codec::Lz4 => (Encoder::Lz4(Vec::new()), None),
            Codec::Leb128 => (Encoder::Leb128, Some(size)),
            Codec::Bits => {
                let encoder = Encoder::Bits(bits::Encoder::default());
                (encoder, Some(bits::stored_size(header.len())))
            }
        };
        let mut out = Output::new(out);
        if let Some(size) = stored_size {
            out.write_all(&header.to_raw(codec, size).to_bytes())?;
        }
        Ok(Self {
            out,
            header: header.clone(),
            encoder,
            written: 0,
        })
    }

    /// Starts a plain file with `raw`, which may have a type code of the caller's own. `header` has
    /// the same element size and number of elements.
    pub(crate) fn with_raw_header(out: W, header: &Header, raw: &RawHeader) -> Result<Self, Error> {
        let mut out = Output::new(out);
        out.write_all(&raw.to_bytes())?;
        Ok(Self {
            out,
            header: header.clone(),
            encoder: Encoder::Plain,
            written: 0,
        })
    }

    /// The header that is being written.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// Appends elements.
    pub fn write<T: Element>(&mut self, values: &[T]) -> Result<(), Error> {
        self.header
            .element_type()
            .require(ElementType::of::<T>(), self.header.byte_order())?;
        self.append(bytemuck::cast_slice(values), ByteOrder::NATIVE)
    }

    /// Appends whole elements as little-endian bytes, the form that
    /// [`Array::to_bytes`](crate::Array::to_bytes) gives. Records are written as they are.
    pub fn write_bytes(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let element_type = self.header.element_type();
        if !(bytes.len() as u64).is_multiple_of(element_type.size()) {
            return Err(Error::PartialElement {
                bytes: bytes.len() as u64,
                element_type,
            });
        }
        self.append(bytes, ByteOrder::Little)
    }

    /// Encodes whole elements, whose bytes are in `order`.
    pub(crate) fn append(&mut self, bytes: &[u8], order: ByteOrder) -> Result<(), Error> {
        let element_type = self.header.element_type();
        let count = bytes.len() as u64 / element_type.size();
        if count > self.header.len() - self.written {
            return Err(Error::Surplus {
                expected: self.header.len(),
            });
        }
        if count == 0 {
            return Ok(());
        }
        let unit = element_type.swap_unit(order, self.header.byte_order());
        match &mut self.encoder {
            Encoder::Plain => self.out.write_swapped(bytes, unit)?,
            Encoder::Lz4(data) => {
                let start = data.len();
                let remaining = self.header.decoded_size()? as usize - start;
                data.try_reserve_exact(remaining).map_err(io::Error::from)?;
                data.extend_from_slice(bytes);
                swap_bytes(&mut data[start..], unit);
            }
            Encoder::Leb128 => leb128::encode(bytes, order, element_type, &mut self.out)?,
            Encoder::Bits(encoder) => encoder.write(bytes, &mut self.out)?,
        }
        self.written += count;
        Ok(())
    }

    /// Ends the file and gives the output back. Fails if values are missing.
    pub fn finish(self) -> Result<W, Error> {
        self.finish_with_metadata(&[])
    }

    /// Like [`finish`](Self::finish), with `metadata` after the data.
    pub fn finish_with_metadata(mut self, metadata: &[u8]) -> Result<W, Error> {
        if self.written < self.header.len() {
            return Err(Error::Missing {
                expected: self.header.len(),
                found: self.written,
            });
        }
        match &mut self.encoder {
            Encoder::Plain | Encoder::Leb128 => {}
            Encoder::Bits(encoder) => encoder.end_word(&mut self.out)?,
            Encoder::Lz4(data) => {
                let block = lz4::encode(data)?;
                // A block as long as the data would look like Julia's use of the same flag.
                let (codec, stored) = if block.len() == data.len() {
                    (Codec::Plain, &*data)
                } else {
                    (Codec::Lz4, &block)
                };
                let raw = self.header.to_raw(codec, stored.len() as u64);
                self.out.write_all(&raw.to_bytes())?;
                self.out.write_all(stored)?;
            }
        }
        self.out.write_all(metadata)?;
        Ok(self.out.finish()?)
    }
}

impl<W> fmt::Debug for Writer<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer")
            .field("header", &self.header)
            .field("written", &self.written)
            .finish_non_exhaustive()
    }
}
