//! The traits about nodes, which are the same for a `Csr` and its views.

use petgraph::visit;

use crate::Id;

/// Which vertices a traversal has seen.
#[derive(Clone, Debug, Default)]
pub struct Visited(pub(super) Vec<bool>);

impl Visited {
    #[inline]
    fn index<I: Id>(&self, vertex: I) -> usize {
        let index = index_of(vertex);
        let largest = self.0.len();
        assert!(
            index < largest,
            "the graph has no vertex {vertex}; its largest id is {largest}"
        );
        index
    }
}

impl<I: Id> visit::VisitMap<I> for Visited {
    fn visit(&mut self, vertex: I) -> bool {
        let index = self.index(vertex);
        !std::mem::replace(&mut self.0[index], true)
    }

    fn is_visited(&self, vertex: &I) -> bool {
        self.0[self.index(*vertex)]
    }

    fn unvisit(&mut self, vertex: I) -> bool {
        let index = self.index(vertex);
        std::mem::take(&mut self.0[index])
    }
}

#[inline]
pub(super) fn index_of<I: Id>(vertex: I) -> usize {
    let index = (vertex.into() as usize).checked_sub(1);
    index.expect("the graph has no vertex 0; MGS ids start at 1")
}

pub(super) fn vertex_at<I: Id>(index: usize) -> I {
    I::narrow(index as u64 + 1)
}

/// Implements the traits for a type with ids of type `I` and a `vertex_count` method.
macro_rules! impl_node_traits {
    ($graph:ty, <$($parameter:ident: $bound:path),+>) => {
        const _: () = {
            use std::iter::Map;
            use std::ops::Range;

            use super::nodes::{Visited, index_of, vertex_at};

            impl<$($parameter: $bound),+> visit::GraphBase for $graph {
                type NodeId = I;
                type EdgeId = usize;
            }

            impl<$($parameter: $bound),+> visit::Data for $graph {
                type NodeWeight = ();
                type EdgeWeight = ();
            }

            impl<$($parameter: $bound),+> visit::NodeCount for $graph {
                fn node_count(&self) -> usize {
                    self.vertex_count() as usize
                }
            }

            impl<$($parameter: $bound),+> visit::NodeIndexable for $graph {
                fn node_bound(&self) -> usize {
                    self.vertex_count() as usize
                }

                fn to_index(&self, vertex: I) -> usize {
                    index_of(vertex)
                }

                fn from_index(&self, index: usize) -> I {
                    vertex_at(index)
                }
            }

            impl<$($parameter: $bound),+> visit::NodeCompactIndexable for $graph {}

            impl<$($parameter: $bound),+> visit::Visitable for $graph {
                type Map = Visited;

                fn visit_map(&self) -> Visited {
                    Visited(vec![false; self.vertex_count() as usize])
                }

                fn reset_map(&self, map: &mut Visited) {
                    map.0.clear();
                    map.0.resize(self.vertex_count() as usize, false);
                }
            }

            impl<$($parameter: $bound),+> visit::IntoNodeIdentifiers for &$graph {
                type NodeIdentifiers = Map<Range<usize>, fn(usize) -> I>;

                fn node_identifiers(self) -> Self::NodeIdentifiers {
                    (0..self.vertex_count() as usize).map(vertex_at)
                }
            }

            impl<$($parameter: $bound),+> visit::IntoNodeReferences for &$graph {
                type NodeRef = (I, ());
                type NodeReferences = Map<Range<usize>, fn(usize) -> (I, ())>;

                fn node_references(self) -> Self::NodeReferences {
                    (0..self.vertex_count() as usize).map(|index| (vertex_at(index), ()))
                }
            }
        };
    };
}

pub(super) use impl_node_traits;
