//! Reading a list as a graph, or as distances.

use std::sync::Arc;

use super::edges::{EdgeReading, Notes};
use super::gather::Gathered;
use crate::formats::delimited::advice::{self, guess};
use crate::formats::delimited::columns::{describe_columns, describe_layout, warn_of_layout};
use crate::formats::delimited::decimal::DecimalMark;
use crate::formats::delimited::interpretation::{List, Role, Weights};
use crate::model::{
    CONTINUE, Content, Context, Data, Description, Detail, Direction, Error, Extras, Graph, Loss,
    Request, Result, Setting,
};
use crate::text::scan;
use crate::transform::{is_mirrored, list_once, square_of_pairs};

pub(in crate::formats::delimited) fn read<'a>(
    list: &List<'a>,
    mark: &DecimalMark<'_, 'a>,
    request: &Request,
    cx: &Context,
) -> Result<(Data<'a>, Description)> {
    cx.mark_used(&[Setting::Undirected]);
    // To count an undirected graph's edges, those that are listed twice must be found.
    let counts_once = !request.keeps_values && list.is_undirected;
    let request = &Request {
        keeps_values: request.keeps_values || counts_once,
        ..request.clone()
    };
    let reader = Reader {
        list,
        mark,
        request,
        cx,
    };
    let has_names = list.has_names || list.role == Role::Pairs;
    let (mut graph, mut edges) = reader.graph(has_names)?;
    if counts_once {
        edges = list_once(graph.clone(), cx)?.survey()?.entries;
    }
    let description = reader.describe(&graph, edges);

    let has_weights = list.columns.weights != Weights::None;
    let is_pairs = match list.role {
        Role::Edges => false,
        Role::Pairs => true,
        Role::PairsOrMatrix => has_weights && !is_mirrored(&graph)?,
    };
    if is_pairs {
        // Points are numbered as they are first mentioned, which only names record.
        if !has_names {
            (graph, _) = reader.graph(true)?;
        }
        let extras = Extras {
            row_labels: graph.names.as_ref().map(|names| names.to_vec()),
            ..Extras::default()
        };
        let content = Content::Array(square_of_pairs(&graph, cx)?);
        return Ok((Data { content, extras }, description));
    }
    let points = u128::from(graph.vertices.count());
    let lacks_pairs = u128::from(edges) < points * points.saturating_sub(1);
    if list.role == Role::PairsOrMatrix && graph.weight_type.is_some() && lacks_pairs {
        cx.warn(guess(
            "the pairs that have no edge were given the distance 0",
            None,
        ));
    }
    Ok((Content::Graph(graph).into(), description))
}

struct Reader<'r, 'a> {
    list: &'r List<'a>,
    mark: &'r DecimalMark<'r, 'a>,
    request: &'r Request,
    cx: &'r Context,
}

impl Reader<'_, '_> {
    /// The graph, and how many rows it came from.
    fn graph(&self, has_names: bool) -> Result<(Graph<'static>, u64)> {
        let Self {
            list,
            mark,
            request,
            cx,
        } = *self;
        let layout = &list.layout;
        let reading = EdgeReading {
            layout,
            columns: &list.columns,
            has_names,
            rules: mark.rules(request),
            empty_as_nan: cx.options().empty_as_nan,
            keeps_edges: request.keeps_values,
        };
        let mut gathered = Gathered::new(cx);
        let outcome = scan(&layout.rows, &reading, cx, |block| {
            gathered.add(block, request.keeps_values, cx)?;
            Ok(CONTINUE)
        });
        let _ = outcome.map_err(|error| {
            if list.is_guessed {
                explain_guess(error)
            } else {
                error
            }
        })?;
        warn_of_layout(layout, gathered.len, gathered.notes.repeated_header, cx);
        if gathered.totals.has_ambiguous_mark {
            mark.warn_if_guessed(cx);
        }
        self.report(&gathered.notes)?;

        let has_weights = match list.columns.weights {
            Weights::None => false,
            Weights::Column(_) => true,
            Weights::Dictionary(_) => gathered.notes.has_weight,
        };
        let weight_type = has_weights.then(|| gathered.totals.needs.dtype(request));
        if let Some(dtype) = weight_type {
            gathered
                .totals
                .require_exact(dtype, &layout.rows.text, cx)?;
        }
        let (vertices, names) = gathered.vertices.finish(layout, cx);
        let mut graph = gathered.spool.into_graph(vertices, weight_type, cx);
        graph.names = names.map(Arc::new);
        if list.is_undirected {
            graph.direction = Direction::AsStored;
        }
        Ok((graph, gathered.len))
    }

    fn report(&self, notes: &Notes) -> Result {
        let Self { list, cx, .. } = *self;
        if !notes.filled_columns.is_empty() {
            let columns = describe_columns(notes.filled_columns.iter().copied(), &list.layout);
            cx.require_lossy_to_drop(Loss::Columns { columns })?;
        }
        if let Some(key) = &notes.other_key {
            cx.require_lossy_to_drop(Loss::Attributes {
                key: key.to_string(),
            })?;
        }
        if notes.has_weight && notes.lacks_weight {
            cx.warn(guess(
                "the edges without a weight were given the weight 1",
                None,
            ));
        }
        if let Some(offset) = notes.doubtful_comment {
            let line = list.layout.rows.text.line_at(offset);
            cx.warn(guess(
                format!(
                    "line {line} was read as a comment, but may be an edge; \
                 a name that starts with # or % needs quotes"
                ),
                None,
            ));
        }
        Ok(())
    }

    fn describe(&self, graph: &Graph<'_>, edges: u64) -> Description {
        let List {
            layout, columns, ..
        } = self.list;
        let mut description = Description::of_graph(graph.vertices.count(), Some(edges));
        description.add("named", Detail::Flag(self.list.has_names));
        if let Some(dtype) = graph.weight_type {
            description.add_text("weight_type", dtype);
        }
        description.add(
            "directed",
            Detail::Flag(graph.direction == Direction::Directed),
        );
        description.add_text("reading", "edge list");
        describe_layout(layout, self.mark.decimal, &mut description);
        description.add("row_labels", Detail::Flag(columns.row_numbers.is_some()));
        let roles = [
            ("source_column", Some(columns.ends[0])),
            ("target_column", Some(columns.ends[1])),
            (
                "weight_column",
                graph.weight_type.and(columns.weights.column()),
            ),
        ];
        for (role, column) in roles {
            if let Some(column) = column {
                description.add(role, Detail::Count(column as u64 + 1));
            }
        }
        description
    }
}

/// Says why a table was read as a list, if it turns out not to be one.
fn explain_guess(error: Error) -> Error {
    let Error::Syntax {
        line,
        expected,
        found,
        advice,
    } = error
    else {
        return error;
    };
    let guess = "only a square array can be a graph, so this was read as a list of edges";
    Error::Syntax {
        line,
        expected: format!("{expected} ({guess})"),
        found,
        advice: advice.or(Some(advice::PICK_EDGE_COLUMNS)),
    }
}
