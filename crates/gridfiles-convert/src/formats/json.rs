//! JSON: a graph as nodes and edges, records as objects, and an array as nested lists.

use std::collections::HashSet;
use std::io::Write;

use gridfiles_io::support::saturating_product;

use super::module::{self, Arrays, Graphs, Module, Rank};
use super::sink::Sink;
use crate::model::{
    Array, Cell, Context, DType, Direction, Graph, Number, Order, Records, Result, Texts,
    VERTEX_BYTES, Warning, default_name, escape_where,
};

pub(super) const MODULE: Module = Module {
    arrays: Some((Arrays::unlabelled(Rank::Any), write_array)),
    graphs: Some((Graphs::NODES_AND_EDGES, write_graph)),
    records: Some((module::Records::TEXT, write_records)),
    ..Module::DEFAULT
};

/// `serde_json` leaves DEL and the C1 controls as they are, and a terminal would obey them.
fn string(text: &str) -> String {
    let json = serde_json::Value::from(text).to_string();
    if !json.contains(char::is_control) {
        return json;
    }
    escape_where(&json, char::is_control)
}

/// JSON has no NaN or infinity, so they are strings that Python and JavaScript turn into floats.
/// A complex number is a pair.
fn print_number(number: Number, dtype: DType, out: &mut Vec<u8>) {
    match number {
        Number::Integer(0) if dtype == DType::Bool => out.extend(b"false"),
        Number::Integer(_) if dtype == DType::Bool => out.extend(b"true"),
        Number::Real(real) if real.is_nan() => out.extend(b"\"NaN\""),
        Number::Real(f64::INFINITY) => out.extend(b"\"Infinity\""),
        Number::Real(f64::NEG_INFINITY) => out.extend(b"\"-Infinity\""),
        Number::Complex(real, imaginary) => {
            for (before, part) in [(b'[', real), (b',', imaginary)] {
                out.push(before);
                print_number(Number::Real(part), dtype.part().unwrap_or(dtype), out);
            }
            out.push(b']');
        }
        _ => number.print(dtype, out),
    }
}

/// What comes before the item with this index, in a list that has each on a line of its own.
fn line_start(index: u64) -> &'static [u8] {
    if index == 0 { b"\n" } else { b",\n" }
}

/// The layout is NetworkX's node-link one.
fn write_graph(graph: &Graph<'_>, sink: &mut Sink<'_, '_>) -> Result {
    let names = graph.names.as_ref();
    let names: Option<Texts> = names.map(|names| names.iter().map(string).collect());
    let nodes = graph.labels().with_names(names.as_ref());

    let mut facts = Vec::new();
    if let Some(description) = sink.extras.description.take() {
        facts.push(format!("\"description\":{}", string(&description)));
    }
    let [first, last] = std::mem::take(&mut sink.extras.endpoints);
    for (key, id) in [("first_node", first), ("last_node", last)] {
        if let Some(id) = id {
            facts.push(format!("\"{key}\":{}", nodes.text(id)));
        }
    }
    let facts = facts.join(",");
    let is_directed = graph.direction == Direction::Directed;
    let out = &mut sink.out;
    write!(out, "{{\"directed\":{is_directed},\"multigraph\":true,")?;
    write!(out, "\"graph\":{{{facts}}},\"nodes\":[")?;
    for (index, id) in (0..).zip(graph.vertices.ids()) {
        out.write_all(line_start(index))?;
        write!(out, "{{\"id\":{}}}", nodes.text(id))?;
    }
    out.write_all(b"\n],\"edges\":[")?;

    let weight_type = graph.weight_type;
    sink.print_edges(graph, |start, edges, text| {
        for (index, (source, target, weight)) in edges.iter().enumerate() {
            text.extend(line_start(start + index as u64));
            text.extend(b"{\"source\":");
            nodes.print(source, text);
            text.extend(b",\"target\":");
            nodes.print(target, text);
            if let Some(dtype) = weight_type {
                text.extend(b",\"weight\":");
                print_number(Number::read(dtype, weight), dtype, text);
            }
            let name = edges.names.get(index);
            if !name.is_empty() {
                text.extend(b",\"name\":");
                text.extend(string(name).bytes());
            }
            text.push(b'}');
        }
    })?;
    Ok(sink.out.write_all(b"\n]}\n")?)
}

