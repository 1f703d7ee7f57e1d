//! A spool of edges.
//!
//! A block's ids take as many bytes as its largest needs, and sources that repeat are stored once
//! with a count, so a sorted list of a few million vertices takes about three bytes an edge. As in
//! a [`ValueSpool`](super::ValueSpool), each block's weights keep a type of their own.

use super::spool::{Spool, USUAL_SHARE};
use super::{
    Context, DType, Edges, Graph, Number, Result, Survey, Vertices, feed_from, map_in_order,
};

const WORD: usize = size_of::<u64>();

/// How one block is laid out.
#[derive(Clone, Copy)]
struct Layout {
    len: usize,
    /// The number of runs of equal sources, if they are stored so.
    runs: Option<usize>,
    weight_type: Option<DType>,
    has_names: bool,
}

/// A block that is ready for the spool. Any thread can make one.
pub(crate) struct PackedEdges {
    layout: Layout,
    survey: Survey,
    bytes: Vec<u8>,
}

impl PackedEdges {
    pub(crate) fn new(edges: &Edges, weight_type: Option<DType>) -> Self {
        let mut bytes = Vec::new();
        let pairs = edges.sources.windows(2);
        let run_count = 1 + pairs.filter(|pair| pair[0] != pair[1]).count();
        let runs = (2 * run_count < edges.len()).then_some(run_count);
        if runs.is_some() {
            let mut sources = Vec::with_capacity(run_count);
            let mut lens = Vec::with_capacity(run_count);
            for run in edges.sources.chunk_by(|a, b| a == b) {
                sources.push(run[0]);
                lens.push(run.len() as u64);
            }
            pack(&sources, &mut bytes);
            pack(&lens, &mut bytes);
        } else {
            pack(&edges.sources, &mut bytes);
        }
        pack(&edges.targets, &mut bytes);
        bytes.reserve_exact(edges.weights.len());
        bytes.extend_from_slice(&edges.weights);
        if !edges.names.is_empty() {
            let lens: Vec<u64> = edges.names.iter().map(|name| name.len() as u64).collect();
            pack(&lens, &mut bytes);
            bytes.extend(edges.names.iter().flat_map(str::bytes));
        }
        Self {
            layout: Layout {
                len: edges.len(),
                runs,
                weight_type,
                has_names: !edges.names.is_empty(),
            },
            survey: Survey::of(edges, weight_type),
            bytes,
        }
    }
}

/// Appends a width, and `numbers` in that many bytes each. Whole words are written and read, which
/// overlap, so a word of padding follows.
fn pack(numbers: &[u64], out: &mut Vec<u8>) {
    let all_bits = numbers.iter().fold(1, |bits, number| bits | number);
    let width = WORD - all_bits.leading_zeros() as usize / 8;
    let len = numbers.len() * width + WORD;
    out.reserve_exact(1 + len);
    out.push(width as u8);
    let start = out.len();
    out.resize(start + len, 0);
    let packed = &mut out[start..];
    for (index, number) in numbers.iter().enumerate() {
        packed[index * width..][..WORD].copy_from_slice(&number.to_le_bytes());
    }
}

/// Takes `count` packed numbers off the front of `bytes`.
fn unpack<'b>(bytes: &mut &'b [u8], count: usize) -> impl Iterator<Item = u64> + use<'b> {
    let width = usize::from(bytes[0]);
    let (packed, rest) = bytes[1..].split_at(count * width + WORD);
    *bytes = rest;
    let mask = u64::MAX >> (8 * (WORD - width));
    (0..count).map(move |index| {
        let word = bytemuck::pod_read_unaligned(&packed[index * width..][..WORD]);
        u64::from_le(word) & mask
    })
}

pub(crate) struct EdgeSpool {
    spool: Spool,
    layouts: Vec<Layout>,
    survey: Survey,
}

impl EdgeSpool {
    pub(crate) fn new() -> Self {
        Self::with_share(USUAL_SHARE)
    }

    /// `share` is the fraction of the conversion's memory that it may keep.
    pub(crate) fn with_share(share: f64) -> Self {
        Self {
            spool: Spool::new(share),
            layouts: Vec::new(),
            survey: Survey::default(),
        }
    }

    /// Returns the block's index.
    pub(crate) fn push(&mut self, block: PackedEdges, cx: &Context) -> Result<usize> {
        self.spool.push(&block.bytes, cx)?;
        self.survey.append(block.survey);
        self.layouts.push(block.layout);
        Ok(self.layouts.len() - 1)
    }

    /// Appends the block with this index to `edges`, with weights of `weight_type` or with none.
    pub(crate) fn read(
        &self,
        index: usize,
        weight_type: Option<DType>,
        edges: &mut Edges,
    ) -> Result {
        let layout = self.layouts[index];
        let mut buffer = Vec::new();
        let mut bytes = self.spool.get(index, &mut buffer)?;
        edges.sources.reserve(layout.len);
        if let Some(runs) = layout.runs {
            let sources = unpack(&mut bytes, runs);
            for (source, len) in sources.zip(unpack(&mut bytes, runs)) {
                let end = edges.sources.len() + len as usize;
                edges.sources.resize(end, source);
            }
        } else {
            edges.sources.extend(unpack(&mut bytes, layout.len));
        }
        edges.targets.extend(unpack(&mut bytes, layout.len));

        let weight_size = layout.weight_type.map_or(0, DType::size) as usize;
        let (weights, mut bytes) = bytes.split_at(layout.len * weight_size);
        match layout.weight_type.zip(weight_type) {
            Some((own, wanted)) if own != wanted => {
                let mut widened = Vec::new();
                Number::convert(weights, own, wanted, &mut widened);
                edges.weights.append(&mut widened);
            }
            Some(_) => edges.weights.extend_from_slice(weights),
            None => {}
        }

        if layout.has_names {
            for len in unpack(&mut bytes, layout.len) {
                let name;
                (name, bytes) = bytes.split_at(len as usize);
                edges.names.push(&String::from_utf8_lossy(name));
            }
        }
        Ok(())
    }

    pub(crate) fn into_graph(
        self,
        vertices: Vertices,
        weight_type: Option<DType>,
        cx: &Context,
    ) -> Graph<'static> {
        let survey = self.survey;
        let cx = cx.clone();
        let mut graph = Graph::new(vertices, move |visit| {
            let count = self.layouts.len();
            let unpack = |index| {
                let mut edges = Edges::default();
                self.read(index, weight_type, &mut edges).map(|()| edges)
            };
            // Two threads that unpack keep up with any sink.
            let limits = cx
                .limits()
                .with_max_threads(cx.limits().max_threads().min(2));
            let mut done = 0;
            map_in_order(limits, feed_from(0..count), unpack, |edges| {
                done += 1;
                cx.report(done, count as u64)?;
                visit(&mut edges?)
            })
        });
        graph.weight_type = weight_type;
        graph.with_survey(move || Ok(survey))
    }
}
