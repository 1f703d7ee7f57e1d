//! The neutral shape of an array: blocks of little-endian elements, in the source's own order.
//!
//! An array is a type, a shape and a source of [`Elements`]. Plain bytes stay visible as such, so that a
//! caller can borrow them.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use bytemuck::Pod;
use gridfiles_io::support::{saturating_product, swap_bytes};
use gridfiles_io::{ByteOrder, Values};

use super::elements::{Blocks, Plain, Sparse};
use super::{Context, DType, Elements, Number, Result, Run, VisitEntries};

const BLOCK_BYTES: u64 = 1 << 20;

/// Takes a block of whole elements.
pub(crate) type Visit<'v> = &'v mut dyn FnMut(&[u8]) -> Result;

/// The order of an array's elements in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    /// The last index varies fastest, as in C and by default in NumPy.
    RowMajor,
    /// The first index varies fastest, as in Fortran.
    ColumnMajor,
}

/// What is known of an array besides its shape.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Meaning {
    Plain,
    /// A square that is the same in either order.
    Symmetric,
    /// The first dimension counts separate matrices, even if it is 1.
    Stack,
    /// A condensed vector of the distances between so many points.
    Condensed(u64),
}

#[derive(Clone)]
enum Storage<'a> {
    Plain(Arc<Plain<'a>>),
    Other(Arc<dyn Elements + 'a>),
}

#[derive(Clone)]
pub(crate) struct Array<'a> {
    pub(crate) dtype: DType,
    pub(crate) shape: Vec<u64>,
    pub(crate) order: Order,
    /// Whether the elements can take far more bytes than their file.
    pub(crate) expands: bool,
    pub(crate) meaning: Meaning,
    /// For a sparse array, how many entries it has, if that is known.
    pub(crate) entry_count: Option<u64>,
    /// For a sparse array, whether a range of its entries can be read without those before it.
    pub(crate) is_seekable: bool,
    storage: Storage<'a>,
}

impl<'a> Array<'a> {
    fn new(dtype: DType, shape: Vec<u64>, order: Order, storage: Storage<'a>) -> Self {
        Self {
            dtype,
            shape,
            order,
            expands: false,
            meaning: Meaning::Plain,
            entry_count: None,
            is_seekable: false,
            storage,
        }
    }

    pub(crate) fn is_symmetric(&self) -> bool {
        self.meaning == Meaning::Symmetric
    }

    /// The number of points, if this is a condensed vector of distances.
    pub(crate) fn points(&self) -> Option<u64> {
        match self.meaning {
            Meaning::Condensed(points) => Some(points),
            _ => None,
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
        let bytes = bytes.into();
        let storage = Storage::Plain(Arc::new(Plain {
            dtype,
            bytes,
            byte_order,
        }));
        Self::new(dtype, shape, order, storage)
    }

    pub(crate) fn from_source(
        dtype: DType,
        shape: Vec<u64>,
        order: Order,
        source: impl Elements + 'a,
    ) -> Self {
        Self::new(dtype, shape, order, Storage::Other(Arc::new(source)))
    }

    /// `read` gives the elements in a range of the array's own order, as often as it is called.
    pub(crate) fn from_blocks(
        dtype: DType,
        shape: Vec<u64>,
        order: Order,
        read: impl Fn(Range<u64>, Visit<'_>) -> Result + Send + Sync + 'a,
    ) -> Self {
        Self::from_source(dtype, shape, order, Blocks(read))
    }

    /// `read` gives at least the entries in a range of positions, as often as it is called.
    pub(crate) fn from_entries(
        dtype: DType,
        shape: Vec<u64>,
        read: impl Fn(Range<u128>, VisitEntries<'_>) -> Result + Send + Sync + 'a,
    ) -> Self {
        let size = dtype.size() as usize;
        Self {
            expands: true,
            ..Self::from_source(dtype, shape, Order::RowMajor, Sparse { read, size })
        }
    }

    /// The same array, but with the type and the elements of `other`.
    pub(crate) fn with_elements_of(&self, other: Self) -> Self {
        Self {
            dtype: other.dtype,
            storage: other.storage,

            ..self.clone()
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
        self.source().is_sparse()
    }

    /// Whether at most one dimension is longer than 1.
    pub(crate) fn is_line(&self) -> bool {
        self.shape.iter().filter(|&&dim| dim > 1).count() < 2
    }

    pub(crate) fn is_in(&self, order: Order) -> bool {
        self.order == order || self.is_symmetric() || self.is_line() || self.len() == 0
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
            Storage::Plain(plain) => Some((&plain.bytes, plain.byte_order)),
            Storage::Other(_) => None,
        }
    }

    /// The plain bytes that the array is made of, or else the array back.
    pub(crate) fn into_bytes(self) -> Result<(Cow<'a, [u8]>, ByteOrder), Self> {
        match self.storage {
            Storage::Plain(plain) => {
                let plain = Arc::unwrap_or_clone(plain);
                Ok((plain.bytes, plain.byte_order))
            }
            Storage::Other(_) => Err(self),
        }
    }

    /// Reads a range of the elements, in the array's own order.
    pub(crate) fn read(&self, range: Range<u64>, visit: Visit<'_>) -> Result {
        if range.is_empty() {
            return Ok(());
        }
        self.source().read(range, visit)
    }

    /// The elements of `runs`, end to end. Of a plain array, only their own bytes are touched.
    pub(crate) fn gather(&self, runs: &[Run]) -> Result<Vec<u8>> {
        let len: u64 = runs.iter().map(|run| run.len).sum();
        let mut elements = vec![0; (len * self.dtype.size()) as usize];
        self.gather_into(runs, &mut elements)?;
        Ok(elements)
    }

    /// Like [`gather`](Self::gather), into `zeros`.
    pub(crate) fn gather_into(&self, runs: &[Run], zeros: &mut [u8]) -> Result {
        self.source()
            .gather(runs, self.dtype.size() as usize, zeros)
    }

    /// Reads the stored entries of a sparse array: at least those in `range`. A dense array has none.
    pub(crate) fn read_entries(&self, range: Range<u128>, visit: VisitEntries<'_>) -> Result {
        self.source().read_entries(range, visit)
    }

    fn source(&self) -> &(dyn Elements + 'a) {
        match &self.storage {
            Storage::Plain(plain) => &**plain,
            Storage::Other(source) => &**source,
        }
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
