"""Lends arrays to the native module, as contiguous bytes with their layout."""

from numbers import Integral
from typing import Any, Literal, NamedTuple, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import Error

# A float64 holds every whole number up to this.
_LARGEST_EXACT = 2.0**53


class Lent(NamedTuple):
    """An array's bytes, its type as NumPy spells it, its shape and its order."""

    bytes: NDArray[np.uint8]
    descr: str
    shape: tuple[int, ...]
    order: Literal["C", "F"]


class LentRows(TypedDict):
    """A graph, or with `columns` a sparse matrix."""

    indptr: Lent
    indices: Lent
    weights: Lent | None
    columns: int | None
    directed: bool
    names: list[str] | None
    ids: Lent | None
    edge_names: list[str] | None


def descr_of(dtype: np.dtype[Any]) -> str:
    """Fails unless the type is one of numbers, or plain bytes."""
    if dtype.names is not None:
        raise Error(
            "a structured array would lose its fields; write_records keeps them as columns, "
            f"and .view('V{dtype.itemsize}') makes records of plain bytes"
        )
    if dtype.kind not in "biufc" and dtype.type is not np.void:
        raise Error(f"expected an array of numbers, found one of {dtype}")
    return dtype.str


def as_array(values: ArrayLike) -> NDArray[Any]:
    """Like `numpy.asarray`, but fails where that would drop a mask or round a whole number."""
    if np.ma.is_masked(values):
        raise Error("a masked array would lose its mask; choose its values with .filled()")
    array = np.asarray(values)
    own_kind = getattr(getattr(values, "dtype", None), "kind", None)
    if array.dtype.kind not in "fc" or own_kind == array.dtype.kind:
        return array
    is_large = np.abs(array) >= _LARGEST_EXACT
    if is_large.any():
        cells = np.asarray(values, object)[is_large]
        for cell, nearest in zip(cells, array[is_large].tolist(), strict=True):
            if isinstance(cell, Integral) and int(cell) != nearest:
                raise Error(f"{cell} is no {array.dtype}, which the values beside it need")
    return array


def lend(values: ArrayLike) -> Lent:
    """Copies the values only if they are contiguous in neither order."""
    array = as_array(values)
    descr = descr_of(array.dtype)
    order: Literal["C", "F"] = "F" if array.flags.fnc else "C"
    return Lent(array.ravel(order).view(np.uint8), descr, array.shape, order)
