"""`open_graph`, held to `read_graph`, and the ways between a graph and a table of edges."""

import pickle

import numpy as np
import polars
import pytest
from support import TESTDATA

import gridfiles
from gridfiles import Graph

pytestmark = pytest.mark.filterwarnings("ignore::gridfiles.Warning")

PATHS = [path for pattern in ["*/*.mg[sz]", "*/*.index"] for path in sorted(TESTDATA.glob(pattern))]


def assert_same_graph(path):
    whole = gridfiles.read_graph(path)
    lazy = pickle.loads(pickle.dumps(gridfiles.open_graph(path)))
    count = whole.vertex_count
    assert (lazy.vertex_count, lazy.directed) == (count, whole.directed)
    for vertex in reversed(range(count)):
        expected = whole.indices[whole.indptr[vertex] : whole.indptr[vertex + 1]]
        assert lazy.neighbors(vertex).tolist() == expected.tolist()
    assert lazy.out_degrees().tolist() == np.diff(whole.indptr).tolist()
    assert lazy.in_degrees().tolist() == np.bincount(whole.indices, minlength=count).tolist()

    kept = np.flatnonzero(np.arange(count) % 3 != 1)
    part = lazy.subgraph(kept[::-1])
    assert (part.to_scipy() != whole.to_scipy()[kept][:, kept]).nnz == 0
    ids = np.arange(1, count + 1) if whole.ids is None else whole.ids
    assert part.ids.tolist() == ids[kept].tolist()


@pytest.mark.parametrize("path", PATHS, ids=lambda path: path.name)
def test_every_kind_equals_the_graph_that_is_read_whole(path):
    assert_same_graph(path)


@pytest.mark.parametrize("options", [{"to_mgs_version": "3.3"}, {"chunk": 16}, {"window": 4}])
def test_what_we_write_does_too(options):
    edges = np.unique(np.random.default_rng(1).integers(0, 200, (3000, 2)), axis=0)
    gridfiles.write_graph("a.mgz", Graph.from_edges(*edges.T), **options)
    assert_same_graph("a.mgz")


def test_errors_and_labels():
    gridfiles.write_graph("a.mgz", Graph.from_edges([0, 1], [2, 2]))
    with gridfiles.open_graph("a.mgz", labels=["ash", "elm", "fir"]) as lazy:
        for vertex in -1, 3:
            with pytest.raises(IndexError):
                lazy.neighbors(vertex)
            with pytest.raises(IndexError):
                lazy.subgraph([vertex])
        assert lazy.subgraph({2, 0}).names == ["ash", "fir"]
        found = lazy.neighbors(np.int32(1))
    assert found.tolist() == [2]
    with pytest.raises(gridfiles.Error, match="closed"):
        lazy.neighbors(0)
    with pytest.raises(gridfiles.Error, match="only an MGS graph"):
        gridfiles.open_graph(TESTDATA / "exchange/site.edges")


def test_edges_go_to_a_frame_and_back():
    frame = polars.DataFrame({"source": [2, 0, 2], "target": [1, 3, 0], "weight": [0.5, 1.5, 2.5]})
    graph = Graph.from_edges(frame["source"], frame["target"], frame["weight"], vertex_count=5)
    assert graph.indptr.tolist() == [0, 1, 1, 3, 3, 3]
    assert polars.DataFrame(graph.edges()).equals(frame.sort("source", maintain_order=True))
    assert list(Graph.from_edges([], []).edges()) == ["source", "target"]

    gridfiles.write_records("a.csv", frame)
    assert polars.read_csv("a.csv").equals(frame)


@pytest.mark.parametrize("columns", [([0], [1, 2]), ([-1], [0]), ([0.5], [1]), (["a"], ["b"])])
def test_wrong_edges_are_refused(columns):
    with pytest.raises(gridfiles.Error):
        Graph.from_edges(*columns)


def test_a_subgraph_is_held_to_the_limit():
    complete = gridfiles.Graph(np.arange(601) * 600, np.tile(np.arange(600), 600))
    gridfiles.write_graph("g.mgz", complete, chunk=20)
    graph = gridfiles.open_graph("g.mgz", max_bytes="1M")
    assert len(graph.subgraph(range(100)).indices) == 10_000
    with pytest.raises(gridfiles.Error, match="max_bytes"):
        graph.subgraph(range(600))


def test_names_are_built_once():
    gridfiles.write_graph("g.mgz", gridfiles.Graph.from_edges([0], [1]))
    graph = gridfiles.open_graph("g.mgz", labels=["ash", "elm"])
    assert graph.names is graph.names
