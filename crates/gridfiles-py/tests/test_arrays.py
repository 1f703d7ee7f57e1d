"""Dense arrays, against bytes that are spelled out from the formats."""

import gc
import gzip
import struct
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.distance import squareform
from support import MMG_TYPES, NPY_TYPES, TESTDATA, assert_same, distances, sample

import gridfiles

GRID = np.array([[1, 3, 5], [2, 4, 6]], "uint16")


def ra_bytes(flags, code, size, dims, data):
    return (
        b"rawarray"
        + struct.pack(f"<{5 + len(dims)}Q", flags, code, size, len(data), len(dims), *dims)
        + data
    )


LITTLE_RA = ra_bytes(0, 2, 2, [2, 3], struct.pack("<6H", 1, 2, 3, 4, 5, 6))
BIG_RA = ra_bytes(1, 2, 2, [2, 3], struct.pack(">6H", 1, 2, 3, 4, 5, 6))
# Its values start at byte 34.
REPR = b"MMREPR\0\0\x03\x05" + struct.pack("<3Q4d", 2, 1, 2, 0.5, 1.5, 2.5, 3.5)
DIST = b"MMDIST\0\x04" + struct.pack("<Q3f", 3, 0.5, 0.25, 2)


@pytest.mark.parametrize(
    "stored", [LITTLE_RA, BIG_RA, gzip.compress(BIG_RA)], ids=["little", "big", "gzip"]
)
def test_an_array_is_read_native_and_writable(stored):
    Path("grid").write_bytes(stored)
    array = gridfiles.read_array("grid")
    assert_same(array, GRID)
    assert array.dtype.isnative and array.flags.f_contiguous and array.flags.aligned
    array += 1
    assert Path("grid").read_bytes() == stored


def test_unaligned_values_are_read_aligned():
    Path("in.mm-repr").write_bytes(REPR)
    array = gridfiles.read_array("in.mm-repr")
    assert_same(array, np.array([[[0.5, 1.5]], [[2.5, 3.5]]]))
    assert array.flags.aligned


def test_distances_keep_their_type():
    Path("in.mm-dist").write_bytes(DIST)
    condensed = np.array([0.5, 0.25, 2], "float32")
    assert_same(gridfiles.read_array("in.mm-dist"), squareform(condensed))
    assert_same(gridfiles.read_array("in.mm-dist", condensed=True), condensed)
    assert_same(gridfiles.read_array("in.mm-dist", mmap=True, condensed=True), condensed)


def test_any_byte_but_zero_is_true():
    np.save("in.npy", np.array([0, 1, 128], "uint8").view(bool))
    assert gridfiles.read_array("in.npy").tobytes() == b"\0\1\1"


@pytest.mark.filterwarnings("ignore::gridfiles.Warning")
@pytest.mark.parametrize("path", sorted(TESTDATA.glob("*/*")), ids=lambda path: path.name)
def test_an_array_is_that_of_the_npy_file(path):
    # The maps have edge names, and weights of 0.
    lossy = path.suffix == ".map"
    try:
        gridfiles.convert(path, "out.npy", lossy=lossy, keep_ids=True)
    except gridfiles.Error:
        with pytest.raises(gridfiles.Error):
            gridfiles.read_array(path)
    else:
        assert_same(gridfiles.read_array(path, lossy=lossy, keep_ids=True), np.load("out.npy"))


@pytest.mark.parametrize("stored", [LITTLE_RA, BIG_RA, REPR], ids=["little", "big", "unaligned"])
def test_a_mapped_array_is_the_file_itself(stored):
    Path("in").write_bytes(stored)
    array = gridfiles.read_array("in", mmap=True)
    assert_same(array, gridfiles.read_array("in"))
    with open("in", "r+b") as file:
        file.seek(-array.nbytes, 2)
        file.write(bytes(array.nbytes))
    assert not array.any()


def test_a_mapped_array_stays_read_only():
    Path("in.ra").write_bytes(LITTLE_RA)
    array = gridfiles.read_array("in.ra", mmap=True)
    for view in array, array.base:
        with pytest.raises(ValueError, match="WRITEABLE"):
            view.setflags(write=True)
    with pytest.raises(ValueError, match="read-only"):
        array[0, 0] = 9


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_mapping_lives_as_long_as_any_view():
    def is_mapped():
        return "kept.ra" in Path("/proc/self/maps").read_text()

    Path("kept.ra").write_bytes(LITTLE_RA)
    row = gridfiles.read_array("kept.ra", mmap=True)[1]
    gridfiles.write_array("kept.ra", row)
    gc.collect()
    assert is_mapped() and row.tolist() == [2, 4, 6]
    del row
    assert not is_mapped()


@pytest.mark.parametrize(
    "name, options",
    [
        ("rawarray/lz4.ra", {}),
        ("rawarray/leb128.ra", {}),
        ("rawarray/test.ra", {"dtype": "complex128"}),
        ("rawarray/test.ra", {"slice": 0}),
        ("mmg/float32.mm-dist", {}),
        ("mmg/sparse-uint8.mm-repr", {}),
        ("mtrx/packed.mtrx", {}),
        ("exchange/grid.csv", {}),
        ("mgs/site-lists.mgs", {}),
    ],
)
def test_mmap_is_an_error_where_it_would_copy(name, options):
    cause = "takes no slice" if "slice" in options else "cannot be mapped"
    with pytest.raises(gridfiles.Error, match=cause):
        gridfiles.read_array(TESTDATA / name, mmap=True, **options)


