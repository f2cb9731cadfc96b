import math
from fractions import Fraction
from itertools import permutations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import sqrt

from staircode_proofs import ProofError, Space, bottleneck_distance
from staircode_proofs._exact.distances import distance_to_zero, interleaving_distance
from tests.proofs.helpers import TRIANGLE, metric_spaces

# Corners are at even numbers up to 8, so every distance is an integer and the grid sees everything.
GRID = list(product(range(-9, 10), repeat=2))
SHIFTS = range(9)
NOTHING = ((0, 0),)


@st.composite
def staircases(draw):
    k = draw(st.integers(1, 3))
    sigmas = draw(st.sets(st.sampled_from([0, 2, 4, 6, 8]), min_size=k, max_size=k))
    heights = draw(st.sets(st.sampled_from([0, 2, 4, 6, 8, math.inf]), min_size=k, max_size=k))
    return tuple(zip(sorted(sigmas), sorted(heights, reverse=True), strict=True))


def inside(steps, grade, shift=0):
    sigma, epsilon = grade[0] + shift, grade[1] + shift
    return sigma >= steps[0][0] and epsilon >= 0 and not any(s <= sigma and h <= epsilon for s, h in steps)


def morphisms(a, b, delta):
    """Each morphism to the shift of b, as grade -> 0 or 1. Their intersection is connected."""

    def identity(grade):
        return inside(a, grade) and inside(b, grade, delta)

    squares = (((s, e), q) for s, e in GRID for q in [(s + 1, e), (s, e + 1)])
    natural = all((inside(a, p) and identity(q)) == (identity(p) and inside(b, q, delta)) for p, q in squares)
    return [lambda grade: False] + [identity] * natural


def interleaved(a, b, delta):
    def triangles_commute(steps, there, back):
        return all(
            (there((s, e)) and back((s + delta, e + delta)))
            == (inside(steps, (s, e)) and inside(steps, (s, e), 2 * delta))
            for s, e in GRID
        )

    return any(
        triangles_commute(a, there, back) and triangles_commute(b, back, there)
        for there, back in product(morphisms(a, b, delta), morphisms(b, a, delta))
    )


@settings(max_examples=40)
@given(staircases(), staircases())
def test_interleaving_distance_is_the_least_shift_with_an_interleaving(a, b):
    assert interleaving_distance(a, b) == next((d for d in SHIFTS if interleaved(a, b, d)), math.inf)


@given(staircases())
def test_distance_to_zero_is_the_distance_to_an_empty_staircase(a):
    assert distance_to_zero(a) == interleaving_distance(a, NOTHING)


@given(st.lists(staircases(), max_size=3), st.lists(staircases(), max_size=2))
def test_bottleneck_distance_is_the_best_of_all_matchings(first, second):
    left, right = first + [NOTHING] * len(second), second + [NOTHING] * len(first)
    best = min(max(map(interleaving_distance, left, match), default=0) for match in permutations(right))
    assert bottleneck_distance(first, second) == best == bottleneck_distance(second, first)


def test_bottleneck_distance_is_exact_on_square_roots():
    assert bottleneck_distance([[(0, math.inf)], [(1, sqrt(5))]], [[(0, math.inf)], [(1, 2)]]) == sqrt(5) - 2


@pytest.mark.parametrize("steps", [[], [(1, 2), (2, 3)], [(2, 3), (1, 2)], [(1, -1)], [(1, 0.5)]])
def test_what_is_no_exact_staircase_is_refused(steps):
    with pytest.raises(ProofError):
        bottleneck_distance([steps], [])


@settings(max_examples=40)
@given(metric_spaces(max_points=3), metric_spaces(max_points=3))
def test_gromov_hausdorff_is_the_best_of_all_correspondences(a, b):
    pairs, costs = list(product(a.points, b.points)), []
    for choice in product([False, True], repeat=len(pairs)):
        related = [pair for pair, chosen in zip(pairs, choice, strict=True) if chosen]
        if {x for x, _ in related} == set(a.points) and {y for _, y in related} == set(b.points):
            distortion = max(abs(a.d[x][u] - b.d[y][v]) for x, y in related for u, v in related)
            costs.append(max(Fraction(distortion, 2), *(abs(a.f[x] - b.f[y]) for x, y in related)))
    assert a.gromov_hausdorff(b) == min(costs)


@pytest.mark.parametrize("delta", [Fraction(1, 10), Fraction(1, 10**9)])
def test_a_tiny_change_of_f_moves_the_staircodes_far(delta):
    tied = Space.from_points(TRIANGLE, [1, 2, 2, 4])
    moved = tied.with_function([1, 2, 2 + delta, 4])
    assert (tied.gromov_hausdorff(moved), tied.staircode_distance(moved)) == (delta, 1)
