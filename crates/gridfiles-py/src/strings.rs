//! Makes a column of text an array of `str` objects.

use gridfiles::convert::Texts;
use gridfiles_io::support::empty_vec;
use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::PyString;

/// A column with more different texts than this is taken to have few repeats.
const MOST_SHARED: usize = 1 << 12;

/// Signals are looked for after so many texts.
const TEXTS_PER_CHECK: usize = 1 << 16;

/// Equal texts share one object, for as long as there are few different ones.
pub(crate) fn to_objects<'py>(
    py: Python<'py>,
    texts: &Texts,
) -> PyResult<Bound<'py, PyArray1<Py<PyAny>>>> {
    let mut objects: Vec<Py<PyAny>> = empty_vec(texts.len() as u64)?;
    let mut first_places: foldhash::HashMap<Box<str>, usize> = foldhash::HashMap::default();
    for (index, text) in texts.iter().enumerate() {
        if index.is_multiple_of(TEXTS_PER_CHECK) {
            py.check_signals()?;
        }
        if first_places.len() < MOST_SHARED {
            if let Some(&place) = first_places.get(text) {
                objects.push(objects[place].clone_ref(py));
                continue;
            }
            first_places.insert(text.into(), objects.len());
        }
        objects.push(
            PyString::from_bytes(py, text.as_bytes())?
                .into_any()
                .unbind(),
        );
    }
    Ok(PyArray1::from_vec(py, objects))
}
