"""Exchanges files with kameris-formats, NumPy, SciPy, scikit-bio, NetworkX, Graphviz and BART.

Usage: python .ci/peers.py PATH_TO_GRIDFILES
Needs: pip install kameris-formats networkx numpy scikit-bio scipy six, and Graphviz and BART
"""

import csv
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from pathlib import Path

import kameris_formats as kameris
import networkx as nx
import numpy as np
import scipy.io
import scipy.sparse
from scipy.spatial.distance import squareform
from skbio import DistanceMatrix

UNSIGNED = ["uint8", "uint16", "uint32", "uint64"]
SIGNED = ["int8", "int16", "int32", "int64"]
MMG_TYPES = [*UNSIGNED, "float32", "float64"]
MTRX_TYPES = [*SIGNED, *MMG_TYPES]
NPY_TYPES = [*MTRX_TYPES, "bool", "float16", "complex64", "complex128"]
MARKET_TYPES = {"real": "float64", "integer": "int64", "complex": "complex128", "pattern": "uint8"}
MARKET_SYMMETRIES = {
    "real": ["general", "symmetric", "skew-symmetric"],
    "integer": ["general", "symmetric", "skew-symmetric"],
    "complex": ["general", "symmetric", "skew-symmetric", "hermitian"],
    "pattern": ["general", "symmetric"],
}

Convert = Callable[..., None]


class Mismatch(Exception):
    """An exchange did not give the values that went in."""


def run_convert(gridfiles: Path, *args: str) -> None:
    done = subprocess.run([gridfiles, "convert", *args], capture_output=True, text=True)
    if done.returncode != 0:
        raise Mismatch(f"convert {' '.join(args)}: {done.stderr.strip()}")


def require_same(found: np.ndarray, expected: np.ndarray) -> None:
    """Compares bits, so that NaN equals itself and the two zeros differ."""

    def identity(array: np.ndarray) -> tuple[str, tuple[int, ...], bytes]:
        return array.dtype.name, array.shape, array.astype(array.dtype.name).tobytes()

    if identity(found) != identity(expected):
        raise Mismatch(f"expected\n{expected!r}\nfound\n{found!r}")


def sample(dtype: str, shape: tuple[int, ...]) -> np.ndarray:
    """The type's extremes and special values, then a count that shows any reordering."""
    kind, size = np.dtype(dtype).kind, int(np.prod(shape))
    if kind == "b":
        return (np.arange(size) % 5 < 2).reshape(shape)
    if kind in "iu":
        special = [np.iinfo(dtype).max, np.iinfo(dtype).min, np.iinfo(dtype).max - 1]
    else:
        info = np.finfo(dtype)
        special = [np.nan, np.inf, -np.inf, -0.0, info.max, info.min, info.smallest_subnormal, 0.1]
    values = np.array([*special, *range(1, size)][:size], dtype)
    if kind == "c":
        values.imag = values.real[::-1]
    return values.reshape(shape)


def distances(dtype: str) -> np.ndarray:
    """Condensed distances between six points, which float64 holds exactly."""
    values = np.arange(1, 16) * 17
    return (values / 7 if np.dtype(dtype).kind == "f" else values).astype(dtype)


def repr_from_kameris(convert: Convert, dtype: str) -> None:
    matrices = sample(dtype, (2, 3, 4))
    writer = kameris.repr_writer("in.mm-repr", matrices[0], len(matrices), create_file=True)
    with writer.file:
        for matrix in matrices:
            writer.write_matrix(matrix)
    convert("in.mm-repr", "out.npy")
    require_same(np.load("out.npy"), matrices)


def repr_to_kameris(convert: Convert, dtype: str) -> None:
    matrices = sample(dtype, (2, 3, 4))
    np.save("in.npy", np.asfortranarray(matrices))
    convert("in.npy", "out.mm-repr")
    reader = kameris.repr_reader("out.mm-repr")
    with reader.file:
        require_same(np.stack([reader.read_matrix(k) for k in range(reader.count)]), matrices)


def dist_from_kameris(convert: Convert, dtype: str) -> None:
    square = squareform(distances(dtype))
    writer = kameris.dist_writer("in.mm-dist", square, create_file=True)
    with writer.file:
        writer.write_whole_matrix(square)
    convert("in.mm-dist", "out.npy")
    require_same(np.load("out.npy"), square)


