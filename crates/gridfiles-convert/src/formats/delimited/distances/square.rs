//! Puts the values of the rows in their places in a square.

use std::collections::HashMap;

use super::fit::{Fit, Part};
use super::parse::Gathered;
use crate::formats::delimited::interpretation::Distances;
use crate::model::{
    Advice, Array, Context, DType, Extras, Meaning, Number, Order, Request, Result, Setting, Texts,
    ValueSpool,
};
use crate::text::{Fault, Inexact, Needs};
use crate::transform::Puller;

/// The cells on one side of the diagonal.
#[derive(Clone, Copy, PartialEq)]
enum Half {
    Lower,
    Upper,
}

impl Half {
    fn has(self, row: u64, column: u64) -> bool {
        match self {
            Self::Lower => column < row,
            Self::Upper => column > row,
        }
    }
}

/// Gives the square, and puts its labels into `extras`.
pub(super) fn assemble(
    gathered: &Gathered,
    fit: Fit,
    distances: &Distances<'_>,
    extras: &mut Extras<'_>,
    request: &Request,
    cx: &Context,
) -> Result<Array<'static>> {
    // The start of a long text gives the corner of its square.
    let side = if gathered.is_complete {
        fit.points
    } else {
        gathered.rows.len() as u64 + fit.first
    };
    cx.check_expansion(
        "the square",
        side,
        side.saturating_mul(gathered.values.dtype.size()),
    )?;
    add_labels(gathered, fit, distances, side, extras);
    let absent = match fit.part {
        Part::Lower | Part::Below => Some(Half::Upper),
        Part::Upper | Part::Above => Some(Half::Lower),
        Part::Square => empty_half(gathered, fit, distances, cx)?,
    };

    // A gap on the diagonal is zero, and one in the absent half has its mirror's value.
    let places: HashMap<&str, u64> = extras.column_names.iter().zip(0..).collect();
    let diagonal_of = |row: u64| {
        places
            .get(extras.row_labels.get(row as usize))
            .copied()
            .unwrap_or(row)
    };
    let is_missing = |&(row, column): &(u64, u64)| {
        column != diagonal_of(row) && !absent.is_some_and(|half| half.has(row, column))
    };
    let mut missing = gaps(gathered, fit).filter(is_missing).peekable();
    let mut dtype = gathered.values.dtype;
    if let Some(&(row, column)) = missing.peek() {
        let offset = gathered.rows[(row - fit.first) as usize].offset;
        let text = &distances.rows.text;
        if request.keeps_values && !cx.options().empty_as_nan {
            let advice = Advice::new(
                "to read a missing value as NaN, pass {}",
                &[Setting::EmptyAsNan],
            );
            let expected = format!("the distance to point {}", column + 1);
            return Err(
                Fault::described(offset, expected, "a missing value", Some(advice))
                    .into_error(text),
            );
        }
        dtype = gathered.needs.union(Needs::REAL).dtype(request);
        Inexact {
            offset,
            text: "nan".to_owned(),
        }
        .require_lossy(dtype, text, cx)?;
    } else if absent.is_none() && side == fit.points {
        let mut square = gathered.values.clone();
        square.shape = vec![side; 2];
        return Ok(square);
    }

    let stored = place_rows(gathered, fit, side, dtype, missing, cx)?;
    match absent {
        Some(half) => mirror_into(half, &stored, cx),
        None => Ok(stored),
    }
}

fn add_labels(
    gathered: &Gathered,
    fit: Fit,
    distances: &Distances<'_>,
    side: u64,
    extras: &mut Extras<'_>,
) {
    let header = distances.header.iter().flat_map(Texts::iter);
    if gathered.lacks_first_point(distances) {
        let first = header.filter(|name| !name.is_empty()).take(1);
        extras.row_labels = first
            .chain(gathered.names.iter())
            .take(side as usize)
            .collect();
        return;
    }
    let corner = header
        .clone()
        .count()
        .saturating_sub(fit.points as usize)
        .min(1);
    let columns: Texts = header.skip(corner).take(side as usize).collect();
    extras.row_labels = gathered.names.iter().take(side as usize).collect();
    if fit.part == Part::Square {
        extras.column_names = columns;
    } else if extras.row_labels.is_empty() {
        extras.row_labels = columns;
    }
}

