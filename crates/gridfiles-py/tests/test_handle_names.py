"""A handle and a writer keep to their own labels, whatever happens to the paths."""

import contextlib
import os
import pickle
import signal
import threading
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import gridfiles
import gridfiles.dask

pytestmark = pytest.mark.filterwarnings("ignore:.*aux.json, which belongs")

ROWS = np.arange(6.0).reshape(3, 2)


def record(path, labels, append=False, shape=(2,)):
    with gridfiles.array_writer(path, append=append) as writer:
        for number, label in enumerate(labels):
            writer.append(np.full(shape, number, "f4"), label=label)


def test_a_handle_keeps_its_names_when_its_files_are_replaced():
    gridfiles.write_graph("a.mgz", {"source": [10, 20], "target": [20, 30]})
    gridfiles.write_array("a.npy", ROWS, labels=["a", "b", "c"])
    graph, array = gridfiles.open_graph("a.mgz"), gridfiles.open_array("a.npy")
    gridfiles.write_graph("a.mgz", {"source": [7, 8], "target": [8, 9]})
    gridfiles.write_array("a.npy", ROWS, labels=["c", "b", "a"])
    assert graph.loc.edges()["source"].tolist() == [10, 20]
    assert array.loc["a"].tolist() == [0, 1]


@pytest.mark.parametrize("name", ["a.npy", "a.ra"])
def test_a_pickle_needs_the_side_file_that_its_handle_had(name):
    gridfiles.write_array(name, ROWS, labels=[2, 1, 0])
    pickled = pickle.dumps(gridfiles.open_array(name, select=[0]))
    lazy = gridfiles.dask.read_array(name, select=[0])
    whole = pickle.dumps(gridfiles.open_array(name))
    assert pickle.loads(pickled)[...].tolist() == [[4, 5]]
    os.remove(f"{name}.aux.json")
    with pytest.raises(gridfiles.Error, match="aux.json"):
        pickle.loads(pickled)
    with pytest.raises(gridfiles.Error, match="aux.json"):
        lazy.compute()
    assert pickle.loads(whole)[...].tolist() == ROWS.tolist()
    with pytest.raises(gridfiles.Error, match="aux.json"):
        pickle.loads(whole).loc[2]


@pytest.mark.parametrize("name", ["a.npy", "a.ra"])
def test_a_pickle_refuses_a_side_file_that_was_edited(name):
    gridfiles.write_array(name, ROWS, labels=list("abc"))
    lazy = gridfiles.dask.read_array(name, select=["a"])
    side = Path(f"{name}.aux.json")
    side.write_text(side.read_text().replace('"a","b","c"', '"c", "b", "a"'))
    with pytest.raises(gridfiles.Error, match="changed"):
        lazy.compute()


def test_a_handle_without_a_descriptor_outlasts_labelled_frames():
    with contextlib.ExitStack() as stack:
        for _ in range(130):
            stack.enter_context(open(os.devnull))
        record("a.ra", "a")
        for count in range(1, 5):
            array = gridfiles.open_array("a.ra")
            expected = gridfiles.open_array("a.ra").labels
            for _ in range(count):
                record("a.ra", "b", append=True)
            assert array.labels == expected


def test_a_pickle_outlasts_labelled_frames():
    record("a.ra", "ab")
    pickled = pickle.dumps(gridfiles.open_array("a.ra"))
    record("a.ra", "c", append=True)
    assert pickle.loads(pickled).labels == ["a", "b"]


def test_an_appender_labels_the_file_that_it_opened():
    record("a.ra", "abc")
    record("b.ra", "xyz")
    os.symlink("a.ra", "link.ra")
    with gridfiles.array_writer("link.ra", append=True) as writer:
        os.remove("link.ra")
        os.symlink("b.ra", "link.ra")
        writer.append(np.ones(2, "f4"), label="d")
    assert gridfiles.open_array("a.ra").labels == list("abcd")
    assert gridfiles.open_array("b.ra").labels == list("xyz")


def test_an_appender_whose_file_was_moved_leaves_the_new_one_alone():
    record("a.ra", "abc")
    writer = gridfiles.array_writer("a.ra", append=True)
    os.rename("a.ra", "old.ra")
    record("a.ra", "wxyz")
    writer.append(np.ones(2, "f4"), label="d")
    with pytest.raises(gridfiles.Error, match="changed"):
        writer.close()
    assert gridfiles.open_array("a.ra").labels == list("wxyz")


@pytest.mark.parametrize(("added", "labels"), [([None, None], None), ("yz", ["", "y", "z"])])
def test_the_rows_of_a_table_do_not_name_the_matrices_that_follow(added, labels):
    gridfiles.write_array("c.mm-repr", ROWS.astype("f4"), labels=list("abc"))
    assert gridfiles.open_array("c.mm-repr", slice=0).labels == list("abc")
    record("c.mm-repr", added, append=True, shape=(3, 2))
    assert gridfiles.open_array("c.mm-repr").labels == labels


