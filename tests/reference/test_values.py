"""The reference's objects as values, its defaults, its edge cases, and its refusal of false witnesses."""

import dataclasses
import inspect
import pickle
from fractions import Fraction
from itertools import combinations

import pytest
from sympy import Float, Rational, sqrt

import staircode_reference as ref
from staircode_reference import (
    AugmentedSpace,
    Bar,
    GradedMatrix,
    Grid,
    Line,
    Matrix,
    Staircase,
    Subspace,
    _linear,
    oo,
)

PAIR = AugmentedSpace.condensed([5], [1, 2])
TANGLED = AugmentedSpace.condensed([10, 11, 7, 9, 12, 8], [1, 2, 3, 4])
PUBLIC = {name: getattr(ref, name) for name in ref.__all__}
RECORDS = """Decomposition GradedMatrix Line Locality Obstruction Resolution SimplicialComplex Staircase
SubPartition Summand Summands Treegram Verdict"""
DIFFERENT = [
    [PAIR, AugmentedSpace.condensed([6], [1, 2]), AugmentedSpace.condensed([5], [1, 3]), PAIR.sublevel(1)],
    [Bar(1, 2), Bar(1, 3), Bar(0, 2)],
    [Line(1, 0), Line(2, 0), Line(1, 1)],
    [Grid([1]), Grid([2]), Grid([1], [1])],
    [Matrix([], 1), Matrix([], 2), Matrix([], 1, 2), Matrix([[0]], 1), Matrix([[1]], 1)],
    [Subspace.span(vectors, 2) for vectors in ([], [(1, 0)], [(0, 1)])],
    [Staircase([(1, 2)]), Staircase([(1, 3)]), Staircase([(1, 3), (2, 1)])],
    [ref.Treegram([(0, [[0]])]), ref.Treegram([(1, [[0]])]), ref.Treegram([(0, [[1]])])],
    [ref.SubPartition([[0, 1]]), ref.SubPartition([[0], [1]])],
    [ref.Verdict(True, None, ""), ref.Verdict(False, None, "")],
]


@pytest.mark.parametrize("values", DIFFERENT, ids=lambda values: type(values[0]).__name__)
def test_a_value_equals_its_copy_and_nothing_else(values):
    for one in values:
        copy = pickle.loads(pickle.dumps(one))
        assert (one == copy, one != copy, hash(one) == hash(copy), one == "other") == (
            True,
            False,
            True,
            False,
        )
    for a, b in combinations(values, 2):
        assert (a == b, b == a, a != b, b != a) == (False, False, True, True)


def test_a_bar_equals_the_plain_pair_of_its_ends():
    assert [Bar(1, 2) == pair for pair in [(1, 1), (1, 2), (1, 3)]] == [False, True, False]
    assert (Bar(1, 2) == 1, Bar(1, 2) == "ab") == (False, False)


@pytest.mark.parametrize("name", RECORDS.split())
def test_a_record_cannot_be_changed(name):
    with pytest.raises(dataclasses.FrozenInstanceError):
        setattr(object.__new__(PUBLIC[name]), dataclasses.fields(PUBLIC[name])[0].name, None)


def test_summands_compare_by_identity():
    first, second = ref.decompose(PAIR), ref.decompose(PAIR)
    assert (first[0] == second[0], first == ref.Summands(first.module, first.parts)) == (False, False)


def test_the_field_is_the_rationals_and_the_metric_is_checked_unless_told_otherwise():
    members = [
        member for one in PUBLIC.values() if inspect.isclass(one) for _, member in inspect.getmembers(one)
    ]
    for function in [*PUBLIC.values(), *members]:
        if inspect.isfunction(inspect.unwrap(getattr(function, "__func__", function))):
            parameters = inspect.signature(function).parameters
            if "field" in parameters:
                assert parameters["field"].default in (0, None, inspect.Parameter.empty), function
            if "check_metric" in parameters:
                assert parameters["check_metric"].default is True, function


