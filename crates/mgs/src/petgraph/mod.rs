//! petgraph's traits for a [`Csr`](crate::Csr) and for [views](View) of one.
//!
//! | pass | petgraph sees | for |
//! | --- | --- | --- |
//! | `&csr` | a directed graph with only outgoing edges; an undirected edge as two | `Bfs`, `dijkstra`, `tarjan_scc`, `page_rank` |
//! | `&View::directed(&csr)?` | the same, with incoming edges | also `toposort`, `kosaraju_scc`, `Reversed` |
//! | `&View::undirected(&csr)?` | an undirected graph, with each edge once | `is_cyclic_undirected`, `bridges`, `min_spanning_tree`, matchings |
//! | [`&indexed`](crate::IndexedGraph) | the neighbours of each vertex, from a file that stays compressed | `Bfs`, `Dfs`, `has_path_connecting` |
//!
//! An algorithm for undirected graphs needs the undirected view: on `&csr` it would take one edge
//! for a cycle.
//!
//! A node is its MGS id, counted from 1; results by node index have vertex `v` at `v - 1`. As
//! petgraph's traits cannot fail, starting from a vertex that the graph lacks, such as 0, panics.
//!
//! ```
//! use mgs::petgraph::View;
//! use mgs::{Csr, Direction};
//! use petgraph::algo;
//!
//! let csr = Csr::<u32>::from_edges(3, Direction::Directed, [(3, 1), (1, 2), (3, 2)])?;
//! assert_eq!(algo::tarjan_scc(&csr).len(), 3);
//! assert_eq!(algo::toposort(&View::directed(&csr)?, None), Ok(vec![3, 1, 2]));
//! assert!(algo::is_cyclic_undirected(&View::undirected(&csr)?));
//!
//! # let directory = tempfile::tempdir()?;
//! # let path = directory.path().join("links.mgs");
//! mgs::save(&path, &csr.header(), &csr)?;
//! let indexed = mgs::IndexedGraph::new(mgs::open(&path)?)?;
//! let mut search = petgraph::visit::Bfs::new(&indexed, 3);
//! assert!(std::iter::from_fn(|| search.next(&indexed)).eq([3, 1, 2]));
//! # Ok::<(), mgs::Error>(())
//! ```

mod csr;
mod indexed;
mod nodes;
mod view;

pub use csr::{Edge, Edges};
pub use nodes::Visited;
/// The crate itself, in the version whose traits these are.
pub use petgraph;
pub use view::{AllEdges, Incident, View};