@pytest.mark.parametrize("labels", [[2, 0, 1], ["p", "q", "r"]])
def test_frames_are_selected_by_their_labels(labels):
    record("a.ra", labels)
    part = gridfiles.open_array("a.ra", select=labels[:0:-1])
    assert part[...].tolist() == [[2, 1], [2, 1]]
    assert part.labels == [str(label) for label in labels[:0:-1]]


def test_given_labels_come_before_those_of_frames():
    record("a.ra", "pqr")
    assert gridfiles.open_array("a.ra", labels=["u", "v"]).labels == ["u", "v"]


def test_squeezing_keeps_the_labels_of_frames():
    record("v.ra", "abc", shape=(1, 1))
    assert gridfiles.open_array("v.ra", squeeze=True).labels == list("abc")


def test_changing_the_list_of_labels_changes_no_key():
    record("a.npy", "abc")
    array = gridfiles.open_array("a.npy")
    array.labels.reverse()
    assert array.loc["a"].tolist() == [0, 0]


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_child_can_look_up_a_label_while_its_parent_builds_the_keys(monkeypatch):
    record("a.npy", "abc")
    array = gridfiles.open_array("a.npy")
    has_started, may_end = threading.Event(), threading.Event()
    keys = gridfiles._lazy_array.Keys

    def slow_keys(*arguments, **keywords):
        monkeypatch.setattr(gridfiles._lazy_array, "Keys", keys)
        has_started.set()
        may_end.wait()
        return keys(*arguments, **keywords)

    monkeypatch.setattr(gridfiles._lazy_array, "Keys", slow_keys)
    thread = threading.Thread(target=lambda: array.loc["a"])
    thread.start()
    has_started.wait()
    if (child := os.fork()) == 0:
        signal.alarm(20)
        os._exit(int(array.loc["c"][0]))
    may_end.set()
    thread.join()
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 2


def test_rows_of_distances_label_both_axes_and_no_condensed_cell():
    with gridfiles.array_writer("d.mm-dist") as writer:
        for row, label in zip([[0.0, 1, 2], [1.0, 0, 3], [2.0, 3, 0]], "abc", strict=True):
            writer.append(row, label=label)
    assert gridfiles.open_array("d.mm-dist", slice=np.s_[:2]).loc["a", "c"] == 2
    with pytest.raises(KeyError):
        gridfiles.open_array("d.mm-dist", condensed=True).loc["a"]


@pytest.mark.parametrize("name", ["t.npy", "t.ra"])
def test_extending_by_a_data_frame_keeps_its_columns(name):
    table = pd.DataFrame(ROWS, index=list("abc"), columns=["x", "y"])
    with gridfiles.array_writer(name) as writer:
        writer.extend(table)
        with pytest.raises(gridfiles.Error, match="columns"):
            writer.extend(table[["y", "x"]])
    with gridfiles.array_writer("again.npy") as writer:
        writer.extend(gridfiles.open_array(name))
    gridfiles.write_array("again.csv", gridfiles.open_array("again.npy"))
    pd.testing.assert_frame_equal(pd.read_csv("again.csv", index_col=0), table)


def test_frames_with_named_values_are_selected_by_their_labels():
    with gridfiles.array_writer("n.ra") as writer:
        writer.extend(pd.DataFrame(ROWS, index=[2, 0, 1], columns=["x", "y"]))
    assert gridfiles.open_array("n.ra").labels == ["2", "0", "1"]
    assert gridfiles.read_array("n.ra", select=[0]).tolist() == [[2], [3]]
    assert gridfiles.read_array("n.ra", select=["y"]).tolist() == [[1, 3, 5]]


def test_a_copy_of_a_square_table_gains_no_column_names():
    gridfiles.write_array("a.npy", np.arange(9).reshape(3, 3), labels=list("abc"))
    gridfiles.write_array("b.npy", gridfiles.open_array("a.npy"))
    assert gridfiles.read_array("b.npy", select=["a"]).tolist() == [[0, 1, 2]]


def test_the_columns_of_a_frame_of_distances_name_its_points():
    with gridfiles.array_writer("d.mm-dist") as writer:
        writer.extend(pd.DataFrame([[0.0, 1], [1, 0]], columns=["a", "b"]))
    assert gridfiles.open_array("d.mm-dist").labels == ["a", "b"]


def test_a_refused_table_leaves_no_names():
    record("a.ra", "ab")
    with gridfiles.array_writer("a.ra", append=True) as writer:
        with pytest.raises(gridfiles.Error, match="shape"):
            writer.extend(pd.DataFrame({"u": [1.0], "v": 2.0, "w": 3.0}, dtype="f4"))
    assert gridfiles.open_array("a.ra").labels == ["a", "b"]


def test_the_chunks_of_a_table_have_no_labels():
    table = pd.DataFrame(ROWS, columns=["x", "y"])
    with gridfiles.array_writer("a.npy") as writer:
        writer.extend(table[:2])
        writer.extend(table[2:])
    assert gridfiles.open_array("a.npy").labels is None


