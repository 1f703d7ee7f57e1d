"""Looking at a file, and reading it whole."""

from __future__ import annotations

import json
import warnings
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import Error, Warning
from ._graph import Graph
from ._options import ArrayInput, File, Input, TypedInput, lists_keywords, to_source
from ._sparse import to_csr

if TYPE_CHECKING:
    from scipy.sparse import csr_array
    from typing_extensions import Unpack


@lists_keywords(Input)
def info(path: File, **options: Unpack[Input]) -> dict[str, Any]:
    """What a file holds, as `gridfiles info --json` prints it.

    The keys are "file" and "format"; then "dtype" and "shape", or "vertices" and "edges"; and
    whatever else the format has to say. An array's values are not read.
    """
    name, native = to_source("info", path, options, Input)
    facts = _native.info(name, native)
    return {"file": name} | {key: json.loads(value) for key, value in facts}


@lists_keywords(Input)
def check(path: File, **options: Unpack[Input]) -> None:
    """Reads all of a file. Raises `Error` at its first fault, and warns of what is odd."""
    _native.check(*to_source("check", path, options, Input))


def read_array(
    path: File, mmap: bool | Literal["r", "r+"] = False, **options: Unpack[ArrayInput]
) -> NDArray[Any]:
    """Reads an array, indexed like the .npy file that `convert` would write.

    It keeps the file's type and order of elements, so a .ra is in Fortran order. An .mm-repr is
    `(count, rows, columns)`, an .mm-dist is its square, and a graph is its adjacency matrix. An
    array has no names: `open_array`, `read_graph` and `read_records` give those.

    Args:
        path: The file, or a binary file object.
        mmap: Map the file instead of reading it. The array is then read-only, in the file's byte
            order and perhaps unaligned, and keeps the mapping alive. With "r+" it is a
            `numpy.memmap`, and changing it changes the file. No program may shorten or overwrite
            the data meanwhile; this package's writers only replace a file or add to it, which is
            safe. It is an `Error` if the values would have to be decoded or copied.
        **options: `slice=numpy.s_[:, :, 5]` reads only that part. `select` is a list of rows or
            points, by label or by index. `dtype` is any type that holds every value, or with
            `lossy` any at all. `condensed` gives distances as SciPy's vector. A graph whose ids
            have gaps needs `keep_ids=True`, which gives a row for every id.
    """
    name, native = to_source("read_array", path, options, ArrayInput)
    if not mmap:
        return _native.read_array(name, native)
    if "_content" in native:
        raise Error("a file object cannot be mapped; pass a path, or leave out mmap")
    if "slice" in native:
        raise Error("mmap=True takes no slice; index the mapped array, which copies nothing")
    if mmap != "r+":
        return _native.map_array(name, native)
    descr, shape, order, offset = _native.locate_array(name, native)
    if 0 in shape:
        return np.empty(shape, descr, order)
    return np.memmap(name, descr, "r+", offset, tuple(shape), order)


@lists_keywords(ArrayInput)
def read_sparse(path: File, **options: Unpack[ArrayInput]) -> csr_array[Any]:
    """Reads what `read_array` would, as a `scipy.sparse.csr_array`. Needs SciPy.

    It has a row for each index of the first dimension, so for each matrix of an .mm-repr, with the
    other dimensions side by side. A sparse file takes time and memory only for its entries, and
    keeps any zeros that it stores. Edges without weights give `float64` ones.
    """
    name, native = to_source("read_sparse", path, options, ArrayInput)
    (values, indices, indptr), columns = _native.read_sparse(name, native)
    return to_csr(values, indices, indptr, columns, copy=False)


@lists_keywords(TypedInput)
def read_graph(path: File, **options: Unpack[TypedInput]) -> Graph:
    """Reads a graph, whose vertices count from 0 in order of their ids.

    A square array gives an edge for each value that is not zero, from its row to its column.
    """
    name, native = to_source("read_graph", path, options, TypedInput)
    return to_graph(_native.read_graph(name, native))


def to_graph(rows: _native._Rows) -> Graph:
    """The graph whose parts the native module has given."""
    return Graph(
        indptr=rows["indptr"],
        indices=rows["indices"],
        weights=rows["weights"],
        names=rows["names"],
        directed=rows["directed"],
        ids=rows["ids"],
        edge_names=rows["edge_names"],
        metadata=rows["metadata"] or None,
    )


@lists_keywords(TypedInput)
def read_records(path: File, **options: Unpack[TypedInput]) -> dict[str, NDArray[Any]]:
    """Reads a table as a dict of columns, ready for `pandas.DataFrame`.

    Each column has a type of its own. Text is an array of `str` objects, and numbers with empty
    cells are `float64` with NaN. Columns without names are "field_0", "field_1" and so on, and a
    name that is repeated gets ".1", ".2" and so on, with a warning.
    """
    file_name, native = to_source("read_records", path, options, TypedInput)
    named = _native.read_records(file_name, native)
    own_names = {name for name, _ in named}
    repeats = dict.fromkeys(own_names, 0)
    columns: dict[str, NDArray[Any]] = {}
    for name, values in named:
        key = name
        while key in columns or (key != name and key in own_names):
            repeats[name] += 1
            key = f"{name}.{repeats[name]}"
        if key != name:
            message = f"{file_name}: the column name {name!r} is repeated, and became {key!r}"
            warnings.warn(message, Warning, stacklevel=2)
        columns[key] = values
    return columns
