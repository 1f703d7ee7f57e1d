"""Makes SciPy's sparse matrices, and takes them apart."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from numpy.typing import NDArray

from ._errors import Error, needing

if TYPE_CHECKING:
    from scipy.sparse import csr_array, sparray, spmatrix


def is_sparse(value: object) -> bool:
    """Whether `value` is one of SciPy's sparse matrices. SciPy need not be installed."""
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(value))


def to_csr(
    values: NDArray[Any],
    indices: NDArray[np.integer[Any]],
    indptr: NDArray[np.integer[Any]],
    columns: int,
    *,
    copy: bool,
) -> csr_array[Any]:
    """A matrix with 32-bit indices where they will do, as some of SciPy's routines need those."""
    with needing("scipy"):
        from scipy.sparse import csr_array

    rows = len(indptr) - 1
    index_type = np.int32 if max(rows, columns, len(indices)) < 2**31 else np.int64
    if values.dtype == np.float16:
        # SciPy lacks the type, and float32 holds all its values.
        values = values.astype(np.float32)
    indices = np.asarray(indices).astype(index_type, copy=copy)
    indptr = np.asarray(indptr).astype(index_type, copy=copy)
    return csr_array((values, indices, indptr), shape=(rows, columns))


def as_csr(matrix: sparray[Any, Any] | spmatrix[Any]) -> csr_array[Any]:
    """The matrix that SciPy means: repeated entries are added up. The caller's is not changed."""
    with needing("scipy"):
        from scipy.sparse import csr_array

    given = cast(Any, matrix)
    # SciPy's own error for more dimensions does not give the shape.
    has_too_many = getattr(given, "ndim", 0) > 2
    # A matrix remembers that it was canonical after its arrays are changed. A new one checks again.
    rows: csr_array[Any] = given if has_too_many else csr_array(given)
    if len(rows.shape) != 2:
        raise Error(f"a sparse matrix has two dimensions, and this one's shape is {rows.shape}")
    if not rows.has_canonical_format:
        rows = rows.copy()
        rows.sum_duplicates()
    return rows


def with_sums(matrix: csr_array[Any], *, may_widen: bool) -> csr_array[Any]:
    """Adds up repeated entries, which `scipy.sparse.csgraph` does not take.

    SciPy would let a sum of whole numbers wrap around, so those are checked.
    """
    if matrix.has_canonical_format:
        return matrix
    summed = matrix.copy()
    if matrix.dtype.kind not in "iu":
        summed.sum_duplicates()
        return summed if summed.nnz < matrix.nnz else matrix

    rough = matrix.copy()
    rough.data = rough.data.astype(np.float64)
    rough.sum_duplicates()
    if rough.nnz == matrix.nnz:
        return matrix
    if may_widen:
        summed.data = summed.data.astype(f"{matrix.dtype.kind}8")
    summed.sum_duplicates()
    # A sum that has wrapped is off by a multiple of its type's range, and a rough one by far less.
    has_wrapped = np.abs(rough.data - summed.data) >= 2.0 ** (8 * summed.dtype.itemsize - 1)
    if has_wrapped.any():
        entry = int(has_wrapped.argmax())
        row = int(np.searchsorted(summed.indptr, entry, "right")) - 1
        raise Error(
            f"the parallel edges from vertex {row} to {summed.indices[entry]} add up to a number "
            f'that {summed.dtype} does not hold; pass dtype="float64"'
        )
    return summed


def with_mirrors(matrix: csr_array[Any]) -> csr_array[Any]:
    """Adds the entries that are there only on the other side of the diagonal, zeros included."""
    is_stored = matrix.copy()
    is_stored.data = np.ones(len(matrix.data), bool)
    lacking: Any = (is_stored.T > is_stored).tocoo()
    if lacking.nnz == 0:
        return matrix
    stored: Any = matrix.tocoo()
    # Adding two matrices would drop their zeros.
    values = np.concatenate([stored.data, np.ravel(matrix[lacking.col, lacking.row])])
    rows = np.concatenate([stored.row, lacking.row])
    columns = np.concatenate([stored.col, lacking.col])
    return type(matrix)((values, (rows, columns)), shape=matrix.shape)


def is_symmetric(matrix: csr_array[Any]) -> bool:
    """Whether the matrix equals its transpose. One with a NaN does not."""
    transposed: Any = matrix.T
    differences: Any = matrix != transposed
    return bool(differences.nnz == 0)


def require_equal_mirrors(matrix: csr_array[Any]) -> None:
    """Fails if an entry differs from one that is stored on the other side of the diagonal."""
    entries: Any = with_mirrors(matrix).tocoo()
    if entries.nnz == 0:
        return
    mirrors = np.ravel(entries.tocsr()[entries.col, entries.row])
    differs = (mirrors != entries.data) & ~(np.isnan(mirrors) & np.isnan(entries.data))
    if differs.any():
        at = differs.argmax()
        raise Error(
            f"the matrix is not symmetric: the entry ({entries.row[at]}, {entries.col[at]}) is "
            f"{entries.data[at]}, and its mirror is {mirrors[at]}; keep one of the two triangles"
        )
