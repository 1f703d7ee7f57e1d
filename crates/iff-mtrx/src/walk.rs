//! The elements of a definition in stored order, for the reader and the writer alike.
//!
//! The walk is depth first, on a stack of its own. It yields an innermost array as one run, so
//! that the caller can handle it in bulk.

use crate::definition::Axis;
use crate::{Definition, ElementType};

/// An array of elements, or one element on its own. Never empty.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run {
    pub(crate) element_type: ElementType,
    pub(crate) axis: Axis,
    pub(crate) start: u64,
}

impl Run {
    #[inline]
    pub(crate) fn position(&self, index: u64) -> u64 {
        self.start + self.axis.offset(index)
    }
}

#[derive(Debug)]
struct Level {
    definition: Definition,
    start: u64,
    visited: u64,
}

#[derive(Debug, Default)]
pub(crate) struct Walk {
    levels: Vec<Level>,
    /// The only run, if the whole definition is one.
    first: Option<Run>,
}

impl Walk {
    pub(crate) fn new(definition: Definition, start: u64) -> Self {
        let mut walk = Self::default();
        if definition.element_count() == 0 {
            return walk;
        }
        walk.first = as_run(&definition, start);
        if walk.first.is_none() {
            walk.levels = vec![Level {
                definition,
                start,
                visited: 0,
            }];
        }
        walk
    }
}

fn as_run(definition: &Definition, start: u64) -> Option<Run> {
    match *definition {
        Definition::Element(element_type) => Some(Run {
            element_type,
            axis: Axis::single(element_type),
            start,
        }),
        Definition::Array(ref array) => match *array.item() {
            Definition::Element(element_type) => Some(Run {
                element_type,
                axis: array.axis(),
                start,
            }),
            _ => None,
        },
        Definition::Structure(_) => None,
    }
}

impl Iterator for Walk {
    type Item = Run;

    fn next(&mut self) -> Option<Run> {
        while let Some(level) = self.levels.last_mut() {
            let index = match &level.definition {
                Definition::Structure(structure) => {
                    structure.occupied().get(level.visited as usize).copied()
                }
                _ => Some(level.visited),
            };
            level.visited += 1;
            let Some((child, offset)) = index.and_then(|index| level.definition.child(index).ok())
            else {
                self.levels.pop();
                continue;
            };
            let start = level.start + offset;
            if let Some(run) = as_run(child, start) {
                return Some(run);
            }
            let definition = child.clone();
            self.levels.push(Level {
                definition,
                start,
                visited: 0,
            });
        }
        self.first.take()
    }
}
