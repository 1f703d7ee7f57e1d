//! Node ids, which are indices into a map's list of nodes.

/// A node of a [`Map`](crate::Map): its index in the list of nodes, from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub(crate) u32);

impl NodeId {
    /// The node at `index` of a map's list.
    pub fn new(index: u32) -> Self {
        Self(index)
    }

    /// The index in the list of nodes.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}
