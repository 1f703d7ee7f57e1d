//! Writing an array as an `array` file, and a graph as a `coordinate` file.

use std::io::Write;

use super::header::{Symmetry, field_name};
use crate::formats::sink::Sink;
use crate::model::{Array, DType, Direction, Graph, Number, Order, Result, print_whole};
use crate::transform::read_in_order;

fn write_banner(
    layout: &str,
    field: Option<DType>,
    symmetry: Symmetry,
    sink: &mut Sink<'_, '_>,
) -> Result {
    let field = field_name(field);
    let symmetry = symmetry.name();
    writeln!(
        sink.out,
        "%%MatrixMarket matrix {layout} {field} {symmetry}"
    )?;
    let description = sink.extras.description.take().unwrap_or_default();
    for line in description
        .split(['\n', '\r'])
        .filter(|line| !line.is_empty())
    {
        writeln!(sink.out, "% {line}")?;
    }
    for comment in std::mem::take(&mut sink.extras.comments).lines() {
        writeln!(sink.out, "%{comment}")?;
    }
    Ok(())
}

/// The field for values of `dtype`. `read` gives them, if they have to be seen.
fn field_of(
    dtype: DType,
    read: impl FnOnce(&mut dyn FnMut(&[u8]) -> Result) -> Result,
) -> Result<DType> {
    if dtype.part().is_some() {
        return Ok(DType::Complex128);
    }
    if !dtype.is_integer() {
        return Ok(DType::Float64);
    }
    // Only SciPy reads the unsigned field, so it is kept for values that need it.
    let mut field = DType::Int64;
    if dtype == DType::UInt64 {
        read(&mut |block| {
            let mut values = block.as_chunks().0.iter();
            if values.any(|&value| i64::from_le_bytes(value) < 0) {
                field = DType::UInt64;
            }
            Ok(())
        })?;
    }
    Ok(field)
}

/// Readers take every real as a double, so each is printed as the double that it is.
#[inline]
fn print_value(value: Number, out: &mut Vec<u8>) {
    if let Number::Complex(real, imaginary) = value {
        Number::Real(real).print(DType::Float64, out);
        out.push(b' ');
        Number::Real(imaginary).print(DType::Float64, out);
    } else {
        value.print(DType::Float64, out);
    }
}

/// A vector is one column.
pub(super) fn write_array(array: &Array<'_>, sink: &mut Sink<'_, '_>) -> Result {
    let field = field_of(array.dtype, |visit| {
        read_in_order(array, array.order, sink.cx, visit)
    })?;
    write_banner("array", Some(field), Symmetry::General, sink)?;
    let dim = |axis: usize| array.shape.get(axis).copied().unwrap_or(1);
    writeln!(sink.out, "{} {}", dim(0), dim(1))?;
    sink.print_values(array, Order::ColumnMajor, |_, numbers, text| {
        for &number in numbers {
            print_value(number, text);
            text.push(b'\n');
        }
    })
}

pub(super) fn write_graph(graph: &Graph<'_>, sink: &mut Sink<'_, '_>) -> Result {
    let weight_type = graph.weight_type;
    let field = match weight_type {
        Some(dtype) => Some(field_of(dtype, |visit| {
            graph.for_each_block(|edges| visit(&edges.weights))
        })?),
        None => None,
    };
    let symmetry = match graph.direction {
        Direction::Directed => Symmetry::General,
        Direction::BothEnds | Direction::AsStored => Symmetry::Symmetric,
    };
    let entries = graph.survey()?.entries;
    write_banner("coordinate", field, symmetry, sink)?;
    let rows = graph.vertices.count();
    writeln!(sink.out, "{rows} {} {entries}", graph.column_count())?;
    sink.print_edges(graph, |_, edges, text| {
        for (row, column, weight) in edges.iter() {
            print_whole(row, text);
            text.push(b' ');
            print_whole(column, text);
            if let Some(dtype) = weight_type {
                text.push(b' ');
                print_value(Number::read(dtype, weight), text);
            }
            text.push(b'\n');
        }
    })
}
