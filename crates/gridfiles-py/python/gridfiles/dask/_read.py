"""Lazy arrays and edge lists, whose tasks each read one part of a file."""

from __future__ import annotations

import operator
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING, Any

import dask.array
import numpy as np
from dask.array.core import normalize_chunks
from dask.base import tokenize
from numpy.typing import NDArray

from .. import _native
from .._errors import Error, needing
from .._index import Indices
from .._options import ArrayInput, Input, Path, absolute, to_native

if TYPE_CHECKING:
    import dask.dataframe
    import pandas
    from typing_extensions import Unpack

# A file's size, and the times at which its content and its entry last changed. The inode is left
# out, as machines that share a file may not agree on it.
_Stamp = tuple[int, int, int]


def _stamp(path: str) -> _Stamp:
    status = os.stat(path)
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns


@dataclass(frozen=True)
class _File:
    """A file as it was when it was opened."""

    path: str
    options: dict[str, object]
    # Of the file, and of the second one of a pair.
    stamps: dict[str, _Stamp]

    @classmethod
    def at(cls, path: Path, options: dict[str, object]) -> _File:
        name = absolute(path)
        return cls(name, options, {name: _stamp(name)})

    def add_partner(self, extension: str | None) -> None:
        if extension is not None:
            partner = f"{os.path.splitext(self.path)[0]}.{extension}"
            self.stamps[partner] = _stamp(partner)

    @contextmanager
    def unchanged(self) -> Iterator[None]:
        """Fails if the file changes before the block ends, whatever else came of that."""
        self._require_unchanged()
        try:
            yield
        finally:
            self._require_unchanged()

    def _require_unchanged(self) -> None:
        for path, stamp in self.stamps.items():
            if _stamp(path) != stamp:
                raise Error(f"{path}: the file has changed since it was opened; open it again")


@dataclass(frozen=True)
class _Slabs:
    """An array that is cut along one axis."""

    file: _File
    shape: tuple[int, ...]
    axis: int

    def read(self, start: int, stop: int) -> NDArray[Any]:
        axes: list[Indices] = [(0, 1, dim) for dim in self.shape]
        if axes:
            axes[self.axis] = (start, 1, stop - start)
        with self.file.unchanged():
            return _native.LazyArray(self.file.path, self.file.options).take(axes)


def read_array(
    path: Path, chunks: int | str = "auto", **options: Unpack[ArrayInput]
) -> dask.array.Array:
    """Opens an array lazily, in chunks along its slowest dimension. Only the header is read now.

    It is indexed like the one that `gridfiles.read_array` gives. The file is a .ra, .cfl, .mm-repr,
    .mtrx or .npy, or an .mm-dist, which gives its square. Text, LZ4 and gzip are refused, since a
    part of them cannot be read alone.

    Args:
        path: The file.
        chunks: How many indices of the slowest dimension make a chunk, or a size such as "64 MiB".
            Dimensions of 1 do not count. By default it is Dask's `array.chunk-size`.
        **options: Those of `gridfiles.read_array`.
    """
    if isinstance(chunks, tuple):
        raise TypeError("chunks takes one number, because only the slowest dimension is split")
    if not isinstance(chunks, str) and operator.index(chunks) < 1 and chunks != -1:
        raise Error(f"chunks is at least 1, or -1 for all, not {chunks}")
    file = _File.at(path, to_native("read_array", options, ArrayInput))
    array = _native.LazyArray(file.path, file.options)
    if not array.has_parts:
        raise Error(
            f"{file.path}: text, graphs and compressed files have no parts that can be read as "
            "arrays; convert it to a plain .ra or .npy first"
        )
    descr, dims, order = array.layout()
    file.add_partner(array.partner)
    shape = tuple(dims)
    slowest_first = range(len(shape)) if order == "C" else reversed(range(len(shape)))
    axis = next((axis for axis in slowest_first if shape[axis] > 1), 0)
    if 0 in shape:
        chunks = -1
    wanted = tuple(chunks if other == axis else -1 for other in range(len(shape)))
    sizes = normalize_chunks(wanted, shape, dtype=np.dtype(descr))

    slabs = _Slabs(file, shape, axis)
    name = f"gridfiles-read-{tokenize(repr(slabs), sizes)}"
    bounds = pairwise(accumulate(sizes[axis], initial=0)) if shape else [(0, 1)]
    tasks = {}
    for number, (start, stop) in enumerate(bounds):
        index = [number if other == axis else 0 for other in range(len(shape))]
        tasks[(name, *index)] = (partial(slabs.read, start, stop),)
    return dask.array.Array(tasks, name, sizes, np.dtype(descr))


def read_edges(
    path: Path, npartitions: int | None = None, **options: Unpack[Input]
) -> dask.dataframe.DataFrame:
    """Opens an MGS graph lazily, as the columns "source" and "target", with ids as they are stored.

    Finding where the parts start takes a pass over the file now, in little memory, which also
    checks it. Each partition has the whole lists of a range of sources.

    Args:
        path: An .mgs or .mgz file, or the .index of a pair.
        npartitions: At most so many parts of about equal work. By default each has about four
            million edges, and counting those takes one more pass.
        **options: Those of `gridfiles.info`, but for `undirected`.
    """
    with needing("dask"):
        import dask.dataframe

    native = to_native("read_edges", options, Input)
    if native.get("undirected"):
        raise Error(
            "read_edges gives the edges as they are stored; convert the file to mirror them"
        )
    if npartitions is not None and npartitions < 1:
        raise Error(f"npartitions is at least 1, not {npartitions}")
    file = _File.at(path, native)
    graph = _native.LazyGraph(file.path, file.options, for_lookups=False)
    starts, largest_id, partner = graph._split(npartitions)
    file.add_partner(partner)
    # Spark and many others have no unsigned integers.
    id_type = np.dtype(np.int64 if largest_id < 2**63 else np.uint64)
    no_ids = np.empty(0, id_type)
    edges: dask.dataframe.DataFrame = dask.dataframe.from_map(
        partial(_read_part, file, id_type),
        starts,
        meta=_to_frame(no_ids, no_ids),
        label="gridfiles-edges",
        enforce_metadata=False,
    )
    return edges


def _read_part(file: _File, id_type: np.dtype[Any], start: bytes) -> pandas.DataFrame:
    with file.unchanged():
        graph = _native.LazyGraph(file.path, file.options, for_lookups=False)
        sources, targets = graph._edges_in(start)
    return _to_frame(sources.view(id_type), targets.view(id_type))


def _to_frame(sources: NDArray[Any], targets: NDArray[Any]) -> pandas.DataFrame:
    import pandas

    return pandas.DataFrame({"source": sources, "target": targets}, copy=False)
