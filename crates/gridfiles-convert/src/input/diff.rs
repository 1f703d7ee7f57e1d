//! Reads two files in the shapes in which they can be compared.

use super::Input;
use crate::formats::{self, Ids};
use crate::inspect::{self, Difference, Side};
use crate::model::{Content, Losses, Request, Result, Shape, Warning};
use crate::plan::read_selected;

impl Input<'_> {
    /// Compares this file's values and labels with `other`'s, in any formats. Two numbers differ if
    /// they are more than `tolerance` apart.
    ///
    /// Types and metadata are not compared. NaN equals NaN. A graph equals its adjacency matrix, and
    /// its edges may be in any order. Where both files have labels for their rows, columns or
    /// vertices, those are matched by label. Only labels are kept in memory.
    pub fn diff(&self, other: &Input<'_>, tolerance: f64) -> Result<Difference> {
        let inputs = [self, other];
        let mut sides = [self.side(Request::any())?, other.side(Request::any())?];
        // Text can be read in several ways, and the other file tells which is meant.
        for (index, input) in inputs.into_iter().enumerate() {
            if let Some(side) = input.side_like(&sides[index], &sides[1 - index])? {
                sides[index] = side;
            }
        }
        let mut difference = inspect::difference(&mut sides, tolerance)?;
        if !difference.is_same() && sides.iter().all(|side| side.extras.lists_edges) {
            // Their edges may only be in another order. That is no excuse if a column would be lost.
            let graphs =
                inputs.map(|input| input.side_with(Request::new(&[Shape::Graph]), Losses::Refused));
            if let [Ok(ours), Ok(theirs)] = graphs {
                sides = [ours, theirs];
                difference = inspect::difference(&mut sides, tolerance)?;
            }
        }

        let [mut ours, mut theirs] = sides.map(|side| side.cx.take_warnings());
        // The files usually share their options, and it is enough if one of them uses each.
        let is_unused = |warning: &Warning| matches!(warning, Warning::Unused(_));
        ours.retain(|warning| !is_unused(warning) || theirs.contains(warning));
        theirs.retain(|warning| !is_unused(warning));
        difference.warnings = [ours, theirs];
        Ok(difference)
    }
}

impl<'a> Input<'a> {
    fn side(&self, request: Request) -> Result<Side<'a>> {
        self.side_with(request, Losses::Reading)
    }

    fn side_with(&self, mut request: Request, losses: Losses) -> Result<Side<'a>> {
        let cx = self.context(losses);
        request.keeps_labels = !cx.options().needs_array();
        if cx.options().undirected && !request.prefers(Shape::Distances) {
            request.shapes = vec![Shape::Graph];
        }
        let source = self.open(&cx)?;
        let usual_ids = formats::module(self.format())
            .graphs()
            .map(|graphs| graphs.ids);
        let ids = source.ids().or(usual_ids);
        let data = read_selected(source, &request, &cx)?;
        let ids = match data.content {
            Content::Graph(_) => ids.unwrap_or(Ids::Any),
            Content::Array(_) | Content::Records(_) => Ids::FromOne,
        };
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
        let is_distances =
            |side: &Side<'_>| matches!(&side.content, Content::Array(array) if array.is_symmetric);
        if !side.is_text || is_distances(side) {
            return Ok(None);
        }
        if is_distances(other) {
            // A text that holds no distances is compared as what it is.
            return Ok(self.side(Request::new(&[Shape::Distances])).ok());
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
