//! Single values of any element type, and their conversion from and to stored bits.

pub(crate) mod decode;
pub(crate) mod encode;
pub(crate) mod ffp;

use std::fmt;

/// One element, of any type.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// An unsigned integer, or BCD of up to 19 digits.
    Unsigned(u64),
    /// A signed integer.
    Signed(i64),
    /// An IEEE single, whole or truncated, or an FFP number.
    Single(f32),
    /// An IEEE double, whole or truncated.
    Double(f64),
    /// Text of any of the three kinds.
    Text(String),
    /// BCD of more than 19 digits, in decimal without leading zeros.
    Digits(String),
    /// The bits of an unregistered type as they are stored, with zeros to the end of the byte.
    Raw(Vec<u8>),
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

/// Text is quoted and escaped, and raw bits are hexadecimal.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unsigned(number) => number.fmt(f),
            Self::Signed(number) => number.fmt(f),
            Self::Single(number) => write!(f, "{number:?}"),
            Self::Double(number) => write!(f, "{number:?}"),
            Self::Text(text) => write!(f, "{text:?}"),
            Self::Digits(digits) => digits.escape_debug().fmt(f),
            Self::Raw(bytes) => {
                f.write_str("0x")?;
                for byte in bytes {
                    write!(f, "{byte:02x}")?;
                }
                Ok(())
            }
        }
    }
}