/// The columns' names as keys. An object would keep only one of two that are the same.
fn keys_of(records: &Records<'_>, cx: &Context) -> Result<Vec<String>> {
    let mut keys = Vec::new();
    let mut taken = HashSet::new();
    let mut first_renamed = None;
    records.for_each_column(|name, _| {
        let mut key = match name {
            "" => default_name(keys.len()),
            _ => name.to_owned(),
        };
        while !taken.insert(key.clone()) {
            key = format!("{key}_{}", keys.len());
        }
        if key != name && !name.is_empty() {
            first_renamed.get_or_insert_with(|| [name.to_owned(), key.to_string()]);
        }
        keys.push(string(&key));
        Ok(())
    })?;
    if let Some([name, key]) = first_renamed {
        cx.warn(Warning::RenamedKey { name, key });
    }
    Ok(keys)
}

fn write_records(records: &Records<'_>, sink: &mut Sink<'_, '_>) -> Result {
    let keys = keys_of(records, sink.cx)?;
    let out = &mut sink.out;
    out.write_all(b"[")?;
    let mut rows = 0;
    let mut text = Vec::new();
    records.for_each_cell(|column, cell| {
        text.clear();
        if column == 0 {
            text.extend(line_start(rows));
            text.push(b'{');
            rows += 1;
        } else {
            text.push(b',');
        }
        text.extend(keys[column as usize].bytes());
        text.push(b':');
        match cell {
            Cell::Empty => text.extend(b"null"),
            Cell::Number(number, dtype) => print_number(*number, *dtype, &mut text),
            Cell::Digits(digits) => text.extend(digits.bytes()),
            Cell::Text(cell) => text.extend(string(cell).bytes()),
        }
        if column + 1 == records.columns {
            text.push(b'}');
        }
        Ok(out.write_all(&text)?)
    })?;
    Ok(out.write_all(b"\n]\n")?)
}

fn write_array(array: &Array<'_>, sink: &mut Sink<'_, '_>) -> Result {
    // Past a dimension of 0 there is nothing, and each item before it is an empty list.
    let dims = array
        .shape
        .split(|&dim| dim == 0)
        .next()
        .unwrap_or_default();
    let mut text = vec![b'['; dims.len()];
    if array.len() > 0 {
        let dtype = array.dtype;
        sink.out.write_all(&text)?;
        return sink.print_values(array, Order::RowMajor, |start, numbers, text| {
            for (position, &number) in (start..).zip(numbers) {
                print_number(number, dtype, text);
                end_item(position, dims, text);
            }
        });
    }
    let lists = saturating_product(dims);
    sink.cx
        .check_expansion("the empty lists", lists, VERTEX_BYTES)?;
    for position in 0..lists {
        text.extend(b"[]");
        end_item(position, dims, &mut text);
        sink.out.write_all(&text)?;
        text.clear();
    }
    Ok(())
}

/// Closes the lists that end with the item at `position`, and opens those of the next.
fn end_item(position: u64, dims: &[u64], out: &mut Vec<u8>) {
    let mut count = position + 1;
    let mut ended = 0;
    for &dim in dims.iter().rev() {
        if !count.is_multiple_of(dim) {
            break;
        }
        count /= dim;
        ended += 1;
    }
    out.extend(std::iter::repeat_n(b']', ended));
    if ended == dims.len() {
        return out.push(b'\n');
    }
    out.push(b',');
    if ended > 0 {
        out.push(b'\n');
        out.extend(std::iter::repeat_n(b'[', ended));
    }
}
