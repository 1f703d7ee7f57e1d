//! Compares the edges of two graphs whose vertices have common ids.
//!
//! The edges of both are marked with their side and sorted together, which brings each beside its
//! counterpart. Parallel edges that are alike are held as one with a count.

use std::cmp::Ordering;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use gridfiles_io::support::Meter;

use super::Tally;
use super::tally::Value;
use crate::model::{BREAK, CONTINUE, Context, DType, Graph, IdSet, Number, Result};
use crate::transform::for_each_edge_in_order;

/// Fewer parallel edges than this are not worth merging.
const FEW_PARALLEL: usize = 1 << 10;

/// What an edge that one side lacks stands for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Absent {
    Edge,
    Zero,
}

/// Returns how many edges there are in either graph. One without a weight has the weight 1.
pub(super) fn compare_edges(
    graphs: &[Graph<'_>; 2],
    absent: Absent,
    place: &dyn Fn(u64, u64) -> String,
    tally: &mut Tally,
    cx: &Context,
) -> Result<u64> {
    let marking = Marking::of(graphs)?;
    let mut compared = 0;
    let mut compare = |parallel: &mut Parallel| {
        let (source, target) = parallel.ends;
        let place = || place(source, target);
        parallel.drain_pairs(|pair| {
            add_pair(pair, absent, place, tally);
            compared += 1;
        });
    };
    let mut parallel = Parallel::new(cx);
    for_each_edge_in_order(marking.join(graphs), cx, |source, target, marked| {
        if (source, target) != parallel.ends {
            compare(&mut parallel);
            parallel.ends = (source, target);
        }
        parallel.push(marking.read(marked))
    })?;
    compare(&mut parallel);
    Ok(compared)
}

/// Stands for an edge's name while the edges are sorted.
type NameHash = [u8; 8];

fn hash_of(name: &str) -> NameHash {
    let mut hasher = DefaultHasher::new();
    name.hash(&mut hasher);
    hasher.finish().to_le_bytes()
}

/// How edges are marked. Each weight is padded to `weight_size` bytes, and followed by its side, and
/// then by the hash of its name if both sides have names.
#[derive(Clone, Copy)]
struct Marking {
    weight_types: [Option<DType>; 2],
    weight_size: usize,
    has_names: bool,
}

impl Marking {
    fn of(graphs: &[Graph<'_>; 2]) -> Result<Self> {
        let weight_types = graphs.each_ref().map(|graph| graph.weight_type);
        let sizes = weight_types.iter().flatten().map(|dtype| dtype.size());
        Ok(Self {
            weight_types,
            weight_size: sizes.max().unwrap_or(0) as usize,
            has_names: graphs[0].survey()?.has_edge_names && graphs[1].survey()?.has_edge_names,
        })
    }

    fn size(self) -> usize {
        let name_size = if self.has_names {
            size_of::<NameHash>()
        } else {
            0
        };
        self.weight_size + 1 + name_size
    }

    /// The marked edges of both graphs.
    fn join<'a>(self, graphs: &[Graph<'a>; 2]) -> Graph<'a> {
        // The sort needs only the range of the sources.
        let mut ends = IdSet::default();
        for graph in graphs {
            ends.extend(&[graph.vertices.first(), graph.vertices.last()]);
        }
        let graphs = Arc::new(graphs.clone());
        let mut both = Graph::new(ends.finish(), move |visit| {
            for (side, graph) in (0..).zip(graphs.iter()) {
                let flow = graph.read(&mut |edges| {
                    let mut marked = Vec::with_capacity(edges.len() * self.size());
                    for (index, (.., weight)) in edges.iter().enumerate() {
                        marked.extend_from_slice(weight);
                        marked.resize(marked.len() + self.weight_size - weight.len(), 0);
                        marked.push(side);
                        if self.has_names {
                            marked.extend(hash_of(edges.names.get(index)));
                        }
                    }
                    edges.weights = marked;
                    edges.names.clear();
                    visit(edges)
                })?;
                if flow.is_break() {
                    return Ok(BREAK);
                }
            }
            Ok(CONTINUE)
        });
        both.weight_type = Some(DType::record(self.size() as u64));
        both
    }

    #[inline]
    fn read(self, marked: &[u8]) -> MarkedEdge {
        let side = usize::from(marked[self.weight_size]);
        let weight = match self.weight_types[side] {
            Some(dtype) => (Number::read(dtype, &marked[..dtype.size() as usize]), dtype),
            None => (Number::Integer(1), DType::UInt8),
        };
        MarkedEdge {
            side,
            weight,
            name: marked[self.weight_size + 1..]
                .try_into()
                .unwrap_or_default(),
            count: 1,
        }
    }
}

