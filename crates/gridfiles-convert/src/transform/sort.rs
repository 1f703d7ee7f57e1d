//! Putting edges in order of source, in bounded memory and linear time.
//!
//! One pass deals the edges into buckets, each for a range of sources, which go to a spool. A
//! bucket that is too large is dealt again over its own range. Reading the sorted graph then loads
//! one bucket after another and sorts it by counting. The edges of one source keep their order.

use std::ops::RangeInclusive;

use gridfiles_io::support::Counts;

use crate::model::{
    BREAK, Context, DType, EdgeSpool, Edges, FirstLoss, Graph, Loss, PackedEdges, Result,
    feed_from, map_in_order,
};

/// One sort may be filled from another, beside the spool of the source.
const SPOOL_SHARE: f64 = 1.0 / 4.0;
/// Each thread holds a few buckets, so more would take too much memory.
const MAX_THREADS: usize = 2;
/// How many buckets' worth of memory that many threads hold at most.
const LOADED_BUCKETS: u64 = 14;

/// The sizes that the sort works with, in edges.
#[derive(Clone, Copy)]
struct Sizes {
    /// A bucket of this size is sorted within the cache.
    usual_bucket: u64,
    largest_bucket: u64,
    most_buckets: u64,
    /// What a bucket gathers before it goes to the spool.
    block: usize,
}

impl Sizes {
    /// The buckets that are being loaded take an eighth of `memory`, and those that are being
    /// filled a sixteenth.
    fn within(memory: u64, edge_bytes: u64) -> Self {
        let edges = memory / edge_bytes;
        let largest_bucket = (edges / 8 / LOADED_BUCKETS).clamp(1, 1 << 20);
        let most_buckets = 1 << 10;
        Self {
            usual_bucket: largest_bucket.div_ceil(2).min(1 << 16),
            largest_bucket,
            most_buckets,
            block: (edges / 16 / most_buckets).clamp(1, 1 << 11) as usize,
        }
    }
}

/// The edges from a range of sources, as indices of the spool's blocks.
struct Bucket {
    sources: RangeInclusive<u64>,
    len: u64,
    blocks: Vec<usize>,
}

/// Drops the edges' names, unless they are in order already.
pub(crate) fn sort_by_source<'a>(graph: Graph<'a>, cx: &Context) -> Result<Graph<'a>> {
    let edge_bytes = 2 * size_of::<u64>() as u64 + graph.weight_type.map_or(0, DType::size);
    sort_with(graph, Sizes::within(cx.max_memory(), edge_bytes), cx)
}

fn sort_with<'a>(graph: Graph<'a>, sizes: Sizes, cx: &Context) -> Result<Graph<'a>> {
    let mut survey = graph.survey()?;
    if !survey.is_out_of_order {
        return Ok(graph);
    }
    let weight_type = graph.weight_type;
    let mut spool = EdgeSpool::with_share(SPOOL_SHARE);
    let sources = graph.vertices.first()..=graph.vertices.last();
    let mut dealer = Dealer::new(sources, survey.entries, weight_type, sizes);
    graph.for_each_block(|edges| dealer.deal(edges, &mut spool, cx))?;

    // A stack, with the smallest sources on top.
    let mut unchecked = dealer.finish(&mut spool, cx)?;
    unchecked.reverse();
    let mut buckets = Vec::new();
    while let Some(bucket) = unchecked.pop() {
        if bucket.len <= sizes.largest_bucket {
            buckets.push(bucket);
        } else if bucket.sources.start() == bucket.sources.end() {
            // One source's edges are in order as they are, so each block can stand alone.
            buckets.extend(bucket.blocks.iter().map(|&block| Bucket {
                sources: bucket.sources.clone(),
                len: 0,
                blocks: vec![block],
            }));
        } else {
            let mut dealer = Dealer::new(bucket.sources, bucket.len, weight_type, sizes);
            let mut edges = Edges::default();
            for block in bucket.blocks {
                edges.clear();
                spool.read(block, weight_type, &mut edges)?;
                dealer.deal(&edges, &mut spool, cx)?;
            }
            unchecked.extend(dealer.finish(&mut spool, cx)?.into_iter().rev());
        }
    }

    let cx = cx.clone();
    let threads = cx.limits().max_threads().min(MAX_THREADS);
    let sorted = graph.with_edges(move |visit| {
        let count = buckets.len();
        let load = |index: usize| buckets[index].load(&spool, weight_type);
        let limits = cx.limits().with_max_threads(threads);
        let mut done = 0;
        map_in_order(limits, feed_from(0..count), load, |edges| {
            done += 1;
            cx.report(done, count as u64)?;
            visit(&mut edges?)
        })
    });
    survey.is_out_of_order = false;
    survey.has_edge_names = false;
    Ok(sorted.with_survey(move || Ok(survey)))
}

