//! What mm-repr and mm-dist share: their six element types.

use mmg_formats::ElementType;

use crate::Format;
use crate::convert::{DType, Result};

const TYPES: [(ElementType, DType); 6] = [
    (ElementType::U8, DType::UInt8),
    (ElementType::U16, DType::UInt16),
    (ElementType::U32, DType::UInt32),
    (ElementType::U64, DType::UInt64),
    (ElementType::F32, DType::Float32),
    (ElementType::F64, DType::Float64),
];

pub(super) fn dtype_of(element_type: ElementType) -> DType {
    TYPES
        .into_iter()
        .find(|pair| pair.0 == element_type)
        .expect("the table has every element type")
        .1
}

pub(super) fn element_type_of(dtype: DType, format: Format) -> Result<ElementType> {
    dtype.in_format(format, |dtype| {
        TYPES
            .into_iter()
            .find(|pair| pair.1 == dtype)
            .map(|pair| pair.0)
    })
}

/// Evaluates `$body` with `$T` as the Rust type of `$element_type`.
macro_rules! with_type {
    ($element_type:expr, $T:ident => $body:expr) => {
        $crate::convert::formats::mmg::with_type!(@ $element_type, $T, $body, U8 u8, U16 u16, U32 u32, U64 u64, F32 f32, F64 f64)
    };
    (@ $element_type:expr, $T:ident, $body:expr, $($variant:ident $type:ty),+) => {
        match $element_type {
            $(mmg_formats::ElementType::$variant => {
                type $T = $type;
                $body
            })+
            _ => unreachable!("the table has every element type"),
        }
    };
}

pub(super) use with_type;
