"""One file, of which each task writes the region of its own chunk."""

from __future__ import annotations

import math
import os
import pathlib
import warnings
from contextlib import closing
from dataclasses import dataclass
from itertools import accumulate
from typing import TYPE_CHECKING, Any, Literal

import dask.array
import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._errors import Error, Warning
from .._lend import descr_of, lend
from .._options import LabelledOutput, Path, lists_keywords, to_native

if TYPE_CHECKING:
    from typing_extensions import Unpack

# Each run of a chunk's elements that are side by side in the file takes a call to the system.
_SHORTEST_RUN_BYTES = 4096


@dataclass(frozen=True)
class _Receipt:
    """What a task reports of its chunk."""

    # A checksum, which cancels out with the others' if distances are symmetric.
    asymmetry: int
    # The warning for its first loss of each kind. Every receipt has the kinds in the same order.
    losses: list[str | None]


@dataclass(frozen=True)
class _Writer:
    """All that a task needs to write its chunk."""

    target: str
    whole: tuple[str, tuple[int, ...]]
    unfinished: pathlib.Path
    # For each axis, where its chunks start and where the last one ends.
    bounds: list[list[int]]
    options: dict[str, object]

    def write(self, chunk: NDArray[Any], block_id: tuple[int, ...]) -> NDArray[Any]:
        spans = [
            axis[number : number + 2] for axis, number in zip(self.bounds, block_id, strict=True)
        ]
        start = [first for first, _ in spans]
        shape = tuple(end - first for first, end in spans)
        lent = lend(chunk)
        # Dask believes what a graph says of its chunks, and a wrong one would leave a hole.
        if lent.shape != shape:
            raise Error(
                f"the chunk at {start} has the shape {lent.shape}, and Dask expects {shape}"
            )
        try:
            report = _native.write_region(
                self.target, self.whole, self.unfinished, start, lent, self.options
            )
        except Error as error:
            error.args = (f"{error} (in the chunk that starts at {start})",)
            raise
        return np.full((1,) * len(shape), _Receipt(*report), object)


@lists_keywords(LabelledOutput)
def write_array(path: Path, array: dask.array.Array, **options: Unpack[LabelledOutput]) -> None:
    """Has the workers compute an array into one plain .ra, dense .mm-repr or .mm-dist.

    They fill their own regions of NAME.xxxxxx.unfinished, which replaces the target only
    when all have succeeded. So a task that is run twice is harmless, and after an error or Ctrl-C
    the target is as it was. The workers must be able to write to a file that this process makes.

    An .mm-dist takes a symmetric square with a diagonal of zeros, or with `condensed=True` SciPy's
    vector. `labels` go to the side file.
    """
    native = to_native("write_array", options, LabelledOutput)
    array = dask.array.asanyarray(array)
    if any(math.isnan(dim) for dim in array.shape):
        raise Error("the array's shape is unknown; call its compute_chunk_sizes() first")
    target = os.path.join(os.getcwd(), os.fsdecode(path))
    whole = (descr_of(array.dtype), tuple(map(int, array.shape)))
    with closing(_native.RegionFile(target, whole, native)) as file:
        array = _with_long_runs(array, file.order)
        bounds = [list(accumulate(sizes, initial=0)) for sizes in array.chunks]
        for_tasks = {keyword: value for keyword, value in native.items() if keyword != "labels"}
        writer = _Writer(target, whole, file.path, bounds, for_tasks)
        one_each = tuple((1,) * count for count in array.numblocks)
        meta = np.empty((0,) * array.ndim, object)
        written = array.map_blocks(writer.write, chunks=one_each, meta=meta)
        receipts: list[_Receipt] = np.ravel(written.compute()).tolist()
        for message in _one_of_each_kind(receipts):
            warnings.warn(message, Warning, stacklevel=2)
        file.commit([receipt.asymmetry for receipt in receipts], native)


def _one_of_each_kind(receipts: list[_Receipt]) -> list[str]:
    """Many chunks can warn of the same loss, each with an example of its own."""
    first: dict[int, str] = {}
    for receipt in receipts:
        for kind, message in enumerate(receipt.losses):
            if message is not None:
                first.setdefault(kind, message)
    return list(first.values())


def _with_long_runs(array: dask.array.Array, order: Literal["C", "F"]) -> dask.array.Array:
    """Rechunks an array whose chunks are thin along the axes that vary fastest in the file."""
    if array.size == 0:
        return array
    fastest_first = range(array.ndim) if order == "F" else reversed(range(array.ndim))
    wanted = math.ceil(_SHORTEST_RUN_BYTES / array.itemsize)
    chunks: dict[int, int | str] = dict.fromkeys(range(array.ndim), "auto")
    is_thin = False
    for axis in fastest_first:
        dim = array.shape[axis]
        least = min(dim, wanted)
        is_thin |= array.chunksize[axis] < least
        chunks[axis] = int(max(least, array.chunksize[axis]))
        if least < dim:
            break
        wanted = math.ceil(wanted / dim)
    return array.rechunk(chunks) if is_thin else array
