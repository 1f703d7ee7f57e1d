//! An array in memory, or borrowed from a file.

use std::borrow::Cow;
use std::fmt;
use std::path::Path;
use std::sync::OnceLock;

use bytemuck::checked;
use gridfiles_io::ByteOrder;
use gridfiles_io::support::{saturating_product, swap_bytes, zeroed_vec};

use super::convert_data;
use super::output::trusting_context;
use crate::formats::{Arrays, Rank};
use crate::model::{
    self, Content, Context, DType, Data, Element, Extras, Losses, Order, ReadOptions, Result,
    Texts, Unsuitable, Usage, Vertices, Warning, WriteOptions,
};
use crate::plan::Planner;
use crate::transform::{bytes_in_order, cast_array, read_in_order};

const HOLDS: Arrays = Arrays {
    rank: Rank::Any,
    has_labels: true,
};

/// A dense array of any type, which may borrow its elements.
///
/// It is indexed like the `.npy` file that a conversion would write, and keeps its file's
/// [order](Self::order) of elements, so that none has to move. It also keeps the file's labels and
/// metadata, so [saving](Self::save) it loses nothing.
#[derive(Clone)]
pub struct Array<'a> {
    dtype: DType,
    shape: Vec<u64>,
    order: Order,
    bytes: Cow<'a, [u8]>,
    byte_order: ByteOrder,
    /// The labels and the metadata.
    extras: Box<Extras<'a>>,
    /// Copies of the labels, once somebody has asked for them.
    row_labels: OnceLock<Vec<String>>,
    column_names: OnceLock<Vec<String>>,
    warnings: Vec<Warning>,
}

impl<'a> Array<'a> {
    /// Borrows `values`, in row-major order. Fails unless they are as many as `shape` has.
    pub fn new<T: Element>(values: &'a [T], shape: &[u64]) -> Result<Self> {
        let bytes: &[u8] = bytemuck::cast_slice(values);
        Self::from_bytes(bytes, T::DTYPE, shape)
    }

    /// Like [`new`](Self::new), for elements of `dtype` in this machine's byte order, which may be
    /// borrowed or owned.
    pub fn from_bytes(
        bytes: impl Into<Cow<'a, [u8]>>,
        dtype: DType,
        shape: &[u64],
    ) -> Result<Self> {
        let bytes = bytes.into();
        let needed = saturating_product(shape);
        if needed.saturating_mul(dtype.size()) != bytes.len() as u64 {
            let shape = shape.to_vec();
            let found = bytes.len() as f64 / dtype.size() as f64;
            return Err(Usage::ValueCount {
                shape,
                needed,
                found,
            }
            .into());
        }
        Ok(Self {
            dtype,
            shape: shape.to_vec(),
            order: Order::RowMajor,
            bytes,
            byte_order: ByteOrder::NATIVE,
            extras: Box::default(),
            row_labels: OnceLock::new(),
            column_names: OnceLock::new(),
            warnings: Vec::new(),
        })
    }

    /// Says that the values that were given are in `order`. It moves none of them.
    #[must_use]
    pub fn with_order(self, order: Order) -> Self {
        Self { order, ..self }
    }

    /// Says that the bytes that were given are in `byte_order`. It changes none of them.
    #[must_use]
    pub fn with_byte_order(self, byte_order: ByteOrder) -> Self {
        Self { byte_order, ..self }
    }

    /// Gives each index of the first dimension a label, under a `heading` that may be empty. Fails unless
    /// there is one for each.
    pub fn with_row_labels(mut self, labels: Texts, heading: &str) -> Result<Self> {
        self.require_labels(&labels, self.shape.first())?;
        self.extras.row_labels = labels;
        self.extras.label_headings = heading.split('\t').collect();
        self.row_labels = OnceLock::new();
        Ok(self)
    }

    /// Gives each index of the last dimension a name. Fails unless there is one for each.
    pub fn with_column_names(mut self, names: &Texts) -> Result<Self> {
        self.require_labels(names, self.shape.last())?;
        self.extras.column_names = names.clone();
        self.column_names = OnceLock::new();
        Ok(self)
    }

    /// Takes the labels and the metadata of the file that the values came from, but not a table's layout.
    pub(super) fn with_extras(mut self, extras: Extras<'a>) -> Self {
        *self.extras = extras;
        self.extras.table = None;
        self.extras.unfold_labels();
        self
    }

    pub(super) fn require_labels(&self, labels: &Texts, dim: Option<&u64>) -> Result {
        if dim == Some(&(labels.len() as u64)) {
            return Ok(());
        }
        Err(Unsuitable::ArrayLabels {
            count: labels.len(),
            shape: self.shape.clone(),
        }
        .into())
    }