def dist_to_kameris(convert: Convert, dtype: str) -> None:
    square = squareform(distances(dtype))
    np.save("in.npy", square)
    convert("in.npy", "out.mm-dist")
    # Its reader gives float64, whatever the file holds.
    require_same(kameris.dist_reader.read_matrix("out.mm-dist"), square.astype("float64"))


def condensed_from_scipy(convert: Convert, dtype: str) -> None:
    np.save("in.npy", distances(dtype))
    convert("in.npy", "between.mm-dist", "--condensed")
    convert("between.mm-dist", "out.npy")
    require_same(np.load("out.npy"), squareform(distances(dtype)))


def condensed_to_scipy(convert: Convert, dtype: str) -> None:
    square = squareform(distances(dtype))
    np.save("in.npy", square)
    convert("in.npy", "between.mm-dist")
    convert("between.mm-dist", "out.npy", "--condensed")
    require_same(np.load("out.npy"), squareform(square))


def npy_through(convert: Convert, extension: str, dtype: str, order: str, byte_order: str) -> None:
    array = sample(dtype, (4, 6) if extension == "csv" else (2, 3, 4))
    np.save("in.npy", array.astype(array.dtype.newbyteorder(byte_order), order=order))
    between = f"between.{extension}"
    convert("in.npy", between)
    # Text has no type of its own.
    convert(between, "out.npy", *(["--dtype", dtype] if extension == "csv" else []))
    require_same(np.load("out.npy"), array)


def npy_of_shape(convert: Convert, extension: str, shape: tuple[int, ...]) -> None:
    array = sample("int32", shape)
    np.save("in.npy", array)
    convert("in.npy", f"between.{extension}")
    convert(f"between.{extension}", "out.npy")
    require_same(np.load("out.npy"), array)


def csv_from_numpy(convert: Convert, dtype: str) -> None:
    array = sample(dtype, (4, 6))
    np.savetxt("in.csv", array, fmt="%s", delimiter=",")
    convert("in.csv", "out.npy", "--dtype", dtype)
    require_same(np.load("out.npy"), array)


def csv_to_numpy(convert: Convert, dtype: str) -> None:
    array = sample(dtype, (4, 6))
    np.save("in.npy", array)
    convert("in.npy", "out.csv")
    require_same(np.loadtxt("out.csv", dtype, delimiter=","), array)


def market_matrix(field: str, symmetry: str) -> np.ndarray:
    matrix = np.array([[3, 0, 0, 8], [5, 0, 2, 0], [0, -7, 1, 0], [4, 0, 6, 9]])
    if field == "pattern":
        matrix = matrix != 0
    elif field == "real":
        matrix = matrix / 7
    elif field == "complex":
        matrix = matrix / 7 + 1j * matrix**2
    below, diagonal = np.tril(matrix, -1), np.diag(matrix.diagonal())
    shaped = {
        "general": lambda: matrix,
        "symmetric": lambda: below + below.T + diagonal,
        "skew-symmetric": lambda: below - below.T,
        "hermitian": lambda: below + below.T.conj() + diagonal.real,
    }
    return shaped[symmetry]().astype(MARKET_TYPES[field])


def read_market(path: str) -> np.ndarray:
    matrix = scipy.io.mmread(path)
    return matrix.toarray() if scipy.sparse.issparse(matrix) else matrix


def market_both_ways(convert: Convert, layout: str, field: str, symmetry: str) -> None:
    matrix = market_matrix(field, symmetry)
    stored = scipy.sparse.coo_array(matrix) if layout == "coordinate" else matrix
    scipy.io.mmwrite("in.mtx", stored, field=field, symmetry=symmetry)
    convert("in.mtx", "out.npy")
    # Mirroring a zero may give either sign, which adding 0 removes.
    require_same(np.load("out.npy") + 0, matrix)
    convert("in.mtx", "out.mtx")
    require_same(read_market("out.mtx"), read_market("in.mtx"))


def market_from_scipy(convert: Convert, layout: str, dtype: str) -> None:
    matrix = sample(dtype, (4, 6))
    stored = matrix
    if layout == "coordinate":
        # Every cell is named, or SciPy would leave out -0.0.
        stored = scipy.sparse.coo_array((matrix.ravel(), np.indices(matrix.shape).reshape(2, -1)))
    scipy.io.mmwrite("in.mtx", stored)
    convert("in.mtx", "out.npy")
    require_same(np.load("out.npy"), matrix)


