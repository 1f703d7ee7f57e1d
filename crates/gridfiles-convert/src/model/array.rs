//! The neutral shape of an array: blocks of little-endian elements, in the source's own order.
//!
//! Any range of an array can be read as dense blocks. Two kinds of storage also stay visible, so
//! that a caller can take a shorter way: plain bytes, which can be borrowed, and the entries of a
//! sparse array, which can be passed on without the zeros between them. A source that has random
//! access also gives its array a [`Lookup`].

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use bytemuck::Pod;
use gridfiles_io::support::{saturating_product, swap_bytes};
use gridfiles_io::{ByteOrder, Values};

use super::lookup::PlainLookup;
use super::{Context, DType, Lookup, Number, Result, VisitEntries};

const BLOCK_BYTES: u64 = 1 << 20;

/// Takes a block of whole elements.
pub(crate) type Visit<'v> = &'v mut dyn FnMut(&[u8]) -> Result;

type ReadBlocks<'a> = Rc<dyn Fn(Range<u64>, Visit<'_>) -> Result + 'a>;
type ReadEntries<'a> = Rc<dyn Fn(Range<u128>, VisitEntries<'_>) -> Result + 'a>;

/// The order of an array's elements in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    /// The last index varies fastest, as in C and by default in NumPy.
    RowMajor,
    /// The first index varies fastest, as in Fortran.
    ColumnMajor,
}

