//! What the two formats of `mmg_formats` share: their six element types, and salvaging.

use mmg_formats::ElementType;

use crate::model::DType;

const TYPES: [(ElementType, DType); 6] = [
    (ElementType::U8, DType::UInt8),
    (ElementType::U16, DType::UInt16),
    (ElementType::U32, DType::UInt32),
    (ElementType::U64, DType::UInt64),
    (ElementType::F32, DType::Float32),
    (ElementType::F64, DType::Float64),
];

pub(super) fn dtype_of(element_type: ElementType) -> DType {
    let pair = TYPES.into_iter().find(|pair| pair.0 == element_type);
    pair.expect("the table has every element type").1
}

/// Evaluates `$body` with `$T` as the Rust type of `$dtype`, which must be one of the six.
macro_rules! with_element {
    ($dtype:expr, $T:ident => $body:expr) => {
        $crate::model::with_type!($dtype, $T in unsigned_and_floats => $body)
            .expect("the type is one of the format's")
    };
}

pub(super) use with_element;
