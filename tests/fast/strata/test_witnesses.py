"""Witnesses checked from the distances alone, on spaces too large or too many for the reference."""

import numpy as np
import pytest
from hypothesis import given
from scipy.cluster.hierarchy import cophenet, linkage
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial.distance import pdist, squareform
from sympy import GF, QQ
from sympy.polys.matrices import DomainMatrix

import staircode
from staircode import classify, classify_batch
from staircode._compute.problem import prepare
from staircode._core.ages import flip
from staircode._strata import sweep, ultrametric
from staircode._strata.aged import numbered_by_age
from staircode._strata.conquerors import constant_conquerors
from staircode._strata.fields import Field
from tests.strata_spaces import DEC_NOT_ER, affine_plane, tangled
from tests.strategies import cases


def clusters(d, f, sigma, epsilon):
    born = f <= sigma
    return connected_components((d <= epsilon) & np.isfinite(d) & born & born[:, None])[1]


def sparse(d):
    rows, columns = np.nonzero(np.isfinite(d))
    return coo_array((d[rows, columns], (rows, columns)), shape=d.shape)


def rank(rows, field):
    return DomainMatrix.from_list(rows, QQ).convert_to(GF(field) if field else QQ).rank()


def assert_isomorphism(decomposition, d, f, field):
    """The chains are a basis, each vanishes off its summand, and the dimensions agree everywhere."""
    n = len(f)
    chains = np.zeros((n, n), object)
    summands = [decomposition.steps(i) for i in range(n)]
    for i, steps in enumerate(summands):
        for x, coefficient in decomposition.chain(i).items():
            chains[i, x] = coefficient
            assert f[x] <= f[i] == steps[0, 0]
        for sigma, height in steps[np.isfinite(steps[:, 1])]:
            labels = clusters(d, f, sigma, height)
            sums = [chains[i, labels == label].sum() for label in set(labels)]
            assert not any(total % field if field else total for total in sums)
    assert rank([[QQ(c.numerator, c.denominator) for c in chain] for chain in chains], field) == n
    for sigma in set(f):
        heights = np.array(
            [steps[steps[:, 0] <= sigma, 1].min() for steps in summands if steps[0, 0] <= sigma]
        )
        for epsilon in {0, *np.concatenate(summands)[:, 1]} - {np.inf}:
            assert (heights > epsilon).sum() == len(set(clusters(d, f, sigma, epsilon)[f <= sigma]))


def has_solution(d, f, x, field):
    """Whether x plus some chain of older points sums to zero on the clusters at each corner of x."""
    equations = []
    for sigma, height in staircode.compute(d, f, "precomputed").steps(x):
        if height < np.inf:
            labels = clusters(d, f, sigma, height)
            equations += [(labels == label).astype(int) for label in set(labels)]
    older = [y for y in range(len(f)) if (f[y], y) < (f[x], x)]
    return rank(np.array(equations)[:, older].tolist(), field) == rank(
        np.array(equations)[:, [*older, x]].tolist(), field
    )


@pytest.mark.parametrize(("n", "field"), [(8, 0), (11, 2), (11, 0), (14, 3)])
def test_the_batch_and_the_sweep_agree_and_their_witnesses_hold(n, field, monkeypatch):
    monkeypatch.setattr(sweep, "FIRST_PART", 1)
    distances, functions = tangled(seed=n, count=500, n=n)
    batch = classify_batch(distances, functions, field=field)
    assert 10 < batch.dec[~batch.er].sum() < (~batch.er).sum() - 10
    for index in np.flatnonzero(~batch.er)[:80]:
        d, f = distances[index], functions[index]
        strata = classify(d, f, "precomputed", field=field)
        assert strata.constant_points.tolist() == np.flatnonzero(batch.constant[index]).tolist()
        assert bool(strata.dec) == batch.dec[index]
        witness = strata.dec.witness
        if strata.dec:
            assert_isomorphism(witness, d, f, field)
        else:
            assert {f[y] for y in witness.tied} <= {f[witness.point]}
            block = {witness.point, *witness.tied} - set(strata.constant_points)
            assert not all(has_solution(d, f, x, field) for x in block)


