use std::io::Write;
use std::ops::Range;

use gridfiles_io::support::zeroed_vec;
use mmg_formats::repr::{Header, Matrix, Writer};
use mmg_formats::{Element, Repr};

use super::Source;
use super::mmg::{dtype_of, element_type_of, with_type};
use crate::convert::array::{Array, Filler, Order, Visit, describe_shape, to_native, visit_native};
use crate::convert::context::Context;
use crate::convert::data::{Content, Data};
use crate::convert::look::Description;
use crate::convert::{Contents, Detail, Error, Result, Warning};
use crate::{ByteOrder, Format};

/// What a matrix takes in a sparse file's size table.
const SIZE_BYTES: u64 = 8;

pub(super) fn open<'a>(bytes: &'a [u8], cx: &Context<'_>) -> Result<Repr<'a>> {
    match Repr::parse_with(bytes, cx.read.limits) {
        Err(mmg_formats::Error::MissingMatrices {
            whole, declared, ..
        }) if cx.read.salvage => {
            cx.warn(Warning::Reading(format!(
                "the file is cut off; salvaged {whole} of its {declared} matrices"
            )));
            Ok(Repr::salvage_with(bytes, cx.read.limits)?)
        }
        parsed => Ok(parsed?),
    }
}

impl Source for Repr<'_> {
    fn describe(&self, _: &Context<'_>) -> Result<Description> {
        let mut details = vec![("sparse", Detail::Flag(self.header().key_type().is_some()))];
        if let Some(key_type) = self.header().key_type() {
            let entries = self.matrices().map(|matrix| matrix.stored_len()).sum();
            details.extend([
                ("key_type", Detail::text(key_type)),
                ("entries", Detail::Count(entries)),
            ]);
        }
        Ok((
            Contents::Array {
                dtype: dtype_of(self.element_type()),
                shape: self.dims().to_vec(),
            },
            details,
        ))
    }

    fn validate(&self, _: &Context<'_>) -> Result {
        Ok(Repr::validate(self)?)
    }

    fn data<'s>(&'s self, _: &'s Context<'s>) -> Result<Data<'s>> {
        let (dtype, shape) = (dtype_of(self.element_type()), self.dims().to_vec());
        let array = if self.header().key_type().is_some() {
            if shape.contains(&0) {
                // Without cells there will be no reading, to find an entry that should not be there.
                Repr::validate(self)?;
            }
            let read = |range, visit: Visit<'_>| with_type!(self.element_type(), T => read_sparse::<T>(self, range, visit));
            Array::new(dtype, shape, Order::RowMajor, read).expanding()
        } else {
            let bytes = with_type!(self.element_type(), T => self.values::<T>()?.as_bytes());
            Array::stored(dtype, shape, Order::RowMajor, bytes, ByteOrder::Little)
        };
        Ok(Content::Array(array).into())
    }

    fn rewrite(&self, out: &mut dyn Write, cx: &Context<'_>) -> Option<Result> {
        let stays_sparse = cx.target == Some(Format::MmRepr)
            && cx.write.sparse
            && self.header().key_type().is_some();
        (stays_sparse && cx.write.dtype.is_none() && !cx.write.condensed).then(|| {
            let mut writer = Writer::with_sizes(
                out,
                self.header(),
                self.matrices().map(|matrix| matrix.stored_len()).collect(),
            )?;
            for matrix in self.matrices() {
                with_type!(self.element_type(), T => writer.write_entries(matrix.entries::<T>()?))?;
            }
            Ok(writer.finish().map(drop)?)
        })
    }
}

fn read_sparse<T: Element>(repr: &Repr<'_>, range: Range<u64>, visit: Visit<'_>) -> Result {
    let [_, rows, columns] = repr.dims();
    let cells = rows * columns;
    let mut filler = Filler::new(range.clone(), dtype_of(repr.element_type()), visit);
    for index in range.start / cells..range.end.div_ceil(cells) {
        for_each_sorted::<T>(&repr.matrix(index)?, |key, value| {
            visit_native(&mut [value], &mut |bytes| {
                filler.put((index * cells).saturating_add(key), bytes)
            })
        })?;
    }
    filler.finish()
}

fn for_each_sorted<T: Element>(
    matrix: &Matrix<'_>,
    mut visit: impl FnMut(u64, T) -> Result,
) -> Result {
    let mut entries = matrix
        .entries::<T>()?
        .map(|(row, column, value)| (row * matrix.dims()[1] + column, value));
    if entries.clone().is_sorted_by_key(|(key, _)| key) {
        return entries.try_for_each(|(key, value)| visit(key, value));
    }
    let mut entries: Vec<(u64, T)> = entries.collect();
    entries.sort_unstable_by_key(|&(key, _)| key);
    entries
        .into_iter()
        .try_for_each(|(key, value)| visit(key, value))
}

pub(super) fn write(array: Array<'_>, out: impl Write, cx: &Context<'_>) -> Result {
    let array = array.squeezed(3);
    let mut dims = [1; 3];
    let Some(lacking) = dims.len().checked_sub(array.shape.len()) else {
        let cause = format!(
            "mm-repr has three dims, and this array's shape is {}",
            describe_shape(&array.shape)
        );
        return Err(Error::unsuitable(cause, "ra, npy and mtrx would work"));
    };
    dims[lacking..].copy_from_slice(&array.shape);
    let header = Header::new(element_type_of(array.dtype, Format::MmRepr)?, dims);
    let mut writer = match cx.write.sparse {
        true => Writer::with_sizes(out, &header.sparse(), count_entries(&array, dims, cx)?)?,
        false => Writer::new(out, &header)?,
    };
    let element_type = writer.header().element_type();
    array.read_all(Order::RowMajor, cx, &mut |block| {
        Ok(with_type!(element_type, T => writer.write::<T>(&to_native(block)))?)
    })?;
    Ok(writer.finish().map(drop)?)
}

/// Counts in the array's own order, which spares a transposition.
fn count_entries(
    array: &Array<'_>,
    [count, rows, columns]: [u64; 3],
    cx: &Context<'_>,
) -> Result<Vec<u64>> {
    cx.check_expansion("the size table", count, SIZE_BYTES)?;
    let (mut sizes, size) = (zeroed_vec::<u64>(count)?, array.dtype.size() as usize);
    // How many elements in a row belong to one matrix.
    let run = if array.is_in(Order::RowMajor) {
        rows.saturating_mul(columns)
    } else {
        1
    };
    let (mut matrix, mut left) = (0, run);
    array.read_all(array.order, cx, &mut |block| {
        for element in block.chunks_exact(size) {
            sizes[matrix] += u64::from(element.iter().any(|&byte| byte != 0));
            (matrix, left) = if left > 1 {
                (matrix, left - 1)
            } else {
                ((matrix + 1) % sizes.len(), run)
            };
        }
        Ok(())
    })?;
    Ok(sizes)
}
