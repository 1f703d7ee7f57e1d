"""Saving data from memory, and converting a file."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterable, Mapping
from numbers import Complex
from typing import TYPE_CHECKING, Any, Protocol, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._errors import Error
from ._frames import index_columns, labels_of, to_values
from ._graph import Graph, graph_of_table
from ._lazy_array import LazyArray
from ._lend import Lent, LentRows, as_array, lend
from ._options import (
    PATH_TYPES,
    Conversion,
    File,
    LabelledOutput,
    Path,
    lists_keywords,
    name_of,
    to_native,
)
from ._sparse import as_csr, is_sparse

if TYPE_CHECKING:
    import networkx
    from scipy.sparse import sparray, spmatrix
    from typing_extensions import Unpack


class _Table(Protocol):
    """A dict of columns, or a `pandas.DataFrame`."""

    def items(self) -> Iterable[tuple[Any, Any]]: ...


class _Frame(Protocol):
    """A `polars.DataFrame`."""

    def get_columns(self) -> Iterable[Any]: ...


@lists_keywords(Conversion)
def convert(source: Path, target: Path, **options: Unpack[Conversion]) -> None:
    """Converts a file of any size to the format that the target's extension, or `to`, names.

    An old target stays whole until the new one is, and with `force=False` is not replaced at all. A
    conversion that would change a value or drop data is an `Error`, unless `lossy=True`.
    """
    native = to_native("convert", options, Conversion)
    _native.convert(os.fsdecode(source), os.fsdecode(target), native)


@lists_keywords(LabelledOutput)
def write_array(path: File, array: ArrayLike, **options: Unpack[LabelledOutput]) -> None:
    """Saves an array of any strides and byte order, as `convert` would save its .npy file.

    A contiguous array is not copied, so no other thread may change it meanwhile. The index and the
    columns of a data frame are labels, which go to the side file if the format has no place. An
    array from `open_array` keeps its labels and its metadata.
    """
    if is_sparse(array):
        raise TypeError("write_array takes a dense array; use write_sparse")
    if isinstance(array, Graph | Mapping) or array is None:
        raise _wrong_type("write_array", "an array or nested lists of numbers", array)
    native = to_native("write_array", options, LabelledOutput)
    if isinstance(array, LazyArray):
        array._known_layout()
        _save(path, native, lambda name: array._opened().save(name, native))
        return
    values = lend(to_values(array, bool(native.get("lossy"))), lossy=bool(native.get("lossy")))
    _save(path, native, lambda name: _native.write_array(name, values, labels_of(array), native))


@lists_keywords(LabelledOutput)
def write_sparse(
    path: File, matrix: sparray[Any, Any] | spmatrix[Any], **options: Unpack[LabelledOutput]
) -> None:
    """Saves a SciPy sparse matrix, so that `read_sparse` gives it back.

    So `sparse` and `matrix_per_row` are on by default, for the formats that have them: each row
    becomes a matrix of an .mm-repr. Repeated entries add up, as they do in SciPy.
    """
    native = to_native("write_sparse", options, LabelledOutput)
    if isinstance(matrix, Graph | Mapping | str) and not is_sparse(matrix):
        raise _wrong_type("write_sparse", "a SciPy sparse matrix", matrix)
    rows = as_csr(matrix)
    lent = _lend_graph(Graph(rows.indptr, rows.indices, rows.data))
    lent["columns"] = rows.shape[1]
    _save(path, native, lambda name: _native.write_sparse(name, lent, native))


@lists_keywords(LabelledOutput)
def write_graph(
    path: File,
    graph: Graph | networkx.Graph[Any] | sparray[Any, Any] | spmatrix[Any] | _Table | _Frame,
    **options: Unpack[LabelledOutput],
) -> None:
    """Saves a `Graph`, a graph of NetworkX, a square sparse matrix, or a table of edges.

    The table has the columns "source", "target" and perhaps "weight", with any ids or names. The
    vertices keep their names or ids, in the side file if need be. Without any they count from 1.
    """
    native = to_native("write_graph", options, LabelledOutput)
    lent = _lend_graph(_as_graph(graph, bool(native.get("lossy"))))
    _save(path, native, lambda name: _native.write_graph(name, lent, native))


@lists_keywords(LabelledOutput)
def write_records(
    path: File, records: _Table | _Frame | NDArray[np.void], **options: Unpack[LabelledOutput]
) -> None:
    """Saves a dict of columns, a structured array, or a frame of Polars or pandas.

    A column holds numbers or text. `None` is an empty cell among text, and NaN among numbers. A
    frame's index comes first, unless it only counts the rows.
    """
    native = to_native("write_records", options, LabelledOutput)
    table = _as_table(records)
    lossy = bool(native.get("lossy"))
    columns = [
        (str(name), _lend_column(str(name), values, lossy))
        for name, values in [*index_columns(records), *table.items()]
    ]
    _save(path, native, lambda name: _native.write_records(name, columns, native))


def _as_table(records: Any) -> _Table:
    if isinstance(records, np.ndarray) and records.dtype.names is not None:
        return {name: records[name] for name in records.dtype.names}
    if hasattr(records, "get_columns"):
        return {column.name: column for column in records.get_columns()}
    # A series and a sparse matrix can have `items` too.
    if not hasattr(records, "items") or getattr(records, "ndim", 2) != 2 or is_sparse(records):
        raise _wrong_type("write_records", "a dict of columns or a data frame", records)
    table: _Table = records
    return table


def _save(file: File, native: dict[str, object], write: Callable[[str], bytes | None]) -> None:
    """A file object gets the output once that is whole."""
    if isinstance(file, PATH_TYPES):
        write(os.fsdecode(file))
        return
    native["_returns_bytes"] = True
    rest = memoryview(write(name_of(file)) or b"")
    while rest:
        # A file without a buffer may take only a part.
        written = file.write(rest)
        rest = rest[len(rest) if written is None else written :]


def _as_graph(graph: Any, lossy: bool) -> Graph:
    if isinstance(graph, Graph):
        return graph
    if is_sparse(graph):
        return Graph.from_scipy(graph)
    if hasattr(graph, "is_directed"):
        return Graph.from_networkx(graph, lossy=lossy)
    if isinstance(graph, Mapping) or hasattr(graph, "columns"):
        return graph_of_table(dict(_as_table(graph).items()), lossy)
    raise _wrong_type("write_graph", "a graph, a sparse matrix or a table of edges", graph)


def _wrong_type(function: str, taken: str, value: object) -> TypeError:
    return TypeError(f"{function} takes {taken}, not {type(value).__name__}")


def _lend_graph(graph: Graph) -> LentRows:
    if graph.names is not None and graph.ids is not None:
        raise Error("a file holds the vertices' names or their ids, and the graph has both")
    return LentRows(
        indptr=lend(graph.indptr),
        indices=lend(graph.indices),
        weights=None if graph.weights is None else lend(graph.weights),
        columns=None,
        directed=bool(graph.directed),
        names=None if graph.names is None else list(graph.names),
        ids=None if graph.ids is None else lend(graph.ids),
        edge_names=None if graph.edge_names is None else list(graph.edge_names),
        metadata=dict(graph.metadata or {}),
    )


def _lend_column(name: str, values: Any, lossy: bool) -> Lent | list[str]:
    column = as_array(values, lossy=lossy)
    if column.ndim != 1:
        raise Error(f"the column {name!r} is not a vector")
    if column.dtype.kind in "biufc":
        return lend(column)
    if column.dtype == object and set(map(type, texts := column.tolist())) == {str}:
        return cast(list[str], texts)
    # NumPy has made text of any numbers among text, so the cells are taken as they were given.
    cells = [None if _is_missing(cell) else cell for cell in values]
    present = [cell for cell in cells if cell is not None]
    if all(isinstance(cell, str) for cell in present):
        return [cell or "" for cell in cells]
    if all(isinstance(cell, Complex | np.bool_) for cell in present):
        return lend([np.nan if cell is None else cell for cell in cells], lossy=lossy)
    kinds = ", ".join(sorted({type(cell).__name__ for cell in present}))
    raise Error(
        f"the column {name!r} is neither all numbers nor all text: it has {kinds}; "
        "convert it to one of those first, for example with astype(str)"
    )


def _is_missing(cell: object) -> bool:
    pandas = sys.modules.get("pandas")
    is_nan = isinstance(cell, float) and cell != cell
    return cell is None or is_nan or (pandas is not None and cell is pandas.NA)
