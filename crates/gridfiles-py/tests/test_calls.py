"""What every function shares: paths, keywords, errors, warnings, threads and Ctrl-C."""

import errno
import json
import os
import pickle
import re
import signal
import struct
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from support import TESTDATA

import gridfiles
from gridfiles._options import Conversion

READERS = [
    gridfiles.info,
    gridfiles.check,
    gridfiles.read_array,
    gridfiles.read_sparse,
    gridfiles.read_graph,
    gridfiles.read_records,
]
GOLDEN = [
    path
    for path in sorted(TESTDATA.glob("*/*"))
    if path.parent.name != "released" and path.suffix not in (".data", ".dot", ".json")
]


@pytest.mark.filterwarnings("ignore::gridfiles.Warning")
def test_info_is_the_commands(command):
    lines = subprocess.check_output([command, "info", "--json", *GOLDEN]).splitlines()
    assert [gridfiles.info(path) for path in GOLDEN] == [json.loads(line) for line in lines]


def test_each_flag_is_a_keyword(command):
    usage = subprocess.check_output([command, "convert", "--help"], text=True)
    flags = set(re.findall(r"^ +--([a-z-]+)", usage, re.MULTILINE))
    assert {keyword.strip("_").replace("_", "-") for keyword in Conversion.__annotations__} == flags


@pytest.mark.filterwarnings("ignore::gridfiles.Warning")
@pytest.mark.parametrize(
    "source, target, options",
    [
        ("exchange/grid.csv", "out", {"to": "ra", "codec": "lz4", "dtype": "float32"}),
        (
            "exchange/grid.csv",
            "out.npy",
            {
                "from_": "csv",
                "delimiter": ",",
                "decimal": "point",
                "header": "no",
                "skip_rows": 1,
                "columns": "2,1",
                "empty_as_nan": True,
                "max_line": "1K",
            },
        ),
        ("exchange/grid.csv", "out.tsv", {"row_labels": True, "max_threads": 1}),
        (
            "rawarray/volume.ra",
            "out.ra",
            {"slice": "1:2", "squeeze": True, "big_endian": True, "max_dims": 3},
        ),
        ("rawarray/lz4.ra", "out.npy", {"from_codec": "lz4", "max_bytes": "1G"}),
        ("mmg/float32.mm-dist", "out.npy", {"condensed": True, "salvage": True}),
        ("mmg/float32.mm-dist", "out.mm-repr", {"sparse": True, "matrix_per_row": True}),
        ("mtrx/list.mtrx", "out.json", {"item": 1, "max_depth": 9}),
        ("mgs/site-v2.index", "out.mgs", {"mgs_version": 2, "scheme": "index", "huffman": True}),
        ("mgs/site-lists.mgs", "out.mgs", {"to_mgs_version": 3.2, "undirected": True}),
        (
            "mgs/site-lists.mgs",
            "out.index",
            {"to_id_bytes": 4, "transpose": True, "keep_ids": True},
        ),
        ("mgs/reference-cg.mgz", "out.edges", {"cg_revision": "current"}),
        (
            "mapfile/town-nv.map",
            "out.mgz",
            {"window": 8, "order": "degree", "lossy": True, "max_memory": "64M"},
        ),
        (
            "mapfile/town-nv.map",
            "out.map",
            {"map_kind": "matrix", "to_map_version": 3, "lossy": True},
        ),
    ],
)
def test_a_keyword_does_what_its_flag_does(command, source, target, options):
    flags = []
    for keyword, value in options.items():
        flag = "--" + keyword.strip("_").replace("_", "-")
        flags.append(flag if value is True else f"{flag}={value}")
    subprocess.run(
        [command, "convert", TESTDATA / source, f"by-flags-{target}", *flags], check=True
    )
    gridfiles.convert(TESTDATA / source, target, **options)
    assert Path(target).read_bytes() == Path(f"by-flags-{target}").read_bytes()


