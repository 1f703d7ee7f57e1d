//! The planes of an array, each averaged down to a raster.

use gridfiles_io::support::{saturating_product, zeroed_vec};

use super::{Part, Raster, RasterOptions, add_terms, mean, require_plane, terms};
use crate::model::{Array, Context, Extras, Meaning, Number, Order, Result, Run, as_numbers};

/// A volume with no more slices than this shows them all.
const MOST_PLANES: u64 = 25;
/// How many it shows otherwise.
const CHOSEN_PLANES: u64 = 16;

pub(super) fn of_array(
    array: Array<'_>,
    extras: &Extras<'_>,
    options: &RasterOptions,
    cx: &Context,
) -> Result<Vec<Raster>> {
    array.dtype.require_numbers()?;
    let picks_matrix = array.meaning == Meaning::Stack && options.index.is_some();
    let array = if picks_matrix {
        array
    } else {
        array.squeezed(2)
    };
    let dims = plane_of(&array, picks_matrix);
    let cells = saturating_product(&dims);
    let planes = array.len().checked_div(cells).unwrap_or(0);
    let indices = choose_planes(planes, options);
    let across = (indices.len() as f64).sqrt().ceil() as u32;
    let mut blank = Raster::new(dims, options.max_side / across.max(1))?;
    if array.expands {
        cx.check_expansion("the dense plane", cells, array.dtype.size())?;
    }
    require_plane(options.index.unwrap_or(0), planes)?;
    blank.part = choose_part(&array, &indices, cells, options)?;

    let mut rasters = Vec::new();
    for index in indices {
        let mut raster = blank.clone();
        raster.plane = (planes > 1).then_some((index, planes));
        let counts = average(&array, index, &mut raster, cx)?;
        if !options.is_bare && planes == 1 && is_distances(&array, &raster)? {
            leave_out_diagonal(&mut raster, &counts);
        }
        add_labels(&array, extras, &mut raster);
        rasters.push(raster);
    }
    Ok(rasters)
}

/// The rows and columns of a plane, which are the two dimensions that vary fastest.
fn plane_of(array: &Array<'_>, picks_matrix: bool) -> [u64; 2] {
    match array.shape[..] {
        _ if array.len() == 0 => [0, 0],
        [] => [1, 1],
        [len] => [1, len],
        // The 4^k counts of k-mers are a chaos-game square, stored as one row.
        [_, 1, len] if picks_matrix && len.is_power_of_two() && len.ilog2().is_multiple_of(2) => {
            [len.isqrt(); 2]
        }
        [rows, columns, ..] if array.order == Order::ColumnMajor => [rows, columns],
        [.., rows, columns] => [rows, columns],
    }
}

/// The ends of a volume are often empty, so each chosen slice is in the middle of its share.
fn choose_planes(planes: u64, options: &RasterOptions) -> Vec<u64> {
    match options.index {
        Some(index) => vec![index],
        None if options.is_bare => vec![0],
        None if planes <= MOST_PLANES => (0..planes).collect(),
        None => {
            let halves = u128::from(2 * CHOSEN_PLANES);
            let middle = |share| (u128::from(2 * share + 1) * u128::from(planes) / halves) as u64;
            (0..CHOSEN_PLANES).map(middle).collect()
        }
    }
}

/// `None` stands for real values, shown as they are.
fn choose_part(
    array: &Array<'_>,
    indices: &[u64],
    cells: u64,
    options: &RasterOptions,
) -> Result<Option<Part>> {
    if options.part.is_some() || array.dtype.part().is_none() {
        return Ok(options.part);
    }
    let mut has_imaginary = options.is_bare;
    for index in indices {
        if has_imaginary {
            break;
        }
        let look = |numbers: &mut [Number]| {
            has_imaginary |= numbers.iter().any(|number| number.imaginary() != 0.0);
            Ok(())
        };
        array.read(
            index * cells..(index + 1) * cells,
            &mut as_numbers(array.dtype, look),
        )?;
    }
    Ok(Some(if has_imaginary {
        Part::Magnitude
    } else {
        Part::Real
    }))
}

