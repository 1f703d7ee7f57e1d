//! Changing the type of an array's values, a graph's weights or records' fields.
//!
//! Reading fails at the first value that would change, unless that is allowed; then values are
//! rounded, and held to the type's range.

use std::ops::Range;
use std::rc::Rc;

use super::exact_cast::ExactCast;
use crate::model::{
    Array, Cell, ColumnType, Content, Context, DType, Elements, FirstLoss, Flow, Graph, Loss,
    Number, Place, RecordSource, Records, Result, Run, Setting, Visit, VisitColumn,
    to_distinct_texts,
};

/// Casts the values of one reading, and reports the first that changes.
pub(super) struct Caster<'c> {
    to: DType,
    cx: &'c Context,
    loss: FirstLoss,
    numbers: Vec<Number>,
    exact: ExactCast,
}

impl<'c> Caster<'c> {
    pub(super) fn new(to: DType, cx: &'c Context) -> Self {
        Self {
            to,
            cx,
            loss: FirstLoss::default(),
            numbers: Vec::new(),
            exact: ExactCast::default(),
        }
    }

    #[inline]
    pub(super) fn cast(
        &mut self,
        number: Number,
        from: DType,
        place: impl FnOnce() -> Place,
    ) -> Result<Number> {
        let to = self.to;
        let (cast, is_exact) = number.cast(to);
        if !is_exact {
            self.loss.require_lossy(self.cx, || {
                let drops_imaginary = number.imaginary() != 0.0 && to.part().is_none();
                let [old, new] = to_distinct_texts([(number, from), (cast, to)]);
                let place = place();
                if drops_imaginary {
                    Loss::ImaginaryPart {
                        old,
                        new,
                        place,
                        dtype: to,
                    }
                } else {
                    Loss::Value {
                        old,
                        new,
                        place,
                        dtype: to,
                    }
                }
            })?;
        }
        Ok(cast)
    }

    /// Replaces `out` with the cast elements of `block`. `place` takes an index into the block.
    fn cast_block(
        &mut self,
        block: &[u8],
        from: DType,
        out: &mut Vec<u8>,
        place: impl Fn(usize) -> Place,
    ) -> Result {
        out.clear();
        let mut numbers = std::mem::take(&mut self.numbers);
        let mut index = 0;
        for part in block.chunks(Number::BLOCK * from.size() as usize) {
            if self
                .exact
                .append(part, [from, self.to], self.loss.is_reported(), out)
            {
                index += part.len() / from.size() as usize;
                continue;
            }
            Number::decode(from, part, &mut numbers);
            for number in &mut numbers {
                *number = self.cast(*number, from, || place(index))?;
                index += 1;
            }
            Number::encode(self.to, &numbers, out);
        }
        self.numbers = numbers;
        Ok(())
    }
}

/// Gives the content the type that the user has asked for, if any.
pub(crate) fn cast_content<'a>(
    content: Content<'a>,
    to: Option<DType>,
    cx: &Context,
) -> Result<Content<'a>> {
    let Some(to) = to else { return Ok(content) };
    if !matches!(
        content,
        Content::Graph(Graph {
            weight_type: None,
            ..
        })
    ) {
        cx.mark_used(&[Setting::DType]);
    }
    Ok(match content {
        Content::Array(array) => Content::Array(cast_array(array, to, cx)?),
        Content::Graph(graph) => Content::Graph(cast_weights(graph, to, cx)?),
        Content::Records(records) => Content::Records(cast_records(records, to, cx)?),
    })
}

pub(crate) fn cast_array<'a>(array: Array<'a>, to: DType, cx: &Context) -> Result<Array<'a>> {
    let from = array.dtype;
    if from == to {
        return Ok(array);
    }
    from.require_numbers()?;
    to.require_numbers()?;
    let cx = cx.clone();
    let original = array.clone();

    let cast = if array.is_sparse() {
        Array::from_entries(to, Vec::new(), move |range, visit| {
            let mut caster = Caster::new(to, &cx);
            let mut values = Vec::new();
            original.read_entries(range, &mut |entries| {
                let place = |index: usize| Place::Index(original.index_of(entries.position(index)));
                caster.cast_block(&entries.values, from, &mut values, place)?;
                std::mem::swap(&mut entries.values, &mut values);
                visit(entries)
            })
        })
    } else {
        Array::from_source(to, Vec::new(), array.order, Cast { original, to, cx })
    };
    Ok(array.with_elements_of(cast))
}

