//! Reading a list as a graph, or as distances.

use std::sync::Arc;

use super::edges::{EdgeReading, Leftovers};
use super::ends::require_names;
use super::gather::Gathered;
use crate::formats::delimited::choose::names_ends;
use crate::formats::delimited::columns::describe_columns;
use crate::formats::delimited::interpretation::{Excuse, List, Naming, Role, Weights};
use crate::model::{
    CONTINUE, Content, Context, Data, Description, Detail, Direction, Doubt, EDGE_HEADINGS, Extras,
    Graph, Loss, Metadata, Request, Result, Setting, Texts, Unsuitable, Vertices,
};
use crate::text::{NumberRules, scan};
use crate::transform::{list_once, renumber, square_of_pairs};

pub(in crate::formats::delimited) fn read<'a>(
    list: &List<'a>,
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
    // Only names record the order in which points are first mentioned.
    let has_names = list.naming != Naming::Ids || list.role == Role::Pairs;
    let gathered = match gather(list, has_names, request, cx)? {
        Some(gathered) => gathered,
        None => gather(list, true, request, cx)?.expect("any cell is a name"),
    };
    let mut edges = gathered.len;
    let graph = into_graph(gathered, list, request, cx)?;
    if counts_once {
        edges = list_once(graph.clone(), false, cx)?.survey()?.entries;
    }
    let description = describe(list, &graph, edges);
    let mut extras = Extras {
        entries: headings(list),
        ..Extras::default()
    };
    if list.role == Role::Edges {
        let content = Content::Graph(graph);
        return Ok((Data { content, extras }, description));
    }

    if graph.weight_type.is_none() {
        return Err(Unsuitable::PairsWithoutDistances.into());
    }
    extras.row_labels = match &graph.names {
        Some(names) => Texts::clone(names),
        None if graph.vertices.is_from_one() => Texts::default(),
        None => graph.vertices.ids().map(|id| id.to_string()).collect(),
    };
    extras.is_undirected = list.is_undirected;
    let content = Content::Array(square_of_pairs(&renumber(&graph), cx)?);
    Ok((Data { content, extras }, description))
}

/// The headings that say what the vertices or the weights stand for. Those that only mark the roles of the
/// columns, such as `from`, `to` and `weight`, are left out.
fn headings(list: &List<'_>) -> Metadata {
    let layout = &list.layout;
    let [source, target] = list.ends.map(|column| layout.name(column));
    let mut headings = [source, target, ""];
    if names_ends(&Texts::from_iter([source, target])) {
        headings = [""; 3];
    }
    if let Weights::Column(column, _) = list.weights
        && !layout.name(column).eq_ignore_ascii_case("weight")
    {
        headings[2] = layout.name(column);
    }
    let entries = EDGE_HEADINGS.into_iter().zip(headings);
    entries
        .filter(|(_, heading)| !heading.is_empty())
        .map(|(key, heading)| (key.to_owned(), heading.to_owned()))
        .collect()
}

/// Gives nothing if the ends were to be ids, and one is not.
fn gather(
    list: &List<'_>,
    has_names: bool,
    request: &Request,
    cx: &Context,
) -> Result<Option<Gathered>> {
    let reading = EdgeReading {
        list,
        has_names,
        rules: NumberRules {
            dtype: request.dtype,
            ..NumberRules::default()
        },
        empty_as_nan: cx.options().empty_as_nan,
        keeps_edges: request.keeps_values,
    };
    let mut gathered = Gathered::new(
        list.layout.sizes.is_some() || list.doubted_row.is_some(),
        cx,
    );
    let flow = scan(&list.layout.rows, &reading, cx, |block| {
        gathered
            .add(block, request.keeps_values, cx)
            .map(|()| CONTINUE)
    })?;
    Ok(flow.is_continue().then_some(gathered))
}

/// Settles the rules that are about the whole file, and makes the graph.
fn into_graph(
    gathered: Gathered,
    list: &List<'_>,
    request: &Request,
    cx: &Context,
) -> Result<Graph<'static>> {
    let layout = &list.layout;
    let names = gathered.names.texts;
    if !layout.rows.text.is_start_only() {
        layout.require_no_sizes(gathered.len, gathered.largest_later_id)?;
        // Names are numbered as they come, so those of the first row have the smallest ids.
        if let Some(offset) = list
            .doubted_row
            .filter(|_| gathered.smallest_later_id > gathered.first_id)
        {
            return Err(layout.doubt(offset, Doubt::Header));
        }
    }
    if list.naming != Naming::Declared {
        require_names(&names, list)?;
    }
    require_nothing_left(list, &gathered.leftovers, cx)?;

    let has_weights = match list.weights {
        Weights::None => false,
        Weights::Column(..) => true,
        Weights::Dictionary(_) => gathered.leftovers.has_weight,
    };
    let weight_type = has_weights.then(|| gathered.totals.needs.dtype(request));
    if let Some(dtype) = weight_type {
        gathered
            .totals
            .require_exact(dtype, &layout.rows.text, cx)?;
    }
    let vertices = if names.is_empty() {
        gathered.ids.finish()
    } else {
        Vertices::from_one(names.len() as u64)
    };
    let mut graph = gathered.spool.into_graph(vertices, weight_type, cx);
    graph.names = (!names.is_empty()).then(|| Arc::new(names));
    if list.is_undirected {
        graph.direction = Direction::AsStored;
    }
    Ok(graph)
}

/// Rule 12. Any column besides the ends and the weight is data, unless it is empty or only counts the rows.
fn require_nothing_left(list: &List<'_>, leftovers: &Leftovers, cx: &Context) -> Result {
    let mut lost = Vec::new();
    for ((column, excuse), (is_filled, counter)) in list.unread.iter().zip(&leftovers.columns) {
        if *is_filled && !(*excuse == Excuse::RowNumbers && counter.counts_rows()) {
            lost.push(*column);
        }
    }
    if !lost.is_empty() {
        let columns = describe_columns(lost.into_iter(), &list.layout);
        cx.require_lossy_to_drop(Loss::Columns { columns })?;
    }
    match &leftovers.other_key {
        Some(key) => cx.require_lossy_to_drop(Loss::Attributes { key: key.clone() }),
        None => Ok(()),
    }
}

fn describe(list: &List<'_>, graph: &Graph<'_>, edges: u64) -> Description {
    let mut description = Description::of_graph(graph.vertices.count(), Some(edges));
    description.add("named", Detail::Flag(graph.names.is_some()));
    if let Some(dtype) = graph.weight_type {
        description.add_text("weight_type", dtype);
    }
    description.add(
        "directed",
        Detail::Flag(graph.direction == Direction::Directed),
    );
    description.add_text("reading", "edge list");
    let (weights, mark) = match list.weights {
        Weights::None => (None, None),
        Weights::Column(column, mark) => (Some(column), Some(mark)),
        Weights::Dictionary(column) => (graph.weight_type.map(|_| column), None),
    };
    list.layout.describe(mark.into_iter(), &mut description);
    description.add("row_labels", Detail::Flag(list.has_row_numbers));
    let [source, target] = list.ends.map(Some);
    for (role, column) in [
        ("source_column", source),
        ("target_column", target),
        ("weight_column", weights),
    ] {
        if let Some(column) = column {
            description.add(role, Detail::Count(column as u64 + 1));
        }
    }
    description
}
