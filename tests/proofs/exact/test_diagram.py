"""The generalized persistence diagram and module isomorphism, against their definitions."""

from collections import Counter
from itertools import combinations, islice, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import null_space

from staircode_proofs import ProofError, Space, spaces
from tests.proofs.helpers import TRIANGLE, metric_spaces


def generalized_rank(space, interval):
    """The rank of the map from the limit to the colimit, by linear algebra on all grades of `interval`."""
    basis = [(grade, cluster) for grade in interval for cluster in space.clusters(*grade)]
    unit = dict(zip(basis, np.eye(len(basis)), strict=True))
    compatible, identified = [np.zeros(len(basis))], [np.zeros(len(basis))]
    for p, q in product(interval, repeat=2):
        if p != q and p[0] <= q[0] and p[1] <= q[1]:
            for target in space.clusters(*q):
                sources = [unit[p, cluster] for cluster in space.clusters(*p) if cluster <= target]
                compatible.append(sum(sources) - unit[q, target])
                identified += [source - unit[q, target] for source in sources]
    image = null_space(np.array(compatible)).T * [grade == interval[0] for grade, _ in basis]
    rank = np.linalg.matrix_rank
    return rank(np.vstack([identified, image]), tol=1e-8) - rank(np.array(identified), tol=1e-8)


def random_interval(space, rng):
    """Columns of grades, whose bottoms and tops never rise, each overlapping the one before."""
    sigmas, scales = sorted(set(space.f)), sorted({value for row in space.d for value in row})
    first, last = sorted(rng.integers(len(sigmas), size=2))
    low, high = sorted(rng.integers(len(scales), size=2))
    interval = []
    for sigma in sigmas[first : last + 1]:
        interval += [(sigma, scale) for scale in scales[low : high + 1]]
        low, high = rng.integers(low + 1), rng.integers(low, high + 1)
    return interval


def holds(steps, interval):
    return all(s >= steps[0][0] and not any(t <= s and h <= e for t, h in steps) for s, e in interval)


def assert_diagram_sums_to_the_ranks(space, rng):
    for _ in range(12):
        interval = random_interval(space, rng)
        total = sum(count for steps, count in space.diagram.items() if holds(steps, interval))
        assert total == generalized_rank(space, interval)


@settings(max_examples=40)
@given(metric_spaces(), st.integers(0, 99))
def test_the_diagram_sums_to_the_generalized_rank_on_intervals(space, seed):
    assert_diagram_sums_to_the_ranks(space, np.random.default_rng(seed))


def test_the_diagram_sums_to_the_generalized_rank_outside_dec():
    rng = np.random.default_rng(0)
    outside = list(islice((space for space in spaces(5) if not space.dec), 0, 600, 100))
    assert len(outside) == 6
    for space in outside:
        assert_diagram_sums_to_the_ranks(space, rng)
        for steps in space.diagram:
            whole = product(space.f, sorted({value for row in space.d for value in row}))
            interval = [grade for grade in whole if holds(steps, [grade])]
            total = sum(count for other, count in space.diagram.items() if holds(other, interval))
            assert total == generalized_rank(space, interval)


@given(metric_spaces())
def test_the_diagram_of_a_sum_of_intervals_is_its_barcode(space):
    assert space.barcode is None or space.diagram == Counter(space.barcode)


def test_the_diagram_of_the_papers_indecomposable_example_has_a_negative_term():
    assert sorted(Space.from_points(TRIANGLE, [1, 3, 2, 4]).diagram.values()) == [-1, 1, 1, 1, 1, 1]


@settings(max_examples=30)
@given(metric_spaces(), st.randoms())
def test_relabelling_the_points_keeps_the_module(space, random):
    assert space.isomorphic(space.subspace(random.sample(space.points, space.n)))


def test_on_four_points_modules_in_dec_are_isomorphic_exactly_when_their_barcodes_agree():
    by_betti = {}
    for space in spaces(4):
        by_betti.setdefault(repr(space.betti[1]), []).append(space)
    answers = Counter()
    for a, b in (pair for group in by_betti.values() for pair in combinations(group, 2)):
        if a.dec or b.dec:
            assert a.isomorphic(b) == b.isomorphic(a) == (a.barcode == b.barcode)
            answers[a.isomorphic(b)] += 1
    assert min(answers[True], answers[False]) > 10


def test_tied_points_can_be_mixed_by_an_isomorphism_or_fail_to_be():
    tied = Space.from_points(TRIANGLE, [1, 2, 2, 4])
    assert tied.isomorphic(tied.subspace([0, 2, 1, 3]))
    a, b = Space([15, 16, 13, 14, 12, 11]), Space([15, 16, 12, 14, 13, 11])
    assert a.staircode == b.staircode
    assert not a.isomorphic(b)


def test_isomorphism_refuses_duplicate_points():
    with pytest.raises(ProofError, match="positive distance"):
        Space([0], metric=False).isomorphic(Space([1]))
