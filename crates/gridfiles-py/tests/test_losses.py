"""The package refuses or warns wherever the command would, and keeps what the command keeps."""

import dataclasses
import gzip
import pickle
import subprocess
import sys
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.io
import scipy.sparse
from scipy.sparse import csgraph

import gridfiles

TESTDATA = Path(__file__).parents[3] / "testdata"
LARGE = 2**53 + 1


def graph_of(text):
    Path("in.edges").write_text(text)
    return gridfiles.read_graph("in.edges")


@pytest.mark.parametrize("name", ["town-nv.map", "town-nv-3.map", "town-matrix-3.map"])
@pytest.mark.parametrize(
    "route",
    [
        lambda graph: graph,
        lambda graph: pickle.loads(pickle.dumps(graph)),
        gridfiles.Graph.to_networkx,
    ],
)
def test_a_map_keeps_its_metadata(name, route):
    path = TESTDATA / "mapfile" / name
    gridfiles.write_graph("out.map", route(gridfiles.read_graph(path)))
    expected = gridfiles.info(path) | {"file": "out.map"}
    assert "description" in expected and "first_node" in expected
    assert gridfiles.info("out.map") == expected


def test_metadata_that_a_format_cannot_hold_comes_back():
    graph = gridfiles.read_graph(TESTDATA / "mapfile" / "town-nv.map")
    with pytest.warns(gridfiles.Warning, match="metadata"):
        gridfiles.write_graph("out.edges", dataclasses.replace(graph, edge_names=None))
    assert gridfiles.read_graph("out.edges").metadata == graph.metadata


def test_stored_zeros_stay():
    Path("in.mtx").write_text(
        "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 0\n2 3 5\n"
    )
    Path("in.edges").write_text("1 2 0\n2 3 5\n")
    for name in "in.mtx", "in.edges":
        matrix = gridfiles.read_sparse(name)
        assert (matrix.data.tolist(), matrix.indices.tolist()) == ([0, 5], [1, 2])
    gridfiles.write_sparse("out.mtx", matrix)
    assert scipy.io.mmread("out.mtx", spmatrix=False).nnz == 2

    half = gridfiles.Graph(
        np.array([0, 2, 2, 2]), np.array([1, 2]), np.array([0.0, 5.0]), directed=False
    )
    whole = half.to_scipy()
    assert (whole.data.tolist(), whole.indices.tolist()) == ([0, 5, 0, 5], [1, 2, 0, 0])


@pytest.mark.parametrize(
    ("text", "dtype", "total"),
    [
        ("1 2 1\n1 2 3\n", None, 4),
        ("1 2 1.5\n1 2 3\n", None, 4.5),
        ("1 2\n1 2\n", None, 2),
        ("1 2\n1 2\n", "int8", 2),
    ],
)
def test_parallel_edges_add_up_in_any_type(text, dtype, total):
    matrix = graph_of(text).to_scipy(dtype)
    assert matrix.nnz == 1 and csgraph.dijkstra(matrix, indices=0)[1] == total


@pytest.mark.parametrize(
    ("text", "dtype"),
    [
        (f"1 2 {2**63 - 1}\n1 2 5\n", None),
        (f"1 2 {2**64 - 1}\n1 2 1\n", None),
        ("1 2\n" * 256, "uint8"),
    ],
)
def test_a_sum_does_not_wrap(text, dtype):
    with pytest.raises(gridfiles.Error, match="from vertex 0 to 1"):
        graph_of(text).to_scipy(dtype)


def test_different_edges_from_the_two_ends_are_parallel():
    graph = gridfiles.Graph([0, 1, 2], [1, 0], np.array([1.0, 2.0]), directed=False)
    assert graph.to_scipy().toarray().tolist() == [[0, 3], [3, 0]]
    assert graph.to_networkx().number_of_edges() == 2


def test_a_matrix_that_was_changed_after_scipy_checked_it_is_checked_again():
    matrix = scipy.sparse.csr_array([[1, 2, 0]], dtype="uint8")
    assert matrix.has_canonical_format
    matrix.indices[:] = [2, 2]
    gridfiles.write_sparse("out.mm-repr", matrix)
    assert gridfiles.read_sparse("out.mm-repr").toarray().tolist() == [[0, 0, 3]]


def test_an_added_node_changes_no_id():
    graph = graph_of("10 25\n25 70\n").to_networkx()
    graph.add_edge(3, 10)
    gridfiles.write_graph("out.edges", graph)
    assert Path("out.edges").read_text() == "3\t10\n10\t25\n25\t70\n"

    graph.remove_node(3)
    graph.add_edge("new", 10)
    assert gridfiles.Graph.from_networkx(graph).names == ["10", "25", "70", "new"]


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame])
def test_a_frame_is_not_rounded_and_keeps_its_labels(frame):
    mixed = frame({"a": [LARGE], "b": [0.5]})
    with pytest.raises(gridfiles.Error, match=str(LARGE)) as caught:
        gridfiles.write_array("out.npy", mixed)
    assert caught.value.option == "lossy"
    with pytest.warns(gridfiles.Warning) as warned:
        gridfiles.write_array("out.npy", mixed, lossy=True)
    rounding, labels = (str(warning.message) for warning in warned)
    assert "rounded" in rounding and "saved the column names" in labels