def market_to_scipy(convert: Convert, layout: str, dtype: str) -> None:
    matrix = sample(dtype, (4, 6))
    np.save("in.npy", matrix)
    convert("in.npy", "out.mtx", *(["--sparse"] if layout == "coordinate" else []))
    if (written := scipy.io.mminfo("out.mtx")[3]) != layout:
        raise Mismatch(f"expected the {layout} layout, found {written}")
    # SciPy adds each entry to a zero, which loses the sign of -0.0.
    require_same(read_market("out.mtx") + 0, matrix + 0)


def float16_rounds_as_in_numpy(convert: Convert) -> None:
    halves = np.arange(0x7C00, dtype="u2").view("f2").astype("f8")
    ties = (halves + np.append(halves[1:], 65536)) / 2
    doubles = np.concatenate([ties, np.nextafter(ties, 0), np.nextafter(ties, np.inf), -ties])
    np.save("in.npy", doubles)
    convert("in.npy", "out.npy", "--dtype", "float16", "--lossy")
    with np.errstate(over="ignore"):
        require_same(np.load("out.npy"), doubles.astype("f2"))


def float16_prints_as_in_numpy(convert: Convert) -> None:
    halves = np.arange(1, 0x7C00, dtype="u2").view("f2")
    printed = [str(half) for half in halves]
    Path("in.csv").write_text("\n".join(printed))
    convert("in.csv", "out.npy", "--dtype", "float16")
    require_same(np.load("out.npy").ravel(), halves)
    convert("out.npy", "out.csv")
    require_same(np.loadtxt("out.csv"), np.array([float(text) for text in printed]))


def npy_with_descr(convert: Convert, descr: str) -> None:
    array = np.array([0, 1], dtype=descr)
    header = repr({"descr": descr, "fortran_order": False, "shape": (2,)}).encode() + b"\n"
    start = b"\x93NUMPY\1\0" + len(header).to_bytes(2, "little")
    Path("in.npy").write_bytes(start + header + array.tobytes())
    convert("in.npy", "out.npy")
    require_same(np.load("out.npy"), array.astype(array.dtype.newbyteorder("<")))


def networkx_both_ways(convert: Convert, delimiter: str) -> None:
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([("ash", "elm", 0.5), ("elm", "fir", 7.0), ("fir", "ash", 2.0)])
    nx.write_edgelist(graph, "in.edgelist", delimiter=delimiter)
    convert("in.edgelist", "town.json", "--from", "edges")
    # The line that the manual gives.
    found = nx.DiGraph(nx.node_link_graph(json.load(open("town.json")), edges="edges"))
    if not nx.utils.graphs_equal(found, graph):
        raise Mismatch(f"expected {graph.edges(data=True)}, found {found.edges(data=True)}")


def graphviz_draws(convert: Convert, weight: str) -> None:
    names = ["%a", "%5", "AT&T", "&lt;", 'a "b"', "end\\", "\\N", "node", "<b>", "é", "x" * 20_000]
    with open("in.csv", "w", encoding="utf-8", newline="") as file:
        rows = [(name, other, weight) for name in names for other in names[:3]]
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows([("source", "target", "weight"), *rows])
    convert("in.csv", "out.dot")
    drawing = subprocess.run(["dot", "-Tjson", "out.dot"], check=True, capture_output=True)
    nodes = json.loads(drawing.stdout)["objects"]
    drawn = ["".join(step.get("text", "") for step in node["_ldraw_"]) for node in nodes]
    if sorted(drawn) != sorted(names) or "AT&T" not in [node["name"] for node in nodes]:
        raise Mismatch(f"Graphviz draws {[text[:20] for text in drawn]}")


def bart(*args: str) -> str:
    return subprocess.run(["bart", *args], check=True, capture_output=True, text=True).stdout


def bart_both_ways(convert: Convert, extension: str) -> None:
    """BART names a .ra with its extension, and a .cfl without."""
    suffix = ".ra" if extension == "ra" else ""
    values = np.arange(24, dtype="float32").reshape(2, 3, 4)
    np.save("ours.npy", values)
    convert("ours.npy", f"ours.{extension}", "--dtype", "complex64")
    bart("scale", "2i", f"ours{suffix}", "scaled")
    bart("transpose", "0", "2", "scaled", f"theirs{suffix}")
    convert(f"theirs.{extension}", "theirs.npy", "--squeeze")
    require_same(np.load("theirs.npy"), (values.T * 2j).astype("complex64"))


