"""Tables whose columns each have a type."""

from pathlib import Path

import numpy as np
import pandas
import pytest
from support import assert_same

import gridfiles

TABLE = "name,age,height\nAda,36,1.5\n,7,0.25\n"


def test_columns_are_ready_for_pandas():
    Path("in.csv").write_text("name;age;height\nAda;36;\nBo;7;1,25\n")
    found = pandas.DataFrame(gridfiles.read_records("in.csv"))
    pandas.testing.assert_frame_equal(found, pandas.read_csv("in.csv", sep=";", decimal=","))


@pytest.mark.parametrize(
    "records",
    [
        {"name": ["Ada", None], "age": [36, 7], "height": (1.5, 0.25)},
        pandas.DataFrame({"name": ["Ada", None], "age": [36, 7], "height": [1.5, 0.25]}),
        pandas.DataFrame(
            {"name": ["Ada", None], "age": [36, 7], "height": [1.5, 0.25]}
        ).convert_dtypes(),
        np.array(
            [("Ada", 36, 1.5), ("", 7, 0.25)], [("name", "U3"), ("age", ">i2"), ("height", "f4")]
        ),
    ],
)
def test_any_kind_of_table_is_written(records):
    gridfiles.write_records("out.csv", records)
    assert Path("out.csv").read_text() == TABLE


def test_a_matrix_file_keeps_the_types_and_names():
    columns = {"day": np.array([1, 2], "uint8"), "rain": np.array([0.5, np.nan], "float32")}
    gridfiles.write_records("out.mtrx", columns)
    found = gridfiles.read_records("out.mtrx")
    assert list(found) == ["day", "rain"]
    for name, column in columns.items():
        assert_same(found[name], column)


def test_a_repeated_name_loses_no_column():
    Path("in.csv").write_text("a,a,a.1\n1,2,3\n")
    with pytest.warns(gridfiles.Warning, match="'a' is repeated"):
        found = gridfiles.read_records("in.csv")
    assert {name: column[0] for name, column in found.items()} == {"a": 1, "a.2": 2, "a.1": 3}


def test_columns_are_chosen_by_name_or_number():
    Path("in.csv").write_text("x,2020,y\n1,2,3\n")
    assert list(gridfiles.read_records("in.csv", header=True, columns=["2020", 1])) == ["2020", "x"]


@pytest.mark.parametrize(
    "records, cause",
    [
        ({"a": [1, "x"]}, "neither all numbers nor all text"),
        ({"a": np.array([1], "datetime64[s]")}, "neither all numbers nor all text"),
        ({"a": [1], "b": [1, 2]}, "not as long as"),
        (
            {"a": pandas.Series([2**53 + 1, None], dtype="Int64")},
            "9007199254740993 does not fit float64",
        ),
        ({"a": [2**63 + 1, -1]}, "9223372036854775809 does not fit float64"),
        ({"a": "text"}, "not a vector"),
    ],
)
def test_a_wrong_table_is_refused(records, cause):
    with pytest.raises(gridfiles.Error, match=cause):
        gridfiles.write_records("out.csv", records)


def test_none_among_numbers_is_nan():
    gridfiles.write_records("out.csv", {"a": [1, None], "b": np.array([3, 4], object)})
    assert Path("out.csv").read_text() == "a,b\n1.0,3\nNaN,4\n"


def test_a_named_index_is_the_first_column():
    sums = pandas.DataFrame({"key": ["a"], "value": [1]}).groupby("key").sum()
    gridfiles.write_records("out.csv", sums)
    assert pandas.read_csv("out.csv").to_dict("list") == {"key": ["a"], "value": [1]}


def test_columns_say_where_they_do_nothing():
    gridfiles.write_records("in.mtrx", {"a": [1], "b": [2]})
    with pytest.warns(gridfiles.Warning, match="columns= had no effect.*delimited text"):
        gridfiles.read_records("in.mtrx", columns=["a"])


def test_a_number_that_numpy_lacks_can_be_rounded():
    Path("in.csv").write_text("name,id\na,12345678901234567890123\n")
    with pytest.raises(gridfiles.Error, match="NumPy has no int128; choose a type with dtype="):
        gridfiles.read_records("in.csv")
    with pytest.warns(gridfiles.Warning, match="change values"):
        found = gridfiles.read_records("in.csv", dtype="float64", lossy=True)
    assert found["id"].tolist() == [12345678901234567890123.0]


def test_readers_and_writers_take_labels():
    gridfiles.write_array("a.csv", [[0, 1], [1, 0]], labels=["p", "q"])
    assert Path("a.csv").read_text() == ",p,q\np,0,1\nq,1,0\n"
    gridfiles.write_records("b.csv", {"size": [3, 4]}, labels=["p", "q"])
    assert Path("b.csv").read_text() == "label,size\np,3\nq,4\n"
    gridfiles.write_graph("a.edges", gridfiles.Graph.from_edges([0], [1]), labels=["p", "q"])
    assert Path("a.edges").read_text() == "p\tq\n"

    gridfiles.write_array("a.npy", [[1, 2, 3], [4, 0, 6]])
    named = {"labels": ["p", "q"], "select": ["q"]}
    assert gridfiles.read_array("a.npy", **named).tolist() == [[4, 0, 6]]
    assert gridfiles.read_sparse("a.npy", **named).indices.tolist() == [0, 2]
    assert gridfiles.read_records("a.npy", **named)["label"].tolist() == ["q"]
    assert gridfiles.read_array("a.npy", select=np.array([], int)).shape == (0, 3)


@pytest.mark.parametrize("writer", ["write_array", "write_sparse", "write_graph", "write_records"])
def test_an_argument_of_the_wrong_type_gets_a_short_message(writer):
    wrong = None if writer == "write_array" else "text"
    with pytest.raises(TypeError, match=f"^{writer} takes .{{10,50}}, not (str|NoneType)$"):
        getattr(gridfiles, writer)("a.csv", wrong)


@pytest.mark.parametrize("shape", [(2,), (2, 3, 4)])
def test_a_sparse_matrix_has_two_dimensions(shape):
    with pytest.raises(gridfiles.Error, match="two dimensions"):
        gridfiles.write_sparse("a.mtx", np.ones(shape))
