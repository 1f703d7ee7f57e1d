//! Hands memory from Rust to NumPy, and borrows NumPy's, both without a copy.

use std::borrow::Cow;
use std::io;
use std::ops::Range;
use std::path::Path;
use std::ptr::NonNull;
use std::sync::{Arc, Weak};

use gridfiles::FileBytes;
use gridfiles::convert::support::{Layout, Memory, NumpyArray};
use gridfiles::convert::{self, Array, Order};
use numpy::ndarray::{ArrayView1, ArrayViewMut1};
use numpy::{PyArray1, PyArrayMethods, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};

use crate::exceptions::Error;
use crate::messages::describe;
use crate::options::Options;

/// Borrowed memory is copied so many bytes at a time, so that an interrupt is noticed soon.
const COPIED_BYTES: usize = 1 << 20;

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

/// An array that has been decoded, in the form that [`to_numpy`] takes.
pub(crate) fn hand_over(array: Array<'static>) -> Result<NumpyArray, convert::Error> {
    let layout = Layout::of(&array)?;
    let memory = Memory::Decoded(array.into_bytes().into_owned());
    Ok(NumpyArray { layout, memory })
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
    let made = py.import("numpy")?.getattr("ndarray")?.call1(arguments);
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
pub(crate) fn to_list(py: Python<'_>, texts: Vec<String>) -> PyResult<Bound<'_, PyList>> {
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

/// An array that Python has lent: its contiguous bytes, its type, its shape and its order.
pub(crate) struct Lent {
    _owner: Py<PyArray1<u8>>,
    /// Lives for as long as `bytes` may be read.
    in_use: Arc<()>,
    bytes: NonNull<[u8]>,
    pub(crate) layout: Layout,
}

/// An array that is borrowed for as long as the work takes, or has been copied.
pub(crate) enum Held {
    Lent(Lent),
    Copied(Array<'static>),
}

impl Held {
    pub(crate) fn array(&self) -> Result<Cow<'_, Array<'_>>, convert::Error> {
        Ok(match self {
            Self::Lent(lent) => Cow::Owned(lent.array()?),
            Self::Copied(array) => Cow::Borrowed(array),
        })
    }
}

/// Tells when the work has dropped a [`Lent`].
#[derive(Clone)]
pub(crate) struct Loan(Weak<()>);

impl Loan {
    pub(crate) fn is_returned(&self) -> bool {
        self.0.upgrade().is_none()
    }
}

// SAFETY: `bytes` points to plain memory, which is only read and which `_owner` keeps.
unsafe impl Send for Lent {}

impl<'py> FromPyObject<'_, 'py> for Lent {
    type Error = PyErr;

    fn extract(parts: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let (owner, descr, shape, order): (Bound<'py, PyArray1<u8>>, _, _, char) =
            parts.extract()?;
        let start = NonNull::new(owner.data()).filter(|_| owner.is_contiguous());
        let start = start.ok_or_else(|| PyValueError::new_err("the bytes are not contiguous"))?;
        let order = match order {
            'F' => Order::ColumnMajor,
            _ => Order::RowMajor,
        };
        Ok(Self {
            bytes: NonNull::slice_from_raw_parts(start, owner.len()),
            _owner: owner.unbind(),
            in_use: Arc::new(()),
            layout: Layout {
                descr,
                shape,
                order,
            },
        })
    }
}

impl Lent {
    pub(crate) fn loan(&self) -> Loan {
        Loan(Arc::downgrade(&self.in_use))
    }

    fn bytes(&self) -> &[u8] {
        // SAFETY: the call that lent the memory does not return until `self` is dropped, even if it
        // is interrupted. As in NumPy's own calls without the GIL, no other thread may write to the
        // memory or free it meanwhile.
        unsafe { self.bytes.as_ref() }
    }

    pub(crate) fn array(&self) -> Result<Array<'_>, convert::Error> {
        self.layout.array(self.bytes())
    }

    /// Keeps the loan, or with `is_copied` ends it.
    pub(crate) fn hold(self, is_copied: bool, options: &Options) -> Result<Held, convert::Error> {
        Ok(match is_copied {
            true => Held::Copied(self.into_owned(options)?),
            false => Held::Lent(self),
        })
    }

    /// Copies the array, and so returns its memory.
    pub(crate) fn into_owned(self, options: &Options) -> Result<Array<'static>, convert::Error> {
        let mut copy = Vec::new();
        copy.try_reserve_exact(self.bytes().len())
            .map_err(io::Error::from)?;
        for part in self.bytes().chunks(COPIED_BYTES) {
            options.check_stop()?;
            copy.extend_from_slice(part);
        }
        self.layout.array(copy)
    }

    /// Copies the values as whole numbers from 0, and so returns their memory.
    pub(crate) fn into_numbers(self, options: &Options) -> Result<Vec<u64>, convert::Error> {
        let (dtype, byte_order) = self.layout.element()?;
        let size = dtype.size() as usize;
        let mut numbers = Vec::new();
        numbers
            .try_reserve_exact(self.bytes().len() / size)
            .map_err(io::Error::from)?;
        for part in self.bytes().chunks(COPIED_BYTES.next_multiple_of(size)) {
            options.check_stop()?;
            let vector = Array::from_bytes(part, dtype, &[(part.len() / size) as u64])?;
            numbers.extend(vector.with_byte_order(byte_order).to_vec::<u64>()?);
        }
        Ok(numbers)
    }
}
