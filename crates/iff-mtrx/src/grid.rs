//! Bulk access to elements of one type.
//!
//! Whole Rust numbers that lie side by side are borrowed, or copied in one go. Anything else is
//! unpacked a row at a time, with one 64-bit load for each element where they are evenly spaced.

use std::fmt;

use gridfiles_io::ByteOrder;
use gridfiles_io::support::{saturating_product, zeroed_vec};

use crate::definition::Axis;
use crate::value::decode::Payload;
use crate::value::ffp;
use crate::{Element, ElementKind, ElementType, Error, Value, Values, bits};

/// An element of up to this many bits lies within the eight bytes from its first.
const SHORT_BITS: u16 = 57;

/// Elements of one type in row-major order, borrowed: nested arrays, or a column of structures.
#[derive(Clone)]
pub struct Grid<'a> {
    element_type: ElementType,
    dims: Vec<u64>,
    axes: Vec<Axis>,
    body: Payload<'a>,
    start: u64,
}

impl<'a> Grid<'a> {
    pub(crate) fn new(
        element_type: ElementType,
        axes: Vec<Axis>,
        body: Payload<'a>,
        start: u64,
    ) -> Self {
        Self {
            element_type,
            dims: axes.iter().map(|axis| axis.len).collect(),
            axes,
            body,
            start,
        }
    }

    /// The type of the elements.
    pub fn element_type(&self) -> ElementType {
        self.element_type
    }

    /// The dimensions, the outermost first.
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

    /// The element at `index` in row-major order.
    pub fn get(&self, index: u64) -> Result<Value, Error> {
        self.require_within(index, 1)?;
        self.body.value(self.element_type, self.position(index))
    }

