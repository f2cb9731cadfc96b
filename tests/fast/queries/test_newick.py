"""Newick text, read back by DendroPy."""

from itertools import combinations

import dendropy
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.cluster.hierarchy import cophenet
from scipy.spatial.distance import squareform

from staircode import compute
from staircode._cli import main


def trees(text):
    taxa = dendropy.TaxonNamespace(is_case_sensitive=True)
    options = {"taxon_namespace": taxa, "case_sensitive_taxon_labels": True, "rooting": "force-rooted"}
    return dendropy.TreeList.get(data=text, schema="newick", **options)


def leaves(tree):
    return [leaf.taxon.label for leaf in tree.leaf_node_iter()]


def paths(text):
    """The length of the path between each two leaves of one tree."""
    lengths = {}
    for tree in trees(text):
        between = tree.phylogenetic_distance_matrix()
        for a, b in combinations([leaf.taxon for leaf in tree.leaf_node_iter()], 2):
            lengths[frozenset((a.label, b.label))] = between(a, b)
    return lengths


@given(
    rows=st.lists(st.tuples(*[st.integers(0, 4)] * 3), min_size=1, max_size=8),
    descending=st.booleans(),
    max_scale=st.sampled_from([1, np.inf]),
    line=st.sampled_from([{"sigma": 2}, (0, 1), (0.5, 1), (2, -3)]),
)
def test_a_path_runs_from_one_birth_to_the_merge_and_back(rows, descending, max_scale, line):
    table = np.array(rows, float)
    code = compute(table[:, :2], table[:, 2], "manhattan", descending, max_scale)
    if isinstance(line, tuple):
        line = {"slope": -line[0] if descending else line[0], "intercept": line[1]}
    tree = code.treegram(**line)
    births = dict(zip(tree.points.tolist(), tree.births, strict=True))
    expected = {}
    for time in sorted(filter(np.isfinite, tree.deaths), reverse=descending and "slope" in line):
        labels = tree.labels(time)
        for a, b in combinations(births, 2):
            if labels[a] == labels[b] >= 0:
                expected.setdefault(frozenset(map(str, (a, b))), abs(2 * time - births[a] - births[b]))
    text = tree.to_newick()
    assert text.count("\n") == np.count_nonzero(tree.conquerors < 0)
    if births:
        assert sorted(int(leaf) for one in trees(text) for leaf in leaves(one)) == [*births]
        assert paths(text) == expected


def test_names_stay_text():
    names = [
        "a_b",
        "it's",
        "1e5",
        "007",
        "(x,y):1;",
        "[note]",
        " é 東京 ",
        '"q"',
        "back\\",
        "two\nlines",
        "''",
    ]
    text = compute(np.arange(len(names)) ** 2, names=names).treegram(sigma=np.inf).to_newick()
    assert sorted(leaves(trees(text)[0])) == sorted(name.replace("\n", " ") for name in names)


def test_clusters_that_meet_at_once_share_a_node():
    assert compute([0, 1, 2], [1, 2, 3]).treegram(sigma=3).to_newick() == "('0':1.0,'1':1.0,'2':1.0);\n"


def test_a_chain_deeper_than_pythons_stack_is_written():
    n = 3000
    text = compute(np.arange(n) ** 2, -np.arange(n)).treegram(sigma=0).to_newick()
    assert text.count("(") == text.count(")") == n - 1


@pytest.mark.parametrize("more", [[], ["--descending"]])
def test_the_commands_dendrogram_has_scipys_heights(tmp_path, more):
    points = np.random.default_rng(0).random((12, 2))
    np.savetxt(data := tmp_path / "points.txt", np.vstack([[np.nan, 1], points]))
    assert main(["linkage", str(data), "-q", "--skip-missing", "-o", str(tmp_path / "a.nwk"), *more]) == 0
    lengths = paths((tmp_path / "a.nwk").read_text())
    heights = squareform(cophenet(compute(points).linkage()))
    for a, b in combinations(range(12), 2):
        assert lengths[frozenset((str(a + 1), str(b + 1)))] == pytest.approx(2 * heights[a, b])


def test_the_command_writes_a_treegram(tmp_path, capsys):
    (data := tmp_path / "line.csv").write_text("name,x,f\na,0,0\nb,3,1\n")
    assert main(["treegram", str(data), "--function", "f", "--slope", "1", "--format", "newick"]) == 0
    assert capsys.readouterr().out == "('a':3.0,'b':2.0);\n"
