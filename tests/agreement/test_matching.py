"""The matching distance against the exact one, against GUDHI on lines, and against the stability bound."""

import math
import warnings
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.distance import pdist

import staircode
import staircode_reference as reference
from staircode._matching.resemblance import by_snapping
from tests.agreement.test_queries import space_of
from tests.strategies import cases

FEWER = settings(max_examples=settings().max_examples // 4)


@st.composite
def pairs(draw, max_points):
    """Mostly with one endless bar each, since otherwise the distance is seldom finite."""
    a, b = draw(cases(1, max_points)), draw(cases(1, max_points))
    if draw(st.integers(0, 5)):
        a, b = (c._replace(d=[[min(x, 9) for x in row] for row in c.d], max_scale=math.inf) for c in (a, b))
    return a, b._replace(descending=a.descending)


def exact_distance(a, b, aspect=1):
    return reference.matching_distance(*(reference.staircases(space_of(c)).values() for c in (a, b)), aspect)


def bars_of(case, slope, intercept):
    return reference.fibered_barcode(
        reference.staircases(space_of(case)).values(), reference.Line(slope, intercept)
    )


def on_line(a, b, slope, intercept, aspect=1):
    """By GUDHI, with its default error: with e=0 it can be wrong where distances tie."""
    gudhi = pytest.importorskip("gudhi")
    diagrams = (code.barcode(slope, intercept).diagram() for code in (a, b))
    return min(1, abs(slope) * aspect) * gudhi.bottleneck_distance(*diagrams)


def cloud(n, seed, blobs=3):
    rng = np.random.default_rng(seed)
    return rng.standard_normal((n, 2)) + 6 * rng.integers(blobs, size=(n, 1))


@FEWER
@given(pairs(4), st.sampled_from([1, 1, Fraction(1, 4), 3]), st.sampled_from([0.3, 0.05, 1e-3]))
def test_the_bounds_hold_the_exact_distance(pair, aspect, rtol):
    found = staircode.matching_distance(*(case.compute() for case in pair), rtol, float(aspect))
    assert found.lower <= exact_distance(*pair, aspect) <= found.upper <= (1 + rtol) * found.lower
    assert found.converged


@pytest.mark.parametrize(
    ("first", "second", "distance"),
    [
        (([10, 16, 2, 8, 12, 6], [0, 0, 20, 40]), ([8, 10, 2, 14, 2, 14], [0, 0, 20, 60]), Fraction(10, 3)),
        (([4, 12, 16, 10, 12, 2], [0, 0, 0, 20]), ([12, 8, 4, 16, 4, 10], [0, 0, 60, 80]), Fraction(30, 7)),
    ],
)
def test_the_farthest_line_may_be_nearly_flat(first, second, distance):
    spaces = (reference.AugmentedSpace.condensed(*one, check_metric=False) for one in (first, second))
    assert reference.matching_distance(*(reference.staircases(one).values() for one in spaces)) == distance
    found = staircode.matching_distance(*(staircode.compute(*one, "precomputed") for one in (first, second)))
    assert found.lower <= distance <= found.upper
    assert found.line[0] < 0.2


@FEWER
@given(pairs(4), st.sampled_from([1e-9, 1e-5]))
def test_the_bounds_hold_when_the_work_runs_out(pair, effort):
    with warnings.catch_warnings(record=True, action="always") as said:
        found = staircode.matching_distance(*(case.compute() for case in pair), 0.01, effort=effort)
    assert found.lower <= exact_distance(*pair) <= found.upper
    assert found.converged == (found.upper <= 1.01 * found.lower) == (not said)


@FEWER
@given(pairs(4), st.sampled_from([1e-9, 1e-5, 1]), st.sampled_from([0.01, 0.5, 20]))
def test_the_bounds_hold_under_an_absolute_tolerance(pair, effort, atol):
    with warnings.catch_warnings(record=True, action="always") as said:
        found = staircode.matching_distance(*(case.compute() for case in pair), 0, atol=atol, effort=effort)
    assert found.lower <= exact_distance(*pair) <= found.upper
    assert found.converged == (found.upper <= found.lower + atol) == (not said)
    assert found.converged or effort < 1


@FEWER
@given(cases(2, 4), st.integers(0, 10**6), st.sampled_from([1, Fraction(1, 4), 3]))
def test_merging_close_coordinates_bounds_the_distance(case, seed, aspect):
    """The copy has its rows reversed, and each distance and each value of f moved a little."""
    rng, n = np.random.default_rng(seed), len(case.f)
    moves = np.triu(rng.integers(4, size=(n, n)), 1)
    case = case._replace(
        d=(64 * np.minimum(case.d, 9)).astype(int).tolist(), f=[64 * x for x in case.f], max_scale=math.inf
    )
    copy = case._replace(
        d=(np.array(case.d)[::-1, ::-1] + moves + moves.T).tolist(),
        f=(np.array(case.f)[::-1] + rng.integers(3, size=n)).tolist(),
    )
    bound, _ = by_snapping(case.compute()._steps, copy.compute()._steps, float(aspect), 10)
    assert exact_distance(case, copy, aspect) <= bound <= 2 * 3 * 3


@given(pairs(7), st.sampled_from([1, 0.25, 3]))
def test_the_line_attains_the_lower_bound(pair, aspect):
    found = staircode.matching_distance(*(case.compute() for case in pair), aspect=aspect)
    slope, intercept = Fraction(abs(found.line[0])), Fraction(found.line[1])
    bars = (bars_of(case, slope, intercept) for case in pair)
    attained = min(1, slope * Fraction(aspect)) * reference.bottleneck_distance(*bars)
    assert float(attained) == pytest.approx(found.lower, abs=1e-11)


@given(pairs(7), st.sampled_from([Fraction(1, 4), 1, 2]), st.integers(-8, 8))
def test_the_references_bottleneck_distance_is_gudhis(pair, slope, intercept):
    bars = [bars_of(case, slope, intercept) for case in pair]
    diagrams = (np.array(own, float).reshape(-1, 2) for own in bars)
    expected = pytest.importorskip("gudhi").bottleneck_distance(*diagrams)
    assert float(reference.bottleneck_distance(*bars)) == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(8))