def assert_corners_conflict(witness, d, f):
    x, corners = witness.point, [witness.earlier, (witness.sigma, witness.epsilon)]
    older = np.array([y for y in range(len(f)) if (f[y], y) < (f[x], x)])
    labels = np.array([clusters(d, f, *corner) for corner in corners])
    parts = connected_components((labels[:, older, None] == labels[:, None, older]).any(axis=0))[1]
    [first], [second] = (set(parts[own[older] == own[x]]) for own in labels)
    assert first != second


@pytest.mark.parametrize("untie", [0, 1 / 16])
@pytest.mark.parametrize("first_trial", [1, 256])
def test_two_corners_refute_the_system_of_an_untied_point(untie, first_trial, monkeypatch):
    monkeypatch.setattr(sweep, "FIRST_PART", first_trial)
    distances, functions = tangled(seed=first_trial, count=150, n=14)
    functions, checked = functions + untie * np.arange(14), 0
    for index in np.flatnonzero(~classify_batch(distances, functions).dec):
        d, f = distances[index], functions[index]
        witness = classify(d, -f, "precomputed", descending=True).dec.witness
        if not witness.tied:
            (since, above), checked = witness.earlier, checked + 1
            assert_corners_conflict(witness._replace(sigma=-witness.sigma, earlier=(-since, above)), d, f)
    assert checked > 3


def test_a_sweep_below_a_ceiling_decides_the_space_cut_at_that_scale():
    answers = set()
    for d, f in zip(*tangled(seed=1, count=150, n=12), strict=True):
        steps = numbered_by_age(staircode.compute(d, f, "precomputed")._steps)
        plan = sweep.plan_sweep(steps, constant_conquerors(*steps[:4], 1e9, 0))
        for ceiling in (1, 2, 4):
            passed = sweep.Sweep(plan, Field(0), np.inf, ceiling).run() is None
            assert passed == classify_batch([d], f, max_scale=ceiling).dec[0]
            answers.add(passed)
    assert answers == {True, False}


@pytest.mark.parametrize("field", [0, 2])
def test_the_decomposition_of_an_affine_plane_is_an_isomorphism(field):
    d, f = affine_plane(3)
    assert_isomorphism(classify(d, f, "precomputed", field=field).dec.witness, d, np.array(f), field)


def test_a_function_with_two_values_is_always_dec():
    rng = np.random.default_rng(0)
    d, f = squareform(pdist(rng.random((60, 2)))), rng.integers(2, size=60)
    strata = classify(d, f, "precomputed")
    assert strata.stratum == "Dec"
    assert_isomorphism(strata.dec.witness, d, f, 0)


