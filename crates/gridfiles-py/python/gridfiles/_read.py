"""Looking at a file, and reading it whole."""

from __future__ import annotations

import json
import os
import warnings
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import Error, Warning
from ._graph import Graph
from ._options import ArrayInput, Input, Path, TypedInput, to_native
from ._sparse import to_csr

if TYPE_CHECKING:
    from scipy.sparse import csr_array
    from typing_extensions import Unpack


def info(path: Path, **options: Unpack[Input]) -> dict[str, Any]:
    """What a file holds, as `gridfiles info --json` prints it.

    The keys are "file" and "format"; then "dtype" and "shape", or "vertices" and "edges"; and
    whatever else the format has to say. An array's values are not read.
    """
    path = os.fsdecode(path)
    facts = _native.info(path, to_native("info", options, Input))
    return {"file": path} | {key: json.loads(value) for key, value in facts}


def check(path: Path, **options: Unpack[Input]) -> None:
    """Reads all of a file. Raises `Error` at its first fault, and warns of what is odd."""
    _native.check(os.fsdecode(path), to_native("check", options, Input))


def read_array(
    path: Path, mmap: bool | Literal["r", "r+"] = False, **options: Unpack[ArrayInput]
) -> NDArray[Any]:
    """Reads an array, indexed like the .npy file that `convert` would write.

    It keeps the file's type and order of elements, so a .ra is in Fortran order. An .mm-repr is
    `(count, rows, columns)`, an .mm-dist is its square, and a graph is its adjacency matrix. An
    array has no names: `read_graph` and `read_records` give those.

    Args:
        path: The file.
        mmap: Map the file instead of reading it. The array is then read-only, in the file's byte
            order and perhaps unaligned, and keeps the mapping alive. With "r+" it is a
            `numpy.memmap`, and changing it changes the file. No program may shorten or overwrite
            the data meanwhile; this package's writers only replace a file or add to it, which is
            safe. It is an `Error` if the values would have to be decoded or copied.
        **options: Among others `slice=numpy.s_[:, :, 5]`, which reads only that part; `select`, a
            list of rows or points by index or by their `labels`; `squeeze`;
            `dtype`, any type that holds every value, or with `lossy` any at all; and `condensed`,
            for distances as SciPy's vector.
    """
    native = to_native("read_array", options, ArrayInput)
    if not mmap:
        return _native.read_array(os.fsdecode(path), native)
    if "slice" in native:
        raise Error("mmap=True takes no slice; index the mapped array, which copies nothing")
    if mmap != "r+":
        return _native.map_array(os.fsdecode(path), native)
    descr, shape, order, offset = _native.locate_array(os.fsdecode(path), native)
    if 0 in shape:
        return np.empty(shape, descr, order)
    return np.memmap(os.fsdecode(path), descr, "r+", offset, tuple(shape), order)


def read_sparse(path: Path, **options: Unpack[ArrayInput]) -> csr_array[Any]:
    """Reads what `read_array` would, as a `scipy.sparse.csr_array`. Needs SciPy.

    It has a row for each index of the first dimension, so for each matrix of an .mm-repr, with the
    other dimensions side by side. A sparse file takes time and memory only for its entries, and
    keeps any zeros that it stores.
    """
    native = to_native("read_sparse", options, ArrayInput)
    (values, indices, indptr), columns = _native.read_sparse(os.fsdecode(path), native)
    return to_csr(values, indices, indptr, columns, copy=False)


def read_graph(path: Path, **options: Unpack[TypedInput]) -> Graph:
    """Reads a graph, whose vertices count from 0 in order of their ids.

    A square array gives an edge for each value that is not zero, from its row to its column.
    """
    native = to_native("read_graph", options, TypedInput)
    return to_graph(_native.read_graph(os.fsdecode(path), native))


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


def read_records(path: Path, **options: Unpack[TypedInput]) -> dict[str, NDArray[Any]]:
    """Reads a table as a dict of columns, ready for `pandas.DataFrame`.

    Each column has a type of its own. Text is an array of `str` objects, and numbers with empty
    cells are `float64` with NaN. Columns without names are "field_0", "field_1" and so on, and a
    name that is repeated gets ".1", ".2" and so on, with a warning.
    """
    path = os.fsdecode(path)
    named = _native.read_records(path, to_native("read_records", options, TypedInput))
    own_names = {name for name, _ in named}
    repeats = dict.fromkeys(own_names, 0)
    columns: dict[str, NDArray[Any]] = {}
    for name, values in named:
        key = name
        while key in columns or (key != name and key in own_names):
            repeats[name] += 1
            key = f"{name}.{repeats[name]}"
        if key != name:
            message = f"{path}: the column name {name!r} is repeated, and became {key!r}"
            warnings.warn(message, Warning, stacklevel=2)
        columns[key] = values
    return columns
