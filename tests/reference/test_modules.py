"""Linear algebra, modules and resolutions. Each check is also shown to fail."""

from dataclasses import replace
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import staircode_reference as ref
from staircode_reference import GradedMatrix, Grid, InputError, Matrix, Staircase, Subspace
from tests.reference.examples import fields, spaces, triangle

vectors = st.lists(st.tuples(*[st.integers(0, 2)] * 3), max_size=3)


@given(vectors, vectors)
def test_subspaces_over_gf3_behave_as_their_sets_of_vectors(first, second):
    def combinations_of(rows):
        weights = product(range(3), repeat=len(rows))
        return {
            tuple(sum(c * row[j] for c, row in zip(w, rows, strict=True)) % 3 for j in range(3))
            for w in weights
        }

    a, b = (Subspace.span(rows, 3, field=3) for rows in (first, second))
    assert combinations_of((a & b).basis.rows) == combinations_of(first) & combinations_of(second)
    assert combinations_of((a + b).basis.rows) == combinations_of(first + second)
    assert (a <= b) == (combinations_of(first) <= combinations_of(second))
    assert (a == b) == (combinations_of(first) == combinations_of(second))
    assert len(a.beyond(b)) == (a + b).dimension - b.dimension


@given(st.data(), st.sampled_from([0, 5, 7]), st.tuples(*[st.integers(0, 4)] * 3))
def test_products_and_echelon_forms_are_those_of_sympys_matrices(data, field, sizes):
    def drawn(height, width):
        entries = st.sampled_from([0, 0, 1, -1, 2, Fraction(1, 2), Fraction(-2, 3)])
        return Matrix(data.draw(st.tuples(*[st.tuples(*[entries] * width)] * height)), width, field)

    a, b = drawn(*sizes[:2]), drawn(*sizes[1:])
    assert (a @ b).to_domain_matrix() == a.to_domain_matrix() * b.to_domain_matrix()
    assert (-a).to_domain_matrix() == -a.to_domain_matrix()
    echelon, pivots = a.to_domain_matrix().rref()
    rows = Subspace.span(a.rows, a.width, field)
    assert (rows.basis.to_domain_matrix(), rows.pivots) == (echelon[: len(pivots), :], pivots)
    assert a @ a.kernel().basis.transposed == Matrix.zero(sizes[0], a.width - len(pivots), field)
    assert all(type(e) is int or e.denominator > 1 for row in (a @ b).rows + rows.basis.rows for e in row)


def test_the_field_matters_to_a_matrix():
    rows = [[1, 1], [1, -1]]
    assert [Matrix(rows, 2, field).rank for field in (0, 2, 3)] == [2, 1, 2]
    assert Matrix(rows, 2).left_inverse().rows[0] == (Fraction(1, 2), Fraction(1, 2))
    assert Matrix([[Fraction(1, 2)]], 1, 2**61 - 1).rows == ((2**60,),)
    with pytest.raises(InputError, match="not in GF"):
        Matrix([[Fraction(1, 2)]], 1, 2)
    with pytest.raises(InputError, match="no left inverse"):
        Matrix(rows, 2, 2).left_inverse()


@given(spaces(), fields)
def test_h0_is_a_functor_and_is_the_linearised_treegram(space, field):
    homology = ref.h0(space, field)
    assert homology.commutes()
    assert ref.blocks_to_classes(ref.BipersistenceTreegram(space), homology).is_isomorphism()


@given(spaces(), st.data())
def test_the_rank_of_a_map_counts_the_clusters_that_come_from_its_source(space, data):
    (s, t), (e, g) = (sorted(data.draw(st.tuples(*[st.integers(-2, top)] * 2))) for top in (5, 9))
    treegram = ref.BipersistenceTreegram(space)
    reached = {treegram.at((t, g)).block_of(x) for x in treegram.at((s, e)).underlying_set}
    assert ref.h0(space).map((s, e), (t, g)).rank == len(reached)


