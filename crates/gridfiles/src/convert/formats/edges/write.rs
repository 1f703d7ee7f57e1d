use std::borrow::Cow;
use std::io::Write;

use super::layout::misleads;
use super::{COMMENT, NAMES_MARK};
use crate::convert::context::Context;
use crate::convert::error::quoted;
use crate::convert::graph::{Direction, Graph, IdSet};
use crate::convert::{Error, Result, text};

/// Names that are all plain ids read back as the same list without it.
fn needs_names_mark(names: &[Cow<'_, str>]) -> bool {
    let is_id = |name: &str| name.parse::<u64>().is_ok_and(|id| id.to_string() == name);
    names.iter().any(|name| misleads(name)) && !names.iter().all(|name| is_id(name))
}

/// A vertex is written as its name if it has one.
pub(in crate::convert::formats) fn write(
    graph: &Graph<'_>,
    mut out: impl Write,
    cx: &Context<'_>,
) -> Result {
    let is_unfit = |name: &&Cow<'_, str>| {
        name.is_empty() || name.starts_with(COMMENT) || name.contains(text::is_space)
    };
    if let Some(name) = graph.names.iter().flatten().find(is_unfit) {
        let cause = format!(
            "the name {} would not read back from an edge list",
            quoted(name)
        );
        return Err(Error::unsuitable(cause, "json and dot would work"));
    }
    // This pass also finds a fault or a bomb before anything is written.
    let survey = graph.survey()?;
    if survey.has_edge_names {
        cx.lose("drop the edge names")?;
    }
    if graph.direction == Direction::Undirected {
        cx.warn_dropped("the mark that the graph is undirected; its entries are written as stored");
    }

    if survey.edges == 0 {
        // An empty file would be taken for a failed one.
        writeln!(out, "# no edges")?;
    } else if graph.names.as_deref().is_some_and(needs_names_mark) {
        writeln!(out, "{NAMES_MARK}")?;
    }

    let (mut touched, mut line) = (IdSet::default(), String::new());
    graph.for_each_list(&mut |list| {
        touched.insert(list.source);
        line.clear();
        graph.print_vertex(list.source, &mut line);
        line.push('\t');
        let start = line.len();
        for (index, &target) in list.targets.iter().enumerate() {
            touched.insert(target);
            line.truncate(start);
            graph.print_vertex(target, &mut line);
            if let Some((weight, dtype)) = list.weights.get(index).zip(graph.weight_type) {
                line.push('\t');
                weight.print(dtype, &mut line);
            }
            line.push('\n');
            out.write_all(line.as_bytes())?;
        }
        Ok(())
    })?;
    match graph.vertices.count() - touched.finish().count() {
        0 => {}
        isolated => cx.warn_dropped(format!(
            "the isolated vertices ({isolated}), which an edge list cannot hold"
        )),
    }
    Ok(())
}
