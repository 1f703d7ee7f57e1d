"""Ids, names and labels travel with the data, and `loc` works by them."""

import datetime
import io
import subprocess
import sys
import tarfile
from pathlib import Path

import dask.array
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.sparse

import gridfiles

pytestmark = pytest.mark.filterwarnings("ignore:.*aux.json, which belongs")

NAMES = ["ash", "elm", "fir"]
SQUARE = np.array([[0, 2, 5], [2, 0, 4], [5, 4, 0]], float)
EDGES = {"source": [100, 205, 999, 999], "target": [205, 999, 100, 205]}


def pairs(columns):
    return sorted(zip(columns["source"].tolist(), columns["target"].tolist(), strict=True))


@pytest.mark.parametrize("name", ["d.mm-dist", "d.npy", "d.ra", "d.csv", "d.phy"])
def test_an_array_is_indexed_by_its_labels(name):
    gridfiles.write_array(name, pd.DataFrame(SQUARE, NAMES, NAMES))
    array = gridfiles.open_array(name)
    assert array.labels == NAMES
    assert array.loc["elm"].tolist() == [2, 0, 4]
    assert array.loc[["fir", "ash"], ["elm", "fir"]].tolist() == [[4, 0], [2, 5]]
    assert array.loc["ash", ["fir", "elm"]].tolist() == [5, 2]
    assert array.loc["ash":"elm", "fir"].tolist() == [5, 4]
    assert gridfiles.read_array(name, select=["fir", "ash"]).tolist() == [[0, 5], [5, 0]]
    with pytest.raises(KeyError):
        array.loc[0]


@pytest.mark.parametrize("read", [gridfiles.read_graph, gridfiles.open_graph])
@pytest.mark.parametrize("order", [None, "degree"])
@pytest.mark.parametrize("spell", [int, "p{}".format, lambda id_: 2**63 + id_])
def test_a_graph_answers_in_its_own_keys(read, order, spell):
    table = {end: [spell(id_) for id_ in ids] for end, ids in EDGES.items()}
    gridfiles.write_graph("g.mgz", table, order=order)
    loc = read("g.mgz").loc
    a, b, c = map(spell, [100, 205, 999])
    assert sorted(loc.neighbors(c).tolist()) == [a, b]
    assert pairs(loc.edges()) == [(a, b), (b, c), (c, a), (c, b)]
    assert pairs(loc.edges([b, a])) == [(a, b), (b, c)]
    assert set(loc.subgraph([c, b]).to_networkx().edges) == {(b, c), (c, b)}
    assert pairs(gridfiles.dask.read_edges("g.mgz").compute()) == pairs(loc.edges())
    with pytest.raises(KeyError):
        loc.neighbors(2)


def test_edges_are_given_by_position_for_many_vertices():
    gridfiles.write_graph("g.mgz", pl.DataFrame(EDGES))
    for graph in gridfiles.open_graph("g.mgz"), gridfiles.read_graph("g.mgz"):
        edges = graph.edges([2, 0, 2])
        assert edges["source"].tolist() == [2, 2, 0, 2, 2]
        assert edges["target"].tolist() == [0, 1, 1, 0, 1]
        with pytest.raises(IndexError):
            graph.edges([3])


def test_networkx_gets_and_gives_the_files_own_ids():
    Path("g.edges").write_text("# Ours\n100 205\n205 999\n")
    graph = nx.relabel_nodes(gridfiles.read_graph("g.edges").to_networkx(), {100: 7})
    gridfiles.write_graph("h.edges", graph.copy())
    assert Path("h.edges").read_text() == "# Ours\n7\t205\n205\t999\n"
    graph.add_edge(7, 8, capacity=3)
    with pytest.raises(gridfiles.Error, match="capacity"):
        gridfiles.write_graph("h.edges", graph)


@pytest.mark.parametrize("name", ["a.ra", "a.npy", "a.mm-repr"])
def test_frames_have_labels(name):
    with gridfiles.array_writer(name) as writer:
        for value, label in enumerate(NAMES):
            writer.append(np.full((2, 4), value, "uint8"), label=label)
    assert gridfiles.open_array(name).labels == NAMES
    assert gridfiles.open_array(name).loc["fir"].tolist() == [[2] * 4] * 2


def test_changing_values_in_place_keeps_the_labels():
    gridfiles.write_array("a.npy", SQUARE, labels=NAMES)
    mapped = gridfiles.read_array("a.npy", mmap="r+")
    mapped[1] = 9
    mapped.flush()
    assert gridfiles.open_array("a.npy").loc["elm"].tolist() == [9, 9, 9]


def test_values_are_read_without_the_side_file():
    gridfiles.write_array("a.npy", SQUARE, labels=NAMES)
    Path("a.npy.aux.json").write_text("{")
    array = gridfiles.open_array("a.npy")
    assert array[1].tolist() == gridfiles.read_array("a.npy")[1].tolist() == [2, 0, 4]
    with pytest.raises(gridfiles.Error, match="side file is damaged"):
        array.loc["elm"]


def test_dask_writes_labels():
    gridfiles.dask.write_array("d.mm-dist", dask.array.from_array(SQUARE, 2), labels=NAMES)
    assert gridfiles.open_array("d.mm-dist").loc["ash", "fir"] == 5


def test_an_index_is_written_with_its_records():
    gridfiles.write_records("t.csv", pd.DataFrame({"mass": [1, 2]}, index=["S17", "S42"]))
    assert Path("t.csv").read_text() == ",mass\nS17,1\nS42,2\n"


def test_a_matrix_has_no_place_for_gaps_in_ids():
    Path("g.edges").write_text("0 1\n1 3\n")
    with pytest.raises(gridfiles.Error) as caught:
        gridfiles.read_sparse("g.edges")
    assert caught.value.option == "keep_ids"
    matrix = gridfiles.read_sparse("g.edges", keep_ids=True)
    assert (matrix.shape, matrix[1, 3], matrix.dtype) == ((4, 4), 1, "float64")


def test_values_do_not_change_in_silence():
    with pytest.raises(gridfiles.Error, match="300.7"):
        gridfiles.Graph.from_edges([0], [1], [300.7]).to_scipy("uint8")
    with pytest.raises(gridfiles.Error, match="not symmetric"):
        matrix = scipy.sparse.csr_array([[0, 0.1 + 0.2], [0.3, 0]])
        gridfiles.Graph.from_scipy(matrix, directed=False)
    with pytest.raises(gridfiles.Error, match="Date"):
        gridfiles.write_array("a.ra", pl.DataFrame({"a": [datetime.date(2020, 1, 1)], "b": [1.5]}))


def test_a_file_object_takes_the_place_of_a_path():
    file = io.BytesIO()
    gridfiles.write_array(file, SQUARE, to="npy")
    assert np.array_equal(np.load(io.BytesIO(file.getvalue())), SQUARE)
    Path("g.edges").write_text("1 2\n2 1\n")
    with tarfile.open("all.tar", "w") as archive:
        archive.add("g.edges")
    with tarfile.open("all.tar") as archive:
        graph = gridfiles.read_graph(archive.extractfile("g.edges"), from_="edges")
    assert graph.indices.tolist() == [1, 0]
    gridfiles.write_array("a.cfl", SQUARE)
    with open("a.cfl", "rb") as file, pytest.raises(gridfiles.Error, match="two files"):
        gridfiles.read_array(file)
    with open("g.edges") as file, pytest.raises(TypeError, match="binary mode"):
        gridfiles.read_graph(file)


def test_the_command_does_not_import_numpy():
    code = "import sys, gridfiles.__main__; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
