"""Graphs and sparse matrices."""

import struct
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse
from scipy.sparse.csgraph import dijkstra
from support import assert_same

import gridfiles
from gridfiles import Graph

# 1 -> 2, 2 -> 1 and 2 -> 2, in plain MGS 3.0.
MGS = b"MGS\x03\0\0\0\0\0\0\0\x02" + b"\x02\0\x01\x02\0"
# Two matrices of 2 x 3, with uint8 keys and values: {1: 7, 5: 9} and {3: 4}.
SPARSE_REPR = b"MMREPR\0\x01\0\0" + struct.pack("<5Q", 2, 2, 3, 2, 1) + bytes([5, 9, 1, 7, 3, 4])


def test_a_graph_counts_from_zero():
    Path("in.mgs").write_bytes(MGS)
    graph = gridfiles.read_graph("in.mgs")
    assert_same(graph.indptr, np.array([0, 1, 3], "int64"))
    assert_same(graph.indices, np.array([1, 0, 1], "int64"))
    assert (graph.weights, graph.names, graph.ids, graph.directed) == (None, None, None, True)
    assert_same(graph.to_scipy().toarray(), np.array([[0.0, 1], [1, 1]]))
    assert dijkstra(graph.to_scipy(), indices=0).tolist() == [0, 1]
    assert list(graph.to_networkx().edges) == [(1, 2), (2, 1), (2, 2)]


@pytest.mark.parametrize(
    "graph",
    [
        Graph([0, 1, 3], [1, 0, 1]),
        Graph(np.array([0, 1, 3], ">u2"), np.array([1, 0, 1], "int8")),
        scipy.sparse.coo_matrix([[0, 1], [1, 1]]),
        nx.DiGraph([(1, 2), (2, 1), (2, 2)]),
        Graph([0, 1, 3], [1, 0, 1]).to_networkx(),
    ],
)
def test_writing_gives_the_bytes_of_the_format(graph):
    gridfiles.write_graph("out.mgs", graph)
    assert Path("out.mgs").read_bytes() == MGS


def test_ids_names_and_weights_are_kept():
    Path("ids.edges").write_text("70\t5\t0.5\n5\t900\t2.0\n70\t900\t1.0\n")
    graph = gridfiles.read_graph("ids.edges")
    assert graph.ids.tolist() == [5, 70, 900]
    assert graph.indices.tolist() == [2, 0, 2]
    assert graph.weights.tolist() == [2, 0.5, 1]
    assert list(graph.to_networkx()) == [5, 70, 900]
    for same in graph, graph.to_networkx():
        gridfiles.write_graph("out.edges", same)
        assert Path("out.edges").read_text() == "5\t900\t2.0\n70\t5\t0.5\n70\t900\t1.0\n"


@pytest.mark.parametrize("method", [Graph.to_scipy, Graph.to_networkx])
@pytest.mark.parametrize(
    "graph",
    [
        Graph([0, 1], [2**30]),
        Graph([0, 1], [2**32]),
        Graph([0, 1], [-1]),
        Graph([0, 9, 1], [0]),
        Graph([], []),
        Graph([0, 1], [0.5]),
        Graph([0, 1], [0], [1, 2]),
    ],
)
def test_a_wrong_graph_reaches_no_other_library(graph, method):
    with pytest.raises(gridfiles.Error, match="must"):
        method(graph)


def test_scipy_does_not_reorder_the_graph():
    graph = Graph(np.array([0, 2, 2], "int32"), np.array([1, 0], "int32"), np.array([5.0, 7.0]))
    graph.to_scipy().sort_indices()
    assert (graph.indices.tolist(), graph.weights.tolist()) == ([1, 0], [5, 7])


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_networkx_both_ways(kind):
    graph = kind()
    edges = [("elm", "ash", 4), ("ash", "elm", 4), ("fir", "fir", 1), ("ash", "fir", 2)]
    graph.add_weighted_edges_from([*edges, ("ash", "fir", 3)])
    assert nx.utils.graphs_equal(Graph.from_networkx(graph).to_networkx(), graph)
    gridfiles.write_graph("out.edges", graph)
    found = gridfiles.read_graph("out.edges", undirected=not graph.is_directed()).to_networkx()
    assert type(found) is kind
    assert nx.utils.graphs_equal(found, graph)


def test_edge_names_go_through_a_map():
    town = nx.DiGraph([("mill", "inn", {"weight": 3, "name": "lane"})])
    gridfiles.write_graph("out.map", town)
    assert "lane" in Path("out.map").read_text()
    assert gridfiles.read_graph("out.map").to_networkx().adj == town.adj


def test_an_undirected_edge_may_be_listed_from_either_end():
    graph = Graph(np.array([0, 1, 1, 2]), np.array([1, 1]), directed=False)
    assert sorted(graph.to_networkx().edges) == [(1, 2), (2, 3)]
    assert graph.to_scipy().toarray().tolist() == [[0, 1, 0], [1, 0, 1], [0, 1, 0]]
    gridfiles.write_graph("out.mtx", graph)
    assert scipy.io.mmread("out.mtx").toarray().tolist() == [[0, 1, 0], [1, 0, 1], [0, 1, 0]]


