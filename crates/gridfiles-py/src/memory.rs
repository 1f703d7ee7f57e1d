//! Hands memory from Rust to NumPy without a copy.

use std::ops::Range;
use std::path::Path;

use gridfiles::FileBytes;

use gridfiles::convert::Order;
use numpy::ndarray::{ArrayView1, ArrayViewMut1};
use numpy::{PyArray1, PyArrayMethods};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyList, PyString};

use crate::exceptions::Error;
use crate::layout::{Layout, Memory, NumpyArray};
use crate::messages::describe;

/// Keeps a file's bytes, read or mapped, for as long as an array has it as its base.
#[pyclass(frozen, module = "gridfiles._native")]
struct Owner(#[expect(dead_code, reason = "it is only kept")] FileBytes);

/// NumPy's letter for an order.
pub(crate) fn letter(order: Order) -> char {
    match order {
        Order::RowMajor => 'C',
        Order::ColumnMajor => 'F',
    }
}

/// Makes an `ndarray` that owns the memory. It is read-only if that is mapped.
pub(crate) fn to_numpy<'py>(
    py: Python<'py>,
    array: NumpyArray,
    path: &Path,
) -> PyResult<Bound<'py, PyAny>> {
    let bytes = match array.memory {
        Memory::Decoded(bytes) => PyArray1::from_vec(py, bytes),
        Memory::File(bytes, range) => file_to_numpy(py, bytes, range)?,
    };
    let Layout {
        descr,
        shape,
        order,
    } = array.layout;
    let offset = 0;
    let strides = py.None();
    let arguments = (shape, descr, bytes, offset, strides, letter(order));
    static NDARRAY: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let made = NDARRAY.import(py, "numpy", "ndarray")?.call1(arguments);
    // A file can have more dimensions than NumPy, or larger ones.
    made.map_err(|cause| {
        let cause = format!("NumPy cannot hold the array: {}", cause.value(py));
        Error::new_err(describe(path, &cause))
    })
}

/// Makes an `int64` array of counts or indices, without a copy.
pub(crate) fn to_signed(py: Python<'_>, numbers: Vec<u64>) -> Bound<'_, PyArray1<i64>> {
    PyArray1::from_vec(py, numbers.into_iter().map(u64::cast_signed).collect())
}

/// Makes a list of strings. PyO3's own conversion would panic where this raises `MemoryError`.
pub(crate) fn to_list<'py>(py: Python<'py>, texts: &[String]) -> PyResult<Bound<'py, PyList>> {
    let list = PyList::empty(py);
    for text in texts {
        list.append(PyString::from_bytes(py, text.as_bytes())?)?;
    }
    Ok(list)
}

fn file_to_numpy(
    py: Python<'_>,
    mut bytes: FileBytes,
    range: Range<usize>,
) -> PyResult<Bound<'_, PyArray1<u8>>> {
    let is_mapped = bytes.get_mut().is_none();
    let elements = match bytes.get_mut() {
        Some(own) => ArrayViewMut1::from(&mut own[range]).raw_view(),
        None => ArrayView1::from(&bytes[range]).raw_view(),
    };
    let owner = Bound::new(py, Owner(bytes))?.into_any();
    // SAFETY: the elements are on the heap or in a mapping, so they have not moved with `bytes`.
    // The owner keeps them for as long as the array lives, and never looks at them.
    let array = unsafe { PyArray1::borrow_from_array(&elements.deref_into_view(), owner) };
    if is_mapped {
        // NumPy will not undo this, as the base is no writable buffer.
        array.readwrite().make_nonwriteable();
    }
    Ok(array)
}
