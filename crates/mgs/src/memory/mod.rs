//! A whole graph in memory, and new orders for its vertices.

pub(crate) mod csr;
mod order;
