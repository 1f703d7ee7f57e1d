"""Lazy arrays and edge lists, whose tasks each read one part of a file."""

from __future__ import annotations

import operator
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
from .._loc import Keys
from .._opened import Opened
from .._options import ArrayInput, Input, Path, lists_keywords, to_native

if TYPE_CHECKING:
    import dask.dataframe
    import pandas
    from typing_extensions import Unpack


@dataclass(frozen=True)
class _Slabs:
    """An array that is cut along one axis."""

    file: Opened
    shape: tuple[int, ...]
    axis: int

    def read(self, start: int, stop: int) -> NDArray[Any]:
        axes: list[Indices] = [(0, 1, dim) for dim in self.shape]
        if axes:
            axes[self.axis] = (start, 1, stop - start)
        return _native.LazyArray(*self.file).take(axes)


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
    file = Opened.at(path, to_native("read_array", options, ArrayInput))
    array = _native.LazyArray(*file)
    if not array.has_parts:
        raise Error(
            f"{file.path}: text, graphs and compressed files have no parts that can be read as "
            "arrays; convert it to a plain .ra or .npy first"
        )
    descr, dims, order = array.layout()
    shape = tuple(dims)
    slowest_first = range(len(shape)) if order == "C" else reversed(range(len(shape)))
    axis = next((axis for axis in slowest_first if shape[axis] > 1), 0)
    if 0 in shape:
        chunks = -1
    wanted = tuple(chunks if other == axis else -1 for other in range(len(shape)))
    sizes = normalize_chunks(wanted, shape, dtype=np.dtype(descr))

    slabs = _Slabs(file._replace(versions=array.versions), shape, axis)
    name = f"gridfiles-read-{tokenize(repr(slabs), sizes)}"
    bounds = pairwise(accumulate(sizes[axis], initial=0)) if shape else [(0, 1)]
    tasks = {}
    for number, (start, stop) in enumerate(bounds):
        index = [number if other == axis else 0 for other in range(len(shape))]
        tasks[(name, *index)] = (partial(slabs.read, start, stop),)
    return dask.array.Array(tasks, name, sizes, np.dtype(descr))


@lists_keywords(Input)
def read_edges(
    path: Path, npartitions: int | None = None, **options: Unpack[Input]
) -> dask.dataframe.DataFrame:
    """Opens an MGS graph lazily, as the columns "source" and "target" of its own ids or names.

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
    file = Opened.at(path, native)
    graph = _native.LazyGraph(*file, for_lookups=False)
    starts = graph._split(npartitions)
    file = file._replace(versions=graph._versions)
    ids, names = graph._ids(), graph._names()
    has_keys = ids is not None or names is not None
    no_ids = Keys(0, ids, names).values[:0]
    edges: dask.dataframe.DataFrame = dask.dataframe.from_map(
        partial(_read_part, file, has_keys),
        starts,
        meta=_to_frame(no_ids, no_ids),
        label="gridfiles-edges",
        enforce_metadata=False,
    )
    return edges


def _read_part(file: Opened, has_keys: bool, start: bytes) -> pandas.DataFrame:
    graph = _native.LazyGraph(*file, for_lookups=False)
    sources, targets = graph._edges_in(start)
    if has_keys:
        keys = Keys(graph.vertex_count, graph._ids(), graph._names()).values
        return _to_frame(keys[sources], keys[targets])
    sources += 1
    targets += 1
    return _to_frame(sources, targets)


def _to_frame(sources: NDArray[Any], targets: NDArray[Any]) -> pandas.DataFrame:
    import pandas

    return pandas.DataFrame({"source": sources, "target": targets}, copy=False)
