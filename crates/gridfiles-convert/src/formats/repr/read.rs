//! Reading. A sparse file's keys are checked one matrix at a time, as it is read.

use std::io::Write;
use std::ops::Range;
use std::sync::Arc;

use gridfiles_io::ByteOrder;
use mmg_formats::repr::{Matrix, Writer};
use mmg_formats::{Element, Repr};

use crate::formats::mmg::{dtype_of, with_element};
use crate::formats::source::{Origin, Source};
use crate::model::{
    Array, CONTINUE, Content, Context, Data, Description, Detail, Entries, Lookup, Order, Request,
    Result, Run, VisitEntries, Warning, WriteOptions, feed_from, is_increasing,
    map_in_order_within, visit_native, with_outputs,
};

/// Small matrices are read in groups of about so many entries.
const GROUP_ENTRIES: u64 = 1 << 15;
const GROUPS_AHEAD: usize = 6;
/// A matrix with more entries than this is not held whole.
const MOST_SPLIT_ENTRIES: u64 = 1 << 19;

pub(super) fn open<'a>(origin: Origin<'a>, cx: &Context) -> Result<Repr<'a>> {
    let bytes = origin.bytes;
    if let Some(snapshot) = origin.snapshot {
        return Ok(Repr::of_snapshot(snapshot, bytes, cx.limits())?);
    }
    match Repr::parse_with(bytes, cx.limits()) {
        Err(mmg_formats::Error::MissingMatrices {
            whole, declared, ..
        }) if cx.options().salvage => {
            cx.warn(Warning::Salvaged {
                whole,
                declared,
                parts: "matrices",
            });
            Ok(Repr::salvage(bytes)?.with_limits(cx.limits()))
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
            let entry_count = self.matrices().map(|matrix| matrix.stored_len()).sum();
            let repr = Arc::new(*self);
            let lookup = Arc::clone(&repr);
            let mut sparse = Array::from_entries(
                dtype,
                shape,
                move |range, visit| with_element!(dtype, T => read_entries::<T>(&repr, range, &cx, visit)),
            );
            sparse.entry_count = Some(entry_count);
            // A lookup has positions of 64 bits.
            if sparse.len() < u64::MAX {
                sparse.with_lookup(lookup)
            } else {
                sparse
            }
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
    visit: VisitEntries<'_>,
) -> Result {
    let [count, rows, columns] = repr.dims().map(u128::from);
    let cells = rows * columns;
    if cells == 0 {
        return Ok(());
    }
    let matrices = (range.start / cells) as u64..range.end.div_ceil(cells).min(count) as u64;
    let split = |group: Range<u64>| (group.clone(), split_group(repr, group));
    let _ = map_in_order_within(
        GROUPS_AHEAD,
        cx.limits(),
        feed_from(groups(repr, matrices)),
        split,
        |(group, entries)| {
            match entries {
                Some(mut entries) => visit(&mut entries)?,
                None => {
                    for index in group {
                        read_matrix::<T>(
                            &repr.matrix(index)?,
                            u128::from(index) * cells,
                            cx,
                            visit,
                        )?;
                    }
                }
            }
            Ok(CONTINUE)
        },
    )?;
    Ok(())
}

/// Divides `matrices` into groups that have a handy number of entries, or else one matrix.
fn groups(repr: &Repr<'_>, mut matrices: Range<u64>) -> impl Iterator<Item = Range<u64>> {
    let len_of = |index| repr.matrix(index).map_or(0, |matrix| matrix.stored_len());
    std::iter::from_fn(move || {
        let first = matrices.next()?;
        let mut len = len_of(first);
        while !matrices.is_empty() && len + len_of(matrices.start) < GROUP_ENTRIES {
            // An empty matrix takes some time too.
            len += len_of(matrices.start).max(1);
            matrices.start += 1;
        }
        Some(first..matrices.start)
    })
}

/// The entries of some matrices, in the usual case that their keys are narrow, in order and in range.
fn split_group(repr: &Repr<'_>, group: Range<u64>) -> Option<Entries> {
    let [_, rows, columns] = repr.dims();
    let cells = u128::from(rows) * u128::from(columns);
    let matrices: Vec<Matrix<'_>> = group
        .clone()
        .map(|index| repr.matrix(index).ok())
        .collect::<Option<_>>()?;
    let len: u64 = matrices.iter().map(Matrix::stored_len).sum();
    if len > MOST_SPLIT_ENTRIES {
        return None;
    }
    let mut entries = Entries::default();
    entries.offsets.reserve(len as usize);
    entries
        .values
        .reserve((len * repr.element_type().size()) as usize);
    for (index, matrix) in group.zip(matrices) {
        entries.start_span(u128::from(index) * cells);
        let first = entries.len();
        let is_narrow = matrix.split_entries(&mut entries.offsets, &mut entries.values);
        let keys = &entries.offsets[first..];
        let is_inside = keys.last().is_none_or(|&key| u128::from(key) < cells);
        if !(is_narrow && is_inside && is_increasing(keys)) {
            return None;
        }
    }
    Some(entries)
}

/// The general way to read the matrix that starts at the position `base`, which finds any fault.
fn read_matrix<T: Element>(
    matrix: &Matrix<'_>,
    base: u128,
    cx: &Context,
    visit: VisitEntries<'_>,
) -> Result {
    let [_, columns] = matrix.dims();
    let stored = matrix.entries::<T>()?;
    let mut stored = stored.map(|(row, column, value)| (row * columns + column, value));
    let mut entries = Entries::default();
    let mut add = |(key, value): (u64, T)| {
        visit_native(&mut [value], &mut |bytes| {
            entries.push(base + u128::from(key), bytes);
            Ok(())
        })?;
        entries.flush_if_full(visit)
    };
    if stored.clone().is_sorted_by_key(|(key, _)| key) {
        stored.try_for_each(&mut add)?;
    } else {
        let bytes = matrix.stored_len() * size_of::<(u64, T)>() as u64;
        cx.meter("sorting the entries of one matrix").add(bytes)?;
        let mut sorted = Vec::from_iter(stored);
        sorted.sort_unstable_by_key(|&(key, _)| key);
        sorted.into_iter().try_for_each(&mut add)?;
    }
    entries.flush(visit)
}

impl Lookup for Repr<'_> {
    fn gather(&self, runs: &[Run], out: &mut [u8]) -> Result {
        with_element!(dtype_of(self.element_type()), T => gather::<T>(self, runs, out))
    }
}

