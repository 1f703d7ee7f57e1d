//! What a format declares about itself.
//!
//! A conversion is planned from its target's [`Module`], so the plan knows no format by name.

use gridfiles_detect::Format;

use super::frames::Frames;
use super::ids::Ids;
use super::plain::PlainLayout;
use super::sink::Sink;
use super::source::{Origin, Source};
use crate::model::{
    self, Array, Content, Context, DType, Family, Graph, Result, Setting, Unsuitable, WriteOptions,
};

type Open = for<'a> fn(Origin<'a>, &Context) -> Result<Box<dyn Source<'a> + 'a>>;
type WriteArray = fn(&Array<'_>, &mut Sink<'_, '_>) -> Result;
type WriteGraph = fn(&Graph<'_>, &mut Sink<'_, '_>) -> Result;
type WriteRecords = fn(&model::Records<'_>, &mut Sink<'_, '_>) -> Result;
type FindLayout = fn(&Array<'_>, &WriteOptions, &Context) -> Result<Option<PlainLayout>>;

/// A format's source, and each shape that it holds with the sink for that shape.
#[derive(Clone, Copy)]
pub(crate) struct Module {
    pub(super) open: Option<Open>,
    /// The input options that are the format's own.
    pub(super) read_settings: &'static [Setting],
    /// The output options that are the format's own. Those of its shapes are not listed.
    pub(crate) write_settings: &'static [Setting],
    /// The types of its values or weights.
    pub(crate) types: &'static [Family],
    /// Its type, if it has only one. Values then get that type unasked.
    pub(crate) only_type: Option<DType>,
    pub(super) arrays: Option<(Arrays, WriteArray)>,
    pub(super) graphs: Option<(Graphs, WriteGraph)>,
    pub(super) records: Option<(Records, WriteRecords)>,
    /// Changes what the format holds to suit the options, or refuses them.
    pub(crate) adapt: fn(Self, &WriteOptions) -> Result<Self>,
    /// The layout of an array that fits the format, if each element has a fixed place.
    pub(crate) plain_layout: FindLayout,
    pub(crate) frames: Option<Frames>,
    /// Whether its programs give each dimension a meaning by its position, so that none may move.
    pub(crate) has_fixed_dims: bool,
    pub(crate) long_text: LongText,
}

impl Module {
    /// What a module has unless it says otherwise.
    pub(super) const DEFAULT: Self = Self {
        open: None,
        read_settings: &[],
        write_settings: &[],
        types: Family::NUMBERS,
        only_type: None,
        arrays: None,
        graphs: None,
        records: None,
        adapt: |module, _| Ok(module),
        plain_layout: |_, _, _| Ok(None),
        frames: None,
        has_fixed_dims: false,
        long_text: LongText::Lines {
            comment_marks: &['#', '%'],
        },
    };

    pub(crate) fn arrays(&self) -> Option<Arrays> {
        self.arrays.map(|(arrays, _)| arrays)
    }

    pub(crate) fn graphs(&self) -> Option<Graphs> {
        self.graphs.map(|(graphs, _)| graphs)
    }

    pub(crate) fn records(&self) -> Option<Records> {
        self.records.map(|(records, _)| records)
    }

    /// Returns true if the output option `setting` means something to this format.
    pub(crate) fn takes(&self, setting: Setting) -> bool {
        let numbers_vertices = self.graphs().is_some_and(|graphs| graphs.ids != Ids::Any);
        match setting {
            Setting::Transpose => self.graphs.is_some(),
            Setting::Condensed => self.arrays.is_some(),
            Setting::KeepIds | Setting::IdMap => self.arrays.is_some() || numbers_vertices,
            _ => self.write_settings.contains(&setting),
        }
    }

    /// Fails if `format`, whose module this is, lacks `dtype`. The error lists the types that it has.
    pub(crate) fn require_type(&self, dtype: DType, format: Format) -> Result {
        let is_held = |dtype: &DType| {
            self.types.contains(&dtype.family()) && self.only_type.is_none_or(|only| only == *dtype)
        };
        if is_held(&dtype) {
            return Ok(());
        }
        dtype.require_numbers()?;
        let available = DType::numbers().filter(is_held).collect();
        Err(Unsuitable::Type {
            dtype,
            format,
            available,
        }
        .into())
    }

    /// Writes content that has been made to fit the format.
    pub(crate) fn write(&self, content: &Content<'_>, sink: &mut Sink<'_, '_>) -> Result {
        let outcome = match content {
            Content::Array(array) => self.arrays.map(|(_, write)| write(array, sink)),
            Content::Graph(graph) => self.graphs.map(|(_, write)| write(graph, sink)),
            Content::Records(records) => self.records.map(|(_, write)| write(records, sink)),
        };
        outcome.expect("a plan gives only the shapes that the format holds")
    }
}

/// How an excerpt is made of a text that is too long to read whole.
#[derive(Clone, Copy)]
pub(crate) enum LongText {
    /// Its start is read as a file of its own.
    Start,
    /// Its first lines are shown, except those that start with one of these marks.
    Lines { comment_marks: &'static [char] },
}

/// The arrays that a format holds.
#[derive(Clone, Copy)]
pub(crate) struct Arrays {
    pub(crate) rank: Rank,
    /// Whether a matrix can have names for both its rows and its columns.
    pub(crate) has_labels: bool,
}

impl Arrays {
    pub(super) const fn unlabelled(rank: Rank) -> Self {
        Self {
            rank,
            has_labels: false,
        }
    }
}

/// How many dimensions an array can have.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Rank {
    Any,
    AtMost(usize),
    /// Two. More can be flattened into rows, at the loss of the shape.
    Rows,
    /// A symmetric square with a zero diagonal, stored as its upper triangle.
    Distances,
}

/// The graphs that a format holds.
#[derive(Clone, Copy)]
pub(crate) struct Graphs {
    pub(crate) ids: Ids,
    pub(crate) has_names: bool,
    pub(crate) has_edge_names: bool,
    pub(crate) has_weights: bool,
    /// Whether two edges can have the same source and target.
    pub(crate) has_repeats: bool,
    /// Whether it holds a sparse matrix that is not square.
    pub(crate) is_rectangular: bool,
    /// Whether edges must come in order of source.
    pub(crate) needs_order: bool,
    /// How it lists an undirected edge, if it can mark a graph as undirected.
    pub(crate) undirected: Option<Listing>,
    /// What each vertex counts against the expansion limit, with or without edges.
    pub(crate) vertex_bytes: u64,
}

impl Graphs {
    /// A list of vertices, and a list of edges with whatever they carry.
    pub(crate) const NODES_AND_EDGES: Self = Self {
        ids: Ids::Any,
        has_names: true,
        has_edge_names: true,
        has_weights: true,
        has_repeats: true,
        is_rectangular: false,
        needs_order: false,
        undirected: Some(Listing::Once),
        vertex_bytes: model::VERTEX_BYTES,
    };

    /// The entries of a sparse matrix.
    pub(crate) const MATRIX: Self = Self {
        ids: Ids::FromOne,
        has_names: false,
        has_edge_names: false,
        is_rectangular: true,
        vertex_bytes: 0,
        ..Self::NODES_AND_EDGES
    };
}

/// How a format lists an undirected edge.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Listing {
    BothEnds,
    /// Once, from the end with the larger id.
    Once,
    /// From either end or from both.
    AsStored,
}

/// The records that a format holds.
#[derive(Clone, Copy)]
pub(crate) struct Records {
    /// Whether a cell among numbers can be empty.
    pub(crate) has_missing: bool,
    /// Whether a table of one type is better kept as an array, with its column names.
    pub(crate) prefers_arrays: bool,
    /// Whether a cell has no type, so that it can be copied from another text as it is spelled.
    pub(crate) are_spelled: bool,
}

impl Records {
    pub(super) const TEXT: Self = Self {
        has_missing: true,
        prefers_arrays: false,
        are_spelled: false,
    };
}
