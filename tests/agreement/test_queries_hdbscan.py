"""Linkage matrices and excess of mass along lines: against their definitions, and against scikit-learn."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.cluster import hierarchy
from scipy.sparse.csgraph import connected_components
from scipy.spatial.distance import cdist, squareform
from sklearn.cluster import DBSCAN, HDBSCAN
from sklearn.datasets import make_blobs
from sklearn.metrics import adjusted_rand_score

import staircode
from staircode import InputError
from tests.strategies import cases

LINES = st.fixed_dictionaries({"sigma": st.integers(-1, 5)}) | st.fixed_dictionaries(
    {"slope": st.sampled_from([0, 0.25, 1, 4]), "intercept": st.sampled_from([-2, 0, 1, 3])}
)
GRIDS = st.lists(st.tuples(st.integers(0, 12), st.integers(0, 3)), min_size=6, max_size=30).map(
    lambda points: np.array(points, float)
)


def treegram_and_merges(case, line):
    """The treegram, and from the distances alone the position at which each two points first are together."""
    sign, d = -1 if case.descending else 1, case.matrix()
    tree = case.compute().treegram(**line | ({"slope": sign * line["slope"]} if "slope" in line else {}))
    d[d > case.max_scale] = np.inf
    times = sign * np.array(case.f, float)
    later = np.maximum.outer(times, times)
    if "sigma" in line:
        merges = np.where(later <= sign * line["sigma"], d, np.inf)
    elif line["slope"] == 0:
        merges = np.where(d <= line["intercept"], later, np.inf)
    else:
        merges = np.maximum(later, (d - line["intercept"]) / line["slope"])
    for via in range(len(d)):
        merges = np.minimum(merges, np.maximum.outer(merges[via], merges[via]))
    return tree, merges


def level(line, position, last_birth):
    if line.get("slope") == 0:
        return Fraction(-min(position, last_birth))
    epsilon = line.get("slope", 1) * position + line.get("intercept", 0)
    return 0 if epsilon == np.inf else np.inf if epsilon == 0 else 1 / Fraction(epsilon)


def selections(points, start, merges, min_size, level_at):
    """From the top down, in exact numbers: the most mass in a cluster, and the selections that have it.

    The cluster is there from the level `start`, which is None for the root. Rounding may break a tie.
    """
    whole, mass = frozenset(points), 0
    while True:
        split = merges[np.ix_(points, points)].max()
        parts = connected_components(merges[np.ix_(points, points)] < split)[1]
        large = [points[parts == part] for part in np.flatnonzero(np.bincount(parts) >= min_size)]
        left = len(points) - (len(large[0]) if len(large) == 1 else 0)
        mass += 0 if start is None else left * (level_at(split) - start)
        if len(large) != 1:
            break
        points = large[0]
    below, choices = 0, [frozenset()]
    for part in large:
        best, own = selections(part, level_at(split), merges, min_size, level_at)
        below, choices = below + best, [a | b for a in choices for b in own]
    if start is None or below > mass:
        return below, choices
    return mass, [frozenset([whole]), *choices * (below == mass and mass < np.inf)]


def clusters_of(labels):
    return frozenset(frozenset(np.flatnonzero(labels == label)) for label in set(labels) - {-1})


@given(cases(max_points=9), LINES)
def test_cophenetic_distances_are_the_merges_along_any_line(case, line):
    tree, merges = treegram_and_merges(case, line)
    matrix = tree.linkage()
    assert matrix.shape == (max(len(tree) - 1, 0), 4)
    if len(tree) > 1:
        assert hierarchy.is_valid_linkage(matrix, throw=True)
        assert hierarchy.is_monotonic(matrix)
        merges = merges[np.ix_(tree.points, tree.points)]
        expected = squareform(merges - min(merges.min(), 0), checks=False)
        assert hierarchy.cophenet(matrix).tolist() == expected.tolist()
    if len(tree) > 1 and "sigma" in line:  # merges at one height may come in another order
        both = tree.linkage(top=99), case.compute().linkage(line["sigma"], top=99)
        assert np.array_equal(*map(hierarchy.cophenet, both))


@given(st.data(), cases(max_points=12), LINES, st.integers(2, 4))
def test_the_selection_has_the_most_mass_along_any_line(data, case, line, min_size):
    if data.draw(st.booleans()):  # points have deeper trees than random distances
        points = data.draw(GRIDS)
        f = data.draw(st.lists(st.integers(0, 3), min_size=len(points), max_size=len(points)))
        case = case._replace(d=cdist(points, points, "cityblock").tolist(), f=f)
    tree, merges = treegram_and_merges(case, line)
    labels, expected = tree.select(min_size), [frozenset()]
    if len(tree) >= min_size:
        last_birth = merges.diagonal()[tree.points].max()
        expected = selections(tree.points, None, merges, min_size, lambda at: level(line, at, last_birth))[1]
    assert clusters_of(labels) in expected
    order = case.compute().order
    assert all(order[labels[order] == label][0] == label for label in set(labels) - {-1})


@given(GRIDS, st.integers(1, 4), st.randoms())
def test_the_order_of_the_rows_changes_no_selected_cluster(points, k, random):
    rows = random.sample(range(len(points)), len(points))
    first, second = (
        staircode.compute(x, n_neighbors=k).treegram(1, 0).select(3) for x in (points, points[rows])
    )
    assert clusters_of(first[rows]) == clusters_of(second)


@given(GRIDS, st.integers(1, 4), st.sampled_from([1.0, 2.0]))
def test_the_diagonal_is_the_hierarchy_of_hdbscan(points, k, alpha):
    theirs = HDBSCAN(2, min_samples=k + 1, alpha=alpha, algorithm="kd_tree", copy=True).fit(points)
    matrix = np.array(theirs._single_linkage_tree_.tolist(), float)
    ours = staircode.compute(points, n_neighbors=k).treegram(alpha, 0).linkage()
    assert hierarchy.cophenet(ours) == pytest.approx(hierarchy.cophenet(matrix), rel=1e-12)


def blobs(seed):
    return make_blobs(400, centers=6, cluster_std=np.linspace(0.3, 1.5, 6), random_state=seed)[0]


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("min_size", [3, 15])
def test_without_ties_the_labels_are_those_of_hdbscan(seed, min_size):
    """The codensity of the first neighbour delays no merge."""
    ours = staircode.compute(blobs(seed), n_neighbors=1).treegram(1, 0).select(min_size)
    assert clusters_of(ours) == clusters_of(
        HDBSCAN(min_size, min_samples=2, copy=True).fit_predict(blobs(seed))
    )


@pytest.mark.parametrize("seed", range(8))
def test_with_ties_hdbscan_differs_only_in_points_that_join_as_their_cluster_merges(seed):
    tree = staircode.compute(blobs(seed), n_neighbors=9).treegram(1, 0)
    ours, theirs = tree.select(15), HDBSCAN(15, min_samples=10, copy=True).fit_predict(blobs(seed))
    assert adjusted_rand_score(ours[ours >= 0], theirs[ours >= 0]) == 1
    assert theirs[ours >= 0].min() >= 0
    together = squareform(hierarchy.cophenet(tree.linkage()))
    for x in np.flatnonzero((ours < 0) & (theirs >= 0)):
        leader = ours[theirs == theirs[x]].max()
        assert together[x, leader] == together[leader, (ours >= 0) & (ours != leader)].min()


@given(GRIDS, st.integers(1, 4), st.sampled_from([1, 2, 2.5, 4]))
def test_a_grade_on_the_diagonal_has_the_core_clusters_of_dbscan(points, k, epsilon):
    theirs = DBSCAN(epsilon, min_samples=k + 1).fit(points)
    expected = np.where(np.isin(range(len(points)), theirs.core_sample_indices_), theirs.labels_, -1)
    assert clusters_of(staircode.compute(points, n_neighbors=k).labels(epsilon, epsilon)) == clusters_of(
        expected
    )


@given(GRIDS, st.integers(0, 5))
def test_the_diagonal_has_the_hilbert_function_of_degree_rips(points, degree):
    scales, expected = np.array([0, 1, 1.5, 2, 3, 20]), []
    for scale in scales:
        edges = cdist(points, points) <= scale
        kept = edges.sum(axis=1) - 1 >= degree
        expected.append(connected_components(edges[np.ix_(kept, kept)])[0])
    code = staircode.compute(points, n_neighbors=max(degree, 1))
    assert code.hilbert(scales if degree else np.inf, scales).tolist() == expected


def test_bad_arguments_and_changed_arrays_are_refused():
    tree = staircode.compute([0, 1, 9], [1, 2, 3], max_scale=5).treegram(1, 0)
    with pytest.raises(InputError, match="min_cluster_size must be an integer of at least 2"):
        tree.select(1)
    with pytest.raises(InputError, match="below the last merge at 2"):
        tree.linkage(top=1)
    tree.conquerors[1] = 3
    for ask in tree.linkage, lambda: tree.select(2):
        with pytest.raises(InputError, match="arrays were changed"):
            ask()
