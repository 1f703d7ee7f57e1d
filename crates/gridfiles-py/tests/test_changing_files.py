"""A handle stands for the data that it opened, whatever becomes of its file."""

import os
import pickle
import subprocess
import sys
import threading
from pathlib import Path

import dask.array
import numpy as np
import pytest

import gridfiles
import gridfiles.dask

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Windows locks a mapped file")

VALUES = np.arange(200_000.0).reshape(1000, 200)
CHANGED = "a.ra: the file has changed"


def overwrite(path, offset):
    with open(path, "r+b") as file:
        file.seek(offset)
        file.write(b"\xff")
    # The file system's clock may not have ticked since the file was written.
    os.utime(path, (1, 1))


@pytest.mark.parametrize("options", [{}, {"dtype": "float32", "slice": "...,-1"}], ids=str)
def test_appending_is_no_change(options):
    gridfiles.write_array("a.ra", VALUES, metadata="TE=30ms")
    expected = gridfiles.read_array("a.ra", **options)
    handle = gridfiles.open_array("a.ra", **options)
    lazy = gridfiles.dask.read_array("a.ra", **options)

    def check():
        for array in handle, pickle.loads(pickle.dumps(handle)):
            assert np.array_equal(array[...], expected) and array.metadata == b"TE=30ms"
        assert np.array_equal(lazy.compute(scheduler="sync"), expected)

    with gridfiles.array_writer("a.ra", append=True) as writer:
        writer.append(np.zeros(1000))
        check()
    check()
    overwrite("a.ra", 100)
    with pytest.raises(gridfiles.Error, match=CHANGED):
        handle[0]


@pytest.mark.parametrize("others", [0, 300])
@pytest.mark.parametrize(
    "change", [lambda: overwrite("a.ra", 70_001), lambda: os.truncate("a.ra", 99)]
)
def test_a_change_by_another_program_is_an_error(change, others):
    gridfiles.write_array("a.ra", VALUES)
    kept_open = [gridfiles.open_array("a.ra") for _ in range(others)]
    handle = gridfiles.open_array("a.ra")
    assert len(os.listdir("/dev/fd")) < 200
    change()
    for array in [*kept_open[:1], handle]:
        with pytest.raises(gridfiles.Error, match=CHANGED):
            array[-1]


def test_a_graph_whose_file_is_shortened_is_an_error():
    gridfiles.write_graph("g.mgs", gridfiles.Graph.from_edges(range(50_000), range(50_000)))
    graph = gridfiles.open_graph("g.mgs")
    os.truncate("g.mgs", 0)
    for request in lambda: graph.neighbors(49_999), graph.in_degrees, lambda: graph.subgraph([1]):
        with pytest.raises(gridfiles.Error, match="has changed"):
            request()


def test_a_replaced_file_stays_open_but_is_not_opened_again():
    gridfiles.write_array("a.ra", np.zeros(4))
    old = gridfiles.open_array("a.ra")
    pickled = pickle.dumps(old)
    gridfiles.write_array("a.ra", np.ones(4))
    difference = dask.array.from_array(gridfiles.open_array("a.ra")) - dask.array.from_array(old)
    assert difference.compute(scheduler="sync").tolist() == [1] * 4
    with pytest.raises(gridfiles.Error, match=CHANGED):
        pickle.loads(pickled)


def test_a_file_of_options_is_read_once():
    gridfiles.write_array("a.ra", np.arange(4))
    Path("rows").write_text("3\n1\n")
    handle = gridfiles.open_array("a.ra", select="rows")
    Path("rows").unlink()
    assert pickle.loads(pickle.dumps(handle))[:].tolist() == [3, 1]


@pytest.mark.parametrize(
    "change", [lambda: overwrite("a.ra", 70_001), lambda: os.truncate("a.ra", 0)]
)
def test_a_conversion_fails_if_its_input_changes(change):
    gridfiles.write_array("a.ra", np.zeros(4_000_000))
    os.mkfifo("out.npy")

    def read_slowly():
        with open("out.npy", "rb") as pipe:
            pipe.read(1000)
            change()
            pipe.read()

    reader = threading.Thread(target=read_slowly)
    reader.start()
    with pytest.raises(gridfiles.Error, match=CHANGED):
        gridfiles.convert("a.ra", "out.npy", dtype="float32")
    reader.join()


def test_a_fault_in_another_mapping_still_ends_the_process():
    gridfiles.write_array("a.ra", VALUES)
    script = """
import gridfiles, os, resource
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
handle, mapped = gridfiles.open_array("a.ra"), gridfiles.read_array("a.ra", mmap=True)
os.truncate("a.ra", 0)
print(mapped.sum())
"""
    assert subprocess.run([sys.executable, "-c", script], check=False, timeout=60).returncode < 0
