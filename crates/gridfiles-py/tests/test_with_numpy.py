"""Exchanges .npy and CSV files with NumPy, and holds rounding and slicing to its own."""

from pathlib import Path

import numpy as np
import pytest
from support import MTRX_TYPES, NPY_TYPES, assert_same, sample

from gridfiles import convert

HELD = {"ra": NPY_TYPES, "mtrx": MTRX_TYPES, "csv": NPY_TYPES}
DESCRS = [*NPY_TYPES, *"?bBhHiIlLqQefdFD", "<d", ">f", "=i4", "double", "half", "intc", "int"]
SLICES = [":,:,4", "0:100:2", "...,-1", "-1", "::-1,1:3,::2", "1,2,3", "2:1", "-9:9,None,3:0:-2"]


@pytest.mark.parametrize("extension, dtype", [(key, dtype) for key in HELD for dtype in HELD[key]])
@pytest.mark.parametrize("order", ["C", "F"])
@pytest.mark.parametrize("byte_order", ["<", ">"])
def test_npy_through(extension, dtype, order, byte_order):
    array = sample(dtype, (4, 6) if extension == "csv" else (2, 3, 4))
    np.save("in.npy", array.astype(array.dtype.newbyteorder(byte_order), order=order))
    between = f"between.{extension}"
    convert("in.npy", between)
    # Text has no type of its own.
    convert(between, "out.npy", dtype=dtype if extension == "csv" else None)
    assert_same(np.load("out.npy"), array)


@pytest.mark.parametrize("extension", ["ra", "mtrx"])
@pytest.mark.parametrize("shape", [(), (5,), (0, 3), (2, 1, 3, 2)])
def test_npy_of_shape(extension, shape):
    array = sample("int32", shape)
    np.save("in.npy", array)
    convert("in.npy", f"between.{extension}")
    convert(f"between.{extension}", "out.npy")
    assert_same(np.load("out.npy"), array)


@pytest.mark.parametrize("dtype", MTRX_TYPES)
def test_csv_from_numpy(dtype):
    array = sample(dtype, (4, 6))
    np.savetxt("in.csv", array, fmt="%s", delimiter=",")
    convert("in.csv", "out.npy", dtype=dtype)
    assert_same(np.load("out.npy"), array)


@pytest.mark.parametrize("dtype", MTRX_TYPES)
def test_csv_to_numpy(dtype):
    array = sample(dtype, (4, 6))
    np.save("in.npy", array)
    convert("in.npy", "out.csv")
    assert_same(np.loadtxt("out.csv", dtype, delimiter=","), array)


def test_float16_rounds_as_in_numpy():
    halves = np.arange(0x7C00, dtype="u2").view("f2").astype("f8")
    ties = (halves + np.append(halves[1:], 65536)) / 2
    doubles = np.concatenate([ties, np.nextafter(ties, 0), np.nextafter(ties, np.inf), -ties])
    np.save("in.npy", doubles)
    with pytest.warns(Warning, match="change values"):
        convert("in.npy", "out.npy", dtype="float16", lossy=True)
    assert_same(np.load("out.npy"), doubles.clip(-65504, 65504).astype("f2"))


def test_float16_prints_as_in_numpy():
    halves = np.arange(1, 0x7C00, dtype="u2").view("f2")
    printed = [str(half) for half in halves]
    Path("in.csv").write_text("\n".join(printed))
    convert("in.csv", "out.npy", dtype="float16")
    assert_same(np.load("out.npy").ravel(), halves)
    convert("out.npy", "out.csv")
    assert_same(np.loadtxt("out.csv"), np.array([float(text) for text in printed]))


@pytest.mark.parametrize("descr", DESCRS)
def test_npy_with_descr(descr):
    array = np.array([0, 1], dtype=descr)
    header = repr({"descr": descr, "fortran_order": False, "shape": (2,)}).encode() + b"\n"
    start = b"\x93NUMPY\1\0" + len(header).to_bytes(2, "little")
    Path("in.npy").write_bytes(start + header + array.tobytes())
    convert("in.npy", "out.npy")
    assert_same(np.load("out.npy"), array.astype(array.dtype.newbyteorder("<")))


@pytest.mark.parametrize("extension", ["npy", "ra", "mm-repr", "mtrx"])
@pytest.mark.parametrize("indices", SLICES)
def test_slices_as_in_numpy(extension, indices):
    values = np.arange(60, dtype="float32").reshape(3, 4, 5) % 7
    np.save("in.npy", values)
    options = {"ra": {"big_endian": True}, "mm-repr": {"sparse": True}}.get(extension, {})
    convert("in.npy", f"whole.{extension}", **options)
    convert(f"whole.{extension}", "out.npy", slice=indices)
    assert_same(np.load("out.npy"), np.asarray(eval(f"values[{indices}]", {"values": values})))
