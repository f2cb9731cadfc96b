"""The decomposition against the reference, against `classify`, and against AIDA's answers."""

import json
from collections import Counter
from itertools import product

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy.sparse import csr_array, eye_array

import staircode
import staircode_reference as reference
from staircode._decomposition import splitting
from staircode._decomposition.echelon import echelon
from staircode._decomposition.matrices import leaders
from staircode._decomposition.splitting import DirectSum, Splitter
from tests.strata_spaces import affine_plane, tangled
from tests.strategies import Case, cases

few = settings(max_examples=max(20, settings.default.max_examples // 2))
FIELD_DEPENDENT = Case(*(np.asarray(array, int).tolist() for array in affine_plane(2)))


@pytest.fixture(scope="module", autouse=True, params=["trials", "elimination"])
def solver(request):
    """Elimination takes over only from costly trials, so on small spaces it has to be made to."""
    with pytest.MonkeyPatch.context() as patch:
        if request.param == "elimination":
            patch.setattr(splitting, "_LEAST_TRIAL_WORK", 0)
            patch.setattr(splitting, "_TRIAL_WORK_PER_EQUATION", 0)
        yield


@st.composite
def tangles(draw):
    """Random distances seldom glue anything on so few points. These do."""
    (d,), (f,) = tangled(draw(st.integers(0, 10**6)), 1, draw(st.integers(6, 10)))
    return Case([[x if x == np.inf else int(x) for x in row] for row in d.tolist()], f.tolist())


def tally(summands):
    return Counter(tuple(tuple(sorted(map(tuple, grades))) for grades in summand) for summand in summands)


def grades(parts, sign=1):
    return tally([(rows * [sign, 1]).tolist() for rows in part.betti()[:2]] for part in parts)


def exact_grades(parts):
    return tally((part.generator_grades, part.relation_grades) for part in parts)


@few
@given(cases() | tangles(), st.sampled_from([2, 3]))
@example(FIELD_DEPENDENT, 2)
@example(FIELD_DEPENDENT, 3)
def test_the_summands_are_those_of_the_reference(case, field):
    parts = case.compute().decompose(field)
    exact = reference.decompose(reference.AugmentedSpace(*case.exact(), check_metric=False), field)
    assert grades(parts, -1 if case.descending else 1) == exact_grades(exact)
    assert parts.complete
    assert parts.verify()
    if len(set(case.f)) == len(case.f):
        assert [tuple(part.points) for part in parts] == [part.points for part in exact]


@pytest.mark.parametrize("p", [2, 3, 5])
def test_the_summands_depend_on_the_field(p):
    code = staircode.compute(*affine_plane(p), metric="precomputed")
    assert [code.decompose(q).sizes.max() > 1 for q in (2, 3, 5, 7)] == [q == p for q in (2, 3, 5, 7)]


@pytest.mark.parametrize(("n", "field"), [(8, 2), (12, 3), (20, 2), (30, 2**31 - 1)])
def test_dec_means_that_all_are_intervals_and_the_order_of_the_rows_is_nothing(n, field):
    verdicts = Counter()
    for d, f in zip(*tangled(n, 60, n), strict=True):
        parts = staircode.compute(d, f, metric="precomputed").decompose(field)
        is_dec = staircode.classify(d, f, metric="precomputed", field=field).dec.answer
        assert is_dec == ("yes" if all(part.is_interval for part in parts) else "no")
        assert parts.verify()
        backwards = staircode.compute(d[::-1, ::-1], f[::-1], metric="precomputed").decompose(field)
        assert grades(backwards) == grades(parts)
        verdicts[is_dec] += 1
    assert min(verdicts["yes"], verdicts["no"]) > 0


@pytest.mark.parametrize(("values", "field"), [(3, 2), (5, 3), (10, 2)])
def test_the_order_of_the_rows_is_nothing_on_a_lattice(values, field):
    rng = np.random.default_rng(values)
    points, f = rng.integers(70, size=(1500, 2)), rng.integers(values, size=1500)
    first, second = (
        staircode.compute(points[order], f[order], metric="cityblock").decompose(field)
        for order in (np.arange(1500), rng.permutation(1500))
    )
    assert (first.complete, first.verify(), second.verify()) == (True, True, True)
    assert grades(first) == grades(second)


@pytest.mark.parametrize(
    "name",
    [
        "gauss_knn_300",
        "gauss_rank_1000",
        "tied_both_40",
        "tied_d_150",
        "tied_f_200",
        "uniform_30",
        "uniform_100",
        "uniform_2000",
    ],
)
def test_aida_finds_the_same_summands(shared_data, name):
    known = json.loads((shared_data("decompositions") / f"{name}.json").read_text())
    parts = staircode.compute(known["points"], known["f"]).decompose()
    assert grades(parts) == tally((one["generators"], one["relations"]) for one in known["summands"])
    assert parts.complete
    assert parts.verify()


def solved(rows, places, p):
    """The grades of the summands of a module whose generators are all twins at the origin."""
    size = rows.shape[1]
    identity = eye_array(size, dtype=np.int64, format="csr")
    module = DirectSum(np.arange(size), identity, csr_array(rows % p), places * 1.0, np.zeros(size, np.int32))
    splitter = Splitter(module, p, 2**40, lambda share: None)
    unproved = splitter.split_in_order(np.ones(size, bool))
    assert not splitter.split_twins(np.zeros(size, np.int64), ~unproved).any()
    _, _, relations, places, labels = splitter.module
    reduced, places, is_minimal, _, _ = echelon(relations, places, labels, p)
    owners = labels[leaders(reduced)]
    return tally(
        ([(0, 0)] * count, places[is_minimal & (owners == k)].tolist())
        for k, count in enumerate(np.bincount(labels))
    )


def commuting_with(operators, p, seed):
    """Subspaces of V + V whose endomorphisms are what commutes with the operators, in a random basis."""
    n = len(operators[0])
    one, zero = np.eye(n, dtype=np.int64), np.zeros((n, n), np.int64)
    pairs = [(one, zero), (zero, one), (one, one), *((one, np.array(operator)) for operator in operators)]
    rows, rng = np.block([list(pair) for pair in pairs]), np.random.default_rng(seed)
    for i, j in rng.integers(2 * n, size=(12 * n, 2)):
        rows[:, i] = (rows[:, i] + (i != j) * rng.integers(p) * rows[:, j]) % p
    return rows, np.array([(1 + k, len(pairs) - k) for k in range(len(pairs))]).repeat(n, axis=0)


ROTATION, SHEAR, ONE = np.array([[0, 1], [-1, -1]]), np.array([[1, 1], [0, 1]]), np.eye(2, dtype=int)


@pytest.mark.parametrize(
    ("operator", "p", "sizes"),
    [
        (ROTATION, 2, [4]),  # the endomorphisms are GF(4)
        (ROTATION, 3, [4]),  # a Jordan block
        (ROTATION, 7, [2, 2]),
        (ROTATION, 2**31 - 1, [2, 2]),
        (np.kron(ONE, ROTATION), 2, [4, 4]),  # 2 x 2 matrices over GF(4)
        (np.kron(SHEAR, ROTATION), 2, [8]),  # local, and GF(4) modulo the radical
        (np.kron(SHEAR, ROTATION), 7, [4, 4]),
        (np.kron(ONE, SHEAR), 3, [4, 4]),
        (np.eye(3, dtype=int), 2, [2, 2, 2]),
    ],
)
def test_twins_with_any_algebra_of_endomorphisms(operator, p, sizes):
    for seed in range(4):
        found = solved(*commuting_with([operator], p, seed), p)
        assert sorted(len(generators) for generators, _ in found.elements()) == sizes


@few
@given(st.sampled_from([2, 3]), st.integers(2, 5), st.integers(0, 10**6))
def test_twins_with_any_relations(p, size, seed):
    rng = np.random.default_rng(seed)
    places = np.array([(t, h) for t, h in product(range(1, 5), repeat=2) if 5 <= t + h <= 6])
    places = places[rng.integers(len(places), size=2 * size)]
    rows = rng.integers(p, size=(len(places), size))
    matrix = reference.Matrix(rows.tolist(), size, p).transposed
    presentation = reference.GradedMatrix(((0, 0),) * size, tuple(map(tuple, places.tolist())), matrix)
    module = reference.Cokernel(presentation, reference.Grid(range(5), range(5)))
    assert solved(rows, places, p) == exact_grades(reference.decompose(module))
