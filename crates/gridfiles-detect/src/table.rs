//! What each format can hold. For `gridfiles-convert` alone: not a stable API.
//!
//! A conversion is planned from its target's [`Row`], so the planner knows no format by name.
//! Nothing here is `non_exhaustive`, on purpose: a new format, or a new column, must stop every
//! `match` and every row that has not dealt with it from compiling.

use crate::{Format, Setting};

/// One format's capabilities.
#[derive(Clone, Copy, Debug)]
pub struct Row {
    /// The code that reads and writes it.
    pub module: Module,
    /// The usual extension, without its dot.
    pub extension: &'static str,
    /// Whether its files are text.
    pub is_text: bool,
    /// The extension of the second file, if it has two.
    pub partner: Option<&'static str>,
    /// The types of its values or weights.
    pub types: &'static [Family],
    /// NumPy's name for its type, if it has only one, which values then get unasked.
    pub only_type: Option<&'static str>,
    /// The arrays that it holds.
    pub arrays: Option<Arrays>,
    /// The graphs that it holds.
    pub graphs: Option<Graphs>,
    /// The records that it holds.
    pub records: Option<Records>,
    /// The output options that are its own. Those of its shapes are not listed.
    pub settings: &'static [Setting],
}

/// A module of `gridfiles-convert`. Formats that differ only in a detail share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is named for its format")]
pub enum Module {
    RawArray,
    MmRepr,
    MmDist,
    Map,
    Mgs,
    MgsPair,
    Mtrx,
    Npy,
    Table,
    EdgeList,
    MatrixMarket,
    Dot,
    Json,
    Cfl,
}

/// Types that a format has either all or none of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Booleans.
    Bool,
    /// Unsigned integers of 8 to 64 bits.
    Unsigned,
    /// Signed integers of 8 to 64 bits.
    Signed,
    /// Integers of 128 bits.
    Integer128,
    /// IEEE floats of 16 bits.
    Float16,
    /// Brain floats.
    BFloat16,
    /// Floats of 32 and 64 bits.
    Float,
    /// Pairs of 16-bit floats.
    Complex32,
    /// Pairs of 32-bit or 64-bit floats.
    Complex,
    /// Bytes that are carried along unread.
    Opaque,
}

impl Family {
    /// Every family.
    pub const ALL: &[Self] = &[
        Self::Opaque,
        Self::Integer128,
        Self::Bool,
        Self::Unsigned,
        Self::Signed,
        Self::Float16,
        Self::BFloat16,
        Self::Float,
        Self::Complex32,
        Self::Complex,
    ];

    /// All but `Opaque`.
    pub const NUMBERS: &[Self] = Self::ALL.split_at(1).1;

    /// The numbers but `Integer128`.
    const NARROW_NUMBERS: &[Self] = Self::ALL.split_at(2).1;
}

/// The arrays that a format holds.
#[derive(Clone, Copy, Debug)]
pub struct Arrays {
    /// Their dimensions.
    pub rank: Rank,
    /// Whether a matrix can have names for both its rows and its columns.
    pub has_labels: bool,
}

/// How many dimensions an array can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rank {
    /// Any number.
    Any,
    /// Up to so many.
    AtMost(usize),
    /// Two. More can be flattened into rows, at the loss of the shape.
    Rows,
    /// A symmetric square with a zero diagonal, stored as its upper triangle.
    Distances,
}

/// The graphs that a format holds.
#[derive(Clone, Copy, Debug)]
pub struct Graphs {
    /// The ids that vertices can have.
    pub ids: Ids,
    /// Whether vertices can have names.
    pub has_names: bool,
    /// Whether edges can have names.
    pub has_edge_names: bool,
    /// Whether edges can have weights.
    pub has_weights: bool,
    /// Whether two edges can have the same source and target.
    pub has_repeats: bool,
    /// Whether it holds a sparse matrix that is not square.
    pub is_rectangular: bool,
    /// Whether edges must come in order of source.
    pub needs_order: bool,
    /// How it lists an undirected edge, if it can mark a graph as undirected.
    pub undirected: Option<Listing>,
    /// What each vertex counts against the expansion limit, with or without edges.
    pub vertex_bytes: u64,
}

/// The ids that a format's vertices can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ids {
    /// 1, 2, 3 and so on.
    FromOne,
    /// Any but 0.
    Positive,
    /// Any.
    Any,
}

/// How a format lists an undirected edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listing {
    /// From both of its ends.
    BothEnds,
    /// Once, from the end with the larger id.
    Once,
    /// From either end or from both.
    AsStored,
}

/// The records that a format holds.
#[derive(Clone, Copy, Debug)]
pub struct Records {
    /// Whether a cell among numbers can be empty.
    pub has_missing: bool,
    /// Whether a table of one type is better kept as an array, with its column names.
    pub prefers_arrays: bool,
}

const ANY_ARRAY: Arrays = Arrays {
    rank: Rank::Any,
    has_labels: false,
};

const TEXT_RECORDS: Records = Records {
    has_missing: true,
    prefers_arrays: false,
};

/// Neighbour lists of bare numbers.
const ADJACENCY_LISTS: Graphs = Graphs {
    ids: Ids::FromOne,
    has_names: false,
    has_edge_names: false,
    has_weights: false,
    has_repeats: true,
    is_rectangular: false,
    needs_order: true,
    undirected: Some(Listing::BothEnds),
    vertex_bytes: 8,
};

/// A list of vertices, and a list of edges with whatever they carry.
const NODES_AND_EDGES: Graphs = Graphs {
    ids: Ids::Any,
    has_names: true,
    has_edge_names: true,
    has_weights: true,
    has_repeats: true,
    is_rectangular: false,
    needs_order: false,
    undirected: Some(Listing::Once),
    vertex_bytes: 8,
};

