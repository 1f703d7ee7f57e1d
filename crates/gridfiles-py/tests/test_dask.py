"""Dask, on a cluster of local worker processes."""

import os
import pickle
import signal
import subprocess
import sys
from pathlib import Path

import cloudpickle
import dask
import dask.array
import duckdb
import numpy as np
import pytest
from distributed import Client
from scipy.spatial.distance import pdist, squareform
from support import TESTDATA, assert_same

import gridfiles

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
RANDOM = np.random.default_rng(1)
VOLUME = RANDOM.random((7, 5, 9), "float32")
SQUARE = squareform(RANDOM.random(23 * 22 // 2))

# The workers cannot import this module.
cloudpickle.register_pickle_by_value(sys.modules[__name__])


@pytest.fixture(scope="module", autouse=True)
def client():
    with Client(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as client:
        yield client


@pytest.mark.parametrize(
    "name, array, options, chunks",
    [
        ("a.ra", VOLUME, {}, ((7,), (5,), (4, 4, 1))),
        ("a.ra", VOLUME, {"big_endian": True}, ((7,), (5,), (4, 4, 1))),
        ("a.cfl", VOLUME[..., None].astype("complex64"), {}, ((7,), (5,), (4, 4, 1), (1,))),
        ("a.npy", VOLUME, {}, ((4, 3), (5,), (9,))),
        ("a.npy", np.asfortranarray(VOLUME), {}, ((7,), (5,), (4, 4, 1))),
        ("a.mtrx", VOLUME, {}, ((4, 3), (5,), (9,))),
        ("a.mm-repr", VOLUME, {}, ((4, 3), (5,), (9,))),
        ("a.mm-repr", VOLUME.round(), {"sparse": True}, ((4, 3), (5,), (9,))),
        ("a.mm-repr", VOLUME[:1], {}, ((1,), (4, 1), (9,))),
        ("a.mm-dist", SQUARE, {}, ((4, 4, 4, 4, 4, 3), (23,))),
        ("a.ra", np.array(2.5), {}, ()),
        ("a.ra", np.zeros((0, 3)), {}, ((0,), (3,))),
    ],
)
def test_an_array_is_chunked_along_its_slowest_dimension(name, array, options, chunks):
    gridfiles.write_array(name, array, **options)
    lazy = gridfiles.dask.read_array(name, chunks=4)
    assert lazy.chunks == chunks
    assert_same(lazy.compute(), array)
    assert_same(gridfiles.dask.read_array(name).compute(), array)


def test_reading_takes_options():
    gridfiles.write_array("a.mm-dist", SQUARE)
    assert_same(
        gridfiles.dask.read_array("a.mm-dist", 50, condensed=True).compute(), squareform(SQUARE)
    )
    lazy = gridfiles.dask.read_array("a.mm-dist", 3, slice=np.s_[::-2, 5:9])
    assert_same(lazy.compute(), SQUARE[::-2, 5:9])
    gridfiles.write_array("a.ra", VOLUME)
    lazy = gridfiles.dask.read_array("a.ra", 2, slice=np.s_[1, :, ::2], dtype="float64")
    assert_same(lazy.compute(), VOLUME[1, :, ::2].astype("float64"))


@pytest.mark.parametrize(
    "name, options", [("a.ra", {"codec": "lz4"}), ("a.npy.gz", {}), ("a.csv", {}), ("a.mgs", {})]
)
def test_a_file_without_parts_is_refused(name, options):
    gridfiles.write_array(name, np.eye(9, dtype="uint8"), **options)
    with pytest.raises(gridfiles.Error, match="convert it to a plain"):
        gridfiles.dask.read_array(name)
    with pytest.raises(gridfiles.Error, match="convert it to a plain"):
        gridfiles.dask.read_array(name, dtype="float32", slice=0)


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_chunk_of_distances_does_not_bring_the_file_into_memory():
    points = 6000
    condensed = np.arange(points * (points - 1) // 2, dtype="uint64")
    gridfiles.write_array("a.mm-dist", condensed, condensed=True)
    program = """
import re, gridfiles.dask
peak = lambda: int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) * 1024
last = gridfiles.dask.read_array("a.mm-dist", 10).blocks[-1]
before = peak()
last.compute(scheduler="sync")
print(peak() - before)
"""
    assert int(subprocess.check_output([sys.executable, "-c", program])) < condensed.nbytes / 4
    # This chunk takes several bands.
    rows = gridfiles.dask.read_array("a.mm-dist", 1500).blocks[1].compute(scheduler="sync")
    assert_same(rows, squareform(condensed)[1500:3000])


def test_tasks_carry_no_data():
    gridfiles.write_array("a.ra", RANDOM.random(1 << 20))
    assert len(pickle.dumps(gridfiles.dask.read_array("a.ra", 1 << 18).dask)) < 4000


@pytest.mark.parametrize("changed", ["a.cfl", "a.hdr"])
def test_a_task_notices_a_changed_file(changed):
    gridfiles.write_array("a.cfl", VOLUME)
    lazy = gridfiles.dask.read_array("a.cfl")
    old = os.stat(changed)
    other = Path(changed).read_bytes()[:-1] + b" "
    while os.stat(changed).st_ctime_ns == old.st_ctime_ns:
        Path(changed).write_bytes(other)
        os.utime(changed, ns=(old.st_atime_ns, old.st_mtime_ns))
    with pytest.raises(gridfiles.Error, match=f"{changed}: the file has changed"):
        lazy.compute()
    assert gridfiles.dask.read_array("a.cfl").name != lazy.name


def stored_edges(path):
    gridfiles.convert(path, "all.edges")
    return np.loadtxt("all.edges", "int64", ndmin=2)


@pytest.mark.filterwarnings("ignore::gridfiles.Warning")
@pytest.mark.parametrize("path", sorted(TESTDATA.glob("mgs/*.[mi]*")), ids=lambda path: path.name)
def test_edges_have_their_stored_ids(path):
    edges = gridfiles.dask.read_edges(path, npartitions=3).compute()
    assert list(edges) == ["source", "target"]
    assert_same(edges.to_numpy(), stored_edges(path))


@pytest.fixture
def web():
    """Edges in which neighbouring lists are alike, so that a command stream copies from them."""
    sources = np.repeat(np.arange(1, 3001), 8)
    edges = np.column_stack(
        [sources, (sources // 5 * 7 + np.tile(np.arange(8) ** 2, 3000)) % 3000 + 1]
    )
    edges = np.unique(edges, axis=0)
    np.savetxt("web.edges", edges, "%d")
    return edges


@pytest.mark.parametrize(
    "name, options", [("a.mgz", {}), ("a.mgs", {}), ("a.mgs", {"huffman": True}), ("a.index", {})]
)
@pytest.mark.filterwarnings("ignore::gridfiles.Warning")
def test_a_graph_has_a_partition_for_each_part(web, name, options):
    gridfiles.convert("web.edges", name, **options)
    lazy = gridfiles.dask.read_edges(name, npartitions=5)
    assert lazy.npartitions == 5
    assert_same(lazy.compute().to_numpy(), web)
    assert lazy["target"].sum().compute() == web[:, 1].sum()
    assert gridfiles.dask.read_edges(name).npartitions == 1
    gridfiles.convert(name, name, transpose=True)
    with pytest.raises(gridfiles.Error, match="has changed"):
        lazy.compute()


def test_only_mgs_has_parts(web):
    with pytest.raises(gridfiles.Error, match="convert it to .mgz"):
        gridfiles.dask.read_edges("web.edges")


@pytest.mark.parametrize(
    "name, array, chunks, options",
    [
        ("a.ra", VOLUME, (2, 3, 4), {}),
        ("a.ra", VOLUME.astype(">f4"), 3, {"big_endian": True, "dtype": "complex64"}),
        ("a.ra", RANDOM.random((1100, 3, 2)), (512, 2, 1), {}),
        ("a.ra", np.array(2.5), (), {}),
        ("a.ra", np.zeros((0, 3)), 2, {}),
        ("a.mm-repr", RANDOM.random((3, 2, 1100)), (2, 1, 512), {}),
        ("a.mm-repr", VOLUME[0], 2, {"matrix_per_row": True}),
        ("a.mm-dist", SQUARE, (5, 23), {}),
        ("a.mm-dist", squareform(RANDOM.random(1100 * 1099 // 2)), (300, 512), {}),
        ("a.mm-dist", RANDOM.random(100 * 99 // 2), 600, {"condensed": True}),
        ("a.mm-dist", np.array([[-0.0, 0.0, np.nan], [-0.0, 0, 1], [-np.nan, 1, 0]]), 1, {}),
        ("a.mm-dist", np.zeros((1, 1), "uint8"), 1, {}),
    ],
)
def test_workers_write_the_file_that_one_process_would(name, array, chunks, options):
    gridfiles.write_array(f"whole-{name}", array, **options)
    gridfiles.dask.write_array(name, dask.array.from_array(array, chunks), **options)
    assert Path(name).read_bytes() == Path(f"whole-{name}").read_bytes()
    assert sorted(os.listdir()) == [name, f"whole-{name}"]


def test_a_file_is_rewritten_from_itself_and_keeps_its_permissions():
    gridfiles.write_array("a.ra", VOLUME)
    os.chmod("a.ra", 0o440)
    gridfiles.dask.write_array("a.ra", gridfiles.dask.read_array("a.ra", 2) * 2)
    assert_same(gridfiles.read_array("a.ra"), VOLUME * 2)
    assert os.stat("a.ra").st_mode & 0o777 == 0o440


def changed(array, index, value):
    array = array.copy()
    array[index] = value
    return dask.array.from_array(array, (5, -1))


def fail_at_the_end(chunk, block_id):
    return chunk + 1 // (4 - block_id[0]) * 0


LAZY_SQUARE = dask.array.from_array(SQUARE, (5, -1))


@pytest.mark.parametrize(
    "name, array, options, kind, cause",
    [
        (
            "a.ra",
            LAZY_SQUARE.map_blocks(fail_at_the_end, dtype=float),
            {},
            ZeroDivisionError,
            "zero",
        ),
        (
            "a.mm-repr",
            dask.array.map_blocks(
                lambda chunk: chunk[1:], dask.array.ones((4, 600), chunks=(2, 600))
            ),
            {},
            gridfiles.Error,
            "Dask expects",
        ),
        ("a.ra", LAZY_SQUARE, {"dtype": "uint8"}, gridfiles.Error, "lossy=True"),
        ("a.mm-dist", changed(SQUARE, (20, 1), 7), {}, gridfiles.Error, "not symmetric"),
        ("a.mm-dist", changed(SQUARE, (20, 20), 7), {}, gridfiles.Error, r"20\) is 7.0"),
        ("a.mm-dist", LAZY_SQUARE[1:], {}, gridfiles.Error, "distances must be a square"),
        ("a.mm-dist", LAZY_SQUARE.astype(int), {}, gridfiles.Error, "cannot store int64"),
        ("a.ra", LAZY_SQUARE[LAZY_SQUARE > 0], {}, gridfiles.Error, "compute_chunk_sizes"),
        ("a.ra", LAZY_SQUARE, {"force": False}, FileExistsError, "a.ra"),
        ("a.ra", LAZY_SQUARE, {"codec": "lz4"}, gridfiles.Error, "only a plain"),
        ("a.mm-repr", LAZY_SQUARE, {"sparse": True}, gridfiles.Error, "only a plain"),
        ("a.ra.gz", LAZY_SQUARE, {}, gridfiles.Error, "only a plain"),
        ("a.csv", LAZY_SQUARE, {}, gridfiles.Error, "only a plain"),
    ],
)
def test_a_failure_leaves_the_old_file_and_no_other(name, array, options, kind, cause):
    Path(name).write_text("old")
    with pytest.raises(kind, match=cause):
        gridfiles.dask.write_array(name, array, **options)
    assert os.listdir() == [name]
    assert Path(name).read_text() == "old"


@pytest.mark.parametrize("name, options", [("a.mm-dist", {}), ("a.ra", {"condensed": True})])
def test_lossy_keeps_the_upper_triangle(name, options):
    with pytest.warns(gridfiles.Warning, match="not symmetric"):
        gridfiles.dask.write_array(name, changed(SQUARE, (20, 1), 7), lossy=True, **options)
    assert Path(name).read_bytes().endswith(squareform(SQUARE).tobytes())


def test_each_kind_of_loss_is_warned_of_once():
    square = np.zeros((1100, 1100))
    square[[0, 600], [0, 600]] = 1
    square[[1099, 1050], [1050, 1099]] = 0.5
    lazy = dask.array.from_array(square, (500, -1))
    with pytest.warns(gridfiles.Warning) as caught:
        gridfiles.dask.write_array("a.mm-dist", lazy, dtype="uint8", lossy=True)
    assert len(caught) == 2
    assert "diagonal" in str(caught[0].message) and "change values" in str(caught[1].message)


def test_a_worker_that_is_killed_half_way_does_no_harm(client):
    square = squareform(RANDOM.random(400 * 399 // 2))
    directory = Path.cwd()

    def die_once(chunk, block_id):
        log = directory / f"ran-{block_id[0]}"
        with log.open("a") as file:
            file.write(".")
        has_done_half = len(list(directory.glob("ran-*"))) > 10
        if has_done_half and not (directory / "killed").exists():
            (directory / "killed").write_bytes((directory / "a.mm-dist").read_bytes())
            os.kill(os.getpid(), signal.SIGKILL)
        return chunk

    Path("a.mm-dist").write_text("old")
    lazy = dask.array.from_array(square, (20, -1)).map_blocks(die_once, meta=square[:0, :0])
    gridfiles.dask.write_array("a.mm-dist", lazy)
    client.wait_for_workers(2)

    assert Path("killed").read_text() == "old"
    assert ".." in [log.read_text() for log in directory.glob("ran-*")]
    assert Path("a.mm-dist").read_bytes()[16:] == squareform(square).tobytes()
    assert not list(directory.glob(".*"))


@pytest.mark.parametrize("sparse", [False, True])
def test_the_example_of_distances(sparse):
    counts = RANDOM.poisson(2, (150, 64)).astype("uint16")
    gridfiles.write_array("counts.mm-repr", counts, matrix_per_row=True, sparse=sparse)
    words = ["counts.mm-repr", "out.mm-dist", "--tile", "40", "--workers", "2"]
    subprocess.run([sys.executable, EXAMPLES / "pairwise_distances.py", *words], check=True)
    expected = pdist(counts, "cityblock").astype("float32")
    assert_same(np.fromfile("out.mm-dist", "<f4", offset=16), expected)


def test_the_example_of_parquet(web):
    gridfiles.convert("web.edges", "web.mgz")
    words = ["web.mgz", "edges", "--parts", "4"]
    subprocess.run([sys.executable, EXAMPLES / "graph_to_parquet.py", *words], check=True)
    assert len(os.listdir("edges")) == 4
    found = duckdb.sql("SELECT * FROM 'edges/*.parquet' ORDER BY source, target").df()
    assert_same(found.to_numpy(), web)
