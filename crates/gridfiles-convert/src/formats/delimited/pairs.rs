//! Writing a graph as a table with a header, and a row for each edge.

use std::io::Write;
use std::mem::take;

use super::list::print_list;
use super::style::{Escaper, Style, id_offset};
use crate::formats::sink::Sink;
use crate::model::{Direction, Extras, FirstLoss, Graph, Number, Result, Texts, plain_id};

pub(super) fn write(graph: &Graph<'_>, sink: &mut Sink<'_, '_>) -> Result {
    let style = Style::of(sink)?;
    let offset = id_offset(graph, sink)?;
    let weight_type = graph.weight_type;
    let mut headings = vec!["source", "target"];
    if weight_type.is_some() {
        headings.push("weight");
    }
    let escaper = Escaper::new(headings.len() as u64, style);

    let cx = sink.cx;
    let cells_of = |names: &Texts| match names.iter().all(|name| plain_id(name).is_some()) {
        true => Ok(names.clone()),
        false => escaper.cells(names.iter(), &mut FirstLoss::default(), cx),
    };
    let names = graph.names.as_deref().map(cells_of).transpose()?;
    let [rows, columns] = take_labels(graph, &mut sink.extras);
    let [rows, columns] = [cells_of(&rows)?, cells_of(&columns)?];
    sink.extras.is_undirected = graph.direction != Direction::Directed;

    let delimiter = char::from(style.delimiter).to_string();
    writeln!(sink.out, "{}", headings.join(&delimiter))?;
    let labels = graph.labels().with_names(names.as_ref());
    let print_end = |id: u64, own_labels: &Texts, text: &mut Vec<u8>| match own_labels.is_empty() {
        true => labels.print(id.wrapping_add(offset), text),
        false => text.extend_from_slice(own_labels[id as usize - 1].as_bytes()),
    };
    print_list(graph, offset, sink, |source, target, weight, text| {
        print_end(source, &rows, text);
        text.push(style.delimiter);
        print_end(target, &columns, text);
        if let Some(dtype) = weight_type {
            text.push(style.delimiter);
            style.print(Number::read(dtype, weight), dtype, text);
        }
    })?;
    if !rows.is_empty() || !columns.is_empty() {
        // The numbers of empty rows are no vertices of a list of labels.
        sink.extras.keys = None;
    }
    Ok(())
}

/// The labels of a matrix's rows and of its columns, or none. A list does not show the empty ones, so the labels
/// and the shape also become metadata.
fn take_labels(graph: &Graph<'_>, extras: &mut Extras<'_>) -> [Texts; 2] {
    let [rows, columns] = [graph.vertices.count(), graph.column_count()];
    if rows != columns {
        extras
            .entries
            .insert("shape".to_owned(), format!("{rows} x {columns}"));
    }
    let axes = [
        ("rows", take(&mut extras.row_labels), rows),
        ("columns", take(&mut extras.column_names), columns),
    ];
    axes.map(|(key, labels, count)| {
        if !labels.is_empty() {
            extras
                .entries
                .insert(key.to_owned(), labels.to_vec().join("\n"));
        }
        let fits = graph.columns.is_some() && labels.len() as u64 == count;
        if fits { labels } else { Texts::default() }
    })
}
