use std::io::Write;

use super::header::{Symmetry, field_of};
use crate::convert::array::{Array, Order, describe_shape};
use crate::convert::context::Context;
use crate::convert::data::Extras;
use crate::convert::graph::{Direction, Graph, Numbered, Weights};
use crate::convert::number::Number;
use crate::convert::{DType, Error, Result};

fn write_start(
    out: &mut impl Write,
    layout: &str,
    field: &str,
    symmetry: Symmetry,
    extras: &mut Extras<'_>,
) -> Result {
    writeln!(
        out,
        "%%MatrixMarket matrix {layout} {field} {}",
        symmetry.name()
    )?;
    let description = extras.description.take().unwrap_or_default();
    let mut lines = description
        .split(['\n', '\r'])
        .filter(|line| !line.is_empty());
    Ok(lines.try_for_each(|line| writeln!(out, "% {line}"))?)
}

/// Readers take every real as a double, so each is printed as the double that it is.
fn print_value(value: Number, line: &mut String) {
    match value {
        Number::Complex(real, imaginary) => {
            Number::Real(real).print(DType::Float64, line);
            line.push(' ');
            Number::Real(imaginary).print(DType::Float64, line);
        }
        _ => value.print(DType::Float64, line),
    }
}

pub(in crate::convert::formats) fn write_array(
    array: Array<'_>,
    extras: &mut Extras<'_>,
    mut out: impl Write,
    cx: &Context<'_>,
) -> Result {
    let array = array.squeezed(2);
    let [rows, columns] = match array.shape[..] {
        [] => [1, 1],
        [len] => [len, 1],
        [rows, columns] => [rows, columns],
        _ => {
            let cause = format!(
                "Matrix Market has two dims, and this array's shape is {}",
                describe_shape(&array.shape)
            );
            return Err(Error::unsuitable(cause, "ra, npy and mtrx would work"));
        }
    };
    let mut exceeds_int64 = false;
    if array.dtype == DType::UInt64 {
        array.for_each_number(array.order, cx, |number| {
            exceeds_int64 |= !number.cast(DType::Int64).1;
            Ok(())
        })?;
    }
    write_start(
        &mut out,
        "array",
        field_of(Some(array.dtype), exceeds_int64)?,
        Symmetry::General,
        extras,
    )?;
    writeln!(out, "{rows} {columns}")?;
    let mut line = String::new();
    array.for_each_number(Order::ColumnMajor, cx, |number| {
        line.clear();
        print_value(number, &mut line);
        line.push('\n');
        Ok(out.write_all(line.as_bytes())?)
    })
}

pub(in crate::convert::formats) fn write_graph(
    graph: Graph<'_>,
    extras: &mut Extras<'_>,
    mut out: impl Write,
    cx: &Context<'_>,
) -> Result {
    let numbered = Numbered::new(graph, cx)?;
    let (graph, survey) = (&numbered.graph, &numbered.survey);
    numbered.lose_labels(Weights::Kept, cx)?;
    let symmetry = if graph.direction == Direction::Undirected {
        Symmetry::Symmetric
    } else {
        Symmetry::General
    };
    write_start(
        &mut out,
        "coordinate",
        field_of(graph.weight_type, survey.exceeds_int64)?,
        symmetry,
        extras,
    )?;
    writeln!(
        out,
        "{} {} {}",
        numbered.count,
        graph.columns.unwrap_or(numbered.count),
        survey.edges
    )?;
    let (mut line, mut digits) = (String::new(), itoa::Buffer::new());
    graph.for_each_edge(|edge| {
        if !graph.is_written_once(&edge) {
            return Ok(());
        }
        line.clear();
        line.push_str(digits.format(numbered.number(edge.source)));
        line.extend([" ", digits.format(numbered.number(edge.target))]);
        if let Some(weight) = edge.weight {
            line.push(' ');
            print_value(weight, &mut line);
        }
        line.push('\n');
        Ok(out.write_all(line.as_bytes())?)
    })
}
