"""The keywords that each function takes, for type checkers and for the check at run time.

Each has the name of the command's flag, and `None` stands for one that is left out.
"""

import builtins
import inspect
import io
import operator
import os
import textwrap
from collections.abc import Callable, Iterable, Mapping
from types import EllipsisType
from typing import IO, Any, TypeAlias, TypeGuard, TypeVar

import numpy as np

from . import _keywords as keywords
from . import _native
from ._errors import Error
from ._keywords import Index

Path: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]
File: TypeAlias = Path | IO[bytes] | io.IOBase
PATH_TYPES = (str, bytes, os.PathLike)
_Function = TypeVar("_Function", bound=Callable[..., object])

_native.find_numpy()


class Input(keywords.Input, keywords.Limits, keywords.Disk):
    """How to read any file."""


class LabelledInput(Input, keywords.Labels):
    """How to open a graph."""


class TypedInput(LabelledInput, keywords.Subset, keywords.Values):
    """How to read a graph or records."""


class ArrayInput(TypedInput, keywords.Selection, keywords.Distances, total=False):
    """How to read an array."""

    keep_ids: bool | None


class Output(keywords.Target, keywords.Values, keywords.Distances, keywords.Output, keywords.Disk):
    """How to write any file."""


class LabelledOutput(Output, keywords.Labels):
    """How to write data that is in memory."""


class Conversion(LabelledInput, keywords.Subset, keywords.Selection, Output):
    """How to convert a file."""


def absolute(path: Path) -> str:
    """The path for a later call, or for a process that has another working directory."""
    return os.path.join(os.getcwd(), os.fsdecode(path))


def name_of(file: File) -> str:
    """The path, or the name of a file object, whose extension may tell its format."""
    if isinstance(file, PATH_TYPES):
        return os.fsdecode(file)
    if isinstance(file, io.TextIOBase):
        raise TypeError("the file object is for text; open it in binary mode, such as 'rb'")
    if not (hasattr(file, "read") or hasattr(file, "write")):
        raise TypeError(f"expected a path or a binary file object, not {type(file).__name__}")
    name = getattr(file, "name", None) or getattr(file, "path", None)
    return os.fsdecode(name) if isinstance(name, str | os.PathLike) else "the file object"


def to_source(
    function: str, file: File, options: Mapping[str, object], known: type
) -> tuple[str, dict[str, object]]:
    """The name and the options for reading `file`. A file object is read to its end."""
    name = name_of(file)
    native = to_native(function, options, known)
    if not isinstance(file, PATH_TYPES):
        native["_content"] = file.read()
    return name, native


def lists_keywords(known: type) -> Callable[[_Function], _Function]:
    """Ends the help of a function with the keywords that it takes."""

    def add(function: _Function) -> _Function:
        keywords = f"Keywords: {', '.join(sorted(known.__annotations__))}."
        text = textwrap.fill(keywords, 90, subsequent_indent="    ")
        function.__doc__ = f"{inspect.cleandoc(function.__doc__ or '')}\n\n{text}"
        return function

    return add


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
    return isinstance(value, Iterable) and not isinstance(value, PATH_TYPES)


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