/// Fills `raster` from the plane at `index`. Returns how many finite values each cell has.
fn average(array: &Array<'_>, index: u64, raster: &mut Raster, cx: &Context) -> Result<Vec<u64>> {
    let cells = saturating_product(&raster.dims);
    let [rows, columns] = raster.bins();
    let (slow, fast, strides) = match array.order {
        Order::RowMajor => (rows, columns, [raster.width, 1]),
        Order::ColumnMajor => (columns, rows, [1, raster.width]),
    };
    let part = raster.part;
    let mut sums = zeroed_vec::<[f64; 2]>(raster.values.len() as u64)?;
    let mut counts = zeroed_vec::<u64>(raster.values.len() as u64)?;
    // A run within one bin is short, so finding its place must take no division.
    let bin_ends: Vec<u64> = (1..=fast.count).map(|bin| fast.start(bin)).collect();
    let mut position = 0;
    let mut line = 0;
    let mut line_bin = 0;
    let mut bin = 0;
    let add = |mut numbers: &mut [Number]| {
        cx.report(position, cells)?;
        while !numbers.is_empty() {
            let along = position - line * fast.len;
            let len = (bin_ends[bin] - along).min(numbers.len() as u64);
            let run;
            (run, numbers) = numbers.split_at_mut(len as usize);
            let cell = line_bin * strides[0] + bin * strides[1];
            let mut sum = sums[cell];
            let mut count = 0;
            for &number in &*run {
                let terms = terms(number, part);
                if terms.iter().all(|term| term.is_finite()) {
                    add_terms(&mut sum, terms);
                    count += 1;
                }
            }
            sums[cell] = sum;
            counts[cell] += count;
            position += len;
            bin += usize::from(along + len == bin_ends[bin]);
            if bin == bin_ends.len() {
                bin = 0;
                line += 1;
                line_bin = slow.of(line);
            }
        }
        Ok(())
    };
    let plane = index * cells..(index + 1) * cells;
    array.read(plane, &mut as_numbers(array.dtype, add))?;
    for (cell, value) in raster.values.iter_mut().enumerate() {
        *value = mean(sums[cell], counts[cell] as f64, part);
    }
    Ok(counts)
}

/// Whether the array is a symmetric square with a zero diagonal. Unless its format says that it has
/// distances, all else in it must be above zero, which it is not in an adjacency matrix.
fn is_distances(array: &Array<'_>, raster: &Raster) -> Result<bool> {
    let [size, columns] = raster.dims;
    if size != columns || size < 2 || raster.part.is_some() {
        return Ok(false);
    }
    if !array.is_symmetric() {
        let value = |row: usize, column: usize| raster.values[row * raster.width + column];
        for row in 0..raster.height {
            for column in 0..row {
                let mirrored = value(column, row);
                let is_fitting =
                    mirrored > 0.0 && (value(row, column) / mirrored - 1.0).abs() < 1e-9;
                if !is_fitting {
                    return Ok(false);
                }
            }
        }
    }
    // A few cells tell a zero diagonal, without a second pass over the square.
    let diagonal = Run {
        first: 0,
        step: size.cast_signed() + 1,
        len: size.min(16),
    };
    Ok(array.gather(&[diagonal])?.iter().all(|&byte| byte == 0))
}

fn leave_out_diagonal(raster: &mut Raster, counts: &[u64]) {
    let [rows, _] = raster.bins();
    for bin in 0..raster.height {
        let cell = bin * raster.width + bin;
        let count = counts[cell] as f64;
        raster.values[cell] *= count / (count - rows.size(bin));
    }
}

/// Labels name an array's first dimension, which may be the rows or the planes.
fn add_labels(array: &Array<'_>, extras: &Extras<'_>, raster: &mut Raster) {
    let labels = &extras.row_labels;
    let (index, planes) = raster.plane.unwrap_or((0, 1));
    let starts_with_rows = array.shape.len() == 2 || array.order == Order::ColumnMajor;
    if starts_with_rows && labels.len() as u64 == raster.dims[0] {
        if labels.len() == raster.height {
            raster.row_labels = labels.to_vec();
        }
    } else if labels.len() as u64 == planes {
        raster.plane_label = Some(labels[index as usize].to_owned());
    }
    let names = &extras.column_names;
    if names.len() as u64 == raster.dims[1] && names.len() == raster.width {
        raster.column_labels = names.to_vec();
    }
}
