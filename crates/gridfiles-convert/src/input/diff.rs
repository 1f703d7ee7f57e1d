//! Reads two files in the shapes in which they can be compared.

use super::Input;
use super::stored::if_intact;
use crate::formats::{self, Ids};
use crate::inspect::{self, Difference, Side};
use crate::model::{
    Array, Content, Data, Extras, Graph, Losses, Request, Result, Shape, Unsuitable, Warning,
};
use crate::plan::{is_numbered_by, select, takes_labels_on_both_axes};
use crate::transform::{is_symmetric, match_columns_to_rows, with_names_as_ids};

impl Input<'_> {
    /// Compares this file's values and labels with `other`'s, in any formats. Two numbers differ if
    /// they are more than `tolerance` apart.
    ///
    /// Types and metadata are not compared. NaN equals NaN. A graph equals its adjacency matrix, and
    /// its edges may be in any order. Where both files have labels for their rows, columns or
    /// vertices, those are matched by label. Only labels are kept in memory.
    ///
    /// Where both inputs are graphs and have the same [labels](crate::ReadOptions::labels), those may be
    /// the id map of a conversion from one to the other. They then name only the renumbered graph.
    /// A file keeps its own labels if any of them is among those given.
    pub fn diff(&self, other: &Input<'_>, tolerance: f64) -> Result<Difference> {
        if_intact(self.files, || {
            if_intact(other.files, || self.closest_difference(other, tolerance))
        })
    }

    fn closest_difference(&self, other: &Input<'_>, tolerance: f64) -> Result<Difference> {
        let labels = &self.options().labels;
        if labels.is_empty() || *labels != other.options().labels || self.options().slice.is_some()
        {
            return self.compare(other, tolerance);
        }
        let bare = [self.without_labels(), other.without_labels()];
        let graphs = [bare[0].whole_graph(), bare[1].whole_graph()];
        let graphs = match graphs {
            [Ok(Some(one)), Ok(Some(other))] => [one, other],
            _ => return self.compare(other, tolerance),
        };

        let mut closest: Option<Difference> = None;
        for (renumbered, original) in [(1, 0), (0, 1)] {
            if graphs[renumbered].names.is_some()
                || !is_numbered_by(&graphs[renumbered], labels.len())
            {
                continue;
            }
            let Some(original_input) = bare[original].named_like(&graphs[original], labels) else {
                continue;
            };
            let difference = match original {
                0 => original_input.compare_graphs(other, tolerance)?,
                _ => self.compare_graphs(&original_input, tolerance)?,
            };
            if difference.is_same() {
                return Ok(difference);
            }
            closest = closest
                .filter(|closest| closest.differing <= difference.differing)
                .or(Some(difference));
        }
        let with_labels_on_both = self.compare(other, tolerance);
        match (closest, with_labels_on_both) {
            (Some(_), Ok(difference)) if difference.is_same() => Ok(difference),
            (Some(closest), _) => Ok(closest),
            (None, outcome) => outcome,
        }
    }

    fn compare_graphs(&self, other: &Input<'_>, tolerance: f64) -> Result<Difference> {
        let request = Request::new(&[Shape::Graph]);
        let mut sides = select_from_both([self.side(request.clone())?, other.side(request)?])?;
        let difference = inspect::difference(&mut sides, tolerance)?;
        Ok(with_warnings(difference, sides))
    }

    fn compare(&self, other: &Input<'_>, tolerance: f64) -> Result<Difference> {
        let inputs = [self, other];
        let mut sides = [self.side(Request::any())?, other.side(Request::any())?];
        // Text can be read in several ways, and the other file tells which is meant.
        for (index, input) in inputs.into_iter().enumerate() {
            if let Some(side) = input.side_like(&sides[index], &sides[1 - index])? {
                sides[index] = side;
            }
        }
        sides = select_from_both(sides)?;
        let mut difference = inspect::difference(&mut sides, tolerance)?;
        if !difference.is_same() && sides.iter().all(|side| side.extras.lists_edges) {
            // Their edges may only be in another order. That is no excuse if a column would be lost.
            let graphs =
                inputs.map(|input| input.side_with(Request::new(&[Shape::Graph]), Losses::Refused));
            if let [Ok(ours), Ok(theirs)] = graphs {
                sides = select_from_both([ours, theirs])?;
                difference = inspect::difference(&mut sides, tolerance)?;
            }
        }
        Ok(with_warnings(difference, sides))
    }
}

