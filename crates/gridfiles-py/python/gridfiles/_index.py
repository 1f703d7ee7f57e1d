"""Turns a NumPy index into the indices to read along each axis.

A file gives the elements at every combination of those. What is left of the index then gives that
block the shape that NumPy's own rules would.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Iterable
from typing import Any, NamedTuple, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import NDArray

# The first index, the step and how many, or else the indices themselves.
Indices: TypeAlias = tuple[int, int, int] | NDArray[np.uint64]

_KINDS = "an index is a whole number, a slice, ..., None, or a list or mask for one axis"


class Plan(NamedTuple):
    """What to read along each axis, and the index to apply to the result."""

    axes: list[Indices]
    rest: tuple[Any, ...]


def plan(key: object, shape: tuple[int, ...]) -> Plan:
    """Raises `IndexError` where NumPy would, and for lists that pick single cells pair by pair."""
    items = key if isinstance(key, tuple) else (key,)
    ellipses = sum(item is Ellipsis for item in items)
    unnamed = len(shape) - sum(item is not None for item in items) + ellipses
    if ellipses > 1:
        raise IndexError("an index can have only one ellipsis (...)")
    if unnamed < 0:
        raise IndexError(f"too many indices for an array of {len(shape)} dimensions")

    axes: list[Indices] = []
    rest: list[Any] = []
    lists: list[NDArray[np.intp]] = []
    for item in items:
        axis = len(axes)
        if item is None:
            rest.append(None)
        elif item is Ellipsis:
            axes += [(0, 1, dim) for dim in shape[axis : axis + unnamed]]
            rest.append(Ellipsis)
        elif isinstance(item, slice):
            axes.append(_stepped(range(shape[axis])[item]))
            rest.append(slice(None))
        elif _is_whole_number(item):
            axes.append((_from_start(operator.index(item), axis, shape[axis]), 1, 1))
            rest.append(0)
        else:
            indices = checked_list(item, axis, shape[axis])
            axes.append(indices.ravel())
            lists.append(np.arange(indices.size).reshape(indices.shape))
            rest.append(lists[-1])
    axes += [(0, 1, dim) for dim in shape[len(axes) :]]

    _require_outer_product(lists)
    if len(lists) == 1 and lists[0].ndim == 1 and not any(isinstance(item, int) for item in rest):
        # The block is the result already, and a list would copy it.
        rest = [slice(None) if item is lists[0] else item for item in rest]
    return Plan(axes, tuple(rest))


def _stepped(indices: range) -> tuple[int, int, int]:
    # A step can be of any size if it is never taken.
    step = indices.step if len(indices) > 1 else 1
    return max(indices.start, 0), step, len(indices)


def _is_whole_number(item: object) -> bool:
    if isinstance(item, np.ndarray):
        return item.ndim == 0 and item.dtype.kind in "iu"
    return isinstance(item, int | np.integer) and not isinstance(item, bool)


def _from_start(index: int, axis: int, dim: int) -> int:
    if not -dim <= index < dim:
        raise IndexError(f"index {index} is out of bounds for axis {axis} with size {dim}")
    return index % dim


def checked_list(item: object, axis: int, dim: int) -> NDArray[np.uint64]:
    """The indices in a list or a mask, counted from the start of their axis."""
    indices = np.asarray(item)
    if indices.dtype.kind == "b" and indices.ndim == 1:
        if len(indices) != dim:
            raise IndexError(f"the mask has {len(indices)} values, and axis {axis} has size {dim}")
        return np.flatnonzero(indices).astype(np.uint64)
    if indices.size == 0 and indices.dtype.kind != "b":
        return np.empty(indices.shape, np.uint64)
    if indices.dtype.kind not in "iu":
        raise IndexError(_KINDS)
    for extreme in indices.min(), indices.max():
        _from_start(int(extreme), axis, dim)
    return (indices.astype(np.int64) % dim).astype(np.uint64)


def _require_outer_product(lists: list[NDArray[np.intp]]) -> None:
    """Lists that run side by side would have us read every combination for only a few cells."""
    for axis in range(1, max((indices.ndim for indices in lists), default=0) + 1):
        lengths = [indices.shape[-axis] for indices in lists if indices.ndim >= axis]
        if math.prod(lengths) > max(lengths):
            raise IndexError("lists on several axes must come from numpy.ix_")


def checked_vertices(vertices: Iterable[SupportsIndex], count: int) -> NDArray[np.uint64]:
    """The numbers of some vertices, which are given as those or as a mask."""
    numbers = np.asarray(vertices if isinstance(vertices, np.ndarray) else list(vertices))
    if numbers.dtype.kind == "i" and (numbers < 0).any():
        raise IndexError(f"there is no vertex {numbers.min()}; vertices count from 0")
    return checked_list(numbers, 0, count).ravel()
