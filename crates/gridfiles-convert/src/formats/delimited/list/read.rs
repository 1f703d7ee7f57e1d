//! Reading a list as a graph, or as distances.

use std::sync::Arc;

use gridfiles_detect::Setting;

use super::columns::{Columns, Weights, names_ends};
use super::edges::{EdgeReading, Findings};
use super::gather::Gathered;
use super::marks::{Marks, Naming};
use crate::formats::delimited::choice::{describe_columns, describe_layout};
use crate::model::{
    CONTINUE, Content, Context, Data, Decimal, Description, Detail, Direction, Error, Extras,
    Graph, Request, Result, advice, quoted,
};
use crate::text::{
    CellKind, Delimiter, Dialect, Layout, NumberRules, Rows, Sample, Style, Text, detect_decimal,
    detect_delimiter, scan,
};
use crate::transform::{is_mirrored, list_once, square_of_pairs};

/// What a list is read as.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::formats::delimited) enum Role {
    Edges,
    /// Edges that stand for a matrix of distances, in which a missing one is zero.
    Matrix,
    /// The distance between each two points, which are numbered as they are first mentioned.
    Pairs,
}

pub(in crate::formats::delimited) struct List<'a> {
    layout: Layout<'a>,
    marks: Marks,
    columns: Columns,
    decimal: Decimal,
    role: Role,
}

fn first_rows<'a>(text: &Arc<Text<'a>>, cx: &Context) -> Result<(Rows<'a>, Marks)> {
    let usual = Dialect::new(Delimiter::Spaces, Style::List);
    let mut rows = detect_delimiter(text, usual, &cx.on_trial())?;
    let marks = Marks::read(&rows)?;
    let Some(naming) = marks.naming else {
        return Ok((detect_delimiter(text, usual, cx)?, marks));
    };
    rows.dialect.has_quotes = naming == Naming::Quoted;
    if cx.options().delimiter.is_none() && marks.has_tab {
        rows.dialect.delimiter = Delimiter::Byte(b'\t');
    }
    Ok((rows, marks))
}

impl<'a> List<'a> {
    pub(in crate::formats::delimited) fn open(
        text: &Arc<Text<'a>>,
        role: Role,
        cx: &Context,
    ) -> Result<Self> {
        let (rows, marks) = first_rows(text, cx)?;
        if marks.is_bipartite {
            let cause = "KONECT's \"% bip\" marks a graph with two sides that each count from 1";
            let remedy = "give the ids of one side a prefix or an offset, and remove that line";
            return Err(Error::unsuitable(cause, remedy));
        }
        let has_header = cx.options().header.or(marks.naming.map(|_| false));
        let layout = Layout::of_list(&rows, has_header, names_ends, cx)?;
        if layout.samples.is_empty() && layout.names.is_none() && !marks.has_comments {
            return Err(Error::Empty);
        }
        let columns = Columns::choose(&layout, cx)?;
        let decimal = match columns.weights {
            Weights::Column(column) => detect_decimal(&layout.rows, &[column], cx)?,
            Weights::None => cx.options().decimal.unwrap_or(Decimal::Point),
            Weights::Dictionary(_) => Decimal::Point,
        };
        Ok(Self {
            columns,
            decimal,
            layout,
            marks,
            role,
        })
    }

