"""Read and write RawArray, mm-repr, mm-dist, .map, MGS and IFF MTRX files.

Every function also takes BART's .cfl, .npy, CSV, TSV, edge lists and Matrix Market. An input is
recognised by its content, then by its extension, and may be gzipped. An output is recognised by its
extension, and replaces an old file only once it is whole.

Options are keywords with the names of the `gridfiles` command's flags, such as `codec="lz4"`. A bad
file raises `Error`, and failed I/O an `OSError`. Every call releases the GIL and answers Ctrl-C.

`gridfiles.dask` has the same for data that is larger than one machine's memory.
"""

# The modules are loaded on first use, so that the command starts without NumPy or `typing`.
_MODULES = {
    "ArrayWriter": "_array_writer",
    "Error": "_errors",
    "Graph": "_graph",
    "LazyArray": "_lazy_array",
    "LazyGraph": "_lazy_graph",
    "Warning": "_errors",
    "array_writer": "_array_writer",
    "check": "_read",
    "convert": "_write",
    "info": "_read",
    "open_array": "_lazy_array",
    "open_graph": "_lazy_graph",
    "read_array": "_read",
    "read_graph": "_read",
    "read_records": "_read",
    "read_sparse": "_read",
    "write_array": "_write",
    "write_graph": "_write",
    "write_records": "_write",
    "write_sparse": "_write",
}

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

__version__: str

TYPE_CHECKING = False
if TYPE_CHECKING:
    from . import dask as dask
    from ._array_writer import ArrayWriter, array_writer
    from ._errors import Error, Warning
    from ._graph import Graph
    from ._lazy_array import LazyArray, open_array
    from ._lazy_graph import LazyGraph, open_graph
    from ._read import check, info, read_array, read_graph, read_records, read_sparse
    from ._write import convert, write_array, write_graph, write_records, write_sparse
else:

    def __getattr__(name: str) -> object:
        from importlib import import_module

        if name == "dask":
            return import_module("gridfiles.dask")
        if name == "__version__":
            return import_module("gridfiles._native").VERSION
        if name not in _MODULES:
            raise AttributeError(f"module 'gridfiles' has no attribute {name!r}")
        value = globals()[name] = getattr(import_module(f"gridfiles.{_MODULES[name]}"), name)
        return value

    def __dir__() -> list[str]:
        return sorted({*__all__, *(name for name in globals() if name.startswith("_"))})


del TYPE_CHECKING