struct Cast<'a> {
    original: Array<'a>,
    to: DType,
    cx: Context,
}

impl Elements for Cast<'_> {
    fn read(&self, range: Range<u64>, visit: Visit<'_>) -> Result {
        let from = self.original.dtype;
        let mut caster = Caster::new(self.to, &self.cx);
        let mut values = Vec::new();
        let mut start = u128::from(range.start);
        self.original.read(range, &mut |block| {
            // Short blocks keep a wider type's values in the cache.
            for part in block.chunks(16 * Number::BLOCK * from.size() as usize) {
                let place =
                    |index: usize| Place::Index(self.original.index_of(start + index as u128));
                caster.cast_block(part, from, &mut values, place)?;
                start += part.len() as u128 / u128::from(from.size());
                visit(&values)?;
            }
            Ok(())
        })
    }

    fn gather(&self, runs: &[Run], _: usize, out: &mut [u8]) -> Result {
        let place = |index: usize| {
            let position = runs.iter().flat_map(|run| run.iter()).nth(index);
            Place::Index(self.original.index_of(position.unwrap_or_default().into()))
        };
        let mut values = Vec::with_capacity(out.len());
        let elements = self.original.gather(runs)?;
        Caster::new(self.to, &self.cx).cast_block(
            &elements,
            self.original.dtype,
            &mut values,
            place,
        )?;
        out.copy_from_slice(&values);
        Ok(())
    }
}

/// A graph without weights stays so.
pub(crate) fn cast_weights<'a>(graph: Graph<'a>, to: DType, cx: &Context) -> Result<Graph<'a>> {
    let Some(from) = graph.weight_type.filter(|&from| from != to) else {
        return Ok(graph);
    };
    to.require_numbers()?;
    let cx = cx.clone();
    let mut cast = graph.derive(move |original, visit| {
        let mut caster = Caster::new(to, &cx);
        let mut weights = Vec::new();
        original.read(&mut |edges| {
            let place = |i: usize| original.describe_edge(edges.sources[i], edges.targets[i]);
            caster.cast_block(&edges.weights, from, &mut weights, place)?;
            std::mem::swap(&mut edges.weights, &mut weights);
            visit(edges)
        })
    });
    cast.weight_type = Some(to);
    Ok(cast)
}

/// Text columns stay so.
pub(crate) fn cast_records<'a>(
    records: Records<'a>,
    to: DType,
    cx: &Context,
) -> Result<Records<'a>> {
    to.require_numbers()?;
    let source = Rc::new(CastRecords {
        original: records.source,
        columns: records.columns,
        to,
        cx: cx.clone(),
    });
    Ok(Records { source, ..records })
}

struct CastRecords<'a> {
    original: Rc<dyn RecordSource + 'a>,
    columns: u64,
    to: DType,
    cx: Context,
}

impl RecordSource for CastRecords<'_> {
    fn read_columns(&self, visit: VisitColumn<'_>) -> Result<Flow> {
        self.original
            .read_columns(&mut |name, column_type| match column_type {
                ColumnType::Number(_) => visit(name, ColumnType::Number(self.to)),
                ColumnType::Text { .. } => visit(name, column_type),
            })
    }

    fn read_cells(&self, visit: &mut dyn FnMut(&mut [Cell]) -> Result<Flow>) -> Result<Flow> {
        let mut caster = Caster::new(self.to, &self.cx);
        let mut position = 0;
        self.original.read_cells(&mut |cells| {
            for cell in &mut *cells {
                let place = Place::Cell {
                    row: position / self.columns + 1,
                    column: position % self.columns + 1,
                };
                position += 1;
                if let Cell::Number(number, from) = *cell {
                    let cast = caster.cast(number, from, || place)?;
                    *cell = Cell::Number(cast, self.to);
                }
            }
            visit(cells)
        })
    }
}
