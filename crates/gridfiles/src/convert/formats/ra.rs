use std::cell::OnceCell;
use std::io::Write;

use rawarray::{Codec, ElementKind, Header, Writer};

use super::Source;
use crate::ByteOrder;
use crate::convert::array::{Array, Clip, Order};
use crate::convert::context::Context;
use crate::convert::data::{Content, Data, Extras};
use crate::convert::look::Description;
use crate::convert::{Contents, DType, Detail, Error, Result};

pub(super) struct RawArray<'a> {
    array: rawarray::Array<'a>,
    /// LZ4's one block, decoded.
    decoded: OnceCell<Vec<u8>>,
}

pub(super) fn open<'a>(bytes: &'a [u8], cx: &Context<'_>) -> Result<RawArray<'a>> {
    let array = match cx.read.codec {
        Some(codec) => rawarray::Array::parse_as(bytes, codec, cx.read.limits)?,
        None => rawarray::Array::parse_with(bytes, cx.read.limits)?,
    };
    Ok(RawArray {
        array,
        decoded: OnceCell::new(),
    })
}

impl Source for RawArray<'_> {
    fn describe(&self, _: &Context<'_>) -> Result<Description> {
        let (array, dtype) = (
            &self.array,
            DType::from_element_type(self.array.element_type()),
        );
        let mut details = vec![
            ("byte_order", Detail::text(array.header().byte_order())),
            ("codec", Detail::text(array.codec())),
        ];
        if dtype.is_opaque() && dtype.kind() != ElementKind::Record {
            details.push(("stored_type", Detail::text(array.element_type())));
        }
        details.push((
            "metadata_bytes",
            Detail::Count(array.metadata().len() as u64),
        ));
        Ok((
            Contents::Array {
                dtype,
                shape: array.dims().to_vec(),
            },
            details,
        ))
    }

    fn validate(&self, _: &Context<'_>) -> Result {
        Ok(self.array.validate()?)
    }

    fn data<'s>(&'s self, _: &'s Context<'s>) -> Result<Data<'s>> {
        let file = &self.array;
        let (dtype, byte_order) = (
            DType::from_element_type(file.element_type()),
            file.header().byte_order(),
        );
        let stored = |bytes, byte_order| {
            Array::stored(
                dtype,
                file.dims().to_vec(),
                Order::ColumnMajor,
                bytes,
                byte_order,
            )
        };
        let array = match file.codec() {
            Codec::Plain => stored(file.as_bytes(), byte_order),
            Codec::Lz4 => {
                let decoded = file.to_bytes()?.into_owned();
                stored(self.decoded.get_or_init(|| decoded), ByteOrder::Little)
            }
            _ => Array::new(
                dtype,
                file.dims().to_vec(),
                Order::ColumnMajor,
                move |range, visit| {
                    let (mut clip, mut blocks) = (Clip::new(range, dtype, visit), file.blocks()?);
                    while !clip.is_done()
                        && let Some(block) = blocks.next_block()?
                    {
                        clip.give(block)?;
                    }
                    Ok(())
                },
            ),
        };
        let has_big_endian_records =
            dtype.kind() == ElementKind::Record && byte_order == ByteOrder::Big;
        Ok(Data {
            content: Content::Array(array),
            extras: Extras {
                metadata: file.metadata(),
                has_big_endian_records,
                ..Extras::default()
            },
        })
    }
}

pub(super) fn write(
    array: &Array<'_>,
    extras: &mut Extras<'_>,
    out: impl Write,
    cx: &Context<'_>,
) -> Result {
    let is_big_already = std::mem::take(&mut extras.has_big_endian_records);
    if cx.write.big_endian && array.dtype.kind() == ElementKind::Record && !is_big_already {
        return Err(Error::unsuitable(
            "records cannot be made big-endian, as their fields are unknown",
            "leave out --big-endian",
        ));
    }
    let header = Header::new(array.dtype.element_type(), &array.shape)
        .with_codec(cx.write.codec.unwrap_or_default())
        .with_byte_order(if cx.write.big_endian || is_big_already {
            ByteOrder::Big
        } else {
            ByteOrder::Little
        });
    let mut writer = Writer::new(out, &header)?;
    array.read_all(Order::ColumnMajor, cx, &mut |block| {
        Ok(writer.write_bytes(block)?)
    })?;
    Ok(writer
        .finish_with_metadata(std::mem::take(&mut extras.metadata))
        .map(drop)?)
}
