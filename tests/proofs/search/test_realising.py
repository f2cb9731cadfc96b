"""Putting an order of the distances into Euclidean space."""

import json
from itertools import combinations

import numpy as np
import pytest
from scipy.spatial.distance import pdist
from scipy.stats import rankdata

from staircode_proofs import ProofError, Space, certify, realise, verify, witness
from staircode_proofs._cli import main
from tests.proofs.helpers import CONJECTURES

MOST_STEPS = [(0, 0), (120, 32), (59, 104), (20, 58), (55, 14), (71, 64), (65, 40), (42, 32)]


def with_the_order_of(lengths):
    return Space((rankdata(lengths, "dense") + len(lengths)).tolist())


def assert_realised(lengths, dimension):
    found = realise(with_the_order_of(lengths), dimension)
    assert {len(point) for point in found.coordinates} == {dimension}
    squares = [
        sum((a - b) ** 2 for a, b in zip(p, q, strict=True)) for p, q in combinations(found.coordinates, 2)
    ]
    assert squares == [found.d[x][y] ** 2 for x, y in combinations(found.points, 2)]
    assert [sorted(set(squares)).index(one) + 1 for one in squares] == rankdata(lengths, "dense").tolist()


@pytest.mark.parametrize(("n", "dimension"), [(2, 3), (7, 1), (7, 2), (12, 2), (16, 2), (10, 3), (4, 9)])
def test_the_order_of_random_points_is_realised(n, dimension):
    for seed in range(3):
        assert_realised(pdist(np.random.default_rng(seed).random((n, dimension))), dimension)


def test_an_extreme_order_and_one_on_mixed_scales_are_realised():
    assert_realised(pdist(MOST_STEPS), 2)
    assert_realised(pdist(np.random.default_rng(0).normal(size=(9, 2)) * 2.0 ** np.arange(9)[:, None]), 2)


@pytest.mark.parametrize("values", [3, 1000])
def test_any_order_is_realised_by_a_simplex(values):
    assert_realised(np.random.default_rng(0).integers(values, size=15), 5)


@pytest.mark.parametrize("seed", range(4))
def test_ties_are_kept_exactly(seed):
    sites = np.random.default_rng(seed).choice(36, 7, replace=False)
    assert_realised(pdist(np.column_stack(divmod(sites, 6)), "sqeuclidean"), 2)


def test_a_regular_hexagon_needs_a_square_root():
    assert_realised([{1: 1, 2: 3, 3: 4}[min(y - x, 6 - y + x)] for x, y in combinations(range(6), 2)], 2)


def test_what_is_impossible_is_not_found_and_f_is_kept():
    assert realise(Space([1] * 6), 2, starts=5) is None
    assert realise(Space([6, 7, 8, 9, 10, 11]), 1, starts=5) is None
    assert realise(Space([4, 2, 3], [(1, 2), (0, 0), (5, 5)]), 1).f == ((1, 2), (0, 0), (5, 5))
    assert realise(Space([], [7]), 2).coordinates == ((0, 0),)
    assert realise(Space.from_points([[0], [5]]), 2).coordinates == ((0, 0), (5, 0))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((Space([1]), 0), "at least 1"),
        (([1], 2), "expected a Space"),
        ((Space([0], metric=False), 2), "distance 0"),
    ],
)
def test_bad_input_names_its_cause(arguments, message):
    with pytest.raises(ProofError, match=message):
        realise(*arguments)


def test_the_command_writes_a_new_certificate_or_says_not_found(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    conjecture = str(CONJECTURES / "constant_conqueror.py")
    certify(conjecture, Space([15, 16, 12, 14, 13, 11])).save("c.certificate.json")
    assert main(["realise", "c.certificate.json"]) == 0
    assert verify("c.realised.json").kind == "witness"
    assert main(["realise", "c.certificate.json", "--conjecture", conjecture, "--dimension", "3"]) == 0
    assert len(verify("c.realised.json", conjecture).spaces[0].coordinates[0]) == 3
    witness("Four points at one distance.", Space([1] * 6)).save("four.json")
    capsys.readouterr()
    assert main(["realise", "four.json", "--starts", "3"]) == 0
    assert "There may still be some" in capsys.readouterr().out
    main(["realise", "four.json", "--starts", "3", "--format", "json"])
    assert json.loads(capsys.readouterr().out) == {"verdict": "not found", "certificate": None}
    assert main(["realise", "four.json", "-o", "four.json"]) == 1
    assert not (tmp_path / "four.realised.json").exists()
