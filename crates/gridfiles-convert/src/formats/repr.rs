//! mm-repr: a stack of matrices of one shape, dense or sparse.

use std::io::Write;
use std::ops::Range;

use gridfiles_detect::Setting;
use gridfiles_io::ByteOrder;
use gridfiles_io::support::zeroed_vec;
use mmg_formats::repr::{Header, Writer};
use mmg_formats::{Element, Repr};

use super::mmg::{dtype_of, with_element};
use super::module::{Arrays, Module, Rank};
use super::sink::{PlainLayout, Sink};
use super::source::Source;
use crate::model::{
    Array, Content, Context, Data, Description, Detail, Entries, Error, Family, Order, Request,
    Result, Warning, WriteOptions, advice, describe_shape, to_native, visit_native,
};
use crate::transform::{for_each_entry, read_in_order};

pub(super) const MODULE: Module = Module {
    open: Some(|origin, cx| Ok(Box::new(open(origin.bytes, cx)?))),
    read_settings: &[Setting::Salvage],
    write_settings: &[Setting::Sparse, Setting::MatrixPerRow],
    types: &[Family::Unsigned, Family::Float],
    arrays: Some((Arrays::unlabelled(Rank::AtMost(3)), write)),
    plain_layout,
    ..Module::DEFAULT
};

/// What a matrix takes in a sparse file's size table.
const SIZE_BYTES: u64 = 8;

fn open<'a>(bytes: &'a [u8], cx: &Context) -> Result<Repr<'a>> {
    match Repr::parse_with(bytes, cx.limits()) {
        Err(mmg_formats::Error::MissingMatrices {
            whole, declared, ..
        }) if cx.options().salvage => {
            cx.warn_of_salvage(whole, declared, "matrices");
            Ok(Repr::salvage_with(bytes, cx.limits())?)
        }
        parsed => Ok(parsed?),
    }
}

impl<'a> Source<'a> for Repr<'a> {
    fn describe(&self, _: &Context) -> Result<Description> {
        let mut description = Description::of_array(dtype_of(self.element_type()), &self.dims());
        let key_type = self.header().key_type();
        description.add("sparse", Detail::Flag(key_type.is_some()));
        if let Some(key_type) = key_type {
            let entries = self.matrices().map(|matrix| matrix.stored_len()).sum();
            description.add_text("key_type", key_type);
            description.add("entries", Detail::Count(entries));
        }
        Ok(description)
    }

    fn validate(&self, _: &Context) -> Result {
        Ok(Repr::validate(self)?)
    }

    fn data(self: Box<Self>, _: &Request, cx: &Context) -> Result<Data<'a>> {
        let dtype = dtype_of(self.element_type());
        let shape = self.dims().to_vec();
        let mut array = if self.header().key_type().is_none() {
            let bytes = with_element!(dtype, T => self.values::<T>()?.as_bytes());
            Array::from_bytes(dtype, shape, Order::RowMajor, bytes, ByteOrder::Little)
        } else {
            if shape.contains(&0) {
                // Without cells there will be no reading, to find an entry that should not be there.
                Repr::validate(&self)?;
            }
            let cx = cx.clone();
            Array::from_entries(
                dtype,
                shape,
                move |range, visit| with_element!(dtype, T => read_entries::<T>(&self, range, &cx, visit)),
            )
        };
        array.is_stack = true;
        Ok(Content::Array(array).into())
    }

    /// A sparse file keeps its key type, and the zeros that it stores.
    fn copy(&self, out: &mut dyn Write, options: &WriteOptions, _: &Context) -> Option<Result> {
        let stays_sparse =
            options.sparse && self.header().key_type().is_some() && !options.matrix_per_row;
        stays_sparse.then(|| copy_entries(self, out))
    }
}

fn copy_entries(repr: &Repr<'_>, out: &mut dyn Write) -> Result {
    let sizes = repr.matrices().map(|matrix| matrix.stored_len()).collect();
    let mut writer = Writer::with_sizes(out, repr.header(), sizes)?;
    for matrix in repr.matrices() {
        with_element!(dtype_of(repr.element_type()), T => {
            writer.write_entries(matrix.entries::<T>()?)?;
        });
    }
    writer.finish()?;
    Ok(())
}