/// Applies the options that pick or name parts. This comes after both files have their shapes, so
/// that the options mean the same for each.
fn select_from_both(mut sides: [Side<'_>; 2]) -> Result<[Side<'_>; 2]> {
    if sides.iter().any(is_graph) && sides.iter().any(selects_by_index) {
        return Err(Unsuitable::SelectionInDoubt.into());
    }
    let share_labels = sides[0].cx.options().labels == sides[1].cx.options().labels;
    let are_of_points = sides.iter().any(is_of_points);
    for side in &mut sides {
        side.extras.prefers_own_labels = share_labels;
        side.extras.is_of_points = are_of_points;
    }
    let [ours, theirs] = sides;
    Ok([select_from(ours)?, select_from(theirs)?])
}

fn select_from(side: Side<'_>) -> Result<Side<'_>> {
    let whole = Data {
        content: side.content,
        extras: side.extras,
    };
    let Data {
        mut content,
        mut extras,
    } = select(whole, &side.cx)?;
    if let Content::Array(square) = content {
        content = Content::Array(match extras.is_of_points {
            true => match_columns_to_rows(square, &mut extras, &side.cx)?,
            false => square,
        });
    }
    let ids = match content {
        Content::Graph(_) => side.ids,
        Content::Array(_) | Content::Records(_) => Ids::FromOne,
    };
    Ok(Side {
        content,
        extras,
        ids,
        ..side
    })
}

fn is_graph(side: &Side<'_>) -> bool {
    matches!(&side.content, Content::Graph(graph) if graph.columns.is_none())
}

fn is_of_points(side: &Side<'_>) -> bool {
    match &side.content {
        Content::Array(array) => {
            let has_given_labels = !side.cx.options().labels.is_empty();
            let labels_both_axes = has_given_labels
                && takes_labels_on_both_axes(array, &side.extras, &side.cx).unwrap_or(false);
            labels_both_axes || side.extras.has_like_axes(array)
        }
        Content::Graph(_) | Content::Records(_) => is_graph(side),
    }
}

/// Returns true if a table of edges or pairs can only be equal to `square` as a list of its entries.
fn lists_entries_of(side: &Side<'_>, square: &Array<'_>) -> bool {
    let has_its_shape =
        matches!(&side.content, Content::Array(table) if table.shape == square.shape);
    side.extras.lists_edges && square.is_square() && !has_its_shape
}

fn selects_by_index(side: &Side<'_>) -> bool {
    let (options, extras) = (side.cx.options(), &side.extras);
    let has_own_labels = !extras.row_labels.is_empty();
    let has_labels = has_own_labels || !options.labels.is_empty();
    options.select.is_some() && !is_graph(side) && !has_labels
}

fn with_warnings(mut difference: Difference, sides: [Side<'_>; 2]) -> Difference {
    let [mut ours, mut theirs] = sides.map(|side| side.cx.take_warnings());
    // The files usually share their options, and it is enough if one of them uses each.
    let is_unused = |warning: &Warning| matches!(warning, Warning::Unused(_));
    ours.retain(|warning| !is_unused(warning) || theirs.contains(warning));
    theirs.retain(|warning| !is_unused(warning));
    difference.warnings = [ours, theirs];
    difference
}

impl<'a> Input<'a> {
    fn without_labels(&self) -> Self {
        self.with_labels(Vec::new())
    }

    fn with_labels(&self, labels: Vec<String>) -> Self {
        let mut options = self.options().clone();
        options.labels = labels;
        self.clone().with_options(options)
    }

    /// The graph before any selection, if the file is one and not a matrix.
    fn whole_graph(&self) -> Result<Option<Graph<'a>>> {
        let cx = self.context(Losses::Reading);
        let data = self.open(&cx)?.data(&Request::new(&[Shape::Graph]), &cx)?;
        Ok(match data.content {
            Content::Graph(graph) if graph.columns.is_none() => Some(graph),
            _ => None,
        })
    }

    /// This input, whose graph is `graph`, with names that can be matched with `labels`. Those are
    /// its own names, or else its ids if the labels are ids too.
    fn named_like(&self, graph: &Graph<'_>, labels: &[String]) -> Option<Self> {
        if graph.names.is_some() {
            return Some(self.clone());
        }
        let are_ids = labels.iter().all(|label| label.parse::<u64>().is_ok());
        // The count bounds the memory that the names take.
        let is_near = graph.vertices.count() <= 2 * labels.len() as u64;
        let ids = || graph.vertices.ids().map(|id| id.to_string()).collect();
        (are_ids && is_near).then(|| self.with_labels(ids()))
    }

    fn side(&self, request: Request) -> Result<Side<'a>> {
        self.side_with(request, Losses::Reading)
    }

    /// Reads the whole file, before any selection.
    fn side_with(&self, mut request: Request, losses: Losses) -> Result<Side<'a>> {
        let cx = self.context(losses);

        if cx.options().undirected && !request.prefers(Shape::Distances) {
            request.shapes = vec![Shape::Graph];
        }
        let source = self.open(&cx)?;
        let usual_ids = formats::module(self.format())
            .graphs()
            .map(|graphs| graphs.ids);
        let mut ids = source.ids().or(usual_ids).unwrap_or(Ids::Any);
        let mut data = self.data_of(source, &request, &cx)?;
        if data.extras.has_restored_keys
            && let Content::Graph(graph) = data.content
        {
            data.content = Content::Graph(with_names_as_ids(graph));
            ids = Ids::Any;
        }
        Ok(Side {
            content: data.content,
            extras: data.extras,
            is_text: self.format().is_text(),
            ids,
            cx,
        })
    }

    /// Reads a text again in the shape of `other`, if `side` does not have that shape yet.
    fn side_like(&self, side: &Side<'_>, other: &Side<'_>) -> Result<Option<Side<'a>>> {
        let is_distances = |side: &Side<'_>| matches!(&side.content, Content::Array(array) if array.is_symmetric());
        if !side.is_text || is_distances(side) {
            return Ok(None);
        }
        if is_distances(other) {
            // A text that holds no distances is compared as what it is.
            return Ok(self.side(Request::new(&[Shape::Distances])).ok());
        }
        if let Content::Array(square) = &other.content
            && lists_entries_of(side, square)
            && !other.extras.lists_edges
        {
            let mut shapes = vec![Shape::Graph];
            let mut axes = Extras {
                row_labels: other.extras.row_labels.clone(),
                column_names: other.extras.column_names.clone(),
                ..Extras::default()
            };
            let square = match_columns_to_rows(square.clone(), &mut axes, &other.cx)?;
            if is_symmetric(&square, &other.cx)? {
                shapes.insert(0, Shape::Distances);
            }
            return Ok(shapes
                .iter()
                .find_map(|&shape| self.side(Request::new(&[shape])).ok()));
        }
        let request = match (&side.content, &other.content) {
            (Content::Graph(_), _) => return Ok(None),
            // A sparse matrix is compared with a table as it is, unless that lists its entries.
            (Content::Array(_), Content::Graph(graph))
                if graph.columns.is_some() && !side.extras.lists_edges =>
            {
                return Ok(None);
            }
            (_, Content::Graph(_)) => Request::new(&[Shape::Graph]),
            (Content::Array(_), Content::Records(_)) => Request::columns(),
            (Content::Array(_) | Content::Records(_), _) => return Ok(None),
        };
        self.side(request).map(Some)
    }
}
