//! What a source hands to a sink.

use super::array::Array;
use super::context::Context;
use super::graph::{self, Graph};
use super::records::Records;
use super::{Error, Result, array};
use crate::Format;

pub(super) enum Content<'a> {
    Array(Array<'a>),
    Graph(Graph<'a>),
    Records(Records<'a>),
}

/// What is beside the values. A sink takes what it can hold, and the rest is warned of.
#[derive(Default)]
pub(super) struct Extras<'a> {
    pub(super) metadata: &'a [u8],
    /// The elements are records whose fields are big-endian.
    pub(super) has_big_endian_records: bool,
    pub(super) chunks: Vec<iff_mtrx::Chunk<'a>>,
    pub(super) has_limits: bool,
    pub(super) description: Option<String>,
    pub(super) map_kind: mapfile::Kind,
    pub(super) map_version: mapfile::Version,
    pub(super) map_flags: Vec<mapfile::Flag>,
    pub(super) algorithm: Option<mapfile::Algorithm>,
    pub(super) endpoints: [Option<u64>; 2],
    pub(super) column_names: Vec<String>,
    /// The labels, as far as a square table has them: none if it has too many rows for one.
    pub(super) row_labels: Option<Vec<String>>,
}

impl Extras<'_> {
    pub(super) fn warn_of_rest(&self, cx: &Context<'_>) {
        let ids: std::collections::BTreeSet<String> = self
            .chunks
            .iter()
            .map(|chunk| chunk.id().to_string())
            .collect();
        // These flags only repeat what the edges say.
        use mapfile::Flag;
        let derived = [
            Flag::ALWAYS,
            Flag::NEGATIVE_WEIGHT,
            Flag::LOOP,
            Flag::EQUAL_WEIGHTS,
            Flag::LARGE,
        ];
        let flags = self.map_flags.iter().filter(|flag| !derived.contains(flag));
        let flags: Vec<String> = flags.map(Flag::to_string).collect();
        let rest = [
            (
                !self.metadata.is_empty(),
                format!("{} bytes of trailing metadata", self.metadata.len()),
            ),
            (
                self.has_big_endian_records,
                "the mark that the records' fields are big-endian".to_owned(),
            ),
            (
                !ids.is_empty(),
                format!(
                    "the annotations and other chunks ({})",
                    Vec::from_iter(ids).join(", ")
                ),
            ),
            (self.has_limits, "the lower and upper limits".to_owned()),
            (self.description.is_some(), "the description".to_owned()),
            (!flags.is_empty(), format!("the flags {}", flags.join(" "))),
            (self.algorithm.is_some(), "the algorithm".to_owned()),
            (
                self.endpoints != [None; 2],
                "the default endpoints".to_owned(),
            ),
            (!self.column_names.is_empty(), "the column names".to_owned()),
            (self.row_labels.is_some(), "the row labels".to_owned()),
        ];
        rest.into_iter()
            .filter(|(is_left, _)| *is_left)
            .for_each(|(_, what)| cx.warn_dropped(what));
    }
}

pub(super) struct Data<'a> {
    pub(super) content: Content<'a>,
    pub(super) extras: Extras<'a>,
}

impl<'a> From<Content<'a>> for Data<'a> {
    fn from(content: Content<'a>) -> Self {
        Self {
            content,
            extras: Extras::default(),
        }
    }
}

impl<'a> Content<'a> {
    /// The content as an array, with the options that apply to every array.
    pub(super) fn into_array(
        self,
        extras: &mut Extras<'_>,
        cx: &'a Context<'a>,
    ) -> Result<Array<'a>> {
        let array = match self {
            Self::Array(array) => array,
            Self::Graph(graph) => graph::to_array(graph, extras, cx)?,
            Self::Records(_) => return Err(records_do_not_suit("an array")),
        };
        array.check_expansion(cx)?;
        let condenses = cx.write.condensed && cx.target != Some(Format::MmDist);
        let array = if condenses {
            array::condense(array, cx)?
        } else {
            array
        };
        match cx.write.dtype {
            Some(dtype) => array::cast(array, dtype, cx),
            None => Ok(array),
        }
    }

    pub(super) fn into_graph(
        self,
        extras: &mut Extras<'_>,
        cx: &'a Context<'a>,
    ) -> Result<Graph<'a>> {
        let graph = match self {
            Self::Graph(graph) => graph,
            Self::Array(array) => graph::from_array(array, extras, cx)?,
            Self::Records(_) => return Err(records_do_not_suit("a graph")),
        };
        let (rows, columns) = (graph.vertices.count(), graph.column_count());
        if rows != columns && cx.target != Some(Format::MatrixMarket) {
            return Err(graph::not_square(&[rows, columns]));
        }
        Ok(graph.with_weights_as(cx.write.dtype, cx))
    }
}

pub(super) fn records_do_not_suit(shape: &str) -> Error {
    Error::unsuitable(
        format!("records cannot become {shape}"),
        "csv, tsv, json and mtrx would work",
    )
}