fn read_entries<T: Element>(
    repr: &Repr<'_>,
    range: Range<u128>,
    cx: &Context,
    visit: &mut dyn FnMut(&mut Entries) -> Result,
) -> Result {
    let [count, rows, columns] = repr.dims().map(u128::from);
    let cells = rows * columns;
    if cells == 0 {
        return Ok(());
    }
    let mut entries = Entries::default();
    for index in range.start / cells..range.end.div_ceil(cells).min(count) {
        let position =
            |row: u64, column: u64| index * cells + u128::from(row) * columns + u128::from(column);
        let stored = repr.matrix(index as u64)?.entries::<T>()?;
        let mut stored = stored.map(|(row, column, value)| (position(row, column), value));
        let mut add = |(position, value): (u128, T)| {
            entries.positions.push(position);
            visit_native(&mut [value], &mut |bytes| {
                entries.values.extend_from_slice(bytes);
                Ok(())
            })?;
            if entries.positions.len() == Entries::BLOCK {
                entries.flush(visit)?;
            }
            Result::<()>::Ok(())
        };
        if stored.clone().is_sorted_by_key(|(position, _)| position) {
            stored.try_for_each(&mut add)?;
        } else {
            let len = repr.matrix(index as u64)?.stored_len();
            let bytes = len * size_of::<(u128, T)>() as u64;
            cx.meter("sorting the entries of one matrix").add(bytes)?;
            let mut sorted = Vec::from_iter(stored);
            sorted.sort_unstable_by_key(|&(position, _)| position);
            sorted.into_iter().try_for_each(&mut add)?;
        }
    }
    entries.flush(visit)
}

fn write(array: &Array<'_>, sink: &mut Sink<'_, '_>) -> Result {
    let dims = dims_of(array, sink.options, sink.cx)?;
    with_element!(array.dtype, T => write_as::<T>(array, dims, sink))
}

fn plain_layout(
    array: &Array<'_>,
    options: &WriteOptions,
    cx: &Context,
) -> Result<Option<PlainLayout>> {
    if options.sparse {
        return Ok(None);
    }
    let dims = dims_of(array, options, cx)?;
    let mut layout = PlainLayout::row_major();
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
            let shape = describe_shape(&array.shape);
            let cause = format!("this array's shape is {shape}");
            return Err(Error::unsuitable(
                cause,
                advice::MATRIX_PER_ROW_OF_TABLE.text(),
            ));
        }
        dims = [count * rows, 1, columns];
    } else if array.shape.len() == 2 && rows > 1 && is_number_of_kmers(columns) {
        cx.warn(Warning::Compatibility(format!(
            "the table became one matrix of {rows} x {columns}, which kameris takes for one genome; {}", advice::MATRIX_FOR_EACH_GENOME
        )));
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
    let mut writer = if sink.options.sparse {
        Writer::with_sizes(
            &mut sink.out,
            &header.sparse(),
            count_entries(array, dims, cx)?,
        )?
    } else {
        Writer::new(&mut sink.out, &header)?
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
    let mut meter = cx.meter("the entries of one matrix");
    let mut matrix: Vec<(u64, u64, T)> = Vec::new();
    for_each_entry(array, cx, |position, value| {
        while written < position / (rows * columns) {
            writer.write_entries(matrix.drain(..))?;
            written += 1;
        }
        let row = (position / columns % rows) as u64;
        let column = (position % columns) as u64;
        meter.set(size_of_val(&matrix[..]) as u64)?;
        matrix.push((row, column, to_native(value)[0]));
        Ok(())
    })?;
    for _ in written..count {
        writer.write_entries(matrix.drain(..))?;
    }
    Ok(())
}

/// How many entries each matrix has.
fn count_entries(array: &Array<'_>, dims: [u64; 3], cx: &Context) -> Result<Vec<u64>> {
    let [count, rows, columns] = dims;
    cx.check_expansion("the size table", count, SIZE_BYTES)?;
    let mut sizes = zeroed_vec::<u64>(count)?;
    if array.is_sparse() {
        let cells = u128::from(rows) * u128::from(columns);
        for_each_entry(array, cx, |position, _| {
            sizes[(position / cells) as usize] += 1;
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
    let size = array.dtype.size() as usize;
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
