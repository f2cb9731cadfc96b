"""Homology in any degree, and several functions."""

from itertools import combinations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import staircode_reference as ref

PROJECTIVE_PLANE = "012 023 034 045 015 124 235 134 245 135"


@st.composite
def spaces(draw, n=6):
    d = draw(st.lists(st.sampled_from([2, 2, 3, 3, 4]), min_size=n * (n - 1) // 2, max_size=n * (n - 1) // 2))
    return ref.AugmentedSpace.condensed(d, draw(st.lists(st.integers(0, 2), min_size=n, max_size=n)))


@settings(max_examples=15)
@given(spaces(), st.integers(0, 2), st.sampled_from([2, 3]))
def test_the_barcode_along_a_line_is_that_of_gudhi(space, degree, field):
    gudhi = pytest.importorskip("gudhi")
    module, tree = ref.homology(space, degree, field), gudhi.SimplexTree()
    for size in range(1, 6):
        for simplex in combinations(range(6), size):
            diameter = max((space.d[x][y] for x, y in combinations(simplex, 2)), default=0)
            tree.insert(simplex, max(diameter - 1, *(space.f[x] for x in simplex)))
    bars = sorted(bar for k, bar in tree.persistence(field) if k == degree)
    assert module.commutes()
    assert [tuple(map(float, bar)) for bar in module.restrict(ref.Line(1, 1)).barcode()] == bars


@settings(max_examples=10)
@given(spaces(4))
def test_degree_zero_is_h0(space):
    assert ref.is_isomorphic(ref.homology(space), ref.h0(space))


def test_the_octahedron_has_a_void_until_its_diagonals_arrive():
    space = ref.AugmentedSpace.condensed(
        [3 if x + y == 5 else 2 for x, y in combinations(range(6), 2)], range(6)
    )
    assert [grade for grade, size in ref.homology(space, 2).dimensions.items() if size] == [(5, 2)]


@pytest.mark.parametrize(("field", "numbers"), [(0, [1, 0, 0, 0]), (2, [1, 1, 1, 0]), (3, [1, 0, 0, 0])])
def test_the_projective_plane_tells_the_fields_apart(field, numbers):
    triangles = [tuple(map(int, one)) for one in PROJECTIVE_PLANE.split()]
    births = {face: (0,) for one in triangles for size in (1, 2, 3) for face in combinations(one, size)}
    plane = ref.Filtration(births, 1)
    assert [ref.homology(plane, degree, field).dimension((0,)) for degree in range(4)] == numbers


def test_with_two_functions_each_slice_is_h0_of_a_sublevel_set():
    d, first, second = [[abs(a - b) for b in (0, 7, 4, 2)] for a in (0, 7, 4, 2)], [0, 1, 0, 2], [0, 0, 1, 2]
    module = ref.homology(ref.rips_multifiltration(d, [first, second], 1))
    for level in range(3):
        kept = [x for x in range(4) if second[x] <= level]
        plane = ref.h0(ref.AugmentedSpace([[d[x][y] for y in kept] for x in kept], [first[x] for x in kept]))
        for s, e in product(range(3), range(8)):
            assert module.map((s, level, e), (2, level, e + 1)).rank == plane.map((s, e), (2, e + 1)).rank
    assert [module.map(a, (2, 2, 2)).rank for a in [(1, 0, 0), (0, 1, 0)]] == [2, 1]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ref.homology(ref.AugmentedSpace([[0]], [0]), -1), "degree is -1"),
        (lambda: ref.homology(ref.AugmentedSpace([[0]], [0]), 1, 4), "field is 4"),
        (lambda: ref.homology([[0]]), "give an AugmentedSpace or a Filtration"),
        (lambda: ref.rips_multifiltration([[0]], []), "at least one function"),
        (lambda: ref.rips_multifiltration([[0]], [[0], [0, 1]]), "one of each for every point"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(ref.InputError, match=message):
        call()
