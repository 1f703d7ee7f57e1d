//! Structures (STRU). Each field's offset is fixed when it is appended, by the PACK then in force.

use std::sync::Arc;

use super::aligned;
use crate::Definition;

/// A STRU: fields that may differ, in order. They have no names.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct StructureDefinition(Arc<Parts>);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Parts {
    fields: Vec<Field>,
    /// The fields that hold any element. A walk that visited the others in each row of a long
    /// array would be quadratic.
    occupied: Vec<u64>,
    element_count: u64,
    /// Where the next field would start, and the PACKs that would come before it.
    position: u64,
    pending_packs: Vec<u32>,
    /// The PACK in force, where 0 acts as 1, and the fields so far in its group.
    pack: u32,
    grouped: u32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Field {
    pub(super) packs: Vec<u32>,
    pub(super) definition: Definition,
    offset: u64,
}

impl StructureDefinition {
    /// A structure without fields.
    pub fn new() -> Self {
        Self::default()
    }

    /// Appends a field.
    pub fn with_field(mut self, field: impl Into<Definition>) -> Self {
        let parts = Arc::make_mut(&mut self.0);
        let definition = field.into();
        let offset = if matches!(definition, Definition::Element(_)) {
            parts.position
        } else {
            aligned(parts.position)
        };
        parts.position = offset.saturating_add(definition.bits());
        parts.grouped += 1;
        if parts.grouped >= parts.pack {
            parts.position = aligned(parts.position);
            parts.grouped = 0;
        }
        if definition.element_count() > 0 {
            parts.occupied.push(parts.fields.len() as u64);
        }
        parts.element_count = parts
            .element_count
            .saturating_add(definition.element_count());
        parts.fields.push(Field {
            packs: std::mem::take(&mut parts.pending_packs),
            definition,
            offset,
        });
        self
    }

    /// From the next field on, moves to a byte boundary after every `pack` fields. 0 moves to one
    /// now, and then acts as 1.
    pub fn with_pack(mut self, pack: u32) -> Self {
        let parts = Arc::make_mut(&mut self.0);
        if pack == 0 {
            parts.position = aligned(parts.position);
        }
        parts.pack = pack;
        parts.grouped = 0;
        parts.pending_packs.push(pack);
        self
    }

    /// The fields, in order.
    pub fn fields(&self) -> impl DoubleEndedIterator<Item = &Definition> + ExactSizeIterator {
        self.0.fields.iter().map(|field| &field.definition)
    }

    pub(super) fn stored_fields(&self) -> &[Field] {
        &self.0.fields
    }

    pub(crate) fn field(&self, index: u64) -> Option<(&Definition, u64)> {
        let index = usize::try_from(index).ok()?;
        let field = self.0.fields.get(index)?;
        Some((&field.definition, field.offset))
    }

    pub(crate) fn occupied(&self) -> &[u64] {
        &self.0.occupied
    }

    pub(super) fn bits(&self) -> u64 {
        aligned(self.0.position)
    }

    pub(super) fn element_count(&self) -> u64 {
        self.0.element_count
    }
}

impl<F: Into<Definition>> FromIterator<F> for StructureDefinition {
    fn from_iter<I: IntoIterator<Item = F>>(fields: I) -> Self {
        fields.into_iter().fold(Self::new(), Self::with_field)
    }
}
