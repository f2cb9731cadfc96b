import numpy as np
import pytest

from tests.machines.comparing import compare

HEIGHTS = np.array([np.inf, 0.0, 0.3])
NUDGED = np.array([np.inf, 0.0, np.nextafter(0.3, 1)])


@pytest.mark.parametrize("other", [[NUDGED], [HEIGHTS * [1, -1, 1]], [HEIGHTS[None]], [HEIGHTS] * 2, None])
def test_any_difference_in_our_own_arithmetic_is_wrong(other):
    here = {"cosine: a": [HEIGHTS], "cosine: b": [HEIGHTS]}
    there = {"cosine: a": [HEIGHTS.copy()]} | ({"cosine: b": other} if other else {})
    assert compare(here, there, False) == (["cosine: b"], [])


def test_only_another_librarys_last_bits_are_excused():
    name = "haversine: a"
    assert compare({name: [HEIGHTS]}, {name: [NUDGED]}, False) == ([], [name])
    assert compare({name: [HEIGHTS]}, {name: [NUDGED]}, True) == ([name], [])
    assert compare({name: [HEIGHTS]}, {name: [HEIGHTS * (1 + 1e-9)]}, False) == ([name], [])
