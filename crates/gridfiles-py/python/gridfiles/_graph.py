"""A graph in memory, and its ways to and from SciPy and NetworkX."""

from __future__ import annotations

from dataclasses import dataclass
from numbers import Integral
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._errors import Error, needing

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
    """

    __module__ = "gridfiles"

    indptr: NDArray[np.integer[Any]]
    indices: NDArray[np.integer[Any]]
    weights: NDArray[Any] | None = None
    names: list[str] | None = None
    directed: bool = True
    ids: NDArray[np.integer[Any]] | None = None
    edge_names: list[str] | None = None

    @property
    def vertex_count(self) -> int:
        """The number of vertices."""
        return len(self.indptr) - 1

    def __repr__(self) -> str:
        kind = "directed" if self.directed else "undirected"
        return f"<{kind} Graph of {self.vertex_count} vertices and {len(self.indices)} entries>"

    def to_scipy(self, dtype: DTypeLike | None = None) -> csr_array[Any]:
        """The adjacency matrix of the edges as they are listed. SciPy adds parallel edges up.

        Args:
            dtype: The type of the values. By default it is that of the weights, or for a graph
                without any `float64`, in which products do not overflow.
        """
        if self.weights is None:
            values = np.ones(len(self.indices), dtype)
        else:
            values = np.array(self.weights, dtype)
        # SciPy sorts rows in place, so it gets arrays of its own.
        return to_csr(values, self.indices, self.indptr, self.vertex_count, copy=True)

    def to_networkx(self) -> networkx.Graph[Any]:
        """A `Graph` or `DiGraph` of NetworkX, or its multigraph if there are parallel edges.

        The nodes are the names, or else count from 0 and have any `ids` as the attribute "id".
        Edges have the attributes "weight" and "name", where the graph has those.
        """
        with needing("networkx"):
            import networkx

        nodes = self.names or range(self.vertex_count)
        sources = np.repeat(np.arange(self.vertex_count), np.diff(self.indptr)).tolist()
        weights = None if self.weights is None else np.asarray(self.weights).tolist()
        upward = []
        downward = []
        for index, (source, target) in enumerate(zip(sources, self.indices.tolist(), strict=True)):
            data = {} if weights is None else {"weight": weights[index]}
            if self.edge_names and self.edge_names[index]:
                data["name"] = self.edge_names[index]
            if self.directed or source <= target:
                upward.append((source, target, data))
            else:
                downward.append((target, source, data))
        edges = _merge_mirrors(upward, downward)

        graph: networkx.Graph[Any]
        if len({edge[:2] for edge in edges}) < len(edges):
            graph = networkx.MultiDiGraph() if self.directed else networkx.MultiGraph()
        else:
            graph = networkx.DiGraph() if self.directed else networkx.Graph()
        graph.add_nodes_from(nodes)
        if self.ids is not None:
            networkx.set_node_attributes(
                graph, dict(zip(nodes, self.ids.tolist(), strict=True)), "id"
            )
        graph.add_edges_from((nodes[source], nodes[target], data) for source, target, data in edges)
        return graph

    @classmethod
    def from_scipy(
        cls, matrix: sparray[Any, Any] | spmatrix[Any], *, directed: bool = True
    ) -> Graph:
        """The graph of a square sparse matrix: each stored entry is an edge, and its weight."""
        rows = as_csr(matrix)
        if rows.shape[0] != rows.shape[1]:
            raise Error(f"only a square matrix is a graph, and this one's shape is {rows.shape}")
        return cls(rows.indptr, rows.indices, rows.data, directed=directed)

    @classmethod
    def from_networkx(cls, graph: networkx.Graph[Any]) -> Graph:
        """The graph of one of NetworkX. Of all attributes, it keeps edges' "weight" and "name".

        Nodes that are all whole numbers from 0 become the `ids`, and any others the `names`. If
        some edges have a weight, the others get 1.
        """
        nodes = list(graph)
        has_ids = all(isinstance(node, Integral) and 0 <= int(node) < 2**64 for node in nodes)
        if has_ids:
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
            weights=np.array([data.get("weight", 1) for data in attributes])
            if has_weights
            else None,
            names=None if has_ids else [str(node) for node in nodes],
            directed=graph.is_directed(),
            ids=np.array(nodes, np.uint64) if has_ids else None,
            edge_names=[str(data.get("name", "")) for data in attributes]
            if has_edge_names
            else None,
        )


_Edge = tuple[int, int, dict[str, Any]]


def _merge_mirrors(upward: list[_Edge], downward: list[_Edge]) -> list[_Edge]:
    """Each edge once, given those listed from their smaller end and those from their larger."""
    if not downward:
        return upward
    unmatched: dict[tuple[int, int, str], list[dict[str, Any]]] = {}
    # The weight's text is the key, since NaN does not equal itself.
    for source, target, data in upward:
        unmatched.setdefault((source, target, repr(data.get("weight"))), []).append(data)
    edges = list(upward)
    for source, target, data in downward:
        mirrors = unmatched.get((source, target, repr(data.get("weight"))))
        if mirrors:
            mirrors.pop(0).update(data)
        else:
            edges.append((source, target, data))
    return edges


def to_csr(
    values: NDArray[Any],
    indices: NDArray[np.integer[Any]],
    indptr: NDArray[np.integer[Any]],
    columns: int,
    *,
    copy: bool,
) -> csr_array[Any]:
    """A matrix with 32-bit indices where they will do, as some of SciPy's routines need those."""
    with needing("scipy"):
        from scipy.sparse import csr_array

    rows = len(indptr) - 1
    index_type = np.int32 if max(rows, columns, len(indices)) < 2**31 else np.int64
    if values.dtype == np.float16:
        # SciPy lacks the type, and float32 holds all its values.
        values = values.astype(np.float32)
    indices = np.asarray(indices).astype(index_type, copy=copy)
    indptr = np.asarray(indptr).astype(index_type, copy=copy)
    return csr_array((values, indices, indptr), shape=(rows, columns))


def as_csr(matrix: sparray[Any, Any] | spmatrix[Any]) -> csr_array[Any]:
    """The matrix that SciPy means: repeated entries are added up. The caller's is not changed."""
    with needing("scipy"):
        from scipy.sparse import csr_array

    rows: csr_array[Any] = csr_array(cast(Any, matrix))
    if len(rows.shape) != 2:
        raise Error(f"a sparse matrix has two dimensions, and this one's shape is {rows.shape}")
    if not rows.has_canonical_format:
        rows = rows.copy()
        rows.sum_duplicates()
    return rows
