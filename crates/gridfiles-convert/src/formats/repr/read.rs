//! Reading. A sparse file's keys are checked one matrix at a time, as it is read.

use std::io::Write;
use std::ops::Range;
use std::sync::Arc;

use gridfiles_io::ByteOrder;
use mmg_formats::repr::{Matrix, Writer};
use mmg_formats::{Element, Repr};

use crate::formats::mmg::{dtype_of, with_element};
use crate::formats::source::Source;
use crate::model::{
    Array, Content, Context, Data, Description, Detail, Entries, Lookup, Order, Request, Result,
    Run, VisitEntries, WriteOptions, is_increasing, visit_native, with_outputs,
};

/// So many of a matrix's entries are held at once.
const PART_ENTRIES: usize = 1 << 18;

pub(super) fn open<'a>(bytes: &'a [u8], cx: &Context) -> Result<Repr<'a>> {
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
    let mut entries = Entries::default();
    for index in range.start / cells..range.end.div_ceil(cells).min(count) {
        if add_in_order(
            &repr.matrix(index as u64)?,
            index * cells,
            &mut entries,
            visit,
        )? {
            continue;
        }
        let position =
            |row: u64, column: u64| index * cells + u128::from(row) * columns + u128::from(column);
        let stored = repr.matrix(index as u64)?.entries::<T>()?;
        let mut stored = stored.map(|(row, column, value)| (position(row, column), value));
        let mut add = |(position, value): (u128, T)| {
            entries.push_position(position);
            visit_native(&mut [value], &mut |bytes| {
                entries.values.extend_from_slice(bytes);
                Ok(())
            })?;
            entries.flush_if_full(visit)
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

/// Adds the matrix that starts at the position `base`, if its keys are narrow, in order and in range.
/// Otherwise it returns false and has added nothing, and the general way finds any fault.
fn add_in_order(
    matrix: &Matrix<'_>,
    base: u128,
    entries: &mut Entries,
    visit: VisitEntries<'_>,
) -> Result<bool> {
    let [rows, columns] = matrix.dims();
    let len = matrix.stored_len() as usize;
    let parts = (0..len)
        .step_by(PART_ENTRIES)
        .map(|start| start..len.min(start + PART_ENTRIES));
    let lens_before = [entries.offsets.len(), entries.values.len()];
    let take_back = |entries: &mut Entries| {
        entries.offsets.truncate(lens_before[0]);
        entries.values.truncate(lens_before[1]);
    };
    entries.start_span(base);
    let mut last_key = None;
    for part in parts.clone() {
        take_back(entries);
        let is_narrow = matrix.split_entries(part, &mut entries.offsets, &mut entries.values);
        let keys = &entries.offsets[lens_before[0]..];
        let follows = last_key < keys.first().copied();
        last_key = keys.last().copied();
        let is_inside = last_key.is_some_and(|key| u64::from(key) < rows * columns);
        if !(is_narrow && follows && is_inside && is_increasing(keys)) {
            take_back(entries);
            return Ok(false);
        }
    }
    // Most matrices are one part, which is there now.
    if parts.len() > 1 {
        take_back(entries);
        for part in parts {
            entries.start_span(base);
            matrix.split_entries(part, &mut entries.offsets, &mut entries.values);
            entries.flush(visit)?;
        }
    }
    entries.flush_if_full(visit)?;
    Ok(true)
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
