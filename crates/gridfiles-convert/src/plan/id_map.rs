//! The record of which vertex, or point, got which number.

use std::io::{self, Write};
use std::sync::Arc;

use crate::formats::escape_cell;
use crate::model::{Graph, Texts, Vertices};
use crate::transform::NewIds;

pub(crate) struct IdMap {
    vertices: Vertices,
    names: Option<Arc<Texts>>,
    /// Whether the new ids count from 1, and are not the old ones.
    is_renumbered: bool,
    /// What those ids became afterwards, if the vertices were put in a new order.
    reordered: Option<NewIds>,
}

impl IdMap {
    pub(super) fn of_graph(graph: &Graph<'_>, is_renumbered: bool) -> Self {
        Self {
            vertices: graph.vertices.clone(),
            names: graph.names.clone(),
            is_renumbered,
            reordered: None,
        }
    }

    pub(crate) fn of_labels(labels: &Texts) -> Self {
        Self {
            vertices: Vertices::from_one(labels.len() as u64),
            names: Some(Arc::new(labels.clone())),
            is_renumbered: false,
            reordered: None,
        }
    }

    pub(super) fn reorder(&mut self, new_ids: NewIds) {
        self.reordered = Some(new_ids);
    }

    /// Writes a line for each vertex: its name or old id, a tab, and its new id.
    pub(crate) fn write(&self, mut out: impl Write) -> io::Result<()> {
        for (number, id) in (1..).zip(self.vertices.ids()) {
            let mut new_id = if self.is_renumbered { number } else { id };
            if let Some(reordered) = &self.reordered {
                new_id = reordered[new_id as usize - 1];
            }
            match &self.names {
                Some(names) => writeln!(
                    out,
                    "{}\t{new_id}",
                    escape_cell(&names[number as usize - 1])
                )?,
                None => writeln!(out, "{id}\t{new_id}")?,
            }
        }
        Ok(())
    }
}
