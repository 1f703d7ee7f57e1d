"""Times calls of the package beside their peers, in one warm process.

Usage: python calls.py CASE COMMAND [FILE...], in an empty folder. COMMAND is the `gridfiles`
command. It prints a line for each row, with tabs between its work, its peer, its target, and each
side's seconds and growth of resident memory. Memory is read as Linux reports it.
"""

import os
import shutil
import statistics
import subprocess
import sys
import time
import warnings
import zlib
from collections.abc import Callable
from functools import partial
from typing import Any, BinaryIO

import numpy as np
import polars
import scipy.io
import scipy.sparse
from numpy.typing import NDArray
from scipy.spatial.distance import squareform

import gridfiles

Work = Callable[[], Any]

RUNS = 7
# No other call is to be more than three times slower than its peer.
OTHERS = 0.33
RANDOM = np.random.default_rng(0)


def resident(field: str) -> int:
    with open("/proc/self/status") as status:
        return next(int(line.split()[1]) * 1024 for line in status if line.startswith(field))


def cost(work: Work) -> tuple[float, int]:
    for name in os.listdir():
        if name.startswith("out"):
            (shutil.rmtree if os.path.isdir(name) else os.remove)(name)
    # This starts the peak again from the present size.
    with open("/proc/self/clear_refs", "w") as control:
        control.write("5")
    before = resident("VmRSS")
    started = time.perf_counter()
    answer = work()
    seconds = time.perf_counter() - started
    del answer
    return seconds, resident("VmHWM") - before


def row(
    names: tuple[str, str, float],
    ours: Work,
    peer: Work,
    agree: Callable[[Any, Any], object] = np.array_equal,
    runs: int = RUNS,
) -> None:
    if not agree(ours(), peer()):
        sys.exit(f"{names[0]}: ours and the peer give different answers")
    figures: list[float] = []
    for costs in zip(*[(cost(ours), cost(peer)) for _ in range(runs)], strict=True):
        figures.append(statistics.median(seconds for seconds, _ in costs))
        figures.append(max(0, *(peak for _, peak in costs)))
    print(*names, *figures, sep="\t", flush=True)


def saved(path: str, write: Callable[[BinaryIO], object]) -> None:
    """A new file is not synced, as ours are not."""
    with open(path, "wb") as file:
        write(file)


def synced(path: str, write: Callable[[BinaryIO], object]) -> None:
    with open(path, "wb") as file:
        write(file)
        file.flush()
        os.fsync(file.fileno())


def saving(array: NDArray[Any]) -> Work:
    return lambda: saved("out.npy", lambda file: np.save(file, array))


def is_saved(path: str, array: NDArray[Any]) -> Callable[[Any, Any], bool]:
    return lambda *_: np.array_equal(gridfiles.read_array(path), array)


def same_matrices(one: Any, other: Any) -> bool:
    return bool(one.shape == other.shape and (one != other).nnz == 0)


def same_columns(one: Any, other: Any) -> bool:
    return list(one) == list(other) and all(np.array_equal(one[key], other[key]) for key in one)


def sparse(_: str) -> None:
    rows, columns = 2000, 4**10
    indices = np.concatenate([np.sort(RANDOM.choice(columns, 5000, False)) for _ in range(rows)])
    values = RANDOM.integers(1, 999, len(indices), np.uint16)
    parts = values, indices.astype(np.int32), np.arange(rows + 1, dtype=np.int32) * 5000
    counts = scipy.sparse.csr_array(parts, shape=(rows, columns))

    def save(file: BinaryIO) -> None:
        scipy.sparse.save_npz(file, counts, compressed=False)

    row(
        ("`write_sparse` of 10 million entries to `.mm-repr`", "`save_npz`, uncompressed", 0.8),
        lambda: gridfiles.write_sparse("out.mm-repr", counts),
        lambda: saved("out.npz", save),
        lambda *_: same_matrices(gridfiles.read_sparse("out.mm-repr"), counts),
    )
    gridfiles.write_sparse("a.mm-repr", counts)
    saved("a.npz", save)
    row(
        ("`read_sparse` of that file", "`load_npz`, uncompressed", 1),
        lambda: gridfiles.read_sparse("a.mm-repr"),
        lambda: scipy.sparse.load_npz("a.npz"),
        same_matrices,
    )


