"""Exchanges files with NetworkX, and with the programs of Graphviz, BART and QuickTree."""

import csv
import json
import subprocess
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import skbio
from support import assert_same

from gridfiles import array_writer, convert, read_array, write_array

# What the other program makes of a file is what counts here.
pytestmark = pytest.mark.filterwarnings("ignore::gridfiles.Warning")

WEIGHTS = ["3", "500000", "-2", "0.5", "2147483647", "1e300", "nan", "-inf", "1+2j"]


@pytest.mark.parametrize("delimiter", [" ", ",", "\t"])
def test_networkx_both_ways(delimiter):
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([("ash", "elm", 0.5), ("elm", "fir", 7.0), ("fir", "ash", 2.0)])
    nx.write_edgelist(graph, "in.edgelist", delimiter=delimiter)
    convert("in.edgelist", "town.json", from_="edges")
    # The line that the manual gives.
    found = nx.DiGraph(nx.node_link_graph(json.loads(Path("town.json").read_text()), edges="edges"))
    assert nx.utils.graphs_equal(found, graph)


@pytest.mark.parametrize("weight", WEIGHTS)
def test_graphviz_draws(weight):
    names = ["%a", "%5", "AT&T", "&lt;", 'a "b"', "end\\", "\\N", "node", "<b>", "é", "x" * 20_000]
    with open("in.csv", "w", encoding="utf-8", newline="") as file:
        rows = [(name, other, weight) for name in names for other in names[:3]]
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows([("source", "target", "weight"), *rows])
    convert("in.csv", "out.dot")
    drawing = subprocess.run(["dot", "-Tjson", "out.dot"], check=True, capture_output=True)
    nodes = json.loads(drawing.stdout)["objects"]
    drawn = ["".join(step.get("text", "") for step in node["_ldraw_"]) for node in nodes]
    assert sorted(drawn) == sorted(names)
    assert "AT&T" in [node["name"] for node in nodes]


def bart(*args):
    return subprocess.run(["bart", *args], check=True, capture_output=True, text=True).stdout


@pytest.mark.parametrize("extension", ["ra", "cfl"])
def test_bart_both_ways(extension):
    """BART names a .ra with its extension, and a .cfl without."""
    suffix = ".ra" if extension == "ra" else ""
    values = np.arange(24, dtype="float32").reshape(2, 3, 4)
    np.save("ours.npy", values)
    convert("ours.npy", f"ours.{extension}", dtype="complex64")
    bart("scale", "2i", f"ours{suffix}", "scaled")
    bart("transpose", "0", "2", "scaled", f"theirs{suffix}")
    convert(f"theirs.{extension}", "theirs.npy", squeeze=True)
    assert_same(np.load("theirs.npy"), (values.T * 2j).astype("complex64"))


def test_quicktree_builds_the_tree_that_the_distances_came_from():
    tree = skbio.TreeNode.read(
        ["((ash:1,NC_001802.1_long:2):3,(fir:1.5,oak:0.25):1,é:4);"], convert_underscores=False
    )
    distances = tree.tip_tip_distances()
    write_array("in.mm-dist", distances.data)
    convert("in.mm-dist", "out.phy", labels=list(distances.ids))
    newick = subprocess.check_output(["quicktree", "-in", "m", "out.phy"], encoding="utf-8")
    built = skbio.TreeNode.read([newick], convert_underscores=False)
    found = built.tip_tip_distances().filter(distances.ids)
    np.testing.assert_allclose(found.data, distances.data, atol=1e-4)


def test_bart_reads_a_recording_while_it_grows():
    with array_writer("scan.ra", append=True, metadata="TE=30ms", dtype="complex64") as writer:
        for count in 1, 2, 3:
            writer.append([count, 0])
            bart("scale", "2", "scan.ra", "doubled")
            assert read_array("doubled.cfl").ravel("F")[::2].tolist() == [2, 4, 6][:count]
