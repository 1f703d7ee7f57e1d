//! Graphviz's DOT.

use std::io::Write;

use crate::convert::Result;
use crate::convert::context::Context;
use crate::convert::data::Extras;
use crate::convert::graph::{Direction, Graph, VERTEX_BYTES};

/// A quoted string that Graphviz draws as `text`: it reads escapes and HTML entities in labels.
fn quote(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            '&' => quoted.push_str("&amp;"),
            _ if character.is_control() => quoted.push_str(&format!("&#{};", u32::from(character))),
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}

pub(super) fn write(
    graph: &Graph<'_>,
    extras: &mut Extras<'_>,
    mut out: impl Write,
    cx: &Context<'_>,
) -> Result {
    cx.check_expansion("the list of nodes", graph.vertices.count(), VERTEX_BYTES)?;
    graph.survey()?;
    let (keyword, arrow) = if graph.direction == Direction::Directed {
        ("digraph", "->")
    } else {
        ("graph", "--")
    };
    let node = |id| {
        if graph.names.is_some() {
            quote(&graph.label(id))
        } else {
            graph.label(id)
        }
    };
    writeln!(out, "{keyword} {{")?;
    extras.description.take().map_or(Ok(()), |description| {
        writeln!(out, "  label={};", quote(&description))
    })?;
    for (role, id) in ["first_node", "last_node"]
        .into_iter()
        .zip(std::mem::take(&mut extras.endpoints))
    {
        id.map_or(Ok(()), |id| writeln!(out, "  {role}={};", node(id)))?;
    }
    graph
        .vertices
        .ids()
        .try_for_each(|id| writeln!(out, "  {};", node(id)))?;
    graph.for_each_edge(|edge| {
        if !graph.is_written_once(&edge) {
            return Ok(());
        }
        let (low, high) = (edge.source.min(edge.target), edge.source.max(edge.target));
        let (from, to) = if graph.direction == Direction::Directed {
            (edge.source, edge.target)
        } else {
            (low, high)
        };
        write!(out, "  {} {arrow} {}", node(from), node(to))?;
        if let Some(weight) = edge.weight.map(|weight| graph.weight_text(weight)) {
            let label = edge
                .name
                .map_or(weight.clone(), |name| format!("{name} ({weight})"));
            write!(out, " [label={}, weight={}]", quote(&label), quote(&weight))?;
        }
        Ok(out.write_all(b";\n")?)
    })?;
    Ok(out.write_all(b"}\n")?)
}
