"""`open_array`, held to NumPy's own indexing."""

import os
import pickle
import struct
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import dask.array
import numpy as np
import pytest
from scipy.spatial.distance import squareform
from support import TESTDATA, assert_same

import gridfiles

FILES = [
    ("a.ra", "complex64", (4, 3, 1, 5), {}),
    ("a.ra", "int32", (6, 5, 4), {"big_endian": True}),
    ("a.ra", "int16", (6, 5, 4), {"codec": "leb128"}),
    ("a.ra", "bool", (9, 8), {"codec": "bits"}),
    ("a.ra", "float64", (6, 5), {"codec": "lz4"}),
    ("a.ra", "uint8", (), {}),
    ("a.ra.gz", "uint8", (6, 5), {}),
    ("a.cfl", "complex64", (5, 4, 3), {}),
    ("a.npy", "float16", (3, 4, 5), {}),
    ("a.npy", "uint8", (3, 0, 2), {}),
    ("a.mtrx", "int16", (4, 5, 3), {}),
    ("a.mm-repr", "float32", (6, 4, 5), {}),
    ("a.mm-repr", "uint16", (6, 4, 5), {"sparse": True}),
    ("a.mm-dist", "float32", (11, 11), {}),
    ("a.csv", "int64", (7, 4), {}),
]


def saved(name, dtype, shape, options):
    random = np.random.default_rng(1)
    values = np.asarray(random.integers(0, 99, shape) * random.integers(0, 2, shape), dtype)
    if name.endswith("dist"):
        values = np.triu(values, 1) + np.triu(values, 1).T
    gridfiles.write_array(name, values, **options)
    return values


def random_index(random, shape):
    def basic(dim):
        if dim and random.random() < 0.4:
            return int(random.integers(-dim, dim))
        ends = [random.choice([None, int(random.integers(-dim - 2, dim + 3))]) for _ in "ab"]
        return slice(*ends, random.choice([None, 1, 2, 3, -1, -2]))

    def listed(dim):
        if not dim or random.random() < 0.3:
            return random.random(dim) < 0.5
        return random.integers(-dim, dim, random.integers(0, 6)).tolist()

    items = [basic(dim) for dim in shape]
    kind = random.integers(3) if shape else 0
    if kind:
        count = 1 if kind == 1 else random.integers(1, len(shape) + 1)
        axes = random.choice(len(shape), count, replace=False)
        lists = [listed(shape[axis]) for axis in axes]
        for axis, indices in zip(axes, lists if kind == 1 else np.ix_(*lists), strict=True):
            items[axis] = indices
    start, stop = sorted(random.integers(0, len(items) + 1, 2))
    if random.random() < 0.4:
        items[start:stop] = [...]
    elif random.random() < 0.3:
        del items[stop:]
    if random.random() < 0.3:
        items.insert(start, None)
    return tuple(items)


def assert_indexed_like(lazy, expected, count=400):
    assert (lazy.shape, lazy.dtype, lazy.ndim) == (expected.shape, expected.dtype, expected.ndim)
    random = np.random.default_rng(2)
    for _ in range(count):
        index = random_index(random, expected.shape)
        found = lazy[index]
        assert type(found) is type(expected[index]), index
        assert_same(np.asarray(found), np.asarray(expected[index]))
    assert_same(np.asarray(lazy), expected)


@pytest.mark.parametrize("file", FILES, ids=str)
def test_any_index_gives_what_numpy_does(file):
    expected = saved(*file)
    assert_indexed_like(gridfiles.open_array(file[0]), expected)


@pytest.mark.parametrize(
    "name", ["mtrx/packed.mtrx", "mmg/sparse-uint8.mm-repr", "exchange/site.mtx"]
)
def test_other_layouts_are_indexed_like_the_whole_array(name):
    path = TESTDATA / name
    assert_indexed_like(gridfiles.open_array(path), gridfiles.read_array(path))


def test_options_apply_before_the_index():
    values = saved("a.mm-dist", "uint8", (11, 11), {})
    lazy = gridfiles.open_array("a.mm-dist", dtype="float32", select=[7, 2, 5])
    assert_indexed_like(lazy, values[np.ix_([7, 2, 5], [7, 2, 5])].astype("float32"))
    assert_indexed_like(gridfiles.open_array("a.mm-dist", condensed=True), squareform(values))


