//! The ways to get at the lists of a [`Graph`](crate::Graph), whatever its codec.
//!
//! `lists` walks them in order, and `split` divides that walk into parts. `index` and `compact`
//! give random access. `undirected` counts and completes the edges of an undirected graph.

mod chunks;
pub(crate) mod compact;
pub(crate) mod edges;
pub(crate) mod index;
pub(crate) mod lists;
pub(crate) mod part;
pub(crate) mod split;
pub(crate) mod undirected;
