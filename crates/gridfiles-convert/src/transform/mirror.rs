//! Undirected graphs, whose edges a file may list from one end or from both.
//!
//! Two entries mirror each other if their ends are swapped and their weights are the same. A sum
//! of hashes tells in one pass whether every entry has its mirror. If not, the entries are turned
//! to point from the smaller id, and sorted, which brings each beside its mirrors.

use foldhash::quality::RandomState;
use gridfiles_io::support::SymmetryCheck;

use super::sort::sort_by_source;
use crate::model::{
    BREAK, CONTINUE, Context, DType, Direction, EdgeSpool, Edges, Flow, Graph, PackedEdges, Result,
};

/// Returns true if each entry has its mirror.
fn is_mirrored(graph: &Graph<'_>) -> Result<bool> {
    let mut symmetry = SymmetryCheck::<RandomState>::default();
    graph.for_each_block(|edges| {
        for (source, target, weight) in edges.iter() {
            symmetry.add(source, target, weight);
        }
        Ok(())
    })?;
    Ok(symmetry.is_mirrored())
}

/// Follows every entry off the diagonal by a mirror. `mirror_weight` takes the entry's source, target
/// and weight, and appends the weight of the mirror.
pub(crate) fn with_mirrors<'a>(
    graph: &Graph<'a>,
    mirror_weight: impl Fn(u64, u64, &[u8], &mut Vec<u8>) -> Result + Send + Sync + 'a,
) -> Graph<'a> {
    graph.derive(move |stored, visit| {
        let mut whole = Edges::default();
        stored.read(&mut |edges| {
            whole.clear();
            for (source, target, weight) in edges.iter() {
                whole.push(source, target, weight);
                if source != target {
                    whole.push(target, source, &[]);
                    mirror_weight(source, target, weight, &mut whole.weights)?;
                }
            }
            visit(&mut whole)
        })
    })
}

/// Adds the mirrors that an undirected graph lacks. A graph in order of source stays so.
pub(crate) fn list_from_both_ends<'a>(mut graph: Graph<'a>, cx: &Context) -> Result<Graph<'a>> {
    if graph.direction != Direction::AsStored {
        return Ok(graph);
    }
    graph.direction = Direction::BothEnds;
    if is_mirrored(&graph)? {
        return Ok(graph);
    }
    let mirrors = missing_mirrors(&graph, cx)?;
    let whole = graph.derive(move |stored, visit| {
        if stored.read(visit)?.is_break() {
            return Ok(BREAK);
        }
        mirrors.read(visit)
    });
    let survey = graph.survey()?;
    if survey.is_out_of_order || survey.has_edge_names {
        Ok(whole)
    } else {
        sort_by_source(whole, cx)
    }
}

/// Lists each edge of an undirected graph once, from the end with the larger id.
pub(crate) fn list_once<'a>(
    graph: Graph<'a>,
    keeps_edge_names: bool,
    cx: &Context,
) -> Result<Graph<'a>> {
    if graph.direction == Direction::Directed {
        return Ok(graph);
    }
    // A name stays with its entry, so the entry is turned round instead of mirrored.
    let turns = keeps_edge_names && graph.survey()?.has_edge_names && !is_mirrored(&graph)?;
    let mut once = if turns {
        graph.map_blocks(|edges| {
            for (source, target) in edges.sources.iter_mut().zip(&mut edges.targets) {
                (*source, *target) = (*source.max(target), *source.min(target));
            }
        })
    } else {
        let whole = list_from_both_ends(graph, cx)?;
        whole.map_blocks(|edges| edges.retain(|source, target| source >= target))
    };
    once.direction = Direction::AsStored;
    Ok(once)
}

/// The first two vertices that have an entry in each direction between them, whatever its weight.
pub(crate) fn find_mirrored(graph: &Graph<'_>, cx: &Context) -> Result<Option<(u64, u64)>> {
    let mut found = None;
    let _ = for_each_bundle(&graph.without_weights(), cx, |bundle| {
        if bundle.upward == 0 || bundle.downward == 0 {
            return Ok(CONTINUE);
        }
        found = Some((bundle.low, bundle.high));
        Ok(BREAK)
    })?;
    Ok(found)
}

fn missing_mirrors(graph: &Graph<'_>, cx: &Context) -> Result<Graph<'static>> {
    let mut spool = EdgeSpool::new();
    let mut edges = Edges::default();
    let _ = for_each_bundle(graph, cx, |bundle| {
        for _ in bundle.downward..bundle.upward {
            edges.push(bundle.high, bundle.low, bundle.weight);
        }
        for _ in bundle.upward..bundle.downward {
            edges.push(bundle.low, bundle.high, bundle.weight);
        }
        edges.flush_if_full(&mut |edges| {
            spool.push(PackedEdges::new(edges, graph.weight_type), cx)?;
            Ok(CONTINUE)
        })
    })?;
    spool.push(PackedEdges::new(&edges, graph.weight_type), cx)?;
    Ok(spool.into_graph(graph.vertices.clone(), graph.weight_type, cx))
}

/// The entries with one weight between two different vertices, counted by direction.
struct Bundle<'b> {
    low: u64,
    high: u64,
    weight: &'b [u8],
    upward: usize,
    downward: usize,
}

/// Visits the bundles in order of their smaller and then their larger id.
fn for_each_bundle(
    graph: &Graph<'_>,
    cx: &Context,
    mut visit: impl FnMut(Bundle<'_>) -> Result<Flow>,
) -> Result<Flow> {
    // Each entry's direction goes through the sort as a byte after its weight.
    let size = graph.weight_type.map_or(0, DType::size) as usize;
    let mut turned = graph.map_blocks(|edges| {
        let mut turned = Edges::default();
        for (source, target, weight) in edges.iter() {
            if source != target {
                turned.push(source.min(target), source.max(target), weight);
                turned.weights.push(u8::from(source < target));
            }
        }
        *edges = turned;
    });
    turned.weight_type = Some(DType::record(size as u64 + 1));

    let mut order = Vec::new();
    sort_by_source(turned, cx)?.for_each_list(cx, |list| {
        let tagged = |index: usize| &list.weights[index * (size + 1)..][..size + 1];
        let key = |index: usize| (list.targets[index], &tagged(index)[..size]);
        order.clear();
        order.extend(0..list.targets.len());
        order.sort_unstable_by_key(|&index| key(index));
        for same in order.chunk_by(|&a, &b| key(a) == key(b)) {
            let (high, weight) = key(same[0]);
            let upward = same.iter().filter(|&&i| tagged(i)[size] == 1).count();
            let bundle = Bundle {
                low: list.source,
                high,
                weight,
                upward,
                downward: same.len() - upward,
            };
            if visit(bundle)?.is_break() {
                return Ok(BREAK);
            }
        }
        Ok(CONTINUE)
    })
}