@pytest.mark.parametrize(
    ("name", "size", "call"),
    [
        ("points", 2, lambda: AugmentedSpace.condensed([1], [1, 2])),
        ("orders", 2, lambda: ref.compatible_orders(AugmentedSpace.condensed([1], [1, 1]))),
        ("simplices", 4 + 6, lambda: ref.rips_complex(TANGLED, 0, max_dimension=1)),
        ("simplices", 15, lambda: ref.rips_complex(TANGLED, 0)),
        ("grades", 6, lambda: Grid([1, 2], [1, 2, 3])),
        ("grades", 27, lambda: ref.matching_distance([Staircase([(0, 1)])], [Staircase([(0, 2)])])),
        ("generators", 2, lambda: ref.decompose(PAIR)),
    ],
)
def test_a_limit_admits_just_as_much_as_it_says(name, size, call):
    with ref.limits(**{name: size}):
        call()
    for smaller in 0, size - 1:
        with ref.limits(**{name: smaller}), pytest.raises(ref.LimitError, match=rf"limits\({name}={size}\)"):
            call()


def test_the_plain_functions_take_any_dissimilarity():
    d, f = [[0, 0, 9], [0, 0, 1], [9, 1, 0]], [1, 2, 3]
    assert ref.staircode(d, f) == [[(1, oo)], [(2, 0)], [(3, 1)]]
    assert ref.oldest_conquerors(d, f) == [[-1], [0], [0]]
    assert ref.betti(d, f) == ({(1, 0): 1, (3, 0): 1}, {(3, 1): 1}, {})
    assert list(ref.classify(d, f)) == [False, True, True, True, True]
    assert ref.rips_multifiltration(d, [f]).births[0, 2] == (3, 9)


def test_infinity_is_a_place_to_look_from():
    treegram, staircase = ref.BipersistenceTreegram(PAIR), Staircase([(1, oo), (2, 5)])
    assert (PAIR.sublevel(oo), staircase.height(oo), (oo, 4) in staircase) == (PAIR, 5, True)
    assert treegram.dendrogram(oo).at(oo) == treegram.at((oo, oo)) == ref.rips_complex(PAIR, oo).pi0()
    assert (treegram.cardinality((2, 0)), Line(2, 1).reaches(oo)) == (2, oo)


def test_the_edges_of_a_staircase():
    staircase = Staircase([(1, 3), (2, 1), (4, 0)])
    assert [staircase.height(sigma) for sigma in range(5)] == [0, 3, 1, 1, 0]
    assert [(1, e) in staircase for e in (Fraction(-1, 2), 0, 2, 3)] == [False, True, True, False]
    shapes = [[(1, 0)], [(1, Fraction(1, 2))], [(1, 1), (2, 0)], [(1, 1), (2, Fraction(1, 2))]]
    assert [(Staircase(one).is_empty, Staircase(one).is_rectangle) for one in shapes] == [
        (True, False),
        (False, True),
        (False, True),
        (False, False),
    ]
    decorated = ref.DecoratedStaircase(staircase, (7, 8, 9))
    assert [decorated.conqueror(sigma) for sigma in range(5)] == [None, 7, 8, 8, 9]


def test_a_step_may_begin_at_a_root():
    decorated = ref.DecoratedStaircase(Staircase([(sqrt(2), 3), (sqrt(5), 1)]), (7, 8))
    assert [decorated.conqueror(sigma) for sigma in (1, 2, 3)] == [None, 7, 8]


def test_a_height_that_is_no_distance_is_not_taken_for_the_next_one():
    assert [bool(ref.is_summand(PAIR, Staircase([(2, h)]))) for h in (4, 5, 6)] == [False, True, False]
    oldest, (_, chain) = ref.is_dec(PAIR).witness.summands
    claimed = [ref.Decomposition(PAIR, 0, (oldest, (Staircase([(2, h)]), chain))) for h in (4, 5, 6)]
    assert [one.verify() for one in claimed] == [False, True, False]


def test_a_grade_may_be_a_list_but_not_a_number():
    assert (Grid([1], [0]).floor([1, 0]), ref.h0(PAIR).grid.floor([3, 6])) == ((1, 0), (2, 5))
    with pytest.raises(ref.InputError, match="the grade is 1; give a tuple of length 2"):
        Grid([1], [0]).floor(1)


def test_a_large_identity_has_all_its_ones():
    assert sum(map(sum, Matrix.identity(300).rows)) == 300


def test_morphisms_compose_only_through_the_same_maps():
    def scaled(factor):
        module = ref.PersistenceModule(Grid([0, 1]), lambda a: 1, lambda a, b: Matrix([[factor]], 1))
        return ref.Morphism(module, module, lambda a: Matrix.identity(1))

    assert (scaled(2) @ scaled(2)).is_isomorphism()
    with pytest.raises(ref.InputError, match="cannot compose"):
        scaled(1) @ scaled(2)


