"""Exact numbers, spaces, limits, and the refusal of bad input."""

import math
import pickle
import tracemalloc
from decimal import Decimal
from fractions import Fraction
from itertools import combinations, pairwise, permutations

import numpy as np
import pytest
import sympy
from hypothesis import given
from sympy import sqrt

import staircode_reference as ref
from staircode_reference import AugmentedSpace, InputError, LimitError, Line, Staircase, oo
from tests.reference.examples import listed, spaces, triangle

PAIR = [[0, 1], [1, 0]]


def equilateral(f):
    return AugmentedSpace(
        [[int(x != y) for y in range(len(f))] for x in range(len(f))], f, check_metric=False
    )


@given(spaces())
def test_chain_distance_is_the_longest_hop_of_the_best_chain(space):
    for x, y in combinations(space.points, 2):
        others = [z for z in space.points if z not in (x, y)]
        chains = [(x, *stops, y) for k in range(len(others) + 1) for stops in permutations(others, k)]
        best = min(max(space.d[a][b] for a, b in pairwise(chain)) for chain in chains)
        assert ref.chain_distance(space, x, y) == ref.chain_distance(space, y, x) == best


@given(spaces())
def test_compatible_orders_are_the_permutations_that_sort_f(space):
    expected = {
        p for p in permutations(space.points) if all(space.f[x] <= space.f[y] for x, y in pairwise(p))
    }
    orders = list(ref.compatible_orders(space))
    assert (orders[0], len(orders), set(orders)) == (space.points, len(expected), expected)


def test_a_sublevel_set_keeps_the_row_indices_and_is_a_space_like_any_other():
    space = triangle(4, 1, 9, 2)
    assert [space.sublevel(sigma).points for sigma in (0, 1, 3, 4, oo)] == [
        (),
        (1,),
        (1, 3),
        (1, 3, 0),
        space.points,
    ]
    part = space.sublevel(3)
    assert ref.staircases(part) == {1: Staircase([(1, oo)]), 3: Staircase([(2, Fraction(3, 2))])}
    assert ref.is_dec(part).witness.verify()
    assert ref.betti_by_resolution(ref.z2_indexed(part).space) == ({(1, 0): 1, (2, 0): 1}, {(2, 1): 1}, {})


def test_equal_numbers_tie_however_they_are_spelled():
    one, other = sqrt(2) + sqrt(3), sqrt(5 + 2 * sqrt(6))
    two = (sqrt(3) - 1) * (sqrt(3) + 1)
    space = AugmentedSpace([[0, one, two], [other, 0, 2], [two, 2, 0]], [other, one, 4])
    assert space.epsilons == (0, 2, one)
    assert len(space.sigmas) == 2
    assert ref.conquerors(space, 2, 4) == {0, 1}


@pytest.mark.parametrize("digits", [20, 130])
def test_numbers_that_floats_cannot_tell_apart_do_not_tie(digits):
    tiny = sympy.Rational(1, 10**digits)
    for low, high in [(sqrt(2), sqrt(2 + tiny)), (sqrt(5 + 2 * sqrt(6)), sqrt(2) + sqrt(3) + tiny)]:
        assert AugmentedSpace(PAIR, [high, low]).points == (1, 0)
        assert AugmentedSpace(PAIR, [-high, -low]).points == (0, 1)


def test_rationals_of_any_kind_come_back_as_int_or_fraction():
    d = sympy.Matrix([[0, sympy.Rational(5, 2)], [sympy.Rational(5, 2), 0]])
    ((first,), (second,)) = ref.staircode(d, [np.int64(1), Fraction(4, 2)])
    assert [type(value) for value in (first[0], *second)] == [int, int, Fraction]


def test_from_floats_keeps_every_bit():
    assert ref.from_floats(np.array([[0.1, np.inf]])) == [[Fraction(0.1), oo]]
    assert ref.from_floats([np.float32(0.5), sympy.Float(0.25), sqrt(2)]) == [
        Fraction(1, 2),
        Fraction(1, 4),
        sqrt(2),
    ]


@pytest.mark.parametrize("value", [0.5, 1.0, math.inf, np.float32(1), sympy.Float(1), 0.5 * sqrt(2)])
def test_floats_are_refused_with_the_way_to_convert_them(value):
    with pytest.raises(InputError, match=r"d\[0\]\[1\] is the float.*from_floats"):
        ref.staircode([[0, value], [value, 0]], [0, 1])


