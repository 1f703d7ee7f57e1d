//! Splits a graph into parts of about equal work, and walks one of them.
//!
//! The total is not known until the end of a pass. So the pass notes a checkpoint at every step of
//! work, and when it has too many, drops every other one and doubles the step. The parts then start
//! at the checkpoints that are nearest to equal shares.

use crate::access::lists::Decoder;
use crate::access::part::Boundary;
use crate::codec::bits::BitReader;
use crate::codec::{fibonacci, huffman};
use crate::graph::payload::Payload;
use crate::{Error, Graph, Id, Lists, Part, Scheme};

const CHECKPOINTS_PER_PART: usize = 8;
const FEWEST_CHECKPOINTS: usize = 128;

#[derive(Default)]
struct Checkpoint {
    boundary: Boundary,
    window: Vec<Vec<u64>>,
}

/// What it takes to walk up to `boundary`, in entries. A list costs as much as several.
fn work(boundary: Boundary) -> u64 {
    boundary.entries + 4 * boundary.lists
}

pub(crate) fn split(graph: &Graph<'_>, count: usize) -> Result<Vec<Part>, Error> {
    let wanted = count.saturating_mul(CHECKPOINTS_PER_PART);
    let most = wanted.max(FEWEST_CHECKPOINTS);
    let (checkpoints, mut end) = if graph.has_narrow_ids() {
        find_checkpoints::<u32>(graph, most)?
    } else {
        find_checkpoints::<u64>(graph, most)?
    };
    let mut starts = choose(checkpoints, count, work(end));
    if let Payload::Huffman(sections) = &graph.payload {
        locate_in_huffman(&mut starts, sections, graph.header.scheme())?;
    }

    // The vertices that the file only implies go to the last part.
    end.lists = graph.vertex_count();
    let mut parts = Vec::new();
    for start in starts.into_iter().rev() {
        parts.push(Part {
            file_len: graph.file_len as u64,
            vertex_count: graph.vertex_count(),
            start: start.boundary,
            end,
            window: start.window,
        });
        end = start.boundary;
    }
    parts.reverse();
    Ok(parts)
}

/// Splits at the first chunk in each of `count` equal shares of the bytes.
pub(crate) fn split_by_chunks(graph: &Graph<'_>, count: usize) -> Option<Vec<Part>> {
    let Payload::Stream(stream) = &graph.payload else {
        return None;
    };
    let chunk_len = graph.header.chunk_len()?.get();
    let vertex_count = graph.vertex_count();
    let total = u128::from(stream.bytes_before(vertex_count).max(1));
    let share_of = |lists: u64| u128::from(stream.bytes_before(lists)) * count as u128 / total;
    let mut starts = vec![0];
    let mut share = 0;
    for start in (0..vertex_count).step_by(chunk_len as usize) {
        if share_of(start) > share && starts.len() < count {
            share = share_of(start);
            stream.starts_afresh(start).then(|| starts.push(start))?;
        }
    }
    starts.push(vertex_count);
    let parts = starts
        .windows(2)
        .map(|ends| Part::of_chunks(graph, ends[0]..ends[1]));
    Some(parts.collect())
}

pub(crate) fn lists_in<'a, I: Id>(graph: &Graph<'a>, part: &Part) -> Result<Lists<'a, I>, Error> {
    if part.file_len != graph.file_len as u64 || part.vertex_count != graph.vertex_count() {
        return Err(Error::ForeignPart);
    }
    let mut lists = Lists::<I>::new(graph, graph.limits.with_max_threads(1))?;
    match &mut lists.decoder {
        Decoder::Flat(flat) => flat.narrow(part)?,
        Decoder::Stream(stream) => stream.narrow(part)?,
        Decoder::Decoded(walk) => walk.narrow(part),
        Decoder::Parallel(_) | Decoder::Done => {}
    }
    lists.visited = part.start.lists;
    lists.visit_count = part.end.lists;
    Ok(lists)
}

/// Checkpoints before stored lists, from the first on, and the boundary after the last.
fn find_checkpoints<I: Id>(
    graph: &Graph<'_>,
    most: usize,
) -> Result<(Vec<Checkpoint>, Boundary), Error> {
    // Windows that overlapped could take many times the memory of the whole graph.
    let fewest_lists = match &graph.payload {
        Payload::Stream(stream) => stream.dialect.window.get() as u64,
        _ => 1,
    };
    let mut checkpoints = vec![Checkpoint::default()];
    let mut latest = Boundary::default();
    let mut step = 1;
    let mut here = Boundary::default();
    let mut lists = graph.lists_as::<I>()?.stored_only();
    while let Some((_, children)) = lists.next_list()? {
        here.lists += 1;
        here.entries += children.len() as u64;
        if work(here) - work(latest) < step || here.lists - latest.lists < fewest_lists {
            continue;
        }
        let resumption = match &lists.decoder {
            Decoder::Stream(stream) => stream.checkpoint(),
            Decoder::Parallel(stream) if !stream.is_at_boundary() => None,
            _ => Some((0, Vec::new())),
        };
        let Some((position, window)) = resumption else {
            continue;
        };
        here.data_bits = position;
        if checkpoints.len() >= most {
            checkpoints = checkpoints.into_iter().step_by(2).collect();
            step = work(here) / checkpoints.len() as u64;
        }
        checkpoints.push(Checkpoint {
            boundary: here,
            window,
        });
        latest = here;
    }
    if here.lists > 0 && latest.lists == here.lists {
        checkpoints.pop();
    }
    Ok((checkpoints, here))
}

/// The first checkpoint in each of `count` equal shares of the `total` work.
fn choose(mut checkpoints: Vec<Checkpoint>, count: usize, total: u64) -> Vec<Checkpoint> {
    checkpoints.dedup_by_key(|checkpoint| {
        u128::from(work(checkpoint.boundary)) * count as u128 / u128::from(total.max(1))
    });
    checkpoints
}

/// A walk of a Huffman file decodes ahead of its lists, so their bits take a pass of their own.
fn locate_in_huffman(
    checkpoints: &mut [Checkpoint],
    sections: &huffman::HuffmanSections<'_>,
    scheme: Scheme,
) -> Result<(), Error> {
    let mut data = huffman::Decoder::<u64>::new(sections)?;
    let mut index = BitReader::new(sections.index);
    let mut previous = Boundary::default();
    for Checkpoint { boundary, .. } in checkpoints {
        let lists = boundary.lists - previous.lists;
        let mut symbols = boundary.entries - previous.entries;
        match scheme {
            Scheme::Lists => symbols += lists,
            Scheme::Index => {
                for _ in 0..lists {
                    fibonacci::read(&mut index);
                }
            }
        }
        boundary.data_bits = data.skip(symbols)?;
        boundary.index_bits = index.position();
        previous = *boundary;
    }
    Ok(())
}
