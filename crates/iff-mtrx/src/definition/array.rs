//! Arrays (ARRY): where their items lie, and their limits for scaling.
//!
//! All items have one size, so an item's offset is found by arithmetic.

use std::sync::Arc;

use super::aligned;
use crate::bits::BitWriter;
use crate::value::decode::Payload;
use crate::value::encode::encode;
use crate::{Definition, ElementType, Error, Value};

/// Where the items of an array lie: in groups of `pack`, each group on a byte boundary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Axis {
    pub(crate) len: u64,
    pub(crate) item_bits: u64,
    pack: u64,
}

impl Axis {
    pub(crate) fn single(element_type: ElementType) -> Self {
        Self {
            len: 1,
            item_bits: element_type.bits().into(),
            pack: 1,
        }
    }

    #[inline]
    pub(crate) fn offset(self, index: u64) -> u64 {
        let (group, within) = if self.pack == 1 {
            (index, 0)
        } else {
            (index / self.pack, index % self.pack)
        };
        group
            .saturating_mul(self.group_bits())
            .saturating_add(within.saturating_mul(self.item_bits))
    }

    pub(crate) fn bits(self) -> u64 {
        aligned(self.offset(self.len))
    }

    /// The bits from each item to the next, if that is the same throughout.
    pub(crate) fn step(self) -> Option<u64> {
        if self.pack == 1 {
            return Some(self.group_bits());
        }
        let is_gapless = self.pack >= self.len || self.pack.is_multiple_of(self.natural_pack());
        is_gapless.then_some(self.item_bits)
    }

    #[inline]
    fn group_bits(self) -> u64 {
        aligned(self.pack.saturating_mul(self.item_bits))
    }

    /// The fewest items that end on a byte boundary.
    fn natural_pack(self) -> u64 {
        8 >> self.item_bits.trailing_zeros().min(3)
    }
}

/// An ARRY: a number of items that are all alike.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct ArrayDefinition(Arc<Parts>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Parts {
    axis: Axis,
    item: Definition,
    element_count: u64,
    lower: Option<Bound>,
    upper: Option<Bound>,
}

impl ArrayDefinition {
    /// `len` items, each on a byte boundary.
    pub fn new(len: u32, item: impl Into<Definition>) -> Self {
        let item = item.into();
        let axis = Axis {
            len: len.into(),
            item_bits: item.bits(),
            pack: 1,
        };
        let element_count = axis.len.saturating_mul(item.element_count());
        Self(Arc::new(Parts {
            axis,
            item,
            element_count,
            lower: None,
            upper: None,
        }))
    }

    /// Leaves no bits between the items.
    pub fn packed(self) -> Self {
        let pack = self.0.axis.natural_pack() as u32;
        self.with_pack(pack)
    }

    /// Moves to a byte boundary after every `pack` items. 0 acts as 1.
    pub fn with_pack(mut self, pack: u32) -> Self {
        Arc::make_mut(&mut self.0).axis.pack = pack.max(1).into();
        self
    }

    /// Sets the lower limit for scaling. It does not constrain the values.
    pub fn with_lower(mut self, lower: Bound) -> Self {
        Arc::make_mut(&mut self.0).lower = Some(lower);
        self
    }

    /// Sets the upper limit for scaling. It does not constrain the values.
    pub fn with_upper(mut self, upper: Bound) -> Self {
        Arc::make_mut(&mut self.0).upper = Some(upper);
        self
    }

    /// The number of items.
    pub fn len(&self) -> u32 {
        self.0.axis.len as u32
    }

    /// Whether there are no items.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// What each item is.
    pub fn item(&self) -> &Definition {
        &self.0.item
    }

    /// How many items lie between byte boundaries.
    pub fn pack(&self) -> u32 {
        self.0.axis.pack as u32
    }

    /// The LOWR chunk.
    pub fn lower(&self) -> Option<&Bound> {
        self.0.lower.as_ref()
    }

    /// The UPPR chunk.
    pub fn upper(&self) -> Option<&Bound> {
        self.0.upper.as_ref()
    }

    pub(crate) fn axis(&self) -> Axis {
        self.0.axis
    }

    pub(super) fn element_count(&self) -> u64 {
        self.0.element_count
    }

    /// The smallest PACK that gives the same layout as a multiple of it does.
    pub(super) fn normalized_pack(&self) -> u32 {
        let natural = self.0.axis.natural_pack() as u32;
        if self.pack().is_multiple_of(natural) {
            natural
        } else {
            self.pack()
        }
    }
}

/// An array's lower or upper limit: a value with a type of its own.
#[derive(Clone, Debug)]
pub struct Bound {
    element_type: ElementType,
    value: Value,
    pub(super) stored: Vec<u8>,
}

impl Bound {
    /// Fails if the type cannot hold the value.
    pub fn new(element_type: ElementType, value: impl Into<Value>) -> Result<Self, Error> {
        let mut bits = BitWriter::default();
        encode(element_type, &value.into(), &mut bits)?;
        bits.align();
        let stored = Payload {
            bytes: &bits.bytes,
            offset: 0,
        };
        Self::from_stored(element_type, stored)
    }

    pub(super) fn from_stored(
        element_type: ElementType,
        stored: Payload<'_>,
    ) -> Result<Self, Error> {
        Ok(Self {
            element_type,
            value: stored.value(element_type, 0)?,
            stored: stored.bytes.to_vec(),
        })
    }

    /// The type that the limit is stored in.
    pub fn element_type(&self) -> ElementType {
        self.element_type
    }

    /// The limit.
    pub fn value(&self) -> &Value {
        &self.value
    }
}

/// Compares the stored bits, so NaN equals itself.
impl PartialEq for Bound {
    fn eq(&self, other: &Self) -> bool {
        self.element_type == other.element_type && self.stored == other.stored
    }
}

impl Eq for Bound {}
