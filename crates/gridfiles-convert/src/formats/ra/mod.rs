//! RawArray: a column-major array of any type, plain or encoded.
//!
//! Plain elements are borrowed from the file, and LZ4 is decoded once. The other codecs can only be read from their
//! start, so a `cursor` remembers where reading has been.

mod cursor;
mod frames;

use gridfiles_io::ByteOrder;
use gridfiles_io::support::Watch;
use rawarray::{Codec, Header, Writer};

use self::cursor::Cursor;
use super::module::{Arrays, Module, Rank};
use super::plain::PlainLayout;
use super::sink::Sink;
use super::source::{Origin, Source};
use crate::model::{
    Array, Content, Context, DType, Data, Description, Detail, Extras, Family, Kind, Order,
    Request, Result, Setting, Unsuitable, Warning, WriteOptions,
};
use crate::transform::{read_in_order, widen};

pub(super) const MODULE: Module = Module {
    open: Some(|origin, cx| Ok(Box::new(open(origin, cx)?))),
    read_settings: &[Setting::FromCodec, Setting::Salvage],
    write_settings: &[Setting::Codec, Setting::BigEndian, Setting::Metadata],
    types: Family::ALL,
    arrays: Some((Arrays::unlabelled(Rank::Any), write)),
    plain_layout: |array, options, _| plain_layout(array, options),
    frames: Some(frames::FRAMES),
    ..Module::DEFAULT
};

/// Longer metadata is not shown in a description.
const SHOWN_METADATA_BYTES: usize = 1 << 20;

fn open<'a>(origin: Origin<'a>, cx: &Context) -> Result<rawarray::Array<'a>> {
    let bytes = origin.bytes;
    let parsed = match (cx.options().codec, origin.watch.and_then(Watch::snapshot)) {
        (None | Some(Codec::Plain), Some(snapshot)) => {
            rawarray::Array::of_snapshot(snapshot, bytes, cx.limits())
        }
        (Some(codec), _) => rawarray::Array::parse_as(bytes, codec, cx.limits()),
        (None, None) => rawarray::Array::parse_with(bytes, cx.limits()),
    };
    if !cx.options().salvage || !matches!(parsed, Err(rawarray::Error::Truncated { .. })) {
        return Ok(parsed?);
    }
    let array = rawarray::Array::salvage(bytes)?;
    let frames = |dims: &[u64]| dims.last().copied().unwrap_or(0);
    let declared = Header::read(bytes)?;
    cx.warn(Warning::Salvaged {
        whole: frames(array.dims()),
        declared: frames(declared.dims()),
        parts: "frames",
    });
    Ok(array)
}

impl<'a> Source<'a> for rawarray::Array<'a> {
    fn describe(&self, _: &Context) -> Result<Description> {
        let dtype = DType::from_element_type(self.element_type());
        let mut description = Description::of_array(dtype.widened(), self.dims());
        description.add_text("byte_order", self.header().byte_order());
        description.add_text("codec", self.codec());
        if dtype.is_opaque() && dtype.kind() != Kind::Record {
            description.add_text("stored_type", self.element_type());
        }
        description.add(
            "metadata_bytes",
            Detail::Count(self.metadata().len() as u64),
        );
        if let Some(text) = as_text(self.metadata()) {
            description.add_text("metadata", text);
        }
        Ok(description)
    }

    fn is_decoded_whole(&self) -> bool {
        self.codec() == Codec::Lz4
    }

    fn validate(&self, _: &Context) -> Result {
        Ok(rawarray::Array::validate(self)?)
    }

    fn data(self: Box<Self>, request: &Request, _: &Context) -> Result<Data<'a>> {
        let dtype = DType::from_element_type(self.element_type());
        let shape = self.dims().to_vec();
        let order = Order::ColumnMajor;
        let byte_order = self.header().byte_order();
        let extras = Extras {
            metadata: self.metadata().into(),
            has_big_endian_records: dtype.kind() == Kind::Record && byte_order == ByteOrder::Big,
            ..Extras::default()
        };
        let array = match self.codec() {
            Codec::Plain => Array::from_bytes(dtype, shape, order, self.as_bytes(), byte_order),
            // LZ4 has one block, so it is decoded once and kept.
            Codec::Lz4 => {
                Array::from_bytes(dtype, shape, order, self.to_bytes()?, ByteOrder::Little)
            }
            _ => {
                let cursor = Cursor::new(&self)?;
                Array::from_blocks(dtype, shape, order, move |range, visit| {
                    cursor.read(range, visit)
                })
            }
        };
        let content = Content::Array(if request.keeps_odd_widths {
            array
        } else {
            widen(array)
        });
        Ok(Data { content, extras })
    }
}

/// Metadata as text, if it is. A C program may have ended it with NUL.
fn as_text(metadata: &[u8]) -> Option<&str> {
    if metadata.len() > SHOWN_METADATA_BYTES {
        return None;
    }
    let text = str::from_utf8(metadata).ok()?.trim_end_matches('\0');
    let is_binary = text.contains(|c: char| c.is_control() && !c.is_whitespace());
    (!text.is_empty() && !is_binary).then_some(text)
}

fn write(array: &Array<'_>, sink: &mut Sink<'_, '_>) -> Result {
    let is_big_already = std::mem::take(&mut sink.extras.has_big_endian_records);
    let header = header_of(array.dtype, &array.shape, sink.options, is_big_already)?;
    let mut writer = Writer::new(&mut sink.out, &header)?;
    read_in_order(array, Order::ColumnMajor, sink.cx, &mut |block| {
        Ok(writer.write_bytes(block)?)
    })?;
    let own = std::mem::take(&mut sink.extras.metadata);
    writer.finish_with_metadata(sink.options.metadata.as_deref().unwrap_or(&own))?;
    Ok(())
}

fn plain_layout(array: &Array<'_>, options: &WriteOptions) -> Result<Option<PlainLayout>> {
    if options.codec.unwrap_or_default() != Codec::Plain {
        return Ok(None);
    }
    let header = header_of(array.dtype, &array.shape, options, false)?;
    let mut layout = PlainLayout {
        trailer: options.metadata.clone().unwrap_or_default(),
        byte_order: header.byte_order(),
        ..PlainLayout::new(Order::ColumnMajor)
    };
    header.write_plain(&mut layout.header)?;
    Ok(Some(layout))
}

fn header_of(
    dtype: DType,
    shape: &[u64],
    options: &WriteOptions,
    is_big_already: bool,
) -> Result<Header> {
    if options.big_endian && dtype.kind() == Kind::Record && !is_big_already {
        return Err(Unsuitable::BigEndianRecords.into());
    }
    let byte_order = if options.big_endian || is_big_already {
        ByteOrder::Big
    } else {
        ByteOrder::Little
    };
    Ok(Header::new(dtype.element_type(), shape)
        .with_codec(options.codec.unwrap_or_default())
        .with_byte_order(byte_order))
}
