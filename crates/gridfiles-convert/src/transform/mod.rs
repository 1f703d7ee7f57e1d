//! Changes to the neutral shapes, and between them. No transform knows a format.
//!
//! Most wrap their input and do their work as it is read, so an error may come from the sink's
//! reading. Those that must see all the data first, such as sorting, do so through a spool.

mod adjacency;
mod cast;
mod compress;
mod condense;
mod exact_cast;
mod label_column;
mod labels;
mod mirror;
mod order;
mod pairs;
mod renumber;
mod reorder;
mod slice;
mod sort;
mod sort_targets;
mod stored;
mod subset;
mod take;
mod tiles;
mod transpose;
mod triangle;
mod widen;

pub(crate) use adjacency::{
    array_to_graph, array_to_matrix, distances_to_pairs, graph_to_array, matrix_to_array,
};
pub(crate) use cast::{cast_array, cast_content, cast_records, cast_weights};
pub(crate) use compress::compress_rows;
pub(crate) use condense::{
    as_condensed, condense, is_symmetric, looks_like_distances, seems_symmetric, square_of,
};

pub(crate) use label_column::{LABEL_COLUMN, with_label_column};
pub(crate) use labels::{counterparts, match_columns_to_rows, permute};
pub(crate) use mirror::{find_mirrored, list_from_both_ends, list_once, with_mirrors};
pub(crate) use order::{Puller, bytes_in_order, read_in_order};
pub(crate) use pairs::square_of_pairs;
pub(crate) use renumber::{fill_gaps, renumber, with_ids, with_keys, with_names_as_ids};
pub(crate) use reorder::{NewIds, degrees, order_by_degree, relabel, reverse_edges};
pub(crate) use slice::slice;
pub(crate) use sort::{drop_repeats, sort_by_source};
pub(crate) use sort_targets::for_each_edge_in_order;
pub(crate) use stored::{count_nonzero, for_each_entry, for_each_row_part};
pub(crate) use subset::{Axes, subgraph, subset_of_array, subset_of_records};
pub(crate) use take::{take, take_bytes};
pub(crate) use triangle::{Triangle, condensed_position};

pub(crate) use self::widen::widen;