def rows_of_distances(_: str) -> None:
    points = 20_000
    gridfiles.write_array(
        "a.mm-dist", RANDOM.random(points * (points - 1) // 2, "f"), condensed=True
    )
    wanted = RANDOM.integers(points, size=100).tolist()
    all_points = np.arange(points)
    starts = all_points * points - all_points * (all_points + 1) // 2

    def mapped() -> NDArray[Any]:
        return np.asarray(np.memmap("a.mm-dist", "<f4", "r", offset=16))

    def by_numpy(triangle: NDArray[Any], point: int) -> NDArray[Any]:
        left = triangle[starts[:point] + (point - 1 - all_points[:point])]
        right = triangle[starts[point] : starts[point] + points - point - 1]
        return np.concatenate([left, np.zeros(1, "f"), right])

    triangle = mapped()
    lazy = gridfiles.open_array("a.mm-dist")
    row(
        ("100 rows of a 20,000-point `.mm-dist`, by `open_array`", "NumPy on the mapped file", 1.5),
        lambda: [lazy[point] for point in wanted],
        lambda: [by_numpy(triangle, point) for point in wanted],
    )
    for peer, get in [("the same", lambda: triangle), ("NumPy, mapping it for each row", mapped)]:
        row(
            ("the same rows, each by `read_array` with `slice=`", peer, 0.5),
            lambda: [gridfiles.read_array("a.mm-dist", slice=point) for point in wanted],
            lambda get=get: [by_numpy(get(), point) for point in wanted],  # type: ignore[misc]
        )


def transposed(_: str) -> None:
    volume = RANDOM.random((256, 512, 512), "f")
    row(
        ("`write_array` of 256 MiB in C order to `.ra`", "`numpy.save`", 0.7),
        lambda: gridfiles.write_array("out.ra", volume),
        saving(volume),
        is_saved("out.ra", volume),
    )


def words(count: int, distinct: int) -> polars.Series:
    return "gene_" + polars.Series(RANDOM.integers(distinct, size=count)).cast(polars.String)


def table(count: int, distinct: int = 10**6) -> polars.DataFrame:
    numbers = {"count": RANDOM.integers(10**6, size=count), "share": RANDOM.random(count).round(6)}
    return polars.DataFrame({"name": words(count, distinct)} | numbers)


def records(_: str) -> None:
    for distinct in 1000, 10**6:
        table(3_000_000, distinct).write_csv("a.csv")
        work = f"`read_records` of 3 million rows, with {distinct:,} different texts"
        row(
            (work, "Polars `read_csv` and `to_numpy`", 1),
            lambda: gridfiles.read_records("a.csv"),
            lambda: {column.name: column.to_numpy() for column in polars.read_csv("a.csv")},
            same_columns,
        )


def small(_: str) -> None:
    image = RANDOM.integers(256, size=(28, 28), dtype=np.uint8)
    gridfiles.write_array("a.ra", image)
    np.save("a.npy", image)
    row(
        ("`read_array` of a 28 x 28 image, 1,000 times", "`numpy.load`", 1.5),
        lambda: [gridfiles.read_array("a.ra") for _ in range(1000)],
        lambda: [np.load("a.npy") for _ in range(1000)],
    )


def look_ups(_: str) -> None:
    def opened(name: str, count: int, has_options: bool) -> Work:
        gridfiles.write_array(name, np.arange(count * 64, dtype="f").reshape(count, 64))
        labels = [f"row{number}" for number in range(count)]
        options: Any = {"dtype": "float64", "labels": labels, "select": labels, "slice": ":,:"}
        array = gridfiles.open_array(name, **options if has_options else {})
        return lambda: [array[number] for number in range(10_000)]

    small = opened("a.npy", 10_000, has_options=True)
    work = "10,000 rows by `open_array`, with `dtype`, `labels`, `select` and `slice`"
    row((work, "the same without options", 0.5), small, opened("b.npy", 10_000, has_options=False))
    large = opened("c.npy", 1_000_000, has_options=True)
    row(("the same rows of a file that is 100 times as long", "the short file", 0.8), large, small)


def appending(_: str) -> None:
    frames = RANDOM.random((2000, 128, 128), "f")

    def ours() -> None:
        with gridfiles.array_writer("out.ra", append=True, metadata="TE=30ms") as writer:
            for frame in frames:
                writer.append(frame.T)

    def by_h5py() -> None:
        with __import__("h5py").File("out.h5", "w", libver="latest") as file:
            shape = frames.shape[1:]
            stack = file.create_dataset(
                "a", (0, *shape), "f", maxshape=(None, *shape), chunks=(1, *shape)
            )
            file.swmr_mode = True
            for index, frame in enumerate(frames):
                stack.resize(index + 1, axis=0)
                stack[index] = frame
        with open("out.h5", "rb") as closed:
            os.fsync(closed.fileno())

    work = "2,000 frames of 64 KiB, appended to a `.ra`"
    row((work, "h5py's resizable dataset", 2), ours, by_h5py, is_saved("out.ra", frames.T))


def named_edges(_: str) -> None:
    count = 5_000_000
    polars.DataFrame({end: words(count, 200_000) for end in ("source", "target")}).write_csv(
        "a.csv"
    )
    schema = {"source": polars.Categorical, "target": polars.Categorical}
    row(
        ("`read_graph` of 5 million named edges", "Polars `read_csv` to categories", 1),
        lambda: gridfiles.read_graph("a.csv"),
        lambda: polars.read_csv("a.csv", schema=schema),
        lambda graph, frame: set(graph.names) == {*frame["source"], *frame["target"]},
    )


def to_scipy(_: str, cnr: str) -> None:
    scipy.sparse.save_npz("a.npz", gridfiles.read_graph(cnr).to_scipy())
    row(
        ("`read_graph(...).to_scipy()` of cnr-2000", "`load_npz`", 1.5),
        lambda: gridfiles.read_graph(cnr).to_scipy(),
        lambda: scipy.sparse.load_npz("a.npz"),
        same_matrices,
    )


def neighbors(_: str, cnr: str, basename: str) -> None:
    ours = gridfiles.open_graph(cnr)
    theirs = __import__("webgraph").BvGraph(basename)
    wanted = RANDOM.integers(ours.vertex_count, size=100_000).tolist()
    row(
        ("100,000 of its lists by `open_graph`", "PyPI's `webgraph`, `list(successors(v))`", 1),
        lambda: sum(len(ours.neighbors(vertex)) for vertex in wanted),
        lambda: sum(len(list(theirs.successors(vertex))) for vertex in wanted),
    )


def like_the_paper(_: str) -> None:
    """The work that RawArray's paper times beside HDF5."""
    h5py = __import__("h5py")

    def by_files(arrays: list[NDArray[Any]]) -> list[NDArray[Any]]:
        os.makedirs("out", exist_ok=True)
        for number, array in enumerate(arrays):
            gridfiles.write_array(f"out/{number}.ra", array)
        return [gridfiles.read_array(f"out/{number}.ra") for number in range(len(arrays))]

    def by_datasets(arrays: list[NDArray[Any]]) -> list[NDArray[Any]]:
        with h5py.File("out.h5", "w") as file:
            for number, array in enumerate(arrays):
                file[str(number)] = array
        with h5py.File("out.h5") as file:
            return [file[str(number)][...] for number in range(len(arrays))]

    for work, target, arrays in [
        ("5,000 vectors of 10 floats", 3, list(RANDOM.random((5000, 10), "f"))),
        ("5,000 arrays of 10 x 10", 3, list(RANDOM.random((5000, 10, 10), "f"))),
        ("one 10 x 100,000 matrix in Fortran order", 1, [RANDOM.random((100_000, 10), "f").T]),
    ]:
        names = f"write and read back {work}", "h5py, in one file", target
        row(names, partial(by_files, arrays), partial(by_datasets, arrays))


def folders(command: str) -> None:
    images = RANDOM.integers(256, size=(3000, 28, 28), dtype=np.uint8)

    def save_all(save: Callable[[str, NDArray[Any]], object], pattern: str) -> None:
        os.makedirs(os.path.dirname(pattern), exist_ok=True)
        for number, image in enumerate(images):
            save(pattern.format(number), image)

    row(
        ("write 3,000 images of 28 x 28 to new files", "`numpy.save`", 1.2),
        lambda: save_all(gridfiles.write_array, "out/{}.ra"),
        lambda: save_all(np.save, "out/{}.npy"),
        is_saved("out/7.ra", images[7]),
    )
    save_all(gridfiles.write_array, "in/{}.ra")
    os.sync()
    sources = [f"in/{number}.ra" for number in range(len(images))]

    def by_numpy() -> None:
        os.makedirs("out2", exist_ok=True)
        for number, source in enumerate(sources):
            values = np.fromfile(source, np.uint8, offset=64).reshape(28, 28, order="F")
            np.save(f"out2/{number}.npy", values)
        os.sync()

    row(
        ("convert a folder of 3,000 `.ra` files to `.npy`", "a NumPy loop, and one sync", 1),
        lambda: subprocess.run([command, "convert", *sources, "out1", "--to", "npy"], check=True),
        by_numpy,
        lambda *_: np.array_equal(np.load("out1/7.npy"), np.load("out2/7.npy")),
    )


def middle_sizes(_: str) -> None:
    for size in 4, 16, 64:
        array = RANDOM.random(size << 18, "f")
        gridfiles.write_array("a.ra", array)
        np.save("a.npy", array)
        names = f"`read_array` of {size} MiB", "`numpy.load`", 1
        row(names, lambda: gridfiles.read_array("a.ra"), lambda: np.load("a.npy"), runs=21)


def starting(_: str) -> None:
    gridfiles.write_array("a.ra", [1])
    script = os.path.join(os.path.dirname(sys.executable), "gridfiles")
    row(
        ("`gridfiles info`, as pip installs it", "`python -c pass`", 0.5),
        lambda: subprocess.run([script, "info", "a.ra"], check=True, stdout=subprocess.DEVNULL),
        lambda: subprocess.run([sys.executable, "-c", "pass"], check=True),
        lambda ours, _: ours.returncode == 0,
        runs=21,
    )


def batches(_: str, cnr: str) -> None:
    graph, matrix = gridfiles.open_graph(cnr), gridfiles.read_graph(cnr).to_scipy()
    wanted = RANDOM.integers(graph.vertex_count, size=20_000)
    row(
        ("the edges of 20,000 random vertices of cnr-2000", "SciPy, in memory", 0.5),
        lambda: graph.edges(wanted)["target"],
        lambda: matrix[wanted].tocoo().col,
    )


def side_files(command: str) -> None:
    def write_edges(name: str, count: int) -> None:
        # The ids have gaps, and each vertex has ten edges.
        ends = {
            "source": np.arange(count) // 10,
            "target": RANDOM.integers(count // 10, size=count),
        }
        (polars.DataFrame(ends) * 7).write_csv(name, include_header=False, separator="\t")

    def converting(*arguments: str) -> Work:
        line = [command, "convert", *arguments, "--force"]
        return lambda: subprocess.run(line, check=True, stderr=subprocess.DEVNULL).returncode

    def looking_up(name: str) -> Work:
        loc = gridfiles.open_graph(name).loc
        return lambda: sum(len(loc.neighbors(7 * number)) for number in range(10_000))

    write_edges("a.edges", 50_000_000)
    row(
        ("50 million edges with gaps in their ids, to `.mgs`", "the same with `--no-aux`", 0.83),
        converting("a.edges", "out.mgs"),
        converting("a.edges", "out2.mgs", "--no-aux"),
    )
    write_edges("b.edges", 500_000)
    converting("a.edges", "a.mgs")()
    converting("b.edges", "b.mgs")()
    row(
        ("10,000 look-ups by id in that graph", "a graph of a hundredth of its size", 0.5),
        looking_up("a.mgs"),
        looking_up("b.mgs"),
    )
    values = np.zeros((100_000, 4))
    gridfiles.write_array("a.npy", values, labels=[f"row{number}" for number in range(100_000)])
    gridfiles.write_array("b.npy", values)
    row(
        ("`open_array` of a file with 100,000 labels, 1,000 times", "the same without", 0.9),
        lambda: [gridfiles.open_array("a.npy").shape for _ in range(1000)],
        lambda: [gridfiles.open_array("b.npy").shape for _ in range(1000)],
    )


def other(work: str, peer: str, ours: Work, theirs: Work, agree: Any = np.array_equal) -> None:
    row((work, peer, OTHERS), ours, theirs, agree, runs=3)


def other_arrays(_: str) -> None:
    array = RANDOM.random((100, 512, 512), "f")
    np.save("a.npy", array)
    for name in "ra", "mm-repr", "mtrx", "cfl":
        source, target = f"a.{name}", f"out.{name}"
        same = array.astype("F") if name == "cfl" else array
        gridfiles.write_array(source, same)
        np.save("same.npy", same)
        reading: Any = lambda source=source: gridfiles.read_array(source)  # noqa: E731
        writing: Any = lambda to=target, same=same: gridfiles.write_array(to, same)  # noqa: E731
        other(f"`read_array` of `.{name}`", "`load`", reading, lambda: np.load("same.npy"))
        other(
            f"`write_array` to `.{name}`", "`save`", writing, saving(same), is_saved(target, same)
        )
    other(
        "`read_array` with `dtype`",
        "`load` and `astype`",
        lambda: gridfiles.read_array("a.npy", dtype="float64"),
        lambda: np.load("a.npy").astype("float64"),
    )
    other(
        "`read_array` with a strided `slice`",
        "a copy from a mapped file",
        lambda: gridfiles.read_array("a.npy", slice=np.s_[:, ::2, ::2]),
        lambda: np.load("a.npy", mmap_mode="r")[:, ::2, ::2].copy(),
    )
    other(
        "`read_array` with `select`",
        "a list on a mapped file",
        lambda: gridfiles.read_array("a.npy", select=range(0, 100, 2)),
        lambda: np.load("a.npy", mmap_mode="r")[list(range(0, 100, 2))],
    )
    other(
        "`read_array` with `mmap`, and a sum",
        "`load` with `mmap_mode`",
        lambda: gridfiles.read_array("a.npy", mmap=True).sum(),
        lambda: np.load("a.npy", mmap_mode="r").sum(),
    )
    other(
        "all of `open_array`",
        "`load`",
        lambda: gridfiles.open_array("a.npy")[...],
        lambda: np.load("a.npy"),
    )
    other(
        "`dask.read_array`",
        "`from_array` of a mapped file",
        lambda: gridfiles.dask.read_array("a.npy").sum().compute(),
        lambda: __import__("dask.array").array.from_array(np.load("a.npy", "r")).sum().compute(),
    )
    lazy = gridfiles.dask.read_array("a.npy", chunks=25)
    other(
        "`dask.write_array`",
        "`save`",
        lambda: gridfiles.dask.write_array("out.mm-repr", lazy),
        lambda: saving(lazy.compute())(),
        is_saved("out.mm-repr", array),
    )

    def write_frames() -> None:
        with gridfiles.array_writer("out.mm-repr") as writer:
            writer.extend(array)

    other("`array_writer`", "`save`", write_frames, saving(array), is_saved("out.mm-repr", array))
    mostly_zeros = np.where(array < 0.05, array, 0).reshape(100, -1)
    np.save("zeros.npy", mostly_zeros)
    other(
        "`read_sparse` of a dense file",
        "`load` and `csr_array`",
        lambda: gridfiles.read_sparse("zeros.npy"),
        lambda: scipy.sparse.csr_array(np.load("zeros.npy")),
        same_matrices,
    )
    square = squareform(RANDOM.random(5000 * 4999 // 2, "f"))
    other(
        "`write_array` of a square to `.mm-dist`",
        "`squareform` and `save`",
        lambda: gridfiles.write_array("out.mm-dist", square),
        lambda: saving(squareform(square))(),
        is_saved("out.mm-dist", square),
    )


def other_tables(_: str) -> None:
    numbers = RANDOM.random((500_000, 10))
    frame = polars.DataFrame(numbers)
    frame.write_csv("a.csv")
    other(
        "`read_array` of a CSV",
        "Polars `read_csv` and `to_numpy`",
        lambda: gridfiles.read_array("a.csv"),
        lambda: polars.read_csv("a.csv").to_numpy(),
    )
    other(
        "`read_records` of a CSV of numbers",
        "Polars `read_csv` and `to_numpy`",
        lambda: gridfiles.read_records("a.csv"),
        lambda: {column.name: column.to_numpy() for column in polars.read_csv("a.csv")},
        same_columns,
    )
    other(
        "`write_array` to a CSV",
        "Polars `write_csv`",
        lambda: gridfiles.write_array("out.csv", numbers),
        lambda: saved("out2.csv", frame.write_csv),
        is_saved("out.csv", numbers),
    )
    mixed = table(3_000_000)
    columns = {column.name: column.to_numpy() for column in mixed}
    other(
        "`write_records` with text",
        "Polars `DataFrame` and `write_csv`",
        lambda: gridfiles.write_records("out.csv", columns),
        lambda: saved("out2.csv", polars.DataFrame(columns).write_csv),
        lambda *_: polars.read_csv("out.csv").equals(mixed),
    )


def load_npz(path: str) -> Any:
    return scipy.sparse.load_npz(path)


def load_mtx(path: str) -> Any:
    return scipy.sparse.csr_array(scipy.io.mmread(path))


def other_graphs(_: str) -> None:
    count = 1_000_000
    sources, targets = np.divmod(np.unique(RANDOM.integers(count**2, size=7_000_000)), count)
    ones = np.ones(len(sources))

    def by_scipy() -> Any:
        return scipy.sparse.csr_array((ones, (sources, targets)), shape=(count, count))

    def is_it(graph: gridfiles.Graph, _: Any) -> bool:
        return same_matrices(graph.to_scipy(), matrix)

    matrix = by_scipy()
    graph = gridfiles.Graph.from_edges(sources, targets, vertex_count=count)
    shuffled = RANDOM.permutation(len(sources))
    sources, targets = sources[shuffled], targets[shuffled]
    other(
        "`Graph.from_edges`",
        "`csr_array`",
        lambda: gridfiles.Graph.from_edges(sources, targets, vertex_count=count),
        by_scipy,
        is_it,
    )
    other(
        "`Graph.edges`",
        "`tocoo`",
        lambda: graph.edges()["source"],
        lambda: matrix.tocoo().row,
    )
    frame = polars.DataFrame(graph.edges())
    scipy.sparse.save_npz("a.npz", matrix, compressed=False)
    gridfiles.write_graph("a.mgs", graph)
    other(
        "`write_graph` to `.mgs`",
        "`save_npz`, uncompressed",
        lambda: gridfiles.write_graph("out.mgs", graph),
        lambda: saved("out.npz", lambda file: scipy.sparse.save_npz(file, matrix, False)),
        lambda *_: is_it(gridfiles.read_graph("out.mgs"), None),
    )
    other(
        "`read_graph` of `.mgs`",
        "`load_npz`, uncompressed",
        lambda: gridfiles.read_graph("a.mgs"),
        lambda: scipy.sparse.load_npz("a.npz"),
        is_it,
    )
    other(
        "`write_graph` to `.edges`",
        "Polars `write_csv`",
        lambda: gridfiles.write_graph("out.edges", graph),
        lambda: saved("out.csv", frame.write_csv),
        lambda *_: gridfiles.info("out.edges")["edges"] == len(frame),
    )
    other(
        "`open_graph` and `in_degrees`",
        "`load_npz` and `bincount`",
        lambda: gridfiles.open_graph("a.mgs").in_degrees(),
        lambda: np.bincount(load_npz("a.npz").indices, minlength=count),
    )
    kept = np.arange(0, count, 10)
    other(
        "`open_graph` and `subgraph`",
        "`load_npz` and two lists",
        lambda: gridfiles.open_graph("a.mgs").subgraph(kept).to_scipy(),
        lambda: load_npz("a.npz")[kept][:, kept],
        same_matrices,
    )
    frame.write_csv("a.csv")
    other(
        "`dask.read_edges`",
        "Polars `read_csv`",
        lambda: gridfiles.dask.read_edges("a.mgs").compute()["source"] - 1,
        lambda: polars.read_csv("a.csv")["source"],
    )
    other(
        "`write_sparse` to `.mtx`",
        "`mmwrite`",
        lambda: gridfiles.write_sparse("out.mtx", matrix),
        lambda: saved("out2.mtx", lambda file: scipy.io.mmwrite(file, matrix)),
        lambda *_: same_matrices(load_mtx("out.mtx"), matrix),
    )
    gridfiles.write_sparse("a.mtx", matrix)
    other(
        "`read_sparse` of `.mtx`",
        "`mmread` and `tocsr`",
        lambda: gridfiles.read_sparse("a.mtx"),
        lambda: load_mtx("a.mtx"),
        same_matrices,
    )


def other_commands(command: str) -> None:
    """The peers are already running, and the command has to start."""

    def run(line: str) -> Work:
        return lambda: subprocess.run([command, *line.split()], check=True, capture_output=True)

    def has_succeeded(ours: Any, _: Any) -> bool:
        return bool(ours.returncode == 0)

    def draw() -> bytes:
        means = np.load("a.npy").reshape(625, 8, 625, 8).mean((1, 3))
        levels = ((means - means.min()) / np.ptp(means) * 255).astype(np.uint8)
        return zlib.compress(palette[levels].tobytes())

    palette = RANDOM.integers(256, size=(256, 3), dtype=np.uint8)
    array = RANDOM.random((5000, 5000), "f")
    np.save("a.npy", array)
    np.save("b.npy", np.asfortranarray(array))
    gridfiles.write_array("a.ra", array)
    table(3_000_000).write_csv("a.csv")
    commands: list[tuple[str, str, Work]] = [
        ("info a.csv", "Polars `read_csv`", lambda: polars.read_csv("a.csv").schema),
        ("check a.csv", "Polars `read_csv`", lambda: polars.read_csv("a.csv")),
        ("cat a.csv", "Polars `read_csv`", lambda: polars.read_csv("a.csv").head()),
        ("convert a.ra out.npy", "`load` and `save`", lambda: saving(np.load("a.npy"))()),
        (
            "convert a.npy out.ra",
            "`load`, `asfortranarray` and `save`",
            lambda: saving(np.asfortranarray(np.load("a.npy")))(),
        ),
        (
            "convert a.csv out.tsv",
            "Polars `read_csv` and `write_csv`",
            lambda: synced("out.csv", polars.read_csv("a.csv").write_csv),
        ),
        (
            "diff a.ra b.npy",
            "`load` and `array_equal`",
            lambda: np.array_equal(np.load("b.npy"), np.load("b.npy")),
        ),
        (
            "plot a.npy out.png",
            "`load`, a mean of blocks, a palette and `zlib`",
            draw,
        ),
    ]
    for line, peer, work in commands:
        flags = " --force" if " out." in line else ""
        other(f"`gridfiles {line}`", peer, run(line + flags), work, has_succeeded)


if __name__ == "__main__":
    warnings.simplefilter("ignore", gridfiles.Warning)
    globals()[sys.argv[1]](*sys.argv[2:])
