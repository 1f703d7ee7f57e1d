"""Exchanges Matrix Market files with SciPy."""

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from support import assert_same, sample

from gridfiles import convert

MARKET_TYPES = {"real": "float64", "integer": "int64", "complex": "complex128", "pattern": "uint8"}
MARKET_SYMMETRIES = {
    "real": ["general", "symmetric", "skew-symmetric"],
    "integer": ["general", "symmetric", "skew-symmetric"],
    "complex": ["general", "symmetric", "skew-symmetric", "hermitian"],
    "pattern": ["general", "symmetric"],
}
MARKET_KINDS = [
    (layout, field, symmetry)
    for field, symmetries in MARKET_SYMMETRIES.items()
    for layout in (["coordinate"] if field == "pattern" else ["coordinate", "array"])
    for symmetry in symmetries
]


def market_matrix(field, symmetry):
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


def read_market(path):
    matrix = scipy.io.mmread(path)
    return matrix.toarray() if scipy.sparse.issparse(matrix) else matrix


@pytest.mark.filterwarnings("ignore:.*the graph is undirected")
@pytest.mark.parametrize("layout, field, symmetry", MARKET_KINDS)
def test_market_both_ways(layout, field, symmetry):
    matrix = market_matrix(field, symmetry)
    stored = scipy.sparse.coo_array(matrix) if layout == "coordinate" else matrix
    scipy.io.mmwrite("in.mtx", stored, field=field, symmetry=symmetry)
    convert("in.mtx", "out.npy")
    # Mirroring a zero may give either sign, which adding 0 removes.
    assert_same(np.load("out.npy") + 0, matrix)
    convert("in.mtx", "out.mtx")
    assert_same(read_market("out.mtx"), read_market("in.mtx"))


@pytest.mark.parametrize("layout", ["coordinate", "array"])
@pytest.mark.parametrize("dtype", ["float64", "int64", "complex128"])
def test_market_from_scipy(layout, dtype):
    matrix = sample(dtype, (4, 6))
    stored = matrix
    if layout == "coordinate":
        # Every cell is named, or SciPy would leave out -0.0.
        stored = scipy.sparse.coo_array((matrix.ravel(), np.indices(matrix.shape).reshape(2, -1)))
    scipy.io.mmwrite("in.mtx", stored)
    convert("in.mtx", "out.npy")
    assert_same(np.load("out.npy"), matrix)


@pytest.mark.parametrize("layout", ["coordinate", "array"])
@pytest.mark.parametrize("dtype", ["float64", "int64", "complex128"])
def test_market_to_scipy(layout, dtype):
    matrix = sample(dtype, (4, 6))
    np.save("in.npy", matrix)
    convert("in.npy", "out.mtx", sparse=layout == "coordinate")
    assert scipy.io.mminfo("out.mtx")[3] == layout
    # SciPy adds each entry to a zero, which loses the sign of -0.0.
    assert_same(read_market("out.mtx") + 0, matrix + 0)
