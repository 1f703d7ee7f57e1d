"""Working by id, name or label, where the rest of the package works by position."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from numbers import Integral
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._cache import cached
from ._errors import Error

if TYPE_CHECKING:
    from ._graph import Graph
    from ._lazy_array import LazyArray

Key: TypeAlias = int | np.integer[Any] | str
Columns: TypeAlias = dict[str, NDArray[Any]]

_PLAIN_ID = re.compile("0|[1-9][0-9]{0,19}")
# The position of a name that several have.
_REPEATED = -1


def as_id(key: object) -> int | None:
    """The value of a whole number from 0, or of a text that is one in its plainest form."""
    if isinstance(key, str) and _PLAIN_ID.fullmatch(key):
        key = int(key)
    if not isinstance(key, int | np.integer) or isinstance(key, bool):
        return None
    return int(key) if 0 <= int(key) < 2**64 else None


class Keys:
    """The id or the name at each position. Names that are all whole numbers are ids."""

    def __init__(self, count: int, ids: Any = None, names: Sequence[str] | None = None) -> None:
        self.values: NDArray[Any]
        if names is not None and not all(as_id(name) is not None for name in names):
            self.values = np.array(names, object)
            return
        if names is not None:
            ids = list(map(int, names))
        numbers = np.arange(1, count + 1, dtype=np.uint64) if ids is None else np.array(ids, "u8")
        # Many programs have no unsigned integers.
        self.values = numbers.view(np.int64) if numbers.max(initial=0) < 2**63 else numbers

    @cached
    def _by_name(self) -> dict[str, int]:
        positions: dict[str, int] = {}
        for position, name in enumerate(self.values.tolist()):
            positions[name] = _REPEATED if name in positions else position
        return positions

    @cached
    def _by_id(self) -> tuple[NDArray[np.uint64], NDArray[np.intp]]:
        """The ids in increasing order, and the position of each."""
        order = np.argsort(self.values, kind="stable")
        return self.values[order].view(np.uint64), order

    def find(self, key: object) -> int:
        """The position of one key."""
        return int(self.find_all([key])[0])

    def find_all(self, keys: Iterable[object]) -> NDArray[np.int64]:
        """The position of each key. An unknown one is a `KeyError`."""
        if isinstance(keys, str):
            raise TypeError(f"expected a list of keys, not the one key {keys!r}")
        if self.values.dtype == object:
            return np.array([self._find_name(key) for key in keys], np.int64)
        wanted = _to_ids(keys)
        ids, order = self._by_id
        places = ids.searchsorted(wanted)
        counts = ids.searchsorted(wanted, "right") - places
        if (counts == 0).any():
            raise KeyError(int(wanted[counts.argmin()]))
        if (counts > 1).any():
            raise Error(f"several have the label {wanted[counts.argmax()]}")
        return order[places].astype(np.int64, copy=False)

    def _find_name(self, key: object) -> int:
        position = self._by_name.get(str(key)) if isinstance(key, str | Integral) else None
        if position is None:
            raise KeyError(key)
        if position == _REPEATED:
            raise Error(f"several have the label {key!r}")
        return position


def _to_ids(keys: Any) -> NDArray[np.uint64]:
    if hasattr(keys, "dtype"):
        numbers = np.asarray(keys)
        if numbers.ndim == 1 and numbers.dtype.kind in "iu" and numbers.min(initial=0) >= 0:
            return numbers.astype(np.uint64)
    ids = []
    for key in keys:
        if (id_ := as_id(key)) is None:
            raise KeyError(key)
        ids.append(id_)
    return np.array(ids, np.uint64)


class GraphLoc:
    """A graph whose methods take and give its own ids or names. An unknown one is a `KeyError`."""

    def __init__(
        self,
        keys: Keys,
        neighbors: Callable[[int], NDArray[Any]],
        edges: Callable[[NDArray[np.int64] | None], Columns],
        subgraph: Callable[[NDArray[np.int64]], Graph],
    ) -> None:
        self._keys = keys
        self._neighbors = neighbors
        self._edges = edges
        self._subgraph = subgraph

    def neighbors(self, key: Key) -> NDArray[Any]:
        """The targets of the edges from one vertex."""
        targets: NDArray[Any] = self._keys.values[self._neighbors(self._keys.find(key))]
        return targets

    def edges(self, keys: Iterable[Key] | None = None) -> Columns:
        """The columns "source", "target" and any "weight", of all edges or of those from `keys`."""
        columns = self._edges(None if keys is None else self._keys.find_all(keys))
        return columns | {end: self._keys.values[columns[end]] for end in ("source", "target")}

    def subgraph(self, keys: Iterable[Key]) -> Graph:
        """The graph of these vertices and the edges between them. They keep their ids or names."""
        return self._subgraph(self._keys.find_all(keys))


class ArrayLoc:
    """An array that is indexed by its labels, as a frame of pandas is.

    For each dimension, give a label, a list of labels, or a slice of them, which includes its end.
    Lists select every combination. A single index is for the dimension that has the `labels`.
    """

    def __init__(self, array: LazyArray, keys: dict[int, Keys], label_axis: int) -> None:
        self._array = array
        self._keys = keys
        self._label_axis = label_axis

    def __getitem__(self, key: object) -> Any:
        shape = self._array.shape
        given = list(key) if isinstance(key, tuple) else [slice(None)] * self._label_axis + [key]
        if len(given) > len(shape):
            raise IndexError(f"there are {len(given)} indices for {len(shape)} dimensions")
        picks = [self._pick(axis, part) for axis, part in enumerate(given)]
        are_lists = [isinstance(pick, np.ndarray) for pick in picks]
        if not any(are_lists) or sum(not isinstance(pick, slice) for pick in picks) == 1:
            return self._array[tuple(picks)]
        picks += [slice(None)] * (len(shape) - len(picks))
        lists = [
            np.arange(*pick.indices(dim)) if isinstance(pick, slice) else np.atleast_1d(pick)
            for dim, pick in zip(shape, picks, strict=True)
        ]
        dropped = tuple(0 if isinstance(pick, int) else slice(None) for pick in picks)
        return self._array[np.ix_(*lists)][dropped]

    def _pick(self, axis: int, key: Any) -> int | slice | NDArray[np.int64]:
        if isinstance(key, slice) and key == slice(None):
            return key
        if axis not in self._keys:
            raise KeyError(f"dimension {axis} has no labels, so its index must be a colon")
        keys = self._keys[axis]
        if isinstance(key, slice):
            if key.step is not None and key.step < 1:
                raise ValueError("the step of a slice of labels must be at least 1")
            start = None if key.start is None else keys.find(key.start)
            return slice(start, None if key.stop is None else keys.find(key.stop) + 1, key.step)
        is_list = isinstance(key, Iterable) and not isinstance(key, str)
        return keys.find_all(key) if is_list else keys.find(key)
