//! The types of values.

use std::fmt;
use std::str::FromStr;

/// RawArray has every type that any of the formats has, so its kinds serve for all.
pub(crate) use rawarray::ElementKind as Kind;
use rawarray::ElementType;

use super::{Error, Result, Unsuitable, Usage};

/// The type of an array's elements or a graph's weights. Displays as, and parses from, NumPy's
/// name for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names are NumPy's")]
pub enum DType {
    Bool,
    Int8,
    Int16,
    Int32,
    Int64,
    Int128,
    UInt8,
    UInt16,
    UInt32,
    UInt64,
    UInt128,
    Float16,
    BFloat16,
    Float32,
    Float64,
    /// Two `float16`s.
    Complex32,
    /// Two `float32`s.
    Complex64,
    /// Two `float64`s.
    Complex128,
    /// Bytes that are carried along unread: a record, or a number of a width that Rust lacks.
    Opaque(ElementType),
}

/// Types that a format has either all or none of.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Family {
    /// Bytes that are carried along unread.
    Opaque,
    Integer128,
    Bool,
    /// Unsigned integers of 8 to 64 bits.
    Unsigned,
    /// Signed integers of 8 to 64 bits.
    Signed,
    Float16,
    BFloat16,
    /// Floats of 32 and 64 bits.
    Float,
    Complex32,
    /// Pairs of 32-bit or 64-bit floats.
    Complex,
}

impl Family {
    pub(crate) const ALL: &[Self] = &[
        Self::Opaque,
        Self::Integer128,
        Self::Bool,
        Self::Unsigned,
        Self::Signed,
        Self::Float16,
        Self::BFloat16,
        Self::Float,
        Self::Complex32,
        Self::Complex,
    ];
    /// All except `Opaque`.
    pub(crate) const NUMBERS: &[Self] = Self::ALL.split_at(1).1;
    /// The numbers except `Integer128`.
    pub(crate) const NARROW_NUMBERS: &[Self] = Self::ALL.split_at(2).1;
}

const NUMBERS: [(DType, Kind, u64, Family); 18] = [
    (DType::Bool, Kind::Bool, 1, Family::Bool),
    (DType::Int8, Kind::Signed, 1, Family::Signed),
    (DType::Int16, Kind::Signed, 2, Family::Signed),
    (DType::Int32, Kind::Signed, 4, Family::Signed),
    (DType::Int64, Kind::Signed, 8, Family::Signed),
    (DType::Int128, Kind::Signed, 16, Family::Integer128),
    (DType::UInt8, Kind::Unsigned, 1, Family::Unsigned),
    (DType::UInt16, Kind::Unsigned, 2, Family::Unsigned),
    (DType::UInt32, Kind::Unsigned, 4, Family::Unsigned),
    (DType::UInt64, Kind::Unsigned, 8, Family::Unsigned),
    (DType::UInt128, Kind::Unsigned, 16, Family::Integer128),
    (DType::Float16, Kind::Float, 2, Family::Float16),
    (DType::BFloat16, Kind::BrainFloat, 2, Family::BFloat16),
    (DType::Float32, Kind::Float, 4, Family::Float),
    (DType::Float64, Kind::Float, 8, Family::Float),
    (DType::Complex32, Kind::Complex, 4, Family::Complex32),
    (DType::Complex64, Kind::Complex, 8, Family::Complex),
    (DType::Complex128, Kind::Complex, 16, Family::Complex),
];

impl DType {
    /// The bytes in one element.
    pub fn size(self) -> u64 {
        self.traits().1
    }

    pub(crate) fn numbers() -> impl Iterator<Item = Self> {
        NUMBERS.into_iter().map(|(dtype, ..)| dtype)
    }

    pub(crate) fn of(kind: Kind, size: u64) -> Option<Self> {
        ElementType::new(kind, size).map(Self::from_element_type)
    }

    /// A record of `size` bytes, or of one if that is 0.
    pub fn record(size: u64) -> Self {
        Self::of(Kind::Record, size.max(1)).unwrap_or(Self::UInt8)
    }

    pub(crate) fn from_element_type(element_type: ElementType) -> Self {
        let is_same = |dtype: &Self| dtype.element_type() == element_type;
        let number = Self::numbers().find(is_same);
        number.unwrap_or(Self::Opaque(element_type))
    }

    pub(crate) fn element_type(self) -> ElementType {
        ElementType::new(self.kind(), self.size()).expect("the table has only types that exist")
    }

    fn traits(self) -> (Kind, u64, Family) {
        if let Self::Opaque(element_type) = self {
            return (element_type.kind(), element_type.size(), Family::Opaque);
        }
        let row = NUMBERS.iter().find(|(dtype, ..)| *dtype == self);
        let &(_, kind, size, family) = row.expect("the table has every number");
        (kind, size, family)
    }

    pub(crate) fn kind(self) -> Kind {
        self.traits().0
    }

    pub(crate) fn family(self) -> Family {
        self.traits().2
    }

    /// Whether the values are whole numbers or booleans.
    pub(crate) fn is_integer(self) -> bool {
        matches!(self.kind(), Kind::Bool | Kind::Signed | Kind::Unsigned)
    }

    pub(crate) fn is_opaque(self) -> bool {
        matches!(self, Self::Opaque(_))
    }

    /// For an integer of a width that Rust lacks, the next wider one. Any other type stays.
    pub(crate) fn widened(self) -> Self {
        let holds = |wide: &Self| wide.kind() == self.kind() && wide.size() >= self.size();
        let wide = Self::numbers().find(holds).filter(|_| self.is_integer());
        wide.unwrap_or(self)
    }

    /// How many bytes at a time are reversed to change the byte order.
    pub(crate) fn swap_unit(self) -> usize {
        match self.kind() {
            Kind::Record => 1,
            Kind::Complex => self.size() as usize / 2,
            _ => self.size() as usize,
        }
    }

    /// The type of a complex number's parts.
    #[inline]
    pub(crate) fn part(self) -> Option<Self> {
        match self {
            Self::Complex32 => Some(Self::Float16),
            Self::Complex64 => Some(Self::Float32),
            Self::Complex128 => Some(Self::Float64),
            _ => None,
        }
    }

    pub(crate) fn require_numbers(self) -> Result {
        if self.is_opaque() {
            return Err(Unsuitable::Opaque { dtype: self }.into());
        }
        Ok(())
    }
}

impl fmt::Display for DType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_opaque() {
            write!(f, "{}-byte record", self.size())
        } else {
            self.element_type().fmt(f)
        }
    }
}

impl FromStr for DType {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let known = Self::numbers().find(|dtype| dtype.to_string().eq_ignore_ascii_case(name));
        Ok(known.ok_or(Usage::UnknownType)?)
    }
}
