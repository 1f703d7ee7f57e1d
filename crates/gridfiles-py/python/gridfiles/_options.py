"""The keywords that each function takes, for type checkers and for the check at run time.

Each has the name of the command's flag, and `None` stands for one that is left out.
"""

import builtins
import operator
import os
from collections.abc import Iterable, Mapping
from types import EllipsisType
from typing import Any, TypeAlias, TypeGuard

import numpy as np

from . import _keywords as keywords
from ._errors import Error
from ._keywords import Index

Path: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]


class Input(keywords.Input, keywords.Limits, keywords.Disk):
    """How to read any file."""


class LabelledInput(Input, keywords.Labels):
    """How to open a graph."""


class TypedInput(LabelledInput, keywords.Subset, keywords.Values):
    """How to read a graph or records."""


class ArrayInput(TypedInput, keywords.Selection, keywords.Distances):
    """How to read an array."""


class Output(keywords.Target, keywords.Values, keywords.Distances, keywords.Output, keywords.Disk):
    """How to write any file."""


class LabelledOutput(Output, keywords.Labels):
    """How to write data that is in memory."""


class Conversion(LabelledInput, keywords.Subset, keywords.Selection, Output):
    """How to convert a file."""


def absolute(path: Path) -> str:
    """The path for a later call, or for a process that has another working directory."""
    return os.path.join(os.getcwd(), os.fsdecode(path))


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
        elif keyword in ("labels", "select") and _is_list(value):
            value = [_spell_name(keyword, name) for name in value]
        native[keyword] = value
    return native


def _is_list(value: object) -> TypeGuard[Iterable[object]]:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | os.PathLike)


def _spell_name(keyword: str, name: object) -> str:
    if not isinstance(name, str | int | np.integer) or isinstance(name, bool):
        kind = type(name).__name__
        raise TypeError(f"{keyword} takes a path or a list of str or int, not a list of {kind}")
    return str(name)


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
    if isinstance(index, list | np.ndarray) and np.ndim(index) > 0:
        raise TypeError("slice cannot have a list of indices; use select=, or index open_array()")
    return str(operator.index(index))