/// Deals edges into buckets of equal ranges.
struct Dealer {
    first: u64,
    /// Each bucket has 2 to this power of sources.
    shift: u32,
    buckets: Vec<Bucket>,
    /// Each bucket's edges that are not in the spool yet.
    pending: Vec<Edges>,
    weight_type: Option<DType>,
    block_len: usize,
}

impl Dealer {
    fn new(
        sources: RangeInclusive<u64>,
        len: u64,
        weight_type: Option<DType>,
        sizes: Sizes,
    ) -> Self {
        let (first, last) = sources.into_inner();
        let wanted = (len / sizes.usual_bucket).clamp(2, sizes.most_buckets);
        let source_bits = u64::BITS - (last - first).leading_zeros();
        let shift = source_bits.saturating_sub(wanted.next_power_of_two().ilog2());
        let bucket = |index: u64| {
            let start = first + (index << shift);
            Bucket {
                sources: start..=start.saturating_add((1 << shift) - 1).min(last),
                len: 0,
                blocks: Vec::new(),
            }
        };
        let buckets: Vec<Bucket> = (0..=(last - first) >> shift).map(bucket).collect();
        Self {
            first,
            shift,
            pending: vec![Edges::default(); buckets.len()],
            buckets,
            weight_type,
            block_len: sizes.block,
        }
    }

    fn deal(&mut self, edges: &Edges, spool: &mut EdgeSpool, cx: &Context) -> Result {
        for (source, target, weight) in edges.iter() {
            let index = ((source - self.first) >> self.shift) as usize;
            let pending = &mut self.pending[index];
            pending.push(source, target, weight);
            if pending.len() == self.block_len {
                self.flush(index, spool, cx)?;
            }
        }
        Ok(())
    }

    fn flush(&mut self, index: usize, spool: &mut EdgeSpool, cx: &Context) -> Result {
        let pending = &mut self.pending[index];
        let bucket = &mut self.buckets[index];
        let block = spool.push(PackedEdges::new(pending, self.weight_type), cx)?;
        bucket.blocks.push(block);
        bucket.len += pending.len() as u64;
        pending.clear();
        Ok(())
    }

    /// The buckets that have edges, in order.
    fn finish(mut self, spool: &mut EdgeSpool, cx: &Context) -> Result<Vec<Bucket>> {
        for index in 0..self.buckets.len() {
            if self.pending[index].len() > 0 {
                self.flush(index, spool, cx)?;
            }
        }
        self.buckets.retain(|bucket| bucket.len > 0);
        Ok(self.buckets)
    }
}

impl Bucket {
    /// The bucket's edges, sorted.
    fn load(&self, spool: &EdgeSpool, weight_type: Option<DType>) -> Result<Edges> {
        let mut edges = Edges::default();
        edges.sources.reserve(self.len as usize);
        edges.targets.reserve(self.len as usize);
        for &block in &self.blocks {
            spool.read(block, weight_type, &mut edges)?;
        }
        let mut sorted = Edges {
            sources: vec![0; edges.len()],
            targets: vec![0; edges.len()],
            weights: vec![0; edges.weights.len()],
            ..Edges::default()
        };
        for ((source, target, weight), index) in edges.iter().zip(self.ranks(&edges.sources)?) {
            sorted.sources[index] = source;
            sorted.targets[index] = target;
            if !weight.is_empty() {
                sorted.weights[index * weight.len()..][..weight.len()].copy_from_slice(weight);
            }
        }
        Ok(sorted)
    }