@pytest.mark.parametrize(
    "options, kind, cause",
    [
        (
            {"codex": "lz4"},
            TypeError,
            r"write_array\(\) got an unexpected keyword argument 'codex'",
        ),
        ({"skip_rows": 1}, TypeError, "unexpected keyword"),
        ({"lossy": "no"}, TypeError, "lossy takes True or False"),
        ({"codec": "zip"}, gridfiles.Error, "codec='zip': the choices are none, lz4"),
        ({"dtype": np.dtype("f4").newbyteorder()}, gridfiles.Error, "big_endian=True"),
        ({"window": 8}, gridfiles.Error, "window= does not apply to ra output"),
    ],
)
def test_a_wrong_keyword_is_named(options, kind, cause):
    with pytest.raises(kind, match=cause):
        gridfiles.write_array("out.ra", [1], **options)


@pytest.mark.parametrize("path", ["é.ra", Path("é.ra"), b"\xff.ra"])
def test_a_path_is_any_that_python_takes(path):
    gridfiles.write_array(path, [1, 2])
    assert os.listdir() == [os.fsdecode(path)]
    assert gridfiles.read_array(path).tolist() == [1, 2]


@pytest.mark.parametrize("read", READERS)
def test_failed_reading_is_an_os_error(read):
    with pytest.raises(FileNotFoundError) as caught:
        read(Path("absent.ra"))
    assert (caught.value.errno, caught.value.filename) == (errno.ENOENT, "absent.ra")
    with pytest.raises(IsADirectoryError):
        read(".")


def test_failed_writing_names_the_target():
    with pytest.raises(FileNotFoundError, match="absent/out.npy"):
        gridfiles.convert(TESTDATA / "rawarray/test.ra", "absent/out.npy")


def test_a_file_is_kept_on_request():
    Path("out.ra").write_text("old")
    with pytest.raises(FileExistsError, match="force=False") as caught:
        gridfiles.write_array("out.ra", [1], force=False)
    assert (caught.value.errno, caught.value.filename) == (errno.EEXIST, "out.ra")
    assert Path("out.ra").read_text() == "old"


@pytest.mark.parametrize("id_map", ["in.edges", "./out.index", "out.data"])
def test_the_id_map_replaces_neither_input_nor_output(id_map):
    Path("in.edges").write_text("5 7\n")
    with pytest.raises(gridfiles.Error, match="id_map= needs a file of its own"):
        gridfiles.convert("in.edges", "out.index", id_map=id_map)
    assert os.listdir() == ["in.edges"]


def test_an_error_names_its_keyword_and_can_be_pickled():
    Path("cut.mm-dist").write_bytes((TESTDATA / "mmg/float32.mm-dist").read_bytes()[:-4])
    with pytest.raises(
        ValueError, match=r"^cut.mm-dist: .* read those with salvage=True$"
    ) as caught:
        gridfiles.check("cut.mm-dist")
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (type(copy), copy.option, str(copy)) == (gridfiles.Error, "salvage", str(caught.value))


def test_quoted_text_is_no_flag():
    Path("in.mtx").write_text('%%MatrixMarket matrix array real general\n1 1\nx"--lossy\n')
    with pytest.raises(gridfiles.Error, match="--lossy"):
        gridfiles.read_array("in.mtx")


def test_a_path_that_has_a_flag_in_it_stays_as_it_is():
    with pytest.raises(gridfiles.Error, match=r"^run--order\.xyz: .* with to=$") as caught:
        gridfiles.write_array("run--order.xyz", [1])
    assert caught.value.option == "to"


def test_advice_has_a_value_as_python_spells_it():
    Path("in.csv").write_text("1,234;5\n")
    advice = 'decimal="point" or decimal="comma"$'
    with pytest.raises(gridfiles.Error, match=advice):
        gridfiles.read_array("in.csv")


def test_a_keyword_without_effect_gets_a_warning():
    with pytest.warns(gridfiles.Warning, match="delimiter= had no effect"):
        gridfiles.read_array(TESTDATA / "rawarray/test.ra", delimiter=";")


def test_temporary_files_go_where_they_are_told():
    with pytest.raises(FileNotFoundError, match="^absent: .*temp_dir="):
        gridfiles.write_array("out.ra", np.zeros((6000, 6000)), dtype="uint8", temp_dir="absent")


