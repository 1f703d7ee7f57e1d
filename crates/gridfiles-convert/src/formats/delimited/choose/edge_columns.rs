//! Which of a list's columns are the source, the target and the weight.

use crate::formats::delimited::advice::{self, guess};
use crate::formats::delimited::columns::{describe_columns, resolve};
use crate::formats::delimited::interpretation::{Columns, Layout, Weights};
use crate::model::{ReadOptions, Result, Usage, Warning};
use crate::text::CellKind;

/// What a header calls the two ends of an edge.
const END_HEADINGS: [[&str; 2]; 7] = [
    ["source", "target"],
    ["source", "destination"],
    ["src", "dst"],
    ["from", "to"],
    ["fromnodeid", "tonodeid"],
    ["node1", "node2"],
    ["node_1", "node_2"],
];
const WEIGHT_HEADING: &str = "weight";
/// Headings that make a third column the weight, without doubt, where none is called that.
const WEIGHT_LIKE_HEADINGS: [&str; 8] = [
    "", "weights", "w", "value", "cost", "length", "distance", "dist",
];
/// What igraph, Gephi and pandas call a column that only numbers the rows.
const ROW_NUMBER_HEADINGS: [&str; 5] = ["id", "edge id", "edge_id", "index", "unnamed: 0"];

/// The columns that `headings` name as the source and the target.
pub(super) fn find_ends<'h>(headings: impl Iterator<Item = &'h str> + Clone) -> Option<[usize; 2]> {
    let find = |wanted| {
        headings
            .clone()
            .position(|own| own.eq_ignore_ascii_case(wanted))
    };
    END_HEADINGS
        .into_iter()
        .find_map(|[source, target]| Some([find(source)?, find(target)?]))
}

pub(super) fn names_ends<'h>(headings: impl Iterator<Item = &'h str> + Clone) -> bool {
    find_ends(headings).is_some()
}

/// Returns true if one of the words in `heading` is a usual name for an end of an edge.
pub(super) fn has_end_heading(heading: &str) -> bool {
    let is_usual = |word: &str| {
        let mut usual = END_HEADINGS.as_flattened().iter();
        usual.any(|usual| word.eq_ignore_ascii_case(usual))
    };
    heading.split(|c: char| !c.is_alphanumeric()).any(is_usual)
}

/// Whether a vertex with this name could make its edge look like a header.
pub(in crate::formats::delimited) fn is_source_heading(name: &str) -> bool {
    END_HEADINGS
        .iter()
        .any(|[source, _]| name.eq_ignore_ascii_case(source))
}

impl Columns {
    pub(super) fn choose(
        layout: &Layout<'_>,
        options: &ReadOptions,
        doubts: &mut Vec<Warning>,
    ) -> Result<Self> {
        if !options.columns.is_empty() {
            return Self::picked(layout, options);
        }
        let width = layout.width.max(2);
        let heading_is = |column: usize, known: &[&str]| {
            known
                .iter()
                .any(|known| layout.name(column).eq_ignore_ascii_case(known))
        };
        let named_ends = find_ends((0..width).map(|column| layout.name(column)));
        let has_empty_corner = layout.names.is_some() && layout.name(0).is_empty();
        let is_row_number = |column: usize| {
            let is_first = column == 0 && (has_empty_corner || options.row_labels);
            is_first || (named_ends.is_some() && heading_is(column, &ROW_NUMBER_HEADINGS))
        };
        let has = |column, kind| layout.samples.iter().any(|row| row.kind(column) == kind);
        let is_filled = |&column: &usize| {
            layout
                .samples
                .iter()
                .any(|row| row.kind(column) != CellKind::Empty)
        };

        let mut free: Vec<usize> = (0..width).collect();
        let row_numbers = free.iter().copied().find(|&column| is_row_number(column));
        free.retain(|&column| !is_row_number(column));
        let named_weight = free
            .iter()
            .copied()
            .find(|&column| heading_is(column, &[WEIGHT_HEADING]));
        free.retain(|&column| Some(column) != named_weight);
        let ends = named_ends.unwrap_or_else(|| {
            let filled: Vec<usize> = free.iter().copied().filter(is_filled).collect();
            match (&filled[..], &free[..]) {
                (&[source, target, ..], _) | (_, &[source, target, ..]) => [source, target],
                _ => [width - 1, width],
            }
        });
        free.retain(|column| !ends.contains(column));

        // Without a heading that says so, the weight is the column that follows the ends.
        let next = free
            .iter()
            .copied()
            .find(is_filled)
            .filter(|&next| next > ends[0].max(ends[1]));
        let is_dictionary = |column: usize| {
            let mut cells = layout.samples.iter().map(|row| row.cells.get(column));
            cells.any(|cell| cell.starts_with('{'))
        };
        let is_only_other = free.iter().copied().filter(is_filled).count() == 1;
        let weights = match (named_weight, next) {
            (Some(column), _) if is_filled(&column) => Weights::Column(column),
            (None, Some(column)) if is_dictionary(column) => Weights::Dictionary(column),
            (None, Some(_)) if named_ends.is_some() && !is_only_other => Weights::None,
            (None, Some(column))
                if has(column, CellKind::Text) && !has(column, CellKind::Number) =>
            {
                Weights::None
            }
            (None, Some(column)) => Weights::Column(column),
            _ => Weights::None,
        };
        free.extend(named_weight);
        free.retain(|&column| Some(column) != weights.column());
        if let (Weights::Column(column), None, Some(_)) = (weights, named_weight, named_ends)
            && !heading_is(column, &WEIGHT_LIKE_HEADINGS)
        {
            let column = describe_columns([column].into_iter(), layout);
            doubts.push(guess(
                format!("{column} was read as the weights"),
                advice::CHOOSE_COLUMNS,
            ));
        }
        Ok(Self {
            ends,
            weights,
            row_numbers,
            unread: free,
            are_declared: named_ends.is_some(),
        })
    }

    fn picked(layout: &Layout<'_>, options: &ReadOptions) -> Result<Self> {
        let (ends, weights) = match resolve(&options.columns, layout)?[..] {
            [source, target] => ([source, target], Weights::None),
            [source, target, weight] => {
                let first = layout.samples.first().map(|row| row.cells.get(weight));
                let weights = match first {
                    Some(cell) if cell.starts_with('{') => Weights::Dictionary(weight),
                    _ => Weights::Column(weight),
                };
                ([source, target], weights)
            }
            _ => {
                return Err(Usage::EdgeColumns.into());
            }
        };
        Ok(Self {
            ends,
            weights,
            row_numbers: None,
            unread: Vec::new(),
            are_declared: true,
        })
    }
}
