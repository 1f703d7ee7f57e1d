"""Read and write RawArray, mm-repr, mm-dist, .map, MGS and IFF MTRX files.

Every function also takes BART's .cfl, .npy, CSV, TSV, edge lists and Matrix Market. An input is
recognised by its content, then by its extension, and may be gzipped. An output is recognised by its
extension, and replaces an old file only once it is whole.

Options are keywords with the names of the `gridfiles` command's flags, such as `codec="lz4"`. A bad
file raises `Error`, and failed I/O an `OSError`. Every call releases the GIL and answers Ctrl-C.

`gridfiles.dask` has the same for data that is larger than one machine's memory.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from ._array_writer import ArrayWriter, array_writer
from ._errors import Error, Warning
from ._graph import Graph
from ._lazy_array import LazyArray, open_array
from ._lazy_graph import LazyGraph, open_graph
from ._native import VERSION as _VERSION
from ._read import check, info, read_array, read_graph, read_records, read_sparse
from ._write import convert, write_array, write_graph, write_records, write_sparse

__version__ = _VERSION

__all__ = [
    "ArrayWriter",
    "Error",
    "Graph",
    "LazyArray",
    "LazyGraph",
    "Warning",
    "array_writer",
    "check",
    "convert",
    "info",
    "open_array",
    "open_graph",
    "read_array",
    "read_graph",
    "read_records",
    "read_sparse",
    "write_array",
    "write_graph",
    "write_records",
    "write_sparse",
]

if _TYPE_CHECKING:
    from . import dask as dask
else:

    def __getattr__(name: str) -> object:
        # Dask is optional and slow to import, so its module is loaded on first use.
        if name == "dask":
            return _import_module("gridfiles.dask")
        raise AttributeError(f"module 'gridfiles' has no attribute {name!r}")
