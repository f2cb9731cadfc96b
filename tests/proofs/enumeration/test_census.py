"""The census against the design's counts, and against every order on five points."""

import json
from itertools import islice, permutations
from math import factorial

import numpy as np
import pytest

import staircode_reference as reference
from staircode import classify_batch
from staircode_proofs._cli import main
from staircode_proofs._enumeration.census import census
from staircode_proofs._enumeration.types import Types

FIVE_POINTS = (712_800, 3_176_384, 3_176_384, factorial(10))


@pytest.mark.parametrize(
    ("n", "counts"), [(1, (1, 1, 1, 1)), (3, (4, 6, 6, 6)), (4, (272, 688, 688, 720)), (5, FIVE_POINTS)]
)
def test_counts_on_any_number_of_threads(n, counts):
    assert census(n, n_jobs=1).orders == census(n, n_jobs=3).orders == counts


def test_the_reference_gives_the_same_census_on_four_points():
    total = np.zeros(4, int)
    for ranks, orders in zip(*Types(4).weighted_ranks(0, 192), strict=True):
        space = reference.AugmentedSpace.condensed((ranks + 6).tolist(), [1, 2, 3, 4])
        tests = (reference.is_rep, reference.is_er, reference.is_dec)
        total += orders * np.array([*(bool(test(space)) for test in tests), True])
    assert census(4).orders == tuple(total)


@pytest.mark.slow
def test_classifying_every_order_on_five_points_gives_the_same_counts():
    orders, total = permutations(range(1, 11)), np.zeros(4, int)
    while chunk := list(islice(orders, 100_000)):
        strata = classify_batch(chunk)
        total += [strata.rep.sum(), strata.er.sum(), strata.dec.sum(), len(chunk)]
    assert tuple(total) == FIVE_POINTS


@pytest.mark.slow
def test_six_points():
    orders, types = census(6)
    assert orders == (126_716_889_600, 1_013_341_344_960, 1_013_397_228_480, factorial(15))
    assert types == (14_400, 23_984_008, 23_989_768, 64_929_864)


def test_the_command_prints_json_or_a_table(capsys):
    assert main(["census", "4", "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out) == {"rep": 272, "er": 688, "dec": 688, "all": 720}
    assert main(["census", "4"]) == 0
    assert capsys.readouterr().out.splitlines()[1].split() == ["Rep", "272", "37.778%", "36"]


@pytest.mark.parametrize(("n", "message"), [("0", "at least 1 point"), ("7", "reaches 6 points")])
def test_the_command_refuses_a_size_out_of_range_in_one_line(n, message, capsys):
    assert main(["census", n]) != 0
    output = capsys.readouterr()
    assert (output.out, output.err.count("\n")) == ("", 1)
    assert message in output.err
