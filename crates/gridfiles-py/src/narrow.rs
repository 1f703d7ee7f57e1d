//! Prepares a graph's rows for SciPy, in one pass where NumPy would take three. The rows are Python's own
//! arrays by now, which the user may have changed. The benchmark's row for `to_scipy` depends on this.

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

/// The indices in 32 bits, if those of each row increase from 0 and stay below `columns`.
#[pyfunction]
pub(crate) fn narrow_canonical<'py>(
    py: Python<'py>,
    indptr: PyReadonlyArray1<'py, i64>,
    indices: PyReadonlyArray1<'py, i64>,
    columns: i32,
) -> PyResult<Option<Bound<'py, PyArray1<i32>>>> {
    let (Ok(indptr), Ok(indices)) = (indptr.as_slice(), indices.as_slice()) else {
        return Ok(None);
    };
    let mut narrow = gridfiles_io::support::empty_vec(indices.len() as u64)?;
    let is_canonical = py.detach(|| fill(indptr, indices, columns, &mut narrow));
    Ok(is_canonical.then(|| PyArray1::from_vec(py, narrow)))
}

/// The rows are canonical if an index fails to rise only where a row starts. Counting such places
/// needs no loop over each row, which would mostly be short.
fn fill(indptr: &[i64], indices: &[i64], columns: i32, narrow: &mut Vec<i32>) -> bool {
    let mut all_bits = 0;
    let mut largest = 0;
    let mut falls = 0;
    for block in indices.chunks(1 << 12) {
        let start = narrow.len().saturating_sub(1);
        all_bits |= block.iter().fold(0, |bits, index| bits | index);
        narrow.extend(block.iter().map(|&index| index as i32));
        let added = &narrow[start..];
        largest = added.iter().copied().fold(largest, i32::max);
        let pairs = added.iter().zip(&added[1..]);
        falls += pairs.map(|(one, next)| u32::from(one >= next)).sum::<u32>() as usize;
    }
    let mut falls_at_starts = 0;
    for ends in indptr.windows(2) {
        let start = ends[0] as usize;
        if let Some([one, next]) = narrow
            .get(start.wrapping_sub(1)..)
            .and_then(<[i32]>::first_chunk)
        {
            falls_at_starts += usize::from((ends[0] < ends[1]) & (one >= next));
        }
    }
    all_bits >> 31 == 0 && largest < columns && falls == falls_at_starts
}