def test_fractions_and_roots_keep_their_order_and_their_value():
    rising = [-sqrt(3), -sqrt(2), Fraction(-1, 2), 0, sqrt(2) - 1, 1, sqrt(2), 1 + sqrt(2), oo]
    assert sorted(rising[1::2] + rising[::2], key=ref.sort_key) == rising
    in_disguise = (1 + sqrt(2)) * (sqrt(2) - 1) * Rational(3, 2)
    assert {Bar(0, in_disguise)} == {Bar(0, Fraction(3, 2))}
    nested = sqrt(3 + 2 * sqrt(2)) - 1
    assert Bar(sqrt(2), nested) == Bar(nested, sqrt(2))
    assert AugmentedSpace.condensed([in_disguise, Fraction(3, 2), 1], range(3)).epsilons == (
        0,
        1,
        Fraction(3, 2),
    )
    assert ref.from_floats([Float(0.25), Fraction(4, 2)]) == [Fraction(1, 4), 2]
    assert type(ref.from_floats(Fraction(4, 2))) is int
    assert Matrix([[Fraction(2, 3), -1]], 2, 5).rows == ((4, 4),)


def test_complexes_are_ordered_by_inclusion_and_have_signed_boundaries():
    small, large = ref.rips_complex(TANGLED, 8), ref.rips_complex(TANGLED, 11)
    assert (small <= small, small <= large, large <= small) == (True, True, False)
    triangle = ref.rips_complex(TANGLED.sublevel(3), oo)
    assert triangle.boundary(1).columns == ((-1, 1, 0), (-1, 0, 1), (0, -1, 1))
    assert triangle.boundary(2).columns == ((1, -1, 1),)


def test_ranks_stand_for_the_values_of_a_sublevel_set_with_missing_edges():
    space = AugmentedSpace.condensed([7, oo, 5, 6, 5, 5], [3, 1, 3, 9], check_metric=False).sublevel(3)
    indexed = ref.z2_indexed(space)
    assert (indexed.space.points, indexed.space.sigmas, indexed.space.d[0][2]) == ((1, 0, 2), (1, 2, 3), oo)
    assert (indexed.sigmas, indexed.epsilons) == ({1: 1, 2: 3, 3: 3}, {0: 0, 1: 6, 2: 7})


def test_a_matrix_is_invertible_only_if_square():
    matrices = [Matrix([[1], [0]], 1), Matrix([[1, 0]], 2), Matrix([[0]], 1), Matrix([[2]], 1), Matrix([], 0)]
    assert [matrix.is_invertible for matrix in matrices] == [False, False, False, True, True]


def test_no_answer_rests_on_equal_matrices_being_one_object(monkeypatch):
    # They are not, once the caches have overflowed. No other test has left results over this field in them.
    monkeypatch.setattr(_linear, "_matrix", Matrix)
    monkeypatch.setattr(_linear, "_subspace", ref.Subspace)
    assert ref.minimal_resolution(TANGLED, 1009).is_exact()
    assert ref.h0(TANGLED, 1009).commutes()
    assert ref.decompose(TANGLED, 1009).verify()
    assert ref.is_summand(TANGLED, ref.staircase(TANGLED, 3), 1009).witness.verify()


def test_a_splitting_needs_two_natural_maps_and_an_invertible_composite():
    into, back = ref.is_summand(PAIR, Staircase([(1, oo)])).witness

    def changed(morphism, component):
        return ref.Morphism(morphism.source, morphism.target, component)

    def other_form(a):
        return Matrix([[1, 0]], 2) if a == (2, 0) else back.components[a]

    def other_image(a):
        return Matrix([[0], [1]], 1) if a == (2, 0) else into.components[a]

    nothing = changed(back, lambda a: Matrix.zero(*back.components[a].shape))
    pairs = [
        (into, back),
        (into, changed(back, other_form)),
        (changed(into, other_image), back),
        (into, nothing),
    ]
    assert [ref.Splitting(*pair).verify() for pair in pairs] == [True, False, False, False]


def free(count):
    return GradedMatrix(((0, 0),) * count, (), Matrix.zero(count, 0))