    pub(super) fn load(data: Data<'a>, cx: &Context) -> Result<Self> {
        let (array, extras) = array_for_memory(data, cx)?;
        Self::of_planned(array, extras, cx)
    }

    pub(super) fn of_planned(
        array: model::Array<'a>,
        extras: Extras<'a>,
        cx: &Context,
    ) -> Result<Self> {
        let mut array = Self::collect(array, cx)?.with_extras(extras);
        array.warnings = cx.take_warnings();
        Ok(array)
    }

    /// Borrows or takes over the bytes of a plain array, and reads any other.
    pub(crate) fn collect(array: model::Array<'a>, cx: &Context) -> Result<Self> {
        let dtype = array.dtype;
        let shape = array.shape.clone();
        let order = array.order;
        let collected = match array.into_bytes() {
            Ok((bytes, byte_order)) => {
                Self::from_bytes(bytes, dtype, &shape)?.with_byte_order(byte_order)
            }
            Err(array) => {
                array.check_expansion(cx)?;
                let bytes = bytes_in_order(&array, order, cx)?.into_owned();
                Array::of_little_endian(dtype, &shape, bytes)
            }
        };
        Ok(collected.with_order(order))
    }

    /// The type of the elements.
    pub fn dtype(&self) -> DType {
        self.dtype
    }

    /// The dimensions.
    pub fn shape(&self) -> &[u64] {
        &self.shape
    }

    /// The order of the elements in [`as_slice`](Self::as_slice) and [`as_bytes`](Self::as_bytes).
    pub fn order(&self) -> Order {
        self.order
    }

    /// The byte order of [`as_bytes`](Self::as_bytes).
    pub fn byte_order(&self) -> ByteOrder {
        self.byte_order
    }

    /// The elements as they are stored.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The elements as they are stored: borrowed if they are the file's, and otherwise handed over.
    pub fn into_bytes(self) -> Cow<'a, [u8]> {
        self.bytes
    }

    /// The same array, with a copy of its elements if it borrowed them.
    pub fn into_owned(self) -> Array<'static> {
        Array {
            bytes: Cow::Owned(self.bytes.into_owned()),
            extras: Box::new(self.extras.into_owned()),
            ..self
        }
    }

    /// The names of a table's columns, or of a graph's vertices. May be empty.
    pub fn column_names(&self) -> &[String] {
        self.column_names
            .get_or_init(|| self.extras.column_names.to_vec())
    }

    /// The labels of a table's rows, or the names of a graph's vertices. May be empty.
    pub fn row_labels(&self) -> &[String] {
        self.row_labels
            .get_or_init(|| self.extras.row_labels.to_vec())
    }

    /// What is odd about the file that this came from.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Borrows the elements in their own [order](Self::order), if they are `T`s, aligned, and in
    /// this machine's byte order.
    pub fn as_slice<T: Element>(&self) -> Option<&[T]> {
        let is_native = self.byte_order == ByteOrder::NATIVE || size_of::<T>() == 1;
        match self.as_bytes() {
            _ if T::DTYPE != self.dtype => None,
            [] => Some(&[]),
            bytes => checked::try_cast_slice(bytes).ok().filter(|_| is_native),
        }
    }

    /// Copies the elements in row-major order. `T` may be any type that holds every one of them
    /// exactly; the error names the first that it does not.
    pub fn to_vec<T: Element>(&self) -> Result<Vec<T>> {
        self.to_vec_in(Order::RowMajor)
    }

    fn to_vec_in<T: Element>(&self, order: Order) -> Result<Vec<T>> {
        let cx = trusting_context(Losses::Reading);
        let array = cast_array(self.to_model(), T::DTYPE, &cx)?;
        let mut values: Vec<T> = zeroed_vec(array.len())?;
        let mut slots = values.iter_mut();
        let mut native = Vec::new();
        read_in_order(&array, order, &cx, &mut |little_endian| {
            let mut block = little_endian;
            if ByteOrder::NATIVE == ByteOrder::Big {
                little_endian.clone_into(&mut native);
                swap_bytes(&mut native, T::DTYPE.swap_unit());
                block = &native;
            }
            for (element, slot) in block.chunks_exact(size_of::<T>()).zip(&mut slots) {
                *slot = checked::pod_read_unaligned(element);
            }
            Ok(())
        })?;
        Ok(values)
    }

    /// The array as `ndarray`'s: a view where [`as_slice`](Self::as_slice) allows, and otherwise a
    /// copy, in any type that [`to_vec`](Self::to_vec) allows. Needs the feature `ndarray`.
    #[cfg(feature = "ndarray")]
    pub fn to_ndarray<T: Element>(&self) -> Result<ndarray::CowArray<'_, T, ndarray::IxDyn>> {
        use ndarray::ShapeBuilder;
        let dims = self
            .shape
            .iter()
            .map(|&dim| usize::try_from(dim).unwrap_or(usize::MAX));
        let shape = Vec::from_iter(dims).set_f(self.order == Order::ColumnMajor);
        let array = match self.as_slice() {
            Some(values) => ndarray::ArrayView::from_shape(shape, values).map(Into::into),
            None => {
                ndarray::Array::from_shape_vec(shape, self.to_vec_in(self.order)?).map(Into::into)
            }
        };
        array.map_err(|_| {
            model::Unsuitable::TooLarge {
                shape: self.shape.clone(),
            }
            .into()
        })
    }

    /// Borrows an `ndarray` array if it is contiguous, and otherwise copies it. Needs the feature
    /// `ndarray`.
    #[cfg(feature = "ndarray")]
    pub fn from_ndarray<T: Element, D: ndarray::Dimension>(
        array: &'a ndarray::ArrayRef<T, D>,
    ) -> Self {
        let shape: Vec<u64> = array.shape().iter().map(|&dim| dim as u64).collect();
        let (bytes, order): (Cow<'a, [u8]>, _) = match (array.as_slice(), array.t().to_slice()) {
            (Some(values), _) => (bytemuck::cast_slice(values).into(), Order::RowMajor),
            (None, Some(values)) => (bytemuck::cast_slice(values).into(), Order::ColumnMajor),
            (None, None) => {
                let bytes = array.iter().flat_map(bytemuck::bytes_of).copied();
                (Vec::from_iter(bytes).into(), Order::RowMajor)
            }
        };
        let array = Self::from_bytes(bytes, T::DTYPE, &shape).expect("an array fills its shape");
        array.with_order(order)
    }

    /// Saves the array in the format that the extension of `path`, or [`WriteOptions::format`],
    /// names. An old file stays whole until the new one is.
    pub fn save(&self, path: impl AsRef<Path>, options: &WriteOptions) -> Result<Vec<Warning>> {
        convert_data(self, path, &ReadOptions::default(), options)
    }

    pub(super) fn to_data(&self) -> Data<'_> {
        Data {
            content: Content::Array(self.to_model()),
            extras: Extras::clone(&self.extras),
        }
    }

    pub(crate) fn to_model(&self) -> model::Array<'_> {
        let shape = self.shape.clone();
        model::Array::from_bytes(
            self.dtype,
            shape,
            self.order,
            self.as_bytes(),
            self.byte_order,
        )
    }
}

