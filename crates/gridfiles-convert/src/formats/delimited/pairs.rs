//! Writing a graph as a table with a header, and a row for each edge.

use std::io::Write;

use super::list::print_list;
use super::style::{Escaper, Style, id_offset};
use crate::formats::sink::Sink;
use crate::model::{Direction, FirstLoss, Graph, Number, Result, Texts, plain_id};

pub(super) fn write(graph: &Graph<'_>, sink: &mut Sink<'_, '_>) -> Result {
    let style = Style::of(sink)?;
    let offset = id_offset(graph, sink)?;
    let weight_type = graph.weight_type;
    let mut headings = vec!["source", "target"];
    if weight_type.is_some() {
        headings.push("weight");
    }
    let escaper = Escaper::new(headings.len() as u64, style);

    let cells = match &graph.names {
        Some(names) if names.iter().all(|name| plain_id(name).is_some()) => {
            Some(Texts::clone(names))
        }
        Some(names) => Some(escaper.cells(names.iter(), &mut FirstLoss::default(), sink.cx)?),
        None => None,
    };
    sink.extras.is_undirected = graph.direction != Direction::Directed;
    if !graph.is_square() {
        // The list does not show empty rows and columns at the end.
        let shape = format!("{} x {}", graph.vertices.count(), graph.column_count());
        sink.extras.entries.insert("shape".to_owned(), shape);
    }

    let delimiter = char::from(style.delimiter).to_string();
    writeln!(sink.out, "{}", headings.join(&delimiter))?;
    let labels = graph.labels().with_names(cells.as_ref());
    print_list(graph, offset, sink, |source, target, weight, text| {
        labels.print(source.wrapping_add(offset), text);
        text.push(style.delimiter);
        labels.print(target.wrapping_add(offset), text);
        if let Some(dtype) = weight_type {
            text.push(style.delimiter);
            style.print(Number::read(dtype, weight), dtype, text);
        }
    })
}
