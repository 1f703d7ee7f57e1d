//! The six element types that both formats share, and their little-endian encoding.
//!
//! `ElementType` is the type that a file declares. The sealed trait `Element` maps a Rust type to
//! one of those, so that typed access is a comparison and never a conversion.

use std::fmt;
use std::io::{self, Write};

use bytemuck::Pod;
use gridfiles_io::ByteOrder;
use gridfiles_io::support::{Output, swap_bytes};

use crate::{Error, Values};

/// The type of a file's values, or of its sparse keys. Displays as NumPy's name for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ElementType {
    /// `u8`.
    U8 = 0,
    /// `u16`.
    U16 = 1,
    /// `u32`.
    U32 = 2,
    /// `u64`.
    U64 = 3,
    /// `f32`.
    F32 = 4,
    /// `f64`.
    F64 = 5,
}

impl ElementType {
    /// The element type of the Rust type `T`.
    pub const fn of<T: Element>() -> Self {
        T::TYPE
    }

    /// The bytes in one element.
    pub const fn size(self) -> u64 {
        match self {
            Self::U8 => 1,
            Self::U16 => 2,
            Self::U32 | Self::F32 => 4,
            Self::U64 | Self::F64 => 8,
        }
    }

    pub(crate) fn from_code(code: u8, field: &'static str, offset: usize) -> Result<Self, Error> {
        let known = [
            Self::U8,
            Self::U16,
            Self::U32,
            Self::U64,
            Self::F32,
            Self::F64,
        ];
        let found = known.into_iter().find(|&known| known as u8 == code);
        found.ok_or(Error::Field {
            field,
            offset: offset as u64,
            found: code.into(),
            expected: "0 to 5",
        })
    }

    pub(crate) fn require<T: Element>(self) -> Result<(), Error> {
        if self != T::TYPE {
            return Err(Error::TypeMismatch {
                stored: self,
                requested: T::TYPE,
            });
        }
        Ok(())
    }

    pub(crate) fn view<T: Element>(self, bytes: &[u8]) -> Result<Values<'_, T>, Error> {
        self.require::<T>()?;
        Ok(Values::new(bytes, ByteOrder::Little))
    }
}

impl fmt::Display for ElementType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let family = if matches!(self, Self::F32 | Self::F64) {
            "float"
        } else {
            "uint"
        };
        write!(f, "{family}{}", self.size() * 8)
    }
}

/// A Rust type that values are read as and written from: `u8`, `u16`, `u32`, `u64`, `f32` or
/// `f64`. The trait is sealed.
pub trait Element:
    sealed::Sealed + Pod + Default + PartialOrd + fmt::Debug + fmt::Display + Send + Sync
{
}

mod sealed {
    pub trait Sealed {
        const TYPE: super::ElementType;

        /// Reads the little-endian value that `bytes` start with.
        fn read(bytes: &[u8]) -> Self;
    }
}

macro_rules! elements {
    ($($type:ty: $variant:ident),+) => {$(
        impl Element for $type {}

        impl sealed::Sealed for $type {
            const TYPE: ElementType = ElementType::$variant;

            #[inline]
            fn read(bytes: &[u8]) -> Self {
                let bytes = bytes.first_chunk().expect("parsing held the sizes against the data");
                Self::from_le_bytes(*bytes)
            }
        }
    )+};
}

elements!(u8: U8, u16: U16, u32: U32, u64: U64, f32: F32, f64: F64);

#[inline]
pub(crate) fn read<T: Element>(bytes: &[u8]) -> T {
    T::read(bytes)
}

#[inline]
pub(crate) fn write<T: Element>(out: &mut Output<impl Write>, values: &[T]) -> io::Result<()> {
    out.write_swapped(bytemuck::cast_slice(values), swap_unit::<T>())
}

/// How many bytes to reverse at a time, between this machine's order and a file's.
#[inline]
pub(crate) fn swap_unit<T: Element>() -> usize {
    match ByteOrder::NATIVE {
        ByteOrder::Little => 1,
        ByteOrder::Big => size_of::<T>(),
    }
}

/// Replaces the value at `index` of stored values.
pub(crate) fn set<T: Element>(data: &mut [u8], index: u64, value: T) {
    let slot = &mut data[index as usize * size_of::<T>()..][..size_of::<T>()];
    slot.copy_from_slice(bytemuck::bytes_of(&value));
    swap_bytes(slot, swap_unit::<T>());
}

/// Stored values as a slice, if they are aligned and in this machine's byte order.
pub(crate) fn as_mut_slice<T: Element>(data: &mut [u8]) -> Option<&mut [T]> {
    bytemuck::try_cast_slice_mut(data)
        .ok()
        .filter(|_| swap_unit::<T>() == 1)
}

/// Whether a sparse file must store `value`. Negative zero must, or it would lose its sign.
#[inline]
pub(crate) fn is_entry<T: Element>(value: &T) -> bool {
    bytemuck::bytes_of(value) != bytemuck::bytes_of(&T::zeroed())
}