    /// Borrows the elements, big-endian, if they are whole `T`s with nothing between them.
    pub fn values<T: Element>(&self) -> Result<Values<'a, T>, Error> {
        if self.element_type != ElementType::of::<T>() {
            return Err(self.mismatch::<T>());
        }
        self.contiguous().ok_or(Error::Scattered)
    }

    /// Decodes every element. `T` may be any type that holds all values of the element type,
    /// such as the [native](ElementType::native) one.
    pub fn to_vec<T: Element>(&self) -> Result<Vec<T>, Error> {
        self.copy_range::<T>(0, &mut [])?; // Fail on the wrong type before allocating.
        let mut values = zeroed_vec(self.len())?;
        self.copy_range(0, &mut values)?;
        Ok(values)
    }

    /// Like [`to_vec`](Self::to_vec), one element at a time and without allocating.
    /// [`record!`](crate::record) has an example.
    ///
    /// # Errors
    ///
    /// Fails if `T` cannot hold every value of the element type. An item is an error only if it is BCD
    /// with a digit above 9.
    pub fn iter<T: Element>(&self) -> Result<impl Iterator<Item = Result<T, Error>> + '_, Error> {
        self.copy_range::<T>(0, &mut [])?;
        Ok((0..self.len()).map(|index| {
            let mut value = [T::zeroed()];
            self.copy_range(index, &mut value)?;
            Ok(value[0])
        }))
    }

    /// Like [`to_vec`](Self::to_vec), for the elements from `start` on that fill `out`.
    pub fn copy_range<T: Element>(&self, start: u64, out: &mut [T]) -> Result<(), Error> {
        if !self.element_type.fits(ElementType::of::<T>()) {
            return Err(self.mismatch::<T>());
        }
        self.require_within(start, out.len() as u64)?;
        if let Some(all) = self.contiguous::<T>()
            && let Some(values) = all.slice(start as usize..start as usize + out.len())
        {
            values.copy_to_slice(out);
            return Ok(());
        }
        let unused = 64u32.saturating_sub(self.element_type.bits().into());
        let kept = u64::MAX << unused;
        match self.element_type.kind() {
            ElementKind::Unsigned => {
                self.unpack(start, out, |word| T::from_unsigned(word >> unused))
            }
            ElementKind::Signed => self.unpack(start, out, |word| {
                T::from_signed(word.cast_signed() >> unused)
            }),
            ElementKind::Single => self.unpack(start, out, |word| {
                T::from_single(f32::from_bits(((word & kept) >> 32) as u32))
            }),
            ElementKind::Double => self.unpack(start, out, |word| {
                T::from_double(f64::from_bits(word & kept))
            }),
            ElementKind::Ffp => self.unpack(start, out, |word| {
                T::from_single(ffp::decode((word >> 32) as u32))
            }),
            _ => {
                for (index, slot) in (start..).zip(out) {
                    let position = self.position(index);
                    let number = self.body.short_bcd(self.element_type, position)?;
                    *slot = T::from_unsigned(number);
                }
            }
        }
        Ok(())
    }

    /// `convert` gets each element at the top of a word.
    fn unpack<T>(&self, mut index: u64, mut out: &mut [T], convert: impl Fn(u64) -> T) {
        let bytes = self.body.bytes;
        let inner = match self.axes.last() {
            Some(&axis) => axis,
            None => Axis::single(self.element_type),
        };
        while !out.is_empty() {
            let first = index % inner.len;
            let row_len = (inner.len - first).min(out.len() as u64);
            let (row, rest) = out.split_at_mut(row_len as usize);
            let row_start = self.position(index - first);
            let done = match inner.step() {
                Some(step) if self.element_type.bits() <= SHORT_BITS => {
                    unpack_evenly_spaced(bytes, row_start + first * step, step, row, &convert)
                }
                _ => 0,
            };
            for (within, slot) in (first..).zip(row.iter_mut()).skip(done) {
                *slot = convert(bits::top(bytes, row_start + inner.offset(within)));
            }
            index += row.len() as u64;
            out = rest;
        }
    }

    fn position(&self, mut index: u64) -> u64 {
        let mut position = self.start;
        for axis in self.axes.iter().rev() {
            position += axis.offset(index % axis.len);
            index /= axis.len;
        }
        position
    }

    fn contiguous<T: Element>(&self) -> Option<Values<'a, T>> {
        if self.element_type != ElementType::of::<T>() {
            return None;
        }
        let len = usize::try_from(self.len()).ok()?;
        let Some(last) = self.len().checked_sub(1) else {
            return Some(Values::new(&[], ByteOrder::Big));
        };
        let is_gapless =
            self.position(last) - self.start == last * u64::from(self.element_type.bits());
        if !is_gapless || !self.start.is_multiple_of(8) {
            return None;
        }
        let bytes = &self.body.bytes[(self.start / 8) as usize..];
        Values::new(bytes, ByteOrder::Big).slice(0..len)
    }

    fn require_within(&self, start: u64, count: u64) -> Result<(), Error> {
        let end = start.saturating_add(count);
        if end > self.len() {
            return Err(Error::OutOfBounds {
                step: 0,
                index: end - 1,
                len: self.len(),
            });
        }
        Ok(())
    }

    fn mismatch<T: Element>(&self) -> Error {
        Error::TypeMismatch {
            stored: self.element_type,
            requested: ElementType::of::<T>(),
        }
    }
}

/// Fills `out` for as long as whole words can be loaded, and returns how far it came.
#[inline]
fn unpack_evenly_spaced<T>(
    bytes: &[u8],
    mut position: u64,
    step: u64,
    out: &mut [T],
    convert: impl Fn(u64) -> T,
) -> usize {
    for (done, slot) in out.iter_mut().enumerate() {
        let start = (position / 8) as usize;
        let Some(&word) = bytes.get(start..start + 8).and_then(<[u8]>::first_chunk) else {
            return done;
        };
        *slot = convert(u64::from_be_bytes(word) << (position % 8));
        position += step;
    }
    out.len()
}

impl fmt::Debug for Grid<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grid")
            .field("element_type", &self.element_type)
            .field("dims", &self.dims)
            .finish_non_exhaustive()
    }
}
