//! JSON: a graph as nodes and edges, records as objects, and an array as nested lists.

use std::collections::HashSet;
use std::io::Write;

use gridfiles_io::support::saturating_product;

use crate::convert::array::{Array, Order};
use crate::convert::context::Context;
use crate::convert::data::Extras;
use crate::convert::graph::{Direction, Graph, VERTEX_BYTES};
use crate::convert::number::Number;
use crate::convert::records::{Cell, Records, default_name};
use crate::convert::{DType, Result};

/// `serde_json` leaves DEL and the C1 controls as they are, and a terminal would obey them.
fn string(text: &str) -> String {
    let json = serde_json::Value::from(text).to_string();
    if !json.contains(char::is_control) {
        return json;
    }
    let escape = |c: char| {
        if c.is_control() {
            format!("\\u{:04x}", u32::from(c))
        } else {
            c.into()
        }
    };
    json.chars().map(escape).collect()
}

/// JSON has no NaN or infinity, so they are strings that Python and JavaScript turn into floats.
/// A complex number is a pair.
fn print_number(number: Number, dtype: DType, out: &mut String) {
    match number {
        Number::Integer(value) if dtype == DType::Bool => {
            out.push_str(if value == 0 { "false" } else { "true" })
        }
        Number::Real(real) if real.is_nan() => out.push_str("\"NaN\""),
        Number::Real(real) if real.is_infinite() => out.push_str(if real > 0.0 {
            "\"Infinity\""
        } else {
            "\"-Infinity\""
        }),
        Number::Complex(real, imaginary) => {
            for (before, part) in [('[', real), (',', imaginary)] {
                out.push(before);
                print_number(Number::Real(part), dtype.part().unwrap_or(dtype), out);
            }
            out.push(']');
        }
        _ => number.print(dtype, out),
    }
}

/// Puts each item of a list on a line of its own.
struct Separator(bool);

impl Separator {
    fn next(&mut self) -> &'static str {
        if std::mem::replace(&mut self.0, true) {
            ",\n"
        } else {
            "\n"
        }
    }
}

/// The layout is NetworkX's node-link one.
pub(super) fn write_graph(
    graph: &Graph<'_>,
    extras: &mut Extras<'_>,
    mut out: impl Write,
    cx: &Context<'_>,
) -> Result {
    cx.check_expansion("the list of nodes", graph.vertices.count(), VERTEX_BYTES)?;
    graph.survey()?;
    let node = |id| {
        if graph.names.is_some() {
            string(&graph.label(id))
        } else {
            graph.label(id)
        }
    };
    let [first, last] = std::mem::take(&mut extras.endpoints).map(|id| id.map(node));
    let facts = [
        (
            "description",
            extras.description.take().as_deref().map(string),
        ),
        ("first_node", first),
        ("last_node", last),
    ];
    let facts: Vec<String> = facts
        .into_iter()
        .filter_map(|(key, value)| Some(format!("\"{key}\":{}", value?)))
        .collect();
    let is_directed = graph.direction == Direction::Directed;
    write!(
        out,
        "{{\"directed\":{is_directed},\"multigraph\":true,\"graph\":{{{}}},\"nodes\":[",
        facts.join(",")
    )?;
    let mut separator = Separator(false);
    graph
        .vertices
        .ids()
        .try_for_each(|id| write!(out, "{}{{\"id\":{}}}", separator.next(), node(id)))?;
    out.write_all(b"\n],\"edges\":[")?;
    let (mut separator, mut line) = (Separator(false), String::new());
    graph.for_each_edge(|edge| {
        if !graph.is_written_once(&edge) {
            return Ok(());
        }
        line.clear();
        line.extend([
            separator.next(),
            "{\"source\":",
            &node(edge.source),
            ",\"target\":",
            &node(edge.target),
        ]);
        if let Some((weight, dtype)) = edge.weight.zip(graph.weight_type) {
            line.push_str(",\"weight\":");
            print_number(weight, dtype, &mut line);
        }
        if let Some(name) = edge.name {
            line.extend([",\"name\":", &string(name)]);
        }
        line.push('}');
        Ok(out.write_all(line.as_bytes())?)
    })?;
    Ok(out.write_all(b"\n]}\n")?)
}

pub(super) fn write_records(records: &Records<'_>, mut out: impl Write) -> Result {
    let (mut keys, mut taken) = (Vec::new(), HashSet::new());
    records.source.for_each_column(&mut |name, _| {
        // An object would keep only one of two columns with the same name.
        let mut name = if name.is_empty() {
            default_name(keys.len())
        } else {
            name.to_owned()
        };
        while !taken.insert(name.clone()) {
            name = format!("{name}_{}", keys.len());
        }
        keys.push(string(&name));
        Ok(())
    })?;
    out.write_all(b"[")?;
    let (mut separator, mut text) = (Separator(false), String::new());
    records.for_each_cell(|column, cell| {
        text.clear();
        text.extend(if column == 0 {
            [separator.next(), "{"]
        } else {
            [",", ""]
        });
        text.extend([&keys[column as usize], ":"]);
        match cell {
            Cell::Empty => text.push_str("null"),
            Cell::Number(number, dtype) => print_number(*number, *dtype, &mut text),
            Cell::Digits(digits) => text.push_str(digits),
            Cell::Text(cell) => text.push_str(&string(cell)),
        }
        text.extend((column + 1 == records.columns).then_some('}'));
        Ok(out.write_all(text.as_bytes())?)
    })?;
    Ok(out.write_all(b"\n]\n")?)
}

pub(super) fn write_array(array: &Array<'_>, mut out: impl Write, cx: &Context<'_>) -> Result {
    array.dtype.require_numbers()?;
    // Past a dim of 0 there is nothing, and each item before it is an empty list.
    let dims = array
        .shape
        .split(|&dim| dim == 0)
        .next()
        .unwrap_or_default();
    let (mut index, mut text) = (vec![0; dims.len()], "[".repeat(dims.len()));
    let mut write_item = |number: Option<Number>| {
        match number {
            Some(number) => print_number(number, array.dtype, &mut text),
            None => text.push_str("[]"),
        }
        let mut ended = 0;
        for (place, dim) in index.iter_mut().zip(dims).rev() {
            *place = (*place + 1) % dim;
            if *place > 0 {
                break;
            }
            ended += 1;
        }
        text.extend(std::iter::repeat_n(']', ended));
        text.push_str(if ended == dims.len() {
            "\n"
        } else if ended > 0 {
            ",\n"
        } else {
            ","
        });
        out.write_all(text.as_bytes())?;
        text.clear();
        text.extend(std::iter::repeat_n('[', ended));
        Ok(())
    };
    if array.len() > 0 {
        return array.for_each_number(Order::RowMajor, cx, |number| write_item(Some(number)));
    }
    cx.check_expansion("the empty lists", saturating_product(dims), VERTEX_BYTES)?;
    (0..saturating_product(dims)).try_for_each(|_| write_item(None))
}
