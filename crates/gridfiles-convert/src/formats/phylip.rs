//! PHYLIP's distance matrix: the number of points, and then a name and a whole row for each.
//!
//! It is only written here. The readers of delimited text know it among the other kinds of distances.

use std::collections::HashSet;
use std::io::Write;

use super::module::{Arrays, Module, Rank};
use super::sink::Sink;
use crate::model::{
    Array, Context, Family, FirstLoss, Loss, Order, Result, Texts, Unsuitable, Warning, as_numbers,
};
use crate::transform::{Triangle, bytes_in_order};

pub(super) const MODULE: Module = Module {
    types: &[
        Family::Unsigned,
        Family::Signed,
        Family::Float16,
        Family::Float,
    ],
    arrays: Some((
        Arrays {
            rank: Rank::Distances,
            has_labels: true,
        },
        write,
    )),
    ..Module::DEFAULT
};

/// PHYLIP itself takes so many bytes for a name. Most other programs read up to a space.
const NAME_WIDTH: usize = 10;
/// These have a meaning in the Newick trees that the names end up in.
const RESERVED: &str = "()[]:;,";

fn write(vector: &Array<'_>, sink: &mut Sink<'_, '_>) -> Result {
    let cx = sink.cx;
    let dtype = vector.dtype;
    let points = vector
        .points()
        .expect("the plan has condensed the distances");
    let names = take_names(points, sink)?;
    if vector.as_bytes().is_none() {
        let bytes = vector.len().saturating_mul(dtype.size());
        cx.meter("the distances").add(bytes)?;
    }
    let triangle = Triangle {
        bytes: bytes_in_order(vector, Order::RowMajor, cx)?,
        points,
        element_size: dtype.size() as usize,
    };
    require_finite(&triangle.bytes, vector)?;
    let square = Array::from_source(dtype, vec![points; 2], Order::RowMajor, triangle);

    writeln!(sink.out, "{points:5}")?;
    sink.print_values(&square, Order::RowMajor, |start, numbers, text| {
        for (position, number) in (start..).zip(numbers) {
            let column = position % points;
            if column == 0 {
                let name = &names[(position / points) as usize];
                text.extend_from_slice(name.as_bytes());
                text.resize(text.len() + NAME_WIDTH.saturating_sub(name.len()), b' ');
            }
            text.push(b' ');
            number.print(dtype, text);
            if column + 1 == points {
                text.push(b'\n');
            }
        }
    })
}

fn require_finite(bytes: &[u8], vector: &Array<'_>) -> Result {
    let mut check = as_numbers(vector.dtype, |numbers| {
        let Some(number) = numbers.iter().find(|number| !number.real().is_finite()) else {
            return Ok(());
        };
        let found = number.to_text(vector.dtype);
        Err(Unsuitable::InfiniteDistance { found }.into())
    });
    check(bytes)
}

/// The labels of the points, or else their numbers from 1.
fn take_names(points: u64, sink: &mut Sink<'_, '_>) -> Result<Vec<String>> {
    let columns = std::mem::take(&mut sink.extras.column_names);
    let rows = std::mem::take(&mut sink.extras.row_labels);
    let is_complete = |names: &Texts| names.len() as u64 == points;
    match [rows, columns].into_iter().find(is_complete) {
        Some(labels) => to_names(labels.to_vec(), sink.cx),
        None => Ok((1..=points).map(|number| number.to_string()).collect()),
    }
}

fn to_names(mut labels: Vec<String>, cx: &Context) -> Result<Vec<String>> {
    let is_unfit = |c: char| c.is_whitespace() || c.is_control() || RESERVED.contains(c);
    let mut loss = FirstLoss::default();
    for label in labels.iter_mut().filter(|label| label.contains(is_unfit)) {
        let name = label.replace(is_unfit, "_");
        loss.require_lossy(cx, || Loss::TreeName {
            old: label.clone(),
            new: name.clone(),
        })?;
        *label = name;
    }
    let mut seen = HashSet::new();
    if let Some(name) = labels
        .iter()
        .find(|name| name.is_empty() || !seen.insert(*name))
    {
        return Err(Unsuitable::TreeName { name: name.clone() }.into());
    }
    if let Some(name) = labels.iter().find(|name| name.len() > NAME_WIDTH) {
        cx.warn(Warning::LongName { name: name.clone() });
    }
    Ok(labels)
}
