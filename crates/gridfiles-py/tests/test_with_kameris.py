"""Exchanges files with kameris-formats, and distances with SciPy and scikit-bio."""

import json
from pathlib import Path

import kameris_formats as kameris
import numpy as np
import pytest
from scipy.spatial.distance import squareform
from skbio import DistanceMatrix
from support import MMG_TYPES, assert_same, distances, sample

from gridfiles import convert


@pytest.mark.parametrize("dtype", MMG_TYPES)
def test_repr_from_kameris(dtype):
    matrices = sample(dtype, (2, 3, 4))
    writer = kameris.repr_writer("in.mm-repr", matrices[0], len(matrices), create_file=True)
    with writer.file:
        for matrix in matrices:
            writer.write_matrix(matrix)
    convert("in.mm-repr", "out.npy")
    assert_same(np.load("out.npy"), matrices)


@pytest.mark.parametrize("dtype", MMG_TYPES)
def test_repr_to_kameris(dtype):
    matrices = sample(dtype, (2, 3, 4))
    np.save("in.npy", np.asfortranarray(matrices))
    convert("in.npy", "out.mm-repr")
    reader = kameris.repr_reader("out.mm-repr")
    with reader.file:
        assert_same(np.stack([reader.read_matrix(k) for k in range(reader.count)]), matrices)


@pytest.mark.parametrize("dtype", MMG_TYPES)
def test_dist_from_kameris(dtype):
    square = squareform(distances(dtype))
    writer = kameris.dist_writer("in.mm-dist", square, create_file=True)
    with writer.file:
        writer.write_whole_matrix(square)
    convert("in.mm-dist", "out.npy")
    assert_same(np.load("out.npy"), square)


@pytest.mark.parametrize("dtype", MMG_TYPES)
def test_dist_to_kameris(dtype):
    square = squareform(distances(dtype))
    np.save("in.npy", square)
    convert("in.npy", "out.mm-dist")
    # Its reader gives float64, whatever the file holds.
    assert_same(kameris.dist_reader.read_matrix("out.mm-dist"), square.astype("float64"))


@pytest.mark.parametrize("dtype", MMG_TYPES)
def test_condensed_from_scipy(dtype):
    np.save("in.npy", distances(dtype))
    convert("in.npy", "between.mm-dist", condensed=True)
    convert("between.mm-dist", "out.npy")
    assert_same(np.load("out.npy"), squareform(distances(dtype)))


@pytest.mark.parametrize("dtype", MMG_TYPES)
def test_condensed_to_scipy(dtype):
    square = squareform(distances(dtype))
    np.save("in.npy", square)
    convert("in.npy", "between.mm-dist")
    convert("between.mm-dist", "out.npy", condensed=True)
    assert_same(np.load("out.npy"), squareform(square))


def test_labelled_distances_to_skbio():
    names = ["gi|9629357|", "HIV 1", "B;C"]
    distances = squareform(np.array([0.5, 0.25, 1.0]))
    np.save("in.npy", distances)
    Path("metadata.json").write_text(json.dumps([{"id": name} for name in names]))
    convert("in.npy", "in.mm-dist")
    convert("in.mm-dist", "out.tsv", labels="metadata.json")
    matrix = DistanceMatrix.read("out.tsv")
    assert_same(matrix.data, distances)
    assert_same(np.array(matrix.ids), np.array(names))


def test_genomes_to_kameris():
    counts = np.arange(48, dtype="uint16").reshape(3, 16)
    np.save("in.npy", np.asfortranarray(counts))
    convert("in.npy", "out.mm-repr", matrix_per_row=True)
    reader = kameris.repr_reader("out.mm-repr")
    assert_same(np.array([reader.read_matrix(index) for index in range(3)]), counts[:, None])
