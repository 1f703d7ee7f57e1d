//! Graphviz's DOT.
//!
//! A node's id is its name as it stands, since that is what other programs read. Graphviz draws
//! the id too, but reads entities and escapes in what it draws; a name in which it would find any
//! gets a label that draws right.

use std::io::Write;

use super::module::{Graphs, Module};
use super::sink::Sink;
use crate::model::{Direction, Graph, Number, Result, Texts, Warning, escape_where};

pub(super) const MODULE: Module = Module {
    graphs: Some((Graphs::NODES_AND_EDGES, write)),
    ..Module::DEFAULT
};

/// Graphviz keeps weights, and their sums, in 32-bit integers, after scaling them by up to 64.
const LARGEST_TOTAL_WEIGHT: f64 = (1 << 24) as f64;
/// Graphviz's scanner takes strings of up to 16 KiB, and joins those that have a `+` between them.
const LONGEST_STRING: usize = 8000;
/// A label is broken into lines of so many characters, as one that is very wide cannot be laid out.
const LONGEST_LINE: usize = 500;

/// Quotes `pieces`, each of which must stay in one string.
fn quote(pieces: impl Iterator<Item = String>) -> String {
    let mut quoted = String::from('"');
    let mut len = 0;
    for piece in pieces {
        if len > LONGEST_STRING {
            quoted.push_str("\" + \"");
            len = 0;
        }
        len += piece.len();
        quoted.push_str(&piece);
    }
    quoted + "\""
}

fn escape_control(character: char) -> String {
    escape_where(character.encode_utf8(&mut [0; 4]), char::is_control)
}

/// An id for `name`. Backslashes are doubled, so one that stands alone makes no other name's id.
fn id(name: &str) -> String {
    quote(
        name.chars()
            .enumerate()
            .map(|(index, character)| match character {
                '"' | '\\' => format!("\\{character}"),
                // Graphviz takes such an id for one of its own, and replaces it.
                '%' if index == 0 => "\\%".to_owned(),
                _ => escape_control(character),
            }),
    )
}

/// A label that Graphviz draws as `text`. Controls but the line feed are drawn as their escapes.
fn label(text: &str) -> String {
    let mut line_len = 0;
    quote(text.chars().map(|character| {
        let piece = match character {
            '"' | '\\' => format!("\\{character}"),
            '&' => "&amp;".to_owned(),
            '\n' => "&#10;".to_owned(),
            _ if character.is_control() => format!("\\{}", escape_control(character)),
            _ => character.into(),
        };
        line_len = if character == '\n' { 0 } else { line_len + 1 };
        if line_len <= LONGEST_LINE {
            return piece;
        }
        line_len = 1;
        format!("\\n{piece}")
    }))
}

/// The attribute that holds the weights: `weight`, unless Graphviz would fail on those.
fn weight_attribute(graph: &Graph<'_>, sink: &Sink<'_, '_>) -> Result<&'static str> {
    let Some(dtype) = graph.weight_type else {
        return Ok("weight");
    };
    let mut total = 0.0;
    graph.for_each_block(|edges| {
        for (.., weight) in edges.iter() {
            total += Number::read(dtype, weight).real().abs();
        }
        Ok(())
    })?;
    if total <= LARGEST_TOTAL_WEIGHT {
        return Ok("weight");
    }
    sink.cx.warn(Warning::GraphvizWeights);
    Ok("value")
}

fn write(graph: &Graph<'_>, sink: &mut Sink<'_, '_>) -> Result {
    let attribute = weight_attribute(graph, sink)?;
    let ids: Option<Texts> = graph
        .names
        .as_ref()
        .map(|names| names.iter().map(id).collect());
    let nodes = graph.labels().with_names(ids.as_ref());
    let is_directed = graph.direction == Direction::Directed;

    let out = &mut sink.out;
    writeln!(out, "{} {{", if is_directed { "digraph" } else { "graph" })?;
    if let Some(description) = sink.extras.description.take() {
        writeln!(out, "  label={};", label(&description))?;
    }
    let [first, last] = std::mem::take(&mut sink.extras.endpoints);
    for (role, vertex) in [("first_node", first), ("last_node", last)] {
        if let Some(vertex) = vertex {
            writeln!(out, "  {role}={};", nodes.text(vertex))?;
        }
    }
    for vertex in graph.vertices.ids() {
        let id = nodes.text(vertex);
        match graph.labels().name(vertex).map(label) {
            Some(label) if label != id => writeln!(out, "  {id} [label={label}];")?,
            _ => writeln!(out, "  {id};")?,
        }
    }

    let weight_type = graph.weight_type;
    sink.print_edges(graph, |_, edges, text| {
        for (index, (source, target, weight)) in edges.iter().enumerate() {
            let (from, arrow, to) = if is_directed {
                (source, b" -> ", target)
            } else {
                (target, b" -- ", source)
            };
            text.extend(b"  ");
            nodes.print(from, text);
            text.extend(arrow);
            nodes.print(to, text);
            let weight = weight_type.map(|dtype| Number::read(dtype, weight).to_text(dtype));
            let attributes = match (edges.names.get(index), weight) {
                ("", None) => String::new(),
                (name, None) => format!(" [label={}]", label(name)),
                ("", Some(weight)) => format!(" [label=\"{weight}\", {attribute}=\"{weight}\"]"),
                (name, Some(weight)) => {
                    let label = label(&format!("{name} ({weight})"));
                    format!(" [label={label}, {attribute}=\"{weight}\"]")
                }
            };
            text.extend(attributes.bytes());
            text.extend(b";\n");
        }
    })?;
    Ok(sink.out.write_all(b"}\n")?)
}
