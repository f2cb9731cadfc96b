"""Each public computation of the reference has a check in the quick level."""

import sys
from collections import defaultdict
from itertools import islice

import pytest

import staircode_reference as ref
from staircode_proofs._ledger.checks import CHECKS
from staircode_proofs._ledger.runner import FIELDS
from tests.proofs.ledger.reference import PUBLIC, forget, public_computations, quick_samples


@pytest.fixture(scope="module")
def checked():
    """For each name that a check compares, the code that ran in that check."""
    ran_for = defaultdict(set)
    for check in CHECKS.values():
        ran, names, before = set(), set(), sys.getprofile()
        forget()
        sys.setprofile(lambda frame, event, _, ran=ran: event == "call" and ran.add(frame.f_code))
        try:
            for case in islice(quick_samples(), 5):
                case = next(filter(check.hypothesis, map(case.over, FIELDS)))
                names.update(name for name, _, _ in check.comparisons(case))
        finally:
            sys.setprofile(before)
        for name in names:
            ran_for[name] |= ran
    return dict(ran_for)


def unchecked(checked):
    return [name for name, one in public_computations().items() if one.__code__ not in checked.get(name, ())]


def test_each_public_computation_is_run_and_compared_by_a_check(checked):
    assert unchecked(checked) == []
    assert set(checked) == set(PUBLIC)


def test_a_new_function_or_method_is_missed_until_a_check_runs_it(checked, monkeypatch):
    monkeypatch.setattr(ref, "__all__", [*ref.__all__, "height"])
    monkeypatch.setattr(ref, "height", ref._staircodes.height, raising=False)
    monkeypatch.setattr(ref.Grid, "size", property(ref._grids.precedes), raising=False)
    assert unchecked(checked) == ["height", "Grid.size"]
    assert unchecked(checked | {"height": checked["Matrix.rank"]}) == ["height", "Grid.size"]
