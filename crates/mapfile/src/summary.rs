//! How the flags of version 3 follow from a graph.
//!
//! The parser, the writer and [`Survey`](crate::Survey) all judge flags by one [`Summary`], so
//! that a derived flag is never a contradicted one.

use crate::{Flag, Map, NodeId, Warning};

/// A map with more nodes than this is [`Flag::LARGE`].
const MAX_SMALL_NODES: u64 = 64;

/// As much of a graph as its flags depend on.
#[derive(Clone, Debug)]
pub(crate) struct Summary {
    node_count: u64,
    has_loop: bool,
    /// Above `max_weight` until there is an edge.
    min_weight: i32,
    max_weight: i32,
}

impl Summary {
    /// A graph without edges.
    pub(crate) fn new(node_count: u64) -> Self {
        Self {
            node_count,
            has_loop: false,
            min_weight: i32::MAX,
            max_weight: i32::MIN,
        }
    }

    pub(crate) fn of(map: &Map<'_>) -> Self {
        let mut summary = Self::new(map.node_count());
        for edge in &map.edges {
            summary.add_edge(edge.from, edge.to, edge.weight);
        }
        summary
    }

    #[inline]
    pub(crate) fn add_edge(&mut self, from: NodeId, to: NodeId, weight: i32) {
        self.has_loop |= from == to;
        self.min_weight = self.min_weight.min(weight);
        self.max_weight = self.max_weight.max(weight);
    }

    /// The flags of a file: `given`, or the derived ones if none are given, and always `F`.
    pub(crate) fn flags_to_write(&self, given: &[Flag]) -> Vec<Flag> {
        let mut flags = if given.is_empty() {
            self.derive()
        } else {
            given.to_vec()
        };
        if !flags.contains(&Flag::ALWAYS) {
            flags.insert(0, Flag::ALWAYS);
        }
        flags
    }

    fn derive(&self) -> Vec<Flag> {
        let mut flags = Vec::new();
        if self.min_weight < 0 {
            flags.push(Flag::NEGATIVE_WEIGHT);
        }
        if self.has_loop {
            flags.push(Flag::LOOP);
        }
        if self.min_weight == self.max_weight {
            flags.push(Flag::EQUAL_WEIGHTS);
        }
        if self.node_count > MAX_SMALL_NODES {
            flags.push(Flag::LARGE);
        }
        flags
    }

    /// Warns of each of `flags` that is not true of the graph.
    pub(crate) fn check(&self, flags: &[Flag], warnings: &mut Vec<Warning>) {
        for flag in flags {
            if let Some(cause) = self.contradiction(flag) {
                warnings.push(Warning::ContradictedFlag {
                    flag: flag.clone(),
                    cause,
                });
            }
        }
    }

    fn contradiction(&self, flag: &Flag) -> Option<&'static str> {
        if *flag == Flag::NEGATIVE_WEIGHT && self.min_weight >= 0 {
            Some("no weight is negative")
        } else if *flag == Flag::LOOP && !self.has_loop {
            Some("there is no loop")
        } else if *flag == Flag::EQUAL_WEIGHTS && self.min_weight < self.max_weight {
            Some("the weights are not all equal")
        } else if *flag == Flag::LARGE && self.node_count <= MAX_SMALL_NODES {
            Some("there are no more than 64 nodes")
        } else {
            None
        }
    }
}
