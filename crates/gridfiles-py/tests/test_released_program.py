"""A user's program, written against the release 2c5e7af.

It must keep passing, so add to it and change nothing that is here. It has only public names.
"""

import networkx
import numpy as np
import pytest
import scipy.sparse
from support import TESTDATA

import gridfiles

RELEASED = TESTDATA / "released"


def test_arrays():
    gridfiles.write_array(path="grid.ra", array=[[1, 2], [3, 4]], dtype="int16", codec="lz4")
    gridfiles.convert(source="grid.ra", target="grid", to="npy", force=False, max_bytes="1M")
    assert gridfiles.check(path="grid") is None
    facts = gridfiles.info(path="grid", from_="npy")
    assert (facts["file"], facts["dtype"], facts["shape"]) == ("grid", "int16", [2, 2])

    mapped = gridfiles.read_array("grid", True)
    assert (mapped.tolist(), mapped.flags.writeable) == ([[1, 2], [3, 4]], False)
    column = gridfiles.read_array("grid.ra", slice=np.s_[:, 1:], squeeze=True, dtype=np.float32)
    assert (column.tolist(), column.dtype) == ([2, 4], np.float32)
    assert gridfiles.read_array(RELEASED / "2c5e7af-array.cfl")[0, 0] == 1 + 2j


def test_distances():
    gridfiles.write_array("d.mm-dist", [0.5, 2.0, 3.0], condensed=True)
    assert gridfiles.read_array("d.mm-dist", condensed=True).tolist() == [0.5, 2, 3]
    gridfiles.convert("d.mm-dist", "d.tsv", labels=["a", "b", "c"])
    assert list(gridfiles.read_records("d.tsv")) == ["", "a", "b", "c"]


def test_sparse_matrices():
    matrix = scipy.sparse.csr_array(np.array([[0, 7, 0, 0], [1, 0, 0, 2]], np.uint16))
    gridfiles.write_sparse(path="counts.mm-repr", matrix=matrix)
    assert gridfiles.info("counts.mm-repr")["shape"] == [2, 1, 4]
    found = gridfiles.read_sparse("counts.mm-repr")
    assert (type(found), found.dtype) == (scipy.sparse.csr_array, np.uint16)
    assert found.toarray().tolist() == matrix.toarray().tolist()


def test_graphs():
    town = gridfiles.read_graph(RELEASED / "2c5e7af-nv-3.map")
    assert (town.names, town.ids, town.directed) == (["Gate", "Höhe", "Pier", "Isle"], None, True)
    assert (town.vertex_count, town.edge_names) == (4, ["up", "flat", "down", "round"])
    assert (town.indptr.dtype, town.indices.dtype) == (np.int64, np.int64)
    assert town.to_scipy()[0, 1] == town.weights[0] == 7
    assert town.to_networkx().has_edge("Gate", "Pier")

    ring = gridfiles.Graph(np.array([0, 1, 2, 3]), np.array([1, 2, 0]))
    gridfiles.write_graph(path="ring.mgz", graph=ring, window=8, to_mgs_version=3.2)
    assert gridfiles.read_graph("ring.mgz").indices.tolist() == [1, 2, 0]
    assert gridfiles.Graph.from_scipy(ring.to_scipy(), directed=False).directed is False
    assert gridfiles.Graph.from_networkx(networkx.path_graph(3)).vertex_count == 3


def test_records():
    gridfiles.write_records(path="people.csv", records={"name": ["Ada", "Bo"], "age": [36, 7]})
    columns = gridfiles.read_records("people.csv", header=True, columns=["age", 1], delimiter=",")
    assert {name: values.tolist() for name, values in columns.items()} == {
        "age": [36, 7],
        "name": ["Ada", "Bo"],
    }


def test_errors_and_warnings():
    with pytest.raises(gridfiles.Error) as caught:
        gridfiles.write_array("bytes.npy", [300], dtype="uint8")
    assert isinstance(caught.value, ValueError) and caught.value.option == "lossy"
    with pytest.warns(gridfiles.Warning):
        gridfiles.write_array("bytes.npy", [300], dtype="uint8", lossy=True)
    assert gridfiles.read_array("bytes.npy").tolist() == [255]


def test_dask():
    lazy = gridfiles.dask.read_array(RELEASED / "c9eba46-plain.ra", chunks=2)
    gridfiles.dask.write_array("copy.ra", lazy)
    assert gridfiles.read_array("copy.ra")[0].tolist() == [1, -2, 300, 300, 300, 300]
    edges = gridfiles.dask.read_edges(RELEASED / "2c5e7af-stream.mgz", npartitions=2).compute()
    assert (list(edges.columns), len(edges)) == (["source", "target"], 41)
