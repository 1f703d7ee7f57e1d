"""Sample values, and a comparison that sees every bit."""

from pathlib import Path

import numpy as np

TESTDATA = Path(__file__).resolve().parents[3] / "testdata"

UNSIGNED = ["uint8", "uint16", "uint32", "uint64"]
SIGNED = ["int8", "int16", "int32", "int64"]
MMG_TYPES = [*UNSIGNED, "float32", "float64"]
MTRX_TYPES = [*SIGNED, *MMG_TYPES]
NPY_TYPES = [*MTRX_TYPES, "bool", "float16", "complex64", "complex128"]


def assert_same(found, expected):
    """Compares bits, so that NaN equals itself and the two zeros differ."""
    assert found.dtype.name == expected.dtype.name
    assert found.shape == expected.shape
    np.testing.assert_array_equal(found, expected)
    native = expected.dtype.newbyteorder("=")
    assert found.astype(native).tobytes() == expected.astype(native).tobytes()


def sample(dtype, shape):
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


def distances(dtype):
    """Condensed distances between six points, which float64 holds exactly."""
    values = np.arange(1, 16) * 17
    return (values / 7 if np.dtype(dtype).kind == "f" else values).astype(dtype)