def slices_as_in_numpy(convert: Convert, extension: str, indices: str) -> None:
    values = np.arange(60, dtype="float32").reshape(3, 4, 5) % 7
    np.save("in.npy", values)
    flags = {"ra": ["--big-endian"], "mm-repr": ["--sparse"]}.get(extension, [])
    convert("in.npy", f"whole.{extension}", *flags)
    convert(f"whole.{extension}", "out.npy", f"--slice={indices}")
    require_same(np.load("out.npy"), np.asarray(eval(f"values[{indices}]", {"values": values})))


def labelled_distances_to_skbio(convert: Convert) -> None:
    names = ["gi|9629357|", "HIV 1", "B;C"]
    distances = squareform(np.array([0.5, 0.25, 1.0]))
    np.save("in.npy", distances)
    Path("metadata.json").write_text(json.dumps([{"id": name} for name in names]))
    convert("in.npy", "in.mm-dist")
    convert("in.mm-dist", "out.tsv", "--labels", "metadata.json")
    matrix = DistanceMatrix.read("out.tsv")
    require_same(matrix.data, distances)
    require_same(np.array(matrix.ids), np.array(names))


def genomes_to_kameris(convert: Convert) -> None:
    counts = np.arange(48, dtype="uint16").reshape(3, 16)
    np.save("in.npy", np.asfortranarray(counts))
    convert("in.npy", "out.mm-repr", "--matrix-per-row")
    reader = kameris.repr_reader("out.mm-repr")
    require_same(np.array([reader.read_matrix(index) for index in range(3)]), counts[:, None])


def cases() -> Iterator[tuple[Callable[..., None], tuple[object, ...]]]:
    mmg = [repr_from_kameris, repr_to_kameris, dist_from_kameris, dist_to_kameris]
    yield from product([*mmg, condensed_from_scipy, condensed_to_scipy], product(MMG_TYPES))
    for extension, dtypes in [("ra", NPY_TYPES), ("mtrx", MTRX_TYPES), ("csv", NPY_TYPES)]:
        yield from product([npy_through], product([extension], dtypes, "CF", "<>"))
    yield from product([npy_of_shape], product(["ra", "mtrx"], [(), (5,), (0, 3), (2, 1, 3, 2)]))
    yield from product([csv_from_numpy, csv_to_numpy], product(MTRX_TYPES))
    for field, symmetries in MARKET_SYMMETRIES.items():
        layouts = ["coordinate"] if field == "pattern" else ["coordinate", "array"]
        yield from product([market_both_ways], product(layouts, [field], symmetries))
    extremes = product(["coordinate", "array"], ["float64", "int64", "complex128"])
    yield from product([market_from_scipy, market_to_scipy], extremes)
    yield from product([float16_rounds_as_in_numpy, float16_prints_as_in_numpy], [()])
    descrs = [*NPY_TYPES, *"?bBhHiIlLqQefdFD", "<d", ">f", "=i4", "double", "half", "intc", "int"]
    yield from product([npy_with_descr], product(descrs))
    yield from product([networkx_both_ways], product([" ", ",", "\t"]))
    weights = ["3", "500000", "-2", "0.5", "2147483647", "1e300", "nan", "-inf", "1+2j"]
    yield from product([graphviz_draws], product(weights))
    yield from product([bart_both_ways], product(["ra", "cfl"]))
    slices = [
        ":,:,4",
        "0:100:2",
        "...,-1",
        "-1",
        "::-1,1:3,::2",
        "1,2,3",
        "2:1",
        "-9:9,None,3:0:-2",
    ]
    yield from product([slices_as_in_numpy], product(["npy", "ra", "mm-repr", "mtrx"], slices))
    yield from product([labelled_distances_to_skbio, genomes_to_kameris], [()])


def main() -> int:
    if len(sys.argv) != 2:
        print(__doc__, file=sys.stderr)
        return 2
    convert = partial(run_convert, Path(sys.argv[1]).resolve())
    start, passed, failed = Path.cwd(), 0, 0
    for case, args in cases():
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            try:
                case(convert, *args)
                passed += 1
            except Exception as error:  # A peer that refuses our file is a failure too.
                print(f"FAILED {case.__name__}{args}: {error}")
                failed += 1
            finally:
                os.chdir(start)
    print(f"{passed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