    /// Whether the text says that it is a list of edges, in a comment or in its header.
    pub(in crate::formats::delimited) fn has_signs(text: &Arc<Text<'a>>, cx: &Context) -> bool {
        let Ok((rows, marks)) = first_rows(text, cx) else {
            return false;
        };
        let has_usual_header = |layout: Layout<'_>| {
            layout
                .names
                .is_some_and(|names| names_ends(&names.iter().collect()))
        };
        marks.is_graph
            || marks.naming.is_some()
            || Layout::of_list(&rows, cx.options().header, names_ends, cx)
                .is_ok_and(has_usual_header)
    }

    /// Whether the text or the user says that this is a list.
    pub(in crate::formats::delimited) fn is_declared(&self) -> bool {
        self.columns.are_declared || self.marks.is_graph || self.marks.naming.is_some()
    }

    /// The later rows of the sample, which surely are data.
    fn later_rows(&self) -> &[Sample] {
        &self.layout.samples[self.layout.samples.len() / 2..]
    }

    /// Whether the rows are two points and a number, and cannot be a square of distances.
    pub(in crate::formats::delimited) fn looks_like_pairs(&self) -> bool {
        let [source, target] = self.columns.ends;
        let are_names =
            |row: &Sample| [source, target].map(|end| row.kind(end)) == [CellKind::Text; 2];
        let are_ids = |row: &Sample| row.whole(source).is_some() && row.whole(target).is_some();
        let is_narrow = self.columns.unread.is_empty() && self.layout.samples.len() != 3;
        let has_weights = self.columns.weights != Weights::None && !self.layout.samples.is_empty();
        has_weights
            && (self.columns.are_declared
                || self.later_rows().iter().all(are_names)
                || (is_narrow && self.later_rows().iter().all(are_ids)))
    }

    /// Whether the list is no list of pairs, or has each of its edges in both directions.
    pub(in crate::formats::delimited) fn is_matrix(
        &self,
        request: &Request,
        cx: &Context,
    ) -> Result<bool> {
        if self.columns.weights == Weights::None {
            return Ok(true);
        }
        is_mirrored(&self.graph(request, cx)?.0)
    }

    fn is_undirected(&self, cx: &Context) -> bool {
        self.marks.is_undirected || cx.options().undirected
    }

    /// One slip among numbers must not turn them all into names.
    fn has_names(&self) -> bool {
        let rows = &self.layout.samples;
        let is_named = |row: &&Sample| {
            let is_name =
                |&end: &usize| !matches!(row.kind(end), CellKind::Number | CellKind::Empty);
            self.columns.ends.iter().any(is_name)
        };
        let is_mostly_named = rows.iter().filter(is_named).count() * 2 > rows.len();
        self.role == Role::Pairs || self.marks.naming.is_some() || is_mostly_named
    }

    /// The graph, and how many rows it came from.
    fn graph(&self, request: &Request, cx: &Context) -> Result<(Graph<'static>, u64)> {
        let reading = EdgeReading {
            layout: &self.layout,
            columns: &self.columns,
            has_names: self.has_names(),
            rules: NumberRules {
                dtype: request.dtype,
                decimal: Some(self.decimal),
                are_reals: false,
            },
            empty_as_nan: cx.options().empty_as_nan,
            keeps_edges: request.keeps_values,
        };
        let mut gathered = Gathered::new();
        let _ = scan(&self.layout.rows, &reading, cx, |block| {
            gathered.add(block, request.keeps_values, cx)?;
            Ok(CONTINUE)
        })?;
        self.report(&gathered.findings, cx)?;

        let has_weights = match self.columns.weights {
            Weights::None => false,
            Weights::Column(_) => true,
            Weights::Dictionary(_) => gathered.findings.has_weight,
        };
        let weight_type = has_weights.then(|| gathered.totals.needs.dtype(request));
        if let Some(dtype) = weight_type {
            gathered
                .totals
                .require_exact(dtype, &self.layout.rows.text, cx)?;
        }
        let (vertices, names) = gathered.vertices.finish(cx);
        let mut graph = gathered.spool.into_graph(vertices, weight_type, cx);
        graph.names = names.map(Arc::new);
        if self.is_undirected(cx) {
            graph.direction = Direction::AsStored;
        }
        Ok((graph, gathered.len))
    }

    fn report(&self, findings: &Findings, cx: &Context) -> Result {
        if !findings.filled_columns.is_empty() {
            let columns = describe_columns(findings.filled_columns.iter().copied(), &self.layout);
            cx.require_lossy_to_drop(&format!("{columns} {}", advice::PICK_OTHER_EDGE_COLUMNS))?;
        }
        if let Some(key) = &findings.other_key {
            cx.require_lossy_to_drop(&format!("the edges' attributes, such as {}", quoted(key)))?;
        }
        if findings.has_weight && findings.lacks_weight {
            cx.warn_of_reading("the edges without a weight were given the weight 1");
        }
        if let Some(offset) = findings.doubtful_comment {
            let line = self.layout.rows.text.line_at(offset);
            cx.warn_of_reading(format!(
                "line {line} was read as a comment, but may be an edge; \
                 a name that starts with # or % needs quotes"
            ));
        }
        Ok(())
    }

    pub(in crate::formats::delimited) fn read(
        self,
        request: &Request,
        cx: &Context,
    ) -> Result<(Data<'a>, Description)> {
        cx.mark_used(&[Setting::Undirected]);
        // To count an undirected graph's edges, those that are listed twice must be found.
        let counts_once = !request.keeps_values && self.is_undirected(cx);
        let request = &Request {
            keeps_values: request.keeps_values || counts_once,
            ..request.clone()
        };
        let (graph, mut edges) = self.graph(request, cx)?;
        if counts_once {
            edges = list_once(graph.clone(), cx)?.survey()?.entries;
        }
        let description = self.describe(&graph, edges);
        if self.role == Role::Pairs {
            let extras = Extras {
                row_labels: graph.names.as_ref().map(|names| names.to_vec()),
                ..Extras::default()
            };
            let content = Content::Array(square_of_pairs(&graph, cx)?);
            return Ok((Data { content, extras }, description));
        }
        let points = u128::from(graph.vertices.count());
        let lacks_pairs = u128::from(edges) < points * points.saturating_sub(1);
        if self.role == Role::Matrix && graph.weight_type.is_some() && lacks_pairs {
            cx.warn_of_reading("the pairs that have no edge were given the distance 0");
        }
        Ok((Content::Graph(graph).into(), description))
    }

    fn describe(&self, graph: &Graph<'_>, edges: u64) -> Description {
        let mut description = Description::of_graph(graph.vertices.count(), Some(edges));
        description.add("named", Detail::Flag(self.has_names()));
        if let Some(dtype) = graph.weight_type {
            description.add_text("weight_type", dtype);
        }
        description.add(
            "directed",
            Detail::Flag(graph.direction == Direction::Directed),
        );
        description.add_text("reading", "edge list");
        describe_layout(&self.layout, self.decimal, &mut description);
        description.add(
            "row_labels",
            Detail::Flag(self.columns.row_numbers.is_some()),
        );
        let roles = [
            ("source_column", Some(self.columns.ends[0])),
            ("target_column", Some(self.columns.ends[1])),
            (
                "weight_column",
                graph.weight_type.and(self.columns.weights.column()),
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
