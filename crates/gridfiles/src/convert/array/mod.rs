//! The neutral shape of a dense array: blocks of little-endian elements.

mod cast;
mod clip;
mod condense;
mod fill;
mod transpose;

use std::ops::Range;

use bytemuck::Pod;
pub(super) use cast::{cast, describe_loss};
pub(super) use clip::{Clip, Encoder};
pub(super) use condense::condense;
pub(super) use fill::Filler;
use gridfiles_io::support::{saturating_product, swap_bytes};

use super::context::Context;
use super::number::{DType, Number};
use super::{Error, Result};
use crate::{ByteOrder, Values};

pub(super) const BLOCK_BYTES: u64 = 1 << 20;
/// So many numbers at a time stay in the cache.
const NUMBER_BLOCK: usize = 1024;

/// Takes a block of whole elements.
pub(super) type Visit<'v> = &'v mut dyn FnMut(&[u8]) -> Result;

/// Gives the elements in a range of the array's own order. It can be called again and again.
type Read<'a> = Box<dyn Fn(Range<u64>, Visit<'_>) -> Result + 'a>;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Order {
    RowMajor,
    ColumnMajor,
    /// Either: the array is a symmetric square with a zero diagonal.
    Distances,
}

pub(super) struct Array<'a> {
    pub(super) dtype: DType,
    pub(super) shape: Vec<u64>,
    pub(super) order: Order,
    /// Whether the elements can take far more bytes than their file.
    pub(super) expands: bool,
    /// For distances, the condensed vector, if the source has that at hand.
    pub(super) triangle: Option<Box<Self>>,
    read: Read<'a>,
}

impl<'a> Array<'a> {
    pub(super) fn new(
        dtype: DType,
        shape: Vec<u64>,
        order: Order,
        read: impl Fn(Range<u64>, Visit<'_>) -> Result + 'a,
    ) -> Self {
        Self {
            dtype,
            shape,
            order,
            expands: false,
            triangle: None,
            read: Box::new(read),
        }
    }

    /// An array whose elements lie in `bytes`, side by side.
    pub(super) fn stored(
        dtype: DType,
        shape: Vec<u64>,
        order: Order,
        bytes: &'a [u8],
        byte_order: ByteOrder,
    ) -> Self {
        let size = dtype.size();
        let unit = match dtype.kind() {
            _ if byte_order == ByteOrder::Little => 1,
            rawarray::ElementKind::Record => 1,
            rawarray::ElementKind::Complex => size / 2,
            _ => size,
        };
        Self::new(dtype, shape, order, move |range, visit| {
            let mut changed = Vec::new();
            for block in blocks(range, size)
                .map(|part| &bytes[(part.start * size) as usize..(part.end * size) as usize])
            {
                if unit == 1 && dtype != DType::Bool {
                    visit(block)?;
                    continue;
                }
                block.clone_into(&mut changed);
                swap_bytes(&mut changed, unit as usize);
                if dtype == DType::Bool {
                    changed.iter_mut().for_each(|byte| *byte = (*byte).min(1));
                }
                visit(&changed)?;
            }
            Ok(())
        })
    }

    pub(super) fn expanding(self) -> Self {
        Self {
            expands: true,
            ..self
        }
    }

    pub(super) fn len(&self) -> u64 {
        saturating_product(&self.shape)
    }

    /// Drops dims of 1, the first ones first, until `rank` are left or none is 1.
    pub(super) fn squeezed(mut self, rank: usize) -> Self {
        let mut surplus = self.shape.len().saturating_sub(rank);
        self.shape.retain(|&dim| {
            let goes = dim == 1 && surplus > 0;
            surplus -= usize::from(goes);
            !goes
        });
        self
    }

    pub(super) fn check_expansion(&self, cx: &Context<'_>) -> Result {
        // An empty array can claim any dims, but NumPy's and SciPy's are signed.
        if let Some(dim) = self.shape.iter().find(|&&dim| i64::try_from(dim).is_err()) {
            return Err(Error::unsuitable(
                format!("the array has a dim of {dim}"),
                "other formats hold less than 2^63",
            ));
        }
        if self.expands {
            cx.check_expansion("the dense array", self.len(), self.dtype.size())
        } else {
            Ok(())
        }
    }

    pub(super) fn read(&self, range: Range<u64>, visit: Visit<'_>) -> Result {
        if range.is_empty() {
            Ok(())
        } else {
            (self.read)(range, visit)
        }
    }

    /// Reads every element in `order`, transposing if that is not the array's own.
    pub(super) fn read_all(&self, order: Order, cx: &Context<'_>, visit: Visit<'_>) -> Result {
        if self.is_in(order) {
            return self.read(0..self.len(), &mut self.reporting(cx, visit));
        }
        let (mut transposed, mut visit) = (
            transpose::Transposed::new(self, cx)?,
            self.reporting(cx, visit),
        );
        while let Some(band) = transposed.next_band()? {
            blocks(0..band.len() as u64 / self.dtype.size(), self.dtype.size()).try_for_each(
                |part| {
                    visit(
                        &band[(part.start * self.dtype.size()) as usize
                            ..(part.end * self.dtype.size()) as usize],
                    )
                },
            )?;
        }
        Ok(())
    }

    /// Like [`read_all`](Self::read_all), a value at a time.
    pub(super) fn for_each_number(
        &self,
        order: Order,
        cx: &Context<'_>,
        mut visit: impl FnMut(Number) -> Result,
    ) -> Result {
        self.dtype.require_numbers()?;
        self.read_all(
            order,
            cx,
            &mut as_numbers(self.dtype, |numbers| {
                numbers.iter().copied().try_for_each(&mut visit)
            }),
        )
    }

    pub(super) fn is_in(&self, order: Order) -> bool {
        let is_line = self.shape.iter().filter(|&&dim| dim > 1).count() < 2;
        self.order == order || self.order == Order::Distances || is_line || self.len() == 0
    }

    fn reporting<'r>(
        &self,
        cx: &'r Context<'_>,
        visit: Visit<'r>,
    ) -> impl FnMut(&[u8]) -> Result + use<'r> {
        let (mut done, total, cx): (u64, u64, &Context<'r>) =
            (0, self.len().saturating_mul(self.dtype.size()), cx);
        move |block| {
            done += block.len() as u64;
            cx.report(done, total);
            visit(block)
        }
    }
}

