"""What the matching distance answers at its edges, and its command."""

import math
import re

import numpy as np
import pytest

import staircode
from staircode import InputError, InputWarning, LimitError, matching_distance
from staircode._base.work import counting
from tests.agreement.test_matching import cloud
from tests.fast.cli.conftest import run  # noqa: F401


def test_identical_staircodes_take_no_search():
    a, b = (staircode.compute(cloud(500, 0)) for _ in range(2))
    with counting() as work:
        found = matching_distance(a, b)
    assert (found.lower, found.upper, found.converged, work) == (0, 0, True, {})


def test_the_order_of_the_rows_does_not_count():
    points = np.round(cloud(300, 0), 1)
    found = matching_distance(staircode.compute(points), staircode.compute(points[::-1]))
    assert (found.lower, found.upper) == (0, 0)


def test_a_difference_by_rounding_alone_is_called_that():
    points = np.round(cloud(300, 0), 1)
    with pytest.warns(InputWarning, match="differ only by rounding"):
        found = matching_distance(staircode.compute(points), staircode.compute(points[::-1] + 0.1))
    assert found.lower < found.upper < 1e-12


def rounded_copy(n, seed):
    """Tied points trade their staircases, and no row corresponds to itself."""
    rng = np.random.default_rng(seed)
    points, f = rng.random((n, 2)), rng.integers(3, size=n)
    return staircode.compute(points, f), staircode.compute(points[::-1].astype(np.float32), f[::-1])


@pytest.mark.parametrize(("n", "seed"), [(30, 0), (30, 2), (30, 3), (300, 0)])
def test_a_reversed_float32_copy_converges(n, seed):
    a, b = rounded_copy(n, seed)
    at_the_limit = matching_distance(a, b, effort=1e-3)
    with counting() as work:
        found = matching_distance(a, b, atol=1e-6)
    assert (at_the_limit.converged, found.converged) == (True, True)
    assert found.lower <= at_the_limit.upper <= found.upper < 1e-7
    assert work["bundles tried"] < 100


@pytest.mark.parametrize("effort", [1e-9, 1e-5, 1e-3])
@pytest.mark.parametrize("seed", range(3))
def test_the_tolerance_that_a_warning_suggests_is_met(seed, effort):
    points = np.round(cloud(100, seed), 1)
    for other in cloud(100, seed + 9), points[1:] * 1.001, points[::-1] + 0.1:
        a, b = staircode.compute(points), staircode.compute(other)
        with pytest.warns(InputWarning, match="pass atol=") as said:
            matching_distance(a, b, 0, effort=effort)
        atol = float(re.search(r"atol=(\S+)", str(said[0].message))[1])
        assert matching_distance(a, b, 0, atol=atol, effort=effort).converged


def test_unequal_numbers_of_endless_bars_are_infinitely_far_apart():
    whole, split = (staircode.compute([0, 1, 9], [0, 1, 2], max_scale=scale) for scale in (math.inf, 2))
    empty = staircode.compute(np.empty((0, 1)))
    for other in split, empty:
        found = matching_distance(whole, other)
        assert (found.lower, found.upper, found.converged) == (math.inf, math.inf, True)
    assert matching_distance(empty, empty).upper == 0


def test_too_little_effort_gives_the_bounds_reached_and_says_so():
    a, b = (staircode.compute(np.random.default_rng(seed).random((300, 2))) for seed in range(2))
    full = matching_distance(a, b, 0.01)
    with pytest.warns(InputWarning, match="does not meet rtol: the work limit was reached; raise effort"):
        found = matching_distance(a, b, 0.01, effort=1e-5)
    assert not found.converged
    assert found.lower <= full.upper
    assert full.lower <= found.upper < math.inf


@pytest.mark.parametrize("unit", [2.0**-600, 2.0**600])
def test_the_distance_scales_with_the_data(unit):
    plain, scaled = (
        matching_distance(*(staircode.compute(cloud(50, seed) * factor) for seed in range(2)))
        for factor in (1, unit)
    )
    assert (scaled.lower / unit, scaled.upper / unit) == pytest.approx((plain.lower, plain.upper))


def test_bad_arguments_are_named():
    code = staircode.compute([0, 1, 3])
    for other, options, message in [
        (
            staircode.compute([0, 1, 3], descending=True),
            {},
            "first staircode is ascending and the second desc",
        ),
        ([0, 1], {}, r"b must be a Staircode, not list; pass staircode.compute\(b\)"),
        (code, {"rtol": -1}, "rtol must be"),
        (code, {"atol": math.inf}, "atol must be"),
        (code, {"aspect": 0}, "aspect must be"),
        (code, {"effort": 0}, "effort must be"),
    ]:
        with pytest.raises(InputError, match=message):
            matching_distance(code, other, **options)
    with pytest.raises(LimitError, match="scale the data down"):
        matching_distance(code, staircode.compute([0, 1e300]))


def test_the_command_takes_data_and_saved_staircodes(run, tmp_path):  # noqa: F811
    (tmp_path / "far.csv").write_text("name,x,y,f\nA,0,0,1\nB,3,0,2\nC,3,9,3\n")
    a, b = (staircode.read(name, function="f").compute() for name in ("four.csv", "far.csv"))
    a.save("a.staircode")
    b.save("b.staircode")
    found = matching_distance(a, b, 0.01, 0.5)
    expected = dict(lower=found.lower, upper=found.upper, slope=found.line[0], intercept=found.line[1])  # noqa: C408
    for files in (
        "four.csv far.csv --function f",
        "a.staircode far.csv --function f",
        "a.staircode b.staircode",
    ):
        result = run(f"distance {files} --rtol 0.01 --aspect 0.5 --format json")
        assert result.json() == {**expected, "converged": True}
    exact = "distance a.staircode b.staircode --rtol 0 --effort 1e-6 --format json"
    assert run(f"{exact} {re.search('--atol [^ ]+', run(exact).err)[0]}").json()["converged"]
    assert "infinite" in run("distance a.staircode far.csv --max-scale 4").out
    for line, message in [
        ("a.staircode far.csv --descending", "compute both with --descending, or both with --ascending"),
        ("a.staircode b.staircode --function f", "--function does not apply"),
        ("four.csv far.csv -o far.csv", "far.csv is the input"),
        ("four.csv far.csv --rtol -1", "--rtol must be"),
        ("- -", "only one of the two"),
        ("four.csv", "OTHER"),
    ]:
        result = run(f"distance {line} --quiet")
        assert (bool(result.status), result.out, result.err.count("\n")) == (True, "", 1)
        assert message in result.err