#[derive(Clone)]
enum Storage<'a> {
    Bytes(Rc<Cow<'a, [u8]>>, ByteOrder),
    Blocks(ReadBlocks<'a>),
    Entries(ReadEntries<'a>),
}

#[derive(Clone)]
pub(crate) struct Array<'a> {
    pub(crate) dtype: DType,
    pub(crate) shape: Vec<u64>,
    pub(crate) order: Order,
    /// Whether the elements can take far more bytes than their file.
    pub(crate) expands: bool,
    /// Whether this is a square that is known to be the same in either order.
    pub(crate) is_symmetric: bool,
    /// Whether the first dimension counts separate matrices, even if it is 1.
    pub(crate) is_stack: bool,
    /// For a condensed vector of distances, the number of points.
    pub(crate) points: Option<u64>,
    /// For a sparse array, how many entries it has, if that is known.
    pub(crate) entry_count: Option<u64>,
    storage: Storage<'a>,
    lookup: Option<Arc<dyn Lookup + 'a>>,
}

impl<'a> Array<'a> {
    fn new(dtype: DType, shape: Vec<u64>, order: Order, storage: Storage<'a>) -> Self {
        Self {
            dtype,
            shape,
            order,
            expands: matches!(storage, Storage::Entries(_)),
            is_symmetric: false,
            is_stack: false,
            points: None,
            entry_count: None,
            storage,
            lookup: None,
        }
    }

    /// An array whose elements lie in `bytes`, side by side.
    pub(crate) fn from_bytes(
        dtype: DType,
        shape: Vec<u64>,
        order: Order,
        bytes: impl Into<Cow<'a, [u8]>>,
        byte_order: ByteOrder,
    ) -> Self {
        let storage = Storage::Bytes(Rc::new(bytes.into()), byte_order);
        Self::new(dtype, shape, order, storage)
    }

    /// `read` gives the elements in a range of the array's own order, as often as it is called.
    pub(crate) fn from_blocks(
        dtype: DType,
        shape: Vec<u64>,
        order: Order,
        read: impl Fn(Range<u64>, Visit<'_>) -> Result + 'a,
    ) -> Self {
        Self::new(dtype, shape, order, Storage::Blocks(Rc::new(read)))
    }

    /// `read` gives at least the entries in a range of positions, as often as it is called.
    pub(crate) fn from_entries(
        dtype: DType,
        shape: Vec<u64>,
        read: impl Fn(Range<u128>, VisitEntries<'_>) -> Result + 'a,
    ) -> Self {
        let storage = Storage::Entries(Rc::new(read));
        Self::new(dtype, shape, Order::RowMajor, storage)
    }

    /// The same array, but with the type and the elements of `other`.
    pub(crate) fn with_elements_of(&self, other: Self) -> Self {
        Self {
            dtype: other.dtype,
            storage: other.storage,
            lookup: other.lookup,
            ..self.clone()
        }
    }

    /// The same array, whose scattered elements `lookup` finds.
    pub(crate) fn with_lookup(self, lookup: Arc<dyn Lookup + 'a>) -> Self {
        Self {
            lookup: Some(lookup),
            ..self
        }
    }

    /// Random access to the elements, if they are plain or their source has it.
    pub(crate) fn lookup(&self) -> Option<Arc<dyn Lookup + '_>> {
        match self.as_bytes() {
            Some((bytes, byte_order)) => Some(Arc::new(PlainLookup {
                dtype: self.dtype,
                bytes: bytes.into(),
                byte_order,
            })),
            None => self.lookup.clone(),
        }
    }

    /// Like [`lookup`](Self::lookup), but the result does not borrow the array.
    pub(crate) fn into_lookup(self) -> Option<Arc<dyn Lookup + 'a>> {
        let dtype = self.dtype;
        match self.into_bytes() {
            Ok((bytes, byte_order)) => Some(Arc::new(PlainLookup {
                dtype,
                bytes,
                byte_order,
            })),
            Err(array) => array.lookup,
        }
    }

    /// The number of elements, or `u64::MAX` if there are more.
    pub(crate) fn len(&self) -> u64 {
        saturating_product(&self.shape)
    }

    pub(crate) fn is_square(&self) -> bool {
        matches!(self.shape[..], [rows, columns] if rows == columns)
    }

    pub(crate) fn is_sparse(&self) -> bool {
        matches!(self.storage, Storage::Entries(_))
    }

    /// Whether at most one dimension is longer than 1.
    pub(crate) fn is_line(&self) -> bool {
        self.shape.iter().filter(|&&dim| dim > 1).count() < 2
    }

    pub(crate) fn is_in(&self, order: Order) -> bool {
        self.order == order || self.is_symmetric || self.is_line() || self.len() == 0
    }

    /// Drops dimensions of 1, the first ones first, until `rank` are left or none is 1.
    pub(crate) fn squeezed(mut self, rank: usize) -> Self {
        let mut surplus = self.shape.len().saturating_sub(rank);
        self.shape.retain(|&dim| {
            let is_dropped = dim == 1 && surplus > 0;
            surplus -= usize::from(is_dropped);
            !is_dropped
        });
        self
    }

    /// The index of the element at `position` in the array's own order.
    pub(crate) fn index_of(&self, mut position: u128) -> Vec<u64> {
        let mut index = self.shape.clone();
        let mut fastest_first: Vec<&mut u64> = index.iter_mut().collect();
        if self.order == Order::RowMajor {
            fastest_first.reverse();
        }
        for slot in fastest_first {
            let dim = u128::from(*slot);
            *slot = (position % dim) as u64;
            position /= dim;
        }
        index
    }

    /// Fails if the array may not be made dense.
    pub(crate) fn check_expansion(&self, cx: &Context) -> Result {
        if self.expands {
            cx.check_expansion("the dense array", self.len(), self.dtype.size())?;
        }
        Ok(())
    }

    /// The plain bytes that the array is made of, if it is.
    pub(crate) fn as_bytes(&self) -> Option<(&[u8], ByteOrder)> {
        match &self.storage {
            Storage::Bytes(bytes, byte_order) => Some((bytes, *byte_order)),
            _ => None,
        }
    }

    /// The plain bytes that the array is made of, or else the array back.
    pub(crate) fn into_bytes(self) -> Result<(Cow<'a, [u8]>, ByteOrder), Self> {
        match self.storage {
            Storage::Bytes(bytes, byte_order) => Ok((Rc::unwrap_or_clone(bytes), byte_order)),
            _ => Err(self),
        }
    }

    /// Reads a range of the elements, in the array's own order.
    pub(crate) fn read(&self, range: Range<u64>, visit: Visit<'_>) -> Result {
        if range.is_empty() {
            return Ok(());
        }
        match &self.storage {
            Storage::Bytes(bytes, byte_order) => self.read_bytes(bytes, *byte_order, range, visit),
            Storage::Blocks(read) => read(range, visit),
            Storage::Entries(read) => self.fill_in_zeros(read, range, visit),
        }
    }

    /// Reads the stored entries of a sparse array: at least those in `range`. A dense array has none.
    pub(crate) fn read_entries(&self, range: Range<u128>, visit: VisitEntries<'_>) -> Result {
        match &self.storage {
            Storage::Entries(read) => read(range, visit),
            Storage::Bytes(..) | Storage::Blocks(_) => Ok(()),
        }
    }

    fn read_bytes(
        &self,
        bytes: &[u8],
        byte_order: ByteOrder,
        range: Range<u64>,
        visit: Visit<'_>,
    ) -> Result {
        let size = self.dtype.size();
        let unit = match byte_order {
            ByteOrder::Little => 1,
            ByteOrder::Big => self.dtype.swap_unit(),
        };
        let mut changed = Vec::new();
        for part in blocks(range, size) {
            let block = &bytes[(part.start * size) as usize..(part.end * size) as usize];
            if self.dtype == DType::Bool {
                changed.clear();
                changed.extend(block.iter().map(|&byte| byte.min(1)));
                visit(&changed)?;
            } else if unit > 1 {
                block.clone_into(&mut changed);
                swap_bytes(&mut changed, unit);
                visit(&changed)?;
            } else {
                visit(block)?;
            }
        }
        Ok(())
    }

    fn fill_in_zeros(&self, read: &ReadEntries<'_>, range: Range<u64>, visit: Visit<'_>) -> Result {
        let size = self.dtype.size() as usize;
        let wanted = u128::from(range.start)..u128::from(range.end);
        let mut parts = blocks(range, size as u64).peekable();
        let first_len = parts.peek().map_or(0, |part| part.end - part.start);
        let mut block = vec![0; first_len as usize * size];
        let mut hand_on = |part: Range<u64>, block: &mut [u8]| {
            visit(&block[..(part.end - part.start) as usize * size])?;
            block.fill(0);
            Result::<()>::Ok(())
        };
        read(wanted.clone(), &mut |entries| {
            for (position, value) in entries.iter(size) {
                if !wanted.contains(&position) {
                    continue;
                }
                let position = position as u64;
                while let Some(part) = parts.next_if(|part| part.end <= position) {
                    hand_on(part, &mut block)?;
                }
                let start = parts.peek().map_or(0, |part| part.start);
                block[(position - start) as usize * size..][..size].copy_from_slice(value);
            }
            Ok(())
        })?;
        parts.try_for_each(|part| hand_on(part, &mut block))
    }
}

/// Divides `range` into blocks of elements of `size` bytes.
pub(crate) fn blocks(range: Range<u64>, size: u64) -> impl Iterator<Item = Range<u64>> {
    let step = (BLOCK_BYTES / size).max(1);
    let end = range.end;
    range
        .step_by(step as usize)
        .map(move |start| start..end.min(start.saturating_add(step)))
}

/// The part of `block`, which starts at the offset `start`, that lies in `wanted`.
pub(crate) fn overlap<'b>(block: &'b [u8], start: u64, wanted: &Range<u64>) -> &'b [u8] {
    let within = |offset: u64| offset.saturating_sub(start).min(block.len() as u64) as usize;
    &block[within(wanted.start)..within(wanted.end)]
}

/// Adapts a visitor of numbers to blocks of bytes.
pub(crate) fn as_numbers(
    dtype: DType,
    mut visit: impl FnMut(&mut [Number]) -> Result,
) -> impl FnMut(&[u8]) -> Result {
    let mut numbers = Vec::new();
    let step = Number::BLOCK * dtype.size() as usize;
    move |block| {
        for part in block.chunks(step) {
            Number::decode(dtype, part, &mut numbers);
            visit(&mut numbers)?;
        }
        Ok(())
    }
}

/// Hands on a block of native values, which it may leave swapped.
pub(crate) fn visit_native<T: Pod>(values: &mut [T], visit: Visit<'_>) -> Result {
    let bytes = bytemuck::cast_slice_mut(values);
    if ByteOrder::NATIVE == ByteOrder::Big {
        swap_bytes(bytes, size_of::<T>());
    }
    visit(bytes)
}

pub(crate) fn to_native<T: Pod>(block: &[u8]) -> Cow<'_, [T]> {
    Values::new(block, ByteOrder::Little).to_cow()
}