@pytest.mark.parametrize("seed", range(4))
def test_constant_points_are_those_found_by_intersecting_clusters(seed):
    rng = np.random.default_rng(seed)
    points = rng.integers(25, size=(200, 2)) if seed % 2 else rng.random((200, 2))
    d, f = squareform(pdist(points)), np.sort(rng.integers([5, 1000][seed // 2], size=200))
    code = staircode.compute(d, f, "precomputed")
    expected = [0]
    for x in range(1, 200):
        labels = np.array([clusters(d, f, *corner) for corner in code.steps(x)])
        if (labels[:, :x] == labels[:, [x]]).all(axis=0).any():
            expected.append(x)
    assert 100 < len(expected) < 200
    assert classify(code).constant_points.tolist() == expected


def assert_violation(triple, d):
    x, y, z, xy, yz, xz = triple
    assert (xy, yz, xz) == (d[x, y], d[y, z], d[x, z])
    assert xz > max(xy, yz)


@given(cases())
def test_ult_is_decided_alike_from_dense_and_sparse_distances(case):
    d = np.where(case.matrix() > case.max_scale, np.inf, case.matrix())
    expected = (d[:, None, :] <= np.maximum(d[:, :, None], d[None])).all()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(ultrametric, "FIRST_TRIES", 0)
        for data in (case.matrix(), sparse(case.matrix())):
            verdict = classify(data, case.f, **case.options()).ult
            assert bool(verdict) == expected
            if not expected:
                assert_violation(verdict.witness, d)


@pytest.mark.parametrize("form", [squareform, sparse])
@pytest.mark.parametrize("seed", range(5))
def test_one_changed_distance_spoils_an_ultrametric(form, seed):
    rng = np.random.default_rng(seed)
    d = squareform(cophenet(linkage(rng.integers(30, size=(150, 2)), "single")))
    f, max_scale = rng.integers(20, size=150), 2.5
    assert classify(form(d), f, "precomputed", max_scale=max_scale).stratum == "Ult"
    x, y = rng.choice(np.argwhere((d == 2) & ((d < 2).sum(axis=1) > 1)))
    d[x, y] = d[y, x] = [2.1, 9][seed % 2]
    triple = classify(form(d), f, "precomputed", max_scale=max_scale).ult.witness
    assert_violation(triple, np.where(d > max_scale, np.inf, d))


def test_copies_of_a_few_points_are_an_ultrametric_at_any_size():
    corners = np.eye(3)[np.random.default_rng(0).integers(3, size=50_000)]
    assert classify(corners, np.arange(50_000), effort=1e-3).stratum == "Ult"


def test_many_climbs_of_one_long_chain_take_little_work():
    """Each of k points joins the top of a chain, and then its far end, which is a constant conqueror."""
    k = 30_000
    chain, late, bridges = np.arange(k), k + np.arange(k), 2 * k + np.arange(k)
    parts = [
        (chain[1:], chain[:-1], 2 - chain[1:] / k),
        (late, np.full(k, k - 1), np.full(k, 3.0)),
        (bridges, late, np.full(k, 0.5)),
        (bridges, chain[::-1], np.full(k, 0.5)),
    ]
    rows, columns, lengths = map(np.concatenate, zip(*parts, strict=True))
    d = coo_array((lengths, (rows, columns)), shape=(3 * k, 3 * k))
    assert classify(d, np.arange(3 * k), "precomputed", effort=0.02).stratum == "ER"


def test_a_long_chain_does_not_hide_a_small_part_that_is_dec_but_not_er():
    n = 200_000
    gadget = coo_array(np.triu(squareform(DEC_NOT_ER)))
    chain = np.arange(1, n - 5)
    rows, columns = np.append(chain, gadget.row + n - 6), np.append(chain - 1, gadget.col + n - 6)
    d = coo_array((np.append(100 - chain / n, gadget.data), (rows, columns)), shape=(n, n))
    strata = classify(d, np.arange(n), "precomputed", effort=1e-4)
    assert strata.stratum == "Dec"
    assert strata.er.witness.point == n - 3


@pytest.mark.filterwarnings("ignore::staircode.InputWarning")
@pytest.mark.parametrize(
    ("file", "stratum"),
    [
        ("senate.txt", "Dec"),
        ("circle_60.txt", "Aug"),
        ("circle_300_descending.txt", "Aug"),
        ("avian_flu.txt", "Aug"),
    ],
)
def test_real_files_with_ties(rivet_data, file, stratum):
    dataset = staircode.read(rivet_data / file)
    problem = prepare(dataset.data, dataset.f, dataset.metric, dataset.descending, dataset.max_scale)
    d, times = problem.space.distances_from(np.arange(len(dataset))), flip(problem.f, problem.descending)
    strata = classify(d, times, "precomputed")
    assert strata.stratum == classify(dataset.compute()).stratum == stratum
    assert_violation(strata.ult.witness, d)
    witness = strata.dec.witness
    if strata.dec:
        assert_isomorphism(witness, d, times, 0)
    else:
        born = np.flatnonzero(times <= witness.sigma)
        block = np.searchsorted(born, [witness.point, *witness.tied])
        assert not all(has_solution(d[np.ix_(born, born)], times[born], x, 0) for x in block)
