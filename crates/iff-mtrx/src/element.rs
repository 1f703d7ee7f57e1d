//! Element types (DTYP), and the Rust numbers that elements are read as.
//!
//! A type keeps its stored class and subclass, so that an unregistered one survives a rewrite.

use std::fmt;

use bytemuck::Pod;

use crate::Value;

/// What an element's bits mean, whatever their number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ElementKind {
    /// An unsigned integer of 1 to 64 bits.
    Unsigned,
    /// A two's-complement integer of 1 to 64 bits.
    Signed,
    /// The top bits of an `f32`.
    Single,
    /// The top bits of an `f64`.
    Double,
    /// Motorola fast floating point, in 32 bits.
    Ffp,
    /// Text that ends at a NUL, or fills its slot.
    Text0,
    /// Text whose length is its slot's first byte.
    CText,
    /// Text padded with spaces.
    FText,
    /// Decimal digits of 4 bits each.
    NibbleBcd,
    /// Decimal digits of 8 bits each.
    CharacterBcd,
    /// An unregistered type, or a known one in a size that it cannot have.
    Raw,
}

/// The class and subclass of each registered kind.
const CODES: [(ElementKind, u8, u8); 10] = [
    (ElementKind::Unsigned, 0, 0),
    (ElementKind::Signed, 1, 0),
    (ElementKind::Single, 2, 0),
    (ElementKind::Double, 2, 1),
    (ElementKind::Ffp, 2, 2),
    (ElementKind::Text0, 3, 0),
    (ElementKind::CText, 3, 1),
    (ElementKind::FText, 3, 2),
    (ElementKind::NibbleBcd, 4, 0),
    (ElementKind::CharacterBcd, 4, 1),
];

/// The most decimal digits that always fit a `u64`.
pub(crate) const U64_DIGITS: u32 = 19;

impl ElementKind {
    const fn allows(self, bits: u16) -> bool {
        if bits == 0 {
            return false;
        }
        match self {
            Self::Unsigned | Self::Signed | Self::Double => bits <= 64,
            Self::Single => bits <= 32,
            Self::Ffp => bits == 32,
            Self::Text0 | Self::CText | Self::FText | Self::CharacterBcd => bits.is_multiple_of(8),
            Self::NibbleBcd => bits.is_multiple_of(4),
            Self::Raw => false,
        }
    }
}

/// The type of one element: a DTYP.
///
/// ```
/// use iff_mtrx::{ElementKind, ElementType};
///
/// assert_eq!(ElementType::of::<f32>().to_string(), "float32");
/// assert_eq!(ElementType::unsigned::<12>().native(), Some(ElementType::of::<u16>()));
/// assert!(ElementType::new(ElementKind::FText, 12).is_none());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ElementType {
    kind: ElementKind,
    class: u8,
    subclass: u8,
    bits: u16,
}

impl ElementType {
    /// Motorola fast floating point.
    pub const FFP: Self = Self::new(ElementKind::Ffp, 32).unwrap();

    /// Elements of `bits` bits, or `None` if the kind cannot have that size.
    pub const fn new(kind: ElementKind, bits: u16) -> Option<Self> {
        if !kind.allows(bits) {
            return None;
        }
        let (_, class, subclass) = CODES[kind as usize];
        Some(Self {
            kind,
            class,
            subclass,
            bits,
        })
    }

    /// The element type of the Rust type `T`.
    pub const fn of<T: Element>() -> Self {
        T::TYPE
    }

    /// An unsigned integer of 1 to 64 bits.
    pub const fn unsigned<const BITS: u16>() -> Self {
        const { Self::new(ElementKind::Unsigned, BITS).expect("an integer has 1 to 64 bits") }
    }

    /// A signed integer of 1 to 64 bits.
    pub const fn signed<const BITS: u16>() -> Self {
        const { Self::new(ElementKind::Signed, BITS).expect("an integer has 1 to 64 bits") }
    }

    /// Any class and subclass, registered or not. `None` if there are no bits.
    pub fn from_codes(class: u8, subclass: u8, bits: u16) -> Option<Self> {
        let registered = CODES
            .into_iter()
            .find(|code| code.1 == class && code.2 == subclass);
        let kind = match registered {
            Some((kind, _, _)) if kind.allows(bits) => kind,
            _ => ElementKind::Raw,
        };
        (bits > 0).then_some(Self {
            kind,
            class,
            subclass,
            bits,
        })
    }

    /// What the bits mean.
    pub fn kind(self) -> ElementKind {
        self.kind
    }

    /// The bits in one element.
    pub fn bits(self) -> u16 {
        self.bits
    }

    /// The class and subclass as they are stored.
    pub fn codes(self) -> (u8, u8) {
        (self.class, self.subclass)
    }

    /// The type of the smallest Rust number that holds every value; `None` for text, raw bits
    /// and BCD of more than 19 digits.
    pub fn native(self) -> Option<Self> {
        let (kind, bits) = self.number()?;
        Self::new(kind, bits.next_power_of_two().max(8))
    }