/// The row and the column of each gap, in order.
fn gaps(gathered: &Gathered, fit: Fit) -> impl Iterator<Item = (u64, u64)> {
    let mut index = 0;
    gathered
        .gaps
        .iter()
        .cloned()
        .flatten()
        .map_while(move |position| {
            while gathered.rows.get(index)?.values.end <= position {
                index += 1;
            }
            let row = index as u64 + fit.first;
            Some((
                row,
                fit.columns(row).start + position - gathered.rows[index].values.start,
            ))
        })
}

/// Rule 16. A half of a square that has only gaps mirrors the other. So may one of only zeros.
fn empty_half(
    gathered: &Gathered,
    fit: Fit,
    distances: &Distances<'_>,
    cx: &Context,
) -> Result<Option<Half>> {
    let rows = gathered.rows.len() as u64;
    for half in [Half::Upper, Half::Lower] {
        let cells = match half {
            Half::Lower => rows * rows.saturating_sub(1) / 2,
            Half::Upper => rows * fit.points - rows * (rows + 1) / 2,
        };
        let is_empty = match gathered.gaps.is_empty() {
            true => distances.mirrors_zeros && has_only_zeros(gathered, fit, half, cx)?,
            false => {
                gaps(gathered, fit)
                    .filter(|&(row, column)| half.has(row, column))
                    .count() as u64
                    == cells
            }
        };
        if cells > 0 && is_empty {
            return Ok(Some(half));
        }
    }
    Ok(None)
}

fn has_only_zeros(gathered: &Gathered, fit: Fit, half: Half, cx: &Context) -> Result<bool> {
    for (point, row) in (0..).zip(&gathered.rows) {
        cx.check_stop()?;
        let start = row.values.start;
        let cells = if half == Half::Lower {
            start..start + point
        } else {
            start + point + 1..start + fit.points
        };
        let mut is_zero = true;
        gathered.values.read(cells, &mut |block| {
            is_zero &= block.iter().all(|&byte| byte == 0);
            Ok(())
        })?;
        if !is_zero {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The square with the stored values, NaN where one is `missing`, and zeros elsewhere.
fn place_rows(
    gathered: &Gathered,
    fit: Fit,
    side: u64,
    dtype: DType,
    missing: impl Iterator<Item = (u64, u64)>,
    cx: &Context,
) -> Result<Array<'static>> {
    let own_type = gathered.values.dtype;
    let size = dtype.size() as usize;
    let mut missing = missing.peekable();
    let mut nan = Vec::new();
    Number::encode(dtype, &[Number::Real(f64::NAN).cast(dtype).0], &mut nan);
    let mut values = Puller::new(&gathered.values, Order::RowMajor, cx)?;
    let mut square = ValueSpool::new();
    let (mut stored, mut converted) = (Vec::new(), Vec::new());
    for point in 0..side {
        let columns = fit.columns(point);
        stored.resize(columns.clone().count() * own_type.size() as usize, 0);
        values.fill(&mut stored)?;
        Number::convert(&stored, own_type, dtype, &mut converted);
        let mut row = vec![0; columns.start as usize * size];
        row.extend_from_slice(&converted);
        while let Some((_, column)) = missing.next_if(|&(row, _)| row == point) {
            row[column as usize * size..][..size].copy_from_slice(&nan);
        }
        row.resize(side as usize * size, 0);
        square.push(dtype, &row, cx)?;
    }
    Ok(square.into_array(dtype, vec![side; 2], Order::RowMajor))
}

/// The symmetric square whose `half` is the mirror of the other.
fn mirror_into(half: Half, stored: &Array<'_>, cx: &Context) -> Result<Array<'static>> {
    let size = stored.dtype.size() as usize;
    let side = stored.shape[0] as usize;
    let mut rows = Puller::new(stored, Order::RowMajor, cx)?;
    let mut columns = Puller::new(stored, Order::ColumnMajor, cx)?;
    let (mut row, mut column) = (vec![0; side * size], vec![0; side * size]);
    let mut spool = ValueSpool::new();
    for point in 0..side {
        rows.fill(&mut row)?;
        columns.fill(&mut column)?;
        let mirrored = if half == Half::Lower {
            0..point * size
        } else {
            point * size..side * size
        };
        row[mirrored.clone()].copy_from_slice(&column[mirrored]);
        spool.push(stored.dtype, &row, cx)?;
    }
    let mut square = spool.into_array(stored.dtype, stored.shape.clone(), Order::RowMajor);
    square.meaning = Meaning::Symmetric;
    Ok(square)
}