/// A binary format of one file that holds nothing yet.
const fn binary(module: Module, extension: &'static str) -> Row {
    Row {
        module,
        extension,
        is_text: false,
        partner: None,
        types: Family::NUMBERS,
        only_type: None,
        arrays: None,
        graphs: None,
        records: None,
        settings: &[],
    }
}

const fn text(module: Module, extension: &'static str) -> Row {
    Row {
        is_text: true,
        ..binary(module, extension)
    }
}

const fn spreadsheet(extension: &'static str) -> Row {
    Row {
        arrays: Some(Arrays {
            rank: Rank::Rows,
            has_labels: true,
        }),
        records: Some(TEXT_RECORDS),
        ..text(Module::Table, extension)
    }
}

/// What `format` can hold.
pub const fn row(format: Format) -> Row {
    use Family::{Bool, Complex, Float, Float16, Opaque, Signed, Unsigned};
    use Setting::{Order, ToIdBytes, ToMgsVersion};
    match format {
        Format::RawArray => Row {
            types: Family::ALL,
            arrays: Some(ANY_ARRAY),
            settings: &[Setting::Codec, Setting::BigEndian],
            ..binary(Module::RawArray, "ra")
        },
        Format::MmRepr => Row {
            types: &[Unsigned, Float],
            arrays: Some(Arrays {
                rank: Rank::AtMost(3),
                ..ANY_ARRAY
            }),
            settings: &[Setting::Sparse, Setting::MatrixPerRow],
            ..binary(Module::MmRepr, "mm-repr")
        },
        Format::MmDist => Row {
            types: &[Unsigned, Float],
            arrays: Some(Arrays {
                rank: Rank::Distances,
                ..ANY_ARRAY
            }),
            ..binary(Module::MmDist, "mm-dist")
        },
        Format::Map => Row {
            graphs: Some(Graphs {
                ids: Ids::Positive,
                undirected: None,
                // A node is in the map's tables and in its look-up.
                vertex_bytes: 48,
                ..NODES_AND_EDGES
            }),
            settings: &[Setting::MapKind, Setting::ToMapVersion],
            ..text(Module::Map, "map")
        },
        Format::Mgs => Row {
            graphs: Some(ADJACENCY_LISTS),
            settings: &[
                Order,
                ToMgsVersion,
                ToIdBytes,
                Setting::Scheme,
                Setting::Huffman,
            ],
            ..binary(Module::Mgs, "mgs")
        },
        Format::Mgz => Row {
            graphs: Some(Graphs {
                has_repeats: false,
                ..ADJACENCY_LISTS
            }),
            settings: &[
                Order,
                ToMgsVersion,
                ToIdBytes,
                Setting::Scheme,
                Setting::Window,
            ],
            ..binary(Module::Mgs, "mgz")
        },
        Format::MgsPair => Row {
            partner: Some("data"),
            graphs: Some(Graphs {
                undirected: None,
                ..ADJACENCY_LISTS
            }),
            settings: &[Order, ToMgsVersion, ToIdBytes],
            ..binary(Module::MgsPair, "index")
        },
        Format::Mtrx => Row {
            types: &[Unsigned, Signed, Float],
            arrays: Some(ANY_ARRAY),
            records: Some(Records {
                has_missing: false,
                prefers_arrays: true,
            }),
            ..binary(Module::Mtrx, "mtrx")
        },
        Format::Npy => Row {
            types: &[Bool, Unsigned, Signed, Float16, Float, Complex, Opaque],
            arrays: Some(ANY_ARRAY),
            ..binary(Module::Npy, "npy")
        },
        Format::Cfl => Row {
            partner: Some("hdr"),
            types: &[Complex],
            only_type: Some("complex64"),
            arrays: Some(ANY_ARRAY),
            ..binary(Module::Cfl, "cfl")
        },
        Format::Csv => spreadsheet("csv"),
        Format::Tsv => spreadsheet("tsv"),
        Format::MatrixMarket => Row {
            types: Family::NARROW_NUMBERS,
            arrays: Some(Arrays {
                rank: Rank::AtMost(2),
                ..ANY_ARRAY
            }),
            graphs: Some(Graphs {
                ids: Ids::FromOne,
                has_names: false,
                has_edge_names: false,
                is_rectangular: true,
                vertex_bytes: 0,
                ..NODES_AND_EDGES
            }),
            settings: &[Setting::Sparse],
            ..text(Module::MatrixMarket, "mtx")
        },
        Format::Edges => Row {
            graphs: Some(Graphs {
                has_edge_names: false,
                undirected: Some(Listing::AsStored),
                vertex_bytes: 0,
                ..NODES_AND_EDGES
            }),
            ..text(Module::EdgeList, "edges")
        },
        Format::Dot => Row {
            graphs: Some(NODES_AND_EDGES),
            ..text(Module::Dot, "dot")
        },
        Format::Json => Row {
            arrays: Some(ANY_ARRAY),
            graphs: Some(NODES_AND_EDGES),
            records: Some(TEXT_RECORDS),
            ..text(Module::Json, "json")
        },
    }
}

impl Row {
    /// Whether the output option `setting` means something to this format.
    pub fn takes(&self, setting: Setting) -> bool {
        let numbers_vertices = self.graphs.is_some_and(|graphs| graphs.ids != Ids::Any);
        match setting {
            Setting::Transpose => self.graphs.is_some(),
            Setting::Condensed => self.arrays.is_some(),
            Setting::KeepIds | Setting::IdMap => self.arrays.is_some() || numbers_vertices,
            _ => self.settings.contains(&setting),
        }
    }
}
