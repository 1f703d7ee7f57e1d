//! Borrows NumPy's memory without a copy.

use std::io;
use std::ptr::NonNull;
use std::sync::Arc;

use gridfiles::convert::{Array, Order};
use numpy::{PyArray1, PyArrayMethods, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::error::Error;
use crate::layout::{Layout, parse_descr};
use crate::options::{Loan, Options};

/// Borrowed memory is copied so many bytes at a time, so that an interrupt is noticed soon.
const COPIED_BYTES: usize = 1 << 20;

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
    pub(crate) fn array(&self) -> Result<Array<'_>, Error> {
        match self {
            Self::Lent(lent) => lent.array(),
            Self::Copied(array) => {
                let view = Array::from_bytes(array.as_bytes(), array.dtype(), array.shape())?;
                Ok(view
                    .with_order(array.order())
                    .with_byte_order(array.byte_order()))
            }
        }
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
        Loan::of(&self.in_use)
    }

    fn bytes(&self) -> &[u8] {
        // SAFETY: the call that lent the memory does not return until `self` is dropped, even if it
        // is interrupted. As in NumPy's own calls without the GIL, no other thread may write to the
        // memory or free it meanwhile.
        unsafe { self.bytes.as_ref() }
    }

    pub(crate) fn array(&self) -> Result<Array<'_>, Error> {
        self.layout.array(self.bytes())
    }

    /// Keeps the loan, or with `is_copied` ends it.
    pub(crate) fn hold(self, is_copied: bool, options: &Options) -> Result<Held, Error> {
        Ok(match is_copied {
            true => Held::Copied(self.into_owned(options)?),
            false => Held::Lent(self),
        })
    }

    /// Copies the array, and so returns its memory.
    pub(crate) fn into_owned(self, options: &Options) -> Result<Array<'static>, Error> {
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
    pub(crate) fn into_numbers(self, options: &Options) -> Result<Vec<u64>, Error> {
        let (dtype, byte_order) = parse_descr(&self.layout.descr)?;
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

impl Options {
    /// Has an interrupted call wait until the work has dropped these arrays.
    pub(crate) fn borrowing<'l>(mut self, arrays: impl IntoIterator<Item = &'l Lent>) -> Self {
        self.loans.extend(arrays.into_iter().map(Lent::loan));
        self
    }
}
