"""The keywords that each function takes, for type checkers and for the check at run time.

Each has the name of the command's flag, and `None` stands for one that is left out.
"""

import builtins
import operator
import os
from collections.abc import Mapping, Sequence
from types import EllipsisType
from typing import Any, Literal, SupportsIndex, TypeAlias, TypedDict

import numpy as np
from numpy.typing import DTypeLike

from ._errors import Error

Path: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]
Codec: TypeAlias = Literal["none", "lz4", "leb128", "bits"]
Index: TypeAlias = SupportsIndex | builtins.slice | EllipsisType | None
# A number of bytes, or text such as "8G".
Size: TypeAlias = int | str


class Input(TypedDict, total=False):
    """How to read any file."""

    from_: str | None
    from_codec: Codec | None
    salvage: bool
    mgs_version: Literal[1, 2, "1", "2"] | None
    id_bytes: int | None
    cg_revision: Literal["early", "current"] | None
    item: int | None
    delimiter: str | None
    decimal: Literal["point", "comma"] | None
    header: bool | Literal["yes", "no"] | None
    row_labels: bool
    skip_rows: int | None
    empty_as_nan: bool
    columns: Sequence[str | int] | None
    undirected: bool
    max_bytes: Size | None
    max_memory: Size | None
    max_dims: int | None
    max_depth: int | None
    max_line: Size | None
    max_threads: int | None


class Selection(TypedDict, total=False):
    """Which part of an array to read."""

    slice: str | Index | tuple[Index, ...]
    squeeze: bool


class Values(TypedDict, total=False):
    """What to make of the values."""

    dtype: DTypeLike | None
    lossy: bool


class TypedInput(Input, Values, total=False):
    """How to read a graph or records."""


class ArrayInput(TypedInput, Selection, total=False):
    """How to read an array."""

    condensed: bool


class Output(Values, total=False):
    """How to write any file."""

    to: str | None
    force: bool
    condensed: bool
    codec: Codec | None
    big_endian: bool
    sparse: bool
    matrix_per_row: bool
    map_kind: Literal["nv", "matrix"] | None
    to_map_version: Literal[2, 3, "2", "3"] | None
    to_mgs_version: str | float | None
    to_id_bytes: int | None
    scheme: Literal["lists", "index"] | None
    huffman: bool
    window: int | None
    order: Literal["degree", "bisection"] | None
    transpose: bool
    keep_ids: bool
    id_map: str | os.PathLike[str] | None


class Conversion(Input, Selection, Output, total=False):
    """How to convert a file."""

    labels: str | os.PathLike[str] | Sequence[str] | None


def to_native(function: str, options: Mapping[str, object], known: type) -> dict[str, object]:
    """Refuses keywords that `known` lacks, and spells the values as the command line would."""
    native = {}
    for keyword, value in options.items():
        if keyword not in known.__annotations__:
            raise TypeError(f"{function}() got an unexpected keyword argument {keyword!r}")
        if value is None:
            continue
        if keyword == "dtype":
            value = _name_of_type(value)
        elif keyword == "slice" and not isinstance(value, str):
            indices = value if isinstance(value, tuple) else (value,)
            value = ",".join(map(_spell_index, indices)) or "..."
        native[keyword] = value
    return native


def _name_of_type(spelling: Any) -> str:
    try:
        dtype: np.dtype[Any] = np.dtype(spelling)
    except TypeError:
        # Perhaps it is one that NumPy lacks, such as "bfloat16".
        return str(spelling)
    if not dtype.isnative:
        raise Error(f"dtype={spelling!r} cannot set the byte order; a .ra takes big_endian=True")
    return dtype.name


def _spell_index(index: Index) -> str:
    if index is None:
        return "None"
    if isinstance(index, EllipsisType):
        return "..."
    if isinstance(index, builtins.slice):
        bounds = (index.start, index.stop, index.step)
        return ":".join("" if bound is None else _spell_index(bound) for bound in bounds)
    if isinstance(index, bool):
        raise TypeError("slice takes basic indexing, in which there is no True or False")
    return str(operator.index(index))
