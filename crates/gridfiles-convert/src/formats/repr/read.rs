//! Reading. A sparse file's keys are checked one matrix at a time, as it is read.

use std::io::Write;
use std::ops::Range;
use std::sync::{Arc, Mutex};

use gridfiles_io::ByteOrder;
use gridfiles_io::support::Watch;
use mmg_formats::repr::{Matrix, Writer};
use mmg_formats::{Element, Repr};

use crate::formats::mmg::{dtype_of, with_element};
use crate::formats::source::{Origin, Source};
use crate::model::{
    Array, CONTINUE, Content, Context, Data, Description, Detail, Entries, EntrySpool, Meaning,
    Order, Request, Result, VisitEntries, Warning, WriteOptions, feed_from, is_increasing, lock,
    map_in_order_within, visit_native,
};

/// Small matrices are read in groups of about so many entries.
const GROUP_ENTRIES: u64 = 1 << 15;
const GROUPS_AHEAD: usize = 6;
/// A matrix with more entries than this is not held whole.
const MOST_SPLIT_ENTRIES: u64 = 1 << 19;

pub(super) fn open<'a>(origin: Origin<'a>, cx: &Context) -> Result<Repr<'a>> {
    let bytes = origin.bytes;
    if let Some(snapshot) = origin.watch.and_then(Watch::snapshot) {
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
            let entry_count = self.matrices().map(|matrix| matrix.stored_len()).sum();
            let file = SparseFile {
                repr: *self,
                cx: cx.clone(),
                latest: Mutex::new(None),
            };
            let mut sparse =
                Array::from_entries(dtype, shape, move |range, visit| file.read(range, visit));
            sparse.entry_count = Some(entry_count);
            sparse.is_seekable = true;
            sparse
        };
        array.meaning = Meaning::Stack;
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

/// The entries of a sparse file.
struct SparseFile<'a> {
    repr: Repr<'a>,
    cx: Context,
    /// The large matrix of which a part was read last. From the second such part on, it has a spool.
    latest: Mutex<Option<(u64, Option<Arc<EntrySpool>>)>>,
}

impl SparseFile<'_> {
    /// A matrix's keys have to be checked all together, so each is read whole.
    fn read(&self, range: Range<u128>, visit: VisitEntries<'_>) -> Result {
        match self.spool_for(&range)? {
            Some(spool) => spool.read(range, visit),
            None => self.read_matrices(range, visit),
        }
    }

    fn read_matrices(&self, range: Range<u128>, visit: VisitEntries<'_>) -> Result {
        with_element!(dtype_of(self.repr.element_type()), T => read_entries::<T>(&self.repr, range, &self.cx, visit))
    }

    /// Keeps many parts of one large matrix from each taking the time of the whole.
    fn spool_for(&self, range: &Range<u128>) -> Result<Option<Arc<EntrySpool>>> {
        let [_, rows, columns] = self.repr.dims().map(u128::from);
        let cells = (rows * columns).max(1);
        let index = (range.start / cells) as u64;
        let is_part =
            range.end - range.start < cells && range.end <= (range.start / cells + 1) * cells;
        if !is_part || self.repr.matrix(index)?.stored_len() < GROUP_ENTRIES {
            return Ok(None);
        }
        let previous = lock(&self.latest)
            .clone()
            .filter(|(latest, _)| *latest == index);
        let spool = match previous {
            None => None,
            Some((_, Some(spool))) => Some(spool),
            Some((_, None)) => {
                let dtype = dtype_of(self.repr.element_type());
                let matrix = Array::from_entries(dtype, Vec::new(), |_, visit| {
                    self.read_matrices(range.clone(), visit)
                });
                Some(Arc::new(EntrySpool::of(&matrix, &self.cx)?))
            }
        };
        *lock(&self.latest) = Some((index, spool.clone()));
        Ok(spool)
    }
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
