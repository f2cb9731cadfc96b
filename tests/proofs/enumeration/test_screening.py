"""The spaces that a search tries, and the fast answers about them."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from sympy import sqrt

from staircode_proofs import ProofError, Space, bottleneck_distance, spaces, witness
from staircode_proofs._certificate.conjecture import Source, load
from staircode_proofs._enumeration import families
from staircode_proofs._enumeration.cases import Cases, _root
from staircode_proofs._enumeration.listing import Listing
from staircode_proofs._enumeration.settings import CHOICES, Settings
from staircode_proofs._exact.numbers import read_number, write_number
from staircode_proofs._search.tasks import screen
from staircode_proofs._space.facts import FACT_NAMES
from tests.proofs.helpers import metric_data


def every_answer(space):
    other = space.with_function(Fraction(value, 2) for value in reversed(space.f))
    grades = [
        (sigma, epsilon) for sigma in (-1, *space.f, math.inf) for epsilon in (-1, *space.d[0], math.inf)
    ]
    answers = {
        name: getattr(space, name) for name in FACT_NAMES if isinstance(getattr(Space, name), property)
    }
    answers |= {
        "dec_over": space.dec_over(2),
        "has_constant_conqueror": list(map(space.has_constant_conqueror, space.points)),
        "summands_over": space.summands_over(2),
        "betti_over": space.betti_over(2),
        "hom_dimension": [space.hom_dimension(other), other.hom_dimension(space, 3)],
        "end_dimension": space.end_dimension(2),
        "summand_end_dimensions": space.summand_end_dimensions(),
        "is_summand": space.is_summand(space.n - 1),
        "clusters": [space.clusters(*grade) for grade in grades],
        "er_in": [space.er_in(iter(order)) for order in space.orders],
        "staircode_in": list(map(space.staircode_in, space.orders)),
        "isomorphic": space.isomorphic(other),
        "staircode_distance": space.subspace([0]).staircode_distance(other),
        "gromov_hausdorff": space.gromov_hausdorff(other),
        "hilbert": [space.hilbert(*grade) for grade in grades],
        "rank": [space.rank(grade, (math.inf, math.inf), degree=1) for grade in grades],
        "matching_distance": space.coordinates or space.subspace([0]).matching_distance(other.subspace([0])),
    }
    assert answers.keys() == FACT_NAMES
    return answers, space.d, space.f, space.coordinates


@settings(max_examples=25)
@given(metric_data(max_points=4))
def test_the_fast_path_answers_every_question_as_the_reference_does(data):
    cases = Cases(*(np.array([values], dtype=np.int64) for values in data))
    assert every_answer(cases.screened(0)) == every_answer(cases.exact(0))


def drawn(n, count=200, neighbours=False, **options):
    chosen, rng = Settings.choose({}, options), np.random.default_rng(0)
    if neighbours:
        return families.realise(*families.with_neighbours(rng, count, n, chosen, 8), chosen)
    return families.realise(*families.draw(rng, count, n, chosen), chosen)


def test_square_roots_come_back_exactly_from_the_fast_path():
    cases = drawn(4, family="euclidean", ties="both")
    for index in range(2):
        assert every_answer(cases.screened(index)) == every_answer(cases.exact(index))


@pytest.mark.parametrize("neighbours", [False, True])
@pytest.mark.parametrize("ties", CHOICES["ties"])
@pytest.mark.parametrize("family", CHOICES["family"])
def test_a_family_draws_metric_spaces_with_just_the_ties_asked_for(family, ties, neighbours):
    cases = drawn(5, neighbours=neighbours, family=family, ties=ties)
    assert len(cases) > 80
    distinct = 4 if family == "ultrametric" else 10
    assert any(len(set(row)) < distinct for row in cases.keys.tolist()) == (ties in ("distances", "both"))
    assert any(len(set(row)) < 5 for row in cases.f.tolist()) == (ties in ("function", "both"))
    # Building an exact space checks the metric axioms.
    exact = [cases.exact(index) for index in range(3)]
    assert family != "ultrametric" or all(space.ult for space in exact)


@pytest.mark.parametrize("family", CHOICES["family"])
@pytest.mark.parametrize("n", [1, 2])
def test_families_reach_down_to_one_point(family, n):
    assert drawn(n, neighbours=True, family=family, ties="both").exact(0).n == n


@pytest.mark.parametrize(("ties", "count"), [("none", 720), ("distances", 4683), ("function", 8 * 720)])
def test_the_orders_mode_lists_each_order_once(ties, count):
    listing = Listing.of(4, Settings(mode="orders", ties=ties))
    cases = listing.cases(0, listing.total)
    assert len(np.unique(np.hstack([cases.keys, cases.f]), axis=0)) == len(cases) == count
    assert all(sorted(set(row)) == list(range(7, max(row) + 1)) for row in cases.keys.tolist())
    picked = [0, 1, count // 2, count - 1]
    assert np.array_equal(listing.select(picked).keys, cases.keys[picked])


@pytest.mark.parametrize("mode", ["exhaustive", "orders"])
@pytest.mark.parametrize("levels", [1, 2, 4, 9])
def test_levels_keep_just_the_spaces_with_so_few_distances(mode, levels):
    whole, few = (Listing.of(4, Settings(mode=mode, ties="both", levels=most)) for most in (0, levels))
    keys = whole.cases(0, whole.total).keys.tolist()
    pieces = [few.cases(start, start + 37).keys for start in range(0, few.total, 37)][:300]
    expected = [row for row in keys if len(set(row)) <= levels + 1]
    assert (few.total, np.concatenate(pieces).tolist()) == (len(expected), expected[: 300 * 37])


def test_a_subspace_is_the_same_alone_and_in_a_batch():
    cases = drawn(6, count=300, family="metric", ties="both")
    together = [space.subspace([5, 0, 2, 3]).staircode for space in cases.all_screened()]
    assert together[::20] == [
        cases.exact(i).subspace([5, 0, 2, 3]).staircode for i in range(0, len(cases), 20)
    ]


def test_five_points_have_39236_types():
    assert sum(1 for _ in spaces(5)) == 39_236


@pytest.mark.parametrize(
    "conclusion", ["space.er", "space.rep or space.dec", "space.dec or space.n > 9", "True"]
)
def test_deciding_whole_strata_at_once_equals_asking_case_by_case(conclusion):
    text = "def hypothesis(space): return not space.rep\ndef conjecture(space): {}return " + conclusion
    cases = drawn(5, count=100, family="metric", ties="both")
    at_once, one_by_one = (
        screen(load(Source("c.py", text.format(look))), cases) for look in ("", "space.f; ")
    )
    assert at_once[:2] == one_by_one[:2]
    assert at_once.met > 0
    assert (at_once.hit is None) == (one_by_one.hit is None)


@pytest.mark.parametrize(
    "number",
    [0, -3, 2**60, Fraction(-5, 2), sqrt(52), -sqrt(2) / 3, sqrt(5) - sqrt(8) + Fraction(1, 2), math.inf],
)
def test_numbers_survive_being_written(number):
    assert read_number(write_number(number)) == number


@pytest.mark.parametrize(
    "text", ["1.5", 1.5, True, "1/0", "sqrt(-1)", "__import__('os')", "9**9**9", "", None]
)
def test_only_exact_numbers_are_read(text):
    with pytest.raises(ProofError, match="not an exact number"):
        read_number(text)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Space([1, 1, 3]), "not a metric"),
        (lambda: Space([1, 1]), "distances"),
        (lambda: Space([0.5]), "float"),
        (lambda: Space([1]).is_summand(2), "not a point"),
        (lambda: Space([1]).er_in([1, 0]), "compatible"),
        (lambda: Space([1]).dec_over(4), "prime"),
        (lambda: Space([1]).betti_over(4), "prime"),
        (lambda: Space([1]).hom_dimension(2), "expected a Space"),
        (lambda: Space([1]).with_function([1]), "2 points"),
        (lambda: Space(5), "d is 5; give a list"),
        (lambda: Space.from_points([0, 1]), "a point is 0; give a list"),
        (lambda: witness("Two points.", [1]), "expected a Space"),
        (lambda: bottleneck_distance([(1, 2)], []), "a list of staircases"),
        (lambda: Space([1]).subspace([]), "at least one point"),
        (lambda: Space([1]).subspace([0, 0]), "no point twice"),
        (lambda: Space([1]).isomorphic(3), "expected a Space"),
    ],
)
def test_bad_input_to_a_space_names_its_cause(build, message):
    with pytest.raises(ProofError, match=message):
        build()


@pytest.mark.parametrize("family", ["metric", "euclidean"])
def test_the_staircodes_of_a_whole_batch_are_those_of_the_reference(family):
    cases = drawn(5, count=40, family=family, ties="both")
    shuffled = Cases(
        cases.keys, np.random.default_rng(0).permuted(cases.f, axis=1), cases.parameters, cases.euclidean
    )
    for index, space in enumerate(shuffled.all_screened()):
        # The text tells 3 from 3.0, which a certificate could not hold.
        assert repr(space.staircode) == repr(shuffled.exact(index).staircode)


def test_the_quick_square_root_is_spelled_as_sympy_spells_it():
    awkward = [65537**2, 3 * 65537**2, 16381**3, 16411**2 * 4001, 524287 * 1048573, 2**39, 30030**2 * 7]
    for square in [*range(50), *awkward, *np.random.default_rng(0).integers(2**33, size=100).tolist()]:
        assert (_root(square), hash(_root(square))) == (sqrt(square), hash(sqrt(square)))