def test_names_within_frames_never_move_to_another_axis():
    gridfiles.write_array("v.ra", np.arange(12.0).reshape(2, 2, 3), labels=["p", "q"])
    with gridfiles.array_writer("same.ra") as writer:
        writer.extend(gridfiles.open_array("v.ra"))
    assert gridfiles.open_array("same.ra").loc["p"].tolist() == [[0, 1, 2], [3, 4, 5]]
    with pytest.raises(gridfiles.Error, match="lossy"), gridfiles.array_writer("o.npy") as writer:
        writer.extend(gridfiles.open_array("v.ra"))


def test_a_copy_of_a_handle_keeps_the_labels_of_its_frames():
    record("f.ra", [1, 0, 2])
    gridfiles.write_array("copy.ra", gridfiles.open_array("f.ra"))
    assert gridfiles.read_array("copy.ra", select=[1]).tolist() == [[0], [0]]


def test_an_appender_stays_in_the_folder_that_a_link_led_to():
    os.mkdir("old")
    os.mkdir("new")
    os.symlink("old", "current")
    with gridfiles.array_writer("current/a.ra", append=True) as writer:
        writer.append(np.ones(2), label="c")
        os.remove("current")
        os.symlink("new", "current")
    assert gridfiles.open_array("old/a.ra").labels == ["c"]
    assert os.listdir("new") == []


def test_a_selection_that_repeats_a_row_has_the_limit_on_expansion():
    gridfiles.write_array("long.npy", np.ones((2, 2)), labels=["x" * 50_000, "y"])
    gridfiles.write_array("wide.npy", np.ones((2, 10_000)))
    for name in ["long.npy", "wide.npy"]:
        with pytest.raises(gridfiles.Error, match="max_bytes"):
            gridfiles.read_array(name, select=[0] * 4000, max_bytes="16M")


def test_a_later_writer_needs_the_columns_that_were_saved():
    table = pd.DataFrame(ROWS, columns=["x", "y"])
    with gridfiles.array_writer("t.ra", append=True) as writer:
        writer.extend(table)
    with gridfiles.array_writer("t.ra", append=True) as writer:
        with pytest.raises(gridfiles.Error, match="columns"):
            writer.extend(table[["y", "x"]])
        writer.extend(table)
    assert gridfiles.open_array("t.ra").loc["y"].tolist() == [1, 3, 5] * 2


@pytest.mark.parametrize("axis", [0, 1])
@pytest.mark.parametrize("name", ["a.edges", "a.npy", "a.csv"])
def test_an_axis_that_counts_is_kept_beside_its_permutation(name, axis):
    matrix = pd.DataFrame([[0, 5, 0], [0, 0, 7], [0, 0, 0]])
    gridfiles.write_array(name, matrix.reindex([2, 0, 1], axis=axis))
    edges = gridfiles.read_graph(name).loc.edges()
    assert sorted(zip(*edges.values(), strict=True)) == [(0, 1, 5), (1, 2, 7)]


def test_a_partition_with_long_names_has_the_limit_on_expansion():
    edges = {"source": ["x" * 50_000] * 400, "target": [f"v{number}" for number in range(400)]}
    gridfiles.write_graph("long.mgz", edges)
    with pytest.raises(gridfiles.Error, match="max_bytes"):
        gridfiles.dask.read_edges("long.mgz", max_bytes="16M").compute()
    assert len(gridfiles.dask.read_edges("long.mgz", max_bytes="32M").compute()) == 400


def test_saving_a_handle_keeps_its_metadata_and_its_headings():
    gridfiles.write_array("scan.ra", ROWS, metadata=b"TE=5")
    for name in ["copy.ra", "copy.npy"]:
        gridfiles.write_array(name, gridfiles.open_array("scan.ra"))
        assert gridfiles.open_array(name).metadata == b"TE=5"
    Path("t.csv").write_text("tree,x,y\nash,1,2\nelm,3,4\n")
    gridfiles.write_array("elm.csv", gridfiles.open_array("t.csv", select=["elm"]))
    assert Path("elm.csv").read_text() == "tree,x,y\nelm,3,4\n"


def test_saving_a_handle_keeps_ids_that_count_from_zero():
    Path("z.edges").write_text("0 5 7\n5 2 8\n")
    gridfiles.write_array("copy.edges", gridfiles.open_array("z.edges", keep_ids=True))
    assert Path("copy.edges").read_text() == "0\t5\t7\n5\t2\t8\n"


@pytest.mark.filterwarnings("ignore:.*salvaged")
@pytest.mark.parametrize("name", ["cut.ra", "cut.mm-repr"])
def test_salvaged_frames_get_their_labels_from_the_named_side_file(name):
    with gridfiles.array_writer(name) as writer:
        for label in "abcde":
            writer.append(ROWS, label=label)
    os.truncate(name, os.path.getsize(name) - 8)
    options = {"salvage": True, "labels": f"{name}.aux.json"}
    assert gridfiles.open_array(name, **options).labels == list("abcd")
    gridfiles.convert(name, "whole.npy", **options)
    assert gridfiles.open_array("whole.npy").labels == list("abcd")