/// Runs come matrix by matrix, so each matrix is read about once.
fn gather<T: Element>(repr: &Repr<'_>, runs: &[Run], out: &mut [u8]) -> Result {
    let [_, rows, columns] = repr.dims();
    let cells = rows * columns;
    let mut loaded = None;
    let mut entries: Vec<(u64, T)> = Vec::new();
    for (run, out) in with_outputs(runs, out, size_of::<T>()) {
        let mut done = 0;
        while done < run.len {
            let index = run.get(done) / cells;
            let first = run.get(done) % cells;
            if loaded.replace(index) != Some(index) {
                let stored = repr.matrix(index)?.entries::<T>()?;
                entries.clear();
                entries.extend(stored.map(|(row, column, value)| (row * columns + column, value)));
                entries.sort_unstable_by_key(|&(key, _)| key);
            }
            let len = match run.step {
                1 => (run.len - done).min(cells - first),
                _ => 1,
            };
            let later = &entries[entries.partition_point(|&(key, _)| key < first)..];
            for &(key, value) in later.iter().take_while(|(key, _)| key - first < len) {
                let offset = (done + key - first) as usize * size_of::<T>();
                visit_native(&mut [value], &mut |bytes| {
                    out[offset..][..size_of::<T>()].copy_from_slice(bytes);
                    Ok(())
                })?;
            }
            done += len;
        }
    }
    Ok(())
}
