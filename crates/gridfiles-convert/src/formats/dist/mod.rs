//! mm-dist: the upper triangle of a square of distances.

mod frames;

use std::ops::Range;
use std::sync::Arc;

use gridfiles_io::ByteOrder;
use gridfiles_io::support::zeroed_vec;
use mmg_formats::dist::Header;
use mmg_formats::{Dist, Element};

use super::mmg::{dtype_of, with_element};
use super::module::{Arrays, Module, Rank};
use super::plain::PlainLayout;
use super::source::Source;
use crate::model::{
    Array, Content, Context, Data, Description, Family, Order, Request, Result, Setting, Shape,
    Visit, Warning, visit_native,
};
use crate::transform::TriangleLookup;

pub(super) const MODULE: Module = Module {
    open: Some(|origin, cx| Ok(Box::new(open(origin.bytes, cx)?))),
    read_settings: &[Setting::Salvage],
    types: &[Family::Unsigned, Family::Float],
    arrays: Some((Arrays::unlabelled(Rank::Distances), |vector, sink| {
        plain_layout(vector)?.write(vector, sink)
    })),
    plain_layout: |vector, _, _| plain_layout(vector).map(Some),
    frames: Some(frames::FRAMES),
    ..Module::DEFAULT
};

/// The square is expanded so many bytes of rows at a time.
const BAND_BYTES: u64 = 8 << 20;

fn open<'a>(bytes: &'a [u8], cx: &Context) -> Result<Dist<'a>> {
    match Dist::parse_with(bytes, cx.limits()) {
        Err(mmg_formats::Error::MissingRows {
            whole, declared, ..
        }) if cx.options().salvage => {
            cx.warn(Warning::Salvaged {
                whole,
                declared,
                parts: "rows",
            });
            Ok(Dist::salvage(bytes)?.with_limits(cx.limits()))
        }
        parsed => Ok(parsed?),
    }
}

impl<'a> Source<'a> for Dist<'a> {
    fn describe(&self, _: &Context) -> Result<Description> {
        Ok(Description::of_array(
            dtype_of(self.element_type()),
            &self.dims(),
        ))
    }

    /// Parsing has checked the length, and any bytes are distances.
    fn validate(&self, _: &Context) -> Result {
        Ok(())
    }

    fn data(self: Box<Self>, request: &Request, cx: &Context) -> Result<Data<'a>> {
        let dtype = dtype_of(self.element_type());
        let order = Order::RowMajor;
        let [rows, size] = self.dims();
        let is_whole = rows == size;
        let bytes = with_element!(dtype, T => self.values::<T>()?.as_bytes());
        if is_whole && request.prefers(Shape::Distances) && !cx.options().picks_or_names() {
            let shape = vec![bytes.len() as u64 / dtype.size()];
            let mut vector = Array::from_bytes(dtype, shape, order, bytes, ByteOrder::Little);
            vector.points = Some(size);
            return Ok(Content::Array(vector).into());
        }
        let mut square = Array::from_blocks(
            dtype,
            vec![rows, size],
            order,
            move |range, visit| with_element!(dtype, T => read_square::<T>(&self, range, visit)),
        );
        square.is_symmetric = is_whole;
        square.expands = true;
        let lookup = Arc::new(TriangleLookup {
            bytes: bytes.into(),
            points: size,
            element_size: dtype.size() as usize,
        });
        Ok(Content::Array(square.with_lookup(lookup)).into())
    }
}

fn read_square<T: Element>(dist: &Dist<'_>, range: Range<u64>, visit: Visit<'_>) -> Result {
    let size = dist.size();
    let rows = range.start / size..range.end.div_ceil(size);
    let band_rows = (BAND_BYTES / size_of::<T>() as u64 / size).clamp(1, rows.end - rows.start);
    let mut band = zeroed_vec::<T>(band_rows * size)?;
    for top in rows.clone().step_by(band_rows as usize) {
        let len = band_rows.min(rows.end - top) * size;
        let band = &mut band[..len as usize];
        dist.copy_rows(top, band)?;
        let within = |position: u64| position.saturating_sub(top * size).min(len) as usize;
        visit_native(&mut band[within(range.start)..within(range.end)], visit)?;
    }
    Ok(())
}

fn plain_layout(vector: &Array<'_>) -> Result<PlainLayout> {
    let points = vector.points.expect("the plan has condensed the distances");
    let mut layout = PlainLayout::new(Order::RowMajor);
    with_element!(vector.dtype, T => Header::of::<T>(points)).write(&mut layout.header)?;
    Ok(layout)
}
