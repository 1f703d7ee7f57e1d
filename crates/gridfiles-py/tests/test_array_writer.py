"""`array_writer`, held to what NumPy and `write_array` make of all the frames at once."""

import os
from pathlib import Path

import numpy as np
import pandas
import polars
import pytest
import scipy.sparse
from scipy.spatial.distance import squareform
from support import assert_same, distances

import gridfiles

FRAMES = (np.arange(24, dtype="float32") % 5).reshape(4, 2, 3)


@pytest.mark.parametrize("make", [np.array, np.asfortranarray, scipy.sparse.csc_array])
@pytest.mark.parametrize("name", ["a.ra", "a.cfl", "a.mm-repr"])
def test_frames_make_the_file_that_their_stack_does(name, make):
    with gridfiles.array_writer(name) as writer:
        writer.append(make(FRAMES[0]))
        writer.extend(map(make, FRAMES[1:]))
    is_repr = name.endswith("repr")
    options = {"sparse": True} if is_repr and make is scipy.sparse.csc_array else {}
    whole = FRAMES if is_repr else np.stack(FRAMES, axis=-1)
    gridfiles.write_array("whole" + name, whole, **options)
    assert Path(name).read_bytes() == Path("whole" + name).read_bytes()
    assert_same(gridfiles.read_array(name).real, whole)


def test_numpy_loads_the_frames():
    with gridfiles.array_writer("a.npy", dtype="int8") as writer:
        writer.extend(FRAMES)
    assert_same(np.load("a.npy"), FRAMES.astype("int8"))


def test_rows_of_counts_become_matrices():
    counts = scipy.sparse.csr_array(FRAMES.reshape(4, 6))
    with gridfiles.array_writer("a.mm-repr") as writer:
        writer.extend(counts)
        writer.append(np.ones(6, "float32"))
    assert gridfiles.info("a.mm-repr")["shape"] == [5, 1, 6]
    assert (gridfiles.read_sparse("a.mm-repr")[:4] != counts).nnz == 0


def test_distances_are_checked_row_by_row():
    square = squareform(distances("float64"))
    with gridfiles.array_writer("a.mm-dist") as writer:
        writer.extend(square[:3])
        for column, cause in (1, "row 3 differs from column 3"), (3, "diagonal"):
            with pytest.raises(gridfiles.Error, match=cause):
                writer.append(square[3] + np.eye(6)[column])
        writer.extend(square[3:])
        with pytest.raises(gridfiles.Error, match="all 6 rows"):
            writer.append(square[0])
    assert Path("a.mm-dist").read_bytes()[16:] == distances("<f8").tobytes()

    writer = gridfiles.array_writer("a.mm-dist")
    writer.append(square[0])
    with pytest.raises(gridfiles.Error, match="only 1 of the 6 rows"):
        writer.close()
    assert_same(gridfiles.read_array("a.mm-dist"), square)


@pytest.mark.parametrize("name", ["a.ra", "a.cfl", "a.npy", "a.mm-repr"])
def test_an_exception_leaves_the_old_file(name):
    gridfiles.write_array(name, FRAMES)
    before = {path: path.read_bytes() for path in Path().iterdir()}
    with pytest.raises(KeyError), gridfiles.array_writer(name) as writer:
        writer.append(FRAMES[0])
        raise KeyError
    assert {path: path.read_bytes() for path in Path().iterdir()} == before
    with pytest.raises(gridfiles.Error, match="closed"):
        writer.append(FRAMES[0])


@pytest.mark.parametrize("append", [False, True])
@pytest.mark.parametrize("name", ["a.ra", "a.mm-repr"])
def test_a_wrong_frame_loses_nothing(name, append):
    with gridfiles.array_writer(name, append) as writer:
        writer.append(FRAMES[0])
        for wrong, cause in (FRAMES[0].T, "shape"), (FRAMES[0].astype("float64"), "type"):
            with pytest.raises(gridfiles.Error, match=cause):
                writer.append(wrong)
        writer.append(FRAMES[1])
    axis = -1 if name == "a.ra" else 0
    assert_same(gridfiles.read_array(name), np.stack(FRAMES[:2], axis))


