//! Navigation within a matrix.
//!
//! An item is a node of the definition and a bit offset into the body. Moving to a child adds its
//! offset, and nothing is decoded until a value is asked for.

use std::fmt;

use crate::definition::Axis;
use crate::value::decode::Payload;
use crate::walk::Walk;
use crate::{Definition, Error, Grid, Value};

/// A part of a matrix, borrowed: an element, an array or a structure.
#[derive(Clone)]
pub struct Item<'a> {
    pub(crate) definition: Definition,
    pub(crate) body: Payload<'a>,
    /// In bits from the start of the body.
    pub(crate) position: u64,
}

impl<'a> Item<'a> {
    /// What the item is made of.
    pub fn definition(&self) -> &Definition {
        &self.definition
    }

    /// The item at `path` below this one, in time that depends on the path's length alone.
    pub fn item(&self, path: &[u64]) -> Result<Self, Error> {
        let mut definition = &self.definition;
        let mut position = self.position;
        for (step, &index) in path.iter().enumerate() {
            let (child, offset) =
                definition
                    .child(index)
                    .map_err(|len| Error::OutOfBounds { step, index, len })?;
            definition = child;
            position += offset;
        }
        Ok(Self {
            definition: definition.clone(),
            body: self.body,
            position,
        })
    }

    /// The value of an element.
    pub fn value(&self) -> Result<Value, Error> {
        match self.definition {
            Definition::Element(element_type) => self.body.value(element_type, self.position),
            ref other => Err(Error::NotA {
                expected: "an element",
                found: other.noun(),
            }),
        }
    }

    /// Every element at or below this item, in stored order.
    pub fn iter(&self) -> impl Iterator<Item = Result<Value, Error>> + use<'a> {
        let body = self.body;
        Walk::new(self.definition.clone(), self.position).flat_map(move |run| {
            (0..run.axis.len).map(move |index| body.value(run.element_type, run.position(index)))
        })
    }

    /// Views nested arrays of one element type, or one element, for reading in bulk.
    pub fn grid(&self) -> Result<Grid<'a>, Error> {
        self.grid_below(Vec::new(), &self.definition, self.position)
    }

    /// Views one field of an array of structures as a column. The arrays may be nested, and the
    /// field may be nested arrays itself; each adds a dimension.
    pub fn column(&self, field: u64) -> Result<Grid<'a>, Error> {
        let mut axes = Vec::new();
        let row = descend(&self.definition, &mut axes);
        if !matches!(row, Definition::Structure(_)) {
            return Err(Error::NotA {
                expected: "an array of structures",
                found: "one of elements",
            });
        }
        let (definition, offset) = row.child(field).map_err(|len| Error::OutOfBounds {
            step: axes.len(),
            index: field,
            len,
        })?;
        self.grid_below(axes, definition, self.position.saturating_add(offset))
    }

    fn grid_below(
        &self,
        mut axes: Vec<Axis>,
        definition: &Definition,
        position: u64,
    ) -> Result<Grid<'a>, Error> {
        match *descend(definition, &mut axes) {
            Definition::Element(element_type) => {
                Ok(Grid::new(element_type, axes, self.body, position))
            }
            _ => Err(Error::NotA {
                expected: "arrays of elements",
                found: "a structure",
            }),
        }
    }
}

/// Steps through nested arrays, appending an axis for each, and returns what the innermost holds.
fn descend<'d>(mut definition: &'d Definition, axes: &mut Vec<Axis>) -> &'d Definition {
    while let Definition::Array(array) = definition {
        axes.push(array.axis());
        definition = array.item();
    }
    definition
}

impl fmt::Debug for Item<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Item")
            .field("definition", &self.definition)
            .finish_non_exhaustive()
    }
}