def test_each_clause_of_a_proof_of_locality_is_checked():
    one, nilpotent, zero = Matrix.identity(2), Matrix([[0, 1], [0, 0]], 2), Matrix.zero(2, 2)
    # Two generators, and three lines of relations that leave just the scalars and one nilpotent.
    jordan = ref.decompose(
        ref.Cokernel(
            GradedMatrix(
                ((0, 0),) * 4,
                tuple(grade for grade in [(1, 4), (2, 3), (3, 2), (4, 1)] for _ in range(2)),
                Matrix(
                    [
                        [1, 0, 0, 0, 1, 0, 1, 0],
                        [0, 1, 0, 0, 0, 1, 0, 1],
                        [0, 0, 1, 0, 1, 0, 2, 1],
                        [0, 0, 0, 1, 0, 1, 0, 2],
                    ],
                    8,
                ),
            )
        )
    )[0].locality
    assert (jordan.verify(), len(jordan.radical)) == (True, 1)
    four = Matrix.identity(4)
    false = [
        dataclasses.replace(jordan, radical=()),
        dataclasses.replace(jordan, radical=(*jordan.radical, four)),
        dataclasses.replace(jordan, element=four, polynomial=(1, -2)),
        dataclasses.replace(jordan, element=four, polynomial=(1, -2, 1)),
        dataclasses.replace(jordan, element=four, polynomial=(1,)),
        ref.Locality(free(2), (), one, (1, -1)),
        ref.Locality(free(2), (nilpotent, nilpotent.transposed, Matrix([[1, 0], [0, -1]], 2)), one, (1, -1)),
        ref.Locality(free(2), (nilpotent,), zero, (1, 0)),
        ref.Locality(free(0), (), Matrix([], 0), (1, 0)),
        ref.Locality(GradedMatrix(((0, 0),), ((0, 0),), Matrix([[1]], 1)), (), Matrix([[1]], 1), (1, -1)),
    ]
    assert [proof.verify() for proof in false] == [False] * len(false)


@pytest.mark.parametrize(
    ("first", "second", "distance"),
    [
        ([], [], 0),
        ([[(0, oo)]], [], oo),
        ([], [[(0, oo)]], oo),
        ([[(0, oo)]], [[(3, oo)]], 3),
        ([[(0, 6)]], [], 3),
        ([[(0, oo), (4, 1)]], [], 2),
        ([[(0, 6)]], [[(1, 8)]], 2),
        ([[(0, 9), (1, 2)]], [[(0, 9), (4, 2)]], 2),
        ([[(0, 9), (9, 2)], [(5, 1)]], [[(0, 9), (8, 2)]], 1),
    ],
)
def test_matching_distances_that_can_be_read_off(first, second, distance):
    assert ref.matching_distance(map(Staircase, first), map(Staircase, second)) == distance


def test_a_coefficient_is_any_exact_rational():
    assert repr(Matrix([[Fraction(4, 2), Rational(1, 2)]], 2).rows) == "((2, Fraction(1, 2)),)"
    assert repr(Matrix([[2, 1]], 2).kernel().basis.rows) == "((1, -2),)"
    with pytest.raises(ref.InputError, match="a coefficient is the float"):
        Matrix([[0.5]], 1)


def test_a_constructor_can_be_reached_from_an_instance():
    one = Matrix.identity(1)
    assert (one.zero(1, 2).shape, one.identity(2).shape) == ((1, 2), (2, 2))
    assert one.kernel().span([(2,)], 1).dimension == 1


def test_a_linearised_treegram_is_on_its_own_grid():
    treegram = ref.BipersistenceTreegram(PAIR)
    assert ref.linearize(treegram).dimensions == {(1, 0): 1, (1, 5): 1, (2, 0): 2, (2, 5): 1}
    assert ref.linearize(treegram.dendrogram(2)).barcode() == [Bar(0, 5), Bar(0, oo)]


def test_a_resolution_may_bring_in_a_duplicate_point_late():
    whole = ref.resolution(
        AugmentedSpace.condensed([0, 1, 1], [1, 1, 2], check_metric=False), [(0, 1), (0, 2)]
    )
    late = GradedMatrix(((1, 0), (2, 0), (2, 0)), ((2, 0), (2, 1)), whole.boundary.matrix)
    none = GradedMatrix(late.column_grades, (), Matrix.zero(2, 0))
    assert ref.Resolution(whole.homology, whole.edges, late, none).is_exact()


def test_a_point_is_at_chain_distance_zero_from_itself():
    assert [ref.chain_distance(PAIR, x, x) for x in PAIR.points] == [0, 0]
