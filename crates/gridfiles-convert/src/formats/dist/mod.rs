//! mm-dist: the upper triangle of a square of distances.
//!
//! It is given as a square or as its condensed vector, whichever is asked for. `square` mirrors the stored triangle
//! as parts of it are read, and `frames` writes it a row at a time.

mod frames;
mod square;

use std::sync::atomic::AtomicBool;

use gridfiles_io::ByteOrder;

use mmg_formats::Dist;
use mmg_formats::dist::Header;

use self::square::Square;
use super::mmg::{dtype_of, with_element};
use super::module::{Arrays, Module, Rank};
use super::plain::PlainLayout;
use super::source::{Origin, Source};
use crate::model::{
    Array, Content, Context, Data, Description, Family, Meaning, Order, Request, Result, Setting,
    Shape, Warning,
};
use crate::transform::Triangle;

pub(super) const MODULE: Module = Module {
    open: Some(|origin, cx| {
        Ok(Box::new(File {
            dist: open(origin.bytes, cx)?,
            origin,
        }))
    }),
    read_settings: &[Setting::Salvage],
    types: &[Family::Unsigned, Family::Float],
    arrays: Some((Arrays::unlabelled(Rank::Distances), |vector, sink| {
        plain_layout(vector)?.write(vector, sink)
    })),
    plain_layout: |vector, _, _| plain_layout(vector).map(Some),
    frames: Some(frames::FRAMES),
    ..Module::DEFAULT
};

struct File<'a> {
    dist: Dist<'a>,
    origin: Origin<'a>,
}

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

impl<'a> Source<'a> for File<'a> {
    fn describe(&self, _: &Context) -> Result<Description> {
        Ok(Description::of_array(
            dtype_of(self.dist.element_type()),
            &self.dist.dims(),
        ))
    }

    fn data(self: Box<Self>, request: &Request, cx: &Context) -> Result<Data<'a>> {
        let Self { dist, origin } = *self;
        let dtype = dtype_of(dist.element_type());
        let order = Order::RowMajor;
        let [rows, size] = dist.dims();
        let is_whole = rows == size;
        let bytes = with_element!(dtype, T => dist.values::<T>()?.as_bytes());
        if is_whole && request.prefers(Shape::Distances) && !cx.options().picks_or_names() {
            let shape = vec![bytes.len() as u64 / dtype.size()];
            let mut vector = Array::from_bytes(dtype, shape, order, bytes, ByteOrder::Little);
            vector.meaning = Meaning::Condensed(size);
            return Ok(Content::Array(vector).into());
        }
        let source = Square {
            dist,
            triangle: Triangle {
                bytes: bytes.into(),
                points: size,
                element_size: dtype.size() as usize,
            },
            watch: origin.watch,
            offset: bytes
                .as_ptr()
                .addr()
                .wrapping_sub(origin.bytes.as_ptr().addr()) as u64,
            was_read: AtomicBool::new(false),
            cx: cx.clone(),
        };
        let mut square = Array::from_source(dtype, vec![rows, size], order, source);
        if is_whole {
            square.meaning = Meaning::Symmetric;
        }
        square.expands = true;
        Ok(Content::Array(square).into())
    }
}

fn plain_layout(vector: &Array<'_>) -> Result<PlainLayout> {
    let points = vector
        .points()
        .expect("the plan has condensed the distances");
    let mut layout = PlainLayout::new(Order::RowMajor);
    with_element!(vector.dtype, T => Header::of::<T>(points)).write(&mut layout.header)?;
    Ok(layout)
}
