//! Distances that come a pair at a time, in any order, as a square.

use super::mirror::with_mirrors;
use super::sort::sort_by_source;
use crate::model::{
    Array, CONTINUE, Context, DType, FirstLoss, Graph, Loss, Meaning, Number, Order, Result,
    Unsuitable, ValueSpool,
};

const BLOCK_BYTES: usize = 1 << 18;

/// The square of a weighted graph whose ids count from 1, and which has each pair of vertices
/// once or both ways. A point's distance from itself is zero, unless the graph has it.
pub(crate) fn square_of_pairs(graph: &Graph<'_>, cx: &Context) -> Result<Array<'static>> {
    let dtype = graph.weight_type.unwrap_or(DType::Float64);
    let points = graph.vertices.count();
    let both_ways = with_mirrors(graph, |_, _, distance, out| {
        out.extend_from_slice(distance);
        Ok(())
    });

    let mut square = Square {
        graph,
        dtype,
        cx,
        rows: 0,
        block: Vec::new(),
        spool: ValueSpool::new(),
        disagreement: FirstLoss::default(),
    };
    let _ = sort_by_source(both_ways, cx)?.for_each_list(cx, |list| {
        while square.rows + 1 < list.source {
            square.add_row(&[], &[])?;
        }
        square.add_row(list.targets, list.weights)?;
        Ok(CONTINUE)
    })?;
    while square.rows < points {
        square.add_row(&[], &[])?;
    }
    square.spool.push(dtype, &square.block, cx)?;
    let mut array = square
        .spool
        .into_array(dtype, vec![points; 2], Order::RowMajor);
    array.meaning = Meaning::Symmetric;
    Ok(array)
}

struct Square<'g, 'a> {
    graph: &'g Graph<'a>,
    dtype: DType,
    cx: &'g Context,
    /// How many rows are done.
    rows: u64,
    block: Vec<u8>,
    spool: ValueSpool,
    disagreement: FirstLoss,
}

impl Square<'_, '_> {
    fn add_row(&mut self, columns: &[u64], distances: &[u8]) -> Result {
        let Self {
            graph, dtype, cx, ..
        } = *self;
        self.rows += 1;
        let row = self.rows;
        let size = dtype.size() as usize;
        let points = |column| [row, column].map(|point| graph.describe_vertex(point));

        let distances = distances.chunks_exact(size);
        let mut cells: Vec<(u64, &[u8])> = columns.iter().copied().zip(distances).collect();
        cells.sort_by_key(|&(column, _)| column);
        let mut groups = cells.chunk_by(|a, b| a.0 == b.0).peekable();
        for column in 1..=graph.vertices.count() {
            let Some(group) = groups.next_if(|group| group[0].0 == column) else {
                if column != row {
                    return Err(Unsuitable::MissingPair {
                        points: points(column),
                    }
                    .into());
                }
                self.block.resize(self.block.len() + size, 0);
                continue;
            };
            let first = Number::read(dtype, group[0].1);
            let mut others = group[1..].iter().map(|cell| Number::read(dtype, cell.1));
            if let Some(other) = others.find(|other| !other.is_same(first)) {
                self.disagreement.require_lossy(cx, || {
                    let [first, other] = [first, other].map(|number| number.to_text(dtype));
                    Loss::SecondDistance {
                        points: points(column),
                        first,
                        other,
                    }
                })?;
            }
            self.block.extend_from_slice(group[0].1);
        }
        if self.block.len() >= BLOCK_BYTES {
            self.spool.push(dtype, &self.block, cx)?;
            self.block.clear();
        }
        Ok(())
    }
}
