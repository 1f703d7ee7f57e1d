//! Building a map. Each call refuses what would not read back.

use std::collections::HashSet;

use crate::edge::StoredEdge;
use crate::{Algorithm, Edge, Error, Flag, Limits, Map, NodeId, Version, rules};

impl Map<'_> {
    /// A map without nodes.
    ///
    /// ```
    /// use mapfile::{Edge, Map};
    ///
    /// let mut map = Map::new();
    /// let home = map.add_node("home")?;
    /// let work = map.add_node("work")?;
    /// map.add_edge(Edge::new(home, work, 25).with_name("tram"))?;
    /// assert!(map.add_node("the gym").is_err());
    /// # Ok::<(), mapfile::Error>(())
    /// ```
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the limits, which bound how large the map may be when written as MATRIX.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Adds a node. Its name must be new, not `0`, and 1 to 128 characters without white space.
    pub fn add_node(&mut self, name: &str) -> Result<NodeId, Error> {
        self.require_new_name(name)?;
        self.outgoing.take();
        let span = self.strings.add(name);
        self.nodes.add(span, &self.strings)
    }

    /// Adds an edge. Its name follows the rules for nodes, but need not be new.
    pub fn add_edge(&mut self, edge: Edge<'_>) -> Result<(), Error> {
        self.check_edge(&edge)?;
        self.outgoing.take();
        let name = edge.name().map(|name| self.strings.add(name));
        self.edges.push(StoredEdge {
            name,
            from: edge.from(),
            to: edge.to(),
            weight: edge.weight(),
        });
        Ok(())
    }

    /// Sets the default first and last node of a route.
    pub fn set_endpoints(
        &mut self,
        first: Option<NodeId>,
        last: Option<NodeId>,
    ) -> Result<(), Error> {
        if let Some(node) = first {
            self.require_node(node)?;
        }
        if let Some(node) = last {
            self.require_node(node)?;
        }
        self.endpoints = (first, last);
        Ok(())
    }

    /// Sets the description: one line of at most 1024 characters, or none if it is blank. White
    /// space between its words becomes one plain space.
    pub fn set_description(&mut self, description: &str) -> Result<(), Error> {
        self.description = rules::tidy_description(description)
            .map_err(|expected| rules::text_error(expected, description))?;
        Ok(())
    }

    /// Sets the version that the map is written in. Version 2 leaves out the flags and the
    /// algorithm.
    pub fn set_version(&mut self, version: Version) {
        self.version = version;
    }

    /// Sets the flags that version 3 writes, dropping repeats. With none, writing derives them
    /// from the graph.
    pub fn set_flags(&mut self, flags: impl IntoIterator<Item = Flag>) {
        let mut seen = HashSet::new();
        self.flags.clear();
        for flag in flags {
            if seen.insert(flag.clone()) {
                self.flags.push(flag);
            }
        }
    }

    /// Sets the algorithm that version 3 writes.
    pub fn set_algorithm(&mut self, algorithm: Option<Algorithm>) {
        self.algorithm = algorithm;
    }

    pub(crate) fn require_new_name(&self, name: &str) -> Result<(), Error> {
        rules::require_name(name)?;
        if self.node(name).is_some() {
            return Err(Error::RepeatedNode {
                name: name.to_owned(),
            });
        }
        Ok(())
    }

    pub(crate) fn check_edge(&self, edge: &Edge<'_>) -> Result<(), Error> {
        self.require_node(edge.from())?;
        self.require_node(edge.to())?;
        rules::require_weight(edge.weight())?;
        if let Some(name) = edge.name() {
            rules::require_name(name)?;
        }
        Ok(())
    }
}