/// Divides `range` into blocks of elements of `size` bytes.
pub(super) fn blocks(range: Range<u64>, size: u64) -> impl Iterator<Item = Range<u64>> {
    let (step, end) = ((BLOCK_BYTES / size).max(1), range.end);
    range
        .step_by(step as usize)
        .map(move |start| start..end.min(start + step))
}

/// Adapts a visitor of numbers to blocks of bytes.
pub(super) fn as_numbers(
    dtype: DType,
    mut visit: impl FnMut(&mut [Number]) -> Result,
) -> impl FnMut(&[u8]) -> Result {
    let (mut numbers, step) = (Vec::new(), NUMBER_BLOCK * dtype.size() as usize);
    move |block| {
        block.chunks(step).try_for_each(|part| {
            Number::decode(dtype, part, &mut numbers);
            visit(&mut numbers)
        })
    }
}

/// Hands on a block of native values, which it may leave swapped.
pub(super) fn visit_native<T: Pod>(values: &mut [T], visit: Visit<'_>) -> Result {
    let bytes = bytemuck::cast_slice_mut(values);
    if ByteOrder::NATIVE == ByteOrder::Big {
        swap_bytes(bytes, size_of::<T>());
    }
    visit(bytes)
}

pub(super) fn to_native<T: Pod>(block: &[u8]) -> std::borrow::Cow<'_, [T]> {
    Values::new(block, ByteOrder::Little).to_cow()
}

pub(super) fn describe_shape(shape: &[u64]) -> String {
    format!(
        "({})",
        shape
            .iter()
            .map(u64::to_string)
            .collect::<Vec<_>>()
            .join(", ")
    )
}
