//! The definition of a matrix: a tree of arrays and structures, with element types as its leaves.
//!
//! Each node works out its size and its children's offsets when it is built, so finding an element
//! takes one step for each level. Nodes are shared through `Arc`, which makes a clone cheap.

mod array;
mod chunks;
mod structure;
mod tree;

pub(crate) use array::Axis;
pub use array::{ArrayDefinition, Bound};
pub use structure::StructureDefinition;

use crate::ElementType;

/// What a matrix is made of. Displays as a tree, and is cheap to clone.
///
/// ```
/// use iff_mtrx::{ArrayDefinition, Definition, ElementType, StructureDefinition};
///
/// let sample = StructureDefinition::new()
///     .with_field(ElementType::of::<f32>())
///     .with_field(ArrayDefinition::new(4, ElementType::unsigned::<12>()).packed());
/// let definition = Definition::from(ArrayDefinition::new(100, sample));
///
/// assert_eq!(definition.body_len(), 1000);
/// assert_eq!(definition.to_string(), "\
/// array of 100
/// └─ structure of 2
///    ├─ float32
///    └─ array of 4, pack 2
///       └─ uint12");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Definition {
    /// One element: a DTYP.
    Element(ElementType),
    /// Items that are all alike: an ARRY.
    Array(ArrayDefinition),
    /// Fields that may differ: a STRU.
    Structure(StructureDefinition),
}

impl Definition {
    /// Arrays of arrays of `item`, the outermost of `dims` first.
    pub fn nested(dims: &[u32], item: impl Into<Self>) -> Self {
        let mut definition = item.into();
        for &len in dims.iter().rev() {
            definition = ArrayDefinition::new(len, definition).into();
        }
        definition
    }

    /// The lengths of the nested arrays that this starts with, the outermost first, and what the
    /// innermost holds.
    pub fn unnest(&self) -> (Vec<u64>, &Self) {
        let mut dims = Vec::new();
        let mut inner = self;
        while let Self::Array(array) = inner {
            dims.push(array.len().into());
            inner = array.item();
        }
        (dims, inner)
    }

    /// The bytes of body that this takes.
    pub fn body_len(&self) -> u64 {
        self.bits().div_ceil(8)
    }

    /// The number of elements, at every depth together.
    pub fn element_count(&self) -> u64 {
        match self {
            Self::Element(_) => 1,
            Self::Array(array) => array.element_count(),
            Self::Structure(structure) => structure.element_count(),
        }
    }

    /// Sizes saturate, and so stay past the length of any body.
    pub(crate) fn bits(&self) -> u64 {
        match self {
            Self::Element(element_type) => element_type.bits().into(),
            Self::Array(array) => array.axis().bits(),
            Self::Structure(structure) => structure.bits(),
        }
    }

    /// The item or field at `index` and its offset in bits; or how many there are.
    pub(crate) fn child(&self, index: u64) -> Result<(&Self, u64), u64> {
        match self {
            Self::Element(_) => Err(0),
            Self::Array(array) if index < array.len().into() => {
                Ok((array.item(), array.axis().offset(index)))
            }
            Self::Array(array) => Err(array.len().into()),
            Self::Structure(structure) => structure
                .field(index)
                .ok_or(structure.fields().len() as u64),
        }
    }

    pub(crate) fn noun(&self) -> &'static str {
        match self {
            Self::Element(_) => "an element",
            Self::Array(_) => "an array",
            Self::Structure(_) => "a structure",
        }
    }
}

impl From<ElementType> for Definition {
    fn from(element_type: ElementType) -> Self {
        Self::Element(element_type)
    }
}

impl From<ArrayDefinition> for Definition {
    fn from(array: ArrayDefinition) -> Self {
        Self::Array(array)
    }
}

impl From<StructureDefinition> for Definition {
    fn from(structure: StructureDefinition) -> Self {
        Self::Structure(structure)
    }
}

/// Rounds `bits` up to a byte boundary.
fn aligned(bits: u64) -> u64 {
    bits.saturating_add(7) & !7
}