def test_no_sampled_line_passes_the_upper_bound(seed):
    f, aspect = ["codensity", "density", "eccentricity"][seed % 3], [1, 0.2][seed % 2]
    a, b = staircode.compute(cloud(60, seed), f), staircode.compute(cloud(75, seed + 50, 2 + seed % 2), f)
    found = staircode.matching_distance(a, b, 0.01, aspect)
    assert on_line(a, b, *found.line, aspect) == pytest.approx(found.lower)
    rng = np.random.default_rng(seed)
    slopes = np.exp(rng.uniform(-3, 3, 100)) / aspect * (-1 if a.descending else 1)
    intercepts = rng.uniform(-1, 3, 100) - slopes * rng.choice(a.births, 100)
    greatest = max(on_line(a, b, *line, aspect) for line in zip(slopes, intercepts, strict=True))
    assert 0.5 * found.lower < greatest <= found.upper <= 1.01 * found.lower


@pytest.mark.parametrize("size", [1e-6, 1e-2, 0.3])
@pytest.mark.parametrize("seed", range(3))
def test_the_distance_is_stable(seed, size):
    rng = np.random.default_rng(seed)
    d, f = pdist(cloud(80, seed)).round(1) + 1, rng.integers(9, size=80) / 4
    moved = d + rng.uniform(-size, size, len(d)), f + rng.uniform(-size, size, len(f))
    found = staircode.matching_distance(*(staircode.compute(*own, "precomputed") for own in [(d, f), moved]))
    assert size / 2 < found.lower <= size
    assert found.converged


def test_the_distance_is_small_where_the_staircases_jump():
    """Swapping two nearly equal values of f trades parts of two staircases."""
    points = [[0, 0], [3, 0], [3, 4], [3, 1.5]]
    a, b = (staircode.compute(points, f) for f in ([1, 2, 2.001, 4], [1, 2.001, 2, 4]))
    assert a.steps(1)[0, 1] == 3
    assert b.steps(2)[0, 1] == 5
    assert staircode.matching_distance(a, b).upper <= 0.001 + 1e-12
