//! RawArray: a column-major array of any type, plain or encoded.

use std::cell::RefCell;
use std::ops::Range;

use gridfiles_detect::Setting;
use gridfiles_io::ByteOrder;
use rawarray::{Blocks, Codec, Header, Writer};

use super::module::{Arrays, Module, Rank};
use super::sink::{PlainLayout, Sink};
use super::source::Source;
use crate::model::{
    Array, Content, Context, DType, Data, Description, Detail, Error, Extras, Family, Kind, Order,
    Request, Result, Visit, WriteOptions, advice, overlap,
};
use crate::transform::read_in_order;

pub(super) const MODULE: Module = Module {
    open: Some(|origin, cx| Ok(Box::new(open(origin.bytes, cx)?))),
    read_settings: &[Setting::FromCodec, Setting::Salvage],
    write_settings: &[Setting::Codec, Setting::BigEndian],
    types: Family::ALL,
    arrays: Some((Arrays::unlabelled(Rank::Any), write)),
    plain_layout: |array, options, _| plain_layout(array, options),
    ..Module::DEFAULT
};

fn open<'a>(bytes: &'a [u8], cx: &Context) -> Result<rawarray::Array<'a>> {
    let parsed = match cx.options().codec {
        Some(codec) => rawarray::Array::parse_as(bytes, codec, cx.limits()),
        None => rawarray::Array::parse_with(bytes, cx.limits()),
    };
    if !cx.options().salvage || !matches!(parsed, Err(rawarray::Error::Truncated { .. })) {
        return Ok(parsed?);
    }
    let array = rawarray::Array::salvage_with(bytes, cx.limits())?;
    let frames = |dims: &[u64]| dims.last().copied().unwrap_or(0);
    let declared = Header::read_with(bytes, cx.limits())?;
    cx.warn_of_salvage(frames(array.dims()), frames(declared.dims()), "frames");
    Ok(array)
}

impl<'a> Source<'a> for rawarray::Array<'a> {
    fn describe(&self, _: &Context) -> Result<Description> {
        let dtype = DType::from_element_type(self.element_type());
        let mut description = Description::of_array(dtype, self.dims());
        description.add_text("byte_order", self.header().byte_order());
        description.add_text("codec", self.codec());
        if dtype.is_opaque() && dtype.kind() != Kind::Record {
            description.add_text("stored_type", self.element_type());
        }
        description.add(
            "metadata_bytes",
            Detail::Count(self.metadata().len() as u64),
        );
        Ok(description)
    }

    fn validate(&self, _: &Context) -> Result {
        Ok(rawarray::Array::validate(self)?)
    }

    fn data(self: Box<Self>, _: &Request, _: &Context) -> Result<Data<'a>> {
        let dtype = DType::from_element_type(self.element_type());
        let shape = self.dims().to_vec();
        let order = Order::ColumnMajor;
        let byte_order = self.header().byte_order();
        let extras = Extras {
            metadata: self.metadata(),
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
        let content = Content::Array(array);
        Ok(Data { content, extras })
    }
}

/// Reads ranges of an array that can only be decoded forwards.
///
/// It keeps a reader at the start of each block that it has reached, so no range makes it decode
/// from the beginning again.
struct Cursor<'a> {
    element_size: u64,
    /// Each reader, after the number of decoded bytes that come before its next block.
    starts: RefCell<Vec<(u64, Blocks<'a>)>>,
}

impl<'a> Cursor<'a> {
    fn new(array: &rawarray::Array<'a>) -> Result<Self> {
        Ok(Self {
            element_size: array.element_type().size(),
            starts: RefCell::new(vec![(0, array.blocks()?)]),
        })
    }

    fn read(&self, range: Range<u64>, visit: Visit<'_>) -> Result {
        let size = self.element_size;
        let wanted = range.start * size..range.end.saturating_mul(size);
        let (mut start, mut blocks) = self.last_start_up_to(wanted.start);
        while start < wanted.end
            && let Some(block) = blocks.next_block()?
        {
            visit(overlap(block, start, &wanted))?;
            start += block.len() as u64;
            let mut starts = self.starts.borrow_mut();
            if starts.last().is_some_and(|(last, _)| *last < start) {
                starts.push((start, blocks.fork()));
            }
        }
        Ok(())
    }

    fn last_start_up_to(&self, offset: u64) -> (u64, Blocks<'a>) {
        let starts = self.starts.borrow();
        let (start, blocks) = &starts[starts.partition_point(|(start, _)| *start <= offset) - 1];
        (*start, blocks.fork())
    }
}

fn write(array: &Array<'_>, sink: &mut Sink<'_, '_>) -> Result {
    let is_big_already = std::mem::take(&mut sink.extras.has_big_endian_records);
    let header = header_of(array, sink.options, is_big_already)?;
    let mut writer = Writer::new(&mut sink.out, &header)?;
    read_in_order(array, Order::ColumnMajor, sink.cx, &mut |block| {
        Ok(writer.write_bytes(block)?)
    })?;
    writer.finish_with_metadata(std::mem::take(&mut sink.extras.metadata))?;
    Ok(())
}

fn plain_layout(array: &Array<'_>, options: &WriteOptions) -> Result<Option<PlainLayout>> {
    if options.codec.unwrap_or_default() != Codec::Plain {
        return Ok(None);
    }
    let header = header_of(array, options, false)?;
    let mut layout = PlainLayout {
        header: Vec::new(),
        order: Order::ColumnMajor,
        byte_order: header.byte_order(),
    };
    header.write_plain(&mut layout.header)?;
    Ok(Some(layout))
}

fn header_of(array: &Array<'_>, options: &WriteOptions, is_big_already: bool) -> Result<Header> {
    if options.big_endian && array.dtype.kind() == Kind::Record && !is_big_already {
        let cause = "records cannot be made big-endian, as their fields are unknown";
        return Err(Error::unsuitable(cause, advice::KEEP_BYTE_ORDER.text()));
    }
    let byte_order = if options.big_endian || is_big_already {
        ByteOrder::Big
    } else {
        ByteOrder::Little
    };
    Ok(Header::new(array.dtype.element_type(), &array.shape)
        .with_codec(options.codec.unwrap_or_default())
        .with_byte_order(byte_order))
}
