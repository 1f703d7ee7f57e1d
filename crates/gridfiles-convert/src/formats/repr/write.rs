//! Writing a whole array.

use std::io::{BufWriter, Write};

use gridfiles_io::support::zeroed_vec;
use mmg_formats::Element;
use mmg_formats::repr::{Header, Writer};

use crate::formats::mmg::with_element;
use crate::formats::plain::PlainLayout;
use crate::formats::sink::Sink;
use crate::model::{Array, Context, Order, Result, Unsuitable, Warning, WriteOptions, to_native};
use crate::transform::{count_nonzero, for_each_row_part, read_in_order};

/// What a matrix takes in a sparse file's size table.
const SIZE_BYTES: u64 = 8;
/// The system takes a few large writes more quickly than one for each matrix.
const WRITTEN_BYTES: usize = 1 << 20;

pub(super) fn write(array: &Array<'_>, sink: &mut Sink<'_, '_>) -> Result {
    let dims = dims_of(array, sink.options, sink.cx)?;
    with_element!(array.dtype, T => write_as::<T>(array, dims, sink))
}

pub(super) fn plain_layout(
    array: &Array<'_>,
    options: &WriteOptions,
    cx: &Context,
) -> Result<Option<PlainLayout>> {
    if options.sparse {
        return Ok(None);
    }
    let dims = dims_of(array, options, cx)?;
    let mut layout = PlainLayout::new(Order::RowMajor);
    with_element!(array.dtype, T => Header::of::<T>(dims)).write(&mut layout.header)?;
    Ok(Some(layout))
}

/// An array of fewer than three dimensions gains leading 1s.
fn dims_of(array: &Array<'_>, options: &WriteOptions, cx: &Context) -> Result<[u64; 3]> {
    let mut dims = [1; 3];
    dims[3 - array.shape.len()..].copy_from_slice(&array.shape);
    let [count, rows, columns] = dims;
    if options.matrix_per_row {
        if count != 1 && rows != 1 {
            return Err(Unsuitable::NotRows {
                shape: array.shape.clone(),
            }
            .into());
        }
        dims = [count * rows, 1, columns];
    } else if array.shape.len() == 2 && rows > 1 && is_number_of_kmers(columns) {
        cx.warn(Warning::OneGenome { rows, columns });
    }
    Ok(dims)
}

/// Whether `count` is 4^k, for a k from 1.
fn is_number_of_kmers(count: u64) -> bool {
    count > 1 && count.is_power_of_two() && count.ilog2().is_multiple_of(2)
}

fn write_as<T: Element>(array: &Array<'_>, dims: [u64; 3], sink: &mut Sink<'_, '_>) -> Result {
    let cx = sink.cx;
    let header = Header::of::<T>(dims);
    let out = BufWriter::with_capacity(WRITTEN_BYTES, &mut sink.out);
    let mut writer = if sink.options.sparse {
        Writer::with_sizes(out, &header.sparse(), count_entries(array, dims, cx)?)?
    } else {
        Writer::new(out, &header)?
    };
    if sink.options.sparse && array.is_sparse() && array.len() > 0 {
        write_entries::<T>(array, &mut writer, cx)?;
    } else {
        read_in_order(array, Order::RowMajor, cx, &mut |block| {
            Ok(writer.write::<T>(&to_native(block))?)
        })?;
    }
    writer.finish()?;
    Ok(())
}

fn write_entries<T: Element>(
    array: &Array<'_>,
    writer: &mut Writer<impl Write>,
    cx: &Context,
) -> Result {
    let [count, rows, columns] = writer.header().dims().map(u128::from);
    let mut written = 0;
    for_each_row_part(array, rows * columns, cx, |part| {
        for _ in written..part.row {
            writer.end_entries()?;
        }
        written = part.row;
        Ok(writer.write_in_order::<T>(part.base, part.offsets, &to_native(part.values))?)
    })?;
    for _ in u128::from(written)..count {
        writer.end_entries()?;
    }
    Ok(())
}

/// How many entries each matrix has.
fn count_entries(array: &Array<'_>, dims: [u64; 3], cx: &Context) -> Result<Vec<u64>> {
    let [count, rows, columns] = dims;
    cx.check_expansion("the size table", count, SIZE_BYTES)?;
    let mut sizes = zeroed_vec::<u64>(count)?;
    let size = array.dtype.size() as usize;
    if array.is_sparse() {
        let cells = u128::from(rows) * u128::from(columns);
        for_each_row_part(array, cells, cx, |part| {
            sizes[part.row as usize] += count_nonzero(part.values, size) as u64;
            Ok(())
        })?;
        return Ok(sizes);
    }
    // Counting in the array's own order spares a transposition. So many elements in a row then
    // belong to one matrix.
    let run = if array.is_in(Order::RowMajor) {
        rows.saturating_mul(columns)
    } else {
        1
    };
    let mut matrix = 0;
    let mut left = run;
    read_in_order(array, array.order, cx, &mut |block| {
        for element in block.chunks_exact(size) {
            sizes[matrix] += u64::from(element.iter().any(|&byte| byte != 0));
            left -= 1;
            if left == 0 {
                matrix = (matrix + 1) % sizes.len();
                left = run;
            }
        }
        Ok(())
    })?;
    Ok(sizes)
}