def test_a_warning_is_of_the_callers_line():
    Path("in.edges").write_text("5 7\n")
    with pytest.warns(gridfiles.Warning, match="saved the ids") as caught:
        gridfiles.convert("in.edges", "out.mgs")
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.filterwarnings("ignore::gridfiles.Warning")
@pytest.mark.parametrize("path", GOLDEN, ids=lambda path: path.name)
def test_a_damaged_file_gives_a_value_or_an_error(path):
    whole = path.read_bytes()[:4096]
    damaged = Path(f"damaged{path.suffix}")
    if path.suffix == ".index":
        Path("damaged.data").write_bytes(path.with_suffix(".data").read_bytes())
    refusals = 0
    for place in range(0, min(len(whole), 96), 3):
        for stored in whole[:place], whole[:place] + b"\xff" + whole[place + 1 :]:
            damaged.write_bytes(stored)
            for read in READERS:
                try:
                    read(damaged, max_bytes="1M")
                except gridfiles.Error:
                    refusals += 1
    assert refusals > 0


def test_a_call_releases_the_gil():
    os.mkfifo("pipe.csv")
    found = []
    reader = threading.Thread(target=lambda: found.append(gridfiles.read_array("pipe.csv")))
    reader.start()
    with open("pipe.csv", "w") as pipe:
        pipe.write("1,2\n")
    reader.join()
    assert found[0].tolist() == [[1, 2]]


def interrupt(call, is_under_way):
    """Sends Ctrl-C to a program during `call`, and gives the threads that it is left with."""
    program = f"""
import os, signal, time, gridfiles
signal.signal(signal.SIGINT, signal.default_int_handler)
threads = lambda: len(os.listdir("/proc/self/task"))
from gridfiles import *
before = threads()
try:
    {call}
except KeyboardInterrupt:
    for _ in range(100):
        if threads() > before:
            time.sleep(0.02)
    print(threads() - before)
"""
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE) as child:
        try:
            while not is_under_way(child.pid):
                assert child.poll() is None
                time.sleep(0.01)
            child.send_signal(signal.SIGINT)
            return int(child.communicate(timeout=120)[0])
        finally:
            child.kill()


def open_files(pid):
    names = []
    for descriptor in Path(f"/proc/{pid}/fd").iterdir():
        with suppress(FileNotFoundError):
            names.append(os.readlink(descriptor))
    return " ".join(names)


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_ctrl_c_stops_a_conversion_and_keeps_the_old_file():
    # Its dense form has 2^50 zeros.
    Path("in.mm-repr").write_bytes(
        b"MMREPR\0\x01\x03\0" + struct.pack("<4Q", 1, 1 << 25, 1 << 25, 0)
    )
    Path("out.npy.gz").write_text("old")
    call = 'gridfiles.convert("in.mm-repr", "out.npy.gz", max_bytes="2000T")'
    assert interrupt(call, lambda pid: os.getcwd() in open_files(pid)) == 0
    assert sorted(os.listdir()) == ["in.mm-repr", "out.npy.gz"]
    assert Path("out.npy.gz").read_text() == "old"


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_ctrl_c_ends_the_wait_for_a_pipe():
    os.mkfifo("pipe.csv")
    silent = os.open("pipe.csv", os.O_RDWR)
    assert interrupt('gridfiles.check("pipe.csv")', lambda pid: "pipe.csv" in open_files(pid)) == 1
    os.close(silent)


def test_numpy_is_the_only_dependency():
    program = """
import sys
sys.modules.update(scipy=None, networkx=None, dask=None, pandas=None, typing_extensions=None)
import gridfiles
gridfiles.write_array("a.ra", [[0, 1], [1, 0]])
graph = gridfiles.read_graph("a.ra")
for need in graph.to_scipy, graph.to_networkx, lambda: gridfiles.dask:
    try:
        need()
    except ImportError as error:
        print(error)
"""
    printed = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert re.findall(r"extra \[(\w+)\]", printed) == ["scipy", "networkx", "dask"]
    assert np.array_equal(gridfiles.read_array("a.ra"), [[0, 1], [1, 0]])
