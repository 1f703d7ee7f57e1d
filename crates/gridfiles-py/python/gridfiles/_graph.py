"""A graph in memory, and its ways to and from SciPy and NetworkX."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from dataclasses import dataclass, replace
from numbers import Integral
from typing import TYPE_CHECKING, Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _index, _native
from ._cache import cached
from ._errors import Error, needing, refusal
from ._lend import as_array
from ._loc import Columns, GraphLoc, Keys
from ._sparse import as_csr, is_symmetric, require_equal_mirrors, to_csr, with_mirrors, with_sums

if TYPE_CHECKING:
    import networkx
    from scipy.sparse import csr_array, sparray, spmatrix


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """A graph as compressed sparse rows, with vertices counted from 0.

    The edges from vertex `v` go to `indices[indptr[v]:indptr[v + 1]]`, in stored order. An
    undirected graph that is read lists each edge from both ends. To write one, either will do.

    Attributes:
        indptr: Where each vertex's edges start, and then where the last one's end.
        indices: The target of each edge.
        weights: The weight of each edge.
        names: The name of each vertex.
        directed: Whether the edges have a direction.
        ids: Each vertex's id in the file, in increasing order, unless those are 1, 2, 3 and so on.
        edge_names: The name of each edge. An empty one stands for none.
        metadata: Any other text. A .map has the keys of `info`: "kind", "version", "flags",
            "algorithm", "description", "first_node" and "last_node". A list has "comments".
    """

    __module__ = "gridfiles"

    indptr: NDArray[np.integer[Any]]
    indices: NDArray[np.integer[Any]]
    weights: NDArray[Any] | None = None
    names: list[str] | None = None
    directed: bool = True
    ids: NDArray[np.integer[Any]] | None = None
    edge_names: list[str] | None = None
    metadata: dict[str, str] | None = None

    @property
    def vertex_count(self) -> int:
        """The number of vertices."""
        return len(self.indptr) - 1

    def __repr__(self) -> str:
        kind = "directed" if self.directed else "undirected"
        return f"<{kind} Graph of {self.vertex_count} vertices and {len(self.indices)} entries>"

    def _checked_rows(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """The arrays can be anyone's, and SciPy follows a wrong index into any memory."""
        indptr, indices = self._shaped_rows()
        # Without its sign, a negative index is past all vertices.
        if indices.size and indices.view(np.uint64).max() >= self.vertex_count:
            raise Error(f"the indices must be from 0 and below {self.vertex_count}")
        return indptr, indices

    def _shaped_rows(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """Checks all but the values of the indices."""
        indptr = np.asarray(self.indptr)
        indices = np.asarray(self.indices)
        for rows in indptr, indices:
            if rows.ndim != 1 or (rows.size and rows.dtype.kind not in "iu"):
                raise Error("indptr and indices must be vectors of whole numbers")
        ends = indptr[[0, -1]].tolist() if indptr.size else None
        if ends != [0, len(indices)] or (indptr[1:] < indptr[:-1]).any():
            raise Error("indptr must rise from 0 to the number of indices")
        if self.weights is not None and np.shape(self.weights) != indices.shape:
            raise Error("the weights must be a vector with one for each index")
        return indptr.astype(np.int64, copy=False), indices.astype(np.int64, copy=False)

    @cached
    def _keys(self) -> Keys:
        return Keys(self.vertex_count, self.ids, self.names)

    @property
    def loc(self) -> GraphLoc:
        """`neighbors`, `edges` and `subgraph`, by the graph's own ids or names."""
        return GraphLoc(self._keys, self._neighbors, self.edges, self._subgraph)

    def _neighbors(self, vertex: int) -> NDArray[Any]:
        return np.asarray(self.indices[self.indptr[vertex] : self.indptr[vertex + 1]])

    def _entries(self, vertices: NDArray[np.int64]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """The source of each edge from `vertices`, and its place in `indices`."""
        indptr = np.asarray(self.indptr)
        starts = indptr[vertices].astype(np.int64)
        degrees = indptr[vertices + 1].astype(np.int64) - starts
        shifts = np.repeat(starts - np.cumsum(degrees) + degrees, degrees)
        return np.repeat(vertices, degrees), shifts + np.arange(len(shifts))

    def _subgraph(self, vertices: NDArray[np.int64]) -> Graph:
        kept = np.unique(vertices)
        sources, entries = self._entries(kept)
        targets = np.asarray(self.indices)[entries]
        is_inside = np.isin(targets, kept)
        entries = entries[is_inside]
        names, edge_names = self.names, self.edge_names
        return replace(
            self,
            indptr=np.append(sources[is_inside].searchsorted(kept), len(entries)),
            indices=kept.searchsorted(targets[is_inside]),
            weights=None if self.weights is None else np.asarray(self.weights)[entries],
            names=None if names is None else [names[vertex] for vertex in kept],
            ids=self._keys.values[kept].view(np.uint64) if names is None else None,
            edge_names=None if edge_names is None else [edge_names[entry] for entry in entries],
        )

    def edges(self, vertices: Iterable[SupportsIndex] | None = None) -> Columns:
        """The columns "source" and "target", and "weight" if there are weights.

        There is a row for each entry of `indices`, or for each edge from `vertices`. The vertices
        count from 0. The result is ready for `pandas.DataFrame` or `polars.DataFrame`.
        """
        entries: slice | NDArray[np.int64] = slice(None)
        if vertices is None:
            indptr, _ = self._checked_rows()
            sources = np.repeat(np.arange(self.vertex_count, dtype=np.int64), np.diff(indptr))
        else:
            checked = _index.checked_vertices(vertices, self.vertex_count)
            sources, entries = self._entries(checked.view(np.int64))
        targets = np.asarray(self.indices)[entries].astype(np.int64)
        columns: Columns = {"source": sources, "target": targets}
        if self.weights is not None:
            columns["weight"] = np.array(np.asarray(self.weights)[entries])
        return columns

    def to_scipy(self, dtype: DTypeLike | None = None) -> csr_array[Any]:
        """The adjacency matrix, with a row for each source.

        Parallel edges add up, in 64 bits if they are whole numbers. A sum that does not fit is an
        `Error`. An edge of weight 0 is a stored zero.

        Args:
            dtype: The type of the values, which must hold them. By default it is that of the
                weights. If there are none, it is `float64`, in which products do not overflow.
        """
        matrix = self._stored_matrix(dtype)
        if self.directed:
            return matrix
        matrix = with_mirrors(matrix)
        if is_symmetric(matrix):
            return matrix
        # Two ends list different edges between them, which are parallel edges.
        return with_mirrors(self._listed_once()._stored_matrix(dtype))

    def _listed_once(self) -> Graph:
        """An undirected graph with each edge listed from its lower end only."""
        sources, targets, attributes = zip(*self._distinct_edges(), strict=True)
        weights = None
        if self.weights is not None:
            dtype = np.asarray(self.weights).dtype
            weights = np.array([data["weight"] for data in attributes], dtype)
        count = self.vertex_count
        return Graph.from_edges(sources, targets, weights, vertex_count=count, directed=False)

    def _distinct_edges(self) -> list[_Edge]:
        """Each edge with its attributes. An undirected one comes once, from its lower end."""
        indptr, indices = self._checked_rows()
        sources = np.repeat(np.arange(self.vertex_count), np.diff(indptr)).tolist()
        weights = None if self.weights is None else np.asarray(self.weights).tolist()
        listed = []
        turned = []
        for index, (source, target) in enumerate(zip(sources, indices.tolist(), strict=True)):
            data = {} if weights is None else {"weight": weights[index]}
            if self.edge_names and self.edge_names[index]:
                data["name"] = self.edge_names[index]
            if self.directed or source <= target:
                listed.append((source, target, data))
            else:
                turned.append((target, source, data))
        return _merge_mirrors(listed, turned)

    def _stored_matrix(self, dtype: DTypeLike | None) -> csr_array[Any]:
        """The matrix of the entries as they are listed."""
        indptr, indices = self._shaped_rows()
        if self.weights is None:
            values = np.ones(len(indices), dtype)
        else:
            values = _cast_weights(np.asarray(self.weights), dtype)
        count = self.vertex_count
        narrow = _native.narrow_canonical(indptr, indices, count) if count < 2**31 else None
        if narrow is not None and len(indices) < 2**31:
            matrix = to_csr(values, narrow, indptr, count, copy=False)
            matrix.has_canonical_format = True
        else:
            indptr, indices = self._checked_rows()
            # SciPy sorts rows in place, so it gets arrays of its own.
            matrix = to_csr(values, indices, indptr, count, copy=True)
            matrix = with_sums(matrix, may_widen=dtype is None)
        return matrix

    def to_networkx(self) -> networkx.Graph[Any]:
        """A `Graph` or `DiGraph` of NetworkX, or its multigraph if there are parallel edges.

        The nodes are the ids or the names, as with `loc`. Edges have the attributes "weight" and
        "name", where the graph has those. The graph's own attributes are the `metadata`.
        """
        with needing("networkx"):
            import networkx

        edges = self._distinct_edges()
        nodes = self._keys.values.tolist()
        graph: networkx.Graph[Any]
        if len({edge[:2] for edge in edges}) < len(edges):
            graph = networkx.MultiDiGraph() if self.directed else networkx.MultiGraph()
        else:
            graph = networkx.DiGraph() if self.directed else networkx.Graph()
        graph.graph.update(self.metadata or {})
        graph.add_nodes_from(nodes)
        graph.add_edges_from((nodes[source], nodes[target], data) for source, target, data in edges)
        return graph

    @classmethod
    def from_edges(
        cls,
        sources: ArrayLike,
        targets: ArrayLike,
        weights: ArrayLike | None = None,
        *,
        vertex_count: int | None = None,
        directed: bool = True,
    ) -> Graph:
        """The graph with an edge from each source to its target, such as two columns of a frame.

        Args:
            sources: Vertices that count from 0.
            targets: As many again.
            weights: A number for each edge.
            vertex_count: The number of vertices. By default, the last is the largest that an edge
                has.
            directed: If it is false, each edge goes both ways, and may be given from either end.
        """
        starts = _vertices("sources", sources)
        ends = _vertices("targets", targets)
        values = None if weights is None else as_array(weights)
        if starts.shape != ends.shape or (values is not None and values.shape != ends.shape):
            raise Error("the sources, the targets and any weights must have the same length")
        needed = int(max(starts.max(initial=-1), ends.max(initial=-1))) + 1
        if vertex_count is None:
            vertex_count = needed
        if vertex_count < needed:
            raise Error(f"vertex_count is {vertex_count}, and the edges need {needed} vertices")
        order = _stable_order(starts, vertex_count)
        indptr = np.zeros(vertex_count + 1, np.int64)
        np.cumsum(np.bincount(starts, minlength=vertex_count), out=indptr[1:])
        return cls(
            indptr, ends[order], None if values is None else values[order], directed=directed
        )

    @classmethod
    def from_scipy(
        cls, matrix: sparray[Any, Any] | spmatrix[Any], *, directed: bool = True
    ) -> Graph:
        """The graph of a square sparse matrix: each stored entry is an edge, and its weight.

        If it is not `directed`, an entry and its mirror are one edge, and must be equal.
        """
        rows = as_csr(matrix)
        if rows.shape[0] != rows.shape[1]:
            raise Error(
                f"only a square matrix can be a graph, and this one's shape is {rows.shape}"
            )
        if not directed:
            require_equal_mirrors(rows)
        return cls(rows.indptr, rows.indices, rows.data, directed=directed)

    @classmethod
    def from_networkx(cls, graph: networkx.Graph[Any], *, lossy: bool = False) -> Graph:
        """The graph of one of NetworkX.

        Nodes that are all whole numbers from 0 become the `ids`, and any others the `names`. If
        some edges have a weight, the others get 1. The graph's own attributes become the
        `metadata`. Other attributes than an edge's "weight" and "name" need `lossy=True`.
        """
        nodes = list(graph)
        if not lossy:
            _require_no_other_attributes(graph)
        are_ids = all(map(_is_id, nodes))
        if are_ids:
            nodes.sort()
        index_of = {node: index for index, node in enumerate(nodes)}
        edges = [
            (index_of[one], index_of[other], data) for one, other, data in graph.edges(data=True)
        ]
        if not graph.is_directed():
            edges += [(target, source, data) for source, target, data in edges if source != target]
        edges.sort(key=lambda edge: edge[0])

        sources = np.array([source for source, _, _ in edges], np.int64)
        attributes = [data for _, _, data in edges]
        has_weights = any("weight" in data for data in attributes)
        has_edge_names = any("name" in data for data in attributes)
        return cls(
            indptr=np.searchsorted(sources, np.arange(len(nodes) + 1)),
            indices=np.array([target for _, target, _ in edges], np.int64),
            weights=as_array([data.get("weight", 1) for data in attributes])
            if has_weights
            else None,
            names=None if are_ids else list(map(str, nodes)),
            directed=graph.is_directed(),
            ids=np.array(nodes, np.uint64) if are_ids else None,
            edge_names=[str(data.get("name", "")) for data in attributes]
            if has_edge_names
            else None,
            metadata={str(key): str(value) for key, value in graph.graph.items()} or None,
        )


def _vertices(name: str, values: ArrayLike) -> NDArray[np.int64]:
    numbers = as_array(values)
    if numbers.ndim != 1 or (numbers.size and numbers.dtype.kind not in "iu"):
        raise Error(
            f"the {name} must be a vector of whole numbers, without missing values; "
            "for names or ids, pass a table of edges to write_graph"
        )
    vertices = numbers.astype(np.int64, copy=False)
    if vertices.min(initial=0) < 0:
        raise Error(f"the {name} must count from 0, and be below 2**63")
    return vertices


def _stable_order(vertices: NDArray[np.int64], vertex_count: int) -> NDArray[np.int64]:
    """Like a stable `argsort`. It is quicker to sort numbers whose low bits are their index."""
    index_bits = len(vertices).bit_length()
    if index_bits + int(vertex_count).bit_length() > 63:
        return np.argsort(vertices, kind="stable")
    keys = (vertices << index_bits) | np.arange(len(vertices))
    keys.sort()
    return keys & ((1 << index_bits) - 1)


def _require_no_other_attributes(graph: networkx.Graph[Any]) -> None:
    others = {key for _, data in graph.nodes(data=True) for key in data}
    others |= {key for *_, data in graph.edges(data=True) for key in data} - {"weight", "name"}
    if others:
        names = ", ".join(sorted(map(repr, others)))
        raise refusal(f"no format holds the attributes {names}, which would be dropped", "lossy")


def graph_of_table(table: dict[Any, Any], lossy: bool) -> Graph:
    """The graph of the columns "source", "target" and perhaps "weight", of any ids or names."""
    if not {"source", "target"} <= table.keys():
        raise Error(f'a table of edges needs "source" and "target", and this has {list(table)}')
    if (others := table.keys() - {"source", "target", "weight"}) and not lossy:
        raise refusal(f"the columns {sorted(map(str, others))} would be dropped", "lossy")
    ends = [_ends(name, table[name]) for name in ("source", "target")]
    count = len(ends[0])
    ids = names = None
    if all(column.dtype == np.uint64 for column in ends):
        ids, vertices = np.unique(np.concatenate(ends), return_inverse=True)
        vertex_count = len(ids)
    else:
        numbers: dict[str, int] = {}
        keys = (str(key) for column in ends for key in column.tolist())
        vertices = np.array([numbers.setdefault(key, len(numbers)) for key in keys], np.int64)
        names, vertex_count = list(numbers), len(numbers)
    weights = table.get("weight")
    graph = Graph.from_edges(vertices[:count], vertices[count:], weights, vertex_count=vertex_count)
    return replace(graph, ids=ids, names=names)


def _ends(name: str, values: Any) -> NDArray[Any]:
    """Ids as `uint64`, or else names as objects."""
    column = np.asarray(values, None if hasattr(values, "dtype") else object)
    if column.ndim == 1 and column.dtype.kind in "iu" and column.min(initial=0) >= 0:
        return column.astype(np.uint64)
    cells = column.tolist() if column.ndim == 1 else [None]
    if not all(isinstance(cell, str | Integral) for cell in cells):
        raise Error(f"the column {name!r} must have whole numbers or text, and no missing values")
    return np.array(cells, np.uint64 if all(map(_is_id, cells)) else object)


def _cast_weights(weights: NDArray[Any], dtype: DTypeLike | None) -> NDArray[Any]:
    """A copy in `dtype`. Only a float may be rounded, to another type of float."""
    if dtype is None:
        return np.array(weights)
    with np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        cast = np.array(weights).astype(dtype)
        is_same = (cast.astype(weights.dtype) == weights) & ((cast < 0) == (weights < 0))
    if cast.dtype.kind == weights.dtype.kind and cast.dtype.kind in "fc":
        is_same = np.isfinite(cast) == np.isfinite(weights)
    if not is_same.all():
        raise Error(f"the weight {weights[is_same.argmin()]} does not fit {cast.dtype}")
    return cast


def _is_id(value: object) -> bool:
    return isinstance(value, Integral) and 0 <= int(value) < 2**64


_Edge = tuple[int, int, dict[str, Any]]


def _merge_mirrors(listed: list[_Edge], turned: list[_Edge]) -> list[_Edge]:
    """Each edge once, where those in `turned` may repeat one in `listed` from its other end."""
    if not turned:
        return listed
    unmatched: dict[tuple[int, int, str], list[dict[str, Any]]] = {}
    # The weight's text is the key, since NaN does not equal itself.
    for source, target, data in listed:
        unmatched.setdefault((source, target, repr(data.get("weight"))), []).append(data)
    edges = list(listed)
    for source, target, data in turned:
        mirrors = unmatched.get((source, target, repr(data.get("weight"))))
        if mirrors:
            mirrors.pop(0).update(data)
        else:
            edges.append((source, target, data))
    return edges