    /// Whether `wider`, a Rust number's type, holds every value.
    pub(crate) fn fits(self, wider: Self) -> bool {
        use ElementKind::{Double, Signed, Single, Unsigned};
        let Some((kind, bits)) = self.number() else {
            return false;
        };
        match (kind, wider.kind) {
            (Unsigned, Signed) | (Single, Double) => bits < wider.bits,
            (Unsigned | Signed, Single | Double) => {
                let digits = match wider.kind {
                    Single => f32::MANTISSA_DIGITS,
                    _ => f64::MANTISSA_DIGITS,
                };
                // The sign takes no digit.
                u32::from(bits) <= digits + u32::from(kind == Signed)
            }
            _ => kind == wider.kind && bits <= wider.bits,
        }
    }

    /// The binary kind, and its least size, that holds every value.
    fn number(self) -> Option<(ElementKind, u16)> {
        match self.kind {
            ElementKind::Unsigned | ElementKind::Signed => Some((self.kind, self.bits)),
            ElementKind::Single | ElementKind::Ffp => Some((ElementKind::Single, 32)),
            ElementKind::Double => Some((ElementKind::Double, 64)),
            ElementKind::NibbleBcd | ElementKind::CharacterBcd => {
                let bound = 10u64.checked_pow(self.digits())?;
                Some((ElementKind::Unsigned, bound.ilog2() as u16 + 1))
            }
            _ => None,
        }
    }

    pub(crate) fn digit_bits(self) -> u32 {
        if self.kind == ElementKind::NibbleBcd {
            4
        } else {
            8
        }
    }

    pub(crate) fn digits(self) -> u32 {
        u32::from(self.bits) / self.digit_bits()
    }

    pub(crate) fn from_dtyp([high, low, subclass, class]: [u8; 4]) -> Option<Self> {
        Self::from_codes(class, subclass, u16::from_be_bytes([high, low]))
    }

    pub(crate) fn to_dtyp(self) -> [u8; 4] {
        let [high, low] = self.bits.to_be_bytes();
        [high, low, self.subclass, self.class]
    }
}

impl fmt::Display for ElementType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            kind,
            class,
            subclass,
            bits,
        } = *self;
        match (kind, bits) {
            (ElementKind::Unsigned, _) => write!(f, "uint{bits}"),
            (ElementKind::Signed, _) => write!(f, "int{bits}"),
            (ElementKind::Single, 32) | (ElementKind::Double, 64) => write!(f, "float{bits}"),
            (ElementKind::Single, _) => write!(f, "float32 cut to {bits} bits"),
            (ElementKind::Double, _) => write!(f, "float64 cut to {bits} bits"),
            (ElementKind::Ffp, _) => f.write_str("FFP"),
            (ElementKind::Text0 | ElementKind::CText | ElementKind::FText, _) => {
                write!(f, "{}-byte {kind:?}", bits / 8)
            }
            (ElementKind::NibbleBcd, _) => write!(f, "{}-digit nibble BCD", self.digits()),
            (ElementKind::CharacterBcd, _) => write!(f, "{}-digit character BCD", self.digits()),
            (ElementKind::Raw, _) => {
                write!(f, "{bits} raw bits (class {class}, subclass {subclass})")
            }
        }
    }
}

/// A Rust type that numbers are read as and written from in bulk: the integers of 8 to 64 bits,
/// `f32` and `f64`. The trait is sealed.
pub trait Element: sealed::Sealed + Pod + Into<Value> + fmt::Debug + Send + Sync {}

mod sealed {
    /// The conversions are used only where `ElementType::fits` has shown them to be exact.
    pub trait Sealed {
        const TYPE: super::ElementType;

        fn from_unsigned(value: u64) -> Self;

        fn from_signed(value: i64) -> Self;

        fn from_single(value: f32) -> Self;

        fn from_double(value: f64) -> Self;
    }
}

macro_rules! elements {
    ($kind:ident: $($type:ty),+) => {$(
        impl Element for $type {}

        impl sealed::Sealed for $type {
            const TYPE: ElementType = ElementType::new(ElementKind::$kind, size_of::<Self>() as u16 * 8).unwrap();

            #[inline]
            fn from_unsigned(value: u64) -> Self {
                value as Self
            }

            #[inline]
            fn from_signed(value: i64) -> Self {
                value as Self
            }

            #[inline]
            fn from_single(value: f32) -> Self {
                value as Self
            }

            #[inline]
            fn from_double(value: f64) -> Self {
                value as Self
            }
        }

        impl From<$type> for Value {
            fn from(value: $type) -> Self {
                Self::$kind(value.into())
            }
        }
    )+};
}

elements!(Unsigned: u8, u16, u32, u64);
elements!(Signed: i8, i16, i32, i64);
elements!(Single: f32);
elements!(Double: f64);
