"""A graph that stays compressed in its file."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, SupportsIndex

import numpy as np

from . import _index, _native
from ._cache import cached
from ._graph import Graph
from ._loc import Columns, GraphLoc, Keys
from ._opened import Opened
from ._options import LabelledInput, Path, lists_keywords, to_native
from ._read import to_graph

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack


@lists_keywords(LabelledInput)
def open_graph(path: Path, **options: Unpack[LabelledInput]) -> LazyGraph:
    """Opens an MGS file of any kind, so that the neighbours of any vertex can be looked up.

    Opening takes one pass, which checks the file and builds a small index. A version 3.3 file with
    chunks needs none.

    The graph stands for the data that was opened. Replacing the file, as this package's writers do,
    changes nothing. If another program overwrites it, the next request raises `Error`.
    """
    return LazyGraph(*Opened.at(path, to_native("open_graph", options, LabelledInput)))


class LazyGraph(_native.LazyGraph):
    """A graph from `open_graph`.

    As in `read_graph`, the vertices count from 0, and an undirected edge counts from both ends.
    Threads can share a `LazyGraph`. It pickles as its path and options, and unpickling raises
    `Error` if the file has been replaced or overwritten since.
    """

    __module__ = "gridfiles"

    _data: Opened

    def __new__(cls, path: str, options: dict[str, object], versions: Sequence[bytes] = ()) -> Self:
        graph = super().__new__(cls, path, options, versions, for_lookups=True)
        graph._data = Opened(path, options, graph._versions)
        return graph

    @cached
    def names(self) -> list[str] | None:
        """The name of each vertex, from `labels=` or from the side file."""
        return self._names()

    @cached
    def _keys(self) -> Keys:
        return Keys(self.vertex_count, self._ids(), self._names())

    @property
    def loc(self) -> GraphLoc:
        """`neighbors`, `edges` and `subgraph`, by the file's own ids or names."""
        return GraphLoc(self._keys, self.neighbors, self.edges, self.subgraph)

    def edges(self, vertices: Iterable[SupportsIndex] | None = None) -> Columns:
        """The columns "source" and "target" of the edges from these vertices, or of all edges.

        The vertices count from 0, and may be given as a mask. Their edges come in their order.
        """
        wanted = np.arange(self.vertex_count) if vertices is None else vertices
        sources, targets = self._edges(_index.checked_vertices(wanted, self.vertex_count))
        return {"source": sources, "target": targets}

    def subgraph(self, vertices: Iterable[SupportsIndex]) -> Graph:
        """The graph of these vertices and the edges between them.

        Its vertices are in increasing order, whatever their order here. They keep their `ids` from
        the file, or their `names`.

        Args:
            vertices: The numbers of the vertices, or a mask with a value for each vertex.
        """
        return to_graph(self._subgraph(_index.checked_vertices(vertices, self.vertex_count)))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[type[LazyGraph], tuple[object, ...]]:
        return LazyGraph, tuple(self._data)

    def __dask_tokenize__(self) -> object:
        return repr(self._data)

    def __repr__(self) -> str:
        return f"<LazyGraph of {self._data.path!r}>"