@pytest.mark.parametrize(
    "graph, cause",
    [
        (Graph([], []), "offsets must rise"),
        (Graph([0, 2], [0]), "offsets must rise"),
        (Graph([0, 1], [1]), "below 1"),
        (Graph([0, 1], [-1]), "must be whole numbers"),
        (Graph([0, 1], [0.5]), "indices must be"),
        (Graph([[0, 1]], [0]), "indptr must be"),
        (Graph([0, 1], [0], weights=[1, 2]), "one for each"),
        (Graph([0, 0, 0], [], names=["a", "a"]), "name of its own"),
        (Graph([0, 0, 0], [], ids=[3, 2]), "increasing"),
        (Graph([0, 0], [], edge_names=["a"]), "one for each"),
        (Graph([0, 0], [], names=["a"], ids=[3]), "both"),
        (scipy.sparse.eye(2, 3), "square"),
    ],
)
def test_a_wrong_graph_is_refused(graph, cause):
    with pytest.raises(gridfiles.Error, match=cause):
        gridfiles.write_graph("out.edges", graph)


def test_a_matrix_that_is_not_square_is_no_graph():
    scipy.io.mmwrite("in.mtx", scipy.sparse.eye(2, 3))
    with pytest.raises(gridfiles.Error, match=r"\(2, 3\); use read_sparse"):
        gridfiles.read_graph("in.mtx")


def test_each_matrix_of_a_repr_is_a_row():
    Path("in.mm-repr").write_bytes(SPARSE_REPR)
    matrix = gridfiles.read_sparse("in.mm-repr")
    assert isinstance(matrix, scipy.sparse.csr_array) and matrix.has_canonical_format
    assert_same(matrix.toarray(), np.array([[0, 7, 0, 0, 0, 9], [0, 0, 0, 4, 0, 0]], "uint8"))
    assert gridfiles.read_sparse("in.mm-repr", slice=np.s_[:1]).shape == (1, 6)


@pytest.mark.parametrize("name", ["out.mm-repr", "out.mtx", "out.ra", "out.csv"])
@pytest.mark.parametrize("shape", [(5, 16), (7, 7), (1, 3), (3, 1)])
def test_a_sparse_matrix_comes_back(name, shape):
    matrix = scipy.sparse.random(*shape, density=0.4, random_state=1, format="csc")
    gridfiles.write_sparse(name, matrix)
    assert_same(gridfiles.read_sparse(name).toarray(), matrix.toarray())


@pytest.mark.parametrize("name", ["out.mm-repr", "out.mtx"])
def test_a_sparse_matrix_is_never_made_dense(name):
    matrix = scipy.sparse.csr_array(([2.5], ([1], [4**20 - 1])), shape=(3, 4**20))
    gridfiles.write_sparse(name, matrix)
    found = gridfiles.read_sparse(name)
    assert found.shape == matrix.shape
    assert (found.indptr.tolist(), found.indices.tolist()) == ([0, 0, 1, 1], [4**20 - 1])


def test_repeated_entries_add_up_only_where_scipy_says_so():
    matrix = scipy.sparse.csr_array(([1, 2], [0, 0], [0, 2]), shape=(1, 1))
    gridfiles.write_sparse("out.mtx", matrix)
    assert scipy.io.mmread("out.mtx").data.tolist() == [3]
    assert matrix.data.tolist() == [1, 2]
    Path("in.edges").write_text("1 2\n1 2\n")
    with pytest.raises(gridfiles.Error, match="add up parallel edges"):
        gridfiles.read_sparse("in.edges")


def test_parallel_weights_do_not_overflow():
    assert Graph([0, 2], [0, 0], np.uint8([200, 100])).to_scipy().toarray().tolist() == [[300]]
    assert Graph([0, 2, 2], [1, 0], np.uint8([200, 100])).to_scipy().dtype == np.uint8


def test_other_attributes_are_dropped_only_if_that_is_allowed():
    graph = nx.DiGraph([("a", "b", {"length": 3.5})])
    graph.nodes["a"]["id"] = 7
    with pytest.raises(gridfiles.Error, match="attributes 'id', 'length'"):
        gridfiles.write_graph("out.map", graph)
    gridfiles.write_graph("out.map", graph, lossy=True)


def test_weights_take_the_type_that_an_error_advises():
    Path("in.mtx").write_text("%%MatrixMarket matrix coordinate integer general\n2 2 1\n1 2 1.5\n")
    with pytest.raises(gridfiles.Error, match='dtype="float64"'):
        gridfiles.read_graph("in.mtx")
    assert gridfiles.read_graph("in.mtx", dtype="float64").weights.tolist() == [1.5]