def test_a_square_that_does_not_commute_is_noticed():
    def arrow(a, b):
        return Matrix([[-1 if (a, b) == ((0, 0), (0, 1)) else 1]], 1)

    assert not ref.PersistenceModule(Grid([0, 1], [0, 1]), lambda a: 1, arrow).commutes()
    with pytest.raises(InputError, match="must be"):
        ref.PersistenceModule(Grid([0, 1], [0, 1]), lambda a: 2, arrow)


def test_a_quotient_map_is_natural_and_its_reverse_is_not():
    grid = Grid([0], [0, 1, 2])
    tall, short = (ref.interval_module(Staircase([(0, height)]), grid) for height in (2, 1))

    def ones(source, target):
        return ref.Morphism(
            source,
            target,
            lambda a: Matrix([[1] * source.dimensions[a]] * target.dimensions[a], source.dimensions[a]),
        )

    assert ones(tall, short).is_natural()
    assert not ones(tall, short).is_isomorphism()
    assert not ones(short, tall).is_natural()


@given(spaces())
def test_the_betti_numbers_of_a_sum_of_staircases_are_their_corners(space):
    grid, staircases = Grid(space.sigmas, space.epsilons), ref.staircases(space).values()
    module = ref.direct_sum([ref.interval_module(one, grid) for one in staircases], grid)
    assert ref.betti_by_koszul(module) == tuple(map(dict, ref.feature_functions(staircases)))


@given(spaces(), fields)
def test_the_negative_edges_resolve_h0_and_three_ways_to_betti_numbers_agree(space, field):
    generic = ref.z2_indexed(space).space
    resolution = ref.minimal_resolution(generic, field)
    assert resolution.is_exact()
    assert resolution.is_minimal()
    assert resolution.betti() == ref.betti_by_koszul(ref.h0(generic, field)) == ref.betti_by_corners(generic)


def test_a_positive_edge_breaks_minimality_and_a_missing_edge_exactness():
    space = triangle(1, 2, 3, 4)
    negative = ref.negative_edges(space)
    extra = ref.resolution(space, [*negative, (0, 2)])
    assert (extra.inexact_at(), extra.redundant_at()) == (None, ("Z1", (3, 5)))
    short = ref.resolution(space, negative[1:])
    assert (short.inexact_at(), short.redundant_at()) == (("C0", (4, Fraction(3, 2))), None)


def test_a_duplicate_point_is_a_redundant_generator():
    space = ref.AugmentedSpace([[0, 0], [0, 0]], [1, 2], check_metric=False)
    assert ref.resolution(space, space.edges).redundant_at() == ("C1", (2, 0))


@pytest.mark.parametrize(
    ("cycles", "grades", "failure"),
    [
        ([], [], ("C1", (4, 4))),
        ([(0, 1, 1, 1)], [(4, 4)], ("C1", (4, 4))),
        ([(0, 1, -1, 1)], [(4, 5)], ("C1", (4, 4))),
        ([(0, 1, -1, 1)] * 2, [(4, 4), (4, 5)], ("Z1", (4, 5))),
    ],
    ids=["missing", "wrong sign", "late", "twice"],
)
def test_a_wrong_cycle_breaks_exactness(cycles, grades, failure):
    resolution = ref.minimal_resolution(triangle(1, 2, 3, 4))
    inclusion = GradedMatrix(resolution.inclusion.row_grades, tuple(grades), Matrix(cycles, 4).transposed)
    assert replace(resolution, inclusion=inclusion).inexact_at() == failure


def test_a_late_vertex_breaks_exactness_at_h0():
    resolution = ref.minimal_resolution(triangle(1, 2, 3, 4))
    late = replace(resolution.boundary, row_grades=((2, 0), *resolution.boundary.row_grades[1:]))
    assert replace(resolution, boundary=late).inexact_at() == ("H0", (1, 0))
    with pytest.raises(InputError, match="cannot map"):
        replace(resolution.boundary, row_grades=((4, 0),) * 4)
