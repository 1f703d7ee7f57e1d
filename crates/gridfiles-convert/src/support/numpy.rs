//! A file's values in the types and the memory that NumPy takes.

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;

use gridfiles_io::support::swap_bytes;
use gridfiles_io::{ByteOrder, FileBytes};

use crate::formats::descr;
use crate::input::{Array, DataFile, LazyArray, StoredTriangle, array_for_memory, read_native};
use crate::model::{
    self, Content, Context, DType, Data, Error, Kind, Order, Result, Warning, advice,
};
use crate::plan::select;

/// An array as NumPy describes one.
#[derive(Clone, Debug)]
pub struct Layout {
    /// The type and the byte order, such as `<f4`.
    pub descr: String,
    /// The dimensions.
    pub shape: Vec<u64>,
    /// The order of the elements.
    pub order: Order,
}

impl Layout {
    /// Fails if NumPy lacks the array's type.
    pub fn of(array: &Array<'_>) -> Result<Self> {
        Self::of_model(&array.to_model(), array.byte_order())
    }

    pub(super) fn of_model(array: &model::Array<'_>, byte_order: ByteOrder) -> Result<Self> {
        let mut descr = descr_of(array.dtype)?;
        if byte_order == ByteOrder::Big {
            descr = descr.replace('<', ">");
        }
        Ok(Self {
            descr,
            shape: array.shape.clone(),
            order: array.order,
        })
    }

    /// The type and the byte order. Fails if no format has that type.
    pub fn element(&self) -> Result<(DType, ByteOrder)> {
        descr::parse(&self.descr)
            .ok_or_else(|| Error::Options(format!("no format holds the type {}", self.descr)))
    }

    /// The array that `bytes` are in this layout.
    pub fn array<'a>(&self, bytes: impl Into<Cow<'a, [u8]>>) -> Result<Array<'a>> {
        let (dtype, byte_order) = self.element()?;
        let array = Array::from_bytes(bytes, dtype, &self.shape)?;
        Ok(array.with_order(self.order).with_byte_order(byte_order))
    }
}

fn descr_of(dtype: DType) -> Result<String> {
    let lacking = || Error::unsuitable(format!("NumPy has no {dtype}"), advice::CHOOSE_TYPE.text());
    descr::spell(dtype).ok_or_else(lacking)
}

/// Where an array's elements are.
#[derive(Debug)]
pub enum Memory {
    /// In memory of their own.
    Decoded(Vec<u8>),
    /// In a range of a file's bytes.
    File(FileBytes, Range<usize>),
}

/// An array that borrows nothing.
#[derive(Debug)]
pub struct NumpyArray {
    /// What the elements are.
    pub layout: Layout,
    /// Where they are.
    pub memory: Memory,
}

/// The array that the options ask for, in a type that NumPy has.
pub(super) fn wanted_array<'a>(data: Data<'a>, cx: &Context) -> Result<model::Array<'a>> {
    let (array, extras) = array_for_memory(select(data, cx)?, cx)?;
    descr_of(array.dtype)?;
    for warning in warnings_of_type(array.dtype, extras.has_big_endian_records) {
        cx.warn(warning);
    }
    Ok(array)
}

fn warnings_of_type(dtype: DType, has_big_endian_records: bool) -> Vec<Warning> {
    let mut messages = Vec::new();
    if has_big_endian_records {
        messages.push("the records' fields are big-endian, and are left so".to_owned());
    }
    if dtype.is_opaque() && dtype.kind() != Kind::Record {
        let stored_type = dtype.element_type();
        messages.push(format!(
            "NumPy lacks {stored_type}, so the values are bytes"
        ));
    }
    messages.into_iter().map(Warning::Reading).collect()
}

/// What NumPy makes of a lazy array, and what is odd about it.
pub fn lazy_layout(array: &LazyArray) -> Result<(Layout, Vec<Warning>)> {
    let facts = array.facts()?;
    let layout = Layout {
        descr: descr_of(facts.dtype)?,
        shape: facts.shape.clone(),
        order: facts.order,
    };
    let mut warnings = facts.warnings.clone();
    warnings.extend(warnings_of_type(facts.dtype, facts.has_big_endian_records));
    Ok((layout, warnings))
}

/// Reads an array into memory that can be changed, aligned and in this machine's byte order.
/// Plain elements stay in the memory that the file was read into.
pub fn read_array(mut file: DataFile, path: &Path) -> Result<(NumpyArray, Vec<Warning>)> {
    let is_mapped = file.bytes.get_mut().is_none();
    let (mut data, cx) = file.input().read_array()?;
    if is_mapped
        && let Content::Array(square) = &mut data.content
        && let Some(triangle) = StoredTriangle::of(square, &file, path)?
    {
        *square = triangle.behind(square, &cx);
    }
    let array = wanted_array(data, &cx)?;
    let layout = Layout::of_model(&array, ByteOrder::NATIVE)?;
    let dtype = array.dtype;
    let memory = match file.find(&array) {
        Some(_) if is_mapped => Memory::Decoded(read_native(&array, 0..array.len(), &cx)?),
        Some((mut range, byte_order)) => {
            drop(array);
            let bytes = file.bytes.get_mut().expect("the file is in memory");
            if !range.start.is_multiple_of(dtype.swap_unit()) {
                bytes.copy_within(range.clone(), 0);
                range = 0..range.len();
            }
            make_native(&mut bytes[range.clone()], dtype, byte_order);
            Memory::File(file.bytes, range)
        }
        None => {
            let array = Array::collect(array, &cx)?;
            let byte_order = array.byte_order();
            let mut bytes = Cow::into_owned(array.into_bytes());
            make_native(&mut bytes, dtype, byte_order);
            Memory::Decoded(bytes)
        }
    };
    Ok((NumpyArray { layout, memory }, cx.take_warnings()))
}

fn make_native(bytes: &mut [u8], dtype: DType, byte_order: ByteOrder) {
    if dtype == DType::Bool {
        for byte in bytes {
            *byte = (*byte).min(1);
        }
    } else if byte_order != ByteOrder::NATIVE {
        swap_bytes(bytes, dtype.swap_unit());
    }
}

/// Gives an array as it is stored in a mapped file, or nothing if that would take a copy.
pub fn map_array(mut file: DataFile) -> Result<Option<(NumpyArray, Vec<Warning>)>> {
    if !file.can_be_plain() || file.bytes.get_mut().is_some() {
        return Ok(None);
    }
    let (data, cx) = file.input().read_array()?;
    let array = wanted_array(data, &cx)?;
    let Some((range, byte_order)) = file.find(&array) else {
        return Ok(None);
    };
    let layout = Layout::of_model(&array, byte_order)?;
    drop(array);
    let memory = Memory::File(file.bytes, range);
    Ok(Some((NumpyArray { layout, memory }, cx.take_warnings())))
}
