//! Chooses the shape in which data goes to its target.

use gridfiles_detect::Format;

use super::id_map::IdMap;
use crate::formats::{Arrays, Graphs, Module};
use crate::model::{
    Array, ColumnType, Content, Context, Extras, Graph, Listener, NAME_BYTES, Records, Result,
    Setting, Unsuitable, Warning, WriteOptions,
};
use crate::transform::cast_records;

/// A dense file with fewer values than this is too small to warn of.
const MANY_CELLS: u64 = 1 << 16;

pub(crate) struct Planner<'p, 'a> {
    pub(crate) extras: Extras<'a>,
    /// The id map, if one was asked for and vertices or points were numbered.
    pub(crate) id_map: Option<IdMap>,
    pub(super) options: &'p WriteOptions,
    pub(super) cx: &'p Context,
}

impl<'p, 'a> Planner<'p, 'a> {
    pub(crate) fn new(extras: Extras<'a>, options: &'p WriteOptions, cx: &'p Context) -> Self {
        Self {
            extras,
            id_map: None,
            options,
            cx,
        }
    }

    /// Makes `content` something that `format`, whose module this is, holds.
    pub(crate) fn fit(
        &mut self,
        content: Content<'a>,
        format: Format,
        module: &Module,
    ) -> Result<Content<'a>> {
        let content = match self.apply_direction(content)? {
            Content::Records(records) if module.records().is_some() && !self.options.transpose => {
                return Ok(Content::Records(self.records(records, format, module)?));
            }
            Content::Array(array) if self.options.pairs => self.pairs_of(array)?,
            other => other,
        };
        let was_array = matches!(content, Content::Array(_));
        let was_graph = matches!(&content, Content::Graph(graph) if graph.columns.is_none());
        let content = match (module.arrays(), module.graphs()) {
            (Some(arrays), Some(graphs)) => self.array_or_graph(content, arrays, graphs)?,
            (Some(arrays), None) => Content::Array(self.fit_array(content, arrays)?),
            (None, Some(graphs)) => Content::Graph(self.fit_graph(content, graphs)?),
            (None, None) => unreachable!("every format holds arrays or graphs"),
        };
        match &content {
            Content::Array(array) => {
                module.require_type(array.dtype, format)?;
                if !(array.is_sparse() && self.options.sparse) {
                    if was_graph {
                        let size = array.dtype.size();
                        let bytes = array.len().saturating_mul(size);
                        let checked =
                            self.cx
                                .limits()
                                .check_bytes("the matrix", bytes, self.cx.input_len());
                        checked.map_err(Unsuitable::LargeAdjacencyMatrix)?;
                    }
                    array.check_expansion(self.cx)?;
                    if was_array {
                        self.warn_of_zeros(array, format, module);
                    }
                }
            }
            Content::Graph(Graph {
                weight_type: Some(dtype),
                ..
            }) => module.require_type(*dtype, format)?,
            Content::Graph(_) | Content::Records(_) => {}
        }
        Ok(content)
    }

    /// Warns at once if a sparse array is about to become a far larger file that is mostly zeros.
    /// A binary format that is always dense gets no warning, as whoever names it expects that.
    fn warn_of_zeros(&self, array: &Array<'_>, format: Format, module: &Module) {
        let cells = array.len();
        let is_far_larger = cells >= MANY_CELLS && cells / 2 > self.cx.input_len() as u64;
        if !array.is_sparse() || !is_far_larger {
            return;
        }
        let can_be_sparse = module.takes(Setting::Sparse);
        if !can_be_sparse && !format.is_text() {
            return;
        }
        let warning = Warning::MostlyZeros {
            cells,
            can_be_sparse,
        };
        match &self.options.listener {
            Some(Listener(listen)) => listen(warning),
            None => self.cx.warn(warning),
        }
    }

    /// Makes `content` an array, with all that one in memory can have.
    pub(crate) fn array(&mut self, content: Content<'a>, holds: Arrays) -> Result<Array<'a>> {
        let content = self.apply_direction(content)?;
        self.fit_array(content, holds)
    }

    /// Makes `content` a graph, with all that one in memory can have.
    pub(crate) fn graph(&mut self, content: Content<'a>) -> Result<Graph<'a>> {
        let content = self.apply_direction(content)?;
        self.fit_memory(content)
    }

    /// A graph stays one if it can. An array becomes a sparse matrix if that is asked for, or if it
    /// is sparse and too large to be dense.
    fn array_or_graph(
        &mut self,
        content: Content<'a>,
        arrays: Arrays,
        graphs: Graphs,
    ) -> Result<Content<'a>> {
        if let Content::Graph(graph) = &content
            && (graph.is_square() || graphs.is_rectangular)
            && !self.cx.options().condensed
        {
            return Ok(Content::Graph(self.fit_graph(content, graphs)?));
        }
        if self.options.transpose {
            return Err(Unsuitable::TransposedArray.into());
        }
        let array = self.fit_array(content, arrays)?;
        let is_too_large = array.is_sparse() && array.check_expansion(self.cx).is_err();
        if graphs.is_rectangular && (self.options.sparse || is_too_large) {
            return Ok(Content::Graph(
                self.fit_graph(Content::Array(array), graphs)?,
            ));
        }
        Ok(Content::Array(array))
    }

    fn records(
        &self,
        mut records: Records<'a>,
        format: Format,
        module: &Module,
    ) -> Result<Records<'a>> {
        self.cx
            .check_expansion("the column names", records.columns, NAME_BYTES)?;
        if let Some(dtype) = self.cx.options().dtype {
            self.cx.mark_used(&[Setting::DType]);
            records = cast_records(records, dtype, self.cx)?;
        }
        records.for_each_column(|_, column_type| match column_type {
            ColumnType::Number(dtype) => module.require_type(dtype, format),
            ColumnType::Text { .. } => Ok(()),
        })?;
        Ok(records)
    }
}
