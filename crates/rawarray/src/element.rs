//! Element types: as a file declares them, and as Rust types.
//!
//! A file gives a kind and a width, which together are an `ElementType`. The sealed trait `Element`
//! maps a Rust type to one of those, so that typed access is a comparison and then a cast.

use std::fmt;

use bytemuck::Pod;

use crate::{ByteOrder, Error, Values};

/// What an element means, whatever its width.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ElementKind {
    /// The user's own structure.
    Record,
    /// A two's-complement integer.
    Signed,
    /// An unsigned integer.
    Unsigned,
    /// An IEEE 754 float.
    Float,
    /// Two IEEE 754 floats, the real part first.
    Complex,
    /// A brain float.
    BrainFloat,
    /// A boolean. Any byte but zero is true.
    Bool,
}

impl ElementKind {
    /// Code 5 has two meanings, which differ in width.
    pub(crate) fn from_code(code: u64, size: u64) -> Option<Self> {
        Some(match code {
            0 => Self::Record,
            1 => Self::Signed,
            2 => Self::Unsigned,
            3 => Self::Float,
            4 => Self::Complex,
            5 if size == 1 => Self::Bool,
            5 => Self::BrainFloat,
            _ => return None,
        })
    }

    pub(crate) const fn code(self) -> u64 {
        match self {
            Self::Record => 0,
            Self::Signed => 1,
            Self::Unsigned => 2,
            Self::Float => 3,
            Self::Complex => 4,
            Self::BrainFloat | Self::Bool => 5,
        }
    }
}

/// The kind and width of an array's elements. Displays as NumPy's name for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ElementType {
    kind: ElementKind,
    size: u64,
}

impl ElementType {
    /// Elements of `size` bytes, or `None` if the format cannot say that: no bytes, a boolean of
    /// more than one, a brain float of one, or a complex number without two equal halves.
    pub fn new(kind: ElementKind, size: u64) -> Option<Self> {
        let round_trips = ElementKind::from_code(kind.code(), size) == Some(kind);
        let has_halves = kind != ElementKind::Complex || size.is_multiple_of(2);
        (size > 0 && round_trips && has_halves).then_some(Self { kind, size })
    }

    /// The element type of the Rust type `T`.
    pub const fn of<T: Element>() -> Self {
        const { assert!(size_of::<T>() > 0, "an element needs a size") };
        Self {
            kind: T::KIND,
            size: size_of::<T>() as u64,
        }
    }

    /// What the elements mean.
    pub fn kind(self) -> ElementKind {
        self.kind
    }

    /// The bytes in one decoded element.
    pub fn size(self) -> u64 {
        self.size
    }

    /// How many bytes to reverse at a time, to go from one order to the other.
    pub(crate) fn swap_unit(self, from: ByteOrder, to: ByteOrder) -> usize {
        match self.kind {
            _ if from == to => 1,
            ElementKind::Record => 1,
            ElementKind::Complex => (self.size / 2) as usize,
            _ => self.size as usize,
        }
    }

    /// Fails unless elements of this type, stored in `order`, can be handled as `requested`.
    pub(crate) fn require(self, requested: Self, order: ByteOrder) -> Result<(), Error> {
        if self != requested {
            return Err(Error::TypeMismatch {
                stored: self,
                requested,
            });
        }
        if self.kind == ElementKind::Record && order != ByteOrder::NATIVE {
            return Err(Error::RecordByteOrder);
        }
        Ok(())
    }

    pub(crate) fn view<T: Pod>(self, bytes: &[u8], order: ByteOrder) -> Values<'_, T> {
        match self.kind {
            ElementKind::Complex => Values::new_pairs(bytes, order),
            _ => Values::new(bytes, order),
        }
    }
}

impl fmt::Display for ElementType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let family = match self.kind {
            ElementKind::Record => return write!(f, "{}-byte record", self.size),
            ElementKind::Bool => return f.write_str("bool"),
            ElementKind::Signed => "int",
            ElementKind::Unsigned => "uint",
            ElementKind::Float => "float",
            ElementKind::Complex => "complex",
            ElementKind::BrainFloat => "bfloat",
        };
        write!(f, "{family}{}", u128::from(self.size) * 8)
    }
}

/// A Rust type that elements are read as and written from.
///
/// These are the integers, `f32`, `f64`, `bool` and every [`Record`]; with the features `half`
/// and `num-complex` also `f16`, `bf16` and `Complex`. The trait is sealed.
pub trait Element: sealed::Sealed {}

/// Your own structure as an element. The file records only its size.
///
/// ```
/// #[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
/// #[repr(C)]
/// struct Sample { time: f64, channels: [i16; 4] }
///
/// impl rawarray::Record for Sample {}
///
/// assert_eq!(rawarray::ElementType::of::<Sample>().to_string(), "16-byte record");
/// ```
pub trait Record: Pod {}

pub(crate) mod sealed {
    use bytemuck::{NoUninit, Pod};

    pub trait Sealed: NoUninit {
        const KIND: super::ElementKind;
        /// A type of the same size that any bytes are valid for.
        type Stored: Pod;

        fn from_stored(stored: Self::Stored) -> Self;

        fn from_stored_vec(stored: Vec<Self::Stored>) -> Vec<Self>;
    }
}

macro_rules! stored_as_itself {
    ($kind:ident) => {
        const KIND: ElementKind = ElementKind::$kind;
        type Stored = Self;

        fn from_stored(stored: Self) -> Self {
            stored
        }

        fn from_stored_vec(stored: Vec<Self>) -> Vec<Self> {
            stored
        }
    };
}

macro_rules! elements {
    ($kind:ident: $($type:ty),+) => {$(
        impl Element for $type {}

        impl sealed::Sealed for $type {
            stored_as_itself!($kind);
        }


    )+};
}

elements!(Signed: i8, i16, i32, i64, i128);
elements!(Unsigned: u8, u16, u32, u64, u128);
elements!(Float: f32, f64);
#[cfg(feature = "half")]
elements!(Float: half::f16);
#[cfg(feature = "half")]
elements!(BrainFloat: half::bf16);
#[cfg(feature = "num-complex")]
elements!(Complex: num_complex::Complex<f32>, num_complex::Complex<f64>);
#[cfg(all(feature = "half", feature = "num-complex"))]
elements!(Complex: num_complex::Complex<half::f16>);

impl<T: Record> Element for T {}

impl<T: Record> sealed::Sealed for T {
    stored_as_itself!(Record);
}

impl Element for bool {}

impl sealed::Sealed for bool {
    const KIND: ElementKind = ElementKind::Bool;
    type Stored = u8;

    fn from_stored(stored: u8) -> Self {
        stored != 0
    }

    fn from_stored_vec(stored: Vec<u8>) -> Vec<Self> {
        stored.into_iter().map(Self::from_stored).collect()
    }
}