/// The data as an array of the type that the options of reading ask for.
pub(crate) fn array_for_memory<'a>(
    data: Data<'a>,
    cx: &Context,
) -> Result<(model::Array<'a>, Extras<'a>)> {
    let options = WriteOptions {
        keep_ids: cx.options().keeps_ids,
        ..WriteOptions::default()
    };
    if let Content::Graph(graph) = &data.content
        && !matches!(graph.vertices, Vertices::Run { first: 0 | 1, .. })
        && graph.names.is_none()
        && (cx.options().skips_names || !data.extras.has_restored_keys)
        && !options.keep_ids
    {
        return Err(Unsuitable::IdsWithGaps.into());
    }
    let mut planner = Planner::new(data.extras, &options, cx);
    let array = planner.array(data.content, HOLDS)?;
    if planner.extras.has_big_endian_records {
        cx.warn(Warning::BigEndianRecords);
    }
    Ok((array, planner.extras))
}

impl Array<'static> {
    /// A vector of the little-endian elements in `bytes`.
    pub(crate) fn vector(dtype: DType, bytes: Vec<u8>) -> Self {
        let len = bytes.len() as u64 / dtype.size();
        Self::of_little_endian(dtype, &[len], bytes)
    }

    /// `bytes` must fill `shape`.
    pub(super) fn of_little_endian(dtype: DType, shape: &[u64], mut bytes: Vec<u8>) -> Self {
        if ByteOrder::NATIVE == ByteOrder::Big {
            swap_bytes(&mut bytes, dtype.swap_unit());
        }
        Self::from_bytes(bytes, dtype, shape).expect("the bytes fill the shape")
    }

    pub(super) fn with_warnings(self, warnings: Vec<Warning>) -> Self {
        Self { warnings, ..self }
    }
}

impl fmt::Debug for Array<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Array")
            .field("dtype", &self.dtype)
            .field("shape", &self.shape)
            .field("order", &self.order)
            .finish_non_exhaustive()
    }
}
