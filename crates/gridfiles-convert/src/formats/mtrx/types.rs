//! MTRX's element types as ours.

use iff_mtrx::ElementType;

use crate::model::{DType, with_type};

pub(super) fn element_type_of(dtype: DType) -> Option<ElementType> {
    with_type!(dtype, T in primitives => ElementType::of::<T>())
}

/// The smallest type that holds every value, if the elements are numbers.
pub(super) fn dtype_of(element_type: ElementType) -> Option<DType> {
    let native = element_type.native()?;
    DType::numbers().find(|&dtype| element_type_of(dtype) == Some(native))
}