/// An edge of either graph, which occurs `count` times.
struct MarkedEdge {
    side: usize,
    weight: Value,
    name: NameHash,
    count: usize,
}

impl MarkedEdge {
    /// Parallel edges are paired in order of name, and then of weight.
    fn order(&self, other: &Self) -> Ordering {
        let [ours, theirs] = [self.weight.0, other.weight.0];
        (self.side, self.name)
            .cmp(&(other.side, other.name))
            .then_with(|| ours.real().total_cmp(&theirs.real()))
            .then_with(|| ours.imaginary().total_cmp(&theirs.imaginary()))
            // Long integers that round to the same float have the same sign.
            .then_with(|| ours.bits().cmp(&theirs.bits()))
    }
}

/// The edges of both sides that have one source and one target.
struct Parallel {
    ends: (u64, u64),
    edges: Vec<MarkedEdge>,
    /// How many edges there were after those that are alike were last merged.
    merged_len: usize,
    meter: Meter,
}

impl Parallel {
    fn new(cx: &Context) -> Self {
        Self {
            ends: (0, 0),
            edges: Vec::new(),
            merged_len: 0,
            meter: cx.meter("the parallel edges between two vertices"),
        }
    }

    #[inline]
    fn push(&mut self, edge: MarkedEdge) -> Result {
        if self.edges.len() > 2 * self.merged_len + FEW_PARALLEL {
            self.merge();
            self.meter.set(2 * size_of_val(&self.edges[..]) as u64)?;
        }
        self.edges.push(edge);
        Ok(())
    }

    fn merge(&mut self) {
        self.edges.sort_unstable_by(MarkedEdge::order);
        self.edges.dedup_by(|later, earlier| {
            let is_alike = later.order(earlier).is_eq();
            if is_alike {
                earlier.count += later.count;
            }
            is_alike
        });
        self.merged_len = self.edges.len();
    }

    /// Visits each edge with its counterpart on the other side, and then starts again with none.
    #[inline]
    fn drain_pairs(&mut self, mut visit: impl FnMut([Option<&MarkedEdge>; 2])) {
        self.edges.sort_unstable_by(MarkedEdge::order);
        let first_count = self.edges.partition_point(|edge| edge.side == 0);
        let (ours, theirs) = self.edges.split_at(first_count);
        let mut sides = [ours, theirs].map(|edges| {
            edges
                .iter()
                .flat_map(|edge| std::iter::repeat_n(edge, edge.count))
        });
        while let pair @ ([Some(_), _] | [_, Some(_)]) = sides.each_mut().map(Iterator::next) {
            visit(pair);
        }
        self.edges.clear();
        self.merged_len = 0;
    }
}

fn add_pair(
    pair: [Option<&MarkedEdge>; 2],
    absent: Absent,
    place: impl Fn() -> String + Copy,
    tally: &mut Tally,
) {
    let weights = pair.map(|edge| edge.map(|edge| edge.weight));
    if absent == Absent::Edge && weights.contains(&None) {
        let text = |(number, dtype): Value| number.to_text(dtype);
        return tally.add_unlike(place, || weights.map(|weight| weight.map(text)));
    }
    let values = weights.map(|weight| weight.unwrap_or((Number::Integer(0), DType::UInt8)));
    tally.add_to_norm(values[0].0);
    tally.add_numbers(values, place);
    if let [Some(one), Some(other)] = pair
        && one.name != other.name
    {
        let names = ["one name", "another"].map(|name| Some(name.to_owned()));
        tally.add_label(place(), names);
    }
}