@pytest.mark.parametrize(
    "value", [sympy.pi, sympy.I, sympy.Symbol("x"), sympy.nan, -oo, oo, "1", None, Decimal(1)]
)
def test_what_is_not_a_real_algebraic_number_is_refused(value):
    with pytest.raises(InputError, match=r"f\[1\] is"):
        ref.staircode(PAIR, [0, value])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ref.staircode(PAIR, [0]), "2 rows but f has 1"),
        (lambda: ref.staircode([[0, 1], [1]], [0, 1]), "must be square"),
        (lambda: ref.staircode([1, 2], [0, 1]), r"d\[0\] is 1; give a list"),
        (lambda: ref.staircode([[0, 1], [2, 0]], [0, 1]), "symmetric"),
        (lambda: ref.staircode([[0, -1], [-1, 0]], [0, 1]), "negative"),
        (lambda: ref.staircode([[1]], [0]), "diagonal"),
        (lambda: ref.from_floats([math.nan]), "no exact value"),
        (lambda: ref.betti(PAIR, [0, 1], field=4), "prime"),
        (lambda: listed("1 1 3"), r"d\[1\]\[2\] = 3 exceeds.*check_metric=False"),
        (lambda: listed("0 1 1"), r"d\[0\]\[1\] is 0"),
        (lambda: AugmentedSpace.condensed([1, 2], [0, 1]), "2 were given"),
        (lambda: AugmentedSpace.euclidean([[0], [1, 2]], [0, 1]), "point 1 has 2 coordinates"),
        (lambda: AugmentedSpace.euclidean([[1], [0], [1]], [0, 1, 2]), r"\(0, 2\) coincide"),
        (lambda: AugmentedSpace(PAIR, [0, 1], order=[1, 0]), "puts 1 before 0"),
        (lambda: AugmentedSpace(PAIR, [0, 0], order=[1, 1]), "each of the points"),
        (lambda: ref.conquerors(listed("1 1 1"), 2, 1), "point 2 is born at 3, which is after sigma = 1"),
        (lambda: ref.staircase(listed("1 1 1"), -1), "not among the points"),
        (lambda: ref.chain_distance(listed("1 1 1"), 0, 3), "not both among"),
        (lambda: Line(0, 1), "positive"),
        (lambda: Staircase([(0, 1), (1, 1)]), "height fall"),
        (lambda: Staircase([]), "at least one step"),
        (lambda: ref.SubPartition([[0, 1], [1]]), "disjoint"),
        (lambda: ref.Treegram([(0, [[0, 1]]), (1, [[0], [1]])]), "only grow"),
        (lambda: ref.elder_rule_barcode(ref.Treegram([(0, [[0]]), (1, [[0, 1]])]), [1, 0]), "birth times"),
        (lambda: ref.SimplicialComplex([(0, 1)]), "face"),
        (lambda: ref.Filtration({(0,): (1,), (1,): (0,), (0, 1): (0,)}, 1), "before one of its faces"),
        (lambda: ref.z2_indexed(listed("2 3 4"), [(0, 2), (0, 1), (1, 2)]), "short edges first"),
        (lambda: ref.z2_indexed(listed("2 3 4"), [(0, 1)]), "each pair"),
        (lambda: ref.betti_by_corners(listed("1 1 1")), "z2_indexed"),
        (lambda: ref.minimal_resolution(listed("2 3 4", [0, 0, 1])), "z2_indexed"),
        (lambda: ref.h0(listed("2 3 4")).map((2, 0), (1, 5)), "no map"),
        (lambda: ref.h0(listed("2 3 4")).barcode(), "one parameter"),
        (lambda: ref.h0(listed("2 3 4"), grid=ref.Grid([1, 2, 3], [0])), "no lines through"),
        (lambda: ref.limits(bytes=1).__enter__(), "no limit called"),
    ],
)
def test_bad_input_is_refused_by_name(call, message):
    with pytest.raises(InputError, match=message):
        call()


@pytest.mark.parametrize(
    "call", [ref.compatible_orders, ref.all_staircodes, ref.is_er_for_some_order, ref.is_er_for_all_orders]
)
def test_all_orders_of_fifteen_tied_points_are_refused_at_once(call):
    with pytest.raises(LimitError, match=r"1,307,674,368,000 orders.*50,000.*limits\(orders=1307674368000\)"):
        call(equilateral([0] * 15))


def test_other_sizes_that_would_take_hours_are_refused():
    with pytest.raises(LimitError, match="simplices"):
        ref.rips_complex(equilateral([0] * 40), 1)
    with pytest.raises(LimitError, match="40,320 orders, each counted"):
        ref.all_staircodes(equilateral([0] * 7 + list(range(93))))
    with pytest.raises(LimitError, match="points"):
        ref.staircode(None, range(10_000))
    with pytest.raises(LimitError, match="grades"):
        ref.classify([[x * y * (x != y) for y in range(100)] for x in range(100)], range(100))


def test_a_limit_changes_inside_the_block_only():
    space = equilateral([0] * 9)
    with ref.limits(orders=math.factorial(9)):
        assert ref.is_er_for_some_order(space)
    with pytest.raises(LimitError):
        ref.is_er_for_some_order(space)


def test_orders_are_made_one_at_a_time():
    space = equilateral([0] * 8)
    tracemalloc.start()
    try:
        assert next(ref.compatible_orders(space)) == space.points
        assert tracemalloc.get_traced_memory()[1] < math.factorial(8)
    finally:
        tracemalloc.stop()


def test_answers_can_be_sent_to_another_process():
    space = triangle(1, 3, 2, 4)
    copy = pickle.loads(pickle.dumps(ref.classify(space.d, space.f)))
    assert copy.dec.witness.space == space
    assert copy.dec.witness.verify()
