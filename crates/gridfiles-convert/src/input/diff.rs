//! Reads two files in the shapes in which they can be compared.

use super::Input;
use crate::formats::{self, Ids};
use crate::inspect::{self, Difference, Side};
use crate::model::{Content, Request, Result, Shape, Warning};

impl Input<'_> {
    /// Compares this file's values with `other`'s, in any formats and in bounded memory. Two
    /// numbers differ if they are more than `tolerance` apart.
    ///
    /// Types, and what is beside the values, are not compared. NaN equals NaN. A graph equals its
    /// adjacency matrix, and its edges may be in any order.
    pub fn diff(&self, other: &Input<'_>, tolerance: f64) -> Result<Difference> {
        let mut sides = [self.side(&Request::any())?, other.side(&Request::any())?];
        // Text can be read in several ways, and the other file tells which is meant.
        for (index, input) in [(0, self), (1, other)] {
            if sides[index].is_text
                && let Some(request) = request_like(&sides[index], &sides[1 - index])
            {
                sides[index] = input.side(&request)?;
            }
        }
        let mut difference = inspect::difference(&sides, tolerance)?;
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
    fn side(&self, request: &Request) -> Result<Side<'a>> {
        let (data, cx) = self.read(request)?;
        let graphs = formats::module(self.format()).graphs();
        let keeps_ids = graphs.is_some_and(|graphs| graphs.ids == Ids::Any);
        let is_graph = matches!(data.content, Content::Graph(_));
        Ok(Side {
            content: data.content,
            is_text: self.format().is_text(),
            renumbers: !(keeps_ids || (is_graph && graphs.is_none())),
            cx,
        })
    }
}

/// The request for the shape of `other`, if `side` does not have that yet.
fn request_like(side: &Side<'_>, other: &Side<'_>) -> Option<Request> {
    let shape = match (&side.content, &other.content) {
        (Content::Graph(_), _) => return None,
        // A sparse matrix is compared with a table as it is.
        (Content::Array(_), Content::Graph(graph)) if graph.columns.is_some() => return None,
        (_, Content::Graph(_)) => Shape::Graph,
        (Content::Records(_), Content::Array(array)) if array.is_symmetric => Shape::Distances,
        (Content::Array(_), Content::Records(_)) => Shape::Records,
        _ => return None,
    };
    Some(Request::new(&[shape]))
}
