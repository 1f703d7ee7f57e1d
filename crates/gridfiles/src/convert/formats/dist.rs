use std::io::Write;
use std::ops::Range;

use gridfiles_io::support::zeroed_vec;
use mmg_formats::dist::{Header, Writer};
use mmg_formats::{Dist, Element};

use super::Source;
use super::mmg::{dtype_of, element_type_of, with_type};
use crate::convert::array::{self, Array, Order, Visit, describe_shape, to_native, visit_native};
use crate::convert::context::Context;
use crate::convert::data::{Content, Data};
use crate::convert::look::Description;
use crate::convert::{Contents, Error, Result, Warning};
use crate::{ByteOrder, Format};

const BAND_BYTES: u64 = 8 << 20;

pub(super) fn open<'a>(bytes: &'a [u8], cx: &Context<'_>) -> Result<Dist<'a>> {
    match Dist::parse_with(bytes, cx.read.limits) {
        Err(mmg_formats::Error::MissingRows {
            whole, declared, ..
        }) if cx.read.salvage => {
            cx.warn(Warning::Reading(format!(
                "the file is cut off; salvaged {whole} of its {declared} rows"
            )));
            Ok(Dist::salvage_with(bytes, cx.read.limits)?)
        }
        parsed => Ok(parsed?),
    }
}

impl Source for Dist<'_> {
    fn describe(&self, _: &Context<'_>) -> Result<Description> {
        Ok((
            Contents::Array {
                dtype: dtype_of(self.element_type()),
                shape: self.dims().to_vec(),
            },
            Vec::new(),
        ))
    }

    /// Parsing has checked the length, and any bytes are distances.
    fn validate(&self, _: &Context<'_>) -> Result {
        Ok(())
    }

    fn data<'s>(&'s self, cx: &'s Context<'s>) -> Result<Data<'s>> {
        let (dtype, [rows, size]) = (dtype_of(self.element_type()), self.dims());
        let read = |range, visit: Visit<'_>| with_type!(self.element_type(), T => read_square::<T>(self, range, visit));
        let mut square = Array::new(
            dtype,
            vec![rows, size],
            if rows == size {
                Order::Distances
            } else {
                Order::RowMajor
            },
            read,
        );
        if rows == size && (cx.write.condensed || cx.target == Some(Format::MmDist)) {
            let bytes = with_type!(self.element_type(), T => self.values::<T>()?.as_bytes());
            let shape = vec![bytes.len() as u64 / dtype.size()];
            square.triangle = Some(Box::new(Array::stored(
                dtype,
                shape,
                Order::RowMajor,
                bytes,
                ByteOrder::Little,
            )));
        }
        Ok(Content::Array(square.expanding()).into())
    }
}

fn read_square<T: Element>(dist: &Dist<'_>, range: Range<u64>, visit: Visit<'_>) -> Result {
    let size = dist.size();
    let rows = range.start / size..range.end.div_ceil(size);
    let band_rows = (BAND_BYTES / size_of::<T>() as u64 / size).clamp(1, rows.end - rows.start);
    let mut band = zeroed_vec::<T>(band_rows * size)?;
    for top in rows.clone().step_by(band_rows as usize) {
        let band = &mut band[..(band_rows.min(rows.end - top) * size) as usize];
        dist.copy_rows(top, band)?;
        let within =
            |position: u64| position.saturating_sub(top * size).min(band.len() as u64) as usize;
        let wanted = within(range.start)..within(range.end);
        visit_native(&mut band[wanted], visit)?;
    }
    Ok(())
}

pub(super) fn write<'a>(array: Array<'a>, out: impl Write, cx: &'a Context<'a>) -> Result {
    let element_type = element_type_of(array.dtype, Format::MmDist)?;
    let is_line = array.shape.iter().filter(|&&dim| dim != 1).count() < 2;
    let (size, triangle) = if cx.write.condensed && is_line && array.triangle.is_none() {
        let size = (2 * u128::from(array.len())).isqrt() + 1;
        if size * (size - 1) / 2 != array.len().into() {
            let cause = format!(
                "an array of shape {} is no condensed vector",
                describe_shape(&array.shape)
            );
            return Err(Error::unsuitable(
                cause,
                "the distances between n points are n(n-1)/2 values",
            ));
        }
        (size as u64, array)
    } else {
        let square = array.squeezed(2);
        (
            square.shape.first().copied().unwrap_or(0),
            array::condense(square, cx)?,
        )
    };
    let mut writer = Writer::new(out, &Header::new(element_type, size))?;
    triangle.read_all(Order::RowMajor, cx, &mut |block| {
        Ok(with_type!(element_type, T => writer.write::<T>(&to_native(block)))?)
    })?;
    Ok(writer.finish().map(drop)?)
}