    /// For each of `sources`, its index once they are sorted.
    fn ranks(&self, sources: &[u64]) -> Result<Vec<usize>> {
        let first = *self.sources.start();
        let span = self.sources.end() - first;
        if span > 4 * sources.len() as u64 {
            // The ids are too far apart to have a count each.
            let mut order: Vec<usize> = (0..sources.len()).collect();
            order.sort_by_key(|&index| sources[index]);
            let mut ranks = vec![0; sources.len()];
            for (rank, index) in order.into_iter().enumerate() {
                ranks[index] = rank;
            }
            return Ok(ranks);
        }
        let keys = sources.iter().map(|source| (source - first) as usize);
        let mut counts = Counts::new(span + 1)?;
        for key in keys.clone() {
            counts.add(key, 1);
        }
        let mut slots = counts.into_slots();
        Ok(keys.map(|key| slots.take(key, 1)).collect())
    }
}

/// Sorts each list of a graph that is in order of source, and drops repeated edges if that is
/// allowed. The graph must have no weights.
pub(crate) fn drop_repeats<'a>(graph: &Graph<'a>, cx: &Context) -> Graph<'a> {
    let cx = cx.clone();
    graph.derive(move |original, visit| {
        let mut loss = FirstLoss::default();
        let mut edges = Edges::default();
        let flow = original.for_each_list(&cx, |list| {
            list.targets.sort_unstable();
            match list.targets.windows(2).find(|pair| pair[0] == pair[1]) {
                None => edges.push_list(list.source, list.targets),
                Some(pair) => {
                    loss.require_lossy(&cx, || {
                        let place = original.describe_edge(list.source, pair[0]);
                        Loss::RepeatedEdges { place }
                    })?;
                    for repeats in list.targets.chunk_by(|a, b| a == b) {
                        edges.push(list.source, repeats[0], &[]);
                    }
                }
            }
            edges.flush_if_full(visit)
        })?;
        if flow.is_break() {
            return Ok(BREAK);
        }
        visit(&mut edges)
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::model::{IdSet, Losses, ReadOptions};

    proptest! {
        #[test]
        fn edges_come_out_as_a_stable_sort_leaves_them(
            sources in prop::collection::vec(
                prop_oneof![0..4u64, 0..300u64, Just(u64::MAX), any::<u64>()],
                0..300,
            ),
            largest_bucket in 1..40u64,
            block in 1..9usize,
        ) {
            let mut expected: Vec<(u64, u64, Vec<u8>)> = Vec::new();
            let mut edges = Edges::default();
            for (index, &source) in sources.iter().enumerate() {
                let weight = (index as u16).to_le_bytes();
                edges.push(source, sources[index / 2], &weight);
                expected.push((source, sources[index / 2], weight.to_vec()));
            }
            expected.sort_by_key(|edge| edge.0);

            let mut ids = IdSet::default();
            ids.extend(&sources);
            let mut graph = Graph::new(ids.finish(), move |visit| visit(&mut edges.clone()));
            graph.weight_type = Some(DType::UInt16);
            let cx = Context::new(&ReadOptions::default(), Losses::Refused, 0);
            let sizes = Sizes { usual_bucket: 4, largest_bucket, most_buckets: 8, block };
            let mut found = Vec::new();
            sort_with(graph, sizes, &cx)?.for_each_block(|edges| {
                found.extend(edges.iter().map(|(from, to, weight)| (from, to, weight.to_vec())));
                Ok(())
            })?;
            prop_assert_eq!(found, expected);
        }
    }
}
