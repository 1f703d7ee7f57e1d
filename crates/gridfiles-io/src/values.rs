//! Typed views of bytes at any alignment and in either byte order.
//!
//! A view keeps the bytes as they are stored and converts each value as it is read, so making one
//! costs nothing. Bulk copies and folds go through the vectorised kernels in `support::swap`.

use std::borrow::Cow;
use std::fmt;
use std::iter::FusedIterator;
use std::marker::PhantomData;
use std::ops::Range;

use bytemuck::Pod;

use crate::os;
use crate::support::swap::{fold_swapped, swap_bytes, swap_value};

/// The order of the bytes within a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ByteOrder {
    /// Least significant byte first.
    Little,
    /// Most significant byte first.
    Big,
}

impl ByteOrder {
    /// The order of this machine.
    pub const NATIVE: Self = if cfg!(target_endian = "big") {
        Self::Big
    } else {
        Self::Little
    };
}

impl fmt::Display for ByteOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Little => "little-endian",
            Self::Big => "big-endian",
        })
    }
}

/// Which bytes of a stored value must be reversed to give a native one.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Swap {
    None,
    Whole,
    Halves,
}

/// A borrowed slice of `T` at any alignment and in either byte order.
///
/// ```
/// use gridfiles_io::{ByteOrder, Values};
///
/// let values = Values::<u16>::new(&[1, 0, 2, 0], ByteOrder::Big);
/// assert_eq!(values.get(1), Some(512));
/// assert_eq!(values.to_vec(), [256, 512]);
/// ```
#[derive(Clone, Copy)]
pub struct Values<'a, T> {
    bytes: &'a [u8],
    swap: Swap,
    element: PhantomData<T>,
}

impl<'a, T: Pod> Values<'a, T> {
    const SIZE: usize = {
        assert!(size_of::<T>() > 0, "an element needs a size");
        size_of::<T>()
    };

    /// Views `bytes` as numbers. Bytes after the last whole one are left out.
    pub fn new(bytes: &'a [u8], order: ByteOrder) -> Self {
        Self::with_swap(bytes, order, Swap::Whole)
    }

    /// Views `bytes` as pairs, such as complex numbers, whose halves are each in `order`.
    pub fn new_pairs(bytes: &'a [u8], order: ByteOrder) -> Self {
        Self::with_swap(bytes, order, Swap::Halves)
    }

    fn with_swap(bytes: &'a [u8], order: ByteOrder, swap: Swap) -> Self {
        let swap = if order == ByteOrder::NATIVE || Self::SIZE == 1 {
            Swap::None
        } else {
            swap
        };
        Self {
            bytes: &bytes[..bytes.len() - bytes.len() % Self::SIZE],
            swap,
            element: PhantomData,
        }
    }

    /// The number of values.
    pub fn len(&self) -> usize {
        self.bytes.len() / Self::SIZE
    }

    /// Whether there are no values.
    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    /// The value at `index`, if there is one.
    #[inline]
    pub fn get(&self, index: usize) -> Option<T> {
        let start = index.checked_mul(Self::SIZE)?;
        let bytes = self.bytes.get(start..)?.get(..Self::SIZE)?;
        let stored = bytemuck::pod_read_unaligned(bytes);
        Some(match self.swap {
            Swap::None => stored,
            Swap::Whole => swap_value::<T, 1>(stored),
            Swap::Halves => swap_value::<T, 2>(stored),
        })
    }

    /// The values in `range`, if it lies within these.
    #[inline]
    pub fn slice(&self, range: Range<usize>) -> Option<Self> {
        let start = range.start.checked_mul(Self::SIZE)?;
        let end = range.end.checked_mul(Self::SIZE)?;
        Some(Self {
            bytes: self.bytes.get(start..end)?,
            ..*self
        })
    }

    /// The values in order. `sum`, `fold` and `for_each` run on vector instructions, and are
    /// faster than a `for` loop over values of the other byte order.
    pub fn iter(&self) -> ValuesIter<'a, T> {
        ValuesIter(*self)
    }

    /// The bytes as they are stored.
    pub fn as_bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// A native slice, if the values are aligned and in this machine's byte order.
    pub fn as_slice(&self) -> Option<&'a [T]> {
        match self.swap {
            _ if self.is_empty() => Some(&[]),
            Swap::None => bytemuck::try_cast_slice(self.bytes).ok(),
            _ => None,
        }
    }

    /// A native slice: borrowed where [`as_slice`](Self::as_slice) allows, and otherwise a copy.
    pub fn to_cow(&self) -> Cow<'a, [T]> {
        match self.as_slice() {
            Some(slice) => Cow::Borrowed(slice),
            None => Cow::Owned(self.to_vec()),
        }
    }

    /// Copies the values.
    pub fn to_vec(&self) -> Vec<T> {
        let mut values = bytemuck::zeroed_vec(self.len());
        os::advise_huge_pages(&mut values);
        self.copy_to_slice(&mut values);
        values
    }

    /// Copies the values into `out`.
    ///
    /// # Panics
    ///
    /// If `out` has another length.
    #[inline]
    pub fn copy_to_slice(&self, out: &mut [T]) {
        let out: &mut [u8] = bytemuck::cast_slice_mut(out);
        out.copy_from_slice(self.bytes);
        match self.swap {
            Swap::None => {}
            Swap::Whole => swap_bytes(out, Self::SIZE),
            Swap::Halves => swap_bytes(out, Self::SIZE / 2),
        }
    }
}

impl<T: Pod + fmt::Debug> fmt::Debug for Values<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

impl<'a, T: Pod> IntoIterator for Values<'a, T> {
    type Item = T;
    type IntoIter = ValuesIter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, T: Pod> IntoIterator for &Values<'a, T> {
    type Item = T;
    type IntoIter = ValuesIter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// The iterator of [`Values::iter`].
#[derive(Clone)]
pub struct ValuesIter<'a, T>(Values<'a, T>);

impl<T: Pod + fmt::Debug> fmt::Debug for ValuesIter<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ValuesIter").field(&self.0).finish()
    }
}

impl<T: Pod> Iterator for ValuesIter<'_, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        let value = self.0.get(0)?;
        self.0.bytes = &self.0.bytes[size_of::<T>()..];
        Some(value)
    }

    fn nth(&mut self, skipped: usize) -> Option<T> {
        let skipped = skipped.min(self.0.len());
        self.0.bytes = &self.0.bytes[skipped * size_of::<T>()..];
        self.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.0.len(), Some(self.0.len()))
    }

    #[inline]
    fn fold<B, F: FnMut(B, T) -> B>(self, start: B, step: F) -> B {
        match self.0.swap {
            Swap::None => fold_swapped::<T, 0, B>(self.0.bytes, start, step),
            Swap::Whole => fold_swapped::<T, 1, B>(self.0.bytes, start, step),
            Swap::Halves => fold_swapped::<T, 2, B>(self.0.bytes, start, step),
        }
    }
}

impl<T: Pod> DoubleEndedIterator for ValuesIter<'_, T> {
    fn next_back(&mut self) -> Option<T> {
        let last = self.0.len().checked_sub(1)?;
        let value = self.0.get(last);
        self.0.bytes = &self.0.bytes[..last * size_of::<T>()];
        value
    }
}

impl<T: Pod> ExactSizeIterator for ValuesIter<'_, T> {}
impl<T: Pod> FusedIterator for ValuesIter<'_, T> {}