def test_a_large_band_of_distances_is_right():
    condensed = np.random.default_rng(3).random(900 * 899 // 2)
    gridfiles.write_array("a.mm-dist", condensed, condensed=True)
    assert_same(gridfiles.open_array("a.mm-dist")[300:700], squareform(condensed)[300:700])


@pytest.mark.parametrize(
    "index",
    [
        3,
        -4,
        (0, 4),
        [0, 3],
        [-4],
        (0, 0, 0),
        (..., ...),
        [True],
        0.5,
        "a",
        True,
        2**70,
        ([0, 1], [0, 1]),
    ],
    ids=repr,
)
def test_a_wrong_index_is_an_index_error(index):
    gridfiles.write_array("a.ra", np.zeros((3, 4)))
    with pytest.raises(IndexError):
        gridfiles.open_array("a.ra")[index]


def test_labels_and_metadata():
    gridfiles.write_array("a.ra", np.zeros((2, 3)), metadata="TE=30 µs")
    lazy = gridfiles.open_array("a.ra", labels=["x", "y"])
    assert (lazy.labels, lazy.metadata) == (["x", "y"], "TE=30 µs".encode())
    assert gridfiles.info("a.ra")["metadata"] == "TE=30 µs"
    Path("a.csv").write_text(",p,q\np,0,1\nq,1,0\n")
    assert gridfiles.open_array("a.csv").labels == ["p", "q"]
    assert gridfiles.open_array("a.ra").labels is None


def test_a_closed_array_raises_and_its_results_stay():
    values = saved(*FILES[0])
    with gridfiles.open_array("a.ra") as lazy:
        plane = lazy[..., 2]
    os.remove("a.ra")
    assert_same(plane, values[..., 2])
    with pytest.raises(gridfiles.Error, match="closed"):
        lazy[0]


def test_text_is_decoded_on_first_use():
    Path("a.csv").write_text("1,2\n3\n4,5\n")
    lazy = gridfiles.open_array("a.csv")
    with pytest.raises(gridfiles.Error, match="line 2"):
        lazy[0]


@pytest.mark.parametrize("file", [FILES[2], FILES[4], FILES[12]], ids=str)
def test_threads_processes_and_dask_take_it_as_it_is(file, monkeypatch):
    values = saved(*file)
    lazy = gridfiles.open_array(file[0])
    with ThreadPoolExecutor(8) as pool:
        rows = list(pool.map(lazy.__getitem__, list(range(len(values))) * 50))
    assert_same(np.stack(rows), np.concatenate([values] * 50))
    pickled = pickle.dumps(lazy)
    assert len(pickled) < 400
    monkeypatch.chdir("/")
    assert_same(np.stack(list(pickle.loads(pickled))), values)
    assert_same(dask.array.from_array(lazy, chunks=2).compute(), values)


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_a_row_of_huge_distances_takes_little_memory():
    points = 100_000
    with open("a.mm-dist", "wb") as file:
        file.write(b"MMDIST\0\0" + struct.pack("<Q", points))
        file.seek(16 + 2999)
        file.write(b"\x07")
        file.truncate(16 + points * (points - 1) // 2)
    script = """
import gridfiles
row = gridfiles.open_array("a.mm-dist")[3000]
status = dict(line.split(":", 1) for line in open("/proc/self/status"))
print(len(row), row[0], row.sum(), status["RssAnon"].split()[0])
"""
    output = subprocess.check_output([sys.executable, "-c", script], text=True)
    *facts, kibibytes = map(int, output.split())
    assert facts == [points, 7, 7]
    assert kibibytes < 50 * 1024


@pytest.mark.parametrize("file", [FILES[0], FILES[1], FILES[7], FILES[10], FILES[11]], ids=str)
def test_a_mapped_array_is_edited_in_place(file):
    values = saved(*file)
    mapped = gridfiles.read_array(file[0], mmap="r+")
    mapped[1, 2] = values[1, 2] = 123
    mapped.flush()
    assert_same(gridfiles.read_array(file[0]), values)


def random_options(random, values, name):
    """Options for a handle, and what NumPy makes of `values` with them."""
    options = {}
    if values.size and values.ndim and random.random() < 0.5:
        count = len(values)
        rows = options["select"] = random.permutation(len(values))[: random.integers(1, 9)].tolist()
        values = values[np.ix_(rows, rows)] if name.endswith("dist") else values[rows]
        if random.random() < 0.5:
            options["labels"] = [f"row {row}" for row in range(count)]
            options["select"] = [f"row {row}" for row in rows]
    if name.endswith("dist") and random.random() < 0.3:
        return options | {"condensed": True}, squareform(values)
    index = random_index(random, values.shape)
    if random.random() < 0.8 and not any(isinstance(item, list | np.ndarray) for item in index):
        options["slice"] = index
        values = np.asarray(values[index])
    if random.random() < 0.3:
        options["squeeze"] = True
        values = values.squeeze()
    if random.random() < 0.5:
        options["dtype"] = "complex128"
        values = values.astype("complex128")
    return options, values


@pytest.mark.parametrize("file", FILES, ids=str)
def test_any_index_with_any_options_gives_what_numpy_does(file):
    values = saved(*file)
    random = np.random.default_rng(4)
    for _ in range(40):
        options, expected = random_options(random, values, file[0])
        assert_indexed_like(gridfiles.open_array(file[0], **options), expected, count=25)


@pytest.mark.parametrize("order", "CF")
def test_a_square_is_condensed_in_parts_and_checked_where_it_is_read(order):
    condensed = np.arange(1.0, 29.0)
    square = np.array(squareform(condensed), order=order)
    np.save("a.npy", square)
    assert_indexed_like(gridfiles.open_array("a.npy", condensed=True), condensed)
    square[5, 1] = square[7, 7] = -1
    np.save("b.npy", square)
    lazy = gridfiles.open_array("b.npy", condensed=True)
    assert lazy[:7].tolist() == condensed[:7].tolist()
    for index, cause in (10, r"\(1, 5\) is 11"), (27, r"\(7, 7\)"):
        with pytest.raises(gridfiles.Error, match=cause):
            lazy[index]


def test_parts_of_a_large_sparse_matrix_are_right():
    values = saved("a.mm-repr", "uint8", (2, 300, 400), {"sparse": True})
    assert_indexed_like(gridfiles.open_array("a.mm-repr"), values, count=100)


def test_comparing_gives_what_numpy_does():
    values = saved(*FILES[1])
    lazy = gridfiles.open_array("a.ra")
    assert_same(lazy == 0, values == 0)
    assert_same(lazy != values, values != values)
    assert {lazy: 1}[lazy] == 1
