use std::fmt;
use std::str::FromStr;

use rawarray::{ElementKind, ElementType};

use crate::Format;
use crate::convert::Error;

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

const NUMBERS: [(DType, ElementKind, u64); 18] = [
    (DType::Bool, ElementKind::Bool, 1),
    (DType::Int8, ElementKind::Signed, 1),
    (DType::Int16, ElementKind::Signed, 2),
    (DType::Int32, ElementKind::Signed, 4),
    (DType::Int64, ElementKind::Signed, 8),
    (DType::Int128, ElementKind::Signed, 16),
    (DType::UInt8, ElementKind::Unsigned, 1),
    (DType::UInt16, ElementKind::Unsigned, 2),
    (DType::UInt32, ElementKind::Unsigned, 4),
    (DType::UInt64, ElementKind::Unsigned, 8),
    (DType::UInt128, ElementKind::Unsigned, 16),
    (DType::Float16, ElementKind::Float, 2),
    (DType::BFloat16, ElementKind::BrainFloat, 2),
    (DType::Float32, ElementKind::Float, 4),
    (DType::Float64, ElementKind::Float, 8),
    (DType::Complex32, ElementKind::Complex, 4),
    (DType::Complex64, ElementKind::Complex, 8),
    (DType::Complex128, ElementKind::Complex, 16),
];

impl DType {
    /// The bytes in one element.
    pub fn size(self) -> u64 {
        self.element_type().size()
    }

    pub(in crate::convert) fn numbers() -> impl Iterator<Item = Self> {
        NUMBERS.into_iter().map(|(dtype, ..)| dtype)
    }

    pub(in crate::convert) fn of(kind: ElementKind, size: u64) -> Option<Self> {
        ElementType::new(kind, size).map(Self::from_element_type)
    }

    pub(in crate::convert) fn from_element_type(element_type: ElementType) -> Self {
        let known = NUMBERS
            .into_iter()
            .find(|&(_, kind, size)| (kind, size) == (element_type.kind(), element_type.size()));
        known.map_or(Self::Opaque(element_type), |(dtype, ..)| dtype)
    }

    /// RawArray has every type that any of the formats has.
    pub(in crate::convert) fn element_type(self) -> ElementType {
        if let Self::Opaque(element_type) = self {
            return element_type;
        }
        let known = NUMBERS.into_iter().find(|&(dtype, ..)| dtype == self);
        known
            .and_then(|(_, kind, size)| ElementType::new(kind, size))
            .expect("the table has every number")
    }

    pub(in crate::convert) fn kind(self) -> ElementKind {
        self.element_type().kind()
    }

    pub(in crate::convert) fn is_opaque(self) -> bool {
        matches!(self, Self::Opaque(_))
    }

    /// The type of a complex number's parts.
    #[inline]
    pub(in crate::convert) fn part(self) -> Option<Self> {
        match self {
            Self::Complex32 => Some(Self::Float16),
            Self::Complex64 => Some(Self::Float32),
            Self::Complex128 => Some(Self::Float64),
            _ => None,
        }
    }

    /// What `format` calls this type, by `name_in`; or an error that lists the types that it has.
    pub(in crate::convert) fn in_format<T>(
        self,
        format: Format,
        name_in: impl Fn(Self) -> Option<T>,
    ) -> Result<T, Error> {
        name_in(self).ok_or_else(|| {
            if self.is_opaque() {
                return self.no_numbers();
            }
            Error::DType {
                dtype: self,
                format,
                available: list(Self::numbers().filter(|&dtype| name_in(dtype).is_some())),
            }
        })
    }

    pub(in crate::convert) fn require_numbers(self) -> Result<(), Error> {
        if self.is_opaque() {
            Err(self.no_numbers())
        } else {
            Ok(())
        }
    }

    fn no_numbers(self) -> Error {
        Error::unsuitable(
            format!("{self}s cannot be read as numbers"),
            "ra and npy would work, without --dtype",
        )
    }
}

fn list(dtypes: impl Iterator<Item = DType>) -> String {
    dtypes
        .map(|dtype| dtype.to_string())
        .collect::<Vec<_>>()
        .join(", ")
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
        known.ok_or_else(|| Error::Options(format!("the types are {}", list(Self::numbers()))))
    }
}
