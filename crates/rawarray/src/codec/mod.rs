//! The encodings of an array's data. Each submodule encodes and decodes one, and knows no header.

pub(crate) mod bits;
pub(crate) mod leb128;
pub(crate) mod lz4;

use std::fmt;

use crate::{ElementKind, ElementType};

/// How an array's data is encoded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Codec {
    /// The elements as they are. Only these can be borrowed.
    #[default]
    Plain,
    /// One LZ4 block, as the C library writes. Holds under 2 GiB.
    Lz4,
    /// A variable-length number per element, as Julia writes. For integers and booleans.
    Leb128,
    /// One bit per element, as Julia writes. For booleans.
    Bits,
}

impl Codec {
    /// What Julia means by the "encoded" flag: LEB128 where the type allows that, and otherwise nothing.
    pub(crate) fn of_julia(element_type: ElementType) -> Self {
        if Self::Leb128.supports(element_type) {
            Self::Leb128
        } else {
            Self::Plain
        }
    }

    /// Whether this codec can encode elements of `element_type`.
    pub(crate) fn supports(self, element_type: ElementType) -> bool {
        use ElementKind::{Bool, Signed, Unsigned};
        match self {
            Self::Plain | Self::Lz4 => true,
            Self::Leb128 => {
                matches!(element_type.kind(), Signed | Unsigned | Bool) && element_type.size() <= 16
            }
            Self::Bits => element_type.kind() == Bool,
        }
    }
}

impl fmt::Display for Codec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Plain => "none",
            Self::Lz4 => "lz4",
            Self::Leb128 => "leb128",
            Self::Bits => "bits",
        })
    }
}
