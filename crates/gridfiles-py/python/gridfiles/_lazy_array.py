"""An array that stays in its file."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _index, _native
from ._cache import cached
from ._errors import Error
from ._loc import ArrayLoc, Keys
from ._opened import Opened
from ._options import ArrayInput, Path, lists_keywords, to_native

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack


@lists_keywords(ArrayInput)
def open_array(path: Path, **options: Unpack[ArrayInput]) -> LazyArray:
    """Opens an array, so that indexing it reads only the part that is asked for.

    Of a .ra, .cfl, .npy, .mtrx, .mm-repr or .mm-dist, only the header is read now. Text, LZ4 and
    graphs are decoded once, on first use, and a gzipped file is unpacked now.

    The array stands for the data that was opened. Replacing the file or appending to it, as this
    package's writers do, changes nothing. If another program overwrites it, indexing is an `Error`.

    Args:
        path: The file.
        **options: Those of `read_array`.
    """
    return LazyArray(*Opened.at(path, to_native("open_array", options, ArrayInput)))


class _Layout(NamedTuple):
    dtype: np.dtype[Any]
    shape: tuple[int, ...]


class LazyArray:
    """An array from `open_array`, which is indexed like the one that `read_array` gives.

    An index is any of NumPy's basic ones, a list or mask on one axis, or lists from `numpy.ix_`.
    The result is a new `numpy.ndarray`, which stays valid after the file is closed. Threads can
    share a `LazyArray`. It pickles as its path and options, so other processes open the file again.
    That raises `Error` if the file has been replaced or overwritten since.
    """

    __module__ = "gridfiles"

    def __init__(
        self, path: str, options: dict[str, object], versions: Sequence[bytes] = ()
    ) -> None:
        self._path = path
        self._layout: _Layout | None = None
        self._native: _native.LazyArray | None = _native.LazyArray(path, options, versions)
        self._data = Opened(path, options, self._native.versions)
        if self._native.has_parts:
            self._known_layout()

    def _opened(self) -> _native.LazyArray:
        native = self._native
        if native is None:
            raise Error(f"{self._path}: the array is closed")
        return native

    def _known_layout(self) -> _Layout:
        native = self._opened()
        if self._layout is None:
            descr, shape, _ = native.layout()
            self._layout = _Layout(np.dtype(descr), tuple(shape))
        return self._layout

    @property
    def shape(self) -> tuple[int, ...]:
        """The dimensions."""
        return self._known_layout().shape

    @property
    def dtype(self) -> np.dtype[Any]:
        """The type of the elements, in this machine's byte order."""
        return self._known_layout().dtype

    @property
    def ndim(self) -> int:
        """The number of dimensions."""
        return len(self.shape)

    @property
    def size(self) -> int:
        """The number of elements."""
        return math.prod(self.shape)

    @cached
    def labels(self) -> list[str] | None:
        """A name for each index of the first dimension, from `labels=`, the file or its side file.

        Labels that were given to the frames of a .ra or .cfl are those of its last dimension.
        """
        self._known_layout()
        native = self._opened()
        return (native.column_names() if native.label_axis() else native.row_labels()) or None

    def _labels_by_axis(self) -> dict[int, list[str]]:
        native = self._opened()
        names = {self.ndim - 1: native.column_names(), 0: native.row_labels()}
        # The labels of condensed distances are those of the points.
        is_condensed = self._data.options.get("condensed")
        return {
            axis: own
            for axis, own in names.items()
            if own and len(own) == self.shape[axis] and not is_condensed
        }

    @cached
    def _keys(self) -> dict[int, Keys]:
        keys = {axis: Keys(len(own), names=own) for axis, own in self._labels_by_axis().items()}
        if 0 in keys and self.shape == (len(self), len(self)):
            # Whoever looks up a column of a square by a row's label takes them for the same points.
            keys.setdefault(1, keys[0])
        return keys

    @property
    def loc(self) -> ArrayLoc:
        """Indexes by label, as in pandas: `loc["ash"]`, or `loc[names, names]` for a square."""
        return ArrayLoc(self, self._keys, self._opened().label_axis())

    @property
    def metadata(self) -> bytes:
        """The bytes that follow the data of a .ra, which other formats keep in their side file."""
        self._known_layout()
        return self._opened().metadata()

    def __len__(self) -> int:
        if not self.shape:
            raise TypeError("an array without dimensions has no len()")
        return self.shape[0]

    def __iter__(self) -> Iterator[Any]:
        return map(self.__getitem__, range(len(self)))

    def _frames(self) -> Iterator[Any]:
        """Each index of the dimension that varies slowest in the file."""
        if self.shape and self._opened().has_frames_last:
            return (self[..., index] for index in range(self.shape[-1]))
        return iter(self)

    def _frame_labels(self) -> tuple[list[str] | None, list[str] | None]:
        """The labels of the frames, and the names of the values in each."""
        labels = self._labels_by_axis()
        ends = labels.get(0), labels.get(self.ndim - 1) if self.ndim > 1 else None
        return ends[::-1] if self.ndim > 1 and self._opened().has_frames_last else ends

    def __getitem__(self, key: object) -> Any:
        axes, rest = _index.plan(key, self.shape)
        return self._opened().take(axes)[rest]

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is False:
            raise ValueError("a LazyArray has to be copied out of its file")
        return np.asarray(self[...], dtype)

    def __eq__(self, other: object) -> Any:
        return NotImplemented if other is None or isinstance(other, str) else self[...] == other

    def __ne__(self, other: object) -> Any:
        return NotImplemented if other is None or isinstance(other, str) else self[...] != other

    __hash__ = object.__hash__

    def close(self) -> None:
        """Lets go of the file."""
        self._native = None

    def __enter__(self) -> Self:
        self._opened()
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[type[LazyArray], tuple[object, ...]]:
        self._opened()
        return LazyArray, tuple(self._data)

    def __dask_tokenize__(self) -> object:
        return repr(self._data)

    def __repr__(self) -> str:
        if self._native is None or self._layout is None:
            state = "closed " if self._native is None else ""
            return f"<{state}LazyArray of {self._path!r}>"
        return f"<LazyArray of {self._path!r}: {self.dtype}, shape {self.shape}>"
