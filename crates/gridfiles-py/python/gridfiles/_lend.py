"""Lends arrays to the native module, as contiguous bytes with their layout."""

import warnings
from collections.abc import Iterator
from numbers import Integral
from typing import Any, Literal, NamedTuple, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import Error, Warning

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
    metadata: dict[str, str]


class FrameLabels(TypedDict):
    """The labels of a data frame. Those of several levels have tabs between them."""

    rows: list[str] | None
    heading: str
    columns: list[str] | None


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


def as_array(values: ArrayLike, *, lossy: bool = False) -> NDArray[Any]:
    """Like `numpy.asarray`, but fails where that would drop a mask or round a whole number.

    With `lossy`, rounding gets a warning instead.
    """
    if type(values) is np.ndarray:
        return values
    if _has_mask(values):
        raise Error("a masked array would lose its mask; choose its values with .filled()")
    array = np.asarray(values)
    own_kind = getattr(getattr(values, "dtype", None), "kind", None)
    if array.dtype.kind not in "fc" or own_kind == array.dtype.kind:
        return array
    for cell, nearest in _large_cells(values, array):
        if isinstance(cell, Integral) and int(cell) != nearest:
            cause = f"{cell} does not fit {array.dtype}, which the other values need"
            if not lossy:
                error = Error(f"{cause}; pass lossy=True to round it")
                error.option = "lossy"
                raise error
            warnings.warn(f"{cause}, so it was rounded", Warning, stacklevel=4)
            break
    return array


def _has_mask(values: object) -> bool:
    if not isinstance(values, list | tuple):
        return bool(np.ma.is_masked(values))
    # Most lists hold only numbers, which their types show more quickly than a call for each.
    kinds = set(map(type, values))
    may_hold_masks = any(issubclass(kind, list | tuple | np.ma.MaskedArray) for kind in kinds)
    return may_hold_masks and any(map(_has_mask, values))


def _large_cells(values: Any, array: NDArray[Any]) -> Iterator[tuple[object, complex]]:
    """Each cell that may have been rounded, as it was given and as it is in `array`."""
    if array.dtype == np.float16:
        return
    is_large = np.abs(array) >= _LARGEST_EXACT
    if not is_large.any():
        return
    if array.ndim == 2 and hasattr(values, "columns"):
        # A frame rounds its whole numbers on any way to NumPy, so it is taken column by column.
        is_pandas = hasattr(values, "iloc")
        for index in np.flatnonzero(is_large.any(axis=0)).tolist():
            column = values.iloc[:, index] if is_pandas else values[values.columns[index]]
            yield from _large_cells(column, array[:, index])
        return
    # So does a column of Polars or Arrow that has a null.
    to_list = getattr(values, "to_list", None) or getattr(values, "to_pylist", None)
    cells = np.asarray(to_list() if to_list else values, object)
    yield from zip(cells[is_large], array[is_large].tolist(), strict=True)


def lend(values: ArrayLike, *, lossy: bool = False) -> Lent:
    """Copies the values only if they are contiguous in neither order."""
    array = as_array(values, lossy=lossy)
    descr = descr_of(array.dtype)
    order: Literal["C", "F"] = "F" if array.flags.fnc else "C"
    return Lent(array.ravel(order).view(np.uint8), descr, array.shape, order)