def test_labels_that_only_count_are_none():
    gridfiles.write_array("out.npy", pd.DataFrame([[1, 2]]))
    with pytest.warns(gridfiles.Warning, match="saved the row labels"):
        gridfiles.write_array("out.npy", pd.Series([1], index=["a"]))


def test_a_column_with_a_null_is_not_rounded():
    with pytest.raises(gridfiles.Error, match=str(LARGE)):
        gridfiles.write_records("out.csv", {"id": pl.Series([LARGE, None])})


@pytest.mark.parametrize("nest", [lambda row: [row, row], lambda row: ([row], [row]), list])
def test_masks_in_a_list_are_refused(nest):
    with pytest.raises(gridfiles.Error, match="mask"):
        gridfiles.write_array("out.npy", nest(np.ma.array([1.0, -9999.0], mask=[0, 1])))


@pytest.mark.skipif(sys.platform != "linux", reason="needs signals and pipes")
@pytest.mark.parametrize(
    "call",
    [
        'write_array("out.ra", array, dtype="float32", codec="lz4")',
        'write_array("pipe.npy", array)',
        'write_records("out.mtrx", {"a": array})',
        'write_graph("out.mgs", gridfiles.Graph([0, len(array)], array.view("i8"), array))',
    ],
)
def test_memory_may_be_freed_after_an_interrupt(call):
    program = f"""
import gridfiles, mmap, numpy as np, os, signal, time
os.mkfifo("pipe.npy")
size = 1 << 30
try:
    with mmap.mmap(-1, size) as memory:
        array = np.ndarray(size // 8, "f8", memory)
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        signal.setitimer(signal.ITIMER_REAL, 0.1)
        gridfiles.{call}
except KeyboardInterrupt:
    time.sleep(0.5)
    print(os.listdir())
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "['pipe.npy']\n"


def test_the_first_array_runs_no_code_where_an_interrupt_would_panic():
    program = """
import gridfiles, numpy as np
from gridfiles import *
def interrupt(version):
    raise KeyboardInterrupt
np.lib.NumpyVersion = interrupt
gridfiles.write_array("out.ra", np.arange(3))
print(gridfiles.read_array("out.ra"))
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "[0 1 2]\n"


def test_the_warning_of_a_dense_output_comes_before_the_work(tmp_path):
    source, target = tmp_path / "in.mm-repr", tmp_path / "out.csv"
    gridfiles.write_sparse(source, scipy.sparse.eye_array(12_000, dtype="uint8"))
    with warnings.catch_warnings():
        warnings.simplefilter("error", gridfiles.Warning)
        with pytest.raises(gridfiles.Warning, match="sparse=True"):
            gridfiles.convert(source, target)
    assert not target.exists()


READ_WITH_LITTLE_MEMORY = """
import resource, sys, gridfiles
with open("/proc/self/status") as status:
    used = next(int(line.split()[1]) << 10 for line in status if line.startswith("VmData"))
resource.setrlimit(resource.RLIMIT_DATA, (used + (200 << 20),) * 2)
try:
    getattr(gridfiles, sys.argv[1])(sys.argv[2])
except MemoryError:
    print("MemoryError")
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limit on memory")
@pytest.mark.parametrize(
    ("function", "name", "make_text"),
    [
        ("read_records", "rows.csv.gz", lambda: b"a,b\n" + b"xx,yy\n" * (5 << 20)),
        ("info", "wide.csv.gz", lambda: b"1," * (4 << 20) + b"1\n"),
        (
            "read_graph",
            "names.edges.gz",
            lambda: b"".join(b"a%d b%d\n" % (i, i) for i in range(2 << 20)),
        ),
    ],
)
def test_a_lack_of_memory_is_a_memory_error(tmp_path, function, name, make_text):
    path = tmp_path / name
    path.write_bytes(gzip.compress(make_text(), 1))
    command = [sys.executable, "-c", READ_WITH_LITTLE_MEMORY, function, path]
    outcome = subprocess.run(command, capture_output=True, text=True, check=False)
    assert outcome.stdout == "MemoryError\n", outcome.stderr


def test_a_warning_that_is_raised_leaves_the_old_file():
    Path("a.npy").write_bytes(b"old")
    with pytest.raises(gridfiles.Warning, match="1.5"):
        gridfiles.write_array("a.npy", [1.5], dtype="int8", lossy=True)
    assert Path("a.npy").read_bytes() == b"old"


@pytest.mark.parametrize(("kind", "expected"), [(1, [1, -2]), (2, [1, 2**24 - 2])])
def test_24_bit_integers_are_widened(kind, expected):
    header = np.array([0, kind, 3, 6, 1, 2], "<u8").tobytes()
    Path("a.ra").write_bytes(b"rawarray" + header + b"\x01\0\0\xfe\xff\xff")
    gridfiles.convert("a.ra", "a.npy")
    for array in np.load("a.npy"), gridfiles.read_array("a.ra"), gridfiles.open_array("a.ra")[:]:
        assert (array.itemsize, array.tolist()) == (4, expected)
    gridfiles.convert("a.ra", "b.ra")
    assert Path("b.ra").read_bytes() == Path("a.ra").read_bytes()