def test_a_gzipped_file_is_not_mapped():
    Path("in.ra.gz").write_bytes(gzip.compress(LITTLE_RA))
    with pytest.raises(gridfiles.Error, match="cannot be mapped"):
        gridfiles.read_array("in.ra.gz", mmap=True)


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize(
    "name, options",
    [
        ("a.ra", {}),
        ("a.ra", {"big_endian": True}),
        ("a.ra", {"codec": "lz4"}),
        ("a.mm-repr", {}),
        ("a.mm-repr", {"sparse": True}),
    ],
)
def test_the_values_are_in_memory_once(name, options):
    array = np.zeros((1, 1, 1 << 24), "float64")
    gridfiles.write_array(name, array, **options)
    program = f"""
import re, numpy, gridfiles
peak = lambda: int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) * 1024
before = peak()
array = gridfiles.read_array({name!r})
gridfiles.write_array("again.npy", array)
print(peak() - before)
"""
    growth = int(subprocess.check_output([sys.executable, "-c", program]))
    assert growth < 1.25 * array.nbytes


@pytest.mark.parametrize(
    "index", [np.s_[:, :, 2], np.s_[-1], np.s_[::-1, None, 1:], np.s_[..., np.int8(0)], np.s_[()]]
)
def test_a_slice_may_be_numpys_own(index):
    array = sample("float32", (2, 3, 4))
    gridfiles.write_array("in.ra", array)
    assert_same(gridfiles.read_array("in.ra", slice=index), array[index])


def test_another_type_must_hold_every_value():
    np.save("in.npy", np.array([1.0, 2.5]))
    assert_same(gridfiles.read_array("in.npy", dtype="f4"), np.array([1, 2.5], "float32"))
    with pytest.raises(gridfiles.Error, match=r"2\.5.*lossy=True"):
        gridfiles.read_array("in.npy", dtype=np.int8)


def test_a_type_that_numpy_lacks_needs_another():
    Path("in.ra").write_bytes(ra_bytes(0, 5, 2, [1], b"\xc0\x3f"))
    with pytest.raises(gridfiles.Error, match="bfloat16") as caught:
        gridfiles.read_array("in.ra")
    assert caught.value.option == "dtype"
    assert gridfiles.read_array("in.ra", dtype="float32").tolist() == [1.5]


@pytest.mark.parametrize("dims", [[1] * 100, [0, 1 << 62, 1 << 62]])
def test_a_shape_that_numpy_lacks_is_an_error(dims):
    Path("in.ra").write_bytes(ra_bytes(0, 2, 1, dims, b"\7" * min(dims)))
    with pytest.raises(gridfiles.Error, match="NumPy cannot hold"):
        gridfiles.read_array("in.ra")


@pytest.mark.parametrize(
    "array",
    [
        GRID,
        np.asfortranarray(GRID),
        GRID.astype(">u2"),
        np.repeat(GRID, 2, axis=1)[:, ::2],
        GRID[::-1, ::-1].copy()[::-1, ::-1],
        np.frombuffer(b"\0" + GRID.tobytes(), "uint16", offset=1).reshape(2, 3),
        np.ma.array(GRID),
    ],
)
def test_writing_takes_any_strides_and_byte_order(array):
    gridfiles.write_array("out.ra", array)
    assert Path("out.ra").read_bytes() == LITTLE_RA
    gridfiles.write_array("out.ra", array, big_endian=True)
    assert Path("out.ra").read_bytes() == BIG_RA


def test_writing_gives_the_bytes_of_the_formats():
    gridfiles.write_array("out.mm-repr", [[0.5, 1.5], [2.5, 3.5]], matrix_per_row=True)
    assert Path("out.mm-repr").read_bytes() == REPR
    gridfiles.write_array("out.mm-dist", [0.5, 0.25, 2], condensed=True, dtype=np.float32)
    assert Path("out.mm-dist").read_bytes() == DIST


@pytest.mark.parametrize("dtype", [*NPY_TYPES, "V3"])
@pytest.mark.parametrize("shape", [(), (0, 2), (2, 3, 4)])
def test_numpy_loads_what_is_written(dtype, shape):
    array = (
        sample("int32", shape).astype("S3").view("V3") if dtype == "V3" else sample(dtype, shape)
    )
    gridfiles.write_array(
        "out.npy", np.broadcast_to(array.astype(array.dtype.newbyteorder(">")), (2, *shape))
    )
    assert_same(np.load("out.npy"), np.stack([array, array]))
    gridfiles.write_array("out.ra", array)
    assert_same(gridfiles.read_array("out.ra"), array)


@pytest.mark.parametrize("dtype", MMG_TYPES)
def test_a_square_is_written_as_its_triangle(dtype):
    gridfiles.write_array("out.mm-dist", squareform(distances(dtype)))
    assert Path("out.mm-dist").read_bytes()[16:] == distances(dtype).tobytes()


@pytest.mark.parametrize(
    "array, cause",
    [
        (np.array(["a"]), "expected an array of numbers"),
        (np.array([None]), "expected an array of numbers"),
        (np.array([1], "datetime64[s]"), "expected an array of numbers"),
        (np.zeros(1, "i4,f4"), "write_records"),
        (np.ma.array([1, 2], mask=[0, 1]), "mask"),
    ],
)
def test_what_would_be_lost_is_refused(array, cause):
    with pytest.raises(gridfiles.Error, match=cause):
        gridfiles.write_array("out.ra", array)
    assert not Path("out.ra").exists()


def test_a_sparse_column_is_squeezed_like_a_dense_one():
    gridfiles.write_array("a.mtx", np.arange(5.0).reshape(5, 1), sparse=True)
    assert gridfiles.read_array("a.mtx", squeeze=True).tolist() == [0, 1, 2, 3, 4]
