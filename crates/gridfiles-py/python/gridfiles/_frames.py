"""Takes the values and the labels out of a data frame of pandas or Polars, or out of a series."""

from typing import Any

import numpy as np

from ._errors import Error
from ._lend import FrameLabels, as_array


def to_values(frame: Any, lossy: bool) -> Any:
    """Fails for a column that is no number, though NumPy would be given one for it."""
    if hasattr(frame, "get_columns"):
        for column in frame.get_columns():
            kind = column.dtype
            if not (kind.is_integer() or kind.is_float() or str(kind) == "Boolean"):
                raise Error(f"the column {column.name!r} has the type {kind}; cast it to a number")
    elif hasattr(frame, "iloc") and frame.ndim == 2 and np.asarray(frame[:0]).dtype == object:
        # Nullable columns give objects together, and numbers one by one.
        columns = [as_array(column, lossy=lossy) for _, column in frame.items()]
        if all(column.dtype.kind in "biufc" for column in columns):
            return as_array(columns, lossy=lossy).T
    return frame


def labels_of(frame: Any) -> FrameLabels | None:
    """The index and the columns. Those that only count from 0 are no labels, unless the other axis
    has the same numbers in another order.
    """
    if not (hasattr(frame, "iloc") or hasattr(frame, "get_columns")):
        return None
    index = index_columns(frame)
    columns = list(getattr(frame, "columns", []))
    has_names = columns != list(range(len(columns)))
    if (index or has_names) and _has_like_axes(frame):
        index, has_names = index or [("", frame.index)], True
    rows = ["\t".join(map(str, row)) for row in zip(*(level for _, level in index), strict=True)]
    return FrameLabels(
        rows=rows if index else None,
        heading="\t".join(name for name, _ in index),
        columns=list(map(str, columns)) if has_names else None,
    )


def _has_like_axes(frame: Any) -> bool:
    if not hasattr(frame, "iloc") or frame.shape != (len(frame), len(frame)):
        return False
    return set(map(str, frame.index)) == set(map(str, frame.columns))


def index_columns(frame: Any) -> list[tuple[str, Any]]:
    """The name and the values of each level of the index, unless that only counts the rows."""
    if not hasattr(frame, "iloc"):
        return []
    index = frame.index
    if index.names == [None] and index.dtype.kind in "iuO" and _counts(index):
        return []
    levels = map(index.get_level_values, range(index.nlevels))
    return [("" if level.name is None else str(level.name), _as_column(level)) for level in levels]


def _counts(index: Any) -> bool:
    return bool(np.array_equal(index, np.arange(len(index))))


def _as_column(level: Any) -> Any:
    return level if level.dtype.kind in "biuf" else level.astype(str)