def test_appending_keeps_the_metadata_and_excludes_others():
    with gridfiles.array_writer("a.ra", append=True, metadata=b"TE=30") as writer:
        writer.append(FRAMES[0])
    inode = os.stat("a.ra").st_ino
    with gridfiles.array_writer("a.ra", append=True) as writer:
        with pytest.raises(BlockingIOError, match="another writer"):
            gridfiles.array_writer("a.ra", append=True)
        writer.append(FRAMES[1])
        writer.flush()
        assert gridfiles.open_array("a.ra").shape == (2, 3, 2)
    assert gridfiles.open_array("a.ra").metadata == b"TE=30"
    assert os.stat("a.ra").st_ino == inode

    os.truncate("a.ra", os.stat("a.ra").st_size - 9)
    with pytest.raises(gridfiles.Error, match="salvage=True"):
        gridfiles.array_writer("a.ra", append=True)
    with pytest.warns(gridfiles.Warning, match="1 of its 2 frames"):
        assert_same(gridfiles.read_array("a.ra", salvage=True)[..., 0], FRAMES[0])
    with gridfiles.array_writer("a.ra", append=True, salvage=True) as writer:
        writer.append(FRAMES[3])
    assert_same(gridfiles.read_array("a.ra"), np.stack([FRAMES[0], FRAMES[3]], -1))


@pytest.mark.parametrize(
    "name, options, error",
    [
        ("a.csv", {}, gridfiles.Error),
        ("a.ra.gz", {}, gridfiles.Error),
        ("a.npy", {"append": True}, gridfiles.Error),
        ("a.npy", {"metadata": b"x"}, gridfiles.Error),
        ("a.mm-repr", {"append": True, "sparse": True}, gridfiles.Error),
        ("no/a.ra", {}, FileNotFoundError),
    ],
)
def test_what_cannot_be_written_is_refused_at_once(name, options, error):
    with pytest.raises(error):
        gridfiles.array_writer(name, **options)
    assert not os.listdir()


def test_a_writer_that_is_not_closed_keeps_its_frames_and_replaces_nothing():
    for number, name in enumerate(["a.cfl", "a.unfinished.cfl", "a.unfinished-2.cfl"]):
        writer = gridfiles.array_writer("a.cfl")
        writer.append([number, 7])
        with pytest.warns(ResourceWarning, match=name):
            del writer
        assert gridfiles.read_array(name).tolist() == [[number], [7]]
    assert gridfiles.read_array("a.cfl").tolist() == [[0], [7]]


@pytest.mark.parametrize(
    "make", [pandas.DataFrame, polars.DataFrame, scipy.sparse.csr_matrix, scipy.sparse.coo_array]
)
def test_a_table_gives_its_rows(make):
    with gridfiles.array_writer("a.npy") as writer:
        writer.extend(make(FRAMES[0]))
    assert_same(np.load("a.npy"), FRAMES[0])


@pytest.mark.parametrize("extension", ["ra", "cfl", "npy", "mm-repr"])
def test_an_open_file_gives_its_frames(extension):
    gridfiles.write_array(f"a.{extension}", FRAMES)
    with gridfiles.array_writer(f"b.{extension}") as writer:
        writer.extend(gridfiles.open_array(f"a.{extension}"))
    assert Path(f"b.{extension}").read_bytes() == Path(f"a.{extension}").read_bytes()


def test_a_cfl_stays_within_16_dimensions():
    with gridfiles.array_writer("a.cfl") as writer:
        with pytest.raises(gridfiles.Error, match="15"):
            writer.append(np.ones((1,) * 15 + (2,)))
        writer.extend([np.ones((3,) + (1,) * 15)] * 2)
    assert gridfiles.info("a.cfl")["shape"] == [3] + [1] * 14 + [2]


@pytest.mark.skipif(os.name != "posix", reason="the test limits the size of files")
@pytest.mark.parametrize("name", ["a.ra", "a.cfl", "a.npy", "a.mm-repr", "a.mm-dist"])
def test_a_writer_stays_failed(name):
    import resource

    gridfiles.write_array(name, np.zeros((3, 3), "float32"))
    old = Path(name).read_bytes()
    writer = gridfiles.array_writer(name)
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limits[1]))
    try:
        with pytest.raises(OSError, match="too large"):
            writer.extend(np.zeros((3000, 3000), "float32"))
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    for call in lambda: writer.append(np.zeros(3000, "float32")), writer.flush, writer.close:
        with pytest.raises(OSError, match="an earlier write failed"):
            call()
    assert Path(name).read_bytes() == old
