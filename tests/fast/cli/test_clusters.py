"""`staircode clusters` answers as the library does."""

from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import pdist, squareform
from sklearn.datasets import make_blobs

import staircode
from staircode.sklearn import StaircodeClustering

POINTS = make_blobs(150, centers=[[0, 0], [4, 0], [30, 0], [34, 0]], random_state=0)[0]


@pytest.fixture(autouse=True)
def files(run):
    np.save("points.npy", POINTS)
    np.save("square.npy", squareform(pdist(POINTS)))
    np.save("condensed.npy", pdist(POINTS))
    staircode.compute(POINTS).save("saved.staircode")


def column(result, name):
    return [point[name] for point in result.json()["points"]]


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("points.npy", {}),
        ("square.npy --metric precomputed", {}),
        ("condensed.npy --metric precomputed", {}),
        ("points.npy --seed 7 --neighbors 4", {"random_state": 7, "n_neighbors": 4}),
        ("points.npy --function density --bandwidth 1", {"function": "density", "bandwidth": 1}),
        ("points.npy --slope 0.5 --rule score", {"line": (0.5, 0), "rule": "score"}),
        ("points.npy --slope 0.5", {"line": (0.5, 0), "rule": "length"}),
    ],
)
def test_clusters_and_stabilities_are_the_clusterers(run, flags, options):
    model = StaircodeClustering(4, n_resamples=3, **{"random_state": 0} | options).fit(POINTS)
    result = run(f"clusters {flags} -k 4 --resamples 3 --format json")
    assert column(result, "cluster") == model.leaders_[model.labels_].tolist()
    assert column(result, "stability") == model.cluster_stabilities_[model.labels_].tolist()


def test_a_saved_staircode_gives_the_same_clusters(run):
    assert run("clusters saved.staircode -k 4").out == run("clusters points.npy -k 4").out


def test_the_halves_of_a_graph_keep_its_paths(run):
    edges = [(u, v, 9 if (u < 8) != (v < 8) else 1) for u, v in nx.barbell_graph(8, 0).edges]
    Path("edges.csv").write_text("source,target,weight\n" + "".join(f"{u},{v},{w}\n" for u, v, w in edges))
    result = run("clusters edges.csv -k 2 --resamples 5 --weights lengths --format json")
    assert set(column(result, "stability")) == {1}


def test_the_alternatives_are_listed_and_auto_names_them(run):
    expected = staircode.compute(POINTS).cluster_counts(4)
    listed = run("clusters saved.staircode --alternatives 4 --format json").json()["counts"]
    assert [(row["count"], row["evidence"]) for row in listed] == expected
    assert f"--count: {', '.join(str(k) for k, _ in expected[1:])}\n" in run("clusters points.npy").err
    assert "--count" not in run("clusters points.npy -k 2").err + run("clusters points.npy --quiet").err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("saved.staircode --resamples 2", "needs the data"),
        ("points.npy --seed 1", "--seed needs --resamples"),
        ("points.npy --resamples 2 --seed -1", "not a whole number from 0"),
        ("points.npy --alternatives 3 -k 2", "--alternatives does not go with --count"),
        ("points.npy --epsilon 1 --rule score", "--epsilon does not go with --rule"),
    ],
)
def test_flags_that_do_not_go_together_are_named(run, flags, message):
    result = run(f"clusters {flags}")
    assert (result.status != 0, result.out) == (True, "")
    assert message in result.err
