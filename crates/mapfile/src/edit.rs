//! Removing, renaming and reweighting a map's nodes and edges.
//!
//! An edge is known by its index in `Map::edges`. An old name stays in the map's text, unused.

use std::cmp::Ordering;

use crate::{Edge, Error, Map, NodeId, rules};

impl Map<'_> {
    /// Gives a node a name that no other has.
    pub fn rename_node(&mut self, node: NodeId, name: &str) -> Result<(), Error> {
        if self.name(node)? == name {
            return Ok(());
        }
        self.require_new_name(name)?;
        let span = self.strings.add(name);
        self.nodes.rename(node, span, &self.strings)
    }

    /// Removes a node with its edges, in time for the whole map. An endpoint that it was is unset.
    /// The nodes after it move up, so each of their ids is one less.
    pub fn remove_node(&mut self, node: NodeId) -> Result<(), Error> {
        self.require_node(node)?;
        self.nodes.remove(node);

        let new_id = |other: NodeId| match other.cmp(&node) {
            Ordering::Less => Some(other),
            Ordering::Equal => None,
            Ordering::Greater => Some(NodeId(other.0 - 1)),
        };
        self.edges.retain_mut(|edge| {
            let Some(ends) = new_id(edge.from).zip(new_id(edge.to)) else {
                return false;
            };
            (edge.from, edge.to) = ends;
            true
        });
        let (first, last) = self.endpoints;
        self.endpoints = (first.and_then(new_id), last.and_then(new_id));
        self.outgoing.take();
        Ok(())
    }

    /// Removes the edges for which `keep` is false.
    pub fn retain_edges(&mut self, mut keep: impl FnMut(Edge<'_>) -> bool) {
        self.outgoing.take();
        self.edges.retain(|edge| keep(edge.resolve(&self.strings)));
    }

    /// Removes the edge at `index` of [`edges`](Self::edges). Those after it move up.
    pub fn remove_edge(&mut self, index: usize) -> Result<(), Error> {
        self.require_edge(index)?;
        self.outgoing.take();
        self.edges.remove(index);
        Ok(())
    }

    /// Names the edge at `index` of [`edges`](Self::edges), or takes its name away.
    pub fn rename_edge(&mut self, index: usize, name: Option<&str>) -> Result<(), Error> {
        self.require_edge(index)?;
        if let Some(name) = name {
            rules::require_name(name)?;
        }
        self.edges[index].name = name.map(|name| self.strings.add(name));
        Ok(())
    }

    /// Sets the weight of the edge at `index` of [`edges`](Self::edges).
    pub fn set_weight(&mut self, index: usize, weight: i32) -> Result<(), Error> {
        self.require_edge(index)?;
        rules::require_weight(weight)?;
        self.edges[index].weight = weight;
        Ok(())
    }

    fn require_edge(&self, index: usize) -> Result<(), Error> {
        if index < self.edges.len() {
            Ok(())
        } else {
            Err(Error::NoSuchEdge { index })
        }
    }
}
